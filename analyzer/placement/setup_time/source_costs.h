/* An objective whose flows wait for a barrier, as a sum or a maximum of one cost for each source.
 *
 * For a mean, a source's cost is its share of the flows times its request and mean barrier; the
 * data delays are the same for every placement, and are left out. For a worst case, it is the
 * request and the slowest of its flows. A node that starts no flow costs 0. */
#ifndef SDNSCOPE_PLACEMENT_SETUP_TIME_SOURCE_COSTS_H
#define SDNSCOPE_PLACEMENT_SETUP_TIME_SOURCE_COSTS_H

#include "model/setup.h"
#include "placement/objective.h"

typedef struct {
    const Problem *problem;
    Scheme scheme;
    bool is_sum;
    uint32_t k; /* with the required sites */
    /* For lower bounds, a branch of a source's routes is cut if it has under this share of their
     * rate, or for a worst case of their longest data delay; see lower_bounds.c. 0 cuts none. */
    double least_branch_share;
} BarrierProblem;

/* The best placement so far. */
typedef struct {
    uint32_t *rows; /* k of them, rising */
    double total;   /* of its sources' costs */
} BarrierIncumbent;

static inline SourceRoutes barrier_routes(const BarrierProblem *barrier, uint32_t source) {
    const Problem *problem = barrier->problem;
    if (barrier->scheme == SOURCE_ROUTED) {
        return problem->relay_routes[source];
    }
    const size_t first = (size_t)source * problem->network->most_steps;
    return (SourceRoutes){.steps = problem->flow_steps + first,
                          .rates = problem->step_rates ? problem->step_rates + first : NULL,
                          .count = problem->step_counts[source]};
}

/* What a flow pays for a switch that it waits for, if that is the slowest. */
static inline double barrier_wait_ms(const BarrierProblem *barrier, double one_way_ms) {
    return setup_round_trip_ms(0, one_way_ms) +
           setup_barrier_fixed_ms(&barrier->problem->network->model);
}

/* `flows_ms` is the sum of rate times barrier, or the largest barrier plus data delay. */
static inline double barrier_source_cost(const BarrierProblem *barrier, uint32_t source,
                                         double latency_ms, double flows_ms) {
    const Problem *problem = barrier->problem;
    const Flows *flows = &problem->network->flows;
    if (problem->step_counts[source] == 0) {
        return 0;
    }
    if (!barrier->is_sum) {
        return setup_request_ms(latency_ms) + flows_ms;
    }
    const double rate = flows_source_weight(flows, source);
    return problem->source_share[source] * (setup_request_ms(latency_ms) + flows_ms / rate);
}

/* The objective's score for a total of costs. */
static inline double barrier_score(const BarrierProblem *barrier, double total) {
    const Problem *problem = barrier->problem;
    const double fixed_ms = setup_fixed_ms(&problem->network->model);
    if (barrier->is_sum) {
        return total / problem->node_count + problem->mean_data_ms + fixed_ms;
    }
    return total + fixed_ms;
}

/* A bound that reaches this proves `incumbent`, within the 1e-9 that `proven` allows. */
static inline double barrier_cutoff(const BarrierIncumbent *incumbent) {
    const double tolerance = 2e-10;
    return incumbent->total * (1 - tolerance);
}

#endif
