#include "placement/setup_time/thinning.h"

/* By step of the whole tree. */
typedef struct {
    double *rate;    /* of the flows that end at or beyond it */
    double *data_ms; /* the longest of theirs; negative where there is none */
    uint32_t *kept;  /* the step of the thinned tree that it is, or is counted at */
} Branches;

static double rate_at(SourceRoutes routes, uint32_t at) {
    if (routes.steps[at].data_ms < 0) {
        return 0;
    }
    return routes.rates ? routes.rates[at] : 1;
}

static void sum_branches(SourceRoutes routes, const Branches *branches) {
    for (uint32_t at = 0; at < routes.count; at++) {
        branches->rate[at] = rate_at(routes, at);
        branches->data_ms[at] = routes.steps[at].data_ms;
    }
    for (uint32_t at = routes.count - 1; at > 0; at--) {
        const uint32_t parent = routes.steps[at].parent;
        branches->rate[parent] += branches->rate[at];
        branches->data_ms[parent] = larger(branches->data_ms[parent], branches->data_ms[at]);
    }
}

/* If a step is kept, so is its parent. The source's own branches stay, as no flow ends at it. */
static bool is_kept(const BarrierGoal *goal, const Branches *branches, FlowStep step, uint32_t at) {
    const double *measure = goal->is_sum ? branches->rate : branches->data_ms;
    return step.parent == 0 || measure[at] >= goal->least_branch_share * measure[0];
}

/* `steps` and `rates` have room for the whole tree. Returns how many are used. */
static uint32_t cut_branches(const BarrierGoal *goal, SourceRoutes whole, const Branches *branches,
                             FlowStep *steps, double *rates) {
    uint32_t count = 1;
    for (uint32_t at = 1; at < whole.count; at++) {
        FlowStep step = whole.steps[at];
        const uint32_t parent = branches->kept[step.parent];
        if (is_kept(goal, branches, step, at)) {
            step.parent = parent;
            steps[count] = step;
            rates[count] = rate_at(whole, at);
            branches->kept[at] = count++;
            continue;
        }
        branches->kept[at] = parent;
        rates[parent] += rate_at(whole, at);
        steps[parent].data_ms = larger(steps[parent].data_ms, step.data_ms);
    }
    return count;
}

Error *thin_routes(Pool *pool, const BarrierGoal *goal, SourceRoutes *by_source) {
    const uint32_t most_steps = goal->problem->network->most_steps;
    const Branches branches = {.rate = POOL_ARRAY(pool, double, most_steps),
                               .data_ms = POOL_ARRAY(pool, double, most_steps),
                               .kept = POOL_ARRAY(pool, uint32_t, most_steps)};
    FlowStep *steps = POOL_ARRAY(pool, FlowStep, most_steps);
    double *rates = POOL_ARRAY(pool, double, most_steps);
    TRY(pool_check(pool));
    for (uint32_t source = 0; source < goal->problem->node_count; source++) {
        SourceRoutes routes = goal_routes(goal, source);
        if (goal->least_branch_share > 0 && routes.count > 0) {
            sum_branches(routes, &branches);
            routes.count = cut_branches(goal, routes, &branches, steps, rates);
            routes.steps = pool_copy(pool, steps, routes.count, sizeof *steps);
            routes.rates = pool_copy(pool, rates, routes.count, sizeof *rates);
        }
        by_source[source] = routes;
    }
    return pool_check(pool);
}
