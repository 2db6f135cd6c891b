/* Chooses every flow's way. A local search gives a first choice; the relaxation gives the bound,
 * and a second start; branch and bound settles small problems. All that is done for one waypoint,
 * then from its result for two, and so on, so that more waypoints never give a higher peak. */
#ifndef SDNSCOPE_ROUTING_STEERING_SOLVE_H
#define SDNSCOPE_ROUTING_STEERING_SOLVE_H

#include "routing/steering/way.h"

typedef struct {
    Way *ways; /* by flow. None can go back to the direct way without raising the peak. */
    double direct_peak;
    double peak;
    double bound;
    bool proven;
} Solution;

/* With an infinite deadline, the effort is a fixed count of operations. */
MUST_CHECK Error *steering_solve(Pool *pool, const Instance *instance, uint32_t most_waypoints,
                                 double deadline_s, Solution *solution);

#endif
