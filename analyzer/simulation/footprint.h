/* The memory that one run will take, estimated from its plan, and the words for a lack of it. */
#ifndef SDNSCOPE_SIMULATION_FOOTPRINT_H
#define SDNSCOPE_SIMULATION_FOOTPRINT_H

#include "simulation/run.h"

/* Of the most demanding scheme. It errs low, because a run is refused by it. */
MUST_CHECK Error *footprint_estimate(const Plan *plan, Footprint *footprint);

/* Refuses a run that would not fit beside `other_bytes`, and names the largest part. */
MUST_CHECK Error *footprint_require(const Scenario *scenario, Footprint footprint,
                                    double other_bytes);
/* For a run that had grown to `footprint` when memory ran out. */
MAKES_ERROR Error *footprint_outgrown(const Scenario *scenario, Footprint footprint, Time now);

/* The way to ask this scenario for fewer flows. */
const char *footprint_fewer_flows(const Scenario *scenario);

#endif
