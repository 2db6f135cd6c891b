/* The two schemes side by side: each metric, its reduction, and their intervals and ranges. */
#ifndef SDNSCOPE_ANALYSIS_ESTIMATES_H
#define SDNSCOPE_ANALYSIS_ESTIMATES_H

#include "analysis/cautions.h"
#include "analysis/convergence.h"
#include "analysis/sampling.h"

/* A metric of both schemes and its reduction, with intervals where the method gives them. */
typedef struct {
    Estimate ms[SCHEME_COUNT];
    Estimate reduction_pct;
    /* The ranges of the runs; empty without runs. */
    Interval range_ms[SCHEME_COUNT];
    Interval range_pct;
    double given_ms[SCHEME_COUNT]; /* with runs: of the network as given */
} Comparison;

/* The columns of a comparison's ranges. */
#define COMPARISON_RANGE_COLUMNS                                                                   \
    "range_low_pct range_high_pct hop_by_hop_range_low_ms hop_by_hop_range_high_ms "               \
    "source_routed_range_low_ms source_routed_range_high_ms"

/* One in which every figure is empty. */
Comparison comparison_empty(void);
/* Over units that have a value under each scheme. `weights` may be NULL. */
Comparison compare_units(double *const units[SCHEME_COUNT], const double *weights, size_t count,
                         Confidence confidence);
/* Over the runs, with ranges. `spare` has room for a value of each. */
Comparison compare_runs(double *const by_run[SCHEME_COUNT], const Sampling *sampling,
                        double *spare);
/* Adds the reduction and both times to `check`. `place` reads as "at depth 2". */
void comparison_check_ranges(const Comparison *both, const char *place, RangeCheck *check);

typedef struct {
    Comparison metric[METRIC_COUNT];
    Comparison source_spread; /* the standard deviation of the sources' means */
    /* With runs: each run's metrics, and each source's mean in each run at source * runs + run. */
    double *by_run[METRIC_COUNT][SCHEME_COUNT];
    double *source_by_run[SCHEME_COUNT];
} SchemeEstimates;

/* Refuses more runs than memory can keep. Call it before any long work. */
MUST_CHECK Error *scheme_estimates_require_memory(NodeSet sources, const Sampling *sampling);
/* From `timed`, whose sources each start a flow; or with runs, from timing each run's network. */
MUST_CHECK Error *scheme_estimates_find(Pool *pool, const Network *network,
                                        const ControlPlane *control, const SourceMoments *timed,
                                        const Sampling *sampling, SchemeEstimates *estimates);

#endif
