#include "cli/model_needs.h"
#include "cli/parameters.h"
#include "cli/route_options.h"
#include "cli/session.h"

#include "base/text.h"
#include "routing/domains.h"
#include "routing/multicast.h"
#include "routing/route_search.h"
#include "switches/openflow.h"
#include "switches/rule_files.h"
#include "switches/rule_tables.h"

/* It outlives the command, since the files are written with the tables. */
typedef struct {
    Scheme scheme;
    uint32_t source; /* NO_INDEX without --from */
    NodeSet targets;
    Fabric fabric;
    RuleSet set;
    PathList chosen;
} Job;

static Error *read_scheme(Session *session, Job *job) {
    if (!option_given(session, OPT_RULES_SCHEME)) {
        return error_usage("rules needs --scheme hop-by-hop or --scheme source-routed");
    }
    job->scheme = (Scheme)option_whole(session, OPT_RULES_SCHEME);
    const uint32_t depth = option_whole(session, OPT_MAX_DEPTH);
    const bool pushes_labels = job->scheme == SOURCE_ROUTED;
    option_needs(session, OPT_MAX_DEPTH, pushes_labels, "--scheme source-routed");
    if (option_whole(session, OPT_HEADER) != HEADER_PORTS) {
        return error_usage("rules writes a label for each port, and no segments; leave --header "
                           "out, or count segments with `sdnscope state`");
    }
    if (!pushes_labels) {
        return NULL;
    }
    if (depth > MAX_PUSHED_LABELS) {
        return error_usage("a rule pushes at most %d labels; lower --max-depth", MAX_PUSHED_LABELS);
    }
    SESSION_NOTE(session, "rules-depth", "a switch pushes at most %u MPLS label%s, one for a port",
                 depth, plural(depth));
    if (depth > OPEN_VSWITCH_DEPTH) {
        SESSION_WARN(session, "rules-too-deep",
                     "Open vSwitch 3.1 drops packets with more than %d labels", OPEN_VSWITCH_DEPTH);
    }
    return NULL;
}

/* Rules for all flows, where the user meant one path, would go unnoticed on a switch. */
static Error *refuse_route_options(const Session *session, const char *reason) {
    static const OptionId of_one_path[] = {ROUTE_OPTIONS, OPT_RANK};
    for (size_t i = 0; i < COUNT_OF(of_one_path); i++) {
        const Option *option = &OPTIONS[of_one_path[i]];
        if (option_given(session, of_one_path[i])) {
            return error_usage("%s%s %s", option_dashes(option), option->name, reason);
        }
    }
    return NULL;
}

static Error *read_ends(Session *session, Job *job) {
    const bool is_multicast = option_given(session, OPT_TREE);
    const bool by_domains = option_given(session, OPT_DOMAINS);
    const bool has_ends = option_given(session, OPT_FROM);
    if (has_ends != option_given(session, OPT_SUBSCRIBERS)) {
        return error_usage("--from and --to go together; with neither, rules covers all flows");
    }
    if (!has_ends && (is_multicast || by_domains)) {
        return error_usage("--multicast and --domains need --from and --to");
    }
    if (has_ends && option_given(session, OPT_FLOWS)) {
        return error_usage("give either --flows, or --from and --to");
    }
    if (is_multicast && by_domains) {
        return error_usage("give either --multicast or --domains");
    }
    if (!by_domains &&
        (option_given(session, OPT_THROUGH) || option_given(session, OPT_UNREACHABLE))) {
        return error_usage("--through and --unreachable need --domains");
    }
    TRY(option_node(session, OPT_FROM, &job->source));
    if (!has_ends) {
        return NULL;
    }
    TRY(option_node_set(session, OPT_SUBSCRIBERS, &job->targets));
    if (!is_multicast && job->targets.count != 1) {
        return error_usage("a path has one --to; for several, give --multicast or --flows");
    }
    for (uint32_t i = 0; i < job->targets.count; i++) {
        if (job->targets.nodes[i] == job->source) {
            return error_usage("the node of --from is also in --to; a route needs two");
        }
    }
    TRY(option_require_switches(session, OPT_FROM, (NodeSet){&job->source, 1}));
    return option_require_switches(session, OPT_SUBSCRIBERS, job->targets);
}

/* Once the session's network is built. */
static Error *begin_rules(Session *session, Job *job) {
    TRY(fabric_build(&session->pool, &session->network, &job->fabric));
    return rule_set_begin(&session->pool, &job->fabric, job->scheme, &job->set);
}

static Error *add_all_flows(Session *session, Job *job) {
    Model model;
    TRY(refuse_route_options(session, "needs --from and --to; all flows follow --routing"));
    TRY(session_model_with_flows(session, &model));
    TRY(rule_set_require_size(session->topology.node_count, flows_count(model.flows)));
    TRY(network_build_untimed(&session->pool, &session->topology, &model, &session->network));
    SESSION_NOTE(session, "rules-routing", "routes go by %s", option_text(session, OPT_ROUTING));
    model_options_need(session, routing_terms(model.routing));
    TRY(begin_rules(session, job));
    return rule_set_add_flows(&job->set);
}

static Error *add_chosen(Session *session, Job *job, Path path, bool both_ways) {
    TRY(begin_rules(session, job));
    TRY(path_list_add(&session->pool, &job->chosen, path));
    if (both_ways) {
        const Path back = path_reversed(&session->pool, &path);
        TRY(pool_check(&session->pool));
        TRY(path_list_add(&session->pool, &job->chosen, back));
    }
    for (size_t i = 0; i < job->chosen.count; i++) {
        TRY(rule_set_add_path(&job->set, &job->chosen.paths[i]));
    }
    return NULL;
}

/* The search weighed only the way there. */
static Error *require_room_back(Pool *pool, const Metrics *metrics, const RouteRequest *request,
                                const Path *path) {
    const Path back = path_reversed(pool, path);
    TRY(pool_check(pool));
    const int64_t free_bps = path_free_bps(&back, metrics);
    if ((double)free_bps < round(request->min_bandwidth_mbps * BPS_PER_MBPS)) {
        return error_new("the way back along this path has only %g Mbit/s free; lower "
                         "--min-bandwidth, or leave --both-ways out and route each way by itself",
                         mbps_of(free_bps));
    }
    return NULL;
}

static Error *add_route(Session *session, Job *job) {
    Pool *pool = &session->pool;
    RouteRequest request;
    Metrics metrics;
    FoundRoutes found;
    TRY(session_route_request(session, job->source, job->targets.nodes[0], &request));
    TRY(route_request_check(pool, &session->network, &request));
    TRY(metrics_build(pool, &session->network, &metrics));
    TRY(route_search(pool, &metrics, &request, &found));
    const size_t count = found.list.count;
    const uint32_t rank = option_whole(session, OPT_RANK);
    if (rank > count && found.list.end == SEARCH_BUDGET_SPENT) {
        return error_new("the budget was spent with %zu path%s found; raise --budget", count,
                         plural(count));
    }
    if (count == 0) {
        return error_new("no path that was tried meets the terms, so there are no rules to write");
    }
    if (rank > count) {
        return error_new("--rank is %u, but the search gave %zu path%s; lower it, or raise -k",
                         rank, count, plural(count));
    }
    if (count > 1) {
        SESSION_NOTE(session, "rules-rank", "the rules follow path %u of %zu; --rank chooses", rank,
                     count);
    }
    const Path path = found.list.paths[rank - 1];
    const bool both_ways = option_given(session, OPT_BOTH_WAYS);
    if (both_ways) {
        TRY(require_room_back(pool, &metrics, &request, &path));
    }
    return add_chosen(session, job, path, both_ways);
}

static Error *add_domain_path(Session *session, Job *job) {
    const Model model = session_model(session);
    const Given *unreachable = option_values(session, OPT_UNREACHABLE);
    const DomainRequest request = {.source = job->source,
                                   .target = job->targets.nodes[0],
                                   .unreachable = unreachable->texts,
                                   .unreachable_count = unreachable->count,
                                   .through = option_text(session, OPT_THROUGH)};
    Path path;
    TRY(refuse_route_options(session, "does not go with --domains, which chooses by load"));
    if (model.route_data) {
        return error_usage("inside a domain, routes go by --routing hops or length");
    }
    option_needs(session, OPT_BOTH_WAYS, false, "a run without --domains, which goes both ways");
    TRY(network_build_untimed(&session->pool, &session->topology, &model, &session->network));
    model_options_need(session, TERM_BANDWIDTH);
    TRY(domains_path(&session->pool, &session->network, &request, &path));
    return add_chosen(session, job, path, true);
}

static Error *add_multicast(Session *session, Job *job) {
    Model model = session_model(session);
    const TreeKind kind = (TreeKind)option_whole(session, OPT_TREE);
    const char *group_text = option_text(session, OPT_GROUP);
    const Tree *tree = NULL;
    uint32_t group = 0;
    TRY(refuse_route_options(session, "does not go with --multicast, which names its own tree"));
    if (job->scheme == SOURCE_ROUTED) {
        return error_usage("a stack of labels holds one path and no tree; give --multicast with "
                           "--scheme hop-by-hop");
    }
    if (!address_parse(group_text, &group) || !address_is_multicast(group)) {
        return error_usage("--group takes an address from 224.0.0.0 to 239.255.255.255, not '%s'",
                           group_text);
    }
    option_needs(session, OPT_ROUTING, false, "a run without --multicast");
    model.route_data = NULL;
    model.routing = ROUTING_HOPS;
    TRY(network_build_untimed(&session->pool, &session->topology, &model, &session->network));
    model_options_need(session, kind == TREE_BREADTH_FIRST ? 0 : TERM_BANDWIDTH);
    TRY(multicast_tree_of_kind(&session->pool, &session->network, kind, job->source, &tree));
    SESSION_NOTE(session, "rules-group", "the %s tree carries the group %s",
                 option_text(session, OPT_TREE), group_text);
    TRY(begin_rules(session, job));
    return rule_set_add_tree(&job->set, tree, job->targets, group);
}

static Error *add_rules(Session *session, Job *job) {
    if (job->source == NO_INDEX) {
        return add_all_flows(session, job);
    }
    if (option_given(session, OPT_TREE)) {
        return add_multicast(session, job);
    }
    if (option_given(session, OPT_DOMAINS)) {
        return add_domain_path(session, job);
    }
    return add_route(session, job);
}

static Error *run_rules(Session *session, Results *results) {
    Job *job = POOL_ARRAY(&session->pool, Job, 1);
    TRY(pool_check(&session->pool));
    TRY(read_scheme(session, job));
    TRY(read_ends(session, job));
    TRY(rule_set_require_size(session->topology.node_count, 0));
    TRY(add_rules(session, job));
    if (option_given(session, OPT_OUT)) {
        /* The Mininet script holds each link's bandwidth and delay. */
        model_options_need(session, TERM_BANDWIDTH | TERM_PROPAGATION);
    } else {
        SESSION_NOTE(session, "rules-not-written", "the rules are counted; --out DIR writes them");
    }
    session->stage_files = rule_files_stage;
    session->files = &job->set;
    return rule_tables_add(&job->set, &job->chosen, results);
}

static const OptionHelp OWN_HELP[] = {
    {OPT_HEADER, "write a label for each output port; rules for segments are refused"},
    {OPT_FLOWS, "write rules only for the pairs that have a rate in this file, or in the traffic "
                "called included or gravity; by default every pair gets rules"},
    {OPT_BOTH_WAYS, "also write the rules for the way back: along the path from --from to --to, or "
                    "for the reverse of each flow of --flows"},
    {OPT_FROM, "write rules only for the path or the tree that starts at this node"},
    {OPT_SUBSCRIBERS, "end the path at this node; only --multicast takes several"},
    {OPT_END, NULL}};

const Command RULES_COMMAND = {
    .name = "rules",
    .usage = "TOPOLOGY --scheme hop-by-hop|source-routed --out DIR",
    .summary = "Write each switch's OpenFlow rules, and a Mininet script",
    .example = "sdnscope rules os3e --scheme source-routed --out rules",
    .tables = "switches|addresses|ports|paths",
    .table_notes = "'paths' needs --from and --to, without --multicast.",
    .operand = OPERAND_TOPOLOGY,
    .groups = MODEL_GROUPS,
    .options =
        (const OptionId[]){OPT_RULES_SCHEME, OPT_MAX_DEPTH, OPT_HEADER, OPT_FLOWS, OPT_BOTH_WAYS,
                           OPT_FROM, OPT_SUBSCRIBERS, ROUTE_OPTIONS, OPT_RANK, OPT_TREE, OPT_GROUP,
                           OPT_DOMAINS, OPT_UNREACHABLE, OPT_THROUGH, OPT_END},
    .own_default = {OPT_MAX_DEPTH, "3"},
    .recorded = true,
    .own_help = OWN_HELP,
    .run = run_rules};
