#include "cli/commands/depth.h"

#include "analysis/depth.h"
#include "cli/model_needs.h"
#include "cli/parameters.h"
#include "cli/ties.h"

Error *run_depth(Session *session, Results *results) {
    const Network *network = NULL;
    DepthRequest request = {.best_sites = &session->best_sites};
    TRY(session_sampling(session, &request.sampling));
    TRY(option_controllers(session, &request.controllers));
    TRY(option_masters(session, &request.controllers, &request.assigned));
    TRY(session_network(session, &network));
    TRY(ties_warn(session, network));
    model_options_need(session, TERMS_OF_SETUP);
    option_needs(session, OPT_HEADER, true, "a table of labels");
    return depth_analyze(network, &request, results);
}

const Command DEPTH_COMMAND = {
    .name = "depth",
    .usage = "TOPOLOGY [--header KIND] [--controller NODE]...",
    .summary = "Show how much of source routing's gain survives when switches push few labels",
    .example = "sdnscope depth os3e --header segments",
    .tables = "depths|flows",
    .operand = OPERAND_TOPOLOGY,
    .groups = ANALYSIS_GROUPS,
    .options = (const OptionId[]){OPT_HEADER, OPT_CONTROLLER, OPT_KEEP_FLOWS, OPT_FLOWS,
                                  OPT_BOTH_WAYS, OPT_MASTERS, OPT_END},
    .recorded = true,
    .run = run_depth};
