/* What cannot be asked of a placement. */
#ifndef SDNSCOPE_PLACEMENT_REQUEST_CHECK_H
#define SDNSCOPE_PLACEMENT_REQUEST_CHECK_H

#include "placement/request.h"

/* The pairs of options that do not go together, on any network. */
MUST_CHECK Error *request_check_options(const PlaceRequest *request);
MUST_CHECK Error *request_check_method(const Problem *problem, const Objective *objective,
                                       Method method);
/* The request's counts of controllers, and its method for each objective. */
MUST_CHECK Error *request_check_counts(const Problem *problem, const PlaceRequest *request);

#endif
