#include "placement/request_check.h"

#include "placement/constraints.h"
#include "placement/objectives/list.h"
#include "placement/solvers.h"

static Error *check_metric(LatencyMetric metric, const Objectives *objectives) {
    for (size_t i = 0; i < objectives->count && metric != METRIC_MS; i++) {
        if (objectives->items[i]->needs & NEEDS_FLOWS) {
            return error_usage("%s is a time, and cannot be measured in %s; drop --metric, or "
                               "choose an objective of latency",
                               objectives->items[i]->name, metric_unit(metric));
        }
    }
    return NULL;
}

static Error *check_capacities(const PlaceRequest *request) {
    for (size_t i = 0; i < request->objectives.count; i++) {
        if (!objective_has_solver(request->objectives.items[i])) {
            return error_usage(
                "capacities work with the latency, source-routed and hop-by-hop objectives, not "
                "with %s; choose one of those, or give --capacity none",
                request->objectives.items[i]->name);
        }
    }
    for (size_t i = 0; i < request->limits.count; i++) {
        const Objective *limited = request->limits.items[i].objective;
        if (limited == &OBJECTIVE_RELAYED_WORST) {
            return error_usage("with capacities, a limit on %s cannot count the wait for relays; "
                               "drop --max-depth, or give --capacity none",
                               limited->name);
        }
        if (limited != &OBJECTIVE_LATENCY_WORST && limited != &OBJECTIVE_SOURCE_ROUTED_WORST) {
            return error_usage("with capacities, --at-most takes latency-worst or "
                               "source-routed-worst, not %s; drop it, or give --capacity none",
                               limited->name);
        }
    }
    if (request->pareto) {
        return error_usage("--pareto does not work with capacities; trace the front with --at-most "
                           "latency-worst=TIME, or give --capacity none");
    }
    if (request->first_k == K_ANY) {
        return error_usage("-k any does not work with capacities; give a range, drop -k for the "
                           "fewest controllers, or give --capacity none");
    }
    return NULL;
}

static Error *check_any_size(const PlaceRequest *request) {
    if (request->pareto) {
        return error_usage("--pareto needs a size or a range of sizes, not -k any");
    }
    bool limits_size = false;
    for (size_t i = 0; i < request->limits.count; i++) {
        limits_size |= !objective_never_rises(request->limits.items[i].objective);
    }
    for (size_t i = 0; i < request->objectives.count && !limits_size; i++) {
        const Objective *objective = request->objectives.items[i];
        if (objective_never_rises(objective)) {
            return error_usage(
                "-k any would take every site, as no controller makes %s worse; add a cost, as in "
                "--objective %s+site-cost, or a budget, as in --at-most site-cost=5",
                objective->name, objective->name);
        }
    }
    return NULL;
}

Error *request_check_options(const PlaceRequest *request) {
    const Objectives limited = limited_objectives(&request->limits);
    TRY(check_metric(request->terms.metric, &request->objectives));
    TRY(check_metric(request->terms.metric, &limited));
    if (request->terms.has_capacities) {
        TRY(check_capacities(request));
    }
    return request->first_k == K_ANY ? check_any_size(request) : NULL;
}

Error *request_check_method(const Problem *problem, const Objective *objective, Method method) {
    const Solver *solver = solver_for(problem, objective);
    if (!solver && method == METHOD_EXACT) {
        return error_usage(
            "--method exact serves the latency, source-routed and hop-by-hop objectives, site-cost "
            "and sums; for the others use exhaustive, local-search or auto");
    }
    const bool searches = method != METHOD_AUTO && !method_is_constructive(method);
    if (solver && solver->only_method != METHOD_AUTO && searches && method != solver->only_method) {
        return error_usage(
            "with capacities, --method is auto or %s for %s, or a heuristic such as greedy",
            solver->only_method == METHOD_EXACT ? "exact" : "local-search", objective->name);
    }
    return NULL;
}

static Error *check_limits(const PlaceRequest *request, uint32_t most_k) {
    for (size_t i = 0; i < request->limits.count; i++) {
        const Objective *objective = request->limits.items[i].objective;
        if (!objective_is_defined(objective, &request->terms, most_k)) {
            return objective->caveat->refusal(&request->terms);
        }
    }
    return NULL;
}

static Error *check_objectives(const PlaceRequest *request, uint32_t most_k) {
    const Objectives *objectives = &request->objectives;
    if (objectives->count == 1 &&
        !objective_is_defined(objectives->items[0], &request->terms, most_k)) {
        return objectives->items[0]->caveat->refusal(&request->terms);
    }
    return check_limits(request, most_k);
}

Error *request_check_counts(const Problem *problem, const PlaceRequest *request) {
    const uint32_t required = problem->required_rows.count;
    const uint32_t allowed = problem_allowed_sites(problem);
    for (size_t i = 0; i < request->objectives.count; i++) {
        TRY(request_check_method(problem, request->objectives.items[i], request->method));
    }
    if (!isnan(request->max_latency_ms)) {
        return NULL;
    }
    if (request->first_k == 0) {
        return check_limits(request, allowed);
    }
    if (request->first_k == K_ANY) {
        return check_objectives(request, allowed);
    }
    if (request->last_k > allowed) {
        if (allowed == problem->node_count) {
            return error_new("k is %u, but there are only %u nodes; lower -k", request->last_k,
                             allowed);
        }
        return error_new("k is %u, but there are only %u allowed sites; lower -k, or name more "
                         "with --candidates",
                         request->last_k, allowed);
    }
    if (request->first_k < required) {
        return error_usage("k is %u, but %u sites are required; raise -k", request->first_k,
                           required);
    }
    return check_objectives(request, request->last_k);
}
