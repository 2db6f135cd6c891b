/* The least that each source can cost under each master, wherever the other controllers are.
 *
 * A message from the ingress's master c to a switch x goes by way of x's master, so it takes at
 * least the least ctl(c,y) + ctl(y,x) over the sites y that may be that master. By hops this can be
 * under ctl(c,x): if c and x share a link of 10 ms, and y is 1 ms from each, it is 2 ms. With these
 * times in the barrier, a source's cost depends on its own master alone, which makes a p-median or
 * a p-center problem.
 *
 * Deciding on sites raises the floors. A closed site is nobody's master, and neither is a site that
 * is farther from the switch than an open one. Once all are decided, floors are true costs, unless
 * masters tie or the routes are thinned. */
#ifndef SDNSCOPE_PLACEMENT_SETUP_TIME_FLOORS_H
#define SDNSCOPE_PLACEMENT_SETUP_TIME_FLOORS_H

#include "placement/branch_and_bound/site_state.h"
#include "placement/costs.h"
#include "placement/setup_time/floors_kernel.h"

typedef struct FloorsScratch FloorsScratch;

typedef struct {
    const BarrierGoal *goal;
    SiteState *states; /* by row; the caller may change them between fills */
    /* The rest is as of the last fill. */
    uint32_t *rows; /* the free ones, rising, and then the open ones */
    uint32_t free_count;
    uint32_t open_count;
    double *floor;  /* row * node_count + source; infinite where the row cannot be its master */
    Costs costs;    /* of the free rows, with the open ones folded in */
    double *folded; /* the table of `costs`, which the caller may overwrite */
    FloorsScratch *scratch;
} Floors;

/* A latency up to this may tie with `latency_ms` when masters are chosen. */
static inline double tying_latency_ms(double latency_ms) {
    const double many_roundings = 1e4 * ROUNDING_SHARE;
    return latency_ms * (1 + many_roundings);
}

/* Starts with the required rows open. */
MUST_CHECK Error *floors_make(Pool *pool, const BarrierGoal *goal, Floors *floors);
/* About how many operations the first fill takes. */
double floors_effort(const Problem *problem);
/* O(rows * nodes^2). If the deadline passes first, the floors are those of floors_fill_roughly. */
MUST_CHECK Error *floors_fill(Floors *floors, Budget *budget);
/* Leaves the barriers out. O(rows * nodes). */
void floors_fill_roughly(Floors *floors);

static inline const double *floors_row(const Floors *floors, uint32_t row) {
    return floors->floor + (size_t)row * floors->goal->problem->node_count;
}

#endif
