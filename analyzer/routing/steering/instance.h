/* The problem of steering: the flows, and what a leg between any two nodes puts on the links. */
#ifndef SDNSCOPE_ROUTING_STEERING_INSTANCE_H
#define SDNSCOPE_ROUTING_STEERING_INSTANCE_H

#include "routing/fixed_loads.h"

typedef struct {
    const Share *shares;
    uint32_t count;
} Leg;

typedef struct {
    uint32_t source;
    uint32_t target;
    double rate_mbps;
    double most_delay_ms; /* infinite without a limit on detours */
} SteeredFlow;

typedef struct {
    const Network *network;
    uint32_t node_count;
    uint32_t direction_count;
    uint32_t flow_count;
    SteeredFlow *flows; /* the largest first */
    bool timed;         /* every link has a length or a delay */
    bool limits_detours;
    /* By pair of nodes, at from * node_count + to. */
    Leg *legs;
    double *delay_ms; /* the mean propagation delay; 0 where lengths are unknown */
    /* By direction. A utilisation of 1 is a full link. */
    double *utilisation_per_mbps;
    double *background_utilisation;
} Instance;

/* `most_detour` is infinite for no limit. O(nodes^3) at worst. */
MUST_CHECK Error *instance_build(Pool *pool, const FixedRouting *routing, double most_detour,
                                 Instance *instance);

static inline size_t instance_pair(const Instance *instance, uint32_t from, uint32_t to) {
    return (size_t)from * instance->node_count + to;
}

#endif
