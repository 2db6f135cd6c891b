/* The exact method tries what is cheap first. The best placement without limits may meet them. A
 * limit may be under the best that its own objective can reach. Failing both, a local search finds
 * a good placement, and branch and bound does the rest. */
#include "placement/side_constraints/solve.h"

#include "base/sort.h"
#include "placement/constraints.h"
#include "placement/schedule.h"
#include "placement/side_constraints/tree.h"

#include <string.h>

static const double STEP_SHARE = 0.15;
static const double MOST_STEP_EFFORT = 1e9;
static const double FIRST_TREE_EFFORT = 5e7;
enum { SEARCH_RESTARTS = 4 };

typedef struct {
    Pool *pool;
    const Problem *problem;
    Attempt attempt; /* its budget is what is left */
    bool wants_best; /* else any placement that meets the limits will do */
    double lower_bound;
    CoverCuts *cuts;
    Answer *answer;
} Solving;

static bool is_done(const Solving *solving) {
    const Answer *answer = solving->answer;
    return answer->proven || (!solving->wants_best && answer->outcome == OUTCOME_FOUND);
}

static Error *update_incumbent(const Solving *solving, const uint32_t *rows) {
    const Problem *problem = solving->problem;
    const uint32_t k = solving->attempt.k;
    Answer *answer = solving->answer;
    double excess = 0;
    double value = NAN;
    TRY(placement_excess(problem, rows, k, &excess));
    TRY(placement_value(problem, rows, k, solving->attempt.objective, &value));
    if (excess == 0 && (answer->outcome != OUTCOME_FOUND || clearly_less(value, answer->value))) {
        memcpy(answer->rows, rows, k * sizeof *rows);
        problem_picks(problem, rows, k, answer->picks);
        answer->value = value;
        answer->outcome = OUTCOME_FOUND;
    }
    return NULL;
}

static Budget step_budget(Solving *solving, double most_operations) {
    return budget_take_share(&solving->attempt.budget, STEP_SHARE, most_operations);
}

/* Solves an objective with no limits, and offers what that finds. */
static Error *relax(Solving *solving, const Objective *objective, double *lower_bound) {
    Attempt attempt = solving->attempt;
    attempt.objective = objective;
    attempt.budget = step_budget(solving, MOST_STEP_EFFORT);
    Answer relaxed;
    TRY(method_run(solving->pool, solving->problem, &attempt, &relaxed));
    *lower_bound = relaxed.bound;
    return update_incumbent(solving, relaxed.rows);
}

static Error *relax_objective(Solving *solving) {
    const Objective *objective = solving->attempt.objective;
    const Objective *easier = objective_relaxed(objective);
    Answer *answer = solving->answer;
    if (!easier || !solving->wants_best) {
        return NULL;
    }
    TRY(relax(solving, easier, &solving->lower_bound));
    answer->proven =
        answer->outcome == OUTCOME_FOUND && !clearly_less(solving->lower_bound, answer->value);
    return NULL;
}

static Error *relax_limits(Solving *solving) {
    /* The solvers prove no closer than 1e-9 of a score. */
    const double sure_share = 1 - 2e-9;
    const Limits *limits = &solving->problem->limits;
    Answer *answer = solving->answer;
    for (size_t i = 0; i < limits->count && answer->outcome == OUTCOME_NONE_FOUND; i++) {
        const Limit limit = limits->items[i];
        double lower_bound = 0;
        if (objective_has_solver(limit.objective)) {
            TRY(relax(solving, limit.objective, &lower_bound));
        }
        if (answer->outcome == OUTCOME_NONE_FOUND &&
            !limit_allows(limit, lower_bound * sure_share)) {
            answer->outcome = OUTCOME_IMPOSSIBLE;
            answer->proven = true;
        }
    }
    return NULL;
}

static Error *search(const Solving *solving, const Attempt *attempt) {
    Answer found;
    TRY(method_run(solving->pool, solving->problem, attempt, &found));
    return update_incumbent(solving, found.rows);
}

static Error *branch_and_bound(const Solving *solving, Budget budget) {
    const Problem *problem = solving->problem;
    const uint32_t k = solving->attempt.k;
    const uint32_t picked = k - problem->required_rows.count;
    Answer *answer = solving->answer;
    const double before = answer->outcome == OUTCOME_FOUND ? answer->value : INFINITY;
    Incumbent incumbent = {.picks = POOL_ARRAY(solving->pool, uint32_t, k), .value = before};
    uint32_t *rows = POOL_ARRAY(solving->pool, uint32_t, k);
    TRY(pool_check(solving->pool));
    const Objective *objective = solving->wants_best ? solving->attempt.objective : NULL;
    TRY(limited_tree_search(problem, objective, picked, budget, solving->cuts, &incumbent));
    if (incumbent.value < before) {
        (void)problem_placement(problem, incumbent.picks, picked, rows);
        TRY(update_incumbent(solving, rows));
    }
    answer->proven = incumbent.is_finished;
    if (incumbent.is_finished && answer->outcome != OUTCOME_FOUND) {
        answer->outcome = OUTCOME_IMPOSSIBLE;
    }
    return NULL;
}

/* The tree sees one term of a sum alone. Without limits, the caller has this bound already. */
static Error *bound_by_terms(Solving *solving) {
    Attempt attempt = solving->attempt;
    const bool has_terms = attempt.objective->term_count > 0 || attempt.objective->least;
    if (!has_terms || !solving->wants_best || solving->problem->limits.count == 0) {
        return NULL;
    }
    attempt.budget = budget_for_bound(attempt.budget);
    double bound = 0;
    TRY(method_lower_bound(solving->problem, &attempt, &bound));
    solving->lower_bound = fmax(solving->lower_bound, bound);
    answer_raise_bound(solving->answer, bound);
    return NULL;
}

static Error *solve_exactly(Solving *solving) {
    TRY(relax_objective(solving));
    TRY(relax_limits(solving));
    if (!is_done(solving)) {
        TRY(branch_and_bound(solving, step_budget(solving, FIRST_TREE_EFFORT)));
    }
    if (!is_done(solving)) {
        Attempt swaps = solving->attempt;
        swaps.method = METHOD_LOCAL_SEARCH;
        swaps.restarts = SEARCH_RESTARTS;
        swaps.budget = step_budget(solving, MOST_STEP_EFFORT);
        TRY(search(solving, &swaps));
    }
    if (!is_done(solving)) {
        TRY(bound_by_terms(solving));
    }
    if (!is_done(solving)) {
        TRY(branch_and_bound(solving, solving->attempt.budget));
    }
    Answer *answer = solving->answer;
    answer->bound = answer->proven ? answer->value : NAN;
    answer_raise_bound(answer, solving->lower_bound);
    return NULL;
}

static Error *solve(Solving *solving, const uint32_t *known) {
    const Problem *problem = solving->problem;
    const Attempt *attempt = &solving->attempt;
    Answer *answer = solving->answer;
    *answer = (Answer){.method = attempt->method,
                       .rows = POOL_ARRAY(solving->pool, uint32_t, attempt->k),
                       .picks = index_range(solving->pool, attempt->k),
                       .value = NAN,
                       .bound = NAN,
                       .outcome = OUTCOME_NONE_FOUND};
    TRY(pool_check(solving->pool));
    (void)problem_placement(problem, answer->picks, attempt->k - problem->required_rows.count,
                            answer->rows);
    if (!limits_have_scores(problem, attempt->k)) {
        answer->outcome = OUTCOME_IMPOSSIBLE;
        answer->proven = true;
        return NULL;
    }
    if (known) {
        TRY(update_incumbent(solving, known));
    }
    if (attempt->method == METHOD_EXACT) {
        return solve_exactly(solving);
    }
    return search(solving, attempt);
}

Error *limited_run(Pool *pool, const Problem *problem, const Attempt *attempt,
                   const uint32_t *known, Answer *answer) {
    const bool lacks_solver =
        attempt->method == METHOD_EXACT && !objective_has_solver(attempt->objective);
    if (problem->limits.count == 0 && !lacks_solver) {
        return method_run(pool, problem, attempt, answer);
    }
    Solving solving = {.pool = pool,
                       .problem = problem,
                       .attempt = *attempt,
                       .wants_best = true,
                       .cuts = cover_cuts_make(pool, problem->free_rows.count),
                       .answer = answer};
    return solve(&solving, known);
}

Error *limited_find_any(Pool *pool, const Problem *problem, const Attempt *attempt, CoverCuts *cuts,
                        Answer *answer) {
    Solving solving = {
        .pool = pool, .problem = problem, .attempt = *attempt, .cuts = cuts, .answer = answer};
    return solve(&solving, NULL);
}
