/* Routes by policy: spf, bar and extended, beside the model's hops and length.
 *
 * A route that is best on a later criterion need not extend one that is, so a single Dijkstra pass
 * can lose it. Instead each bottleneck is found in turn, and what falls below it is cut away before
 * the next. Ties that remain go to the fewest links, then by the graph's tie_rank as in the model.
 */
#ifndef SDNSCOPE_ROUTING_ROUTER_H
#define SDNSCOPE_ROUTING_ROUTER_H

#include "routing/metrics.h"

/* The columns that a routing cannot do without. */
unsigned routing_needs(Routing routing);

typedef struct Router Router;

/* `usable` is by direction, borrowed, and NULL for all. NULL where the pool failed. */
Router *router_make(Pool *pool, const Metrics *metrics, const bool *usable);
/* Later searches use only the directions with this much free bandwidth. */
void router_require_room(Router *router, int64_t least_bps);
/* Searches by `weights` (by direction), with the fewest links or the least weight first. */
const Tree *router_tree(Router *router, const int64_t *weights, RouteOrder order, uint32_t source);
/* A tree that holds the best route to `target`, if it has one. It lasts until the next search.
 * Except under spf and bar, a target that is the source asks for the routes to all nodes. */
const Tree *router_route(Router *router, Routing routing, uint32_t source, uint32_t target);
/* The search that found that tree. */
const TreeSearch *router_last_search(const Router *router);

/* A Model's route_data: finds every source's routes once, as trees in which a node may recur. */
MUST_CHECK Error *policy_route_data(Pool *pool, Network *network);
/* Refuses a network whose routes under that policy would not fit. */
MUST_CHECK Error *policy_require_memory(Routing routing, uint32_t node_count);

#endif
