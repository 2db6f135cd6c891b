/* A lower bound on each site's score, in O(nodes) a site, where the score takes O(nodes^2).
 *
 * Only the barrier is costly to find. Source routed, it is at least 0. Hop by hop, a flow waits for
 * its egress and for some neighbour of its ingress. So its barrier is at least the larger of two
 * numbers, of which one goes by the egress alone and the other by the ingress alone. Where rates
 * are products, a histogram of each sums that over all pairs: with ingresses at 1 and 3 ms and
 * egresses at 2 and 4 ms, the larger is 2 once, 3 once and 4 twice. Listed flows take the larger of
 * the two means. A worst time is at least that of each source's farthest flow. */
#ifndef SDNSCOPE_SWEEP_BOUNDS_H
#define SDNSCOPE_SWEEP_BOUNDS_H

#include "sweep/latency.h"
#include "sweep/plan.h"
#include "sweep/score.h"

typedef struct {
    double least_ms; /* the score, as computed, is no lower */
    SiteLatency latency;
} SiteBound;

/* Fills `bounds`, by position in `sites`. */
MUST_CHECK Error *bounds_find(Pool *pool, const SweepPlan *plan, NodeSet sites, Score score,
                              SiteBound *bounds);

#endif
