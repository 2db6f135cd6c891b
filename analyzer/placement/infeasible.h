/* What to tell a user whose request has no placement. */
#ifndef SDNSCOPE_PLACEMENT_INFEASIBLE_H
#define SDNSCOPE_PLACEMENT_INFEASIBLE_H

#include "placement/placer.h"

/* As "; try --method exact": the ways to search longer that this request accepts, if any. */
const char *infeasible_search_advice(const Placer *placer);
/* "impossible: REASON" or "undecided: ...", of an answer that was not found under capacities. */
const char *infeasible_load(const Placer *placer, const Answer *answer);
/* The error where no size of the request has a placement within the limits. It says how far a limit
 * must be raised. */
MUST_CHECK Error *infeasible_limits(Placer *placer, bool is_proven);
/* The same under capacities, with the failure of the last size. */
MUST_CHECK Error *infeasible_capacities(Placer *placer, bool is_proven, const char *failure);

#endif
