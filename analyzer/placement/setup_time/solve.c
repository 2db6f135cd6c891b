#include "placement/setup_time/solve.h"

#include "placement/p_center/center.h"
#include "placement/p_median/median.h"
#include "placement/setup_time/descent.h"
#include "placement/setup_time/tree.h"

static const double MOST_SOURCE_BOUNDS_EFFORT = 1e11;
/* Each step's share of what the earlier ones left. */
static const double SOURCE_BOUNDS_SHARE = 0.8;
static const double RELAXATION_SHARE = 0.5;
static const double SEARCH_SHARE_BEFORE_PROOF = 0.5;
/* Unless there is a time limit to fill, a step stops at this much for each site and switch. */
static const double RELAXATION_EFFORT_A_PAIR = 600;
static const double SEARCH_EFFORT_A_PAIR = 1600;
static const double LEAST_STEP_EFFORT = 4e8;
/* Fewer nodes than this would hardly raise the bound. */
static const double FEWEST_TREE_NODES = 100;
enum { USUAL_RESTARTS = 64, MOST_NODES_UNPRUNED = 1500 };
static const double LEAST_SHARE_OF_RATE = 0.002;
static const double LEAST_SHARE_OF_DELAY = 0.75;

static double least_branch_share(const Problem *problem, bool is_sum) {
    if (problem->node_count <= MOST_NODES_UNPRUNED) {
        return 0;
    }
    return is_sum ? LEAST_SHARE_OF_RATE : LEAST_SHARE_OF_DELAY;
}

double barrier_extra_effort(const Problem *problem) {
    const double effort = source_bounds_effort(problem);
    if (effort > MOST_SOURCE_BOUNDS_EFFORT) {
        return 0;
    }
    const double pairs = (double)problem->free_rows.count * problem->node_count;
    return effort / SOURCE_BOUNDS_SHARE + pairs * SEARCH_EFFORT_A_PAIR / SEARCH_SHARE_BEFORE_PROOF;
}

static Budget share_of(Budget whole, double share, double most_operations) {
    Budget part = budget_share(whole, share);
    if (isinf(whole.deadline_s)) {
        part.operations = fmin(part.operations, most_operations);
    }
    return part;
}

static double step_effort(const Problem *problem, double effort_a_pair) {
    return fmax(LEAST_STEP_EFFORT, effort_a_pair * problem->free_rows.count * problem->node_count);
}

static Error *find_source_bounds(SourceBounds *bounds, Budget *budget) {
    const double effort = source_bounds_effort(bounds->barrier->problem);
    Budget part = share_of(*budget, SOURCE_BOUNDS_SHARE, INFINITY);
    if (effort > part.operations) {
        source_bounds_fill_roughly(bounds);
        return NULL;
    }
    budget->operations -= effort;
    return source_bounds_fill(bounds, &part);
}

static Error *solve_relaxation(const SourceBounds *bounds, SolveRequest *request,
                               Solution *relaxed) {
    SolveRequest part = *request;
    part.budget = share_of(request->budget, RELAXATION_SHARE,
                           step_effort(bounds->barrier->problem, RELAXATION_EFFORT_A_PAIR));
    if (isfinite(part.budget.operations)) {
        request->budget.operations -= part.budget.operations;
    }
    if (bounds->barrier->is_sum) {
        return median_solve(&bounds->costs, part, relaxed);
    }
    return center_solve(&bounds->costs, part, relaxed);
}

static Error *solve_with(Pool *pool, const BarrierProblem *barrier, SolveRequest request,
                         uint32_t restarts, Solution *solution) {
    /* The solvers prove no closer than 1e-9 of a total. */
    const double sure_share = barrier->is_sum ? 1 - 1e-9 : 1;
    const Problem *problem = barrier->problem;
    BarrierIncumbent incumbent = {.rows = POOL_ARRAY(pool, uint32_t, barrier->k)};
    SourceBounds bounds;
    TRY(source_bounds_make(pool, barrier, &bounds));
    TRY(find_source_bounds(&bounds, &request.budget));
    TRY(solve_relaxation(&bounds, &request, solution));
    double bound = request.prove ? solution->bound * sure_share : 0;

    const double search_share = request.prove ? SEARCH_SHARE_BEFORE_PROOF : 1;
    const double most_search =
        request.prove ? step_effort(problem, SEARCH_EFFORT_A_PAIR) : INFINITY;
    const Budget searching = share_of(request.budget, search_share, most_search);
    HeuristicRequest search = {.problem = problem,
                               .picked = request.k,
                               .seed = request.seed,
                               .restarts = restarts > 0 ? restarts : USUAL_RESTARTS,
                               .budget = searching,
                               .start = solution->picks};
    TRY(barrier_descend(pool, &bounds, &search, bound, &incumbent));
    if (isfinite(searching.operations)) {
        request.budget.operations -= searching.operations - search.budget.operations;
    }
    /* A placement at the optimum of the relaxation needs no tree. */
    if (request.prove && solution->proven && !clearly_less(solution->total, incumbent.total)) {
        bound = incumbent.total;
    }
    if (request.prove &&
        request.budget.operations >= FEWEST_TREE_NODES * source_bounds_effort(problem)) {
        TRY(barrier_branch(pool, &bounds, request.budget, &incumbent, &bound));
    }
    problem_picks(problem, incumbent.rows, barrier->k, solution->picks);
    solution->total = barrier_score(barrier, incumbent.total);
    solution->bound = barrier_score(barrier, bound);
    solution->proven = request.prove && bound >= barrier_cutoff(&incumbent);
    return NULL;
}

Error *barrier_solve(const Problem *problem, const Objective *objective, SolveRequest request,
                     uint32_t restarts, Solution *solution) {
    const BarrierProblem barrier = {.problem = problem,
                                    .scheme = objective->barrier->scheme,
                                    .is_sum = objective->barrier->is_sum,
                                    .k = request.k + problem->required_rows.count,
                                    .least_branch_share =
                                        least_branch_share(problem, objective->barrier->is_sum)};
    Pool pool = {0};
    Error *error = solve_with(&pool, &barrier, request, restarts, solution);
    pool_free(&pool);
    return error;
}
