/* Each flow's cheapest allowed way under prices on the directions, and the bound that follows.
 *
 * Whatever ways are chosen, the loads cost at least what each flow's cheapest way does, and at most
 * the peak times the price of all the bandwidth. So the first over the second bounds the peak (weak
 * duality). If 15 Mbit/s must leave a node by two links of 10, a price of 1 on both gives 15 / 20.
 */
#ifndef SDNSCOPE_ROUTING_STEERING_PRICING_H
#define SDNSCOPE_ROUTING_STEERING_PRICING_H

#include "routing/steering/way.h"

typedef struct {
    const Instance *instance;
    uint32_t most_waypoints;
    /* By flow. */
    Way *cheapest;
    double *least_price; /* of one Mbit/s */
    double operations;   /* of the last search */
    /* By pair. Those `toward` a node are at to * node_count + from, and [k] is the least over the
     * ways of up to k waypoints. */
    double *leg_price;
    double *price_toward[MOST_WAYPOINTS];
    double *delay_toward[MOST_WAYPOINTS];
    uint64_t *scans; /* by block of flows */
} Pricing;

MUST_CHECK Error *pricing_make(Pool *pool, const Instance *instance, uint32_t most_waypoints,
                               Pricing *pricing);
/* `price` is by direction, for one Mbit/s, and not all 0. */
MUST_CHECK Error *pricing_search(Pricing *pricing, const double *price, double *bound);

#endif
