/* The p-median problem: the k sites with the least sum of costs. */
#ifndef SDNSCOPE_PLACEMENT_P_MEDIAN_MEDIAN_H
#define SDNSCOPE_PLACEMENT_P_MEDIAN_MEDIAN_H

#include "placement/costs.h"

MUST_CHECK Error *median_solve(const Costs *costs, SolveRequest request, Solution *solution);

#endif
