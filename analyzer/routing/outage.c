#include "routing/outage.h"

#include "base/text.h"

#include <assert.h>
#include <string.h>

const char *outage_name(Pool *pool, const Topology *topology, Outage outage) {
    Text name = {.pool = pool};
    for (uint32_t i = 0; i < outage.nodes.count; i++) {
        text_join_node(&name, topology->nodes[outage.nodes.nodes[i]].name);
    }
    for (uint32_t i = 0; i < outage.links.count; i++) {
        const Link *link = &topology->links[outage.links.links[i]];
        text_join_node(&name, pool_format(pool, "%s to %s", topology->nodes[link->source].name,
                                          topology->nodes[link->target].name));
    }
    return text_string(&name);
}

void outage_mark_usable(const Graph *graph, Outage outage, bool *usable) {
    memset(usable, true, graph->link_count);
    outage_set_links(graph, outage, false, usable);
}

void outage_set_links(const Graph *graph, Outage outage, bool value, bool *by_link) {
    for (uint32_t i = 0; i < outage.links.count; i++) {
        by_link[outage.links.links[i]] = value;
    }
    for (uint32_t i = 0; i < outage.nodes.count; i++) {
        const uint32_t node = outage.nodes.nodes[i];
        for (const Arc *arc = arcs_begin(graph, node); arc < arcs_end(graph, node); arc++) {
            by_link[arc->link] = value;
        }
    }
}

Remainder remainder_make(Pool *pool, const Network *whole) {
    assert(!whole->policy_routes);
    Remainder remainder = {.whole = whole,
                           .network = *whole,
                           .usable = POOL_ARRAY(pool, bool, whole->graph.link_count)};
    remainder.network.graph = graph_room(pool, &whole->graph);
    return remainder;
}

const Network *remainder_after(Remainder *remainder, Outage outage) {
    const Graph *whole = &remainder->whole->graph;
    outage_mark_usable(whole, outage, remainder->usable);
    graph_filter(whole, remainder->usable, &remainder->network.graph);
    return &remainder->network;
}
