/* Branch and bound for an objective with a barrier. */
#ifndef SDNSCOPE_PLACEMENT_SETUP_TIME_TREE_H
#define SDNSCOPE_PLACEMENT_SETUP_TIME_TREE_H

#include "placement/setup_time/lower_bounds.h"

/* Lowers `incumbent` and raises `bound` until the bound reaches barrier_cutoff or the budget is
 * spent. The lower bounds' states are as source_bounds_make left them; their table is overwritten.
 */
MUST_CHECK Error *barrier_branch(Pool *pool, SourceBounds *bounds, Budget budget,
                                 BarrierIncumbent *incumbent, double *bound);

#endif
