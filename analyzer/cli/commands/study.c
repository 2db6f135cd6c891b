#include "cli/commands/analyze.h"
#include "cli/commands/depth.h"
#include "cli/commands/place.h"
#include "cli/commands/scale.h"
#include "cli/commands/sweep.h"
#include "cli/parameters.h"
#include "cli/session.h"

#include "analysis/describe.h"
#include "analysis/state.h"
#include "study/explorer_table.h"
#include "study/headline.h"

/* Reads the file at once, so that a fault in it shows before the long stages. */
static Error *check_masters(Session *session) {
    if (!option_given(session, OPT_MASTERS)) {
        return NULL;
    }
    NodeSet controllers;
    const uint32_t *assigned = NULL;
    TRY(option_controllers(session, &controllers));
    TRY(option_masters(session, &controllers, &assigned));
    SESSION_NOTE(session, "masters-in-study",
                 "--masters holds in analyze, scale and depth; sweep, place and the page's map "
                 "try other controllers, so there each switch obeys the nearest");
    return NULL;
}

static Error *run_study(Session *session, Results *results) {
    RunResults *run_results = &session->run_results;
    const Network *network = NULL;
    TRY(check_masters(session));
    TRY(session_network(session, &network));
    TRY(network_cache_routes(&session->pool, &session->network));
    TRY(describe_topology(&session->topology, run_results_add(run_results, "info")));
    /* The sweep goes first, as it is the one that may be refused for its size. */
    TRY(run_sweep(session, run_results_add(run_results, "sweep")));
    TRY(run_analyze(session, run_results_add(run_results, "analyze")));
    TRY(state_analyze(network, run_results_add(run_results, "state")));
    TRY(run_scale(session, run_results_add(run_results, "scale")));
    TRY(run_brief_place(session, run_results_add(run_results, "place")));
    TRY(run_depth(session, run_results_add(run_results, "depth")));
    headline_add(run_results, &session->notes, results);
    return explorer_table_add(network, results);
}

const Command STUDY_COMMAND = {
    .name = "study",
    .usage = "TOPOLOGY --out DIR",
    .summary = "Run the whole study, with figures and a page to read",
    .example = "sdnscope study os3e --out results",
    .tables = "headline|info-*|analyze-*|state-*|sweep-*|scale-*|place-*|depth-*|explorer",
    .operand = OPERAND_TOPOLOGY,
    .groups = ANALYSIS_GROUPS,
    .options = (const OptionId[]){OPT_CONTROLLER, OPT_DEADLINE, OPT_DETAILED_SOURCE, OPT_KEEP_FLOWS,
                                  OPT_CANDIDATES, OPT_RANK_BY, OPT_FACTORS, OPT_CENTER, OPT_RADII,
                                  OPT_MOST_CONTROLLERS, OPT_FLOWS, OPT_BOTH_WAYS, OPT_MAX_DEPTH,
                                  OPT_HEADER, OPT_MASTERS, OPT_END},
    .recorded = true,
    .run = run_study};
