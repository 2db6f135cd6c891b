#include "placement/solvers.h"

#include "placement/capacitated/solve.h"
#include "placement/facility_location/solve.h"
#include "placement/objectives/list.h"
#include "placement/p_center/center.h"
#include "placement/p_median/median.h"
#include "placement/setup_time/solve.h"
#include "placement/side_constraints/solve.h"

#include <assert.h>

/* Efforts are in operations, of which one core does about a billion a second. */
static const double PROOF_EFFORT = 6e9;
static const double SEARCH_EFFORT = 8e9;
/* A proof on a large network gets this much for each pair of a site and a switch. */
static const double SUM_EFFORT_A_PAIR = 1500;
static const double MAXIMUM_EFFORT_A_PAIR = 500;
static const double SETUP_TIME_TABLES_A_PAIR = 80;
static const double SLIGHT_EFFORT = 2e7;

static double pairs_of(const Problem *problem) {
    return (double)problem->node_count * problem->free_rows.count;
}

static double usual_effort(const Problem *problem, Method method) {
    if (method != METHOD_EXACT) {
        return SEARCH_EFFORT;
    }
    return fmax(PROOF_EFFORT, MAXIMUM_EFFORT_A_PAIR * pairs_of(problem));
}

static double sum_effort(const Problem *problem, Method method) {
    if (method != METHOD_EXACT) {
        return SEARCH_EFFORT;
    }
    return fmax(PROOF_EFFORT, SUM_EFFORT_A_PAIR * pairs_of(problem));
}

static double setup_time_effort(const Problem *problem, Method method) {
    const double extra = problem->limits.count == 0 ? barrier_extra_effort(problem) : 0;
    return usual_effort(problem, method) + extra;
}

static double capacitated_effort(const Problem *problem, Method method) {
    (void)method;
    return fmax(SEARCH_EFFORT, SUM_EFFORT_A_PAIR * problem->switch_count * problem->sites.count);
}

static SolveRequest solve_request(const Problem *problem, const Attempt *attempt,
                                  const Answer *answer) {
    return (SolveRequest){.k = answer->k - problem->required_rows.count,
                          .seed = attempt->seed,
                          .prove = attempt->method == METHOD_EXACT,
                          .budget = attempt->budget};
}

/* The objective is offset + scale * the solution's total. */
static void take_solution(const Attempt *attempt, const Solution *solution, double offset,
                          double scale, Answer *answer) {
    if (attempt->method == METHOD_EXACT) {
        answer->bound = offset + scale * solution->bound;
    }
    answer->proven = solution->proven;
}

typedef Error *(*CostSolver)(const Costs *costs, SolveRequest request, Solution *solution);

static Error *pick_by_costs(const Problem *problem, const Attempt *attempt, CostSolver solve,
                            Answer *answer) {
    Pool pool = {0};
    Costs costs;
    Solution solution = {.picks = answer->picks};
    Error *error = costs_build(&pool, problem, attempt->objective, &costs);
    if (!error) {
        error = solve(&costs, solve_request(problem, attempt, answer), &solution);
        take_solution(attempt, &solution, costs.offset, costs.scale, answer);
    }
    pool_free(&pool);
    return error;
}

static bool is_p_median(const Problem *problem, const Objective *objective) {
    return objective->separable && objective->separable(problem).is_sum;
}

static Error *pick_medians(const Problem *problem, const Attempt *attempt, Answer *answer) {
    return pick_by_costs(problem, attempt, median_solve, answer);
}

static bool is_p_center(const Problem *problem, const Objective *objective) {
    return objective->separable && !objective->separable(problem).is_sum;
}

static Error *pick_centers(const Problem *problem, const Attempt *attempt, Answer *answer) {
    return pick_by_costs(problem, attempt, center_solve, answer);
}

static bool has_barrier(const Problem *problem, const Objective *objective) {
    (void)problem;
    return objective->barrier != NULL;
}

/* The solver's tables are made whatever the deadline. A small problem's take no time to speak of.
 */
static bool has_time_for_tables(const Problem *problem, Budget budget) {
    const double effort = SETUP_TIME_TABLES_A_PAIR * pairs_of(problem);
    return effort <=
           fmax(SLIGHT_EFFORT, (budget.deadline_s - clock_seconds()) * OPERATIONS_A_SECOND);
}

static Error *pick_for_setup_time(const Problem *problem, const Attempt *attempt, Answer *answer) {
    if (!has_time_for_tables(problem, attempt->budget)) {
        /* The objective beneath gives sites and a bound, but what it proves is of itself. */
        Attempt easier = *attempt;
        easier.objective = attempt->objective->beneath;
        TRY(solver_without_constraints(problem, easier.objective)->pick(problem, &easier, answer));
        answer->proven = false;
        return NULL;
    }
    Solution solution = {.picks = answer->picks};
    TRY(barrier_solve(problem, attempt->objective, solve_request(problem, attempt, answer),
                      attempt->restarts, &solution));
    take_solution(attempt, &solution, 0, 1, answer);
    return NULL;
}

/* A sum of site costs and one p-median objective. */
typedef struct {
    Term service; /* its objective is NULL where the sum is of another form */
    double site_cost_factor;
} FacilityTerms;

static FacilityTerms facility_terms(const Problem *problem, const Objective *objective) {
    FacilityTerms found = {0};
    for (size_t i = 0; i < objective->term_count; i++) {
        const Term term = objective->terms[i];
        if (term.objective == &OBJECTIVE_SITE_COST) {
            found.site_cost_factor += term.factor;
        } else if (!found.service.objective && term.factor > 0 &&
                   is_p_median(problem, term.objective)) {
            found.service = term;
        } else if (term.factor > 0) {
            return (FacilityTerms){0};
        }
    }
    return found;
}

static bool is_facility_location(const Problem *problem, const Objective *objective) {
    return facility_terms(problem, objective).service.objective != NULL;
}

static Error *solve_facility_location(Pool *pool, const Problem *problem, const Attempt *attempt,
                                      Answer *answer) {
    const FacilityTerms terms = facility_terms(problem, attempt->objective);
    assert(terms.service.objective);
    const uint32_t required = problem->required_rows.count;
    Costs costs;
    TRY(costs_build(pool, problem, terms.service.objective, &costs));
    const double scale = terms.service.factor * costs.scale;
    double offset = terms.service.factor * costs.offset;
    double *opening = POOL_ARRAY(pool, double, costs.sites);
    double *cap = POOL_ARRAY(pool, double, costs.clients);
    TRY(pool_check(pool));
    if (terms.site_cost_factor > 0) {
        offset += terms.site_cost_factor * OBJECTIVE_SITE_COST.least(problem, required);
        for (uint32_t site = 0; site < costs.sites; site++) {
            opening[site] =
                terms.site_cost_factor * problem->site_cost[problem->free_rows.rows[site]] / scale;
        }
    }
    for (uint32_t node = 0; node < costs.clients; node++) {
        cap[node] = problem_nearest_ms(problem, problem->required_rows, node);
    }
    const SeparableForm form = terms.service.objective->separable(problem);
    if (form.to_costs && required > 0) {
        form.to_costs(problem, cap);
    }
    const SolveRequest request = solve_request(problem, attempt, answer);
    const uint32_t fewest = required > 0 ? 0 : 1;
    Solution solution = {.picks = answer->picks};
    uint32_t picked = 0;
    TRY(facility_location_solve(&costs, opening, required > 0 ? cap : NULL,
                                attempt->k == K_ANY ? fewest : request.k, request, &solution,
                                &picked));
    answer->k = required + picked;
    take_solution(attempt, &solution, offset, scale, answer);
    return NULL;
}

static Error *pick_facilities(const Problem *problem, const Attempt *attempt, Answer *answer) {
    Pool pool = {0};
    Error *error = solve_facility_location(&pool, problem, attempt, answer);
    pool_free(&pool);
    return error;
}

static bool is_capacitated_setup_time(const Problem *problem, const Objective *objective) {
    return problem->loads && objective->barrier;
}

static bool has_capacities(const Problem *problem, const Objective *objective) {
    (void)objective;
    return problem->loads != NULL;
}

static bool has_limits(const Problem *problem, const Objective *objective) {
    (void)objective;
    return problem->limits.count > 0;
}

static Error *run_within_limits(Pool *pool, const Problem *problem, const Attempt *attempt,
                                Answer *answer) {
    TRY(limited_run(pool, problem, attempt, attempt->known ? attempt->known->rows : NULL, answer));
    answer->k = attempt->k;
    return NULL;
}

static bool is_bounded_by_terms(const Problem *problem, const Objective *objective) {
    (void)problem;
    return objective->term_count > 0 || objective->least;
}

/* The general branch and bound sees one term alone, so the terms' bounds and a search go first. */
static Error *run_by_terms(Pool *pool, const Problem *problem, const Attempt *attempt,
                           Answer *answer) {
    const double first_share = 0.2;
    const double most_first_effort = 1e9;
    if (attempt->method != METHOD_EXACT) {
        return method_run(pool, problem, attempt, answer);
    }
    Attempt step = *attempt;
    step.method = METHOD_LOCAL_SEARCH;
    step.budget = budget_share(attempt->budget, first_share);
    step.budget.operations = fmin(step.budget.operations, most_first_effort);
    double bound = 0;
    TRY(method_lower_bound(problem, &step, &bound));
    TRY(method_run(pool, problem, &step, answer));
    answer->method = METHOD_EXACT;
    answer_raise_bound(answer, bound);
    if (!answer->proven) {
        const Answer searched = *answer;
        step = *attempt;
        step.known = &searched;
        TRY(run_within_limits(pool, problem, &step, answer));
        answer_raise_bound(answer, bound);
    }
    return NULL;
}

/* The first row that serves is taken. Those for limits and capacities come first. */
static const Solver SOLVERS[] = {
    {is_capacitated_setup_time, .run = capacitated_solve, .effort = capacitated_effort,
     .only_method = METHOD_LOCAL_SEARCH},
    {has_capacities, .run = capacitated_solve, .effort = capacitated_effort,
     .only_method = METHOD_EXACT},
    {has_limits, .run = run_within_limits, .search_restarts = true},

    {is_p_median, .pick = pick_medians, .effort = sum_effort, .outruns_enumeration = true},
    {is_p_center, .pick = pick_centers, .outruns_enumeration = true},
    {is_facility_location, .pick = pick_facilities, .effort = sum_effort,
     .outruns_enumeration = true, .chooses_size = true},
    {has_barrier, .pick = pick_for_setup_time, .effort = setup_time_effort, .search_restarts = true,
     .proof_restarts = true},
    {is_bounded_by_terms, .run = run_by_terms, .search_restarts = true, .proof_restarts = true},
};
enum { CONSTRAINED_SOLVERS = 3 };

static const Solver *first_that_serves(size_t from, const Problem *problem,
                                       const Objective *objective) {
    for (size_t i = from; i < COUNT_OF(SOLVERS); i++) {
        if (SOLVERS[i].serves(problem, objective)) {
            return &SOLVERS[i];
        }
    }
    return NULL;
}

const Solver *solver_for(const Problem *problem, const Objective *objective) {
    return first_that_serves(0, problem, objective);
}

const Solver *solver_without_constraints(const Problem *problem, const Objective *objective) {
    return first_that_serves(CONSTRAINED_SOLVERS, problem, objective);
}

double solver_effort(const Problem *problem, const Objective *objective, Method method) {
    const Solver *solver = solver_for(problem, objective);
    if (solver && !solver->effort) {
        solver = solver_without_constraints(problem, objective);
    }
    return solver && solver->effort ? solver->effort(problem, method)
                                    : usual_effort(problem, method);
}

bool solver_used_restarts(const Problem *problem, const Objective *objective,
                          const Answer *answer) {
    const Solver *solver = solver_for(problem, objective);
    switch (answer->method) {
    case METHOD_EXHAUSTIVE:
        /* The search ahead of an enumeration stands if that is cut short. */
        return !answer->proven;
    case METHOD_EXACT:
        return solver && solver->proof_restarts;
    case METHOD_LOCAL_SEARCH:
        return !solver || solver->search_restarts;
    default:
        return answer->method == METHOD_MEDOIDS || answer->method == METHOD_RANDOM;
    }
}

Error *solver_run(Pool *pool, const Problem *problem, const Attempt *attempt, Answer *answer) {
    const Solver *solver = solver_for(problem, attempt->objective);
    if (solver && solver->run) {
        return solver->run(pool, problem, attempt, answer);
    }
    return method_run(pool, problem, attempt, answer);
}
