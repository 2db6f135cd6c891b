#include "placement/setup_time/evaluation.h"

#include <string.h>

/* Operations for each node. */
static const double ASSIGNING_A_SITE = 1;
static const double A_PASS = 2.5;

Error *evaluation_make(Pool *pool, const SourceBounds *bounds, Evaluation *evaluation) {
    const BarrierProblem *barrier = bounds->barrier;
    const size_t n = barrier->problem->node_count;
    *evaluation = (Evaluation){.bounds = bounds,
                               .scorer = scorer_make(pool, barrier->problem, barrier->k),
                               .excess = POOL_ARRAY(pool, double, n),
                               .wait_ms = POOL_ARRAY(pool, double, (n * barrier->k)),
                               .has_waits = POOL_ARRAY(pool, bool, barrier->k)};
    return pool_check(pool);
}

static double lower_bound_of(const Evaluation *evaluation, uint32_t source) {
    return source_bounds_row(evaluation->bounds,
                             evaluation->placed.rows[evaluation->placed.master[source]])[source];
}

void evaluation_begin(Evaluation *evaluation, const uint32_t *rows, Budget *budget) {
    const BarrierProblem *barrier = evaluation->bounds->barrier;
    const uint32_t n = barrier->problem->node_count;
    evaluation->placed = scorer_assign(evaluation->scorer, rows, barrier->k);
    memset(evaluation->has_waits, 0, barrier->k * sizeof(bool));
    double sum = 0;
    double most = 0;
    for (uint32_t source = 0; source < n; source++) {
        const double lower_bound = lower_bound_of(evaluation, source);
        sum += lower_bound;
        most = larger(most, lower_bound);
    }
    evaluation->bound_sum = sum;
    evaluation->total = barrier->is_sum ? sum : most;
    budget->operations -= (ASSIGNING_A_SITE * barrier->k + A_PASS) * n;
}

static const double *waits_from(Evaluation *evaluation, uint32_t asked, Budget *budget) {
    const Placed *placed = &evaluation->placed;
    const uint32_t n = placed->problem->node_count;
    double *wait_ms = evaluation->wait_ms + (size_t)asked * n;
    if (!evaluation->has_waits[asked]) {
        const double *from_asked = problem_row(placed->problem, placed->rows[asked]);
        for (uint32_t node = 0; node < n; node++) {
            const double between_ms = from_asked[placed->nodes[placed->master[node]]];
            wait_ms[node] =
                barrier_wait_ms(evaluation->bounds->barrier, between_ms + placed->latency_ms[node]);
        }
        evaluation->has_waits[asked] = true;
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

void evaluation_time(Evaluation *evaluation, uint32_t source, Budget *budget) {
    const BarrierProblem *barrier = evaluation->bounds->barrier;
    const Placed *placed = &evaluation->placed;
    const SourceRoutes routes = barrier_routes(barrier, source);
    const double *wait_ms = waits_from(evaluation, placed->master[source], budget);
    const double flows_ms = walk(routes, barrier->is_sum, wait_ms, placed->scratch->by_step);
    const double cost = barrier_source_cost(barrier, source, placed->latency_ms[source], flows_ms);
    evaluation->excess[source] = cost - lower_bound_of(evaluation, source);
    evaluation->total = barrier->is_sum ? evaluation->total + evaluation->excess[source]
                                        : larger(evaluation->total, cost);
    budget->operations -= A_PASS * routes.count;
}

void evaluation_offer(Evaluation *evaluation, const uint32_t *rows, Budget *budget,
                      BarrierIncumbent *incumbent) {
    const BarrierProblem *barrier = evaluation->bounds->barrier;
    evaluation_begin(evaluation, rows, budget);
    for (uint32_t source = 0;
         source < barrier->problem->node_count && clearly_less(evaluation->total, incumbent->total);
         source++) {
        evaluation_time(evaluation, source, budget);
    }
    if (clearly_less(evaluation->total, incumbent->total)) {
        incumbent->total = evaluation->total;
        memcpy(incumbent->rows, rows, barrier->k * sizeof *rows);
    }
}
