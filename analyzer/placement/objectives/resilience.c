/* What is left after failures: of controllers, or of links and nodes. */
#include "placement/objectives/list.h"
#include "placement/scorer.h"

static bool none_survives(const ProblemTerms *terms, uint32_t k) {
    return k <= terms->controller_failures;
}

/* The worst that can happen to a switch is the loss of its own nearest controllers. */
static double failover(Placed *placed) {
    const Problem *problem = placed->problem;
    if (none_survives(&problem->terms, placed->count)) {
        return INFINITY;
    }
    const uint32_t lost = problem->terms.controller_failures;
    double *nearest = placed->scratch->by_site; /* the lost + 1 least latencies, rising */
    double worst = 0;
    for (uint32_t node = 0; node < problem->node_count; node++) {
        if (!problem->is_switch[node]) {
            continue;
        }
        for (uint32_t rank = 0; rank <= lost; rank++) {
            nearest[rank] = INFINITY;
        }
        for (uint32_t i = 0; i < placed->count; i++) {
            double carried = problem_row(problem, placed->rows[i])[node];
            for (uint32_t rank = 0; rank <= lost; rank++) {
                const double held = nearest[rank];
                nearest[rank] = smaller(carried, held);
                carried = larger(carried, held);
            }
        }
        worst = larger(worst, nearest[lost]);
    }
    return worst;
}

static double failover_cost(const Problem *problem, uint32_t k) {
    return 2.0 * problem->node_count * k * (problem->terms.controller_failures + 1);
}

/* The survivors are a smaller placement, unless a required site may be among the lost. */
static uint32_t failover_sites_lost(const Problem *problem) {
    return problem->required_rows.count == 0 ? problem->terms.controller_failures : 0;
}

static Error *refuse_failover(const ProblemTerms *terms) {
    return error_usage("no controller would survive %u failing; raise -k or lower --failures",
                       terms->controller_failures);
}

static const Caveat NO_SURVIVOR = {
    .applies = none_survives,
    .note_id = "failover-left-out",
    .note = "failover-worst is left out where k is no more than --failures, as no controller "
            "would survive",
    .refusal = refuse_failover,
};

const Objective OBJECTIVE_FAILOVER = {
    .name = "failover-worst",
    .title = "Worst latency after failover",
    .unit = MEASURED_IN_MS,
    .trend = NEVER_RISES,
    .score = failover,
    .cost = failover_cost,
    .ceiling = ceiling_of_latency,
    .beneath = &OBJECTIVE_LATENCY_WORST,
    .sites_lost = failover_sites_lost,
    .caveat = &NO_SURVIVOR,
};

static double most_cut_off(Placed *placed) {
    return cut_off_most(placed->scratch->cut_off, placed->nodes, placed->count);
}

static double cost_of_outages(const Problem *problem, uint32_t k) {
    (void)k;
    return cut_off_cost(problem->cut_off);
}

static double every_switch(const Problem *problem) {
    return problem->switch_count;
}

static bool all_can_fail(const ProblemTerms *terms, uint32_t k) {
    return outages_can_take_all(terms->outages, k) && !terms->outages.ignores_lone_nodes;
}

static const Caveat ALL_TIE = {
    .applies = all_can_fail,
    .note_id = "cut-off-ties",
    .note = "where k is no more than --outages, all controllers can fail and every placement ties "
            "on cut-off",
};

const Objective OBJECTIVE_CUT_OFF = {
    .name = "cut-off",
    .title = "Most switches cut off",
    .unit = MEASURED_IN_SWITCHES,
    .needs = NEEDS_OUTAGES,
    .trend = NEVER_RISES,
    .score = most_cut_off,
    .cost = cost_of_outages,
    .ceiling = every_switch,
    .caveat = &ALL_TIE,
};
