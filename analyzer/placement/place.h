/* `place`: where k controllers should go. */
#ifndef SDNSCOPE_PLACEMENT_PLACE_H
#define SDNSCOPE_PLACEMENT_PLACE_H

#include "placement/request.h"

/* Adds best and assignment, and pareto, distribution, fewest, limits or controllers where they
 * apply. Fails if no placement is found that meets the limits and the capacities. */
MUST_CHECK Error *place(const Network *network, const PlaceRequest *request, Results *results);
/* The same, and says whether the request's `restarts` had a say in some answer. */
MUST_CHECK Error *place_noting_restarts(const Network *network, const PlaceRequest *request,
                                        Results *results, bool *used_restarts);

#endif
