/* Branch and bound over whole flows, which settles small problems. Flows get their ways in turn,
 * the largest first. A branch ends where a link is as full as the best peak, or where the ways so
 * far cost so much more than the cheapest that the relaxation's prices rule it out (their reduced
 * costs). */
#ifndef SDNSCOPE_ROUTING_STEERING_BRANCH_H
#define SDNSCOPE_ROUTING_STEERING_BRANCH_H

#include "routing/steering/relaxation.h"

/* A peak is proven when none is lower by more than this share. */
#define PROOF_TOLERANCE 1e-9

/* Improves `best`, and says whether the search came to its end. A large problem is left alone. */
MUST_CHECK Error *branch_on_ways(Relaxation *relaxation, Budget *budget, Choice *best,
                                 bool *proven);

#endif
