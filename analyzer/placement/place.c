/* Sets up the problem, settles which counts of controllers to try, and runs a round for each. */
#include "placement/place.h"

#include "model/sites.h"
#include "placement/constraints.h"
#include "placement/objectives/list.h"
#include "placement/p_center/fewest.h"
#include "placement/placing.h"
#include "placement/request_check.h"
#include "placement/routing_note.h"

static void add_fewest(const Placing *placing, uint32_t k, uint32_t least_k) {
    TABLE_ROW(
        results_add(placing->results, "fewest", "max_latency_ms k:int k_bound:int proven:int"),
        cell_real(placing->request->max_latency_ms), cell_int(k), cell_int(least_k),
        cell_int(k == least_k));
}

static Error *place_fewest(Pool *pool, Placing *placing) {
    const Problem *problem = placing->problem;
    const double limit_ms = placing->request->max_latency_ms;
    /* One share of the time to find k, and one for the best placement of that size. */
    placing->schedule.shares_left = 2;
    Fewest fewest;
    TRY(fewest_controllers(pool, problem, limit_ms, placing->request->seed,
                           schedule_fewest(&placing->schedule), &fewest));
    const uint32_t k = fewest.k;
    const bool is_least = k == fewest.least_k;
    Answer answer;
    TRY(placing_solve(pool, placing, k, LIMITED_OBJECTIVE, METHOD_EXACT, &answer));
    if (clearly_less(limit_ms, answer.value)) {
        (void)problem_placement(problem, fewest.picks, k - problem->required_rows.count,
                                answer.rows);
        TRY(placement_value(problem, answer.rows, k, LIMITED_OBJECTIVE, &answer.value));
    }
    answer.proven = answer.proven && is_least;
    add_fewest(placing, k, fewest.least_k);
    RESULTS_NOTE(placing->results, "fewest-controllers",
                 "%u controller%s can keep every latency within %g ms, and fewer than %u cannot", k,
                 plural(k), limit_ms, fewest.least_k);
    return place_tables_add_answer(&placing->tables, k, LIMITED_OBJECTIVE, &answer, NULL, 0);
}

static bool all_have_scores(const Objectives *objectives, const ProblemTerms *terms, uint32_t k) {
    for (size_t i = 0; i < objectives->count; i++) {
        if (!objective_is_defined(objectives->items[i], terms, k)) {
            return false;
        }
    }
    return true;
}

static Error *place_fewest_within_limits(Pool *pool, Placing *placing) {
    const Problem *problem = placing->problem;
    const PlaceRequest *request = placing->request;
    const Objectives limited = limited_objectives(&problem->limits);
    Method method = request->method;
    if (method == METHOD_AUTO || method == METHOD_EXHAUSTIVE) {
        method = METHOD_EXACT;
    }
    /* Half of the time to find k, and half for the best placements of that size. */
    placing->schedule.shares_left = 2;
    Budget budget = schedule_fewest(&placing->schedule);
    placing->schedule.shares_left = request->objectives.count;
    if (request->host.ranks > 1 && isfinite(budget.deadline_s)) {
        return error_usage("ranks could find different counts of controllers within --time-limit; "
                           "give -k, or drop --time-limit");
    }
    uint32_t first_k = problem->required_rows.count > 0 ? problem->required_rows.count : 1;
    while (!all_have_scores(&limited, &problem->terms, first_k)) {
        first_k++;
    }
    const Attempt attempt = placing_attempt(placing, first_k, limited.items[0], method, budget);
    LeastK *least = &placing->least;
    TRY(least_k_find(pool, problem, &attempt, least));
    const Objective *first = request->objectives.items[0];
    if (request->objectives.count == 1 && !objective_is_defined(first, &problem->terms, least->k)) {
        return error_wrap(first->caveat->refusal(&problem->terms), "the limits are met with k = %u",
                          least->k);
    }
    add_fewest(placing, least->k, least->least_k);
    RESULTS_NOTE(placing->results, "fewest-controllers",
                 "%u controller%s can have %s, and fewer than %u cannot", least->k,
                 plural(least->k), limits_text(pool, problem), least->least_k);
    return placing_round(pool, placing, least->k);
}

static Error *require_some_placement(Pool *pool, const Placing *placing) {
    const PlaceRequest *request = placing->request;
    if (request->limits.count == 0 || placing->outcomes[OUTCOME_FOUND] > 0) {
        return NULL;
    }
    const char *counts = pool_format(pool, "%u", request->first_k);
    if (request->last_k > request->first_k) {
        counts = pool_format(pool, "%u to %u", request->first_k, request->last_k);
    }
    const char *limits = limits_text(pool, placing->problem);
    if (placing->outcomes[OUTCOME_NONE_FOUND] == 0) {
        return error_new("impossible: no placement of %s has %s; raise --at-most, or drop -k to "
                         "find how many controllers it takes",
                         counts, limits);
    }
    return error_new("none found: the search met no placement of %s with %s, but one may exist; "
                     "try --method exact, or a longer --time-limit",
                     counts, limits);
}

static void note_weights(const PlaceTables *tables) {
    Results *results = tables->results;
    const Objectives all = tables->names_leaders ? objectives_all() : objectives_general();
    Text names = {.pool = results->pool};
    for (size_t i = 0; i < all.count; i++) {
        if (all.items[i]->counts_node_weights) {
            text_add(&names, names.length > 0 ? " and " : "");
            text_add(&names, all.items[i]->name);
        }
    }
    RESULTS_NOTE(results, "node-weights", "node weights count in %s; a node without one weighs 1",
                 text_string(&names));
}

static Error *place_with(Pool *pool, const Network *network, const PlaceRequest *request,
                         Results *results) {
    const bool names_candidates = request->terms.candidates.count > 0;
    if (!names_candidates && request->terms.required.count == 0) {
        TRY(sites_require_candidate(network->topology, "--candidates"));
    }
    Problem problem;
    const Objectives limited = limited_objectives(&request->limits);
    const Needs needs = objectives_needs(&request->objectives) | objectives_needs(&limited);
    TRY(problem_build(pool, network, &request->terms, needs, request->first_k == 1, &problem));
    problem.limits = request->limits;
    TRY(place_request_check(&problem, request));
    const size_t shares = (request->last_k - request->first_k + 1) * request->objectives.count;
    Placing placing = {
        .problem = &problem,
        .request = request,
        .results = results,
        .tables = place_tables_make(&problem, request, results),
        .schedule = {.problem = &problem, .request = request, .shares_left = shares}};
    if (problem.weighted) {
        note_weights(&placing.tables);
    }
    if (!names_candidates) {
        sites_note_passed_over(network->topology, "--candidates or --require", results);
    }
    TRY(routing_note_add(pool, &problem, results));
    if (!isnan(request->max_latency_ms)) {
        return place_fewest(pool, &placing);
    }
    if (request->first_k == 0) {
        return place_fewest_within_limits(pool, &placing);
    }
    TRY(place_tables_check_evaluated(&placing.tables));
    for (uint32_t k = request->first_k; k <= request->last_k; k++) {
        Pool scratch = {0};
        Error *error = placing_round(&scratch, &placing, k);
        pool_free(&scratch);
        TRY(error);
    }
    return require_some_placement(pool, &placing);
}

static PlaceRequest request_under(const Model *model, PlaceRequest request) {
    for (size_t i = 0; i < request.objectives.count; i++) {
        request.objectives.items[i] = objective_under(model, request.objectives.items[i]);
    }
    for (size_t i = 0; i < request.limits.count; i++) {
        Limit *limit = &request.limits.items[i];
        limit->objective = objective_under(model, limit->objective);
    }
    return request;
}

Error *place(const Network *network, const PlaceRequest *request, Results *results) {
    Pool pool = {0};
    const PlaceRequest fitted = request_under(&network->model, *request);
    Error *error = place_with(&pool, network, &fitted, results);
    pool_free(&pool);
    TRY(error);
    return results_check(results);
}
