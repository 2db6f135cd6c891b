/* The linear programme in which a flow may split among its ways, solved for its prices.
 *
 * It has a row for each flow, which is too many for the simplex method, so it is solved as traffic
 * assignment is. Each round prices the directions by the penalty, gives each flow its cheapest way
 * (column generation), and shifts rate to it from dearer ways by a Newton step. The penalty's
 * weights are then multiplied by the prices (the exponential method of multipliers), which leads to
 * the programme's own prices without a steep penalty. The prices of every round give a valid bound.
 */
#ifndef SDNSCOPE_ROUTING_STEERING_RELAXATION_H
#define SDNSCOPE_ROUTING_STEERING_RELAXATION_H

#include "placement/budget.h"
#include "routing/steering/penalty.h"
#include "routing/steering/pricing.h"

enum { MOST_SPLIT_WAYS = 6 };

typedef struct {
    uint32_t count;
    Way ways[MOST_SPLIT_WAYS];
    double rate_mbps[MOST_SPLIT_WAYS];
} Split;

typedef struct {
    Penalty penalty;
    Pricing pricing;
    Split *splits;      /* by flow */
    double bound;       /* the best so far */
    double *best_price; /* by direction: the prices that gave it */
    double peak;        /* the least so far, of split flows; the optimum is between the two */
    uint32_t rounds;
    double *cut_price; /* by direction, while a cut is tried */
    /* A shift between two ways: its change of utilisation by direction, and where that is not 0. */
    double *change;
    uint32_t *changed;
} Relaxation;

/* Starts from a way for each flow. */
MUST_CHECK Error *split_flows_make(Pool *pool, const Instance *instance, uint32_t most_waypoints,
                                   const Way *ways, Relaxation *relaxation);
/* Goes on until the optimum is known within `tolerance`, as a share, or the budget is spent. There
 * is always a bound afterwards. */
MUST_CHECK Error *split_flows_solve(Relaxation *relaxation, double tolerance, Budget *budget);
/* Each flow's most used way. */
void split_flows_round(const Relaxation *relaxation, Way *ways);

#endif
