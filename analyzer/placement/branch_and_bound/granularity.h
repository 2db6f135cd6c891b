/* The objective's granularity, a number of which every total is a multiple, and the cutoff that
 * follows from it. It is 0 where none is known.
 *
 * With costs of 1.5, 2 and 4 it is 0.5. Only a total of 9.5 or less then beats an incumbent of 10,
 * so a lower bound of 9.6 prunes a node. */
#ifndef SDNSCOPE_PLACEMENT_BRANCH_AND_BOUND_GRANULARITY_H
#define SDNSCOPE_PLACEMENT_BRANCH_AND_BOUND_GRANULARITY_H

#include "placement/costs.h"

/* The greatest common divisor of the costs, to a billionth; 0 if they have none worth using.
 * `opening` holds the sites' opening costs, or is NULL. */
double objective_granularity(const Costs *costs, const double *opening);
/* A bound at or above this rules out any total that is under `total` by over 1e-9 of it. */
double objective_cutoff(double total, double granularity);
/* No total lies between a bound and the next multiple of the granularity. */
double objective_round_up(double bound, double granularity);

#endif
