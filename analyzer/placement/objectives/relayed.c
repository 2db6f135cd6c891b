/* The source-routed objectives where a header has a limited depth. A flow then waits for its
 * relays, by way of their masters, so a source's cost no longer depends on its own master alone. */
#include "model/setup.h"
#include "placement/objectives/list.h"
#include "placement/scorer.h"

/* The barrier plus the data delay of one source's flows, but the mean is of the barrier alone. */
static MeanAndWorst walk_relays(const Placed *placed, uint32_t source, const double *wait_ms) {
    const Problem *problem = placed->problem;
    const SourceRoutes routes = problem->relay_routes[source];
    double *barrier_ms = placed->scratch->by_step;
    double sum = 0;
    double worst = 0;
    for (uint32_t at = 1; at < routes.count; at++) {
        const FlowStep step = routes.steps[at];
        barrier_ms[at] = step.waits ? larger(barrier_ms[step.parent], wait_ms[step.node]) : 0;
        if (step.data_ms >= 0) {
            sum += routes.rates[at] * barrier_ms[at];
            worst = larger(worst, barrier_ms[at] + step.data_ms);
        }
    }
    return (MeanAndWorst){sum / flows_source_weight(&problem->network->flows, source), worst};
}

/* Sources are taken master by master, as those of one master share their round trips. */
static MeanAndWorst time_all_flows(const Placed *placed) {
    const Problem *problem = placed->problem;
    const Model *model = &problem->network->model;
    const uint32_t n = problem->node_count;
    const double install_ms = setup_barrier_fixed_ms(model);
    double *wait_ms = placed->scratch->by_node;
    double sum = 0;
    double worst = 0;
    for (uint32_t asked = 0; asked < placed->count; asked++) {
        const double *from_asked = problem_row(problem, placed->rows[asked]);
        for (uint32_t node = 0; node < n; node++) {
            const double between_ms = from_asked[placed->nodes[placed->master[node]]];
            wait_ms[node] = setup_round_trip_ms(between_ms, placed->latency_ms[node]) + install_ms;
        }
        for (uint32_t source = 0; source < n; source++) {
            if (placed->master[source] == asked && problem->step_counts[source] > 0) {
                const double request_ms = setup_request_ms(placed->latency_ms[source]);
                const MeanAndWorst rest = walk_relays(placed, source, wait_ms);
                const MeanAndWorst own = {problem->source_share[source] * (request_ms + rest.mean),
                                          request_ms + rest.worst};
                sum += own.mean;
                worst = larger(worst, own.worst);
                if (placed->by_source) {
                    placed->by_source[source] = own;
                }
            }
        }
    }
    const double fixed_ms = setup_fixed_ms(model);
    return (MeanAndWorst){sum / n + problem->mean_data_ms + fixed_ms, worst + fixed_ms};
}

static MeanAndWorst relayed(Placed *placed) {
    if (problem_was_swept(placed->problem, placed->count)) {
        const double *ms = placed->problem->single_sites[placed->rows[0]].ms;
        return (MeanAndWorst){ms[SCORE_SOURCE_ROUTED_MEAN], ms[SCORE_SOURCE_ROUTED_WORST]};
    }
    if (isnan(placed->relayed.mean)) {
        placed->relayed = time_all_flows(placed);
    }
    return placed->relayed;
}

static double relayed_mean(Placed *placed) {
    return relayed(placed).mean;
}

static double relayed_worst(Placed *placed) {
    return relayed(placed).worst;
}

static double relayed_cost(const Problem *problem, uint32_t k) {
    const double a_step = 3;
    const double a_round_trip = 3;
    if (problem_was_swept(problem, k)) {
        return 0;
    }
    return a_step * problem->relay_steps + a_round_trip * k * problem->node_count;
}

/* At the most, a flow waits for every switch. */
static double relayed_ceiling(const Problem *problem) {
    return OBJECTIVE_HOP_BY_HOP_WORST.ceiling(problem);
}

const Objective OBJECTIVE_RELAYED_MEAN = {
    .name = "source-routed-mean",
    .title = "Mean set-up time, source routed",
    .unit = MEASURED_IN_MS,
    .needs = NEEDS_FLOW_DELAYS | NEEDS_RELAYS,
    .score = relayed_mean,
    .cost = relayed_cost,
    .ceiling = relayed_ceiling,
    .barrier = &(const BarrierForm){.scheme = SOURCE_ROUTED, .is_sum = true},
    .beneath = &OBJECTIVE_SOURCE_ROUTED_MEAN,
};

const Objective OBJECTIVE_RELAYED_WORST = {
    .name = "source-routed-worst",
    .title = "Worst set-up time, source routed",
    .unit = MEASURED_IN_MS,
    .needs = NEEDS_FLOW_DELAYS | NEEDS_RELAYS,
    .score = relayed_worst,
    .cost = relayed_cost,
    .ceiling = relayed_ceiling,
    .barrier = &(const BarrierForm){.scheme = SOURCE_ROUTED, .is_sum = false},
    .beneath = &OBJECTIVE_SOURCE_ROUTED_WORST,
};
