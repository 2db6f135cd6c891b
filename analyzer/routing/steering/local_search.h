/* Moves one whole flow at a time, the largest first, to the way that adds least to the penalty. A
 * move adds, drops or replaces one waypoint, or starts again from the direct way. */
#ifndef SDNSCOPE_ROUTING_STEERING_LOCAL_SEARCH_H
#define SDNSCOPE_ROUTING_STEERING_LOCAL_SEARCH_H

#include "placement/budget.h"
#include "routing/steering/penalty.h"

typedef struct {
    Penalty penalty;
    uint32_t most_waypoints;
    Way *ways;     /* by flow */
    double *added; /* by direction, and 0 between uses: what a way being tried puts there */
} LocalSearch;

/* Every flow starts direct. Failures are remembered by the pool. */
LocalSearch local_search_make(Pool *pool, const Instance *instance, uint32_t most_waypoints);
/* Offers each flow a move, under a penalty of this steepness, and gives the new peak. */
MUST_CHECK Error *local_search_pass(LocalSearch *search, uint32_t squarings, Budget *budget,
                                    double *peak);

#endif
