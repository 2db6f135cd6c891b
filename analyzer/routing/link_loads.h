/* What flows put on the links, by direction as in graph/topology.h. */
#ifndef SDNSCOPE_ROUTING_LINK_LOADS_H
#define SDNSCOPE_ROUTING_LINK_LOADS_H

#include "model/network.h"

typedef struct {
    double *direction_mbps; /* of the flows alone */
    uint64_t placed;
    uint64_t refused;
    double placed_mbps;
    double refused_mbps;
} LinkLoads;

/* A refused flow has NaN hops. `path` is NULL unless the flow takes one path. */
typedef struct {
    uint32_t source;
    uint32_t target;
    double rate_mbps;
    double hops; /* the mean by rate, where the flow is split */
    const char *path;
} PlacedFlow;

typedef Error *(*PlacedFlowVisitor)(void *context, const PlacedFlow *flow);

/* What utilisation is measured against: its own, or the model's rate if it has none or --rate is
 * given. */
double direction_bandwidth_mbps(const Network *network, size_t direction);
/* The file's own load, or 0. */
double direction_background_mbps(const Network *network, size_t direction);

#endif
