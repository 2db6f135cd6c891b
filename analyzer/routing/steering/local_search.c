#include "routing/steering/local_search.h"

LocalSearch local_search_make(Pool *pool, const Instance *instance, uint32_t most_waypoints) {
    return (LocalSearch){.penalty = penalty_make(pool, instance),
                         .most_waypoints = most_waypoints,
                         .ways = POOL_ARRAY(pool, Way, instance->flow_count),
                         .added = POOL_ARRAY(pool, double, instance->direction_count)};
}

/* The choice of a way for one flow, which has been taken off the links. */
typedef struct {
    LocalSearch *search;
    const SteeredFlow *flow;
    Way best;
    double to_beat; /* a rise of the penalty, in the unit of a price */
    double operations;
} Move;

static double penalty_at(const Penalty *penalty, uint32_t direction, double utilisation) {
    return utilisation * penalty_slope(penalty, direction, utilisation);
}

/* The penalty's rise for each Mbit/s of the flow. It stops early once that is past `limit`. */
static double rise_on(Move *move, const Way *way, double limit) {
    const double operations_a_share = 12;
    const Penalty *penalty = &move->search->penalty;
    const Instance *instance = penalty->instance;
    const double scale = move->flow->rate_mbps * (penalty_exponent(penalty) + 1);
    double *added = move->search->added;
    double rise = 0;
    uint32_t legs = 0;
    for (; legs <= way->count && rise <= limit * scale; legs++) {
        const Leg leg = instance->legs[way_pair(instance, move->flow, way, legs)];
        for (uint32_t i = 0; i < leg.count && rise <= limit * scale; i++) {
            const uint32_t direction = leg.shares[i].direction;
            const double before = penalty->utilisation[direction] + added[direction];
            const double more = move->flow->rate_mbps * leg.shares[i].share *
                                instance->utilisation_per_mbps[direction];
            added[direction] += more;
            rise += penalty_at(penalty, direction, before + more) -
                    penalty_at(penalty, direction, before);
            move->operations += operations_a_share;
        }
    }
    for (uint32_t at = 0; at < legs; at++) {
        const Leg leg = instance->legs[way_pair(instance, move->flow, way, at)];
        for (uint32_t i = 0; i < leg.count; i++) {
            added[leg.shares[i].direction] = 0;
        }
    }
    return rise / scale;
}

/* The penalty is convex, so a way's price is a quick lower bound on its rise. */
static bool is_priced_out(Move *move, const Way *way) {
    const double operations_a_leg = 10;
    const Penalty *penalty = &move->search->penalty;
    double price = 0;
    for (uint32_t at = 0; at <= way->count && price < move->to_beat; at++) {
        const Leg leg = penalty->instance->legs[way_pair(penalty->instance, move->flow, way, at)];
        price += leg_price(leg, penalty->price);
        move->operations += operations_a_leg + leg.count;
    }
    return price >= move->to_beat;
}

/* A move must gain this share, so that ways which are as good are not swapped for ever. */
#define LEAST_GAIN 1e-6

static void try_way(Move *move, const Way *way) {
    if (!way_allowed(move->search->penalty.instance, move->flow, way) || is_priced_out(move, way)) {
        return;
    }
    const double rise = rise_on(move, way, move->to_beat);
    if (rise < move->to_beat) {
        move->best = *way;
        move->to_beat = rise * (1 - LEAST_GAIN);
    }
}

static void try_insertions(Move *move, const Way *way, uint32_t index) {
    const uint32_t n = move->search->penalty.instance->node_count;
    move->operations += n;
    for (uint32_t node = 0; node < n; node++) {
        if (!way_has_node(move->flow, way, node)) {
            const Way longer = way_with(*way, index, node);
            try_way(move, &longer);
        }
    }
}

static void try_neighbours(Move *move, const Way *way) {
    if (way->count > 1) {
        try_way(move, &(Way){0});
        try_insertions(move, &(Way){0}, 0);
    }
    for (uint32_t i = 0; i < way->count; i++) {
        const Way shorter = way_without(*way, i);
        try_way(move, &shorter);
        try_insertions(move, &shorter, i);
    }
    for (uint32_t i = 0; way->count < move->search->most_waypoints && i <= way->count; i++) {
        try_insertions(move, way, i);
    }
}

/* Returns the operations. A flow that is far from the peak everywhere has nothing to gain. */
static double move_flow(LocalSearch *search, const SteeredFlow *flow, Way *way) {
    const double operations_a_flow = 100;
    const double least_power = 1e-3;
    Penalty *penalty = &search->penalty;
    const double ratio =
        way_peak(penalty->instance, flow, way, penalty->utilisation) * penalty->per_peak;
    if (ratio < penalty->negligible || penalty_power(ratio, penalty->squarings) < least_power) {
        return operations_a_flow;
    }
    Move move = {.search = search, .flow = flow, .best = *way, .operations = operations_a_flow};
    penalty_load(penalty, flow, way, -flow->rate_mbps);
    move.to_beat = rise_on(&move, way, INFINITY) * (1 - LEAST_GAIN);
    try_neighbours(&move, way);
    *way = move.best;
    penalty_load(penalty, flow, way, flow->rate_mbps);
    return move.operations;
}

Error *local_search_pass(LocalSearch *search, uint32_t squarings, Budget *budget, double *peak) {
    Penalty *penalty = &search->penalty;
    const Instance *instance = penalty->instance;
    ways_load(instance, search->ways, penalty->utilisation);
    penalty_set(penalty, squarings);
    budget->operations -= instance->direction_count;
    for (uint32_t i = 0; i < instance->flow_count && !budget_spent_by_step(budget, i); i++) {
        TRY(interruption_check());
        budget->operations -= move_flow(search, &instance->flows[i], &search->ways[i]);
    }
    *peak = ways_load(instance, search->ways, penalty->utilisation);
    return NULL;
}
