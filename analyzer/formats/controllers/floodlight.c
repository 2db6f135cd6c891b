/* Floodlight's /wm/topology/links/json and /wm/core/controller/switches/json. Each is a bare list.
 * A datapath id is eight hexadecimal bytes with colons between them, and port numbers are decimal.
 * A link that works both ways is listed once, as "bidirectional". */
#include "base/text.h"
#include "formats/controllers/replies.h"
#include "formats/draft/dpids.h"
#include "formats/draft/input_format.h"
#include "formats/draft/signature.h"
#include "formats/draft/values.h"

enum { DECIMAL = 10, LONGEST_DELAY_MS = 1000000 };

static Error *find_switch(Inventory *inventory, const json_t *object, const char *key,
                          uint32_t *index) {
    const char *id = NULL;
    TRY(reply_require(inventory, object, key, &id));
    Text dpid = {.pool = inventory->draft->pool};
    for (const char *c = id; *c; c++) {
        if (*c != ':') {
            text_append(&dpid, c, 1);
        }
    }
    if (!text_is_dpid(text_string(&dpid))) {
        return error_new("\"%s\" is '%.60s', not a datapath id such as 00:00:00:00:00:00:00:0a; "
                         "save the controller's reply as it came",
                         key, id);
    }
    return inventory_switch(inventory, id, text_string(&dpid), index);
}

static Error *read_end(Inventory *inventory, const json_t *link, const char *switch_key,
                       const char *port_key, uint32_t *port) {
    uint32_t owner = 0;
    const char *digits = NULL;
    TRY(find_switch(inventory, link, switch_key, &owner));
    TRY(reply_require(inventory, link, port_key, &digits));
    return inventory_port(inventory, owner, digits, DECIMAL, port);
}

/* It is the time that a discovery packet took one way, in whole ms. Floodlight writes 0 where the
 * packet had no time stamp, or the time came out as none or less. */
static Error *read_latency(const Inventory *inventory, const json_t *link, Link *values) {
    Draft *draft = inventory->draft;
    const char *text = reply_text(inventory, link, "latency");
    double ms = 0;
    if (!text) {
        return NULL;
    }
    if (!number_parse(text, &ms) || ms < 0 || ms > LONGEST_DELAY_MS) {
        return error_new("the latency '%.60s' is not a time from 0 to %d ms; correct it", text,
                         LONGEST_DELAY_MS);
    }
    if (ms == 0) {
        DRAFT_NOTE(draft, "unmeasured-latency",
                   "a latency of 0 is one that Floodlight could not measure, and was not used");
        return NULL;
    }
    DRAFT_NOTE(draft, "attribute-unit",
               "the links' 'latency' is Floodlight's estimate of the one-way delay, in ms");
    return value_set_measure(values, text, value_read(text, '.'), UNIT_MS,
                             draft->options->round_trip);
}

static Error *read_link(Inventory *inventory, const json_t *link) {
    Listing listing = {.values = link_blank(0, 0)};
    const char *direction = reply_text(inventory, link, "direction");
    if (direction && !word_in(direction, "bidirectional|unidirectional")) {
        return error_new("the direction '%.60s' is neither bidirectional nor unidirectional; "
                         "save the controller's reply as it came",
                         direction);
    }
    TRY(read_end(inventory, link, "src-switch", "src-port", &listing.from));
    TRY(read_end(inventory, link, "dst-switch", "dst-port", &listing.to));
    TRY(read_latency(inventory, link, &listing.values));
    TRY(inventory_add_listing(inventory, listing));
    const bool both_ways = direction && word_in(direction, "bidirectional");
    if (!both_ways || inventory_find_listing(inventory, listing.to, listing.from)) {
        return NULL;
    }
    return inventory_add_listing(
        inventory, (Listing){.from = listing.to, .to = listing.from, .values = link_blank(0, 0)});
}

static Error *read_item(Inventory *inventory, const json_t *item) {
    /* Early releases call a switch's id "dpid". */
    const char *key = json_object_get(item, "dpid") ? "dpid" : "switchDPID";
    if (!json_object_get(item, key)) {
        return read_link(inventory, item);
    }
    uint32_t index = 0;
    TRY(find_switch(inventory, item, key, &index));
    inventory->switches[index].listed = true;
    return NULL;
}

static Error *read_reply(Inventory *inventory, const json_t *reply) {
    if (!json_is_array(reply)) {
        return error_new("this is not Floodlight's list of switches or links; save "
                         "/wm/core/controller/switches/json and /wm/topology/links/json");
    }
    return reply_each(inventory, reply, "list", read_item);
}

static Error *floodlight_read(Draft *draft, const char *text) {
    return replies_read(draft, text, read_reply);
}

static bool is_floodlight(const char *text) {
    return replies_open_with(text, '[') &&
           (has_json_key(text, "src-switch") || has_json_key(text, "switchDPID"));
}

const InputFormat FLOODLIGHT_FORMAT = {.name = "floodlight",
                                       .recognise = is_floodlight,
                                       .read = floodlight_read,
                                       .reads_replies = true};
