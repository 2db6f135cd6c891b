/* A smooth stand-in for the peak, which the searches lower: the sum over the directions of
 * weight * (utilisation / peak)^(p + 1). The peak alone cannot guide them, as most moves leave it
 * as it is. With p = 8, a direction at 90 % of the peak is 0.43 times as dear to load as one at the
 * peak; with p = 1024 it is free.
 *
 * The exponent p is a power of two and is reached by squaring. The C library's exp and pow may
 * differ in their last digit between machines, and a search would then take another course. */
#ifndef SDNSCOPE_ROUTING_STEERING_PENALTY_H
#define SDNSCOPE_ROUTING_STEERING_PENALTY_H

#include "routing/steering/way.h"

typedef struct {
    const Instance *instance;
    uint32_t squarings; /* p is 2 to this power */
    double per_peak;    /* 1 over the peak at the last penalty_set */
    double negligible;  /* a smaller share of that peak has no price; its power would underflow */
    /* By direction. */
    double *utilisation;
    double *weight;
    double *price; /* of one more Mbit/s: the penalty's slope, up to a common factor */
} Penalty;

/* The weights start equal. Failures are remembered by the pool. */
Penalty penalty_make(Pool *pool, const Instance *instance);
/* After the utilisations or the weights have been changed directly. Returns the peak. */
double penalty_set(Penalty *penalty, uint32_t squarings);
/* way_load, keeping the prices current. */
void penalty_load(Penalty *penalty, const SteeredFlow *flow, const Way *way, double rate_mbps);
/* Multiplies each weight by (utilisation / peak)^(2^squarings). The largest is then made 1, and
 * none is left under `least`. */
void penalty_reweigh(Penalty *penalty, uint32_t squarings, double least);

static inline double penalty_power(double ratio, uint32_t squarings) {
    for (uint32_t i = 0; i < squarings; i++) {
        ratio *= ratio;
    }
    return ratio;
}

/* The slope of a direction's penalty at this utilisation. */
static inline double penalty_slope(const Penalty *penalty, uint32_t direction, double utilisation) {
    const double ratio = utilisation * penalty->per_peak;
    if (ratio < penalty->negligible) {
        return 0;
    }
    return penalty->weight[direction] * penalty_power(ratio, penalty->squarings);
}

static inline double penalty_exponent(const Penalty *penalty) {
    return (double)(1U << penalty->squarings);
}

/* The price of one Mbit/s on a leg; `price` is by direction. */
static inline double leg_price(Leg leg, const double *price) {
    double sum = 0;
    for (uint32_t i = 0; i < leg.count; i++) {
        sum += leg.shares[i].share * price[leg.shares[i].direction];
    }
    return sum;
}

double way_price(const Instance *instance, const SteeredFlow *flow, const Way *way,
                 const double *price);

#endif
