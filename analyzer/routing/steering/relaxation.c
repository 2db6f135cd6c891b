#include "routing/steering/relaxation.h"

#include "routing/steering/effort.h"

#include <string.h>

Error *split_flows_make(Pool *pool, const Instance *instance, uint32_t most_waypoints,
                        const Way *ways, Relaxation *relaxation) {
    const size_t directions = instance->direction_count;
    const size_t most_legs_of_two_ways = (size_t)2 * (MOST_WAYPOINTS + 1);
    *relaxation =
        (Relaxation){.penalty = penalty_make(pool, instance),
                     .splits = POOL_ARRAY(pool, Split, instance->flow_count),
                     .best_price = POOL_ARRAY(pool, double, directions),
                     .cut_price = POOL_ARRAY(pool, double, directions),
                     .change = POOL_ARRAY(pool, double, directions),
                     .changed = POOL_ARRAY(pool, uint32_t, most_legs_of_two_ways * directions)};
    TRY(pricing_make(pool, instance, most_waypoints, &relaxation->pricing));
    for (uint32_t i = 0; i < instance->flow_count; i++) {
        relaxation->splits[i] = (Split){1, {ways[i]}, {instance->flows[i].rate_mbps}};
    }
    relaxation->peak = ways_load(instance, ways, relaxation->penalty.utilisation);
    return NULL;
}

/* Adds `sign` Mbit/s on a way to the shift. Returns the new count of `changed`, which may list a
 * direction twice. */
static uint32_t add_change(Relaxation *relaxation, const SteeredFlow *flow, const Way *way,
                           double sign, uint32_t count) {
    const Instance *instance = relaxation->penalty.instance;
    for (uint32_t at = 0; at <= way->count; at++) {
        const Leg leg = instance->legs[way_pair(instance, flow, way, at)];
        for (uint32_t i = 0; i < leg.count; i++) {
            const uint32_t direction = leg.shares[i].direction;
            if (relaxation->change[direction] == 0) {
                relaxation->changed[count++] = direction;
            }
            relaxation->change[direction] +=
                sign * leg.shares[i].share * instance->utilisation_per_mbps[direction];
        }
    }
    return count;
}

/* The penalty's slope along the shift, once `mbps` have been moved. */
static double slope_after(const Relaxation *relaxation, uint32_t count, double mbps) {
    const Penalty *penalty = &relaxation->penalty;
    double slope = 0;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t direction = relaxation->changed[i];
        const double change = relaxation->change[direction];
        const double utilisation = penalty->utilisation[direction] + mbps * change;
        slope += change * penalty_slope(penalty, direction, utilisation);
    }
    return slope;
}

/* How much to shift, of `most_mbps`. Newton's step is halved while it overshoots by much, as it
 * does where the new way's directions are still cheap. */
static double newton_step(const Relaxation *relaxation, uint32_t count, double most_mbps) {
    enum { MOST_HALVINGS = 30 };
    const Penalty *penalty = &relaxation->penalty;
    double slope = 0;
    double curvature = 0;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t direction = relaxation->changed[i];
        if (penalty->price[direction] > 0) {
            const double change = relaxation->change[direction];
            const double part = change * penalty->price[direction] /
                                penalty->instance->utilisation_per_mbps[direction];
            slope += part;
            curvature +=
                part * change * penalty_exponent(penalty) / penalty->utilisation[direction];
        }
    }
    if (slope >= 0) {
        return 0;
    }
    double mbps = fmin(-slope / curvature, most_mbps);
    for (uint32_t i = 0; i < MOST_HALVINGS; i++) {
        if (slope_after(relaxation, count, mbps) <= -slope / 2) {
            return mbps;
        }
        mbps /= 2;
    }
    return 0;
}

/* Returns the operations. */
static double shift(Relaxation *relaxation, const SteeredFlow *flow, Split *split, uint32_t from,
                    uint32_t to) {
    const double operations_a_direction = 30;
    uint32_t count = add_change(relaxation, flow, &split->ways[to], 1, 0);
    count = add_change(relaxation, flow, &split->ways[from], -1, count);
    const double mbps = newton_step(relaxation, count, split->rate_mbps[from]);
    for (uint32_t i = 0; i < count; i++) {
        relaxation->change[relaxation->changed[i]] = 0;
    }
    if (mbps > 0) {
        split->rate_mbps[from] -= mbps;
        split->rate_mbps[to] += mbps;
        penalty_load(&relaxation->penalty, flow, &split->ways[from], -mbps);
        penalty_load(&relaxation->penalty, flow, &split->ways[to], mbps);
    }
    return operations_a_direction * count;
}

/* Shifts rate from each of a flow's ways to its cheapest, and drops those that are left empty. */
static double equilibrate(Relaxation *relaxation, const SteeredFlow *flow, Split *split) {
    const Penalty *penalty = &relaxation->penalty;
    uint32_t cheapest = 0;
    double least = INFINITY;
    for (uint32_t i = 0; i < split->count; i++) {
        const double price = way_price(penalty->instance, flow, &split->ways[i], penalty->price);
        if (price < least) {
            least = price;
            cheapest = i;
        }
    }
    double operations = 0;
    for (uint32_t i = 0; i < split->count; i++) {
        if (i != cheapest && split->rate_mbps[i] > 0) {
            operations += shift(relaxation, flow, split, i, cheapest);
        }
    }
    uint32_t kept = 0;
    for (uint32_t i = 0; i < split->count; i++) {
        if (split->rate_mbps[i] > 0) {
            split->ways[kept] = split->ways[i];
            split->rate_mbps[kept++] = split->rate_mbps[i];
        }
    }
    split->count = kept;
    return operations;
}

static void offer_way(Split *split, const Way *way) {
    for (uint32_t i = 0; i < split->count; i++) {
        if (way_equal(&split->ways[i], way)) {
            return;
        }
    }
    if (split->count < MOST_SPLIT_WAYS) {
        split->ways[split->count] = *way;
        split->rate_mbps[split->count++] = 0;
    }
}

static Error *try_prices(Relaxation *relaxation, const double *price, Budget *budget) {
    double bound = 0;
    TRY(pricing_search(&relaxation->pricing, price, &bound));
    budget->operations -= relaxation->pricing.operations;
    if (bound > relaxation->bound) {
        relaxation->bound = bound;
        memcpy(relaxation->best_price, price,
               relaxation->penalty.instance->direction_count * sizeof *price);
    }
    return NULL;
}

static void equilibrate_all(Relaxation *relaxation, Budget *budget) {
    const Instance *instance = relaxation->penalty.instance;
    const double operations_a_pass = 1000;
    budget->operations -= operations_a_pass + instance->flow_count + instance->direction_count;
    for (uint32_t i = 0; i < instance->flow_count; i++) {
        if (relaxation->splits[i].count > 1) {
            budget->operations -=
                equilibrate(relaxation, &instance->flows[i], &relaxation->splits[i]);
        }
    }
}

static Error *run_round(Relaxation *relaxation, Budget *budget) {
    enum { SQUARINGS = 5, ROUNDS_A_REWEIGHING = 3, PASSES_A_ROUND = 3 };
    const double least_weight = 1e-5;
    Penalty *penalty = &relaxation->penalty;
    const Instance *instance = penalty->instance;
    if (++relaxation->rounds % ROUNDS_A_REWEIGHING == 0) {
        penalty_reweigh(penalty, SQUARINGS, least_weight);
    }
    penalty_set(penalty, SQUARINGS);
    TRY(try_prices(relaxation, penalty->price, budget));
    for (uint32_t i = 0; i < instance->flow_count; i++) {
        offer_way(&relaxation->splits[i], &relaxation->pricing.cheapest[i]);
    }
    for (uint32_t pass = 0; pass < PASSES_A_ROUND && !budget_spent(budget); pass++) {
        equilibrate_all(relaxation, budget);
    }
    relaxation->peak = fmin(relaxation->peak, peak_utilisation(instance, penalty->utilisation));
    return NULL;
}

/* The bottleneck is often a cut, whose links then have one price and the others none. The rounds
 * only come near such prices, so they are tried outright on the dearest directions. */
static Error *try_cuts(Relaxation *relaxation, double deadline_s) {
    static const double least_shares[] = {0.999, 0.3, 0.03};
    const uint32_t count = relaxation->penalty.instance->direction_count;
    const double *price = relaxation->penalty.price;
    double dearest = 0;
    for (uint32_t i = 0; i < count; i++) {
        dearest = larger(dearest, price[i]);
    }
    Budget budget = {INFINITY, deadline_s};
    for (size_t cut = 0; cut < COUNT_OF(least_shares) && !budget_spent(&budget); cut++) {
        for (uint32_t i = 0; i < count; i++) {
            relaxation->cut_price[i] = price[i] >= least_shares[cut] * dearest ? 1 : 0;
        }
        TRY(try_prices(relaxation, relaxation->cut_price, &budget));
    }
    return NULL;
}

/* A small problem is solved closely, as that takes no time. */
static bool is_solved(const Relaxation *relaxation, double tolerance, double operations_done) {
    const double trifling_operations = 3e6;
    if (operations_done < trifling_operations) {
        tolerance = ROUNDING_SHARE;
    }
    return relaxation->peak <= relaxation->bound * (1 + tolerance);
}

Error *split_flows_solve(Relaxation *relaxation, double tolerance, Budget *budget) {
    const Budget whole = *budget;
    const double started_s = clock_seconds();
    if (relaxation->rounds == 0) {
        /* Prices on every direction give a bound above 0, however little time there is. */
        TRY(try_prices(relaxation, relaxation->penalty.instance->utilisation_per_mbps, budget));
    }
    do {
        TRY(run_round(relaxation, budget));
        report_effort("bounding the peak", &whole, budget, started_s);
    } while (!budget_spent(budget) &&
             !is_solved(relaxation, tolerance, whole.operations - budget->operations));
    return try_cuts(relaxation, budget->deadline_s);
}

void split_flows_round(const Relaxation *relaxation, Way *ways) {
    for (uint32_t flow = 0; flow < relaxation->penalty.instance->flow_count; flow++) {
        const Split *split = &relaxation->splits[flow];
        uint32_t most_used = 0;
        for (uint32_t i = 1; i < split->count; i++) {
            if (split->rate_mbps[i] > split->rate_mbps[most_used]) {
                most_used = i;
            }
        }
        ways[flow] = split->ways[most_used];
    }
}
