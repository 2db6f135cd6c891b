#include "cli/model_needs.h"
#include "cli/parameters.h"
#include "cli/session.h"
#include "cli/ties.h"

#include "routing/domains.h"

static Error *run_domains(Session *session, Results *results) {
    const Model model = session_model(session);
    const Given *unreachable = option_values(session, OPT_UNREACHABLE);
    DomainRequest request = {.unreachable = unreachable->texts,
                             .unreachable_count = unreachable->count,
                             .through = option_text(session, OPT_THROUGH)};
    const bool has_pair = option_given(session, OPT_FROM) && option_given(session, OPT_TO);
    const bool half_a_pair = option_given(session, OPT_FROM) != option_given(session, OPT_TO);
    if (half_a_pair || (!has_pair && !option_given(session, OPT_FLOWS))) {
        return error_usage("domains needs --from and --to, or --flows FILE");
    }
    if (option_given(session, OPT_THROUGH) && option_given(session, OPT_FLOWS)) {
        return error_usage(
            "--through does not go with --flows; leave domains out with --unreachable");
    }
    if (model.route_data) {
        return error_usage("inside a domain, routes go by --routing hops or length");
    }
    TRY(option_node(session, OPT_FROM, &request.source));
    TRY(option_node(session, OPT_TO, &request.target));
    if (has_pair) {
        TRY(option_require_switches(session, OPT_FROM, (NodeSet){&request.source, 1}));
        TRY(option_require_switches(session, OPT_TO, (NodeSet){&request.target, 1}));
    }
    TRY(option_flows(session, &request.flows));
    if (session->flows.kind == FLOWS_GRAVITY) {
        SESSION_NOTE(session, "gravity-unit",
                     "a flow's rate in Mbit/s is the product of its two nodes' weights");
    }
    TRY(network_build_untimed(&session->pool, &session->topology, &model, &session->network));
    SESSION_NOTE(session, "domain-routing",
                 "routes cross the fewest domains, and go by %s inside each",
                 option_text(session, OPT_ROUTING));
    model_options_need(session, TERM_BANDWIDTH);
    TRY(ties_warn(session, &session->network));
    return domains_analyze(&session->network, &request, results);
}

const Command DOMAINS_COMMAND = {
    .name = "domains",
    .usage = "TOPOLOGY --from A --to B | --flows FILE",
    .summary = "Choose paths between domains by load, with the border rules",
    .example = "sdnscope domains four-domains --from s11 --to s33",
    .tables = "paths|graph|rules|balance|flows|links",
    .table_notes = "'paths' and 'rules' need --from and --to. 'balance', 'flows' and 'links' need "
                   "--flows; with that alone, 'balance' is the main table.",
    .operand = OPERAND_TOPOLOGY,
    .groups = MODEL_GROUPS,
    .options = (const OptionId[]){OPT_FROM, OPT_TO, OPT_UNREACHABLE, OPT_THROUGH, OPT_FLOWS,
                                  OPT_BOTH_WAYS, OPT_TIES, OPT_END},
    .own_help = (const OptionHelp[]){TIES_HELP_WITHOUT_RUNS, {OPT_END, NULL}},
    .recorded = true,
    .run = run_domains};
