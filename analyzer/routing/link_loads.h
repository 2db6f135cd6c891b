/* What flows put on the links. Each link has two directions: direction 2 i runs from link i's
 * source to its target, and direction 2 i + 1 runs back. */
#ifndef SDNSCOPE_ROUTING_LINK_LOADS_H
#define SDNSCOPE_ROUTING_LINK_LOADS_H

#include "model/network.h"

/* A link's source is its end with the lower index. */
static inline uint32_t direction_of(uint32_t link, uint32_t from, uint32_t to) {
    return from < to ? 2 * link : 2 * link + 1;
}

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

#endif
