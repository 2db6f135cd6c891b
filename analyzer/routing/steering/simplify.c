#include "routing/steering/simplify.h"

/* Gives the flow a simpler way, unless that lifts a link over `ceiling`. */
static bool try_simpler(const Instance *instance, const SteeredFlow *flow, Way *way, Way simpler,
                        double ceiling, double *utilisation) {
    if (!way_allowed(instance, flow, &simpler)) {
        return false;
    }
    way_load(instance, flow, way, -flow->rate_mbps, utilisation);
    way_load(instance, flow, &simpler, flow->rate_mbps, utilisation);
    if (way_peak(instance, flow, &simpler, utilisation) <= ceiling) {
        *way = simpler;
        return true;
    }
    way_load(instance, flow, &simpler, -flow->rate_mbps, utilisation);
    way_load(instance, flow, way, flow->rate_mbps, utilisation);
    return false;
}

/* Drops all of a flow's waypoints, or else one. */
static bool simplify(const Instance *instance, const SteeredFlow *flow, Way *way, double ceiling,
                     double *utilisation) {
    bool simplified =
        way->count > 0 && try_simpler(instance, flow, way, (Way){0}, ceiling, utilisation);
    for (uint32_t i = 0; !simplified && way->count > 1 && i < way->count; i++) {
        simplified = try_simpler(instance, flow, way, way_without(*way, i), ceiling, utilisation);
    }
    return simplified;
}

void drop_needless_waypoints(const Instance *instance, Choice *choice, double *utilisation) {
    double ceiling = INFINITY;
    for (bool changed = true; changed;) {
        choice->peak = ways_load(instance, choice->ways, utilisation);
        ceiling = fmin(ceiling, choice->peak * (1 + ROUNDING_SHARE));
        changed = false;
        for (uint32_t i = instance->flow_count; i-- > 0;) {
            changed |=
                simplify(instance, &instance->flows[i], &choice->ways[i], ceiling, utilisation);
        }
    }
}
