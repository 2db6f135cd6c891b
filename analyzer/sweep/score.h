/* The scores of single sites, many at once. This is model/setup.h for the special case of one
 * controller. */
#ifndef SDNSCOPE_SWEEP_SCORE_H
#define SDNSCOPE_SWEEP_SCORE_H

#include "model/network.h"

typedef enum {
    SCORE_LATENCY_MEAN,
    SCORE_LATENCY_WORST,
    SCORE_HOP_BY_HOP_MEAN,
    SCORE_HOP_BY_HOP_WORST,
    SCORE_SOURCE_ROUTED_MEAN,
    SCORE_SOURCE_ROUTED_WORST,
    SCORE_COUNT
} Score;
#define SCORE_CHOICES                                                                              \
    "latency-mean|latency-worst|hop-by-hop-mean|hop-by-hop-worst|source-routed-mean|source-"       \
    "routed-worst"

typedef struct {
    double ms[SCORE_COUNT];
    /* Only from a sample: over the per-source means, their deviations and their covariance. Where
     * sources differ in rate, each one's distance from the mean counts by its share of the rate. */
    double sd_ms[SCHEME_COUNT];
    double covariance;
} SiteScores;

enum { SWEEP_MOST_IN_DOUBLES = 1000 };

/* Fills `scores`, by position in `sites`, from the flows of `sources`, of which there is at least
 * one. All is in double precision, but past SWEEP_MOST_IN_DOUBLES nodes the hop-by-hop mean is only
 * within 1e-9 of itself. O(sites sources nodes) time, O(sources nodes) memory. */
MUST_CHECK Error *sweep_score(const Network *network, NodeSet sites, NodeSet sources, bool sampled,
                              SiteScores *scores);

/* Only the first `count` sites by `rank_by` are wanted, of the first `among` positions. */
typedef struct {
    uint32_t count; /* 0 where every site is wanted */
    uint32_t among;
    Score rank_by;
} SweepTop;

typedef struct {
    NodeSet sites;
    NodeSet sources;
    bool sampled;
    /* A site that is shown to miss it scores infinity. The others' scores do not change by a bit.
     */
    SweepTop top;
    /* If given, a sampled sweep keeps each source's mean time under `kept_scheme`, less the fixed
     * delays, at [position in sites * sources.count + position in sources]. Every source then
     * starts a flow. */
    double *source_means;
    Scheme kept_scheme;
} SweepJob;

/* The general form of sweep_score. */
MUST_CHECK Error *sweep_score_job(const Network *network, const SweepJob *job, SiteScores *scores);

#endif
