/* Branch and bound for an objective with a barrier. */
#ifndef SDNSCOPE_PLACEMENT_SETUP_TIME_BRANCHING_H
#define SDNSCOPE_PLACEMENT_SETUP_TIME_BRANCHING_H

#include "placement/setup_time/floors.h"

/* Lowers `best` and raises `bound` until the bound reaches goal_cutoff or the budget is spent.
 * The floors' states are as floors_make left them; their table is overwritten. */
MUST_CHECK Error *barrier_branch(Pool *pool, Floors *floors, Budget budget, BarrierBest *best,
                                 double *bound);

#endif
