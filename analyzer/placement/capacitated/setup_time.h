/* An objective with a barrier, under capacities: a relaxation that gives a lower bound, and a local
 * search over sites and masters.
 *
 * A message from the ingress's master c to a switch x goes by way of some controller, so it takes
 * at least the least ctl(c,y) + ctl(y,x) over all sites y. With those times, a source's cost
 * depends on its own master alone, which makes a capacitated p-median or p-center problem. If c is
 * 10 ms from x, and a site y is 1 ms from each, a flow that waits for x is charged 2 * 2 ms. */
#ifndef SDNSCOPE_PLACEMENT_CAPACITATED_SETUP_TIME_H
#define SDNSCOPE_PLACEMENT_CAPACITATED_SETUP_TIME_H

#include "placement/budget.h"
#include "placement/capacitated/loads.h"
#include "placement/scorer.h"

/* They take time in proportion to the sites times the square of the nodes. */
bool setup_time_costs_are_affordable(const Loads *loads);
/* Sets the costs to those of the relaxation, within the limits. `form` turns their sum or their
 * maximum into a lower bound. */
MUST_CHECK Error *setup_time_set_costs(Pool *pool, Loads *loads, const Objective *objective,
                                       SeparableForm *form);

typedef struct {
    const Loads *loads;
    const Instance *instance; /* with the costs of a relaxation */
    const Objective *objective;
    SeparableForm relaxation;
    double lower_bound; /* the search ends if it gets there */
    uint64_t seed;
    Budget budget;
} SetupTimeSearch;

/* Improves a plan that fits. Its total is not kept up. `has_best_masters` says that no others are
 * better for its sites. */
MUST_CHECK Error *setup_time_search(Pool *pool, const SetupTimeSearch *request, Plan *plan,
                                    bool *has_best_masters);

#endif
