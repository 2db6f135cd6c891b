#include "placement/schedule.h"

#include "placement/setup_time/solve.h"

/* Efforts are in operations, of which one core does about a billion a second. */
static const double QUICK_LISTING = 2e9;    /* preferred even to a proof */
static const double PATIENT_LISTING = 4e10; /* preferred to a search */
static const double FRONT_LISTING = 1e11;   /* preferred to a searched front */
static const double BRIEF_FRONT_LISTING = 1e9;
static const double PROOF_EFFORT = 6e9;
static const double SEARCH_EFFORT = 8e9;
static const double MOST_FLOOR_EFFORT = 2e9;
static const double LEAST_GUESS_EFFORT = 1e6;
/* A proof on a large network gets this much for each pair of a site and a switch. */
static const double MEDIAN_EFFORT_A_PAIR = 1500;
static const double CENTER_EFFORT_A_PAIR = 500;
/* A cautious rate, for judging what fits in a time limit. */
static const double OPERATIONS_A_SECOND = 5e8;

static const double BRIEF_SHARE = 0.1;
static const double FLOOR_SHARE = 0.25;
static const double GUESSES_SHARE = 0.25;
static const double LISTING_FLOOR_SHARE = 0.1;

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
                       uint32_t k) {
    if (schedule->request->method != METHOD_AUTO) {
        return schedule->request->method;
    }
    const double affordable = affordable_operations(schedule);
    if (schedule_wants_front(schedule, k)) {
        const double worthwhile = schedule->request->brief ? BRIEF_FRONT_LISTING : FRONT_LISTING;
        const double limit = fmin(worthwhile, affordable * (double)all->count);
        if (enumeration_cost(schedule->problem, all, k) <= limit) {
            return METHOD_EXHAUSTIVE;
        }
    }
    const Objectives alone = objective_alone(objective);
    const double cost = enumeration_cost(schedule->problem, &alone, k);
    if (cost <= fmin(QUICK_LISTING * effort_share(schedule), affordable)) {
        return METHOD_EXHAUSTIVE;
    }
    if (objective->separable) {
        return METHOD_EXACT;
    }
    const double patience = isfinite(affordable) ? affordable : PATIENT_LISTING;
    if (cost <= patience) {
        return METHOD_EXHAUSTIVE;
    }
    const bool has_exact = objective->barrier || schedule->problem->limits.count > 0;
    return has_exact ? METHOD_EXACT : METHOD_LOCAL_SEARCH;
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

static double proof_effort(const Problem *problem, const Objective *objective) {
    const double pairs = (double)problem->node_count * problem->free_rows.count;
    const bool is_median = objective->separable && objective->separable(problem).is_sum;
    return fmax(PROOF_EFFORT, (is_median ? MEDIAN_EFFORT_A_PAIR : CENTER_EFFORT_A_PAIR) * pairs);
}

Budget schedule_solving(Schedule *schedule, const Objective *objective, Method method) {
    const Problem *problem = schedule->problem;
    const bool needs_floors = objective->barrier && problem->limits.count == 0;
    const double extra = needs_floors ? barrier_extra_effort(problem) : 0;
    if (method == METHOD_LOCAL_SEARCH) {
        return next_budget(schedule, 1, SEARCH_EFFORT + extra);
    }
    if (method == METHOD_EXACT && schedule->request->method == METHOD_AUTO) {
        return next_budget(schedule, 1, proof_effort(problem, objective) + extra);
    }
    return next_budget(schedule, 1, INFINITY);
}

Budget schedule_listing(Schedule *schedule, const Objectives *listed) {
    return next_budget(schedule, listed->count, INFINITY);
}

Budget schedule_front_search(Schedule *schedule) {
    return next_budget(schedule, 1, SEARCH_EFFORT);
}

Budget schedule_fewest(Schedule *schedule) {
    const Method method = schedule->request->method;
    const bool to_the_end = method == METHOD_EXACT || method == METHOD_EXHAUSTIVE;
    return next_budget(schedule, 1, to_the_end ? INFINITY : PROOF_EFFORT);
}

static Budget first_part(Budget budget, double share, double most_operations) {
    const double now = clock_seconds();
    return (Budget){fmin(budget.operations * share, most_operations),
                    now + (budget.deadline_s - now) * share};
}

Budget budget_for_floor(Budget solving) {
    return first_part(solving, FLOOR_SHARE, MOST_FLOOR_EFFORT);
}

static double guess_effort(const Problem *problem, const Objectives *listed, uint32_t k) {
    return LEAST_GUESS_EFFORT +
           fmin(enumeration_cost(problem, listed, k) * GUESSES_SHARE, SEARCH_EFFORT);
}

Budget budget_for_guess(const Problem *problem, const Objectives *listed, uint32_t k,
                        Budget listing) {
    return first_part(listing, GUESSES_SHARE / (double)listed->count,
                      guess_effort(problem, listed, k));
}

Budget budget_for_listing_floor(const Problem *problem, const Objectives *listed, uint32_t k,
                                Budget listing) {
    return first_part(listing, LISTING_FLOOR_SHARE, guess_effort(problem, listed, k));
}
