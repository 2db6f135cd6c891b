/* The Lagrangian lower bound of the p-median problem, on a dense table of costs.
 *
 * Drop the constraint that each client is served once, and give it a multiplier. A site's reduced
 * cost is the sum of its costs' shortfalls under the multipliers, so it is at most 0. No k sites
 * total less than the multipliers plus the k least reduced costs. With multipliers 3 and 3, and
 * sites that cost (1, 4) and (5, 2), the reduced costs are -2 and -1, and one site totals at least
 * 6 - 2 = 4. A multiplier then rises if none of the k sites is under it, and falls if several are.
 *
 * p_median/ solves the same relaxation more exactly, on sorted lists. Those would cost too much
 * here, where costs change from node to node or a node gets only a few steps. */
#ifndef SDNSCOPE_PLACEMENT_BRANCH_AND_BOUND_MEDIAN_BOUND_H
#define SDNSCOPE_PLACEMENT_BRANCH_AND_BOUND_MEDIAN_BOUND_H

#include "placement/branch_and_bound/site_state.h"
#include "placement/branch_and_bound/subgradient.h"
#include "placement/branch_and_bound/variable_fixing.h"
#include "placement/costs.h"

typedef struct {
    double *multipliers; /* by client; each bound starts from those of the last */
    double *most;        /* of each multiplier */
    Subgradient work;
    /* The rest is as of the last bound. */
    double lower_bound;
    double *reduced_cost; /* by site that is not excluded */
    Keyed *ranking;       /* the undecided sites by reduced cost, those wanted first */
    uint32_t undecided;
    FixingMargin margin;
} MedianBound;

typedef struct {
    const Costs *costs;
    const SiteState *state; /* by site; NULL where all are undecided */
    uint32_t wanted;        /* from 1 to the undecided sites */
    StepRule rule;
    double target; /* these two as in DualValue */
    double cutoff;
} MedianBoundRequest;

/* Failures are remembered by the pool. */
MedianBound median_bound_make(Pool *pool, uint32_t sites, uint32_t clients);
/* Holds each multiplier between its client's least and greatest cost, outside which it gains
 * nothing. Call it whenever the costs have changed, or never. */
void median_bound_confine(MedianBound *bound, const Costs *costs);
void median_bound_raise(MedianBound *bound, const MedianBoundRequest *request, Budget *budget);

/* The lower bound if this undecided site were chosen. */
static inline double median_bound_with(const MedianBound *bound, uint32_t site) {
    return bound->lower_bound + rise_if_chosen(bound->margin, bound->reduced_cost[site]);
}

#endif
