#include "cli/model_needs.h"
#include "cli/parameters.h"
#include "cli/session.h"
#include "cli/ties.h"

#include "routing/comparison.h"

static Error *run_policies(Session *session, Results *results) {
    const Network *network = NULL;
    NodeSet controllers;
    if (option_given(session, OPT_ROUTING)) {
        return error_usage("policies tries every routing; drop --routing");
    }
    TRY(option_node_set(session, OPT_CONTROLLER, &controllers));
    TRY(session_network(session, &network));
    TRY(ties_warn(session, network));
    model_options_need(session, TERMS_OF_SETUP | TERM_LENGTH);
    return policies_compare(network, controllers, results);
}

const Command POLICIES_COMMAND = {.name = "policies",
                                  .usage = "TOPOLOGY",
                                  .summary = "Compare the routing policies over all pairs",
                                  .example = "sdnscope policies abilene",
                                  .tables = "policies",
                                  .operand = OPERAND_TOPOLOGY,
                                  .groups = MODEL_GROUPS,
                                  .options = (const OptionId[]){OPT_CONTROLLER, OPT_TIES, OPT_END},
                                  .own_help =
                                      (const OptionHelp[]){TIES_HELP_WITHOUT_RUNS, {OPT_END, NULL}},
                                  .recorded = true,
                                  .run = run_policies};
