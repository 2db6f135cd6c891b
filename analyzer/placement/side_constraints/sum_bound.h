/* A floor under a separable mean, for all the placements below a branch. */
#ifndef SDNSCOPE_PLACEMENT_SIDE_CONSTRAINTS_SUM_BOUND_H
#define SDNSCOPE_PLACEMENT_SIDE_CONSTRAINTS_SUM_BOUND_H

#include "base/sort.h"
#include "placement/costs.h"
#include "placement/side_constraints/branch.h"

typedef struct {
    Costs costs;
    double *price; /* by client; kept from one branch to the next */
    double *trial_price;
    double *slope;
    double *worth; /* by site that is not banned, at the prices: 0 or less, and lower is better */
    Keyed *open;
    bool is_warm;
} SumBound;

/* The objective is separable, and a sum. */
MUST_CHECK Error *sum_bound_make(Pool *pool, const Problem *problem, const Objective *objective,
                                 SumBound *bound);
/* False if every placement below the branch scores over `most`. Bans the sites that would. The
 * branch wants a site at least, and has enough open. */
bool sum_bound_allows(SumBound *bound, Branch *branch, double most);

#endif
