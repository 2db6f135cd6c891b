#include "placement/methods.h"

#include "placement/constraints.h"
#include "placement/heuristics/heuristics.h"
#include "placement/objectives/list.h"
#include "placement/p_center/center.h"
#include "placement/p_median/median.h"
#include "placement/scorer.h"
#include "placement/setup_time/solve.h"

#include <assert.h>

enum { MEDOID_RESTARTS = 10, FEWEST_SWAP_RESTARTS = 2, MOST_SWAP_RESTARTS = 64 };

static Error *solve_costs(Pool *pool, const Problem *problem, const Objective *objective,
                          SolveRequest request, Answer *answer) {
    Costs costs;
    Solution solution = {.picks = answer->picks};
    TRY(costs_build(pool, problem, objective, &costs));
    if (costs.is_sum) {
        TRY(median_solve(&costs, request, &solution));
    } else {
        TRY(center_solve(&costs, request, &solution));
    }
    if (request.prove) {
        answer->bound = costs.offset + costs.scale * solution.bound;
    }
    answer->proven = solution.proven;
    return NULL;
}

static Error *solve_separable(const Problem *problem, const Objective *objective,
                              SolveRequest request, Answer *answer) {
    Pool pool = {0};
    Error *error = solve_costs(&pool, problem, objective, request, answer);
    pool_free(&pool);
    return error;
}

static Error *solve_barrier(const Problem *problem, const Attempt *attempt, SolveRequest request,
                            Answer *answer) {
    Solution solution = {.picks = answer->picks};
    TRY(barrier_solve(problem, attempt->objective, request, attempt->restarts, &solution));
    if (request.prove) {
        answer->bound = solution.bound;
    }
    answer->proven = solution.proven;
    return NULL;
}

/* A local search starts from a good placement for the most similar separable objective. */
static Error *find_start(const Problem *problem, const Objective *objective, SolveRequest request,
                         Answer *answer) {
    const double parts_of_budget = 10;
    const double most_operations = 1e9;
    const Objective *similar = objective->separable ? objective : objective->beneath;
    if (!similar) {
        similar = &OBJECTIVE_LATENCY_MEAN;
    }
    request.budget.operations = fmin(request.budget.operations / parts_of_budget, most_operations);
    return solve_separable(problem, similar, request, answer);
}

static uint32_t restarts_of(const Problem *problem, const Attempt *attempt, uint32_t picked) {
    if (attempt->restarts > 0) {
        return attempt->restarts;
    }
    if (attempt->method != METHOD_LOCAL_SEARCH) {
        return attempt->method == METHOD_MEDOIDS ? MEDOID_RESTARTS : 1;
    }
    const double passes_a_restart = 8;
    const Objectives alone = objective_alone(attempt->objective);
    const double one_score =
        scoring_cost(problem, &alone, attempt->k) + limits_cost(problem, attempt->k);
    const double one_pass = (double)picked * problem->free_rows.count * one_score;
    const double affordable = attempt->budget.operations / one_pass / passes_a_restart;
    return (uint32_t)fmax(FEWEST_SWAP_RESTARTS, fmin(MOST_SWAP_RESTARTS, affordable));
}

static Error *search(const Problem *problem, const Attempt *attempt, uint32_t picked,
                     Answer *answer) {
    static const Heuristic heuristics[] = {[METHOD_LOCAL_SEARCH] = search_swaps,
                                           [METHOD_GREEDY] = search_greedy,
                                           [METHOD_MEDOIDS] = search_medoids,
                                           [METHOD_RANDOM] = search_random};
    const bool proves = attempt->method == METHOD_EXACT;
    const bool swaps = attempt->method == METHOD_LOCAL_SEARCH;
    const SolveRequest request = {
        .k = picked, .seed = attempt->seed, .prove = proves, .budget = attempt->budget};
    const bool uses_solver = proves || (swaps && problem->limits.count == 0);
    if (uses_solver && attempt->objective->barrier) {
        return solve_barrier(problem, attempt, request, answer);
    }
    if (uses_solver && attempt->objective->separable) {
        return solve_separable(problem, attempt->objective, request, answer);
    }
    if (swaps) {
        TRY(find_start(problem, attempt->objective, request, answer));
    }
    const HeuristicRequest heuristic = {.problem = problem,
                                        .objective = attempt->objective,
                                        .picked = picked,
                                        .seed = attempt->seed,
                                        .restarts = restarts_of(problem, attempt, picked),
                                        .budget = attempt->budget,
                                        .start = answer->picks};
    assert(heuristics[attempt->method]);
    return heuristics[attempt->method](&heuristic, answer->picks);
}

Error *method_run(Pool *pool, const Problem *problem, const Attempt *attempt, Answer *answer) {
    assert(attempt->k >= problem->required_rows.count);
    const uint32_t picked = attempt->k - problem->required_rows.count;
    *answer = (Answer){.method = attempt->method,
                       .rows = POOL_ARRAY(pool, uint32_t, attempt->k),
                       .picks = POOL_ARRAY(pool, uint32_t, attempt->k),
                       .value = NAN,
                       .bound = NAN,
                       .proven = attempt->method == METHOD_EXACT};
    TRY(pool_check(pool));
    if (picked > 0) {
        TRY(search(problem, attempt, picked, answer));
    }
    (void)problem_placement(problem, answer->picks, picked, answer->rows);
    TRY(placement_value(problem, answer->rows, attempt->k, attempt->objective, &answer->value));
    if (answer->proven || answer->bound > answer->value) {
        answer->bound = answer->value;
    }
    return NULL;
}

Error *method_floor(const Problem *problem, const Attempt *attempt, double *floor) {
    const Objective *objective = attempt->objective;
    Attempt easier = {.k = attempt->k,
                      .objective = objective_relaxed(objective),
                      .method = METHOD_EXACT,
                      .seed = attempt->seed,
                      .budget = attempt->budget};
    *floor = 0;
    if (!easier.objective) {
        return NULL;
    }
    if (objective->sites_lost) {
        easier.k -= objective->sites_lost(problem);
    }
    Pool pool = {0};
    Answer answer;
    Error *error = method_run(&pool, problem, &easier, &answer);
    if (!error) {
        *floor = answer.bound;
    }
    pool_free(&pool);
    return error;
}
