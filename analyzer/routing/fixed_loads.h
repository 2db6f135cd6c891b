/* Loads where no route depends on another flow. One search serves all the flows of a node, so the
 * time is that of a search a node, and no table of pairs is kept.
 *
 * On single paths, the rates are gathered from the leaves of each source's tree to its root. With
 * equal-cost multipath (ECMP), they are passed toward each destination, the farthest node first. A
 * node splits what it holds evenly among its next hops, and not among whole paths: if A has the
 * next hops B and C, and only B splits again, the three paths carry 1/4, 1/4 and 1/2. */
#ifndef SDNSCOPE_ROUTING_FIXED_LOADS_H
#define SDNSCOPE_ROUTING_FIXED_LOADS_H

#include "routing/link_loads.h"

typedef struct {
    const Network *network;
    Graph graph;    /* the network's, with the costs that routes go by */
    Graph reversed; /* a search of it from a node finds the costs toward that node */
    RouteOrder order;
    bool ecmp; /* then only the first measure of `order` counts */
} FixedRouting;

/* By the network's routing, which is hops, length or spf. */
MUST_CHECK Error *fixed_routing_make(Pool *pool, const Network *network, bool ecmp,
                                     FixedRouting *routing);
MUST_CHECK Error *fixed_loads_find(Pool *pool, const FixedRouting *routing, LinkLoads *loads);
/* Searches again: by source, or with ECMP by destination. */
MUST_CHECK Error *fixed_loads_each_flow(const FixedRouting *routing, PlacedFlowVisitor visit,
                                        void *context);

/* The part of a flow that travels one direction. */
typedef struct {
    uint32_t direction;
    double share;
} Share;

/* Finds the routes from `root`, or with ECMP those toward it. */
const Tree *fixed_routing_search(const FixedRouting *routing, Walker *walker, uint32_t root);
/* After that search: where a flow between the root and `other` goes. `shares` has room for one
 * a link, and the walker serves nothing else. Returns their count. */
uint32_t fixed_routing_shares(const FixedRouting *routing, Walker *walker, uint32_t other,
                              Share *shares);

#endif
