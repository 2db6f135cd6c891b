#include "cli/commands/place.h"

#include "base/progress.h"
#include "cli/cluster.h"
#include "cli/node_options.h"
#include "cli/parameters.h"
#include "cli/placement_options.h"
#include "cli/terminal.h"
#include "cli/ties.h"
#include "placement/objectives/list.h"
#include "placement/place.h"
#include "placement/runs.h"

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

static void declare_needs(const Session *session, const Network *network,
                          const PlaceRequest *request, bool used_restarts) {
    placement_options_need(session, network, request);
    option_needs(session, OPT_RESTARTS, used_restarts,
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

static Error *read_runs(Session *session, PlaceRequest *request, Sampling *sampling) {
    TRY(session_sampling(session, sampling));
    if (sampling->runs == 0) {
        return NULL;
    }
    request->refuses_time_limit = true;
    if (isfinite(request->deadline_s)) {
        const bool takes_search = !request->terms.has_capacities && isnan(request->max_latency_ms);
        return error_usage("runs that share a --time-limit would not repeat for a seed; drop it, "
                           "and for a quick answer give %sfewer --runs",
                           takes_search ? "--method local-search or " : "");
    }
    const LatencyMetric metric = request->terms.metric;
    const bool varies_links = sampling->length_share > 0 || sampling->length_km > 0;
    if (metric == METRIC_HOPS &&
        (!varies_links || session_model(session).routing != ROUTING_LENGTH)) {
        return error_usage("runs change no count of hops, unless --length-error moves the routes "
                           "of --routing length; give both, or drop --metric hops");
    }
    if (metric != METRIC_MS && !varies_links && sampling->bias_share == 0) {
        return error_usage("these runs vary only the packet sizes%s, which --metric %s leaves out; "
                           "add --length-error, such as 10%%",
                           ties_are_random(session) ? " and the choice among equal routes" : "",
                           metric_unit(metric));
    }
    option_needs(session, OPT_SIZE_ERROR, metric == METRIC_MS, "--metric ms");
    option_needs(session, OPT_LENGTH_BIAS, metric != METRIC_HOPS, "a metric other than hops");
    return NULL;
}

static Error *run_place(Session *session, Results *results) {
    const Network *network = NULL;
    PlaceRequest request;
    Sampling sampling;
    TRY(read_request(session, &request));
    TRY(read_runs(session, &request, &sampling));
    TRY(session_network(session, &network));
    if (placement_depends_on_ties(network, &request, &request.method, 1)) {
        TRY(ties_warn(session, network));
    }
    if (isfinite(request.deadline_s)) {
        progress_until("searching", request.deadline_s);
    }
    bool used_restarts = false;
    Error *error = place_noting_restarts(network, &request, results, &used_restarts);
    progress_until(NULL, 0);
    TRY(error);
    /* The runs are not shared among a cluster's ranks, and only the first one reports. */
    if (sampling.runs > 0 && session->rank == 0) {
        TRY(place_add_runs(network, &request, &sampling, results));
    }
    declare_needs(session, network, &request, used_restarts);
    if (enumeration_was_cut_short(results_find(results, "best"))) {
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

static const OptionHelp OWN_HELP[] = {
    {OPT_RUNS, "place again R times, with packet sizes, and lengths if asked, varied at random; "
               "the table 'stability' says how often the best placement stays best"},
    {OPT_END, NULL}};

const Command PLACE_COMMAND = {
    .name = "place",
    .usage = "TOPOLOGY -k K [--objective A,B] [--method M]",
    .summary = "Find the best sites for several controllers",
    .example = "sdnscope place os3e -k 1..4 --objective latency-mean,latency-worst",
    .tables = "best|pareto|assignment|distribution|fewest|limits|controllers|cloud|stability|runs",
    .table_notes = "'stability' and 'runs' need --runs.",
    .operand = OPERAND_TOPOLOGY,
    .groups = MODEL_GROUPS,
    .options =
        (const OptionId[]){OPT_CONTROLLERS, OPT_METHOD, OPT_PARETO, OPT_MAX_LATENCY, OPT_EVALUATE,
                           PLACEMENT_OPTIONS, OPT_CHECKPOINT_EVERY, OPT_RUNS, OPT_LENGTH_ERROR,
                           OPT_LENGTH_BIAS, OPT_SIZE_ERROR, OPT_TIES, OPT_END},
    .recorded = true,
    .own_help = OWN_HELP,
    .run = run_place};
