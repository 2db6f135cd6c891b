/* The p-center problem: the k sites with the least maximum cost. */
#ifndef SDNSCOPE_PLACEMENT_P_CENTER_CENTER_H
#define SDNSCOPE_PLACEMENT_P_CENTER_CENTER_H

#include "placement/costs.h"

MUST_CHECK Error *center_solve(const Costs *costs, SolveRequest request, Solution *solution);

#endif
