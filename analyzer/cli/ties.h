/* The option --ties, and the warning that names it. */
#ifndef SDNSCOPE_CLI_TIES_H
#define SDNSCOPE_CLI_TIES_H

#include "cli/session.h"

/* For the `own_help` of a command without --runs. */
#define TIES_HELP_WITHOUT_RUNS                                                                     \
    {                                                                                              \
        OPT_TIES, "accept that names settle equally good routes, which ends the warning; random "  \
                  "needs a command that has --runs"                                                \
    }

bool ties_are_random(const Session *session);
/* Refuses --ties random in a command that has no runs. */
MUST_CHECK Error *ties_check_usage(const Session *session);
/* Where many of the network's flows have a tied route, warns, or with --ties only notes it. */
MUST_CHECK Error *ties_warn(Session *session, const Network *network);
/* The same for other flows than the network's. `advice` says how to see the effect. */
MUST_CHECK Error *ties_warn_of(Session *session, const Network *network, const Flows *flows,
                               const char *advice);

#define TIES_ADVICE "--ties random shows how far"

#endif
