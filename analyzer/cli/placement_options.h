/* The options that `place` and `score` share. */
#ifndef SDNSCOPE_CLI_PLACEMENT_OPTIONS_H
#define SDNSCOPE_CLI_PLACEMENT_OPTIONS_H

#include "cli/session.h"
#include "placement/request.h"

#define PLACEMENT_OPTIONS                                                                          \
    OPT_OBJECTIVE, OPT_METRIC, OPT_SITE_COST, OPT_AT_MOST, OPT_CAPACITY, OPT_CANDIDATES,           \
        OPT_REQUIRE, OPT_EXCLUDE, OPT_FAILURES, OPT_OUTAGES, OPT_FAILING, OPT_LONE_NODES,          \
        OPT_TIME_LIMIT, OPT_RESTARTS, OPT_FLOWS, OPT_BOTH_WAYS, OPT_MAX_DEPTH, OPT_HEADER

/* All but the counts, the method and what only `place` takes, for the session's topology. */
MUST_CHECK Error *placement_request_read(Session *session, PlaceRequest *request);
/* Sets the counts from -k, or to 0 without it. */
MUST_CHECK Error *placement_counts_read(const Session *session, PlaceRequest *request);
/* The distinct methods of a list in the option `id`. `methods` has room for METHOD_COUNT. */
MUST_CHECK Error *placement_methods_read(Session *session, OptionId id, Method *methods,
                                         size_t *count);
/* Those of --objective all that the terms allow. */
Objectives placement_all_objectives(const ProblemTerms *terms);
/* Whether the choice among tied routes can change a score, or the sites that a method picks. */
bool placement_depends_on_ties(const Network *network, const PlaceRequest *request,
                               const Method *methods, size_t method_count);
/* Calls option_needs() for all of them but --restarts, whose need depends on the methods. */
void placement_options_need(const Session *session, const Network *network,
                            const PlaceRequest *request);

bool topology_has_capacities(const Topology *topology);

#endif
