#include "placement/placer.h"

#include "model/sites.h"
#include "placement/any_size.h"
#include "placement/assumptions.h"
#include "placement/capacitated/loads.h"
#include "placement/constraints.h"
#include "placement/objectives/list.h"
#include "placement/objectives/sum.h"
#include "placement/request_check.h"
#include "placement/round.h"
#include "placement/solvers.h"

static Error *fit_to_model(Pool *pool, const Model *model, PlaceRequest *request) {
    for (size_t i = 0; i < request->objectives.count; i++) {
        TRY(objective_fit_to_model(pool, model, &request->objectives.items[i]));
    }
    for (size_t i = 0; i < request->limits.count; i++) {
        TRY(objective_fit_to_model(pool, model, &request->limits.items[i].objective));
    }
    return NULL;
}

static Error *build_problem(Placer *placer, const Network *network) {
    const PlaceRequest *request = &placer->request;
    const ProblemTerms *terms = &request->terms;
    Problem *problem = &placer->problem;
    if (terms->candidates.count == 0 && terms->required.count == 0) {
        TRY(sites_require_candidate(network->topology, "--candidates"));
    }
    const Objectives limited = limited_objectives(&request->limits);
    const Needs needs = objectives_needs(&request->objectives) | objectives_needs(&limited);
    const bool sweeps = request->first_k == 1 && !terms->has_capacities;
    TRY(problem_build(placer->pool, network, terms, needs, sweeps, problem));
    problem->limits = request->limits;
    if (problem_allowed_sites(problem) == 0) {
        return error_new("no site is left to choose; widen --candidates or narrow --exclude");
    }
    if (!terms->has_capacities) {
        return NULL;
    }
    if (!isnan(request->max_latency_ms)) {
        problem->limits = (Limits){{{&OBJECTIVE_LATENCY_WORST, request->max_latency_ms}}, 1};
    }
    problem->loads = POOL_ARRAY(placer->pool, Loads, 1);
    TRY(pool_check(placer->pool));
    return loads_build(placer->pool, problem, problem->loads);
}

Error *placer_open(Pool *pool, const Network *network, const PlaceRequest *request, Results *notes,
                   Placer **placer) {
    Placer *made = POOL_ARRAY(pool, Placer, 1);
    TRY(pool_check(pool));
    *made = (Placer){.pool = pool, .request = *request, .results = notes};
    TRY(fit_to_model(pool, &network->model, &made->request));
    TRY(request_check_options(&made->request));
    TRY(build_problem(made, network));
    const size_t sizes = (size_t)request->last_k - request->first_k + 1;
    const bool seeks_masters = request->terms.has_capacities && request->terms.evaluated.count > 0;
    made->schedule =
        (Schedule){.problem = &made->problem,
                   .request = &made->request,
                   .shares_left = sizes * request->objectives.count * (seeks_masters ? 2 : 1),
                   .overdue_s = INFINITY};
    *placer = made;
    return assumptions_note(made);
}

Attempt placer_attempt(const Placer *placer, uint32_t k, const Objective *objective, Method method,
                       Budget budget) {
    const Answer *known = placer->known;
    return (Attempt){.k = k,
                     .objective = objective,
                     .method = method,
                     .seed = placer->request.seed,
                     .restarts = placer->request.restarts,
                     .budget = budget,
                     .known = known && known->k == k ? known : NULL};
}

Error *placer_solve(Placer *placer, Pool *pool, uint32_t k, const Objective *objective,
                    Method method, Answer *answer) {
    TRY(request_check_method(&placer->problem, objective, method));
    if (k == K_ANY) {
        return any_size_solve(placer, pool, objective, method, false, answer);
    }
    Round round = {.pool = pool, .k = k, .asked = method, .objectives = objective_alone(objective)};
    /* `place` enumerates for a second or two to give the spread of the scores, which is not wanted
     * here. */
    const Solver *solver = solver_for(&placer->problem, objective);
    round.insists_on_solver = method == METHOD_AUTO && solver && solver->outruns_enumeration;
    TRY(round_solve(placer, &round));
    *answer = round.answers[0];
    return NULL;
}

Error *placer_assign(Placer *placer, RowSet sites, const uint32_t *master, Placed *placed) {
    if (sites.count > placer->scorer_sites) {
        /* Doubled, so that rising sizes do not each leave a scorer in the pool. */
        const uint32_t doubled = 2 * placer->scorer_sites;
        placer->scorer_sites = sites.count > doubled ? sites.count : doubled;
        placer->scorer = scorer_make(placer->pool, &placer->problem, placer->scorer_sites);
    }
    TRY(pool_check(placer->pool));
    *placed = scorer_assign_to(placer->scorer, sites.rows, sites.count, master);
    return NULL;
}

static Error *find_masters(Placer *placer, Pool *pool, RowSet sites, const Objective *objective,
                           Answer *answer) {
    const Method method = solver_for(&placer->problem, objective)->only_method;
    const Method asked = placer->request.method == METHOD_EXACT ? METHOD_EXACT : METHOD_AUTO;
    Attempt attempt = placer_attempt(placer, sites.count, objective, method,
                                     schedule_solving(&placer->schedule, objective, method, asked));
    attempt.known = NULL;
    attempt.fixed_rows = sites.rows;
    return solver_run(pool, &placer->problem, &attempt, answer);
}

Error *placer_evaluate(Placer *placer, Pool *pool, RowSet sites, const Objective *objective,
                       Answer *answer) {
    if (placer->problem.loads) {
        return find_masters(placer, pool, sites, objective, answer);
    }
    *answer = (Answer){.k = sites.count,
                       .rows = pool_copy(pool, sites.rows, sites.count, sizeof *sites.rows),
                       .proven = true};
    TRY(pool_check(pool));
    Placed placed;
    TRY(placer_assign(placer, sites, NULL, &placed));
    const double score = objective_score(objective, &placed);
    answer->value = isfinite(score) ? score : NAN;
    answer->bound = answer->value;
    answer->outcome = limits_are_met(&placed) ? OUTCOME_FOUND : OUTCOME_IMPOSSIBLE;
    return NULL;
}

Error *placer_evaluate_nodes(Placer *placer, Pool *pool, NodeSet sites, const Objective *objective,
                             Answer *answer) {
    uint32_t *rows = POOL_ARRAY(pool, uint32_t, sites.count);
    TRY(pool_check(pool));
    for (uint32_t row = 0, found = 0; found < sites.count; row++) {
        if (placer->problem.sites.nodes[row] == sites.nodes[found]) {
            rows[found++] = row;
        }
    }
    return placer_evaluate(placer, pool, (RowSet){rows, sites.count}, objective, answer);
}
