/* A placement problem with requests and capacities, as an instance for the solvers. Sites are the
 * rows of the problem, and clients are its switches. */
#ifndef SDNSCOPE_PLACEMENT_CAPACITATED_LOADS_H
#define SDNSCOPE_PLACEMENT_CAPACITATED_LOADS_H

#include "placement/capacitated/instance.h"
#include "placement/objective.h"

typedef struct Loads {
    const Problem *problem;
    NodeSet switches;       /* by client */
    const double *capacity; /* by site; infinite where there is none */
    Instance instance;      /* its costs and its k are for the caller to set */
    double *cost;           /* the instance's */
    double *by_node;
} Loads;

MUST_CHECK Error *loads_build(Pool *pool, const Problem *problem, Loads *loads);
/* Sets the costs to those of a separable objective, within the limits. */
void loads_set_costs(Loads *loads, const Objective *objective);
/* Makes a cost infinite where that master would break one of the problem's limits, which are all
 * on separable worst cases. */
void loads_apply_limits(Loads *loads);
/* Sorts the plan's sites, and moves each switch to the nearest of them that has room to spare. No
 * separable cost rises, and a switch that costs nothing anywhere gets a sensible master. */
MUST_CHECK Error *loads_tidy(const Loads *loads, uint32_t k, Plan *plan);
/* Writes each node's master as a position among the plan's sites, which are sorted. A node that is
 * no switch gets its nearest. */
void loads_masters(const Loads *loads, uint32_t k, const Plan *plan, uint32_t *master);
/* Why an instance of these loads, which is known to have no plan, has none. */
const char *loads_obstacle(Pool *pool, const Loads *loads, const Instance *instance);

#endif
