#include "routing/source_route.h"

#include "base/sort.h"

static Error *number_ports(const Graph *graph, const Ports *ports, uint32_t node, uint32_t *given) {
    const Topology *topology = ports->topology;
    size_t count = 0;
    for (const Arc *arc = arcs_begin(graph, node); arc < arcs_end(graph, node); arc++) {
        const bool at_target = topology->links[arc->link].source != node;
        const double port =
            topology->links[arc->link].field[at_target ? LINK_TARGET_PORT : LINK_SOURCE_PORT];
        if (port >= NO_INDEX) {
            return error_new("%s has the port %.0f, which is past 32 bits; renumber it",
                             topology->nodes[node].name, port);
        }
        ports->number[2 * (size_t)arc->link + at_target] =
            isnan(port) ? NO_INDEX : (given[count++] = (uint32_t)port);
    }
    sort_indices(given, count);
    for (size_t i = 1; i < count; i++) {
        if (given[i] == given[i - 1]) {
            return error_new("%s has two links on port %u; correct source_port or target_port",
                             topology->nodes[node].name, given[i]);
        }
    }
    uint32_t next = 1;
    size_t passed = 0;
    for (const Arc *arc = arcs_begin(graph, node); arc < arcs_end(graph, node); arc++) {
        uint32_t *port =
            &ports->number[2 * (size_t)arc->link + (topology->links[arc->link].source != node)];
        for (; passed < count && given[passed] <= next; passed++) {
            next += given[passed] == next;
        }
        *port = *port == NO_INDEX ? next++ : *port;
    }
    return NULL;
}

Error *ports_build(Pool *pool, const Network *network, Ports *ports) {
    *ports = (Ports){network->topology,
                     POOL_ARRAY(pool, uint32_t, 2 * (size_t)network->graph.link_count)};
    uint32_t *given = POOL_ARRAY(pool, uint32_t, network->node_count);
    TRY(pool_check(pool));
    for (uint32_t node = 0; node < network->node_count; node++) {
        TRY(number_ports(&network->graph, ports, node, given));
    }
    return NULL;
}

Error *header_write(const Ports *ports, const Path *path, uint8_t *header) {
    const Node *nodes = ports->topology->nodes;
    if (path->hops > MAX_HEADER_HOPS) {
        return error_new("the route from %s to %s has %u hops, but a source-route header counts "
                         "them in 8 bits, up to %d",
                         nodes[path->nodes[0]].name, nodes[path->nodes[path->hops]].name,
                         path->hops, MAX_HEADER_HOPS);
    }
    for (uint32_t end = 0; end < 2 * path->hops; end++) {
        const uint32_t node = path->nodes[(end + 1) / 2];
        const uint32_t port = port_at(ports, path->links[end / 2], node);
        if (port > MAX_HEADER_PORT) {
            return error_new("the route uses port %u of %s, but a source-route header holds a port "
                             "in 8 bits, up to %d; renumber it with source_port and target_port",
                             port, nodes[node].name, MAX_HEADER_PORT);
        }
        header[end / 2] = end % 2 ? header[end / 2] : (uint8_t)port;
    }
    header[path->hops] = 1;
    header[path->hops + 1] = (uint8_t)path->hops;
    return NULL;
}
