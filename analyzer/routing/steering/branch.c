#include "routing/steering/branch.h"

#include "base/sort.h"

#include <string.h>

enum { MOST_LISTED_WAYS = 500000, OPERATIONS_A_TRIAL = 100 };

/* The ways that one flow may take, by their reduced cost. */
typedef struct {
    Way *ways;
    Keyed *order;
    uint32_t count;
    uint32_t tried; /* the last of these is in force, on the branch being searched */
    double bound;   /* of the branch, before this flow */
} Level;

typedef struct {
    Pool *pool;
    const Instance *instance;
    const Relaxation *relaxation;
    double price_of_bandwidth;
    double *utilisation;
    Level *levels; /* by flow */
    Choice *best;
    Budget *budget;
} Branching;

static double peak_to_beat(const Branching *work) {
    return work->best->peak * (1 - PROOF_TOLERANCE);
}

/* Loads the way, if that leaves its links under the peak to beat. */
static bool try_to_load(const Branching *work, const SteeredFlow *flow, const Way *way) {
    work->budget->operations -= OPERATIONS_A_TRIAL;
    way_load(work->instance, flow, way, flow->rate_mbps, work->utilisation);
    if (way_peak(work->instance, flow, way, work->utilisation) < peak_to_beat(work)) {
        return true;
    }
    way_load(work->instance, flow, way, -flow->rate_mbps, work->utilisation);
    return false;
}

/* Each way is followed by those that have one more waypoint at the end. Returns their count. */
static uint32_t list_every_way(const Branching *work, const SteeredFlow *flow, Way *ways) {
    uint32_t count = 1;
    ways[0] = (Way){0};
    for (uint32_t i = 0; i < count && ways[i].count < work->relaxation->pricing.most_waypoints;
         i++) {
        for (uint32_t node = 0; node < work->instance->node_count; node++) {
            if (!way_has_node(flow, &ways[i], node)) {
                ways[count++] = way_with(ways[i], ways[i].count, node);
            }
        }
    }
    return count;
}

/* Keeps the ways that could be part of a better choice, were the flow alone. */
static void list_ways(const Branching *work, uint32_t index) {
    const Relaxation *relaxation = work->relaxation;
    const SteeredFlow *flow = &work->instance->flows[index];
    Level *level = &work->levels[index];
    const uint32_t count = list_every_way(work, flow, level->ways);
    for (uint32_t i = 0; i < count; i++) {
        const Way *way = &level->ways[i];
        if (!way_allowed(work->instance, flow, way) || !try_to_load(work, flow, way)) {
            continue;
        }
        way_load(work->instance, flow, way, -flow->rate_mbps, work->utilisation);
        const double price = way_price(work->instance, flow, way, relaxation->best_price);
        const double extra = larger(price - relaxation->pricing.least_price[index], 0);
        level->order[level->count++] =
            (Keyed){flow->rate_mbps * extra / work->price_of_bandwidth, i};
    }
    sort_keyed(level->order, level->count);
}

static const Way *way_in_force(const Level *level) {
    return &level->ways[level->order[level->tried - 1].index];
}

/* Puts the flow on its next way that fits; false where none is left. */
static bool advance(const Branching *work, uint32_t index) {
    Level *level = &work->levels[index];
    while (level->tried < level->count &&
           level->bound + level->order[level->tried].key < peak_to_beat(work)) {
        level->tried++;
        if (try_to_load(work, &work->instance->flows[index], way_in_force(level))) {
            return true;
        }
    }
    return false;
}

static void start_again(const Branching *work) {
    memcpy(work->utilisation, work->instance->background_utilisation,
           work->instance->direction_count * sizeof(double));
    work->levels[0].tried = 0;
    work->levels[0].bound = work->relaxation->bound;
}

static void keep_leaf(const Branching *work) {
    for (uint32_t i = 0; i < work->instance->flow_count; i++) {
        work->best->ways[i] = *way_in_force(&work->levels[i]);
    }
    work->best->peak = ways_load(work->instance, work->best->ways, work->utilisation);
}

/* A better choice starts the search again, as the branch that it is on is then too full. */
static Error *search(const Branching *work, bool *proven) {
    const Instance *instance = work->instance;
    uint32_t depth = 0;
    start_again(work);
    for (uint64_t step = 0; !budget_spent_by_step(work->budget, step); step++) {
        TRY(interruption_check());
        const Level *level = &work->levels[depth];
        const bool background_is_peak =
            depth == 0 && peak_utilisation(instance, work->utilisation) >= peak_to_beat(work);
        if (background_is_peak || !advance(work, depth)) {
            if (depth == 0) {
                *proven = true;
                return NULL;
            }
            const SteeredFlow *flow = &instance->flows[--depth];
            way_load(instance, flow, way_in_force(&work->levels[depth]), -flow->rate_mbps,
                     work->utilisation);
        } else if (depth + 1 < instance->flow_count) {
            work->levels[++depth].tried = 0;
            work->levels[depth].bound = level->bound + level->order[level->tried - 1].key;
        } else {
            keep_leaf(work);
            start_again(work);
            depth = 0;
        }
    }
    return NULL;
}

/* At least the count of a flow's ways. */
static double most_ways(const Relaxation *relaxation) {
    double count = 1;
    for (uint32_t i = 0; i < relaxation->pricing.most_waypoints; i++) {
        count = 1 + count * (relaxation->penalty.instance->node_count - 2);
    }
    return count;
}

static Error *list_and_search(Branching *work, Relaxation *relaxation, bool *proven) {
    const Instance *instance = work->instance;
    const size_t room = (size_t)most_ways(relaxation);
    work->utilisation = POOL_ARRAY(work->pool, double, instance->direction_count);
    work->levels = POOL_ARRAY(work->pool, Level, instance->flow_count);
    TRY(pool_check(work->pool));
    double bound = 0;
    TRY(pricing_search(&relaxation->pricing, relaxation->best_price, &bound));
    for (uint32_t i = 0; i < instance->direction_count; i++) {
        work->price_of_bandwidth += relaxation->best_price[i] / instance->utilisation_per_mbps[i];
    }
    start_again(work);
    for (uint32_t i = 0; i < instance->flow_count; i++) {
        work->levels[i].ways = POOL_ARRAY(work->pool, Way, room);
        work->levels[i].order = POOL_ARRAY(work->pool, Keyed, room);
        TRY(pool_check(work->pool));
        list_ways(work, i);
        if (work->levels[i].count == 0) {
            *proven = true;
            return NULL;
        }
    }
    return search(work, proven);
}

Error *branch_on_ways(Relaxation *relaxation, Budget *budget, Choice *best, bool *proven) {
    const Instance *instance = relaxation->penalty.instance;
    *proven = false;
    if (most_ways(relaxation) * instance->flow_count > MOST_LISTED_WAYS || budget_spent(budget)) {
        return NULL;
    }
    Pool pool = {0};
    Branching work = {.pool = &pool,
                      .instance = instance,
                      .relaxation = relaxation,
                      .best = best,
                      .budget = budget};
    Error *error = list_and_search(&work, relaxation, proven);
    pool_free(&pool);
    return error;
}
