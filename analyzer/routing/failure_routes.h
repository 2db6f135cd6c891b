/* The routes that remain in an outage, found from those before it. The outage is a mask over the
 * whole graph and only broken routes are searched again, so nothing takes time for every link. */
#ifndef SDNSCOPE_ROUTING_FAILURE_ROUTES_H
#define SDNSCOPE_ROUTING_FAILURE_ROUTES_H

#include "routing/path.h"
#include "routing/reroute.h"

/* One thread's memory, for one outage after another. */
typedef struct {
    const Network *network; /* the whole one */
    Outage outage;
    bool *usable; /* by link, in that outage */
    TreeSearch search;
    OrderedTree searched; /* from `searched_root`, which is NO_INDEX at first */
    uint32_t searched_root;
    Rerouter rerouter;
    uint32_t *cut_steps;
    bool *is_cut;    /* by node */
    uint32_t *spare; /* two for each node, and one for each link and node of an outage */
} FailureRoutes;

/* For outages of up to `most_failed` links and nodes. Failures are remembered by the pool. */
FailureRoutes failure_routes_make(Pool *pool, const Network *network, uint32_t most_failed);

/* Mends the last outage and begins this one, in time for their own links. Its sets are borrowed. */
void failure_routes_begin(FailureRoutes *routes, Outage outage);

/* The routes from `root` before any outage: those of `kept`, which is as from ordered_trees_make,
 * or else of a search. The latter last until another root is searched. */
const OrderedTree *failure_routes_before(FailureRoutes *routes, const OrderedTree *kept,
                                         uint32_t root);

/* Sums `per_link` along the remaining route from the root of `before` to each node, or gives NaN
 * where there is none. */
void failure_routes_sum(FailureRoutes *routes, const OrderedTree *before, const double *per_link,
                        double *by_node);

/* The remaining route to `target`, which has one. Failures are remembered by the pool. */
Path failure_routes_path(Pool *pool, FailureRoutes *routes, const OrderedTree *before,
                         uint32_t target);

#endif
