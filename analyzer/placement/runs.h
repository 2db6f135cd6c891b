/* `place --runs`: how well the placements for the network as given hold up in Monte Carlo runs. */
#ifndef SDNSCOPE_PLACEMENT_RUNS_H
#define SDNSCOPE_PLACEMENT_RUNS_H

#include "analysis/sampling.h"
#include "placement/request.h"

/* Adds stability and runs. `results` holds what `place` answered to this request, which has no
 * deadline. Each run solves every row of `best` again, at that row's k. */
MUST_CHECK Error *place_add_runs(const Network *network, const PlaceRequest *request,
                                 const Sampling *sampling, Results *results);

#endif
