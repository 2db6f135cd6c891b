#include "placement/least_size.h"

#include "placement/capacitated/solve.h"
#include "placement/constraints.h"
#include "placement/infeasible.h"
#include "placement/objectives/list.h"
#include "placement/p_center/fewest.h"
#include "placement/side_constraints/least_k.h"

/* Each of these sets `feat` to what the controllers can do. */
static Error *within_latency(Placer *placer, Budget budget, LeastSize *least, const char **feat) {
    const Problem *problem = &placer->problem;
    const double limit_ms = placer->request.max_latency_ms;
    Fewest fewest;
    TRY(fewest_controllers(placer->pool, problem, limit_ms, placer->request.seed, budget, &fewest));
    *least = (LeastSize){{.k = fewest.k, .rows = POOL_ARRAY(placer->pool, uint32_t, fewest.k)},
                         fewest.least_k};
    TRY(pool_check(placer->pool));
    (void)problem_placement(problem, fewest.picks, fewest.k - problem->required_rows.count,
                            least->found.rows);
    *feat = pool_format(placer->pool, "keep every latency within %g ms", limit_ms);
    return placement_value(problem, least->found.rows, fewest.k, &OBJECTIVE_LATENCY_WORST,
                           &least->found.value);
}

static Error *within_capacities(Placer *placer, Budget budget, LeastSize *least,
                                const char **feat) {
    const Problem *problem = &placer->problem;
    const Attempt attempt =
        placer_attempt(placer, 0, placer->request.objectives.items[0], METHOD_EXACT, budget);
    TRY(capacitated_least_k(placer->pool, problem, &attempt, &least->found, &least->least_k));
    if (least->found.outcome != OUTCOME_FOUND) {
        return error_new("even with every allowed site, a placement is %s",
                         infeasible_load(placer, &least->found));
    }
    *feat = problem->limits.count > 0 ? "carry the load within the limit" : "carry the load";
    return NULL;
}

static Error *within_limits(Placer *placer, Budget budget, LeastSize *least, const char **feat) {
    const Problem *problem = &placer->problem;
    const PlaceRequest *request = &placer->request;
    const Objectives limited = limited_objectives(&problem->limits);
    Method method = request->method;
    if (method == METHOD_AUTO || method == METHOD_EXHAUSTIVE) {
        method = METHOD_EXACT;
    }
    placer->request.refuses_time_limit |= request->host.ranks > 1;
    if (request->host.ranks > 1 && isfinite(budget.deadline_s)) {
        return error_usage("ranks could find different counts of controllers within --time-limit; "
                           "give -k, or drop --time-limit");
    }
    uint32_t first_k = problem_fewest_sites(problem);
    while (!limits_have_scores(problem, first_k)) {
        first_k++;
    }
    const Attempt attempt = placer_attempt(placer, first_k, limited.items[0], method, budget);
    LeastK found;
    TRY(least_k_find(placer->pool, problem, &attempt, &found));
    if (!found.rows) {
        return error_new("none found: the search met no placement with %s, but one of %u or more "
                         "controllers may exist%s",
                         limits_text(placer->pool, problem), found.least_k,
                         infeasible_search_advice(placer));
    }
    const Objective *first = request->objectives.items[0];
    if (request->objectives.count == 1 && !objective_is_defined(first, &problem->terms, found.k)) {
        return error_wrap(first->caveat->refusal(&problem->terms), "the limits are met with k = %u",
                          found.k);
    }
    *least = (LeastSize){
        {.k = found.k, .rows = pool_copy(placer->pool, found.rows, found.k, sizeof *found.rows)},
        found.least_k};
    *feat = pool_format(placer->pool, "have %s", limits_text(placer->pool, problem));
    return pool_check(placer->pool);
}

/* Under capacities, the column also shows a limit that --at-most puts on the latency. */
static double latency_limit_ms(const Placer *placer) {
    const Problem *problem = &placer->problem;
    for (size_t i = 0;
         problem->loads && problem->terms.metric == METRIC_MS && i < problem->limits.count; i++) {
        if (problem->limits.items[i].objective == &OBJECTIVE_LATENCY_WORST) {
            return problem->limits.items[i].most;
        }
    }
    return placer->request.max_latency_ms;
}

Error *least_size_find(Placer *placer, LeastSize *least) {
    /* Half of the time to find k, and half for the best placements of that size. */
    placer->schedule.shares_left = 2;
    const Budget budget = schedule_fewest(&placer->schedule);
    placer->schedule.shares_left = placer->request.objectives.count;
    const char *feat = "";
    if (placer->problem.loads) {
        TRY(within_capacities(placer, budget, least, &feat));
    } else if (!isnan(placer->request.max_latency_ms)) {
        TRY(within_latency(placer, budget, least, &feat));
    } else {
        TRY(within_limits(placer, budget, least, &feat));
    }
    const uint32_t k = least->found.k;
    TABLE_ROW(results_add(placer->results, "fewest", "max_latency_ms k:int k_bound:int proven:int"),
              cell_real(latency_limit_ms(placer)), cell_int(k), cell_int(least->least_k),
              cell_int(k == least->least_k));
    RESULTS_NOTE(placer->results, "fewest-controllers",
                 "%u controller%s can %s, and fewer than %u cannot", k, plural(k), feat,
                 least->least_k);
    return NULL;
}
