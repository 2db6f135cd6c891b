/* Operators want few changes, so waypoints that the peak does not need are dropped. */
#ifndef SDNSCOPE_ROUTING_STEERING_SIMPLIFY_H
#define SDNSCOPE_ROUTING_STEERING_SIMPLIFY_H

#include "routing/steering/way.h"

/* The smallest flows go first, as more of them fit. One that goes back may make room for another,
 * or lower the peak, so this repeats until nothing changes. `utilisation` is room by direction. */
void drop_needless_waypoints(const Instance *instance, Choice *choice, double *utilisation);

#endif
