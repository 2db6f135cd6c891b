#include "placement/schedule.h"

#include "placement/solvers.h"

/* Efforts are in operations, of which one core does about a billion a second. */
static const double QUICK_ENUMERATION = 2e9;    /* preferred even to a proof */
static const double PATIENT_ENUMERATION = 4e10; /* preferred to a search */
static const double FRONT_ENUMERATION = 1e11;   /* preferred to a searched front */
static const double BRIEF_FRONT_ENUMERATION = 1e9;
static const double LEAST_SIZE_EFFORT = 6e9;
static const double SEARCH_EFFORT = 8e9;
static const double MOST_BOUND_EFFORT = 2e9;
static const double LEAST_GUESS_EFFORT = 1e6;

static const double BRIEF_SHARE = 0.1;
static const double BOUND_SHARE = 0.25;
static const double GUESSES_SHARE = 0.25;
static const double ENUMERATION_BOUND_SHARE = 0.1;

static const double OVERRUN_S = 0.25;

void schedule_limit_overrun(Schedule *schedule) {
    /* The first search starts even where reading the network took all the time. */
    schedule->overdue_s = fmax(schedule->request->deadline_s, clock_seconds()) + OVERRUN_S;
}

bool schedule_is_overdue(const Schedule *schedule) {
    return clock_seconds() >= schedule->overdue_s;
}

static double effort_share(const Schedule *schedule) {
    return schedule->request->brief ? BRIEF_SHARE : 1;
}

bool schedule_wants_front(const Schedule *schedule, uint32_t k) {
    const PlaceRequest *request = schedule->request;
    return request->pareto && (!request->brief || k == request->last_k);
}

/* The operations that fit in one share of the time. */
static double affordable_operations(const Schedule *schedule) {
    const PlaceRequest *request = schedule->request;
    /* Ranks of a cluster must choose alike, so they cannot go by their clocks. */
    if (request->host.ranks > 1 || !isfinite(request->deadline_s)) {
        return INFINITY;
    }
    return OPERATIONS_A_SECOND * (request->deadline_s - clock_seconds()) /
           (double)schedule->shares_left;
}

Method schedule_method(const Schedule *schedule, const Objectives *all, const Objective *objective,
                       uint32_t k, Method asked) {
    if (asked != METHOD_AUTO) {
        return asked;
    }
    const Solver *solver = solver_for(schedule->problem, objective);
    if (solver && solver->only_method != METHOD_AUTO) {
        return solver->only_method;
    }
    const double affordable = affordable_operations(schedule);
    if (schedule_wants_front(schedule, k)) {
        const double worthwhile =
            schedule->request->brief ? BRIEF_FRONT_ENUMERATION : FRONT_ENUMERATION;
        const double limit = fmin(worthwhile, affordable * (double)all->count);
        if (enumeration_cost(schedule->problem, all, k) <= limit) {
            return METHOD_EXHAUSTIVE;
        }
    }
    const Objectives alone = objective_alone(objective);
    const double cost = enumeration_cost(schedule->problem, &alone, k);
    if (cost <= fmin(QUICK_ENUMERATION * effort_share(schedule), affordable)) {
        return METHOD_EXHAUSTIVE;
    }
    const Solver *own = solver_without_constraints(schedule->problem, objective);
    if (own && own->outruns_enumeration) {
        return METHOD_EXACT;
    }
    const double patience = isfinite(affordable) ? affordable : PATIENT_ENUMERATION;
    if (cost <= patience) {
        return METHOD_EXHAUSTIVE;
    }
    return solver ? METHOD_EXACT : METHOD_LOCAL_SEARCH;
}

static Budget next_budget(Schedule *schedule, size_t shares, double operations) {
    const double deadline = schedule->request->deadline_s;
    Budget budget = {.operations = operations * effort_share(schedule), .deadline_s = INFINITY};
    if (isfinite(deadline)) {
        const double now = clock_seconds();
        budget.operations = INFINITY;
        budget.deadline_s = now + (deadline - now) * (double)shares / (double)schedule->shares_left;
    }
    if (schedule->shares_left > shares) {
        schedule->shares_left -= shares;
    }
    return budget;
}

Budget schedule_solving(Schedule *schedule, const Objective *objective, Method method,
                        Method asked) {
    const bool has_fixed_effort =
        method == METHOD_LOCAL_SEARCH || (method == METHOD_EXACT && asked == METHOD_AUTO);
    return next_budget(schedule, 1,
                       has_fixed_effort ? solver_effort(schedule->problem, objective, method)
                                        : INFINITY);
}

Budget schedule_enumeration(Schedule *schedule, const Objectives *enumerated) {
    return next_budget(schedule, enumerated->count, INFINITY);
}

Budget schedule_front_search(Schedule *schedule) {
    return next_budget(schedule, 1, SEARCH_EFFORT);
}

Budget schedule_fewest(Schedule *schedule) {
    const Method method = schedule->request->method;
    const bool to_the_end = method == METHOD_EXACT || method == METHOD_EXHAUSTIVE;
    double effort = LEAST_SIZE_EFFORT;
    if (schedule->problem->loads) {
        effort =
            solver_effort(schedule->problem, schedule->request->objectives.items[0], METHOD_EXACT);
    }
    return next_budget(schedule, 1, to_the_end ? INFINITY : effort);
}

static Budget first_part(Budget budget, double share, double most_operations) {
    Budget part = budget_share(budget, share);
    part.operations = fmin(part.operations, most_operations);
    return part;
}

Budget budget_for_bound(Budget solving) {
    return first_part(solving, BOUND_SHARE, MOST_BOUND_EFFORT);
}

static double guess_effort(const Problem *problem, const Objectives *enumerated, uint32_t k) {
    return LEAST_GUESS_EFFORT +
           fmin(enumeration_cost(problem, enumerated, k) * GUESSES_SHARE, SEARCH_EFFORT);
}

Budget budget_for_guess(const Problem *problem, const Objectives *enumerated, uint32_t k,
                        Budget enumeration) {
    return first_part(enumeration, GUESSES_SHARE / (double)enumerated->count,
                      guess_effort(problem, enumerated, k));
}

Budget budget_for_enumeration_bound(const Problem *problem, const Objectives *enumerated,
                                    uint32_t k, Budget enumeration) {
    return first_part(enumeration, ENUMERATION_BOUND_SHARE, guess_effort(problem, enumerated, k));
}
