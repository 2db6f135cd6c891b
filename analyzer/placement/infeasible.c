#include "placement/infeasible.h"

#include "placement/constraints.h"
#include "placement/request_check.h"

static bool accepts_exact(const Placer *placer) {
    const Objectives *objectives = &placer->request.objectives;
    for (size_t i = 0; i < objectives->count; i++) {
        Error *refusal = request_check_method(&placer->problem, objectives->items[i], METHOD_EXACT);
        if (refusal) {
            error_free(refusal);
            return false;
        }
    }
    return true;
}

const char *infeasible_search_advice(const Placer *placer) {
    const PlaceRequest *request = &placer->request;
    const bool is_timed = isfinite(request->deadline_s);
    Text ways = {.pool = placer->pool};
    if (request->method != METHOD_EXACT && accepts_exact(placer)) {
        text_add(&ways, "--method exact");
    }
    if (!request->refuses_time_limit && !method_is_constructive(request->method)) {
        text_join(&ways, " or ", is_timed ? "a longer --time-limit" : "--time-limit SECONDS");
    }
    return ways.length > 0 ? pool_format(placer->pool, "; try %s", text_string(&ways)) : "";
}

const char *infeasible_load(const Placer *placer, const Answer *answer) {
    if (answer->outcome == OUTCOME_IMPOSSIBLE) {
        return pool_format(placer->pool, "impossible: %s", answer->obstacle);
    }
    if (method_is_constructive(answer->method)) {
        return "undecided: the sites of this method do not fit, though others may; drop --method";
    }
    return pool_format(placer->pool, "undecided: none found, though one may exist%s",
                       infeasible_search_advice(placer));
}

/* To six digits, and never down, so that it can be given back as a limit. */
static double rounded_up(double value) {
    const double last_digit = 5;
    const double step = pow(10, floor(log10(value)) - last_digit);
    const double nearest = round(value / step) * step;
    return clearly_less(nearest, value) ? nearest + step : nearest;
}

/* Over the request's sizes, within the problem's present limits. */
static Error *find_least(Placer *placer, const Objective *objective, Answer *least) {
    const Problem *problem = &placer->problem;
    const PlaceRequest *request = &placer->request;
    uint32_t first_k = request->first_k;
    uint32_t last_k = request->last_k;
    const bool more_never_hurt = objective_never_rises(objective) && problem->limits.count == 0;
    if (more_never_hurt) {
        last_k = last_k == K_ANY ? problem_allowed_sites(problem) : last_k;
        first_k = last_k;
    }
    *least = (Answer){.value = INFINITY, .proven = true};
    for (uint64_t k = first_k; k <= last_k; k++) {
        if (k != K_ANY && !objective_is_defined(objective, &problem->terms, (uint32_t)k)) {
            continue;
        }
        Pool scratch = {0};
        Answer answer = {0};
        Error *error = placer_solve(placer, &scratch, (uint32_t)k, objective, METHOD_AUTO, &answer);
        pool_free(&scratch);
        TRY(error);
        least->value = fmin(least->value, answer.value);
        least->proven &= answer.proven;
    }
    return NULL;
}

/* For each limit, the least score that can be had alone, or with the other limits kept. */
static Error *advise_on_each(Placer *placer, bool keeps_others, Text *advice) {
    const Limits all = placer->request.limits;
    Limits *present = &placer->problem.limits;
    for (size_t i = 0; i < all.count; i++) {
        const Limit limit = all.items[i];
        *present = all;
        present->items[i] = all.items[all.count - 1];
        present->count = keeps_others ? all.count - 1 : 0;
        Answer least;
        TRY(find_least(placer, limit.objective, &least));
        if (isfinite(least.value) && !limit_allows(limit, least.value)) {
            text_format(advice, "; %sthe least %s %s %.6g%s",
                        present->count > 0 ? "with the rest kept, " : "", limit.objective->name,
                        least.proven ? "is" : "found is", rounded_up(least.value),
                        limit_unit_suffix(advice->pool, &placer->problem, limit));
        }
    }
    *present = all;
    return NULL;
}

static Error *advise(Placer *placer, Text *advice) {
    /* These searches are this process's own, and leave no checkpoint and no front. */
    placer->request.host = (Host){0};
    placer->request.pareto = false;
    TRY(advise_on_each(placer, true, advice));
    return advice->length > 0 ? NULL : advise_on_each(placer, false, advice);
}

Error *infeasible_capacities(Placer *placer, bool is_proven, const char *failure) {
    Text advice = {.pool = placer->pool};
    if (is_proven) {
        TRY(advise(placer, &advice));
    }
    return error_new("%s%s", failure, text_string(&advice));
}

Error *infeasible_limits(Placer *placer, bool is_proven) {
    Pool *pool = placer->pool;
    const PlaceRequest *request = &placer->request;
    const char *counts = pool_format(pool, "%u", request->first_k);
    if (request->first_k == K_ANY) {
        counts = "any size";
    } else if (request->last_k > request->first_k) {
        counts = pool_format(pool, "%u to %u", request->first_k, request->last_k);
    }
    const char *limits = limits_text(pool, &placer->problem);
    if (!is_proven) {
        return error_new("none found: the search met no placement of %s with %s, but one may "
                         "exist%s",
                         counts, limits, infeasible_search_advice(placer));
    }
    Text advice = {.pool = pool};
    TRY(advise(placer, &advice));
    const bool can_drop_k = request->first_k != K_ANY && request->terms.evaluated.count == 0;
    return error_new("impossible: no placement of %s has %s%s; raise --at-most%s", counts, limits,
                     text_string(&advice),
                     can_drop_k ? ", or drop -k to find how many controllers it takes" : "");
}
