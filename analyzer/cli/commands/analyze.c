#include "cli/commands/analyze.h"

#include "analysis/analyze.h"
#include "cli/model_needs.h"
#include "cli/parameters.h"
#include "cli/ties.h"

Error *run_analyze(Session *session, Results *results) {
    const Network *network = NULL;
    AnalyzeRequest request = {.deadline_ms = option_number(session, OPT_DEADLINE),
                              .best_sites = &session->best_sites};
    TRY(session_sampling(session, &request.sampling));
    TRY(option_controllers(session, &request.controllers));
    TRY(option_masters(session, &request.controllers, &request.assigned));
    TRY(option_node(session, OPT_DETAILED_SOURCE, &request.detailed_source));
    TRY(session_network(session, &network));
    TRY(ties_warn(session, network));
    model_options_need(session, TERMS_OF_SETUP | TERM_LENGTH);
    /* Said aloud, since in a study the sweep may have no interval. */
    option_needs(session, OPT_CONFIDENCE, true, "an interval");
    return analyze(network, &request, results);
}

const Command ANALYZE_COMMAND = {
    .name = "analyze",
    .usage = "TOPOLOGY [--controller NODE]...",
    .summary = "Time every flow's set-up, hop by hop and source routed",
    .example = "sdnscope analyze os3e --controller Chicago --table reduction",
    .tables = "summary|flows|reduction|sources|cdf|destinations|masters|runs",
    .table_notes = "'runs' needs --runs.",
    .operand = OPERAND_TOPOLOGY,
    .groups = ANALYSIS_GROUPS,
    .options = (const OptionId[]){OPT_CONTROLLER, OPT_DEADLINE, OPT_DETAILED_SOURCE, OPT_KEEP_FLOWS,
                                  OPT_FLOWS, OPT_BOTH_WAYS, OPT_MASTERS, OPT_MAX_DEPTH, OPT_HEADER,
                                  OPT_END},
    .recorded = true,
    .run = run_analyze};
