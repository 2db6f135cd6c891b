/* The set-up time of model/setup.h over all flows, added up in the order that is fastest for many
 * placements. The source-routed rows are for a header that holds any route; see relayed.c. */
#include "model/setup.h"
#include "placement/objectives/list.h"
#include "placement/scorer.h"

static const Model *model_of(const Problem *problem) {
    return &problem->network->model;
}

/* With no barrier, a flow's time depends on the placement only by way of its ingress's master. */
static double source_routed_mean(Placed *placed) {
    const Problem *problem = placed->problem;
    double sum = 0;
    for (uint32_t source = 0; source < problem->node_count; source++) {
        sum += problem->source_share[source] * placed->latency_ms[source];
    }
    return setup_request_ms(sum / problem->node_count) + problem->mean_data_ms +
           setup_fixed_ms(model_of(problem));
}

static void weigh_by_source(const Problem *problem, double *by_node) {
    for (uint32_t source = 0; source < problem->node_count; source++) {
        by_node[source] *= problem->source_share[source];
    }
}

static SeparableForm source_routed_mean_form(const Problem *problem) {
    const bool uniform = flows_are_uniform(&problem->network->flows);
    return (SeparableForm){.is_sum = true,
                           .scale = setup_request_ms(1) / problem->node_count,
                           .offset = problem->mean_data_ms + setup_fixed_ms(model_of(problem)),
                           .to_costs = uniform ? NULL : weigh_by_source};
}

/* Without the fixed delays; -infinity where the node starts no flow. */
static double slowest_flow_ms(const Problem *problem, uint32_t source, double latency_ms) {
    return setup_request_ms(latency_ms) + problem->most_data_ms[source];
}

static double source_routed_worst(Placed *placed) {
    const Problem *problem = placed->problem;
    double worst = 0;
    for (uint32_t source = 0; source < problem->node_count; source++) {
        worst = larger(worst, slowest_flow_ms(problem, source, placed->latency_ms[source]));
    }
    return worst + setup_fixed_ms(model_of(problem));
}

static void to_slowest_flows(const Problem *problem, double *by_node) {
    for (uint32_t source = 0; source < problem->node_count; source++) {
        by_node[source] = larger(0, slowest_flow_ms(problem, source, by_node[source]));
    }
}

static SeparableForm source_routed_worst_form(const Problem *problem) {
    return (SeparableForm){.is_sum = false,
                           .scale = 1,
                           .offset = setup_fixed_ms(model_of(problem)),
                           .to_costs = to_slowest_flows};
}

static double source_routed_ceiling(const Problem *problem) {
    double slowest = 0;
    for (uint32_t source = 0; source < problem->node_count; source++) {
        slowest = larger(slowest, slowest_flow_ms(problem, source, problem->longest_ms));
    }
    return slowest + setup_fixed_ms(model_of(problem));
}

const Objective OBJECTIVE_SOURCE_ROUTED_MEAN = {
    .name = "source-routed-mean",
    .title = "Mean set-up time, source routed",
    .unit = MEASURED_IN_MS,
    .needs = NEEDS_FLOW_DELAYS,
    .score = source_routed_mean,
    .cost = cost_of_one_pass,
    .ceiling = source_routed_ceiling,
    .separable = source_routed_mean_form,
};

const Objective OBJECTIVE_SOURCE_ROUTED_WORST = {
    .name = "source-routed-worst",
    .title = "Worst set-up time, source routed",
    .unit = MEASURED_IN_MS,
    .needs = NEEDS_FLOW_DELAYS,
    .score = source_routed_worst,
    .cost = cost_of_one_pass,
    .ceiling = source_routed_ceiling,
    .separable = source_routed_worst_form,
};

/* The barrier plus the data delay of one source's flows, given its master's round trips by node. */
static MeanAndWorst walk_flows(const Placed *placed, uint32_t source, const double *round_trip_ms) {
    const Problem *problem = placed->problem;
    const Flows *flows = &problem->network->flows;
    const size_t first_step = (size_t)source * problem->network->most_steps;
    const FlowStep *steps = problem->flow_steps + first_step;
    const double *rates = problem->step_rates;
    double *barrier_ms = placed->scratch->by_step;
    double sum = 0;
    double worst = 0;
    for (uint32_t at = 1; at < problem->step_counts[source]; at++) {
        const FlowStep step = steps[at];
        barrier_ms[at] = larger(barrier_ms[step.parent], round_trip_ms[step.node]);
        if (step.data_ms >= 0) {
            const double time = barrier_ms[at] + step.data_ms;
            sum += rates ? rates[first_step + at] * time : time;
            worst = larger(worst, time);
        }
    }
    const double total = rates ? flows_source_weight(flows, source) : flows_from(flows, source);
    return (MeanAndWorst){sum / total, worst};
}

/* Sources are taken master by master, as those of one master share their round trips. */
static MeanAndWorst time_all_flows(const Placed *placed) {
    const Problem *problem = placed->problem;
    const Model *model = model_of(problem);
    const uint32_t n = problem->node_count;
    double *round_trip_ms = placed->scratch->by_node;
    double sum = 0;
    double worst = 0;
    for (uint32_t asked = 0; asked < placed->count; asked++) {
        const double *from_asked = problem_row(problem, placed->rows[asked]);
        for (uint32_t node = 0; node < n; node++) {
            round_trip_ms[node] = setup_round_trip_ms(
                from_asked[placed->nodes[placed->master[node]]], placed->latency_ms[node]);
        }
        for (uint32_t source = 0; source < n; source++) {
            if (placed->master[source] == asked && problem->step_counts[source] > 0) {
                const double request_ms = setup_request_ms(placed->latency_ms[source]);
                const MeanAndWorst rest = walk_flows(placed, source, round_trip_ms);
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
    const double fixed_ms = setup_fixed_ms(model) + setup_barrier_fixed_ms(model);
    return (MeanAndWorst){sum / n + fixed_ms, worst + fixed_ms};
}

static MeanAndWorst hop_by_hop(Placed *placed) {
    if (problem_was_swept(placed->problem, placed->count)) {
        const double *ms = placed->problem->single_sites[placed->rows[0]].ms;
        return (MeanAndWorst){ms[SCORE_HOP_BY_HOP_MEAN], ms[SCORE_HOP_BY_HOP_WORST]};
    }
    if (isnan(placed->hop_by_hop.mean)) {
        placed->hop_by_hop = time_all_flows(placed);
    }
    return placed->hop_by_hop;
}

static double hop_by_hop_mean(Placed *placed) {
    return hop_by_hop(placed).mean;
}

static double hop_by_hop_worst(Placed *placed) {
    return hop_by_hop(placed).worst;
}

static double hop_by_hop_cost(const Problem *problem, uint32_t k) {
    const double a_step = 2.5;
    const double a_round_trip = 3;
    const double n = problem->node_count;
    if (problem_was_swept(problem, k)) {
        return 0;
    }
    return n * (a_step * n + a_round_trip * k);
}

static double hop_by_hop_ceiling(const Problem *problem) {
    return source_routed_ceiling(problem) +
           setup_round_trip_ms(problem->longest_ms, problem->longest_ms) +
           setup_barrier_fixed_ms(model_of(problem));
}

const Objective OBJECTIVE_HOP_BY_HOP_MEAN = {
    .name = "hop-by-hop-mean",
    .title = "Mean set-up time, hop by hop",
    .unit = MEASURED_IN_MS,
    .needs = NEEDS_FLOW_ROUTES,
    .score = hop_by_hop_mean,
    .cost = hop_by_hop_cost,
    .ceiling = hop_by_hop_ceiling,
    .barrier = &(const BarrierForm){.scheme = HOP_BY_HOP, .is_sum = true},
    .beneath = &OBJECTIVE_SOURCE_ROUTED_MEAN,
};

const Objective OBJECTIVE_HOP_BY_HOP_WORST = {
    .name = "hop-by-hop-worst",
    .title = "Worst set-up time, hop by hop",
    .unit = MEASURED_IN_MS,
    .needs = NEEDS_FLOW_ROUTES,
    .score = hop_by_hop_worst,
    .cost = hop_by_hop_cost,
    .ceiling = hop_by_hop_ceiling,
    .barrier = &(const BarrierForm){.scheme = HOP_BY_HOP, .is_sum = false},
    .beneath = &OBJECTIVE_SOURCE_ROUTED_WORST,
};
