/* A source's new routes into the subtrees that an outage cuts off its tree.
 *
 * An outage makes no route better, so a route that is whole stays the best, and still wins its
 * ties. Only the cut nodes are searched: each starts with the best offer of its uncut neighbours,
 * and Dijkstra's method spreads those offers among them.
 *
 *     A - B - C      Let the link from A to B fail, which cuts B and C off A's tree. C is offered
 *     |       |      3 hops by E, whose route is whole, and then offers 4 hops to B. The routes to
 *     D ----- E      D and E are only read.
 */
#ifndef SDNSCOPE_ROUTING_REROUTE_H
#define SDNSCOPE_ROUTING_REROUTE_H

#include "routing/ordered_tree.h"

/* The steps of an old tree whose routes are broken. */
typedef struct {
    const OrderedTree *before;
    const uint32_t *steps;
    uint32_t count;
    const bool *is_cut; /* by node */
    const bool *usable; /* by link */
} Cut;

typedef struct {
    int64_t cost;
    uint32_t hops;
    uint32_t previous; /* a node; NO_INDEX where there is no route */
    uint32_t link;     /* from that node */
} NewRoute;

/* A link from a cut node to one that is not. It may be out. */
typedef struct {
    uint32_t node;
    const Arc *arc;
} Exit;

/* One thread's memory, and what its last search found. */
typedef struct {
    NewRoute *routes;  /* by node, of the cut nodes only */
    uint32_t *reached; /* the cut nodes that have a route, each after those on its way */
    uint32_t reached_count;
    bool *open; /* by node: cut, and not yet settled */
    Exit *exits;
    HeapEntry *entries;
    uint32_t *last_entry; /* by hops */
} Rerouter;

/* Failures are remembered by the pool. */
Rerouter rerouter_make(Pool *pool, const Graph *graph);

/* Finds the routes to the cut nodes that tree_search would find over the usable links, in
 * O(their links) by hops, and a logarithm more by length. */
void reroute(Rerouter *rerouter, const Graph *graph, RouteOrder order, const Cut *cut);

#endif
