/* Placement for an objective whose flows wait for a barrier. The costs of lower_bounds.h
 * make a p-median or a p-center problem. Its optimum is a bound, its sites start a local search,
 * and branching closes the gap between the two. */
#ifndef SDNSCOPE_PLACEMENT_SETUP_TIME_SOLVE_H
#define SDNSCOPE_PLACEMENT_SETUP_TIME_SOLVE_H

#include "placement/costs.h"

/* The operations that the lower bounds and their search need on top of the usual effort; 0 where
 * the network is too large for them to be worth it. */
double barrier_extra_effort(const Problem *problem);

/* The solution's total and bound are scores of the objective. `restarts` is 0 for the usual number.
 * Limits are disregarded. */
MUST_CHECK Error *barrier_solve(const Problem *problem, const Objective *objective,
                                SolveRequest request, uint32_t restarts, Solution *solution);

#endif
