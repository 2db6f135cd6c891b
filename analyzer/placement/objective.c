#include "placement/objective.h"

#include "base/text.h"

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

bool objectives_use(const Objectives *objectives, const Objective *objective) {
    for (size_t i = 0; i < objectives->count; i++) {
        for (size_t j = 0; j < objectives->items[i]->term_count; j++) {
            if (objectives->items[i]->terms[j].objective == objective) {
                return true;
            }
        }
    }
    return objectives_include(objectives, objective);
}

double objective_score(const Objective *objective, Placed *placed) {
    if (objective->score) {
        return objective->score(placed);
    }
    double sum = 0;
    for (size_t i = 0; i < objective->term_count; i++) {
        const Term term = objective->terms[i];
        if (term.factor > 0) {
            sum += term.factor * term.objective->score(placed);
        }
    }
    return sum;
}

double objective_cost(const Objective *objective, const Problem *problem, uint32_t k) {
    double cost = objective->cost ? objective->cost(problem, k) : 0;
    for (size_t i = 0; i < objective->term_count; i++) {
        cost += objective->terms[i].objective->cost(problem, k);
    }
    return cost;
}

double objective_ceiling(const Objective *objective, const Problem *problem) {
    double ceiling = objective->ceiling ? objective->ceiling(problem) : 0;
    for (size_t i = 0; i < objective->term_count; i++) {
        ceiling += objective->terms[i].factor * objective->terms[i].objective->ceiling(problem);
    }
    return ceiling;
}

bool objective_counts_switches(const Objective *objective, const Problem *problem) {
    if (objective->unit == MEASURED_IN_LOAD) {
        return !problem->weighted;
    }
    return objective->unit == MEASURED_IN_SWITCHES;
}

const char *objective_unit(const Objective *objective, const Problem *problem) {
    static const char *const names[] = {[MEASURED_IN_SWITCHES] = "switches",
                                        [MEASURED_IN_LOAD] = "weight",
                                        [MEASURED_IN_COST] = "cost",
                                        [MEASURED_IN_MIXED_UNITS] = "mixed"};
    if (objective->unit == MEASURED_IN_MS) {
        return metric_unit(problem->terms.metric);
    }
    if (objective_counts_switches(objective, problem)) {
        return names[MEASURED_IN_SWITCHES];
    }
    return names[objective->unit];
}

const char *score_column(Pool *pool, const char *name, const char *unit) {
    Text column = {.pool = pool};
    for (const char *at = pool_format(pool, "%s_%s", name, unit); *at; at++) {
        text_append(&column, is_letter(*at) || is_digit(*at) ? at : "_", 1);
    }
    return text_string(&column);
}

const char *objective_column(Pool *pool, const Objective *objective, const Problem *problem) {
    return score_column(pool, objective->name, objective_unit(objective, problem));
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
