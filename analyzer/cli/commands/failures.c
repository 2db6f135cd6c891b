#include "cli/model_needs.h"
#include "cli/parameters.h"
#include "cli/session.h"
#include "cli/ties.h"

#include "routing/failures.h"

static Error *run_failures(Session *session, Results *results) {
    const Network *network = NULL;
    FailureRequest request = {.detection_ms = option_number(session, OPT_DETECTION_DELAY)};
    request.together = option_given(session, OPT_TOGETHER);
    if (request.together && !option_given(session, OPT_LINK) &&
        !option_given(session, OPT_FAILED_NODE)) {
        return error_usage("--together needs what is to fail; name it with --link or --node");
    }
    /* Building the network would first route every pair by the policy. */
    if (session_model(session).route_data) {
        return error_usage("failures takes --routing hops or length");
    }
    TRY(option_node_set(session, OPT_CONTROLLER, &request.controllers));
    TRY(option_masters(session, &request.controllers, &request.assigned));
    TRY(option_link_set(session, OPT_LINK, &request.failing.links));
    TRY(option_nodes_or_all(session, OPT_FAILED_NODE, &request.failing.nodes));
    const bool lists_links =
        !request.together && (request.failing.links.count > 0 || request.failing.nodes.count == 0);
    if (option_given(session, OPT_HEADER) && !lists_links) {
        return error_usage("--header labels the detours of links that fail alone; leave it out");
    }
    option_needs(session, OPT_HEADER, true, "");
    TRY(session_network(session, &network));
    TRY(ties_warn(session, network));
    SESSION_NOTE(session, "recovery-model",
                 "a failure is noticed after %g ms; a flow has recovered when its first packet "
                 "arrives by the new route",
                 request.detection_ms);
    if (request.assigned) {
        SESSION_NOTE(session, "masters-after-failure",
                     "a switch that no longer reaches its given master obeys the nearest working "
                     "controller, whatever that one's load");
    }
    model_options_need(session, TERMS_OF_SETUP | TERM_LENGTH);
    return failures_analyze(network, &request, results);
}

const Command FAILURES_COMMAND = {
    .name = "failures",
    .usage = "TOPOLOGY [--link A,B] [--node A] [--together]",
    .summary = "Fail links or nodes: lost flows, new masters and the time to recover",
    .example = "sdnscope failures os3e --table summary",
    .tables = "links|summary|outages|lost|masters",
    .table_notes = "'links' covers links that fail alone; with --node or --together, 'outages' is "
                   "the main table.",
    .operand = OPERAND_TOPOLOGY,
    .groups = MODEL_GROUPS,
    .options = (const OptionId[]){OPT_CONTROLLER, OPT_LINK, OPT_FAILED_NODE, OPT_TOGETHER,
                                  OPT_DETECTION_DELAY, OPT_FLOWS, OPT_BOTH_WAYS, OPT_KEEP_FLOWS,
                                  OPT_HEADER, OPT_MASTERS, OPT_TIES, OPT_END},
    .own_help =
        (const OptionHelp[]){{OPT_ROUTING, "choose routes by the fewest hops or the least length; "
                                           "this command refuses the other policies"},
                             TIES_HELP_WITHOUT_RUNS,
                             {OPT_END, NULL}},
    .recorded = true,
    .run = run_failures};
