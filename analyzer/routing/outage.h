/* A network without some of its links and nodes. Everything keeps its number, so arrays by link and
 * by node still apply: a node that is out merely loses its links. What remains may be disconnected,
 * and a tree of routes then has no step for the nodes that it cannot reach. */
#ifndef SDNSCOPE_ROUTING_OUTAGE_H
#define SDNSCOPE_ROUTING_OUTAGE_H

#include "model/network.h"

typedef struct {
    LinkSet links;
    NodeSet nodes;
} Outage;

/* Its nodes, then its links as "A to B", joined by `|`. */
const char *outage_name(Pool *pool, const Topology *topology, Outage outage);

/* Sets `usable`, by link, to whether the link survives. */
void outage_mark_usable(const Graph *graph, Outage outage, bool *usable);
/* Gives `value` to the links that the outage takes out, and leaves the others. */
void outage_set_links(const Graph *graph, Outage outage, bool value, bool *by_link);

/* Room for what remains of a network. One thread uses it for one outage after another. */
typedef struct {
    const Network *whole; /* borrowed */
    Network network;
    bool *usable; /* by link */
} Remainder;

/* `whole` has no policy_routes, as those would still cross what is out. Failures are remembered by
 * the pool. */
Remainder remainder_make(Pool *pool, const Network *whole);
/* The result lasts until the next call. O(nodes + links). */
const Network *remainder_after(Remainder *remainder, Outage outage);

#endif
