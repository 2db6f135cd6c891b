/* What a controller reports, gathered from its replies in any order and then added to the draft.
 * A controller lists each direction of a link by itself. */
#ifndef SDNSCOPE_FORMATS_CONTROLLERS_INVENTORY_H
#define SDNSCOPE_FORMATS_CONTROLLERS_INVENTORY_H

#include "formats/draft/draft.h"

typedef struct {
    const char *id;
    const char *name; /* or NULL */
    const char *dpid; /* 16 hexadecimal digits, or NULL */
    double latitude;  /* NaN where absent */
    double longitude;
    bool name_configured;
    bool position_configured;
    bool listed; /* among the switches, and not only at a link's end */
    bool unavailable;
    bool only_configured; /* no reply names it, so it is no part of the running network */
} Switch;

typedef struct {
    uint32_t owner; /* among the inventory's switches */
    double number;  /* NaN where the port has only a name */
    double speed_mbps;
    bool linked;
} Port;

/* One direction of a link. */
typedef struct {
    uint32_t from; /* among the inventory's ports */
    uint32_t to;
    Link values; /* its delay, bandwidth and cost */
    bool inactive;
} Listing;

typedef struct {
    Draft *draft;
    Switch *switches;
    size_t switch_count;
    size_t switch_capacity;
    NameMap switch_of_id;
    Port *ports;
    size_t port_count;
    size_t port_capacity;
    NameMap port_of_key;
    Listing *listings;
    size_t listing_count;
    size_t listing_capacity;
    NameMap listing_of_key;
    NameMap hosts;
    size_t repeats; /* listings that replaced an earlier one */
} Inventory;

Inventory inventory_make(Draft *draft);
/* Each finds its item or adds it, and copies the strings. */
MUST_CHECK Error *inventory_switch(Inventory *inventory, const char *id, const char *dpid,
                                   uint32_t *index);
/* `digits` are in base 10 or 16. Any other text names a port that has no number. */
MUST_CHECK Error *inventory_port(Inventory *inventory, uint32_t owner, const char *digits, int base,
                                 uint32_t *index);
MUST_CHECK Error *inventory_host(Inventory *inventory, const char *id);
MUST_CHECK Error *inventory_add_listing(Inventory *inventory, Listing listing);
/* The listing from one port to another, or NULL. */
const Listing *inventory_find_listing(const Inventory *inventory, uint32_t from, uint32_t to);

/* False unless the text is only digits of that base, 10 or 16, and fits. */
bool unsigned_parse(const char *digits, int base, uint64_t *number);

#endif
