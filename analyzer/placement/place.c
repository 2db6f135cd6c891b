/* Settles which counts of controllers to try, and turns the round of each into rows. */
#include "placement/place.h"

#include "placement/any_size.h"
#include "placement/assumptions.h"
#include "placement/cloud.h"
#include "placement/infeasible.h"
#include "placement/least_size.h"
#include "placement/objectives/list.h"
#include "placement/pareto.h"
#include "placement/request_check.h"
#include "placement/solvers.h"

typedef struct {
    Placer *placer;
    PlaceTables tables;
    bool is_size_proven;                     /* false where fewer controllers may do */
    size_t outcomes[OUTCOME_NONE_FOUND + 1]; /* how many answers had each */
    const char *load_failure; /* of the last k without a placement under capacities */
    bool used_restarts;
} Placing;

/* The sites of --evaluate. They come first in the tables of details. */
static Error *evaluate(Pool *pool, const Placing *placing, const Objective *objective,
                       Answer *answer) {
    Placer *placer = placing->placer;
    const Problem *problem = &placer->problem;
    TRY(placer_evaluate_nodes(placer, pool, problem->terms.evaluated, objective, answer));
    if (answer->outcome != OUTCOME_FOUND && problem->loads) {
        return error_new("serving every switch from the sites of --evaluate is %s",
                         infeasible_load(placer, answer));
    }
    if (answer->outcome != OUTCOME_FOUND) {
        RESULTS_WARN(placer->results, "evaluated-over-limit",
                     "the placement of --evaluate does not meet --at-most, so it may score better "
                     "than the best that does; --table limits has its scores");
    }
    if (!answer->proven) {
        RESULTS_WARN(placer->results, "evaluation-unproven",
                     "other masters might bring the evaluated sites' %s as low as %g %s",
                     objective->name, answer->bound, objective_unit(objective, problem));
    }
    const bool is_first = placing->tables.assignment->row_count == 0;
    return is_first ? place_tables_add_details(&placing->tables, "evaluated", answer) : NULL;
}

static Error *add_row(Pool *pool, Placing *placing, BestRow row) {
    const Placer *placer = placing->placer;
    Results *results = placer->results;
    if (placer->request.method == METHOD_AUTO && !placer->request.brief) {
        RESULTS_NOTE(results, "method-chosen", "auto chose %s for %s",
                     word_at(pool, METHOD_CHOICES, (int)row.answer.method), row.objective->name);
    }
    if (placer->problem.loads && row.answer.outcome != OUTCOME_FOUND) {
        placing->load_failure = pool_format(placer->pool, "a placement with k = %u is %s",
                                            row.answer.k, infeasible_load(placer, &row.answer));
        RESULTS_WARN(results, "no-placement", "%s", placing->load_failure);
    }
    Answer evaluated;
    if (placer->problem.terms.evaluated.count > 0) {
        TRY(evaluate(pool, placing, row.objective, &evaluated));
        row.evaluated = &evaluated;
    }
    placing->used_restarts |= solver_used_restarts(&placer->problem, row.objective, &row.answer);
    row.answer.proven &= placing->is_size_proven;
    placing->outcomes[row.answer.outcome]++;
    return place_tables_add_best(&placing->tables, &row);
}

static Objectives objectives_at(const Placer *placer, uint32_t k) {
    const Problem *problem = &placer->problem;
    Objectives scored = {.count = 0};
    for (size_t i = 0; i < placer->request.objectives.count; i++) {
        const Objective *objective = placer->request.objectives.items[i];
        /* A controller that fails at a mere site takes no switch with it, so placements differ. */
        const bool ties_break =
            objective == &OBJECTIVE_CUT_OFF && problem->switch_count < problem->node_count;
        if (objective_has_caveat(objective, &problem->terms, k) && !ties_break) {
            RESULTS_NOTE(placer->results, objective->caveat->note_id, "%s",
                         objective->caveat->note);
        }
        if (objective_is_defined(objective, &problem->terms, k)) {
            scored.items[scored.count++] = objective;
        }
    }
    assumptions_note_size(placer, k);
    return scored;
}

static Error *place_size(Pool *pool, Placing *placing, uint32_t k) {
    Placer *placer = placing->placer;
    Round round = {.pool = pool,
                   .k = k,
                   .asked = placer->request.method,
                   .objectives = objectives_at(placer, k),
                   .bounds_heuristics = true};
    round.wants_front = schedule_wants_front(&placer->schedule, k) && round.objectives.count > 0;
    TRY(round_solve(placer, &round));
    if (round.wants_front) {
        TRY(pareto_add(placer, &round, &placing->tables));
    }
    for (size_t i = 0, column = 0; i < round.objectives.count; i++) {
        BestRow row = {.objective = round.objectives.items[i], .answer = round.answers[i]};
        if (row.answer.method == METHOD_EXHAUSTIVE) {
            row.enumerated = &round.enumeration;
            row.column = column++;
        }
        TRY(add_row(pool, placing, row));
    }
    if (round.wants_front && round.objectives.count > 1) {
        return cloud_add(pool, &placing->tables, k, &round.objectives);
    }
    return NULL;
}

static Error *place_range(Placing *placing) {
    const PlaceRequest *request = &placing->placer->request;
    for (uint32_t k = request->first_k; k <= request->last_k; k++) {
        Pool scratch = {0};
        Error *error = place_size(&scratch, placing, k);
        pool_free(&scratch);
        TRY(error);
    }
    return NULL;
}

static Error *place_any_size(Placing *placing) {
    Placer *placer = placing->placer;
    const Objectives scored = objectives_at(placer, problem_allowed_sites(&placer->problem));
    for (size_t i = 0; i < scored.count; i++) {
        BestRow row = {.objective = scored.items[i]};
        TRY(any_size_solve(placer, placer->pool, row.objective, placer->request.method, true,
                           &row.answer));
        TRY(add_row(placer->pool, placing, row));
    }
    return NULL;
}

/* The p-center solver knows nothing of the limit, and may stop short of the placement that met it.
 */
static Error *place_within_latency(Placing *placing, const Answer *within) {
    Placer *placer = placing->placer;
    Round round = {.pool = placer->pool,
                   .k = within->k,
                   .asked = placer->request.method,
                   .objectives = placer->request.objectives,
                   .insists_on_solver = true};
    placer->known = within;
    TRY(round_solve(placer, &round));
    BestRow row = {.objective = round.objectives.items[0], .answer = round.answers[0]};
    if (clearly_less(placer->request.max_latency_ms, row.answer.value)) {
        row.answer.rows = within->rows;
        row.answer.value = within->value;
    }
    return add_row(placer->pool, placing, row);
}

static Error *place_least_size(Placing *placing) {
    Placer *placer = placing->placer;
    LeastSize *least = POOL_ARRAY(placer->pool, LeastSize, 1);
    TRY(pool_check(placer->pool));
    TRY(least_size_find(placer, least));
    placing->is_size_proven = least->found.k == least->least_k;
    if (placer->problem.limits.count == 0 && !placer->problem.loads) {
        return place_within_latency(placing, &least->found);
    }
    placer->known = &least->found;
    return place_size(placer->pool, placing, least->found.k);
}

static Error *place_in(Pool *pool, const Network *network, const PlaceRequest *request,
                       Results *results, Placing *placing) {
    TRY(placer_open(pool, network, request, results, &placing->placer));
    Placer *placer = placing->placer;
    TRY(request_check_counts(&placer->problem, &placer->request));
    placing->tables = place_tables_make(placer);
    schedule_limit_overrun(&placer->schedule);
    if (request->first_k == 0 || !isnan(request->max_latency_ms)) {
        return place_least_size(placing);
    }
    TRY(request->first_k == K_ANY ? place_any_size(placing) : place_range(placing));
    if (placing->outcomes[OUTCOME_FOUND] > 0 || !placing->tables.has_status) {
        return NULL;
    }
    const bool is_proven = placing->outcomes[OUTCOME_NONE_FOUND] == 0;
    if (placing->load_failure) {
        return infeasible_capacities(placer, is_proven, placing->load_failure);
    }
    return infeasible_limits(placer, is_proven);
}

Error *place_noting_restarts(const Network *network, const PlaceRequest *request, Results *results,
                             bool *used_restarts) {
    Pool pool = {0};
    Placing placing = {.is_size_proven = true};
    Error *error = place_in(&pool, network, request, results, &placing);
    pool_free(&pool);
    TRY(error);
    *used_restarts = placing.used_restarts;
    return results_check(results);
}

Error *place(const Network *network, const PlaceRequest *request, Results *results) {
    bool used_restarts = false;
    return place_noting_restarts(network, request, results, &used_restarts);
}
