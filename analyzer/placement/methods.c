#include "placement/methods.h"

#include "placement/constraints.h"
#include "placement/heuristics/baselines.h"
#include "placement/heuristics/heuristics.h"
#include "placement/objectives/list.h"
#include "placement/solvers.h"

#include <assert.h>

enum { MEDOID_RESTARTS = 10, FEWEST_SWAP_RESTARTS = 2, MOST_SWAP_RESTARTS = 64 };

/* A local search starts from a good placement for the most similar separable objective. */
static Error *find_start(const Problem *problem, Attempt attempt, Answer *answer) {
    const double parts_of_budget = 10;
    const double most_operations = 1e9;
    if (!attempt.objective->separable) {
        attempt.objective = attempt.objective->beneath;
    }
    if (!attempt.objective) {
        attempt.objective = &OBJECTIVE_LATENCY_MEAN;
    }
    attempt.budget.operations = fmin(attempt.budget.operations / parts_of_budget, most_operations);
    TRY(solver_without_constraints(problem, attempt.objective)->pick(problem, &attempt, answer));
    /* What it proves is of that other problem. */
    answer->proven = false;
    return NULL;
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

static Error *search(const Problem *problem, const Attempt *attempt, Answer *answer) {
    static const Heuristic heuristics[METHOD_COUNT] = {[METHOD_LOCAL_SEARCH] = search_swaps,
                                                       [METHOD_GREEDY] = search_greedy,
                                                       [METHOD_MEDOIDS] = search_medoids,
                                                       [METHOD_RANDOM] = search_random,
                                                       [METHOD_FARTHEST_FIRST] =
                                                           search_farthest_first,
                                                       [METHOD_DEGREE] = search_degree,
                                                       [METHOD_CLOSENESS] = search_closeness,
                                                       [METHOD_BETWEENNESS] = search_betweenness};
    const bool swaps = attempt->method == METHOD_LOCAL_SEARCH;
    const Solver *solver = solver_without_constraints(problem, attempt->objective);
    const bool suits_solver =
        attempt->method == METHOD_EXACT || (swaps && problem->limits.count == 0);
    if (suits_solver && solver && solver->pick) {
        return solver->pick(problem, attempt, answer);
    }
    if (swaps) {
        TRY(find_start(problem, *attempt, answer));
    }
    const uint32_t picked = attempt->k - problem->required_rows.count;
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
    const uint32_t required = problem->required_rows.count;
    const uint32_t most = attempt->k == K_ANY ? problem_allowed_sites(problem) : attempt->k;
    assert(most >= required);
    *answer = (Answer){.method = attempt->method,
                       .k = most,
                       .rows = POOL_ARRAY(pool, uint32_t, most),
                       .picks = POOL_ARRAY(pool, uint32_t, most),
                       .value = NAN,
                       .bound = NAN,
                       .proven = attempt->method == METHOD_EXACT};
    TRY(pool_check(pool));
    if (most > required) {
        TRY(search(problem, attempt, answer));
    }
    (void)problem_placement(problem, answer->picks, answer->k - required, answer->rows);
    TRY(placement_value(problem, answer->rows, answer->k, attempt->objective, &answer->value));
    if (answer->proven || answer->bound > answer->value) {
        answer->bound = answer->value;
    }
    return NULL;
}

/* Of an objective that is no sum, or a sum with a solver of its own. */
static Error *bound_by_solver(const Problem *problem, Attempt attempt, double *bound) {
    const Objective *objective = attempt.objective;
    *bound = objective->least ? objective->least(problem, attempt.k) : 0;
    if (objective->term_count == 0) {
        attempt.objective = objective_relaxed(objective);
    }
    if (!attempt.objective) {
        return NULL;
    }
    if (objective->sites_lost) {
        attempt.k -= objective->sites_lost(problem);
    }
    attempt.method = METHOD_EXACT;
    attempt.restarts = 0;
    Pool pool = {0};
    Answer answer;
    Error *error = method_run(&pool, problem, &attempt, &answer);
    if (!error) {
        *bound = answer.bound;
    }
    pool_free(&pool);
    return error;
}

Error *method_lower_bound(const Problem *problem, const Attempt *attempt, double *bound) {
    const Objective *objective = attempt->objective;
    if (objective->term_count == 0 || solver_without_constraints(problem, objective)->pick) {
        return bound_by_solver(problem, *attempt, bound);
    }
    *bound = 0;
    for (size_t i = 0; i < objective->term_count; i++) {
        const Term term = objective->terms[i];
        Attempt part = *attempt;
        part.objective = term.objective;
        part.budget = budget_share(attempt->budget, 1 / (double)(objective->term_count - i));
        double of_term = 0;
        if (term.factor > 0) {
            TRY(bound_by_solver(problem, part, &of_term));
        }
        *bound += term.factor * of_term;
    }
    return NULL;
}

void answer_raise_bound(Answer *answer, double bound) {
    if (answer->outcome == OUTCOME_IMPOSSIBLE || isnan(bound)) {
        return;
    }
    answer->bound = fmax(answer->bound, bound);
    if (answer->outcome == OUTCOME_FOUND && !clearly_less(answer->bound, answer->value)) {
        answer->bound = answer->value;
        answer->proven = true;
    }
}
