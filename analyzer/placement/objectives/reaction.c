/* A request goes from its switch to the master and on to the leader, which waits for a majority of
 * the controllers; the answer comes back the same way. */
#include "placement/objectives/reaction.h"

#include "placement/objectives/list.h"

enum { LEGS = 3, BOTH_WAYS = 2 };

/* The leader is its own nearest controller, so its (k/2)th nearest other has rank k/2 from 0. */
static double quorum_ms(const Placed *placed, const double *from_leader) {
    double quorum = INFINITY;
    for (uint32_t i = 0; i < placed->count; i++) {
        const double latency = from_leader[placed->nodes[i]];
        uint32_t within = 0;
        for (uint32_t j = 0; j < placed->count; j++) {
            within += from_leader[placed->nodes[j]] <= latency;
        }
        if (within > placed->count / 2) {
            quorum = smaller(latency, quorum);
        }
    }
    return quorum;
}

typedef struct {
    uint32_t leader;
    double mean_ms;
} Reaction;

static Reaction best_reaction(const Placed *placed) {
    const Problem *problem = placed->problem;
    double *load = placed->scratch->by_site;
    for (uint32_t i = 0; i < placed->count; i++) {
        load[i] = 0;
    }
    double to_masters = 0;
    for (uint32_t node = 0; node < problem->node_count; node++) {
        load[placed->master[node]] += problem->weight[node];
        to_masters += problem->weight[node] * placed->latency_ms[node];
    }
    Reaction best = {placed->nodes[0], INFINITY};
    for (uint32_t i = 0; i < placed->count; i++) {
        const uint32_t leader = placed->nodes[i];
        double to_leader = 0;
        for (uint32_t j = 0; j < placed->count; j++) {
            to_leader += load[j] * problem_row(problem, placed->rows[j])[leader];
        }
        const double quorum = quorum_ms(placed, problem_row(problem, placed->rows[i]));
        const double mean = BOTH_WAYS * ((to_masters + to_leader) / problem->total_weight + quorum);
        if (clearly_less(mean, best.mean_ms)) {
            best = (Reaction){leader, mean};
        }
    }
    return best;
}

uint32_t reaction_leader(const Placed *placed) {
    return best_reaction(placed).leader;
}

static double mean_reaction(Placed *placed) {
    return best_reaction(placed).mean_ms;
}

static double reaction_cost(const Problem *problem, uint32_t k) {
    return 2 * cost_of_one_pass(problem, k) + (double)k * k * (k + 2);
}

static double reaction_ceiling(const Problem *problem) {
    return BOTH_WAYS * LEGS * problem->longest_ms;
}

const Objective OBJECTIVE_REACTION_MEAN = {
    .name = "reaction-mean",
    .title = "Mean reaction time",
    .outside_all = true,
    .unit = MEASURED_IN_MS,
    .counts_node_weights = true,
    .score = mean_reaction,
    .cost = reaction_cost,
    .ceiling = reaction_ceiling,
    .beneath = &OBJECTIVE_LATENCY_MEAN,
};
