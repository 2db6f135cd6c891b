#include "cli/model_needs.h"
#include "cli/parameters.h"
#include "cli/session.h"
#include "cli/ties.h"

#include "analysis/state.h"

static Error *run_state(Session *session, Results *results) {
    Model model;
    Network network;
    TRY(session_model_with_flows(session, &model));
    TRY(network_build_untimed(&session->pool, &session->topology, &model, &network));
    const char *ties = "";
    if (topology_unmeasured_links(&session->topology) > 0) {
        ties = ", with ties settled by name as lengths are unknown";
    }
    SESSION_NOTE(session, "state-model", "routes by %s%s; every flow is active",
                 option_text(session, OPT_ROUTING), ties);
    session_note_header(session);
    option_needs(session, OPT_HEADER, true, "the size of a header");
    model_options_need(session, routing_terms(model.routing));
    TRY(ties_warn(session, &network));
    return state_analyze(&network, results);
}

const Command STATE_COMMAND = {
    .name = "state",
    .usage = "TOPOLOGY",
    .summary = "Count the flow-table entries and messages that source routing saves",
    .example = "sdnscope state os3e --table summary",
    .tables = "sources|switches|summary",
    .operand = OPERAND_TOPOLOGY,
    .groups = MODEL_GROUPS,
    .options =
        (const OptionId[]){OPT_FLOWS, OPT_BOTH_WAYS, OPT_MAX_DEPTH, OPT_HEADER, OPT_TIES, OPT_END},
    .own_help = (const OptionHelp[]){TIES_HELP_WITHOUT_RUNS, {OPT_END, NULL}},
    .recorded = true,
    .run = run_state};
