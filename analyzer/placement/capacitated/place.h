/* `place` where a controller serves only so many requests. */
#ifndef SDNSCOPE_PLACEMENT_CAPACITATED_PLACE_H
#define SDNSCOPE_PLACEMENT_CAPACITATED_PLACE_H

#include "placement/request.h"

/* Adds best, assignment and controllers, and fewest where the request has no k. `capacity` is of a
 * site without one of its own, and may be infinite. */
MUST_CHECK Error *place_with_capacity(const Network *network, const PlaceRequest *request,
                                      double capacity, Results *results);

#endif
