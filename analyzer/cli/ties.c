#include "cli/ties.h"

#include "analysis/sampling.h"
#include "routing/tied_routes.h"

/* Of the flows, or of their rate. */
#define MANY_TIED_PCT 5.0

static bool has_runs(const Session *session) {
    const Command *command = session->arguments.command;
    return command_takes(command, OPT_RUNS) || command_takes(command, OPT_SIMULATED_RUNS);
}

bool ties_are_random(const Session *session) {
    return option_whole(session, OPT_TIES) == TIES_RANDOM;
}

Error *ties_check_usage(const Session *session) {
    if (!has_runs(session) && ties_are_random(session)) {
        return error_usage("--ties random draws an order in each run, and %s has no --runs; drop "
                           "it, or use analyze, depth or traffic",
                           session->arguments.command->name);
    }
    return NULL;
}

/* As in "840 of the 1260 flows (67 %)". */
static const char *describe_count(Pool *pool, const Flows *flows, const TiedRoutes *count) {
    const double flows_pct = 100 * (double)count->tied / (double)count->flows;
    const char *of_rate = "";
    if (flows_have_rates(flows)) {
        of_rate = pool_format(pool, ", with %.0f %% of the rate",
                              100 * count->tied_weight / count->weight);
    }
    if (count->flows < flows_count(flows)) {
        return pool_format(pool, "about %.0f %% of the flows (by a sample%s)", flows_pct, of_rate);
    }
    return pool_format(pool, "%llu of the %llu flows (%.0f %%%s)", (unsigned long long)count->tied,
                       (unsigned long long)count->flows, flows_pct, of_rate);
}

static bool are_many(const TiedRoutes *count) {
    return count->tied > 0 && (100 * (double)count->tied >= MANY_TIED_PCT * (double)count->flows ||
                               100 * count->tied_weight >= MANY_TIED_PCT * count->weight);
}

Error *ties_warn_of(Session *session, const Network *network, const Flows *flows,
                    const char *advice) {
    Pool *pool = &session->pool;
    if (ties_are_random(session)) {
        SESSION_NOTE(session, "random-ties",
                     "each run draws an order of the nodes, which settles tied routes in place of "
                     "their names; what is not from the runs goes by name");
    }
    TiedRoutes count;
    TRY(tied_routes_count(network, flows, &count));
    if (!are_many(&count)) {
        return NULL;
    }
    const char *finding =
        pool_format(pool, "routes tie for %s", describe_count(pool, flows, &count));
    if (session->arguments.operands.count > 1) {
        finding = pool_format(pool, "%s: %s", network->topology->name, finding);
    }
    if (option_given(session, OPT_TIES)) {
        SESSION_NOTE(session, "tied-routes", "%s", finding);
    } else {
        SESSION_WARN(session, "tied-routes",
                     "%s, so renaming the nodes could change the results; %s, and --ties name "
                     "accepts the names' choice",
                     finding, advice);
    }
    return pool_check(pool);
}

Error *ties_warn(Session *session, const Network *network) {
    return ties_warn_of(session, network, &network->flows,
                        has_runs(session) ? TIES_ADVICE
                                          : "`sdnscope analyze --ties random` shows how far");
}
