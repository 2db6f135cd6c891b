#include "placement/constraints.h"

#include "base/text.h"

_Static_assert((int)MOST_LIMITS == (int)MOST_OBJECTIVES, "each objective may have a limit");

Objectives limited_objectives(const Limits *limits) {
    Objectives limited = {.count = limits->count};
    for (size_t i = 0; i < limits->count; i++) {
        limited.items[i] = limits->items[i].objective;
    }
    return limited;
}

bool limits_have_scores(const Problem *problem, uint32_t k) {
    for (size_t i = 0; i < problem->limits.count; i++) {
        if (!objective_is_defined(problem->limits.items[i].objective, &problem->terms, k)) {
            return false;
        }
    }
    return true;
}

bool limits_are_met(Placed *placed) {
    const Limits *limits = &placed->problem->limits;
    for (size_t i = 0; i < limits->count; i++) {
        if (!limit_allows(limits->items[i], objective_score(limits->items[i].objective, placed))) {
            return false;
        }
    }
    return true;
}

double limits_excess(Placed *placed) {
    const Problem *problem = placed->problem;
    double excess = 0;
    for (size_t i = 0; i < problem->limits.count; i++) {
        const Limit limit = problem->limits.items[i];
        const double score = objective_score(limit.objective, placed);
        if (!limit_allows(limit, score)) {
            excess += (score - limit.most) / objective_ceiling(limit.objective, problem);
        }
    }
    return excess;
}

double limits_cost(const Problem *problem, uint32_t k) {
    double cost = 0;
    for (size_t i = 0; i < problem->limits.count; i++) {
        cost += objective_cost(problem->limits.items[i].objective, problem, k);
    }
    return cost;
}

Error *placement_excess(const Problem *problem, const uint32_t *rows, uint32_t k, double *excess) {
    Pool pool = {0};
    Scorer *scorer = scorer_make(&pool, problem, k);
    if (!scorer) {
        pool_free(&pool);
        return error_no_memory();
    }
    Placed placed = scorer_assign(scorer, rows, k);
    *excess = limits_excess(&placed);
    pool_free(&pool);
    return NULL;
}

const char *limit_unit_suffix(Pool *pool, const Problem *problem, Limit limit) {
    const ObjectiveUnit unit = limit.objective->unit;
    if (unit == MEASURED_IN_COST || unit == MEASURED_IN_MIXED_UNITS) {
        return "";
    }
    return pool_format(pool, " %s", objective_unit(limit.objective, problem));
}

const char *limits_text(Pool *pool, const Problem *problem) {
    Text text = {.pool = pool};
    for (size_t i = 0; i < problem->limits.count; i++) {
        const Limit limit = problem->limits.items[i];
        text_add(&text, i > 0 ? " and " : "");
        text_add(&text, pool_format(pool, "%s at most %.9g%s", limit.objective->name, limit.most,
                                    limit_unit_suffix(pool, problem, limit)));
    }
    return text_string(&text);
}
