/* Local search for an objective with a barrier. */
#ifndef SDNSCOPE_PLACEMENT_SETUP_TIME_DESCENT_H
#define SDNSCOPE_PLACEMENT_SETUP_TIME_DESCENT_H

#include "placement/heuristics/walk.h"
#include "placement/setup_time/lower_bounds.h"

/* Descends from the request's start, and then from random changes to the best so far, until there
 * have been `restarts` descents, the budget is spent, or `incumbent` is down to `bound`. Always
 * leaves a placement in `incumbent`. Takes what it uses from the request's budget. */
MUST_CHECK Error *barrier_descend(Pool *pool, const SourceBounds *bounds, HeuristicRequest *request,
                                  double bound, BarrierIncumbent *incumbent);

#endif
