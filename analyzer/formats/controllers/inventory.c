#include "formats/controllers/inventory.h"

#include "base/text.h"
#include "formats/draft/dpids.h"

#include <errno.h>
#include <stdlib.h>

enum { DECIMAL = 10, LISTING_KEY_SIZE = 24 };

Inventory inventory_make(Draft *draft) {
    const NameMap empty = {.pool = draft->pool};
    return (Inventory){.draft = draft,
                       .switch_of_id = empty,
                       .port_of_key = empty,
                       .listing_of_key = empty,
                       .hosts = empty};
}

bool unsigned_parse(const char *digits, int base, uint64_t *number) {
    const char *allowed = base == DECIMAL ? "0123456789" : HEXADECIMAL_DIGITS;
    if (*digits == '\0' || digits[strspn(digits, allowed)] != '\0') {
        return false;
    }
    errno = 0;
    *number = strtoull(digits, NULL, base);
    return errno == 0;
}

Error *inventory_switch(Inventory *inventory, const char *id, const char *dpid, uint32_t *index) {
    Pool *pool = inventory->draft->pool;
    *index = name_map_get(&inventory->switch_of_id, id);
    if (*index != NO_INDEX) {
        inventory->switches[*index].only_configured = false;
        return NULL;
    }
    TRY(POOL_RESERVE(pool, inventory->switches, inventory->switch_capacity,
                     inventory->switch_count + 1));
    *index = (uint32_t)inventory->switch_count++;
    inventory->switches[*index] = (Switch){.id = pool_string(pool, id),
                                           .dpid = dpid ? pool_string(pool, dpid) : NULL,
                                           .latitude = NAN,
                                           .longitude = NAN};
    return name_map_put(&inventory->switch_of_id, inventory->switches[*index].id, *index);
}

Error *inventory_port(Inventory *inventory, uint32_t owner, const char *digits, int base,
                      uint32_t *index) {
    Pool *pool = inventory->draft->pool;
    uint64_t number = 0;
    const bool numbered = unsigned_parse(digits, base, &number) && number <= UINT32_MAX;
    const char *key = numbered ? pool_format(pool, "%u number %u", owner, (uint32_t)number)
                               : pool_format(pool, "%u name %s", owner, digits);
    *index = name_map_get(&inventory->port_of_key, key);
    if (*index != NO_INDEX) {
        return NULL;
    }
    TRY(POOL_RESERVE(pool, inventory->ports, inventory->port_capacity, inventory->port_count + 1));
    *index = (uint32_t)inventory->port_count++;
    inventory->ports[*index] =
        (Port){.owner = owner, .number = numbered ? (double)number : NAN, .speed_mbps = NAN};
    return name_map_put(&inventory->port_of_key, key, *index);
}

Error *inventory_host(Inventory *inventory, const char *id) {
    return name_map_put(&inventory->hosts, pool_string(inventory->draft->pool, id), 0);
}

static const char *listing_key(char key[LISTING_KEY_SIZE], uint32_t from, uint32_t to) {
    snprintf(key, LISTING_KEY_SIZE, "%u %u", from, to);
    return key;
}

const Listing *inventory_find_listing(const Inventory *inventory, uint32_t from, uint32_t to) {
    char key[LISTING_KEY_SIZE];
    const uint32_t index = name_map_get(&inventory->listing_of_key, listing_key(key, from, to));
    return index == NO_INDEX ? NULL : &inventory->listings[index];
}

Error *inventory_add_listing(Inventory *inventory, Listing listing) {
    Pool *pool = inventory->draft->pool;
    char key[LISTING_KEY_SIZE];
    const uint32_t earlier =
        name_map_get(&inventory->listing_of_key, listing_key(key, listing.from, listing.to));
    if (earlier != NO_INDEX) {
        inventory->listings[earlier] = listing;
        inventory->repeats++;
        return NULL;
    }
    TRY(draft_check_link_count(inventory->listing_count + 1));
    TRY(POOL_RESERVE(pool, inventory->listings, inventory->listing_capacity,
                     inventory->listing_count + 1));
    inventory->listings[inventory->listing_count] = listing;
    return name_map_put(&inventory->listing_of_key, pool_string(pool, key),
                        (uint32_t)inventory->listing_count++);
}
