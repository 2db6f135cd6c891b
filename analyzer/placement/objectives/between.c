/* The latency between two controllers; 0 for a single one. */
#include "placement/scorer.h"

static MeanAndWorst between_controllers(const Placed *placed) {
    MeanAndWorst found = {0, 0};
    for (uint32_t i = 0; i < placed->count; i++) {
        const double *latency = problem_row(placed->problem, placed->rows[i]);
        for (uint32_t j = 0; j < placed->count; j++) {
            found.mean += latency[placed->nodes[j]];
            found.worst = larger(found.worst, latency[placed->nodes[j]]);
        }
    }
    if (placed->count > 1) {
        found.mean /= placed->count * (placed->count - 1.0);
    }
    return found;
}

static double mean_between(Placed *placed) {
    return between_controllers(placed).mean;
}

static double worst_between(Placed *placed) {
    return between_controllers(placed).worst;
}

static double cost_of_pairs(const Problem *problem, uint32_t k) {
    (void)problem;
    return 2.0 * k * k;
}

const Objective OBJECTIVE_BETWEEN_MEAN = {
    .name = "inter-controller-mean",
    .title = "Mean latency between controllers",
    .unit = MEASURED_IN_MS,
    .score = mean_between,
    .cost = cost_of_pairs,
    .ceiling = ceiling_of_latency,
};

const Objective OBJECTIVE_BETWEEN_WORST = {
    .name = "inter-controller-worst",
    .title = "Worst latency between controllers",
    .unit = MEASURED_IN_MS,
    .trend = NEVER_FALLS,
    .score = worst_between,
    .cost = cost_of_pairs,
    .ceiling = ceiling_of_latency,
};
