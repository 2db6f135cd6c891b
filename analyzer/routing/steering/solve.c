#include "routing/steering/solve.h"

#include "routing/steering/branch.h"
#include "routing/steering/effort.h"
#include "routing/steering/local_search.h"
#include "routing/steering/simplify.h"

#include <string.h>

/* The penalty's exponent is 2 to these powers. */
enum { GENTLE = 3, GUIDED = 6, STEEPEST = 11 };

/* Without a deadline, a gap of this share ends the local search. */
#define USUAL_TOLERANCE 5e-4

typedef struct {
    const Instance *instance;
    LocalSearch search;
    Relaxation relaxation;
    Choice best;
    double tolerance;
    bool exhausted; /* branch and bound has come to its end */
} Solver;

static void copy_ways(const Instance *instance, Way *to, const Way *from) {
    memcpy(to, from, instance->flow_count * sizeof(Way));
}

static bool is_within(const Solver *solver, double tolerance) {
    return solver->best.peak * (1 - tolerance) <= solver->relaxation.bound;
}

static bool is_proven(const Solver *solver) {
    return solver->exhausted || is_within(solver, PROOF_TOLERANCE);
}

static bool may_search(const Solver *solver, const Budget *budget) {
    return !budget_spent(budget) && !is_within(solver, solver->tolerance);
}

static Error *run_pass(Solver *solver, uint32_t squarings, Budget *budget) {
    double peak = 0;
    TRY(local_search_pass(&solver->search, squarings, budget, &peak));
    if (peak < solver->best.peak * (1 - PROOF_TOLERANCE)) {
        solver->best.peak = peak;
        copy_ways(solver->instance, solver->best.ways, solver->search.ways);
    }
    return NULL;
}

/* Passes under an ever steeper penalty. */
static Error *descend(Solver *solver, uint32_t first, Budget *budget) {
    for (uint32_t squarings = first; squarings <= STEEPEST && may_search(solver, budget);
         squarings++) {
        TRY(run_pass(solver, squarings, budget));
    }
    return NULL;
}

/* Leaves a local optimum: directions that stay near the peak gain weight, and push flows away. */
static Error *guide(Solver *solver, Budget *budget) {
    enum { PASSES = 10, REWEIGHING_SQUARINGS = 4 };
    const double least_weight = 1e-3;
    for (uint32_t pass = 0; pass < PASSES && may_search(solver, budget); pass++) {
        penalty_reweigh(&solver->search.penalty, REWEIGHING_SQUARINGS, least_weight);
        TRY(run_pass(solver, GUIDED, budget));
    }
    return descend(solver, GUIDED + 1, budget);
}

static Error *search_from_relaxation(Solver *solver, Budget whole) {
    enum { MOST_IDLE_CYCLES = 50 };
    const double started_s = clock_seconds();
    Budget budget = whole;
    split_flows_round(&solver->relaxation, solver->search.ways);
    TRY(descend(solver, GUIDED, &budget));
    for (uint32_t idle = 0; idle < MOST_IDLE_CYCLES && may_search(solver, &budget); idle++) {
        const double before = solver->best.peak;
        TRY(guide(solver, &budget));
        if (solver->best.peak < before) {
            idle = 0;
        }
        report_effort("steering", &whole, &budget, started_s);
    }
    return NULL;
}

static Error *improve(Solver *solver, Budget budget) {
    const double relaxation_share = 0.4;
    const double search_share = 0.5;
    const double branching_share = 0.1;
    Budget part = budget_share(budget, relaxation_share);
    TRY(split_flows_solve(&solver->relaxation, solver->tolerance / 2, &part));
    TRY(search_from_relaxation(solver, budget_share(budget, search_share)));
    if (is_proven(solver)) {
        return NULL;
    }
    part = (Budget){budget.operations * branching_share, budget.deadline_s};
    return branch_on_ways(&solver->relaxation, &part, &solver->best, &solver->exhausted);
}

/* A few seconds' worth, and more where a single pass over the flows is long. */
static double usual_operations(const Instance *instance) {
    const double least = 3e9;
    const double most = 3e10;
    const double a_flow_and_node = 500;
    return fmin(least + a_flow_and_node * instance->flow_count * instance->node_count, most);
}

/* With `to_deadline`, the effort is doubled until there is a proof or the time is up. */
static Error *solve_for(Pool *pool, Solver *solver, uint32_t waypoints, double deadline_s,
                        bool to_deadline) {
    const double first_share = 0.1;
    const Instance *instance = solver->instance;
    Budget budget = {usual_operations(instance), deadline_s};
    *solver = (Solver){.instance = instance,
                       .search = local_search_make(pool, instance, waypoints),
                       .best = solver->best,
                       .tolerance = USUAL_TOLERANCE};
    TRY(pool_check(pool));
    copy_ways(instance, solver->search.ways, solver->best.ways);
    Budget part = {budget.operations * first_share, budget_share(budget, 0.5).deadline_s};
    TRY(descend(solver, GENTLE, &part));
    TRY(split_flows_make(pool, instance, waypoints, solver->best.ways, &solver->relaxation));
    TRY(improve(solver, budget));
    while (to_deadline && !is_proven(solver) && !budget_spent(&budget)) {
        solver->tolerance = fmax(solver->tolerance / 10, PROOF_TOLERANCE);
        TRY(improve(solver, budget));
        budget.operations *= 2;
    }
    return NULL;
}

Error *steering_solve(Pool *pool, const Instance *instance, uint32_t most_waypoints,
                      double deadline_s, Solution *solution) {
    Solver solver = {.instance = instance,
                     .best.ways = POOL_ARRAY(pool, Way, instance->flow_count)};
    double *utilisation = POOL_ARRAY(pool, double, instance->direction_count);
    TRY(pool_check(pool));
    const double direct_peak = ways_load(instance, solver.best.ways, utilisation);
    solver.best.peak = direct_peak;
    for (uint32_t waypoints = 1; waypoints <= most_waypoints; waypoints++) {
        const uint32_t counts_left = most_waypoints - waypoints + 1;
        const Budget share = budget_share((Budget){INFINITY, deadline_s}, 1.0 / counts_left);
        Pool scratch = {0};
        Error *error = solve_for(&scratch, &solver, waypoints, share.deadline_s,
                                 counts_left == 1 && isfinite(deadline_s));
        pool_free(&scratch);
        TRY(error);
    }
    drop_needless_waypoints(instance, &solver.best, utilisation);
    *solution = (Solution){.ways = solver.best.ways,
                           .direct_peak = direct_peak,
                           .peak = solver.best.peak,
                           .bound = solver.relaxation.bound,
                           .proven = is_proven(&solver)};
    /* A bound that differs from the peak only by rounding is the peak. */
    if (fabs(solution->peak - solution->bound) <= solution->peak * PROOF_TOLERANCE) {
        solution->bound = solution->peak;
    }
    return NULL;
}
