/* The uncapacitated facility location problem, with limits on the number of sites: the least sum
 * of each client's cost at its nearest chosen site and of the chosen sites' opening costs. */
#ifndef SDNSCOPE_PLACEMENT_FACILITY_LOCATION_SOLVE_H
#define SDNSCOPE_PLACEMENT_FACILITY_LOCATION_SOLVE_H

#include "placement/costs.h"

/* Chooses from `least_k` to `request.k` sites, in rising order, and gives their number in `k`.
 * The costs are a sum, and they and `opening` (by site) are finite and from 0. The solution's
 * total and bound include the opening costs, and `proven` means that no total is lower by 1e-9 of
 * itself. The bound is valid wherever the budget ends.
 *
 * `cap` is what each client pays at the required sites, which none of its costs exceeds. It is
 * read only where `least_k` is 0, and may otherwise be NULL. */
MUST_CHECK Error *facility_location_solve(const Costs *costs, const double *opening,
                                          const double *cap, uint32_t least_k, SolveRequest request,
                                          Solution *solution, uint32_t *k);

#endif
