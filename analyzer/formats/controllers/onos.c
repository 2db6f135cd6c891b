/* ONOS's /devices, /devices/ports, /links, /hosts and /network/configuration. In
 * "of:000000000000000a" the datapath id is hexadecimal, but port numbers are decimal. The units are
 * those of ONOS's BasicLinkConfig. */
#include "base/text.h"
#include "formats/controllers/replies.h"
#include "formats/draft/degrees.h"
#include "formats/draft/dpids.h"
#include "formats/draft/input_format.h"
#include "formats/draft/signature.h"
#include "formats/draft/values.h"

#define OPENFLOW_PREFIX "of:"
enum { DECIMAL = 10, LONGEST_DELAY_S = 1000 };
static const long double NANOSECOND = 1e-9L;

static Error *find_switch(Inventory *inventory, const char *id, uint32_t *index) {
    const bool has_dpid =
        starts_with(id, OPENFLOW_PREFIX) && text_is_dpid(id + strlen(OPENFLOW_PREFIX));
    return inventory_switch(inventory, id, has_dpid ? id + strlen(OPENFLOW_PREFIX) : NULL, index);
}

/* A port is "3", or with its name "[eth0](3)". */
static Error *find_port(Inventory *inventory, uint32_t owner, const json_t *object,
                        uint32_t *port) {
    const char *text = NULL;
    TRY(reply_require(inventory, object, "port", &text));
    const char *open = strrchr(text, '(');
    if (*text == '[' && open && text[strlen(text) - 1] == ')') {
        text = pool_substring(inventory->draft->pool, open + 1, strlen(open) - strlen("()"));
    }
    return inventory_port(inventory, owner, text, DECIMAL, port);
}

static Error *read_field(const Inventory *inventory, const json_t *object, const char *key,
                         LinkField field, Link *link) {
    const char *text = reply_text(inventory, object, key);
    if (!text) {
        return NULL;
    }
    const Meaning meaning = {.role = ROLE_FIELD, .field = (int)field};
    return error_wrap(value_set_link_field(link, meaning, text, '.'), "%s", key);
}

static Error *read_port_speed(Inventory *inventory, uint32_t owner, const json_t *object) {
    uint32_t port = 0;
    Link rated = link_blank(0, 0);
    TRY(find_port(inventory, owner, object, &port));
    TRY(read_field(inventory, object, "portSpeed", LINK_BANDWIDTH, &rated));
    inventory->ports[port].speed_mbps = rated.field[LINK_BANDWIDTH];
    return NULL;
}

/* An item of /devices/ports, which lists the ports of all devices together. */
static Error *read_listed_port(Inventory *inventory, const json_t *port) {
    const char *id = NULL;
    uint32_t owner = 0;
    TRY(reply_require(inventory, port, "element", &id));
    TRY(find_switch(inventory, id, &owner));
    inventory->switches[owner].listed = true;
    return read_port_speed(inventory, owner, port);
}

/* A device's annotations and its basic configuration have the same keys. As in ONOS, the
 * configuration counts for more, whichever is read first. */
static Error *read_details(const Inventory *inventory, const json_t *details, bool configured,
                           Switch *device) {
    const char *name = reply_text(inventory, details, "name");
    if (name && (configured || !device->name_configured)) {
        TRY(draft_clean_name(inventory->draft, name, &device->name));
        device->name_configured = configured;
    }
    const char *latitude_text = reply_text(inventory, details, "latitude");
    const char *longitude_text = reply_text(inventory, details, "longitude");
    const char *layout = reply_text(inventory, details, "locType");
    const bool is_drawing = layout && word_in(layout, "grid");
    if (!latitude_text || !longitude_text || is_drawing) {
        return NULL;
    }
    double latitude = NAN;
    double longitude = NAN;
    TRY(degrees_read(latitude_text, NODE_LATITUDE, &latitude));
    TRY(degrees_read(longitude_text, NODE_LONGITUDE, &longitude));
    const bool is_unset = configured && latitude == 0 && longitude == 0;
    if (!is_unset && (configured || !device->position_configured)) {
        device->latitude = latitude;
        device->longitude = longitude;
        device->position_configured = configured;
    }
    return NULL;
}

static Error *configure_device(Inventory *inventory, const char *id, const json_t *settings) {
    uint32_t index = name_map_get(&inventory->switch_of_id, id);
    if (index == NO_INDEX) {
        TRY(find_switch(inventory, id, &index));
        inventory->switches[index].only_configured = true;
    }
    return read_details(inventory, json_object_get(settings, "basic"), true,
                        &inventory->switches[index]);
}

/* Where a reply has lists, the configuration (netcfg) has objects whose keys are ids. */
static Error *read_configuration(Inventory *inventory, const json_t *configuration) {
    json_t *devices = json_object_get(configuration, "devices");
    for (void *at = json_object_iter(devices); at; at = json_object_iter_next(devices, at)) {
        const char *id = json_object_iter_key(at);
        TRY(error_wrap(configure_device(inventory, id, json_object_iter_value(at)), "%.60s", id));
    }
    if (json_object_size(json_object_get(configuration, "links")) > 0) {
        DRAFT_NOTE(inventory->draft, "configured-links",
                   "the configuration's links were not used; /onos/v1/links shows those settings "
                   "that ONOS has applied");
    }
    return NULL;
}

static Error *read_device(Inventory *inventory, const json_t *device) {
    const char *id = NULL;
    uint32_t index = 0;
    TRY(reply_require(inventory, device, "id", &id));
    TRY(find_switch(inventory, id, &index));
    Switch *found = &inventory->switches[index];
    found->listed = true;
    found->unavailable = json_is_false(json_object_get(device, "available"));
    TRY(read_details(inventory, json_object_get(device, "annotations"), false, found));
    const json_t *ports = json_object_get(device, "ports");
    for (size_t i = 0; i < json_array_size(ports); i++) {
        TRY(error_wrap(read_port_speed(inventory, index, json_array_get(ports, i)), "ports[%zu]",
                       i));
    }
    return NULL;
}

/* A bare number of units of `unit_s` seconds, or a Java Duration such as "PT0.005S". */
static Error *set_delay(Draft *draft, const char *text, long double unit_s, Link *link) {
    const bool is_duration = starts_with(text, "PT") && text[strlen(text) - 1] == 'S';
    const char *digits = text;
    if (is_duration) {
        digits = pool_substring(draft->pool, text + strlen("PT"), strlen(text) - strlen("PTS"));
        unit_s = 1;
    }
    double number = 0;
    if (!number_parse(digits, &number) || number < 0 || number * unit_s > LONGEST_DELAY_S) {
        return error_new("'%.60s' is not a time from 0 to %d s; correct the link's annotation",
                         text, LONGEST_DELAY_S);
    }
    const Value seconds = {.kind = VALUE_NUMBER, .unit = UNIT_S, .number = number * unit_s};
    return value_set_measure(link, text, seconds, UNIT_S, draft->options->round_trip);
}

static Error *read_delay(const Inventory *inventory, const json_t *annotations, Link *link) {
    Draft *draft = inventory->draft;
    const char *latency = reply_text(inventory, annotations, "latency");
    const char *delay = reply_text(inventory, annotations, "delay");
    if (latency) {
        DRAFT_NOTE(draft, "attribute-unit", "the links' bare 'latency' is in ns, as in ONOS");
        return error_wrap(set_delay(draft, latency, NANOSECOND, link), "latency");
    }
    if (delay) {
        DRAFT_NOTE(draft, "attribute-unit", "the links' 'delay' is in s, as in ONOS");
        return error_wrap(set_delay(draft, delay, 1, link), "delay");
    }
    return NULL;
}

/* `*port` is NO_INDEX at a host. */
static Error *read_end(Inventory *inventory, const json_t *end, uint32_t *port) {
    const char *id = reply_text(inventory, end, "host");
    if (id) {
        *port = NO_INDEX;
        return inventory_host(inventory, id);
    }
    uint32_t owner = 0;
    TRY(reply_require(inventory, end, "device", &id));
    TRY(find_switch(inventory, id, &owner));
    return find_port(inventory, owner, end, port);
}

static Error *read_link(Inventory *inventory, const json_t *link) {
    const char *state = reply_text(inventory, link, "state");
    Listing listing = {.values = link_blank(0, 0), .inactive = state && !word_in(state, "active")};
    TRY(error_wrap(read_end(inventory, json_object_get(link, "src"), &listing.from), "src"));
    TRY(error_wrap(read_end(inventory, json_object_get(link, "dst"), &listing.to), "dst"));
    if (listing.from == NO_INDEX || listing.to == NO_INDEX) {
        return NULL;
    }
    const json_t *annotations = json_object_get(link, "annotations");
    TRY(read_delay(inventory, annotations, &listing.values));
    TRY(read_field(inventory, annotations, "bandwidth", LINK_BANDWIDTH, &listing.values));
    TRY(read_field(inventory, annotations, "metric", LINK_COST, &listing.values));
    return inventory_add_listing(inventory, listing);
}

static Error *read_host(Inventory *inventory, const json_t *host) {
    const char *id = NULL;
    TRY(reply_require(inventory, host, "id", &id));
    return inventory_host(inventory, id);
}

static Error *read_reply(Inventory *inventory, const json_t *reply) {
    const json_t *devices = json_object_get(reply, "devices");
    const json_t *links = json_object_get(reply, "links");
    const json_t *hosts = json_object_get(reply, "hosts");
    const json_t *ports = json_object_get(reply, "ports");
    if (json_is_object(devices)) {
        return read_configuration(inventory, reply);
    }
    if (json_object_get(reply, "available")) {
        return read_device(inventory, reply);
    }
    if (!json_is_array(devices) && !json_is_array(links) && !json_is_array(hosts) &&
        !json_is_array(ports)) {
        return error_new("this is not ONOS's list of devices, ports, links or hosts; save "
                         "/onos/v1/devices and /onos/v1/links");
    }
    TRY(reply_each(inventory, devices, "devices", read_device));
    TRY(reply_each(inventory, ports, "ports", read_listed_port));
    TRY(reply_each(inventory, links, "links", read_link));
    return reply_each(inventory, hosts, "hosts", read_host);
}

static Error *onos_read(Draft *draft, const char *text) {
    return replies_read(draft, text, read_reply);
}

static bool is_onos(const char *text) {
    if (!replies_open_with(text, '{')) {
        return false;
    }
    return has_json_key(text, "devices") ||
           (has_json_key(text, "ports") && has_json_key(text, "element")) ||
           (has_json_key(text, "src") && has_json_key(text, "device"));
}

const InputFormat ONOS_FORMAT = {
    .name = "onos", .recognise = is_onos, .read = onos_read, .reads_replies = true};
