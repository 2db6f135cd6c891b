/* The least that each source can cost under each master, wherever the other controllers are.
 *
 * A message from the ingress's master c to a switch x goes by way of x's master, so it takes at
 * least the least ctl(c,y) + ctl(y,x) over the sites y that may be that master. By hops this can be
 * under ctl(c,x): if c and x share a link of 10 ms, and y is 1 ms from each, it is 2 ms. With these
 * times in the barrier, a source's cost depends on its own master alone, which makes a p-median or
 * a p-center problem.
 *
 * Deciding on sites raises the lower bounds. An excluded site is nobody's master, and neither is a
 * site that is farther from the switch than a chosen one. Once all are decided, lower bounds are
 * true costs, unless masters tie or the routes are pruned. */
#ifndef SDNSCOPE_PLACEMENT_SETUP_TIME_LOWER_BOUNDS_H
#define SDNSCOPE_PLACEMENT_SETUP_TIME_LOWER_BOUNDS_H

#include "placement/branch_and_bound/site_state.h"
#include "placement/costs.h"
#include "placement/setup_time/lower_bounds_kernel.h"

typedef struct BoundsScratch BoundsScratch;

typedef struct {
    const BarrierProblem *barrier;
    SiteState *states; /* by row; the caller may change them between fills */
    /* The rest is as of the last fill. */
    uint32_t *rows; /* the undecided ones, rising, and then the chosen ones */
    uint32_t undecided_count;
    uint32_t chosen_count;
    /* row * node_count + source; infinite where the row cannot be its master */
    double *lower_bound;
    Costs costs;    /* of the undecided rows, with the chosen ones folded in */
    double *folded; /* the table of `costs`, which the caller may overwrite */
    BoundsScratch *scratch;
} SourceBounds;

/* A latency up to this may tie with `latency_ms` when masters are chosen. */
static inline double tying_latency_ms(double latency_ms) {
    const double many_roundings = 1e4 * ROUNDING_SHARE;
    return latency_ms * (1 + many_roundings);
}

/* Starts with the required rows chosen. */
MUST_CHECK Error *source_bounds_make(Pool *pool, const BarrierProblem *barrier,
                                     SourceBounds *bounds);
/* About how many operations the first fill takes. */
double source_bounds_effort(const Problem *problem);
/* O(rows * nodes^2). If the deadline passes first, the lower bounds are those of
 * source_bounds_fill_roughly. */
MUST_CHECK Error *source_bounds_fill(SourceBounds *bounds, Budget *budget);
/* Leaves the barriers out. O(rows * nodes). */
void source_bounds_fill_roughly(SourceBounds *bounds);

static inline const double *source_bounds_row(const SourceBounds *bounds, uint32_t row) {
    return bounds->lower_bound + (size_t)row * bounds->barrier->problem->node_count;
}

#endif
