#include "cli/flow_options.h"
#include "cli/model_needs.h"
#include "cli/node_options.h"
#include "cli/parameters.h"
#include "cli/session.h"
#include "cli/ties.h"

#include "analysis/cautions.h"
#include "base/progress.h"

#include "routing/steering/steering.h"
#include "routing/traffic.h"

static Error *check_steering_usage(const Session *session, const TrafficRequest *request) {
    static const OptionId of_steering[] = {OPT_MAX_DETOUR, OPT_MAX_DEPTH, OPT_CONTROLLER,
                                           OPT_MASTERS, OPT_TIME_LIMIT};
    if (!option_given(session, OPT_WAYPOINTS)) {
        for (size_t i = 0; i < COUNT_OF(of_steering); i++) {
            if (option_given(session, of_steering[i])) {
                return error_usage(
                    "--%s bears only on steered flows; add --waypoints 1, or drop it",
                    OPTIONS[of_steering[i]].name);
            }
        }
        return NULL;
    }
    if (request->reserve) {
        return error_usage("--reserve routes flows one by one and refuses some, and --waypoints "
                           "places them all together; drop one");
    }
    if (session_model(session).routing > ROUTING_SPF) {
        return error_usage("--waypoints joins shortest paths, so it takes --routing hops, length "
                           "or spf (the cost), not %s",
                           option_text(session, OPT_ROUTING));
    }
    if (option_whole(session, OPT_MAX_DEPTH) == 1) {
        return error_usage("the egress takes one label, so --max-depth 1 leaves none for a "
                           "waypoint; give 2 or more");
    }
    return NULL;
}

/* Loads depend on no packet size, so runs differ only in their ties. */
static Error *read_runs(Session *session, TrafficRequest *request) {
    if (request->ecmp && option_given(session, OPT_TIES)) {
        return error_usage("--ecmp splits a flow over all its tied routes, so --ties has nothing "
                           "to settle; drop one");
    }
    if (!ties_are_random(session)) {
        return option_given(session, OPT_RUNS)
                   ? error_usage("the runs of traffic differ only in how tied routes are settled; "
                                 "add --ties random, or drop --runs")
                   : NULL;
    }
    if (option_given(session, OPT_WAYPOINTS)) {
        return error_usage("--waypoints steers over one set of routes, and --ties random draws "
                           "many; drop one");
    }
    request->sampling = (Sampling){
        .level = option_number(session, OPT_CONFIDENCE),
        .seed = session_seed(session),
        .runs = option_given(session, OPT_RUNS) ? option_whole(session, OPT_RUNS) : USUAL_RUNS,
        .ties = TIES_RANDOM};
    SESSION_NOTE(session, "monte-carlo-runs",
                 "the ranges are over %u runs with seed %s, in which only the ties vary",
                 request->sampling.runs, option_text(session, OPT_SEED));
    caution_few_runs(&session->notes, &session->pool, SEVERITY_WARNING, request->sampling.runs,
                     request->sampling.level);
    return NULL;
}

static Error *warn_of_ties(Session *session, const TrafficRequest *request) {
    const Network *network = &session->network;
    if (request->ecmp) {
        return NULL;
    }
    const bool can_split = !request->reserve && network->model.routing <= ROUTING_SPF;
    const char *advice =
        pool_format(&session->pool, "%s%s%s", TIES_ADVICE,
                    option_given(session, OPT_WAYPOINTS) ? " (without --waypoints)" : "",
                    can_split ? ", --ecmp splits each flow over its shortest paths" : "");
    return ties_warn_of(session, network, &network->flows, advice);
}

static Error *check_usage(const Session *session, const TrafficRequest *request) {
    const Routing routing = session_model(session).routing;
    if (!option_given(session, OPT_FLOWS)) {
        return error_usage("traffic needs --flows: a file of rates, 'included' for the demands in "
                           "the topology's file, or 'gravity'");
    }
    if (request->ecmp && request->reserve) {
        return error_usage("--reserve keeps each flow on one path, and --ecmp splits it; drop one");
    }
    if (request->ecmp && routing > ROUTING_SPF) {
        return error_usage("--ecmp splits flows over shortest paths, so it takes --routing hops, "
                           "length or spf (the cost), not %s",
                           option_text(session, OPT_ROUTING));
    }
    return check_steering_usage(session, request);
}

static void note_model(Session *session, bool ecmp) {
    const char *paths = "one path for each flow";
    if (ecmp) {
        paths = "each node splits a flow evenly among its next hops";
    } else if (topology_unmeasured_links(&session->topology) > 0) {
        paths = "one path for each flow, with no ties settled by length, as lengths are unknown";
    }
    SESSION_NOTE(session, "traffic-model", "routes by %s; %s", option_text(session, OPT_ROUTING),
                 paths);
    const bool has_costs = !isnan(session->topology.links[0].field[LINK_COST]);
    if (has_costs && session_model(session).routing <= ROUTING_LENGTH) {
        SESSION_NOTE(session, "costs-unused",
                     "the links' costs are not used; --routing spf goes by them");
    }
    if (session->flows.kind == FLOWS_GRAVITY) {
        SESSION_NOTE(session, "gravity-rates",
                     "the product of two nodes' weights is taken as a rate in Mbit/s");
    }
}

static uint32_t allowed_waypoints(Session *session) {
    const uint32_t wanted = option_whole(session, OPT_WAYPOINTS);
    const uint32_t depth = option_whole(session, OPT_MAX_DEPTH);
    if (depth == NO_DEPTH_LIMIT || wanted < depth) {
        return wanted;
    }
    SESSION_NOTE(session, "waypoints-by-depth",
                 "the egress takes one of the %u labels, so a flow has at most %u of the %u "
                 "waypoints asked for",
                 depth, depth - 1, wanted);
    return depth - 1;
}

static Error *require_lengths_for(const Session *session, OptionId id) {
    if (option_given(session, id) && topology_unmeasured_links(&session->topology) > 0) {
        return error_new("--%s needs the links' delays, and %s has links of unknown length; give "
                         "them one with --default-length, such as 100km",
                         OPTIONS[id].name, session->topology.name);
    }
    return NULL;
}

static Error *steer(Session *session, const TrafficRequest *traffic, Results *results) {
    Network *network = &session->network;
    if (traffic_goes_in_order(network, traffic)) {
        return error_usage("under --routing spf a flow's route depends on the flows before it, so "
                           "the legs between waypoints are not fixed; add --ecmp, or use --routing "
                           "hops or length");
    }
    SteeringRequest request = {.ecmp = traffic->ecmp,
                               .most_waypoints = allowed_waypoints(session),
                               .most_detour = INFINITY,
                               .deadline_s = INFINITY};
    TRY(require_lengths_for(session, OPT_MAX_DETOUR));
    TRY(require_lengths_for(session, OPT_CONTROLLER));
    TRY(require_lengths_for(session, OPT_MASTERS));
    TRY(option_node_set(session, OPT_CONTROLLER, &request.controllers));
    TRY(option_masters(session, &request.controllers, &request.assigned));
    if (option_given(session, OPT_MAX_DETOUR)) {
        request.most_detour = option_number(session, OPT_MAX_DETOUR);
    }
    if (option_given(session, OPT_TIME_LIMIT)) {
        request.deadline_s = session->started_s + option_number(session, OPT_TIME_LIMIT);
        progress_until("steering", request.deadline_s);
    }
    const bool timed = topology_unmeasured_links(&session->topology) == 0;
    model_options_need(session, timed ? TERMS_OF_SETUP : TERM_BANDWIDTH);
    if (timed) {
        session_note_delays(session, &session->topology);
    }
    Error *error = steering_analyze(network, &request, results);
    progress_until(NULL, 0);
    return error;
}

static Error *run_traffic(Session *session, Results *results) {
    TrafficRequest request = {.ecmp = option_given(session, OPT_ECMP),
                              .reserve = option_given(session, OPT_RESERVE)};
    TRY(check_usage(session, &request));
    TRY(read_runs(session, &request));
    Model model;
    TRY(session_model_with_flows(session, &model));
    model.route_data = NULL; /* it would route every pair, and on links without these flows */
    model.max_depth = NO_DEPTH_LIMIT; /* it limits the waypoints, so that no flow has a relay */
    Network *network = &session->network;
    TRY(network_build_untimed(&session->pool, &session->topology, &model, network));
    TRY(traffic_require(&session->pool, network, &request));
    note_model(session, request.ecmp);
    TRY(warn_of_ties(session, &request));
    if (option_given(session, OPT_WAYPOINTS)) {
        return steer(session, &request, results);
    }
    if (traffic_goes_in_order(network, &request)) {
        TRY(option_flows(session, &request.in_order));
    }
    model_options_need(session, TERM_BANDWIDTH);
    return traffic_analyze(network, &request, results);
}

const Command TRAFFIC_COMMAND = {
    .name = "traffic",
    .usage = "TOPOLOGY --flows FLOWS",
    .summary = "Put flows on the links, and steer them to lower the peak utilisation",
    .example = "sdnscope traffic os3e --flows gravity --ecmp",
    .tables = "links|summary|flows|steering|waypoints|setup",
    .table_notes =
        "--waypoints adds 'waypoints', 'setup' and 'steering', which is then the main table.",
    .operand = OPERAND_TOPOLOGY,
    .groups = MODEL_GROUPS,
    .options = (const OptionId[]){OPT_FLOWS, OPT_BOTH_WAYS, OPT_ECMP, OPT_RESERVE, OPT_WAYPOINTS,
                                  OPT_MAX_DETOUR, OPT_MAX_DEPTH, OPT_CONTROLLER, OPT_MASTERS,
                                  OPT_TIME_LIMIT, OPT_TIES, OPT_RUNS, OPT_CONFIDENCE, OPT_END},
    .own_help =
        (const OptionHelp[]){
            {OPT_MAX_DEPTH, "let a steered flow have at most this many labels: one for each "
                            "waypoint, and one for the egress"},
            {OPT_TIME_LIMIT, "search for waypoints until this time, in place of a fixed effort"},
            {OPT_RUNS,
             "with --ties random, load the links R times (by default 100), and give ranges"},
            {OPT_CONFIDENCE, "set the share of the runs that each range holds"},
            {OPT_END, NULL}},
    .recorded = true,
    .run = run_traffic};
