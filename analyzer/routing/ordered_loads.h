/* Loads where each flow is routed on what the earlier ones left.
 *
 * A flow takes its rate from the directions and the nodes of its route, and a free entry from each
 * of those nodes. Reserving is constrained shortest path first: the directions without room for the
 * flow are cut away before the routing chooses, and the flow is refused only where no route is
 * left. Of three flows of 60 Mbit/s between corners of a triangle of 100 Mbit/s links, the first
 * goes direct, the second goes round, and the third is refused. */
#ifndef SDNSCOPE_ROUTING_ORDERED_LOADS_H
#define SDNSCOPE_ROUTING_ORDERED_LOADS_H

#include "routing/link_loads.h"

/* Routes `demands` by the network's routing, and describes each that has a rate in `placed`, which
 * has room for all. The network has the columns that the routing needs. A few searches for each
 * flow. */
MUST_CHECK Error *ordered_loads_find(Pool *pool, const Network *network, const FlowList *demands,
                                     bool reserve, LinkLoads *loads, PlacedFlow *placed);

#endif
