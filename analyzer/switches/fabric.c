#include "switches/fabric.h"

#include "base/text.h"

#include <ctype.h>
#include <stdlib.h>

enum { MOST_FILE_NAME_LETTERS = 40, USUAL_PREFIX_LENGTH = 24, FIRST_USUAL_ADDRESS = 10 << 24 };

/* NULL where the node has no value in that column. */
static const char *node_column(const Topology *topology, uint32_t node, const char *column) {
    const char *const *extras = topology->nodes[node].extras;
    for (uint32_t i = 0; extras && i < topology->extra_count; i++) {
        if (strcasecmp(topology->extra_columns[i], column) == 0 && extras[i] && *extras[i]) {
            return extras[i];
        }
    }
    return NULL;
}

/* The number keeps apart names that differ only in what is left out. */
static const char *file_name(Pool *pool, const char *bridge, const char *name) {
    Text file = {.pool = pool};
    text_add(&file, bridge);
    bool starts_word = true;
    for (; *name && file.length < MOST_FILE_NAME_LETTERS; name++) {
        const bool is_kept = is_letter(*name) || is_digit(*name);
        if (is_kept) {
            text_format(&file, "%s%c", starts_word ? "-" : "", tolower(*name));
        }
        starts_word = !is_kept;
    }
    text_add(&file, ".flows");
    return text_string(&file);
}

static bool is_link_port(const Fabric *fabric, uint32_t node, uint32_t port) {
    const Graph *graph = &fabric->network->graph;
    for (const Arc *arc = arcs_begin(graph, node); arc < arcs_end(graph, node); arc++) {
        if (port_at(&fabric->ports, arc->link, node) == port) {
            return true;
        }
    }
    return false;
}

static Error *check_link_ports(const Fabric *fabric, uint32_t node) {
    const Graph *graph = &fabric->network->graph;
    for (const Arc *arc = arcs_begin(graph, node); arc < arcs_end(graph, node); arc++) {
        const uint32_t port = port_at(&fabric->ports, arc->link, node);
        if (port < 1 || port > MAX_SWITCH_PORT) {
            return error_new("its port to %s is %u, but a switch's ports run from 1 to %d; correct "
                             "source_port or target_port",
                             network_name(fabric->network, arc->node), port, MAX_SWITCH_PORT);
        }
    }
    return NULL;
}

static Error *read_host_port(const Fabric *fabric, uint32_t node, uint32_t *port) {
    const char *given = node_column(fabric->network->topology, node, "host_port");
    if (!given) {
        *port = 1;
        while (is_link_port(fabric, node, *port)) {
            ++*port;
        }
        return NULL;
    }
    double number = 0;
    if (!number_parse(given, &number) || number < 1 || number > MAX_SWITCH_PORT ||
        number != floor(number)) {
        return error_new("host_port is '%s'; give a whole number from 1 to %d", given,
                         MAX_SWITCH_PORT);
    }
    *port = (uint32_t)number;
    if (is_link_port(fabric, node, *port)) {
        return error_new("host_port is %u, which a link uses; give a free port", *port);
    }
    return NULL;
}

static Error *read_addresses(const Topology *topology, uint32_t node, Switch *device) {
    const char *prefix = node_column(topology, node, "prefix");
    const char *host = node_column(topology, node, "host_address");
    if (host && !address_parse(host, &device->host_address)) {
        return error_new("host_address is '%s'; give an IPv4 address such as 10.0.1.1", host);
    }
    if (prefix) {
        if (!prefix_parse(prefix, &device->prefix)) {
            return error_new("prefix is '%s'; give an IPv4 prefix such as 10.0.1.0/24, with no "
                             "bit set past its length",
                             prefix);
        }
    } else if (host) {
        device->prefix = (Prefix){device->host_address, ADDRESS_BITS};
    } else {
        device->prefix = (Prefix){FIRST_USUAL_ADDRESS + ((node + 1) << 8), USUAL_PREFIX_LENGTH};
    }
    const uint32_t first = device->prefix.first;
    const uint32_t last = prefix_last(device->prefix);
    if (address_is_multicast(first) || address_is_multicast(last)) {
        return error_new("its addresses lie in 224.0.0.0/4, which is for multicast; give others");
    }
    if (!host) {
        device->host_address = prefix_reserves_its_ends(device->prefix) ? first + 1 : first;
    }
    if (!prefix_holds(device->prefix, device->host_address)) {
        return error_new("host_address %s is outside prefix %s; correct one", host, prefix);
    }
    const char *reserved = address_reserved_as(device->host_address, device->prefix);
    if (reserved && host) {
        return error_new("host_address %s is %s; give another", host, reserved);
    }
    if (reserved) {
        return error_new("the first host of prefix %s is %s; give another prefix", prefix,
                         reserved);
    }
    return NULL;
}

static Error *read_switch(Pool *pool, Fabric *fabric, uint32_t node) {
    const Topology *topology = fabric->network->topology;
    const uint32_t number = node + 1;
    Switch *device = &fabric->switches[node];
    device->bridge = pool_format(pool, "s%u", number);
    device->host = pool_format(pool, "h%u", number);
    device->file = file_name(pool, device->bridge, topology->nodes[node].name);
    device->host_mac = node_column(topology, node, "host_mac");
    if (!device->host_mac) {
        device->host_mac =
            pool_format(pool, "02:00:00:00:%02x:%02x", number >> 8, number & UINT8_MAX);
    } else if (!mac_is_valid(device->host_mac)) {
        return error_new("host_mac is '%s'; give a unicast address such as 02:00:00:00:00:01",
                         device->host_mac);
    }
    const char *dpid = node_column(topology, node, "dpid");
    if (dpid && (!dpid_parse(dpid, &device->dpid) || device->dpid == 0)) {
        return error_new("dpid is '%s'; give 16 hexadecimal digits or a decimal number, above 0",
                         dpid);
    }
    if (dpid && !node_column(topology, node, "host_port")) {
        fabric->guessed_host_ports++;
    }
    TRY(check_link_ports(fabric, node));
    TRY(read_host_port(fabric, node, &device->host_port));
    return read_addresses(topology, node, device);
}

/* A switch without one takes its own number, or the next that is free. */
static Error *settle_dpids(Pool *pool, const Fabric *fabric) {
    const Network *network = fabric->network;
    NameMap owners = {.pool = pool};
    for (uint32_t node = 0; node < network->node_count; node++) {
        const char *dpid = dpid_text(pool, fabric->switches[node].dpid);
        const uint32_t owner = name_map_get(&owners, dpid);
        if (owner != NO_INDEX && fabric->switches[node].dpid != 0) {
            return error_new("%s and %s both have the dpid %s; give each its own",
                             network_name(network, owner), network_name(network, node), dpid);
        }
        TRY(name_map_put(&owners, dpid, node));
    }
    uint64_t next = 1;
    for (uint32_t node = 0; node < network->node_count; node++) {
        if (fabric->switches[node].dpid != 0) {
            continue;
        }
        if (next <= node) {
            next = node + 1;
        }
        while (name_map_get(&owners, dpid_text(pool, next)) != NO_INDEX) {
            next++;
        }
        fabric->switches[node].dpid = next++;
    }
    return NULL;
}

typedef struct {
    Prefix prefix;
    uint32_t node;
} OwnedPrefix;

static int compare_prefixes(const void *left, const void *right) {
    const OwnedPrefix *a = left;
    const OwnedPrefix *b = right;
    if (a->prefix.first != b->prefix.first) {
        return a->prefix.first < b->prefix.first ? -1 : 1;
    }
    return (a->node > b->node) - (a->node < b->node);
}

/* Two rules would match one packet, and a switch may follow either. */
static Error *refuse_overlaps(Pool *pool, const Fabric *fabric) {
    const Network *network = fabric->network;
    OwnedPrefix *sorted = POOL_ARRAY(pool, OwnedPrefix, network->node_count);
    TRY(pool_check(pool));
    for (uint32_t node = 0; node < network->node_count; node++) {
        sorted[node] = (OwnedPrefix){fabric->switches[node].prefix, node};
    }
    qsort(sorted, network->node_count, sizeof *sorted, compare_prefixes);
    for (uint32_t i = 1; i < network->node_count; i++) {
        const OwnedPrefix a = sorted[i - 1];
        const OwnedPrefix b = sorted[i];
        if (b.prefix.first <= prefix_last(a.prefix)) {
            return error_new("the prefixes of %s (%s) and %s (%s) overlap; give each its own in "
                             "the node column prefix",
                             network_name(network, a.node), prefix_text(pool, a.prefix),
                             network_name(network, b.node), prefix_text(pool, b.prefix));
        }
    }
    return NULL;
}

Error *fabric_build(Pool *pool, const Network *network, Fabric *fabric) {
    *fabric =
        (Fabric){.network = network, .switches = POOL_ARRAY(pool, Switch, network->node_count)};
    TRY(pool_check(pool));
    TRY(ports_build(pool, network, &fabric->ports));
    for (uint32_t node = 0; node < network->node_count; node++) {
        TRY(error_wrap(read_switch(pool, fabric, node), "node %s", network_name(network, node)));
    }
    TRY(settle_dpids(pool, fabric));
    TRY(refuse_overlaps(pool, fabric));
    return pool_check(pool);
}
