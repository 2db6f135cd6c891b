/* Every run of every variant of one scenario, and the analysis of the same flows. */
#ifndef SDNSCOPE_SIMULATION_EXPERIMENT_H
#define SDNSCOPE_SIMULATION_EXPERIMENT_H

#include "analysis/convergence.h"
#include "simulation/measures.h"

enum { MAX_VARIANTS = 4 };

/* Over the runs that have a value. */
typedef struct {
    double mean;
    double squares;
    uint32_t count;
} Running;

typedef struct {
    Plan plan;
    uint32_t runs;
    uint32_t sending_flows;         /* those that are given traffic */
    Variant variants[MAX_VARIANTS]; /* the schemes of one routing are neighbours */
    size_t variant_count;
    double *totals;                         /* see experiment_totals */
    double *switch_reduction[MAX_VARIANTS]; /* by run, where experiment_pairs holds */
    Running *details[MAX_VARIANTS];         /* laid out as the sheets; only if asked for */
    /* By flow, and only with the details; NaN where routes follow the load. */
    double *analysed_ms[SCHEME_COUNT];
    double analysed[METRIC_COUNT][SCHEME_COUNT];
} Experiment;

/* One value for each run. */
static inline double *experiment_totals(const Experiment *experiment, size_t variant,
                                        Measure measure) {
    return experiment->totals + (variant * MEASURE_COUNT + measure) * experiment->runs;
}
/* Whether the variant is hop by hop, and the next one its source-routed partner. */
static inline bool experiment_pairs(const Experiment *experiment, size_t variant) {
    return variant + 1 < experiment->variant_count &&
           experiment->variants[variant].scheme == HOP_BY_HOP &&
           experiment->variants[variant + 1].scheme == SOURCE_ROUTED;
}

/* Whether the analysis knows the routes, and so has times to compare with. */
static inline bool experiment_is_analysed(const Experiment *experiment) {
    return !isnan(experiment->analysed[METRIC_MEAN][HOP_BY_HOP]);
}

/* Refuses what experiment_run without `detailed` would refuse before its first run. */
MUST_CHECK Error *experiment_check(const Scenario *scenario, uint32_t runs);
/* Without `detailed`, only the plan's scenario is kept. */
MUST_CHECK Error *experiment_run(Pool *pool, const Scenario *scenario, uint32_t runs, bool detailed,
                                 Experiment *experiment);

#endif
