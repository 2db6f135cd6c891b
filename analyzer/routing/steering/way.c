#include "routing/steering/way.h"

#include <string.h>

bool way_equal(const Way *a, const Way *b) {
    return a->count == b->count && memcmp(a->via, b->via, a->count * sizeof *a->via) == 0;
}

bool way_has_node(const SteeredFlow *flow, const Way *way, uint32_t node) {
    bool found = node == flow->source || node == flow->target;
    for (uint32_t i = 0; i < way->count; i++) {
        found |= way->via[i] == node;
    }
    return found;
}

Way way_with(Way way, uint32_t index, uint32_t node) {
    assert(way.count < MOST_WAYPOINTS);
    for (uint32_t i = way.count; i > index; i--) {
        way.via[i] = way.via[i - 1];
    }
    way.via[index] = node;
    way.count++;
    return way;
}

Way way_without(Way way, uint32_t index) {
    assert(way.count <= MOST_WAYPOINTS);
    for (uint32_t i = index + 1; i < way.count; i++) {
        way.via[i - 1] = way.via[i];
    }
    way.count--;
    return way;
}

double way_delay_ms(const Instance *instance, const SteeredFlow *flow, const Way *way) {
    double sum_ms = 0;
    for (uint32_t leg = 0; leg <= way->count; leg++) {
        sum_ms += instance->delay_ms[way_pair(instance, flow, way, leg)];
    }
    return sum_ms;
}

bool way_allowed(const Instance *instance, const SteeredFlow *flow, const Way *way) {
    return !instance->limits_detours || way_delay_ms(instance, flow, way) <= flow->most_delay_ms;
}

void way_load(const Instance *instance, const SteeredFlow *flow, const Way *way, double rate_mbps,
              double *utilisation) {
    for (uint32_t at = 0; at <= way->count; at++) {
        const Leg leg = instance->legs[way_pair(instance, flow, way, at)];
        for (uint32_t i = 0; i < leg.count; i++) {
            const uint32_t direction = leg.shares[i].direction;
            utilisation[direction] +=
                rate_mbps * leg.shares[i].share * instance->utilisation_per_mbps[direction];
        }
    }
}

double way_peak(const Instance *instance, const SteeredFlow *flow, const Way *way,
                const double *utilisation) {
    double peak = 0;
    for (uint32_t at = 0; at <= way->count; at++) {
        const Leg leg = instance->legs[way_pair(instance, flow, way, at)];
        for (uint32_t i = 0; i < leg.count; i++) {
            peak = larger(peak, utilisation[leg.shares[i].direction]);
        }
    }
    return peak;
}

double peak_utilisation(const Instance *instance, const double *utilisation) {
    double peak = 0;
    for (uint32_t i = 0; i < instance->direction_count; i++) {
        peak = larger(peak, utilisation[i]);
    }
    return peak;
}

double ways_load(const Instance *instance, const Way *ways, double *utilisation) {
    memcpy(utilisation, instance->background_utilisation,
           instance->direction_count * sizeof *utilisation);
    for (uint32_t i = 0; i < instance->flow_count; i++) {
        const SteeredFlow *flow = &instance->flows[i];
        way_load(instance, flow, &ways[i], flow->rate_mbps, utilisation);
    }
    return peak_utilisation(instance, utilisation);
}
