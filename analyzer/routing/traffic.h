/* Puts a network's flows on its links: the tables `links`, `summary` and `flows`. */
#ifndef SDNSCOPE_ROUTING_TRAFFIC_H
#define SDNSCOPE_ROUTING_TRAFFIC_H

#include "analysis/sampling.h"

typedef struct {
    bool ecmp; /* only by hops, length or spf, and without `reserve` */
    bool reserve;
    FlowList in_order; /* needed only where traffic_goes_in_order */
    Sampling sampling; /* with runs, the tables gain ranges */
} TrafficRequest;

/* Whether a flow's route can depend on the flows before it. */
bool traffic_goes_in_order(const Network *network, const TrafficRequest *request);
/* Refuses a network that lacks a column, or has too many flows to place in order. */
MUST_CHECK Error *traffic_require(Pool *pool, const Network *network,
                                  const TrafficRequest *request);
/* After traffic_require. The network needs no policy_routes, and is borrowed for the life of the
 * results. */
MUST_CHECK Error *traffic_analyze(const Network *network, const TrafficRequest *request,
                                  Results *results);

#endif
