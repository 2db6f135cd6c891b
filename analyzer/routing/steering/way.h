/* A way is a flow's waypoints in order. The way from S through W to T has the legs S to W and W to
 * T, and loads the links with their sum. */
#ifndef SDNSCOPE_ROUTING_STEERING_WAY_H
#define SDNSCOPE_ROUTING_STEERING_WAY_H

#include "routing/steering/instance.h"

enum { MOST_WAYPOINTS = 3 };

/* All zeros is the direct way. */
typedef struct {
    uint32_t count;
    uint32_t via[MOST_WAYPOINTS];
} Way;

/* A way for each flow, and their peak. */
typedef struct {
    Way *ways;
    double peak;
} Choice;

/* Position 0 is the source, and the one after the last waypoint is the target. */
static inline uint32_t way_node(const SteeredFlow *flow, const Way *way, uint32_t position) {
    if (position == 0) {
        return flow->source;
    }
    return position <= way->count ? way->via[position - 1] : flow->target;
}

/* The pair of leg `leg`, from 0 to the count of waypoints. */
static inline size_t way_pair(const Instance *instance, const SteeredFlow *flow, const Way *way,
                              uint32_t leg) {
    return instance_pair(instance, way_node(flow, way, leg), way_node(flow, way, leg + 1));
}

bool way_equal(const Way *a, const Way *b);
/* Whether the node is an end or a waypoint. A way that came back to one would only add load. */
bool way_has_node(const SteeredFlow *flow, const Way *way, uint32_t node);
Way way_with(Way way, uint32_t index, uint32_t node);
Way way_without(Way way, uint32_t index);
double way_delay_ms(const Instance *instance, const SteeredFlow *flow, const Way *way);
bool way_allowed(const Instance *instance, const SteeredFlow *flow, const Way *way);

/* Puts a rate, which may be negative, on a way. `utilisation` is by direction. */
void way_load(const Instance *instance, const SteeredFlow *flow, const Way *way, double rate_mbps,
              double *utilisation);
/* The largest utilisation among the directions that the way uses. */
double way_peak(const Instance *instance, const SteeredFlow *flow, const Way *way,
                const double *utilisation);
double peak_utilisation(const Instance *instance, const double *utilisation);
/* Fills `utilisation` afresh from a way for each flow, and returns its peak. */
double ways_load(const Instance *instance, const Way *ways, double *utilisation);

#endif
