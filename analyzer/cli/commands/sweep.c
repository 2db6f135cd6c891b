#include "cli/commands/sweep.h"

#include "cli/model_needs.h"
#include "cli/parameters.h"
#include "cli/ties.h"
#include "sweep/sweep.h"

Error *run_sweep(Session *session, Results *results) {
    const Network *network = NULL;
    SweepRequest request = {.rank_by = (Score)option_whole(session, OPT_RANK_BY)};
    TRY(session_sampling(session, &request.sampling));
    if (option_given(session, OPT_TOP)) {
        request.top = option_whole(session, OPT_TOP);
    }
    if (request.top > 0 && request.sampling.runs > 0) {
        return error_usage("--top leaves out the tables that are over runs, as they need every "
                           "site; drop --top, or drop --runs and any option that implies it, such "
                           "as --length-error or --ties random");
    }
    TRY(option_node_set(session, OPT_CANDIDATES, &request.candidates));
    TRY(session_network(session, &network));
    TRY(ties_warn(session, network));
    model_options_need(session, TERMS_OF_SETUP);
    option_needs(session, OPT_CONFIDENCE, request.sampling.sample > 0 || request.sampling.runs > 0,
                 "--sample or --runs");
    return sweep_analyze(network, &request, results);
}

const Command SWEEP_COMMAND = {
    .name = "sweep",
    .usage = "TOPOLOGY",
    .summary = "Try every node as the controller, and rank the sites",
    .example = "sdnscope sweep os3e --runs 200 --length-error 10% --table robustness",
    .tables = "placements|summary|tradeoff|reduction|robustness",
    .table_notes = "'robustness' needs --runs. With --top there is only 'placements'.",
    .operand = OPERAND_TOPOLOGY,
    .groups = ANALYSIS_GROUPS,
    .options = (const OptionId[]){OPT_CANDIDATES, OPT_RANK_BY, OPT_TOP, OPT_FLOWS, OPT_BOTH_WAYS,
                                  OPT_MAX_DEPTH, OPT_HEADER, OPT_END},
    .recorded = true,
    .run = run_sweep};
