#include "placement/setup_time/tally.h"

#include <string.h>

/* Operations for each node. */
static const double ASSIGNING_A_SITE = 1;
static const double A_PASS = 2.5;

Error *barrier_tally_make(Pool *pool, const Floors *floors, BarrierTally *tally) {
    const BarrierGoal *goal = floors->goal;
    const size_t n = goal->problem->node_count;
    *tally = (BarrierTally){.floors = floors,
                            .scorer = scorer_make(pool, goal->problem, goal->k),
                            .excess = POOL_ARRAY(pool, double, n),
                            .wait_ms = POOL_ARRAY(pool, double, (n * goal->k)),
                            .has_waits = POOL_ARRAY(pool, bool, goal->k)};
    return pool_check(pool);
}

static double floor_of(const BarrierTally *tally, uint32_t source) {
    return floors_row(tally->floors, tally->placed.rows[tally->placed.master[source]])[source];
}

void barrier_tally_begin(BarrierTally *tally, const uint32_t *rows, Budget *budget) {
    const BarrierGoal *goal = tally->floors->goal;
    const uint32_t n = goal->problem->node_count;
    tally->placed = scorer_assign(tally->scorer, rows, goal->k);
    memset(tally->has_waits, 0, goal->k * sizeof(bool));
    double sum = 0;
    double most = 0;
    for (uint32_t source = 0; source < n; source++) {
        const double floor = floor_of(tally, source);
        sum += floor;
        most = larger(most, floor);
    }
    tally->floor_sum = sum;
    tally->total = goal->is_sum ? sum : most;
    budget->operations -= (ASSIGNING_A_SITE * goal->k + A_PASS) * n;
}

static const double *waits_from(BarrierTally *tally, uint32_t asked, Budget *budget) {
    const Placed *placed = &tally->placed;
    const uint32_t n = placed->problem->node_count;
    double *wait_ms = tally->wait_ms + (size_t)asked * n;
    if (!tally->has_waits[asked]) {
        const double *from_asked = problem_row(placed->problem, placed->rows[asked]);
        for (uint32_t node = 0; node < n; node++) {
            const double between_ms = from_asked[placed->nodes[placed->master[node]]];
            wait_ms[node] =
                goal_wait_ms(tally->floors->goal, between_ms + placed->latency_ms[node]);
        }
        tally->has_waits[asked] = true;
        budget->operations -= A_PASS * n;
    }
    return wait_ms;
}

/* The kernel's walk, for one master. */
static double walk(SourceRoutes routes, bool is_sum, const double *wait_ms, double *barrier_ms) {
    double sum = 0;
    double most = 0;
    for (uint32_t at = 1; at < routes.count; at++) {
        const FlowStep step = routes.steps[at];
        const double before = barrier_ms[step.parent];
        const double ending = step.waits ? larger(before, wait_ms[step.node]) : before;
        barrier_ms[at] = ending;
        if (step.data_ms >= 0) {
            sum += routes.rates ? routes.rates[at] * ending : ending;
            most = larger(most, ending + step.data_ms);
        }
    }
    return is_sum ? sum : most;
}

void barrier_tally_time(BarrierTally *tally, uint32_t source, Budget *budget) {
    const BarrierGoal *goal = tally->floors->goal;
    const Placed *placed = &tally->placed;
    const SourceRoutes routes = goal_routes(goal, source);
    const double *wait_ms = waits_from(tally, placed->master[source], budget);
    const double flows_ms = walk(routes, goal->is_sum, wait_ms, placed->scratch->by_step);
    const double cost = goal_source_cost(goal, source, placed->latency_ms[source], flows_ms);
    tally->excess[source] = cost - floor_of(tally, source);
    tally->total = goal->is_sum ? tally->total + tally->excess[source] : larger(tally->total, cost);
    budget->operations -= A_PASS * routes.count;
}

void barrier_tally_offer(BarrierTally *tally, const uint32_t *rows, Budget *budget,
                         BarrierBest *best) {
    const BarrierGoal *goal = tally->floors->goal;
    barrier_tally_begin(tally, rows, budget);
    for (uint32_t source = 0;
         source < goal->problem->node_count && clearly_less(tally->total, best->total); source++) {
        barrier_tally_time(tally, source, budget);
    }
    if (clearly_less(tally->total, best->total)) {
        best->total = tally->total;
        memcpy(best->rows, rows, goal->k * sizeof *rows);
    }
}
