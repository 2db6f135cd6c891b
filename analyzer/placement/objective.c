#include "placement/objective.h"

bool objectives_include(const Objectives *objectives, const Objective *objective) {
    for (size_t i = 0; i < objectives->count; i++) {
        if (objectives->items[i] == objective) {
            return true;
        }
    }
    return false;
}

Needs objectives_needs(const Objectives *objectives) {
    Needs needs = 0;
    for (size_t i = 0; i < objectives->count; i++) {
        needs |= objectives->items[i]->needs;
    }
    return needs;
}

double objective_score(const Objective *objective, Placed *placed) {
    return objective->score(placed);
}

double objective_cost(const Objective *objective, const Problem *problem, uint32_t k) {
    return objective->cost(problem, k);
}

double objective_ceiling(const Objective *objective, const Problem *problem) {
    return objective->ceiling(problem);
}

bool objective_counts_switches(const Objective *objective, const Problem *problem) {
    if (objective->unit == MEASURED_IN_LOAD) {
        return !problem->weighted;
    }
    return objective->unit == MEASURED_IN_SWITCHES;
}

const char *objective_unit(const Objective *objective, const Problem *problem) {
    static const char *const names[] = {[MEASURED_IN_MS] = "ms",
                                        [MEASURED_IN_SWITCHES] = "switches",
                                        [MEASURED_IN_LOAD] = "weight"};
    if (objective_counts_switches(objective, problem)) {
        return names[MEASURED_IN_SWITCHES];
    }
    return names[objective->unit];
}

bool objective_has_solver(const Objective *objective) {
    return objective->separable || objective->barrier;
}

const Objective *objective_relaxed(const Objective *objective) {
    return objective_has_solver(objective) ? objective : objective->beneath;
}

bool objective_never_rises(const Objective *objective) {
    return objective->separable || objective->trend == NEVER_RISES;
}

bool objective_has_caveat(const Objective *objective, const ProblemTerms *terms, uint32_t k) {
    return objective->caveat && objective->caveat->applies(terms, k);
}

bool objective_is_defined(const Objective *objective, const ProblemTerms *terms, uint32_t k) {
    return !objective_has_caveat(objective, terms, k) || !objective->caveat->refusal;
}

double cost_of_one_pass(const Problem *problem, uint32_t k) {
    (void)k;
    return 2.0 * problem->node_count;
}

double ceiling_of_latency(const Problem *problem) {
    return problem->longest_ms;
}
