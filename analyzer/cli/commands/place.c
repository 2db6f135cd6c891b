#include "cli/commands/place.h"

#include "base/progress.h"
#include "cli/cluster.h"
#include "cli/commands/place_capacity.h"
#include "cli/model_needs.h"
#include "cli/option_values.h"
#include "cli/parameters.h"
#include "cli/terminal.h"
#include "placement/constraints.h"
#include "placement/objectives/list.h"
#include "placement/p_center/fewest.h"
#include "placement/place.h"

#include <stdlib.h>

static void include_objectives(Objectives *objectives, Objectives more) {
    for (size_t i = 0; i < more.count; i++) {
        if (!objectives_include(objectives, more.items[i])) {
            objectives->items[objectives->count++] = more.items[i];
        }
    }
}

static Error *add_objectives(Pool *pool, const char *list, Objectives *objectives) {
    const char *const separators = ",| ";
    while (*list) {
        const size_t length = strcspn(list, separators);
        const char *name = pool_substring(pool, list, length);
        const Objective *objective = objective_named(name);
        if (objective) {
            include_objectives(objectives, objective_alone(objective));
        } else if (same_text(name, "all")) {
            include_objectives(objectives, objectives_general());
        } else {
            return error_usage("there is no objective '%s'; --objective takes all, or any of %s",
                               name, objective_names(pool));
        }
        list += length;
        list += strspn(list, separators);
    }
    return pool_check(pool);
}

static const Objectives BOTH_LATENCIES = {{&OBJECTIVE_LATENCY_MEAN, &OBJECTIVE_LATENCY_WORST}, 2};

static Objectives usual_objectives(const Session *session, const PlaceRequest *request) {
    if (!isnan(request->max_latency_ms)) {
        return objective_alone(LIMITED_OBJECTIVE);
    }
    if (request->terms.evaluated.count > 0 && !capacity_applies(session)) {
        return objectives_general();
    }
    if (request->pareto) {
        return BOTH_LATENCIES;
    }
    return objective_alone(&OBJECTIVE_LATENCY_MEAN);
}

static Error *read_objectives(Session *session, PlaceRequest *request) {
    const Given *given = option_values(session, OPT_OBJECTIVE);
    if (given->count == 0) {
        request->objectives = usual_objectives(session, request);
    }
    for (size_t i = 0; i < given->count; i++) {
        TRY(add_objectives(&session->pool, given->texts[i], &request->objectives));
    }
    return NULL;
}

static Error *add_limit(Pool *pool, const char *text, Limits *limits) {
    const char *equals = strchr(text, '=');
    if (!equals) {
        return error_usage(
            "--at-most takes OBJECTIVE=VALUE, such as inter-controller-worst=10ms, not '%s'", text);
    }
    const char *name = pool_substring(pool, text, (size_t)(equals - text));
    Limit limit = {.objective = objective_named(name)};
    if (!limit.objective) {
        return error_usage("there is no objective '%s'; --at-most takes any of %s", name,
                           objective_names(pool));
    }
    const Objectives limited = limited_objectives(limits);
    if (objectives_include(&limited, limit.objective)) {
        return error_usage("--at-most limits %s twice; drop one", limit.objective->name);
    }
    const Option value = {.name = pool_format(pool, "at-most %s", limit.objective->name),
                          .kind = limit.objective->unit == MEASURED_IN_MS ? KIND_MS : KIND_NUMBER,
                          .most = 1e18};
    TRY(option_parse(&value, equals + 1, &limit.most));
    limits->items[limits->count++] = limit;
    return pool_check(pool);
}

static Error *read_limits(Session *session, Limits *limits) {
    const Given *given = option_values(session, OPT_AT_MOST);
    for (size_t i = 0; i < given->count; i++) {
        TRY(add_limit(&session->pool, given->texts[i], limits));
    }
    return NULL;
}

static Error *check_fewest(const Session *session, const PlaceRequest *request) {
    if (request->limits.count > 0) {
        return error_usage(
            "--max-latency does not go with --at-most; write it as --at-most latency-worst=TIME");
    }
    const bool sets_k =
        option_given(session, OPT_CONTROLLERS) || request->terms.evaluated.count > 0;
    const bool other_objective =
        request->objectives.count > 1 || request->objectives.items[0] != LIMITED_OBJECTIVE;
    const bool other_method = request->method != METHOD_AUTO && request->method != METHOD_EXACT;
    if (sets_k || request->pareto || other_objective || other_method) {
        return error_usage("--max-latency finds k itself, exactly, for %s; drop -k, "
                           "--evaluate, --pareto, --objective and --method",
                           LIMITED_OBJECTIVE->name);
    }
    return NULL;
}

static Error *read_counts(const Session *session, PlaceRequest *request) {
    if (option_given(session, OPT_MAX_LATENCY)) {
        return check_fewest(session, request);
    }
    const char *text = option_text(session, OPT_CONTROLLERS);
    const uint32_t evaluated = request->terms.evaluated.count;
    if (!text && evaluated == 0 && request->limits.count == 0 && !capacity_applies(session)) {
        return error_usage("say how many controllers, as -k 3 or -k 1..8; or give --max-latency, "
                           "--at-most or --evaluate");
    }
    if (!text) {
        request->first_k = evaluated;
        request->last_k = evaluated;
        return NULL;
    }
    char *end = NULL;
    const long long first = strtoll(text, &end, 10);
    long long last = first;
    if (starts_with(end, "..")) {
        last = strtoll(end + strlen(".."), &end, 10);
    }
    if (*end != '\0' || first < 1 || last < first || last > UINT32_MAX) {
        return error_usage(
            "-k takes a number of controllers from 1, or a range such as 1..8, not '%s'", text);
    }
    if (evaluated > 0 && (first != evaluated || last != evaluated)) {
        return error_usage("--evaluate names %u sites, but -k is %s; drop -k", evaluated, text);
    }
    request->first_k = (uint32_t)first;
    request->last_k = (uint32_t)last;
    return NULL;
}

static void announce(void *session, const char *line) {
    terminal_note(session, line);
}

static Error *load_checkpoint(void *context, Pool *pool, const char *key, const void **bytes,
                              size_t *size) {
    Session *session = context;
    string_set_add(&session->checkpoint_keys, &session->pool, key);
    return store_load_checkpoint(session->store, pool, key, bytes, size);
}

static Error *save_checkpoint(void *context, const char *key, const void *bytes, size_t size) {
    const Session *session = context;
    return store_save_checkpoint(session->store, session->stored_id, key, bytes, size);
}

static Host host_of(Session *session) {
    Host host = {.context = session,
                 .checkpoint_every_s = option_number(session, OPT_CHECKPOINT_EVERY),
                 .broadcast = cluster_broadcast,
                 .rank = session->rank,
                 .ranks = session->ranks};
    if (session->rank == 0 && !option_given(session, OPT_QUIET)) {
        host.announce = announce;
    }
    if (session->rank == 0 && session->store && store_writable(session->store)) {
        host.load = load_checkpoint;
        host.save = save_checkpoint;
    }
    return host;
}

static bool listing_was_cut_short(const Table *best) {
    for (size_t row = 0; row < best->row_count; row++) {
        if (same_text(table_text(best, row, "method"), "exhaustive") &&
            table_number(best, row, "proven") == 0) {
            return true;
        }
    }
    return false;
}

static bool restarts_mattered(const Table *best, const Model *model, bool has_limits) {
    for (size_t row = 0; row < best->row_count; row++) {
        const char *method = table_text(best, row, "method");
        const Objective *objective = objective_named(table_text(best, row, "objective"));
        const bool swaps_from_starts =
            same_text(method, "local-search") && objective &&
            (has_limits || !objective_under(model, objective)->separable);
        if (swaps_from_starts || same_text(method, "k-medoids") || same_text(method, "random")) {
            return true;
        }
    }
    return listing_was_cut_short(best);
}

static void declare_needs(const Session *session, const Network *network,
                          const PlaceRequest *request, const Table *best) {
    Objectives scored = request->objectives;
    include_objectives(&scored, limited_objectives(&request->limits));
    const Objectives *objectives = &scored;
    const bool cuts_off = objectives_include(objectives, &OBJECTIVE_CUT_OFF);
    const bool times_flows = objectives_needs(objectives) & (NEEDS_FLOW_DELAYS | NEEDS_FLOW_ROUTES);
    option_needs(session, OPT_FAILURES, objectives_include(objectives, &OBJECTIVE_FAILOVER),
                 "--objective failover-worst");
    option_needs(session, OPT_OUTAGES, cuts_off, "--objective cut-off");
    option_needs(session, OPT_FAILING, cuts_off, "--objective cut-off");
    option_needs(session, OPT_LONE_NODES, cuts_off, "--objective cut-off");
    option_needs(session, OPT_RESTARTS,
                 restarts_mattered(best, &network->model, request->limits.count > 0),
                 "k-medoids, random, or a local search that starts more than once");
    option_needs(session, OPT_CHECKPOINT_EVERY, session->checkpoint_keys.count > 0,
                 "an enumeration, and a store to keep it in");
    option_needs(session, OPT_ROUTING, times_flows || !network->model.route_data,
                 "an objective that times flows, as control goes by hops");
    option_needs(session, OPT_FLOWS, times_flows, "a hop-by-hop or source-routed objective");
    const bool routes_at_source = objectives_include(objectives, &OBJECTIVE_SOURCE_ROUTED_MEAN) ||
                                  objectives_include(objectives, &OBJECTIVE_SOURCE_ROUTED_WORST);
    option_needs(session, OPT_MAX_DEPTH, routes_at_source, "a source-routed objective");
    model_options_need(session, times_flows ? TERMS_OF_SETUP : TERMS_OF_CONTROL);
}

static Outages outages_of(const Session *session) {
    return (Outages){.count = option_whole(session, OPT_OUTAGES),
                     .failing = (Failing)option_whole(session, OPT_FAILING),
                     .ignores_lone_nodes =
                         option_whole(session, OPT_LONE_NODES) == LONE_NODES_IGNORE};
}

static Error *run_place(Session *session, Results *results) {
    const Network *network = NULL;
    PlaceRequest request = {.terms = {.controller_failures = option_whole(session, OPT_FAILURES),
                                      .outages = outages_of(session)},
                            .max_latency_ms = NAN,
                            .method = (Method)option_whole(session, OPT_METHOD),
                            .pareto = option_given(session, OPT_PARETO),
                            .seed = session_seed(session),
                            .restarts = option_whole(session, OPT_RESTARTS),
                            .deadline_s = INFINITY,
                            .host = host_of(session)};
    if (option_given(session, OPT_MAX_LATENCY)) {
        request.max_latency_ms = option_number(session, OPT_MAX_LATENCY);
    }
    if (option_given(session, OPT_TIME_LIMIT)) {
        request.deadline_s = session->started_s + option_number(session, OPT_TIME_LIMIT);
    }
    TRY(option_node_set(session, OPT_CANDIDATES, &request.terms.candidates));
    TRY(option_node_set(session, OPT_REQUIRE, &request.terms.required));
    TRY(option_node_set(session, OPT_EXCLUDE, &request.terms.excluded));
    TRY(option_node_set(session, OPT_EVALUATE, &request.terms.evaluated));
    TRY(read_objectives(session, &request));
    TRY(read_limits(session, &request.limits));
    TRY(read_counts(session, &request));
    TRY(session_network(session, &network));
    if (isfinite(request.deadline_s)) {
        progress_until("searching", request.deadline_s);
    }
    Error *error = NULL;
    if (capacity_applies(session)) {
        error = run_place_capacity(session, network, &request, results);
    } else {
        error = place(network, &request, results);
    }
    progress_until(NULL, 0);
    TRY(error);
    const Table *best = results_find(results, "best");
    declare_needs(session, network, &request, best);
    if (listing_was_cut_short(best)) {
        /* Its checkpoint stays in the store, for the next run to go on from. */
        session->checkpoint_keys.count = 0;
    }
    if (request.pareto && !option_given(session, OPT_TABLE)) {
        terminal_note(session, "--table pareto prints the front");
    }
    return NULL;
}

Error *run_brief_place(Session *session, Results *results) {
    const double most_pairs = 3e7;
    const Network *network = NULL;
    PlaceRequest request = {.objectives = BOTH_LATENCIES,
                            .first_k = 1,
                            .max_latency_ms = NAN,
                            .pareto = true,
                            .brief = true,
                            .seed = session_seed(session),
                            .deadline_s = INFINITY};
    TRY(option_node_set(session, OPT_CANDIDATES, &request.terms.candidates));
    TRY(session_network(session, &network));
    uint32_t sites = request.terms.candidates.count;
    if (sites == 0) {
        sites = topology_candidate_count(network->topology);
    }
    const uint32_t sensible = option_given(session, OPT_MOST_CONTROLLERS) ? sites : (sites + 1) / 2;
    const uint32_t asked = option_whole(session, OPT_MOST_CONTROLLERS);
    request.last_k = asked < sensible ? asked : sensible;
    if ((double)sites * network->node_count > most_pairs) {
        RESULTS_NOTE(results, "placement-left-out",
                     "several controllers are left out of a study this large; run place, "
                     "or narrow --candidates");
        return NULL;
    }
    if (request.last_k == 0) {
        return NULL;
    }
    capacity_note_ignored(session, results);
    return place(network, &request, results);
}

const Command PLACE_COMMAND = {
    .name = "place",
    .usage = "TOPOLOGY -k K [--objective A,B] [--method M]",
    .summary = "Find the best sites for several controllers",
    .example = "sdnscope place os3e -k 1..4 --objective latency-mean,latency-worst",
    .tables = "best|pareto|assignment|distribution|fewest|limits|controllers|cloud",
    .operand = OPERAND_TOPOLOGY,
    .groups = MODEL_GROUPS,
    .options =
        (const OptionId[]){OPT_CONTROLLERS, OPT_OBJECTIVE,        OPT_METHOD,     OPT_PARETO,
                           OPT_MAX_LATENCY, OPT_AT_MOST,          OPT_CAPACITY,   OPT_EVALUATE,
                           OPT_CANDIDATES,  OPT_REQUIRE,          OPT_EXCLUDE,    OPT_FAILURES,
                           OPT_OUTAGES,     OPT_FAILING,          OPT_LONE_NODES, OPT_TIME_LIMIT,
                           OPT_RESTARTS,    OPT_CHECKPOINT_EVERY, OPT_FLOWS,      OPT_BOTH_WAYS,
                           OPT_MAX_DEPTH,   OPT_HEADER,           OPT_END},
    .recorded = true,
    .run = run_place};
