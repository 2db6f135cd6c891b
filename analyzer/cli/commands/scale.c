#include "cli/commands/scale.h"

#include "analysis/scale.h"
#include "cli/model_needs.h"
#include "cli/parameters.h"
#include "cli/ties.h"

Error *run_scale(Session *session, Results *results) {
    const Network *network = NULL;
    ScaleRequest request = {.best_sites = &session->best_sites};
    double *factors = NULL;
    double *radii = NULL;
    const Option factor = {.kind = KIND_NUMBER, .least = 1e-6, .most = 1e6};
    const Option radius = {.kind = KIND_KM, .least = 0, .most = 1e12};
    TRY(option_numbers(session, OPT_FACTORS, factor, "", &factors, &request.factors.count));
    TRY(option_numbers(session, OPT_RADII, radius, "mi", &radii, &request.radii_mi.count));
    for (size_t i = 0; i < request.radii_mi.count; i++) {
        radii[i] /= KM_PER_MILE;
    }
    request.factors.values = factors;
    request.radii_mi.values = radii;
    TRY(session_sampling(session, &request.sampling));
    TRY(option_controllers(session, &request.controllers));
    TRY(option_masters(session, &request.controllers, &request.assigned));
    TRY(option_node(session, OPT_CENTER, &request.center));
    TRY(session_network(session, &network));
    TRY(ties_warn(session, network));
    model_options_need(session, TERMS_OF_SETUP | TERM_LENGTH);
    return scale_analyze(network, &request, results);
}

static const OptionHelp OWN_HELP[] = {
    {OPT_CONTROLLER, "put a controller at this node; by default there is one, at the site with the "
                     "least mean latency, which is chosen anew within each radius"},
    {OPT_END, NULL}};

const Command SCALE_COMMAND = {
    .name = "scale",
    .usage = "TOPOLOGY [--factors LIST] [--center NODE --radii LIST]",
    .summary = "Show how set-up time grows with the network",
    .example = "sdnscope scale os3e --center 'Kansas City' --radii 700,1000,1300,2100",
    .tables = "scale|slopes",
    .operand = OPERAND_TOPOLOGY,
    .groups = ANALYSIS_GROUPS,
    .options = (const OptionId[]){OPT_FACTORS, OPT_CENTER, OPT_RADII, OPT_CONTROLLER, OPT_FLOWS,
                                  OPT_BOTH_WAYS, OPT_MAX_DEPTH, OPT_HEADER, OPT_MASTERS, OPT_END},
    .recorded = true,
    .own_help = OWN_HELP,
    .run = run_scale};
