#include "cli/commands/place.h"

#include "base/progress.h"
#include "cli/cluster.h"
#include "cli/node_options.h"
#include "cli/parameters.h"
#include "cli/placement_options.h"
#include "cli/terminal.h"
#include "placement/objectives/list.h"
#include "placement/place.h"

static const Objectives BOTH_LATENCIES = {{&OBJECTIVE_LATENCY_MEAN, &OBJECTIVE_LATENCY_WORST}, 2};

static Objectives usual_objectives(const PlaceRequest *request) {
    if (!isnan(request->max_latency_ms)) {
        return objective_alone(&OBJECTIVE_LATENCY_WORST);
    }
    if (request->terms.evaluated.count > 0 && !request->terms.has_capacities &&
        request->first_k != K_ANY) {
        return placement_all_objectives(&request->terms);
    }
    if (request->pareto) {
        return BOTH_LATENCIES;
    }
    return objective_alone(&OBJECTIVE_LATENCY_MEAN);
}

static Error *check_fewest(const Session *session, const PlaceRequest *request) {
    if (request->limits.count > 0) {
        return error_usage(
            "--max-latency does not go with --at-most; write it as --at-most latency-worst=TIME");
    }
    if (request->terms.metric != METRIC_MS) {
        return error_usage(
            "--max-latency is a time; with --metric, write it as --at-most latency-worst=VALUE");
    }
    const bool sets_k =
        option_given(session, OPT_CONTROLLERS) || request->terms.evaluated.count > 0;
    const bool other_objective =
        request->objectives.count > 1 || request->objectives.items[0] != &OBJECTIVE_LATENCY_WORST;
    const bool other_method = request->method != METHOD_AUTO && request->method != METHOD_EXACT;
    if (sets_k || request->pareto || other_objective || other_method) {
        return error_usage("--max-latency finds k itself, exactly, for %s; drop -k, "
                           "--evaluate, --pareto, --objective and --method",
                           OBJECTIVE_LATENCY_WORST.name);
    }
    return NULL;
}

static Error *check_counts(const Session *session, PlaceRequest *request) {
    if (option_given(session, OPT_MAX_LATENCY)) {
        return check_fewest(session, request);
    }
    const uint32_t evaluated = request->terms.evaluated.count;
    if (request->first_k == 0) {
        request->first_k = evaluated;
        request->last_k = evaluated;
    }
    if (request->first_k == 0 && request->limits.count == 0 && !request->terms.has_capacities) {
        return error_usage("say how many controllers, as -k 3 or -k 1..8; or give --max-latency, "
                           "--at-most or --evaluate");
    }
    const bool sizes_differ = request->first_k != evaluated || request->last_k != evaluated;
    if (evaluated > 0 && sizes_differ && request->first_k != K_ANY) {
        return error_usage("--evaluate names %u sites, but -k is %s; drop -k", evaluated,
                           option_text(session, OPT_CONTROLLERS));
    }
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

static bool enumeration_was_cut_short(const Table *best) {
    for (size_t row = 0; row < best->row_count; row++) {
        if (same_text(table_text(best, row, "method"), "exhaustive") &&
            table_number(best, row, "proven") == 0) {
            return true;
        }
    }
    return false;
}

static bool restarts_mattered(const Table *best, const Model *model, const PlaceRequest *request) {
    for (size_t row = 0; row < best->row_count; row++) {
        const char *method = table_text(best, row, "method");
        const Objective *objective = objective_named(table_text(best, row, "objective"));
        const bool has_own_search =
            objective && objective_under(model, objective)->separable && request->limits.count == 0;
        const bool swaps_from_starts =
            same_text(method, "local-search") && !has_own_search && !request->terms.has_capacities;
        if (swaps_from_starts || same_text(method, "k-medoids") || same_text(method, "random")) {
            return true;
        }
    }
    return enumeration_was_cut_short(best);
}

static void declare_needs(const Session *session, const Network *network,
                          const PlaceRequest *request, const Table *best) {
    placement_options_need(session, network, request);
    option_needs(session, OPT_RESTARTS, restarts_mattered(best, &network->model, request),
                 "k-medoids, random, or a local search that starts more than once");
    option_needs(session, OPT_CHECKPOINT_EVERY, session->checkpoint_keys.count > 0,
                 "an enumeration, and a store to keep it in");
}

static Error *read_request(Session *session, PlaceRequest *request) {
    TRY(placement_request_read(session, request));
    request->method = (Method)option_whole(session, OPT_METHOD);
    request->pareto = option_given(session, OPT_PARETO);
    request->host = host_of(session);
    if (option_given(session, OPT_MAX_LATENCY)) {
        request->max_latency_ms = option_number(session, OPT_MAX_LATENCY);
    }
    TRY(option_node_set(session, OPT_EVALUATE, &request->terms.evaluated));
    if (option_values(session, OPT_EVALUATE)->count > 1) {
        SESSION_NOTE(session, "evaluate-joined",
                     "the sites of each --evaluate were joined into one placement of %u; `sdnscope "
                     "score` compares several placements",
                     request->terms.evaluated.count);
    }
    TRY(placement_counts_read(session, request));
    if (!option_given(session, OPT_OBJECTIVE)) {
        request->objectives = usual_objectives(request);
    }
    return check_counts(session, request);
}

static Error *run_place(Session *session, Results *results) {
    const Network *network = NULL;
    PlaceRequest request;
    TRY(read_request(session, &request));
    TRY(session_network(session, &network));
    if (isfinite(request.deadline_s)) {
        progress_until("searching", request.deadline_s);
    }
    Error *error = place(network, &request, results);
    progress_until(NULL, 0);
    TRY(error);
    const Table *best = results_find(results, "best");
    declare_needs(session, network, &request, best);
    if (enumeration_was_cut_short(best)) {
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
    if (topology_has_capacities(&session->topology)) {
        RESULTS_WARN(results, "capacities-ignored",
                     "these placements ignore the controller_capacity column; place keeps to it");
    }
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
    .options = (const OptionId[]){OPT_CONTROLLERS, OPT_METHOD, OPT_PARETO, OPT_MAX_LATENCY,
                                  OPT_EVALUATE, PLACEMENT_OPTIONS, OPT_CHECKPOINT_EVERY, OPT_END},
    .recorded = true,
    .run = run_place};
