/* The most load under one controller, less the least. */
#include "placement/scorer.h"

static double imbalance(Placed *placed) {
    double *load = placed->scratch->by_site;
    for (uint32_t i = 0; i < placed->count; i++) {
        load[i] = 0;
    }
    for (uint32_t node = 0; node < placed->problem->node_count; node++) {
        load[placed->master[node]] += placed->problem->weight[node];
    }
    double least = load[0];
    double most = load[0];
    for (uint32_t i = 1; i < placed->count; i++) {
        least = smaller(load[i], least);
        most = larger(most, load[i]);
    }
    return clearly_less(least, most) ? most - least : 0;
}

static double whole_load(const Problem *problem) {
    return problem->total_weight;
}

const Objective OBJECTIVE_IMBALANCE = {
    .name = "imbalance",
    .title = "Load imbalance",
    .unit = MEASURED_IN_LOAD,
    .counts_node_weights = true,
    .score = imbalance,
    .cost = cost_of_one_pass,
    .ceiling = whole_load,
};
