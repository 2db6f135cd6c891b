/* Counts the flows whose route is tied: another order of the nodes would give them another. */
#ifndef SDNSCOPE_ROUTING_TIED_ROUTES_H
#define SDNSCOPE_ROUTING_TIED_ROUTES_H

#include "model/network.h"

typedef struct {
    uint64_t flows; /* those examined */
    uint64_t tied;
    double weight; /* of the same two */
    double tied_weight;
} TiedRoutes;

/* Examines all `flows` on a small network, and a fixed sample of them otherwise, so that it takes
 * a few milliseconds or a few searches. A policy is applied to the links as the file loads them. */
MUST_CHECK Error *tied_routes_count(const Network *network, const Flows *flows, TiedRoutes *count);

/* Whether two routes of equal hops and length can take different times. */
bool tied_routes_differ_in_delay(const Network *network);

#endif
