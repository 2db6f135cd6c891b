#include "cli/node_options.h"
#include "cli/route_options.h"
#include "cli/session.h"

#include "base/text.h"
#include "routing/route.h"

static Error *run_route(Session *session, Results *results) {
    uint32_t source = 0;
    uint32_t target = 0;
    RouteRequest request;
    if (!option_given(session, OPT_FROM) || !option_given(session, OPT_TO)) {
        return error_usage("route needs --from and --to; `sdnscope policies` covers all pairs");
    }
    TRY(option_node(session, OPT_FROM, &source));
    TRY(option_node(session, OPT_TO, &target));
    TRY(session_route_request(session, source, target, &request));
    request.needs_headers = option_given(session, OPT_TABLE) &&
                            word_in(option_text(session, OPT_TABLE), "headers|forwarding|detours");
    option_needs(session, OPT_HEADER, true, ""); /* labels are shown without a limit too */
    return route_analyze(&session->network, &request, results);
}

const Command ROUTE_COMMAND = {
    .name = "route",
    .usage = "TOPOLOGY --from A --to B [-k N] [--algorithm NAME]",
    .summary = "Find paths between two nodes, and their source-route headers",
    .example = "sdnscope route os3e --from Seattle --to Miami --algorithm yen -k 3 --via Denver",
    .tables = "paths|search|headers|forwarding|labels|detours",
    .table_notes = "With --max-depth or a --header of segments, 'labels' is the main table, and "
                   "'headers', 'forwarding' and 'detours' are left out.",
    .operand = OPERAND_TOPOLOGY,
    .groups = MODEL_GROUPS,
    .options =
        (const OptionId[]){OPT_FROM, OPT_TO, ROUTE_OPTIONS, OPT_MAX_DEPTH, OPT_HEADER, OPT_END},
    .recorded = true,
    .run = run_route};
