#include "placement/methods.h"

#include <string.h>

Error *placement_value(const Problem *problem, const uint32_t *rows, uint32_t k,
                       Objective objective, double *value) {
    Pool pool = {0};
    Scorer *scorer = scorer_make(&pool, problem, k);
    if (scorer) {
        scorer_score(scorer, rows, k, &(Objectives){{objective}, 1}, value);
        *value = isfinite(*value) ? *value : NAN;
    }
    pool_free(&pool);
    return scorer ? NULL : error_no_memory();
}

static Error *solve_separable(const Problem *problem, Objective objective, SolveRequest request,
                              Answer *answer) {
    Pool pool = {0};
    Costs costs;
    Solution solution = {.picks = answer->picks};
    Error *error = costs_build(&pool, problem, objective, &costs);
    error = error          ? error
            : costs.is_sum ? median_solve(&costs, request, &solution)
                           : center_solve(&costs, request, &solution);
    answer->bound = !error && request.prove ? costs.offset + costs.scale * solution.bound : NAN;
    answer->proven = solution.proven;
    pool_free(&pool);
    return error;
}

/* The separable objective that is never above this one, and most like it. */
static Objective beneath(Objective objective) {
    if (objective == OBJECTIVE_HOP_BY_HOP_MEAN) {
        return OBJECTIVE_SOURCE_ROUTED_MEAN;
    }
    if (objective == OBJECTIVE_HOP_BY_HOP_WORST) {
        return OBJECTIVE_SOURCE_ROUTED_WORST;
    }
    return objective == OBJECTIVE_FAILOVER ? OBJECTIVE_LATENCY_WORST : objective;
}

static Error *search(const Problem *problem, const Attempt *attempt, uint32_t picked,
                     Answer *answer) {
    static const Heuristic heuristics[] = {[METHOD_LOCAL_SEARCH] = search_swaps,
                                           [METHOD_GREEDY] = search_greedy,
                                           [METHOD_MEDOIDS] = search_medoids,
                                           [METHOD_RANDOM] = search_random};
    SolveRequest request = {picked, attempt->seed, attempt->method == METHOD_EXACT,
                            attempt->budget};
    if (attempt->method == METHOD_EXACT ||
        (attempt->method == METHOD_LOCAL_SEARCH && objective_is_separable(attempt->objective))) {
        return solve_separable(problem, attempt->objective, request, answer);
    }
    uint32_t restarts = attempt->method == METHOD_MEDOIDS ? 10 : 1;
    if (attempt->method == METHOD_LOCAL_SEARCH) {
        const Objective like = beneath(attempt->objective);
        const double one_pass =
            (double)picked * problem->free_rows.count *
            problem_score_cost(problem, &(Objectives){{attempt->objective}, 1}, attempt->k);
        request.budget.operations = fmin(request.budget.operations / 10, 1e9);
        TRY(solve_separable(problem, objective_is_separable(like) ? like : OBJECTIVE_LATENCY_MEAN,
                            request, answer));
        restarts = (uint32_t)fmax(2, fmin(64, attempt->budget.operations / one_pass / 8));
    }
    return heuristics[attempt->method](
        &(HeuristicRequest){problem, attempt->objective, picked, attempt->seed,
                            attempt->restarts > 0 ? attempt->restarts : restarts, attempt->budget,
                            answer->picks},
        answer->picks);
}

Error *method_run(Pool *pool, const Problem *problem, const Attempt *attempt, Answer *answer) {
    const uint32_t picked = attempt->k - problem->required_rows.count;
    *answer = (Answer){attempt->method,
                       POOL_ARRAY(pool, uint32_t, attempt->k),
                       POOL_ARRAY(pool, uint32_t, attempt->k),
                       NAN,
                       NAN,
                       attempt->method == METHOD_EXACT};
    TRY(pool_check(pool));
    TRY(picked > 0 ? search(problem, attempt, picked, answer) : NULL);
    (void)problem_placement(problem, answer->picks, picked, answer->rows);
    TRY(placement_value(problem, answer->rows, attempt->k, attempt->objective, &answer->value));
    answer->bound = answer->proven || answer->bound > answer->value ? answer->value : answer->bound;
    return NULL;
}

Error *method_floor(const Problem *problem, const Attempt *attempt, double *floor) {
    const Objective like = beneath(attempt->objective);
    *floor = 0;
    if (!objective_is_separable(like)) {
        return NULL;
    }
    Pool pool = {0};
    Answer answer;
    const uint32_t surviving =
        attempt->k - (attempt->objective == OBJECTIVE_FAILOVER && problem->required_rows.count == 0
                          ? problem->terms.controller_failures
                          : 0);
    Error *error = method_run(
        &pool, problem,
        &(Attempt){surviving, like, METHOD_EXACT, attempt->seed, 0, attempt->budget}, &answer);
    *floor = error ? 0 : answer.bound;
    pool_free(&pool);
    return error;
}

static Error *require_reachable(const Problem *problem, double limit_ms, bool *required_suffice) {
    *required_suffice = true;
    for (uint32_t node = 0; node < problem->node_count; node++) {
        double nearest = INFINITY;
        for (uint32_t i = 0; i < problem->required_rows.count; i++) {
            nearest = fmin(nearest, problem_row(problem, problem->required_rows.nodes[i])[node]);
        }
        *required_suffice &= !clearly_less(limit_ms, nearest);
        for (uint32_t i = 0; i < problem->free_rows.count; i++) {
            nearest = fmin(nearest, problem_row(problem, problem->free_rows.nodes[i])[node]);
        }
        if (clearly_less(limit_ms, nearest)) {
            return error_new("no allowed site is within %g ms of %s (the nearest is %g ms away); "
                             "raise --max-latency or allow more sites",
                             limit_ms, network_name(problem->network, node), nearest);
        }
    }
    return NULL;
}

static Error *fewest_with(Pool *pool, const Problem *problem, double limit_ms,
                          SolveRequest *request, uint32_t *most, uint32_t *least, uint32_t *picks) {
    Costs costs;
    TRY(costs_build(pool, problem, OBJECTIVE_LATENCY_WORST, &costs));
    picks_pad(picks, 0, costs.sites);
    /* As in the p-center search, counts that stay undecided get another round with more effort. */
    double effort = 5e7;
    do {
        for (uint32_t floor = *least;
             floor < *most && (*most == costs.sites || !budget_spent(&request->budget));) {
            SolveRequest probe = {
                floor + (*most - floor) / 2, request->seed, true,
                budget_take(&request->budget, effort + 20.0 * costs.sites * costs.clients)};
            Cover cover = COVER_UNDECIDED;
            TRY(cover_decide(&costs, limit_ms, &probe, picks, &cover));
            budget_return(&request->budget, probe.budget);
            if (cover == COVER_FOUND) {
                *most = probe.k;
            } else {
                floor = probe.k + 1;
            }
            *least = cover == COVER_IMPOSSIBLE ? floor : *least;
        }
        effort *= 16;
    } while (*least < *most && !budget_spent(&request->budget));
    return NULL;
}

Error *fewest_controllers(const Problem *problem, double limit_ms, uint64_t seed, Budget budget,
                          uint32_t *k, uint32_t *least_k, uint32_t *picks) {
    bool required_suffice = false;
    TRY(require_reachable(problem, limit_ms, &required_suffice));
    uint32_t most = required_suffice ? 0 : problem->free_rows.count;
    uint32_t least = required_suffice ? 0 : 1;
    Pool pool = {0};
    Error *error = least < most ? fewest_with(&pool, problem, limit_ms,
                                              &(SolveRequest){.seed = seed, .budget = budget},
                                              &most, &least, picks)
                                : NULL;
    pool_free(&pool);
    *k = most + problem->required_rows.count;
    *least_k = least + problem->required_rows.count;
    return error;
}
