/* A placement problem with requests and capacities, as an instance for the solvers. Sites are the
 * rows of the problem, and clients are its switches. */
#ifndef SDNSCOPE_PLACEMENT_CAPACITATED_LOADS_H
#define SDNSCOPE_PLACEMENT_CAPACITATED_LOADS_H

#include "placement/capacitated/instance.h"
#include "placement/request.h"

typedef struct {
    const Problem *problem;
    NodeSet switches;       /* by client */
    const double *capacity; /* by site; infinite where there is none */
    Limits limits;          /* on worst cases; they forbid pairs */
    Instance instance;      /* priced by loads_price; its k is for the caller to set */
    double *cost;           /* the instance's */
    double *by_node;
} Loads;

/* `capacity` is of a site without one of its own, and may be infinite. */
MUST_CHECK Error *loads_build(Pool *pool, const Problem *problem, const Limits *limits,
                              double capacity, Loads *loads);
/* Sets the costs to those of a separable objective. */
void loads_price(Loads *loads, const Objective *objective);
double loads_latency_ms(const Loads *loads, uint32_t site, uint32_t client);
/* The score of a plan on a separable objective that is a worst case. */
double loads_worst(const Loads *loads, const Objective *objective, const Plan *plan);
/* Sorts the plan's sites, and moves each switch to the nearest of them that has room to spare. No
 * cost rises, and a switch that costs nothing anywhere gets a sensible master. */
MUST_CHECK Error *loads_tidy(const Loads *loads, uint32_t k, Plan *plan);
/* Why an instance of these loads, which is known to have no plan, has none. */
const char *loads_obstacle(Pool *pool, const Loads *loads, const Instance *instance);

#endif
