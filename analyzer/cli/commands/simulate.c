#include "cli/client.h"
#include "cli/model_needs.h"
#include "cli/parameters.h"
#include "cli/session.h"
#include "cli/ties.h"

#include "analysis/analyze.h"
#include "base/text.h"
#include "model/sites.h"
#include "routing/router.h"
#include "routing/source_route.h"
#include "simulation/senders.h"
#include "simulation/simulate.h"

/* Options that ask for two different experiments are refused, lest one be taken for the other. */
static Error *check_combinations(const Session *session) {
    static const OptionId clashes[][2] = {
        {OPT_FLOWS, OPT_LOAD},        {OPT_FLOWS, OPT_SOURCES},
        {OPT_FLOWS, OPT_SENDERS},     {OPT_FLOWS, OPT_RECEIVERS},
        {OPT_MULTICAST, OPT_FLOWS},   {OPT_MULTICAST, OPT_SOURCES},
        {OPT_MULTICAST, OPT_BALANCE}, {OPT_MULTICAST, OPT_FAIL},
        {OPT_MULTICAST, OPT_SCHEME},  {OPT_MULTICAST, OPT_LEARN_REVERSE},
        {OPT_SITES, OPT_CONTROLLER},  {OPT_SITES, OPT_MASTERS}};
    static const OptionId of_failure[] = {OPT_FAIL_AT, OPT_RECOVERY, OPT_DETECTION_DELAY};
    for (size_t i = 0; i < COUNT_OF(clashes); i++) {
        if (option_given(session, clashes[i][0]) && option_given(session, clashes[i][1])) {
            return error_usage("--%s does not go with --%s; leave one out",
                               OPTIONS[clashes[i][0]].name, OPTIONS[clashes[i][1]].name);
        }
    }
    for (size_t i = 0; i < COUNT_OF(of_failure); i++) {
        if (option_given(session, of_failure[i]) && !option_given(session, OPT_FAIL)) {
            return error_usage("--%s needs a link to --fail", OPTIONS[of_failure[i]].name);
        }
    }
    const bool has_own_routes =
        option_given(session, OPT_MULTICAST) || option_given(session, OPT_BALANCE);
    if (has_own_routes && option_whole(session, OPT_ROUTING) > ROUTING_LENGTH) {
        return error_usage(
            "--multicast and --balance choose their own routes; leave --routing out");
    }
    return NULL;
}

static Error *check_header(const Session *session, const Scenario *scenario) {
    if (!option_given(session, OPT_MAX_DEPTH) && !option_given(session, OPT_HEADER)) {
        return NULL;
    }
    if (!scenario->schemes[SOURCE_ROUTED]) {
        return error_usage("--max-depth and --header need source routing; leave out --%s",
                           scenario->multicast ? "multicast" : "scheme");
    }
    /* Even without a limit, the kind of header decides its size. */
    option_needs(session, OPT_HEADER, true, "");
    const Model model = session_model(session);
    if (header_is_whole_route(&model)) {
        return NULL;
    }
    if (scenario->learn_reverse) {
        return error_usage("--learn-reverse needs a header with every port of the route; leave it "
                           "out, or else --max-depth and --header");
    }
    if (scenario->recovery == RECOVERY_LOCAL) {
        return error_usage("--recovery local needs a header with every port of the route; use "
                           "--recovery controller, or leave out --max-depth and --header");
    }
    return NULL;
}

static Error *check_options(const Session *session, const Scenario *scenario) {
    TRY(check_combinations(session));
    TRY(check_header(session, scenario));
    if (fmax(option_number(session, OPT_WARM_UP), option_number(session, OPT_FAIL_AT)) >=
        option_number(session, OPT_DURATION)) {
        return error_usage("--warm-up and --fail-at must come before the end; raise --duration");
    }
    if (session->arguments.options[OPT_FAIL].times > 1) {
        return error_usage("a simulation fails one link; give --fail once");
    }
    if (session->arguments.options[OPT_LOAD].times > 1 ||
        session->arguments.options[OPT_SOURCES].times > 1) {
        return error_usage(
            "give --load and --sources once; for a sweep, list the values, as in 1,5");
    }
    for (OptionId id = OPT_BURST_RATE; id <= OPT_HURST; id++) {
        if (option_given(session, id) && scenario->traffic != TRAFFIC_BURSTS) {
            return error_usage("--%s needs --traffic ppbp", OPTIONS[id].name);
        }
    }
    if (scenario->learn_reverse && !scenario->schemes[SOURCE_ROUTED]) {
        return error_usage("--learn-reverse needs source routing; leave --scheme out");
    }
    if (option_number(session, OPT_DATA_BYTES) < 1) {
        return error_usage("a simulated packet needs --data-bytes of 1 or more");
    }
    return NULL;
}

static TrafficPattern traffic_pattern(const Session *session) {
    const bool steady_by_default =
        option_given(session, OPT_MULTICAST) || option_given(session, OPT_FLOWS);
    if (steady_by_default && !option_given(session, OPT_TRAFFIC)) {
        return TRAFFIC_CONSTANT;
    }
    return (TrafficPattern)option_whole(session, OPT_TRAFFIC);
}

static double failure_time_s(const Session *session) {
    if (option_given(session, OPT_FAIL_AT)) {
        return option_number(session, OPT_FAIL_AT);
    }
    return option_number(session, OPT_DURATION) / 2;
}

static Scenario plain_options(const Session *session) {
    const bool multicast = option_given(session, OPT_MULTICAST);
    const char *scheme = multicast ? SCHEME_NAMES[HOP_BY_HOP] : option_text(session, OPT_SCHEME);
    return (Scenario){.network = &session->network,
                      .routing = (Routing)option_whole(session, OPT_ROUTING),
                      .multicast = multicast,
                      .balance = option_given(session, OPT_BALANCE),
                      .schemes = {[HOP_BY_HOP] = !same_text(scheme, SCHEME_NAMES[SOURCE_ROUTED]),
                                  [SOURCE_ROUTED] = !same_text(scheme, SCHEME_NAMES[HOP_BY_HOP])},
                      .duration_s = option_number(session, OPT_DURATION),
                      .warm_up_s = option_number(session, OPT_WARM_UP),
                      .seed = session_seed(session),
                      .random_ties = ties_are_random(session),
                      .traffic = traffic_pattern(session),
                      .burst_mbps = option_number(session, OPT_BURST_RATE),
                      .burst_s = option_number(session, OPT_BURST_LENGTH),
                      .hurst = option_number(session, OPT_HURST),
                      .queue = option_whole(session, OPT_QUEUE),
                      .hold = option_whole(session, OPT_HOLD),
                      .switch_mbps = option_number(session, OPT_SWITCH_CAPACITY),
                      .table_size = option_whole(session, OPT_TABLE_SIZE),
                      .idle_s = option_number(session, OPT_IDLE_TIMEOUT),
                      .hard_s = option_number(session, OPT_HARD_TIMEOUT),
                      .control_path = (ControlPath)option_whole(session, OPT_CONTROL_PATH),
                      .controller_queue = option_whole(session, OPT_CONTROLLER_QUEUE),
                      .message_ms = option_number(session, OPT_MESSAGE_DELAY),
                      .retry_s = option_number(session, OPT_RETRY),
                      .poll_s = option_number(session, OPT_POLL),
                      .learn_reverse = option_given(session, OPT_LEARN_REVERSE),
                      .fail_s = failure_time_s(session),
                      .detection_ms = option_number(session, OPT_DETECTION_DELAY),
                      .recovery = (Recovery)option_whole(session, OPT_RECOVERY)};
}

/* All switches where the option is not given, or is the word "all" and no node has that name. */
static Error *read_flow_ends(Session *session, OptionId id, NodeSet *nodes) {
    Error *error = option_node_set(session, id, nodes);
    if (error && !same_text(option_text(session, id), "all")) {
        return error;
    }
    if (error || nodes->count == 0) {
        *nodes = session->network.flows.switches;
    }
    error_free(error);
    return option_require_switches(session, id, *nodes);
}

static Error *read_scenario(Session *session, Scenario *scenario) {
    Model model = session_model(session);
    LinkSet failed;
    const Flows *pairs = NULL;
    model.route_data = NULL;
    TRY(session_flows(session, &pairs));
    /* The network keeps every pair of switches, so that any row of --flows can be timed. */
    TRY(network_build(&session->pool, &session->topology, &model, &session->network));
    if (scenario->multicast) {
        TRY(metrics_require(&session->network, NEED_COST, "--multicast"));
    } else {
        TRY(metrics_require(&session->network, routing_needs(model.routing) & NEED_COST,
                            option_text(session, OPT_ROUTING)));
    }
    TRY(read_flow_ends(session, OPT_SENDERS, &scenario->sources));
    TRY(read_flow_ends(session, OPT_RECEIVERS, &scenario->destinations));
    TRY(option_node_set(session, OPT_CONTROLLER, &scenario->controllers));
    TRY(option_link_set(session, OPT_FAIL, &failed));
    TRY(option_masters(session, &scenario->controllers, &scenario->masters));
    if (flows_have_rates(pairs)) {
        TRY(senders_check_listed(flows_count(pairs)));
    }
    TRY(option_flows(session, &scenario->flows));
    scenario->failed_link = failed.count > 0 ? failed.links[0] : NO_INDEX;
    if (scenario->multicast && scenario->sources.count != 1) {
        return error_usage("--multicast needs one publisher in --from");
    }
    return NULL;
}

/* A seeded choice; a larger one holds every smaller one. */
static Error *choose_sources(Session *session, double wanted, NodeSet *sources) {
    if (wanted > sources->count) {
        return error_usage("--sources %g is more than the %u that there are", wanted,
                           sources->count);
    }
    NodeSet places;
    uint32_t *nodes = POOL_ARRAY(&session->pool, uint32_t, (size_t)wanted);
    TRY(sampling_sources(&session->pool,
                         &(Sampling){.seed = session_seed(session), .sample = (uint32_t)wanted},
                         sources->count, &places));
    for (uint32_t i = 0; i < places.count; i++) {
        nodes[i] = sources->nodes[places.nodes[i]];
    }
    *sources = (NodeSet){nodes, places.count};
    return NULL;
}

/* The named sites; the word "all" names none, so it stands for the candidates. */
static Error *read_sites(Session *session, NodeSet *sites) {
    const Topology *topology = &session->topology;
    Error *error = option_node_set(session, OPT_SITES, sites);
    if (!error || !same_text(option_text(session, OPT_SITES), "all")) {
        return error;
    }
    error_free(error);
    TRY(sites_require_candidate(topology, "--candidates"));
    uint32_t *nodes = POOL_ARRAY(&session->pool, uint32_t, topology->node_count);
    TRY(pool_check(&session->pool));
    uint32_t count = 0;
    for (uint32_t node = 0; node < topology->node_count; node++) {
        if (node_is_candidate(&topology->nodes[node])) {
            nodes[count++] = node;
        }
    }
    *sites = (NodeSet){nodes, count};
    return NULL;
}

/* The values of the options that may be swept. There is always a load; the others may be absent. */
typedef struct {
    double *loads;
    size_t load_count;
    double *sizes; /* of --sources */
    size_t size_count;
    NodeSet sites;
} SweptValues;

static Error *read_swept_values(Session *session, SweptValues *values) {
    const Option load_form = {.kind = KIND_MBPS, .least = 1e-6, .most = 1e6};
    const Option size_form = {.kind = KIND_WHOLE, .least = 1, .most = MAX_NODES};
    *values = (SweptValues){.load_count = 1};
    TRY(option_numbers(session, OPT_LOAD, load_form, "", &values->loads, &values->load_count));
    TRY(option_numbers(session, OPT_SOURCES, size_form, "", &values->sizes, &values->size_count));
    if (option_given(session, OPT_SITES)) {
        TRY(read_sites(session, &values->sites));
    }
    return NULL;
}

static Error *choose_sweep(const SweptValues *values, SimulationRequest *request) {
    const size_t counts[] = {[SWEEP_LOAD] = values->load_count,
                             [SWEEP_SOURCES] = values->size_count,
                             [SWEEP_SITES] = values->sites.count};
    request->sweep = SWEEP_NONE;
    request->point_count = 1;
    for (SweepKind kind = SWEEP_LOAD; kind <= SWEEP_SITES; kind++) {
        if (counts[kind] <= 1) {
            continue;
        }
        if (request->sweep != SWEEP_NONE) {
            return error_usage(
                "only one of --load, --sources and --candidates may list several values");
        }
        request->sweep = kind;
        request->point_count = counts[kind];
    }
    return NULL;
}

/* Whether the table `flows` will be printed, written, stored or handed to Python. */
static bool delivers_flows(const Session *session) {
    const char *table = option_text(session, OPT_TABLE);
    return (table && strcasecmp(table, "flows") == 0) || option_given(session, OPT_OUT) ||
           session->store || client_is_listening();
}

static Error *list_points(Session *session, const Scenario *base, SimulationRequest *request) {
    SweptValues values;
    TRY(read_swept_values(session, &values));
    TRY(choose_sweep(&values, request));
    Scenario *points = POOL_ARRAY(&session->pool, Scenario, request->point_count);
    TRY(pool_check(&session->pool));
    request->points = points;
    /* The remainders give each point its own value of a list, and all points a single value. */
    for (size_t i = 0; i < request->point_count; i++) {
        points[i] = *base;
        points[i].measures_each_flow = i == 0 && delivers_flows(session);
        points[i].load_mbps = values.loads[i % values.load_count];
        if (values.sites.count > 0) {
            points[i].controllers = (NodeSet){values.sites.nodes + i % values.sites.count, 1};
        }
        if (values.size_count > 0) {
            TRY(choose_sources(session, values.sizes[i % values.size_count], &points[i].sources));
        }
    }
    return NULL;
}

static bool has_loaded_link(const Topology *topology) {
    for (uint32_t i = 0; i < topology->link_count; i++) {
        const double *field = topology->links[i].field;
        if (field[LINK_LOAD] > 0 || field[LINK_REVERSE_LOAD] > 0) {
            return true;
        }
    }
    return false;
}

static void note_scenario(Session *session, const Scenario *scenario, uint32_t runs) {
    Pool *pool = &session->pool;
    const char *amount = "as the flows' file says";
    if (session->flows.kind == FLOWS_GRAVITY) {
        amount = "at the product of each pair's weights, in Mbit/s";
    }
    if (scenario->flows.count == 0) {
        amount = pool_format(pool, "at a load of %s", option_text(session, OPT_LOAD));
    }
    SESSION_NOTE(session, "scenario",
                 "%u run%s of %g s with seed %s; %s traffic %s; control %s; queues of %u packets; "
                 "timeouts of %g s (idle) and %g s (hard), 0 for none",
                 runs, plural(runs), scenario->duration_s, option_text(session, OPT_SEED),
                 word_at(pool, TRAFFIC_CHOICES, (int)scenario->traffic), amount,
                 scenario->control_path == CONTROL_OVERLAY ? "on an overlay" : "in band",
                 scenario->queue, scenario->idle_s, scenario->hard_s);
    if (scenario->flows.count > 0) {
        SESSION_NOTE(session, "setups-count-once",
                     "each set-up counts once in a set-up time, whatever its flow's rate; "
                     "`sdnscope analyze --flows` weighs them by rate");
    }
    if (option_given(session, OPT_SOURCES)) {
        SESSION_WARN(session, "one-draw-of-sources",
                     "all runs share one draw of --sources, so the intervals "
                     "leave that choice out; another --seed draws others");
    }
    if (has_loaded_link(&session->topology)) {
        SESSION_NOTE(
            session, "background-load",
            "load_mbps takes its share of each link, and the simulated packets get the rest");
    }
    session_note_model(session, &session->topology);
}

static Error *run_simulation(Session *session, Results *results) {
    Scenario scenario = plain_options(session);
    ControlPlane control;
    SimulationRequest request = {.runs = option_whole(session, OPT_SIMULATED_RUNS),
                                 .confidence = {option_number(session, OPT_CONFIDENCE), 0}};
    TRY(check_options(session, &scenario));
    TRY(read_scenario(session, &scenario));
    if (!option_given(session, OPT_SOURCES)) {
        TRY(senders_check_count(&scenario));
    }
    if (!option_given(session, OPT_SITES)) {
        TRY(analyze_control_plane(scenario.network, scenario.controllers, &(Sampling){0}, results,
                                  &control));
        scenario.controllers = control.sites;
    }
    TRY(list_points(session, &scenario, &request));
    TRY(ties_warn_of(session, scenario.network, &session->flows, TIES_ADVICE));
    note_scenario(session, &scenario, request.runs);
    option_needs(session, OPT_POLL, routes_follow_load(&scenario),
                 "--balance, or a --routing that follows the load");
    model_options_need(session, TERMS_OF_SETUP | TERM_LENGTH);
    return simulate(&request, results);
}

const Command SIMULATE_COMMAND = {
    .name = "simulate",
    .usage = "TOPOLOGY [--load RATE] [--duration SECONDS]",
    .summary = "Simulate packets, queues and controllers, to check the analysis under load",
    .example = "sdnscope simulate os3e --controller Chicago --duration 10 --table analysis",
    .tables =
        "summary|metrics|runs|flows|sources|switches|links|controller|reduction|sweep|analysis",
    .table_notes = "'sweep' has a row for each value of a list in --load, --sources or "
                   "--candidates. 'reduction' is empty without both schemes, and 'analysis' "
                   "without routes by hops or length.",
    .operand = OPERAND_TOPOLOGY,
    .groups = MODEL_GROUPS | IN_GROUP(GROUP_TRAFFIC) | IN_GROUP(GROUP_EQUIPMENT),
    .options =
        (const OptionId[]){
            OPT_DURATION,   OPT_WARM_UP,   OPT_SIMULATED_RUNS, OPT_CONFIDENCE, OPT_SCHEME,
            OPT_CONTROLLER, OPT_SITES,     OPT_MASTERS,        OPT_FLOWS,      OPT_BOTH_WAYS,
            OPT_MULTICAST,  OPT_BALANCE,   OPT_FAIL,           OPT_FAIL_AT,    OPT_DETECTION_DELAY,
            OPT_RECOVERY,   OPT_MAX_DEPTH, OPT_HEADER,         OPT_TIES,       OPT_END},
    .own_default = {OPT_DATA_BYTES, "1470"},
    .recorded = true,
    .run = run_simulation};
