#include "cli/model_needs.h"
#include "cli/parameters.h"
#include "cli/session.h"
#include "cli/ties.h"

#include "routing/multicast.h"

static Error *warn_of_ties(Session *session, const Network *network,
                           const MulticastRequest *request) {
    FlowsRule rule = {.kind = FLOWS_LISTED,
                      .listed.items =
                          POOL_ARRAY(&session->pool, Demand, request->subscribers.count)};
    TRY(pool_check(&session->pool));
    for (uint32_t i = 0; i < request->subscribers.count; i++) {
        const uint32_t subscriber = request->subscribers.nodes[i];
        if (subscriber != request->publisher) {
            rule.listed.items[rule.listed.count++] =
                (Demand){.source = request->publisher, .target = subscriber, .rate_mbps = 1};
        }
    }
    Flows flows;
    TRY(flows_build(&session->pool, network->topology, &rule, &flows));
    return ties_warn_of(session, network, &flows,
                        "`sdnscope route --algorithm yen -k 2` shows a route's rival");
}

static Error *run_multicast(Session *session, Results *results) {
    const Network *network = NULL;
    MulticastRequest request;
    if (!option_given(session, OPT_FROM) || !option_given(session, OPT_SUBSCRIBERS)) {
        return error_usage("multicast needs --from and at least one --to");
    }
    TRY(option_node(session, OPT_FROM, &request.publisher));
    TRY(option_node_set(session, OPT_SUBSCRIBERS, &request.subscribers));
    TRY(option_require_switches(session, OPT_FROM, (NodeSet){&request.publisher, 1}));
    TRY(option_require_switches(session, OPT_SUBSCRIBERS, request.subscribers));
    TRY(option_node_set(session, OPT_CONTROLLER, &request.controllers));
    TRY(session_network(session, &network));
    TRY(warn_of_ties(session, network, &request));
    model_options_need(session, TERMS_OF_SETUP | TERM_LENGTH);
    return multicast_analyze(network, &request, results);
}

const Command MULTICAST_COMMAND = {
    .name = "multicast",
    .usage = "TOPOLOGY --from A --to B --to C",
    .summary = "Compare the breadth-first, Dijkstra and extended multicast trees",
    .example = "sdnscope multicast os3e --from Seattle --to Boston --to Miami",
    .tables = "summary|tree|subscribers",
    .operand = OPERAND_TOPOLOGY,
    .groups = MODEL_GROUPS,
    .options = (const OptionId[]){OPT_FROM, OPT_SUBSCRIBERS, OPT_CONTROLLER, OPT_TIES, OPT_END},
    .own_help = (const OptionHelp[]){TIES_HELP_WITHOUT_RUNS, {OPT_END, NULL}},
    .recorded = true,
    .run = run_multicast};
