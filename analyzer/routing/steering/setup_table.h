/* The table `setup`: what direct and steered routes cost to install, under both schemes. A flow
 * takes the single route that joins its legs, even where its load is split by ECMP. */
#ifndef SDNSCOPE_ROUTING_STEERING_SETUP_TABLE_H
#define SDNSCOPE_ROUTING_STEERING_SETUP_TABLE_H

#include "model/control.h"
#include "routing/steering/way.h"

/* The single routes from every node, as `analyze` has them. */
MUST_CHECK Error *single_routes_find(Pool *pool, const Network *network, const Tree **trees);
/* Writes the nodes of the route that joins a way's legs, and returns how many. `nodes` has room for
 * a route through every node on each leg. */
uint32_t way_route(const Tree *trees, const SteeredFlow *flow, const Way *way, uint32_t *nodes);

/* `control` is NULL where lengths are unknown, and the times are then empty. */
MUST_CHECK Error *setup_table_add(const Instance *instance, const Tree *trees, const Way *ways,
                                  const ControlPlane *control, Results *results);

#endif
