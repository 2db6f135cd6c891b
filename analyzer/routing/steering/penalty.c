#include "routing/steering/penalty.h"

#define LEAST_POWER 1e-60

Penalty penalty_make(Pool *pool, const Instance *instance) {
    const size_t count = instance->direction_count;
    const Penalty penalty = {.instance = instance,
                             .utilisation = POOL_ARRAY(pool, double, count),
                             .weight = POOL_ARRAY(pool, double, count),
                             .price = POOL_ARRAY(pool, double, count)};
    for (size_t i = 0; penalty.weight && i < count; i++) {
        penalty.weight[i] = 1;
    }
    return penalty;
}

static void reprice(Penalty *penalty, uint32_t direction) {
    penalty->price[direction] = penalty_slope(penalty, direction, penalty->utilisation[direction]) *
                                penalty->instance->utilisation_per_mbps[direction];
}

double penalty_set(Penalty *penalty, uint32_t squarings) {
    const double peak = peak_utilisation(penalty->instance, penalty->utilisation);
    penalty->squarings = squarings;
    penalty->per_peak = 1 / peak;
    penalty->negligible = LEAST_POWER;
    for (uint32_t i = 0; i < squarings; i++) {
        penalty->negligible = sqrt(penalty->negligible);
    }
    for (uint32_t i = 0; i < penalty->instance->direction_count; i++) {
        reprice(penalty, i);
    }
    return peak;
}

void penalty_load(Penalty *penalty, const SteeredFlow *flow, const Way *way, double rate_mbps) {
    const Instance *instance = penalty->instance;
    way_load(instance, flow, way, rate_mbps, penalty->utilisation);
    for (uint32_t at = 0; at <= way->count; at++) {
        const Leg leg = instance->legs[way_pair(instance, flow, way, at)];
        for (uint32_t i = 0; i < leg.count; i++) {
            reprice(penalty, leg.shares[i].direction);
        }
    }
}

void penalty_reweigh(Penalty *penalty, uint32_t squarings, double least) {
    const uint32_t count = penalty->instance->direction_count;
    const double peak = peak_utilisation(penalty->instance, penalty->utilisation);
    double largest = 0;
    for (uint32_t i = 0; i < count; i++) {
        penalty->weight[i] *= penalty_power(penalty->utilisation[i] / peak, squarings);
        largest = larger(largest, penalty->weight[i]);
    }
    for (uint32_t i = 0; i < count; i++) {
        penalty->weight[i] = larger(penalty->weight[i] / largest, least);
    }
}

double way_price(const Instance *instance, const SteeredFlow *flow, const Way *way,
                 const double *price) {
    double sum = 0;
    for (uint32_t leg = 0; leg <= way->count; leg++) {
        sum += leg_price(instance->legs[way_pair(instance, flow, way, leg)], price);
    }
    return sum;
}
