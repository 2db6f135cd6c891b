/* The latency from each switch's master to the switch. */
#include "placement/objectives/list.h"
#include "placement/scorer.h"

static double total_latency(Placed *placed) {
    const Problem *problem = placed->problem;
    double sum = 0;
    for (uint32_t node = 0; node < problem->node_count; node++) {
        sum += placed->latency_ms[node] * problem->weight[node];
    }
    return sum;
}

static double mean_latency(Placed *placed) {
    return total_latency(placed) / placed->problem->total_weight;
}

static void weigh_latencies(const Problem *problem, double *by_node) {
    for (uint32_t node = 0; node < problem->node_count; node++) {
        by_node[node] *= problem->weight[node];
    }
}

static bool all_are_switches(const Problem *problem) {
    return problem->switch_count == problem->node_count;
}

static SeparableForm mean_form(const Problem *problem) {
    const bool all_weigh_one = !problem->weighted && all_are_switches(problem);
    return (SeparableForm){.is_sum = true,
                           .scale = 1 / problem->total_weight,
                           .to_costs = all_weigh_one ? NULL : weigh_latencies};
}

const Objective OBJECTIVE_LATENCY_MEAN = {
    .name = "latency-mean",
    .title = "Mean latency",
    .unit = MEASURED_IN_MS,
    .counts_node_weights = true,
    .score = mean_latency,
    .cost = cost_of_one_pass,
    .ceiling = ceiling_of_latency,
    .separable = mean_form,
};

static SeparableForm total_form(const Problem *problem) {
    SeparableForm form = mean_form(problem);
    form.scale = 1;
    return form;
}

static double total_ceiling(const Problem *problem) {
    return problem->total_weight * problem->longest_ms;
}

const Objective OBJECTIVE_LATENCY_TOTAL = {
    .name = "latency-total",
    .title = "Total latency",
    .outside_all = true,
    .unit = MEASURED_IN_MS,
    .counts_node_weights = true,
    .score = total_latency,
    .cost = cost_of_one_pass,
    .ceiling = total_ceiling,
    .separable = total_form,
};

static double worst_latency(Placed *placed) {
    double worst = 0;
    for (uint32_t node = 0; node < placed->problem->node_count; node++) {
        if (placed->problem->is_switch[node]) {
            worst = larger(worst, placed->latency_ms[node]);
        }
    }
    return worst;
}

static void keep_switches(const Problem *problem, double *by_node) {
    for (uint32_t node = 0; node < problem->node_count; node++) {
        if (!problem->is_switch[node]) {
            by_node[node] = 0;
        }
    }
}

static SeparableForm worst_form(const Problem *problem) {
    return (SeparableForm){
        .is_sum = false, .scale = 1, .to_costs = all_are_switches(problem) ? NULL : keep_switches};
}

const Objective OBJECTIVE_LATENCY_WORST = {
    .name = "latency-worst",
    .title = "Worst latency",
    .unit = MEASURED_IN_MS,
    .score = worst_latency,
    .cost = cost_of_one_pass,
    .ceiling = ceiling_of_latency,
    .separable = worst_form,
};
