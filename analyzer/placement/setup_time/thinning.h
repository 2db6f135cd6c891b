/* Smaller trees of routes, for floors on a large network.
 *
 * A flow's barrier is at least that of any step on its way. So a branch that matters little can be
 * cut, with its flows counted as ending where it left the tree, and the floors stay floors. If
 * flows of rates 1 and 2 end at B and C on the route A - B - C, and C is cut, B takes a rate of 3
 * and the data delay of C. */
#ifndef SDNSCOPE_PLACEMENT_SETUP_TIME_THINNING_H
#define SDNSCOPE_PLACEMENT_SETUP_TIME_THINNING_H

#include "placement/setup_time/goal.h"

/* Writes each source's routes, thinned as the goal says. They may point into `pool`. */
MUST_CHECK Error *thin_routes(Pool *pool, const BarrierGoal *goal, SourceRoutes *by_source);

#endif
