#include "placement/capacitated/place.h"

#include "base/progress.h"
#include "model/sites.h"
#include "placement/capacitated/bisect.h"
#include "placement/capacitated/tables.h"
#include "placement/constraints.h"
#include "placement/objectives/list.h"
#include "placement/routing_note.h"
#include "placement/schedule.h"

/* In operations, for each answer, unless --time-limit or --method exact says otherwise. */
static const double EFFORT = 8e9;
static const double EFFORT_A_PAIR = 1500;
/* From here on, the same problem without capacities is worth solving first. */
static const size_t MANY_PAIRS = 40000;
static const char *const SEARCH_LONGER = "--time-limit SECONDS or --method exact searches longer";

typedef struct {
    Pool *pool;
    const PlaceRequest *request;
    Results *results;
    Loads loads;
    CapacityTables tables;
    size_t shares_left; /* of the time */
    Outcome best;
    Outcome evaluated;
    const char *failure; /* of the last k without a plan */
} Placing;

static Budget next_budget(Placing *placing) {
    const PlaceRequest *request = placing->request;
    Budget budget = {INFINITY, INFINITY};
    if (isfinite(request->deadline_s)) {
        const double now = clock_seconds();
        budget.deadline_s = now + (request->deadline_s - now) / (double)placing->shares_left;
    } else if (request->method == METHOD_AUTO) {
        const double pairs = (double)instance_pairs(&placing->loads.instance);
        budget.operations = fmax(EFFORT, EFFORT_A_PAIR * pairs);
    }
    if (placing->shares_left > 1) {
        placing->shares_left--;
    }
    return budget;
}

/* Capacities can only raise a score, so the answer without them gives a bound, and sites to start
 * from. A small instance needs neither. */
static Error *solve_without_capacities(Placing *placing, const Instance *instance,
                                       const Objective *objective, Budget budget, Answer *answer) {
    *answer = (Answer){.bound = NAN};
    const bool has_usual_sites = instance->state == placing->loads.instance.state;
    if (instance_pairs(instance) < MANY_PAIRS || !has_usual_sites) {
        return NULL;
    }
    const Attempt attempt = {.k = instance->k,
                             .objective = objective,
                             .method = METHOD_EXACT,
                             .seed = placing->request->seed,
                             .budget = budget_for_floor(budget)};
    return method_run(placing->pool, placing->loads.problem, &attempt, answer);
}

/* The loads are priced for the objective. A plan that the outcome has found is the start. */
static Error *solve(Placing *placing, const Instance *instance, const Objective *objective,
                    Outcome *outcome) {
    const SeparableForm form = objective->separable(placing->loads.problem);
    const uint64_t seed = placing->request->seed;
    Budget budget = next_budget(placing);
    Plan *plan = &outcome->plan;
    Answer unlimited;
    TRY(solve_without_capacities(placing, instance, objective, budget, &unlimited));
    if (outcome->verdict != VERDICT_FOUND) {
        TRY(branch_find(instance, unlimited.rows, seed, &budget, plan, &outcome->verdict));
    }
    if (outcome->verdict != VERDICT_FOUND) {
        return NULL;
    }
    plan->total = plan_total(instance, plan->master);
    double bound = 0;
    if (form.is_sum) {
        TRY(branch_minimise(instance, seed, &budget, plan, &bound));
    } else {
        TRY(bisect_worst(instance, seed, &budget, plan, &bound));
    }
    TRY(loads_tidy(&placing->loads, instance->k, plan));
    const double value = form.is_sum ? plan->total : plan_dearest(instance, plan->master);
    outcome->value = form.offset + form.scale * value;
    outcome->bound = fmax(form.offset + form.scale * bound, unlimited.bound);
    outcome->proven = !clearly_less(outcome->bound, outcome->value);
    if (outcome->proven) {
        outcome->bound = outcome->value;
    }
    if (!outcome->proven && isinf(placing->request->deadline_s)) {
        RESULTS_NOTE(placing->results, "fixed-effort",
                     "where proven is 0, the search stopped at a fixed effort; %s", SEARCH_LONGER);
    }
    return NULL;
}

static const char *failure_of(Placing *placing, const Instance *instance, Verdict verdict) {
    if (verdict == VERDICT_IMPOSSIBLE) {
        return pool_format(placing->pool, "impossible: %s",
                           loads_obstacle(placing->pool, &placing->loads, instance));
    }
    return pool_format(placing->pool, "undecided: none found, though one may exist; %s",
                       SEARCH_LONGER);
}

/* The sites of --evaluate, with the best masters for them. */
static Error *evaluate(Placing *placing, const Objective *objective, double *value) {
    const Problem *problem = placing->loads.problem;
    const NodeSet given = problem->terms.evaluated;
    Instance instance = placing->loads.instance;
    SiteState *state = POOL_ARRAY(placing->pool, SiteState, instance.sites);
    TRY(pool_check(placing->pool));
    for (uint32_t site = 0, found = 0; site < instance.sites; site++) {
        const bool is_given =
            found < given.count && problem->sites.nodes[site] == given.nodes[found];
        state[site] = is_given ? SITE_OPEN : SITE_CLOSED;
        found += is_given;
    }
    instance.state = state;
    Outcome *outcome = &placing->evaluated;
    outcome->verdict = VERDICT_UNDECIDED;
    TRY(solve(placing, &instance, objective, outcome));
    if (outcome->verdict != VERDICT_FOUND) {
        return error_new("serving every switch from the sites of --evaluate is %s",
                         failure_of(placing, &instance, outcome->verdict));
    }
    if (!outcome->proven) {
        RESULTS_WARN(placing->results, "evaluation-unproven",
                     "other masters might bring the evaluated sites' %s as low as %g ms",
                     objective->name, outcome->bound);
    }
    if (placing->tables.assignment->row_count == 0) {
        capacity_tables_add_plan(&placing->tables, given.count, "evaluated", &outcome->plan);
    }
    *value = outcome->value;
    return NULL;
}

/* Whether a plan exists does not depend on the objective, so each starts from the one before. */
static Error *place_k(Placing *placing, uint32_t k, bool k_is_settled) {
    const PlaceRequest *request = placing->request;
    Instance *instance = &placing->loads.instance;
    Outcome *best = &placing->best;
    instance->k = k;
    for (size_t i = 0; i < request->objectives.count; i++) {
        const Objective *objective = request->objectives.items[i];
        loads_price(&placing->loads, objective);
        double evaluated = NAN;
        if (request->terms.evaluated.count > 0) {
            TRY(evaluate(placing, objective, &evaluated));
        }
        TRY(solve(placing, instance, objective, best));
        if (best->verdict != VERDICT_FOUND) {
            placing->failure = pool_format(placing->pool, "a placement with k = %u is %s", k,
                                           failure_of(placing, instance, best->verdict));
            RESULTS_WARN(placing->results, "no-placement", "%s", placing->failure);
            return NULL;
        }
        best->proven = best->proven && k_is_settled;
        capacity_tables_add_best(&placing->tables, k, objective, best, evaluated);
        capacity_tables_add_plan(&placing->tables, k, objective->name, &best->plan);
    }
    return NULL;
}

static Error *place_range(Placing *placing) {
    const PlaceRequest *request = placing->request;
    const size_t solvings = request->objectives.count * (request->terms.evaluated.count ? 2 : 1);
    Progress progress = progress_start("placing", request->last_k - request->first_k + 1);
    for (uint32_t k = request->first_k; k <= request->last_k; k++) {
        progress_at(&progress, k - request->first_k);
        placing->shares_left = (request->last_k - k + 1) * solvings;
        placing->best.verdict = VERDICT_UNDECIDED;
        TRY(place_k(placing, k, true));
    }
    progress_at(&progress, progress.total);
    return placing->tables.best->row_count > 0 ? NULL : error_new("%s", placing->failure);
}

static double latency_limit_ms(const Limits *limits) {
    double limit_ms = INFINITY;
    for (size_t i = 0; i < limits->count; i++) {
        if (limits->items[i].objective == &OBJECTIVE_LATENCY_WORST) {
            limit_ms = fmin(limit_ms, limits->items[i].most);
        }
    }
    return limit_ms;
}

static Error *place_fewest(Placing *placing) {
    const PlaceRequest *request = placing->request;
    Instance *instance = &placing->loads.instance;
    placing->shares_left = 1 + request->objectives.count;
    loads_price(&placing->loads, request->objectives.items[0]);
    Budget budget = next_budget(placing);
    FewestSites fewest;
    TRY(bisect_fewest(instance, request->seed, &budget, &placing->best.plan, &fewest));
    if (fewest.verdict != VERDICT_FOUND) {
        instance->k = instance->sites - instance_count(instance, SITE_CLOSED);
        return error_new("even with every allowed site, a placement is %s",
                         failure_of(placing, instance, fewest.verdict));
    }
    const bool is_least = fewest.k == fewest.least_k;
    TABLE_ROW(
        results_add(placing->results, "fewest", "max_latency_ms k:int k_bound:int proven:int"),
        cell_real(latency_limit_ms(&placing->loads.limits)), cell_int(fewest.k),
        cell_int(fewest.least_k), cell_int(is_least));
    RESULTS_NOTE(placing->results, "fewest-controllers",
                 "%u controller%s can carry the load%s, and fewer than %u cannot", fewest.k,
                 plural(fewest.k), placing->loads.limits.count > 0 ? " within the limit" : "",
                 fewest.least_k);
    placing->best.verdict = VERDICT_FOUND;
    return place_k(placing, fewest.k, is_least);
}

static Error *check_request(const PlaceRequest *request, const Limits *limits) {
    for (size_t i = 0; i < request->objectives.count; i++) {
        if (!request->objectives.items[i]->separable) {
            return error_usage("capacities work with latency-mean, latency-worst, "
                               "source-routed-mean and source-routed-worst, not with %s; choose "
                               "one of those, or give --capacity none",
                               request->objectives.items[i]->name);
        }
    }
    for (size_t i = 0; i < limits->count; i++) {
        const char *name = limits->items[i].objective->name;
        if (!same_text(name, "latency-worst") && !same_text(name, "source-routed-worst")) {
            return error_usage("with capacities, --at-most takes latency-worst or "
                               "source-routed-worst, not %s; drop it, or give --capacity none",
                               name);
        }
    }
    if (request->pareto) {
        return error_usage("--pareto does not work with capacities; trace the front with --at-most "
                           "latency-worst=TIME, or give --capacity none");
    }
    if (request->method != METHOD_AUTO && request->method != METHOD_EXACT) {
        return error_usage("with capacities, --method is auto or exact; for a quick answer give "
                           "--time-limit");
    }
    return NULL;
}

static Error *check_counts(const Problem *problem, const PlaceRequest *request) {
    const uint32_t required = problem->required_rows.count;
    const uint32_t allowed = required + problem->free_rows.count;
    if (allowed == 0) {
        return error_new("no site is left to choose; widen --candidates or narrow --exclude");
    }
    if (request->last_k > allowed) {
        return error_new("k is %u, but there are only %u allowed sites; lower -k", request->last_k,
                         allowed);
    }
    if (request->first_k > 0 && request->first_k < required) {
        return error_usage("k is %u, but %u sites are required; raise -k", request->first_k,
                           required);
    }
    return NULL;
}

static void note_loads(const Loads *loads, Results *results) {
    const Topology *topology = loads->problem->network->topology;
    uint32_t unstated = 0;
    for (uint32_t client = 0; client < loads->switches.count; client++) {
        unstated += isnan(topology->nodes[loads->switches.nodes[client]].field[NODE_REQUESTS]) != 0;
    }
    RESULTS_NOTE(results, "capacities",
                 "capacities apply to %.12g requests in all, so a master is not always the nearest "
                 "controller; --table controllers prints the loads",
                 instance_requests(&loads->instance));
    if (unstated > 0) {
        RESULTS_NOTE(results, "requests-assumed",
                     "a switch without a value in the node column requests sends 1, whatever its "
                     "weight or traffic (%u of %u)",
                     unstated, loads->switches.count);
    }
    uint32_t unlimited = 0;
    for (uint32_t site = 0; site < loads->instance.sites; site++) {
        unlimited += isinf(loads->capacity[site]) != 0;
    }
    if (unlimited > 0) {
        RESULTS_NOTE(results, "capacity-unlimited",
                     "a site without a controller_capacity has no limit (%u of %u); --capacity "
                     "gives it one",
                     unlimited, loads->instance.sites);
    }
    if (loads->problem->weighted) {
        RESULTS_NOTE(results, "node-weights",
                     "node weights count in latency-mean; a node without one weighs 1");
    }
}

static Error *place_in(Pool *pool, const Network *network, const PlaceRequest *request,
                       double capacity, Results *results) {
    Limits limits = request->limits;
    TRY(check_request(request, &limits));
    if (!isnan(request->max_latency_ms)) {
        limits.items[limits.count++] = (Limit){&OBJECTIVE_LATENCY_WORST, request->max_latency_ms};
    }
    Needs needs = objectives_needs(&request->objectives);
    for (size_t i = 0; i < limits.count; i++) {
        needs |= limits.items[i].objective->needs;
    }
    const bool names_candidates = request->terms.candidates.count > 0;
    if (!names_candidates && request->terms.required.count == 0) {
        TRY(sites_require_candidate(network->topology, "--candidates"));
    }
    Problem problem;
    TRY(problem_build(pool, network, &request->terms, needs, false, &problem));
    TRY(check_counts(&problem, request));
    Placing placing = {.pool = pool, .request = request, .results = results};
    TRY(loads_build(pool, &problem, &limits, capacity, &placing.loads));
    placing.tables = capacity_tables_make(&placing.loads, request, results);
    placing.best.plan = plan_make(pool, &placing.loads.instance);
    placing.evaluated.plan = plan_make(pool, &placing.loads.instance);
    TRY(pool_check(pool));
    note_loads(&placing.loads, results);
    if (!names_candidates) {
        sites_note_passed_over(network->topology, "--candidates or --require", results);
    }
    TRY(routing_note_add(pool, &problem, results));
    if (request->first_k == 0) {
        TRY(place_fewest(&placing));
    } else {
        TRY(place_range(&placing));
    }
    return pool_check(pool);
}

static Error *refuse_relays(const Model *model, Objectives objectives) {
    for (size_t i = 0; i < objectives.count; i++) {
        if (objective_under(model, objectives.items[i])->needs & NEEDS_RELAYS) {
            return error_usage("with capacities, %s cannot count the wait for relays; drop "
                               "--max-depth, or give --capacity none",
                               objectives.items[i]->name);
        }
    }
    return NULL;
}

Error *place_with_capacity(const Network *network, const PlaceRequest *request, double capacity,
                           Results *results) {
    TRY(refuse_relays(&network->model, request->objectives));
    TRY(refuse_relays(&network->model, limited_objectives(&request->limits)));
    Pool pool = {0};
    Error *error = place_in(&pool, network, request, capacity, results);
    pool_free(&pool);
    TRY(error);
    return results_check(results);
}
