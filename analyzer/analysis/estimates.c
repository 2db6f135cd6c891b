#include "analysis/estimates.h"

#include "base/parallel.h"

static double metric_of(const SourceMoments *timed, Metric metric, Scheme scheme) {
    const Moments total = source_moments_total(timed, scheme);
    const double values[METRIC_COUNT] = {
        [METRIC_MEAN] = total.mean, [METRIC_WORST] = total.most, [METRIC_SD] = moments_sd(total)};
    return values[metric];
}

Comparison comparison_empty(void) {
    const Interval empty = {NAN, NAN};
    const Estimate none = {NAN, empty};
    return (Comparison){.ms = {none, none},
                        .reduction_pct = none,
                        .range_ms = {empty, empty},
                        .range_pct = empty,
                        .given_ms = {NAN, NAN}};
}

/* `weights` is NULL for units that weigh the same. */
Comparison compare_units(double *const units[SCHEME_COUNT], const double *weights, size_t count,
                         Confidence confidence) {
    Comparison both = comparison_empty();
    for (Scheme scheme = 0; scheme < SCHEME_COUNT; scheme++) {
        both.ms[scheme] = estimate_weighted_mean(units[scheme], weights, count, confidence);
    }
    both.reduction_pct = estimate_weighted_reduction(units[HOP_BY_HOP], units[SOURCE_ROUTED],
                                                     weights, count, confidence);
    return both;
}

/* By position in the sources; NULL without rates, as all then weigh the same. */
static const double *source_weights(Pool *pool, const SourceMoments *timed) {
    if (!flows_have_rates(timed->flows)) {
        return NULL;
    }
    double *weights = POOL_ARRAY(pool, double, timed->sources.count);
    for (uint32_t i = 0; weights && i < timed->sources.count; i++) {
        weights[i] = flows_source_weight(timed->flows, timed->sources.nodes[i]);
    }
    return weights;
}

/* `spare` has room for a value of each run. */
Comparison compare_runs(double *const by_run[SCHEME_COUNT], const Sampling *sampling,
                        double *spare) {
    const size_t runs = sampling->runs;
    Comparison both = compare_units(by_run, NULL, runs, (Confidence){sampling->level, 0});
    for (Scheme scheme = 0; scheme < SCHEME_COUNT; scheme++) {
        both.range_ms[scheme] = range_of(by_run[scheme], runs, sampling->level, spare);
    }
    both.range_pct = range_of_reductions(by_run[HOP_BY_HOP], by_run[SOURCE_ROUTED], runs,
                                         sampling->level, spare);
    return both;
}

void comparison_check_ranges(const Comparison *both, const char *place, RangeCheck *check) {
    static const char *const names[SCHEME_COUNT] = {
        [HOP_BY_HOP] = "the hop-by-hop time", [SOURCE_ROUTED] = "the source-routed time"};
    const double *given = both->given_ms;
    const double given_pct = reduction_pct(given[HOP_BY_HOP], given[SOURCE_ROUTED]);
    range_check_add(check, (RangedFigure){"the reduction", place, "%", given_pct, both->range_pct});
    for (Scheme scheme = 0; scheme < SCHEME_COUNT; scheme++) {
        range_check_add(check, (RangedFigure){names[scheme], place, "ms", given[scheme],
                                              both->range_ms[scheme]});
    }
}

/* Where the sources are all alike, what is left is rounding, of which no reduction may be taken. */
static double spread_of(const double *means, const double *weights, size_t count) {
    const double rounding_share = 1e-10;
    const double spread = weights ? weighted_sd_of(means, weights, count) : sd_of(means, count);
    return spread < rounding_share * mean_of(means, count) ? 0 : spread;
}

typedef struct {
    const ControlPlane *nominal;
    NodeSet sources;
    size_t runs;
    SchemeEstimates *estimates;
    double *spread_by_run[SCHEME_COUNT];
} RunTiming;

static Error *time_run(void *context, Pool *pool, const Network *network, size_t run) {
    const RunTiming *work = context;
    ControlPlane control;
    SourceMoments timed;
    TRY(control_plane_assign(pool, network, work->nominal->sites, work->nominal->assigned,
                             &control));
    TRY(source_moments_find(pool, network, &control, work->sources, NULL, NULL, &timed));
    double *means = POOL_ARRAY(pool, double, work->sources.count);
    const double *weights = source_weights(pool, &timed);
    TRY(pool_check(pool));
    for (Scheme scheme = 0; scheme < SCHEME_COUNT; scheme++) {
        for (Metric metric = 0; metric < METRIC_COUNT; metric++) {
            work->estimates->by_run[metric][scheme][run] = metric_of(&timed, metric, scheme);
        }
        for (size_t i = 0; i < work->sources.count; i++) {
            means[i] = timed.moments[scheme][i].mean;
            work->estimates->source_by_run[scheme][i * work->runs + run] = means[i];
        }
        work->spread_by_run[scheme][run] = spread_of(means, weights, work->sources.count);
    }
    return NULL;
}

Error *scheme_estimates_require_memory(NodeSet sources, const Sampling *sampling) {
    const double spread_and_spare = 2;
    const double values_a_run =
        SCHEME_COUNT * ((double)sources.count + METRIC_COUNT + spread_and_spare);
    return memory_require(values_a_run * sampling->runs * sizeof(double), "keeping every run",
                          "lower --runs");
}

static Error *estimate_over_runs(Pool *pool, const Network *network, RunTiming *work,
                                 const Sampling *sampling) {
    SchemeEstimates *estimates = work->estimates;
    for (Scheme scheme = 0; scheme < SCHEME_COUNT; scheme++) {
        for (Metric metric = 0; metric < METRIC_COUNT; metric++) {
            estimates->by_run[metric][scheme] = POOL_ARRAY(pool, double, work->runs);
        }
        estimates->source_by_run[scheme] =
            POOL_ARRAY(pool, double, work->runs * work->sources.count);
        work->spread_by_run[scheme] = POOL_ARRAY(pool, double, work->runs);
    }
    double *spare = POOL_ARRAY(pool, double, work->runs);
    TRY(pool_check(pool));
    TRY(sampling_each_run(network, sampling, time_run, work));
    for (Metric metric = 0; metric < METRIC_COUNT; metric++) {
        estimates->metric[metric] = compare_runs(estimates->by_run[metric], sampling, spare);
    }
    estimates->source_spread = compare_runs(work->spread_by_run, sampling, spare);
    return NULL;
}

static Error *estimate_over_sources(Pool *pool, const SourceMoments *timed, Confidence confidence,
                                    SchemeEstimates *estimates) {
    const double *weights = source_weights(pool, timed);
    const size_t count = timed->sources.count;
    double *means[SCHEME_COUNT] = {POOL_ARRAY(pool, double, count),
                                   POOL_ARRAY(pool, double, count)};
    TRY(pool_check(pool));
    for (size_t i = 0; i < count; i++) {
        means[HOP_BY_HOP][i] = timed->moments[HOP_BY_HOP][i].mean;
        means[SOURCE_ROUTED][i] = timed->moments[SOURCE_ROUTED][i].mean;
    }
    estimates->metric[METRIC_MEAN] = compare_units(means, weights, count, confidence);
    /* A worst case or a spread is one figure of all sources, so it is a single unit. */
    for (Metric metric = METRIC_WORST; metric < METRIC_COUNT; metric++) {
        double hop_by_hop = metric_of(timed, metric, HOP_BY_HOP);
        double source_routed = metric_of(timed, metric, SOURCE_ROUTED);
        estimates->metric[metric] =
            compare_units((double *[]){&hop_by_hop, &source_routed}, NULL, 1, confidence);
    }
    double hop_by_hop = spread_of(means[HOP_BY_HOP], weights, count);
    double source_routed = spread_of(means[SOURCE_ROUTED], weights, count);
    estimates->source_spread =
        compare_units((double *[]){&hop_by_hop, &source_routed}, NULL, 1, confidence);
    return NULL;
}

static Error *add_given(Pool *pool, const SourceMoments *timed, SchemeEstimates *estimates) {
    const size_t count = timed->sources.count;
    const double *weights = source_weights(pool, timed);
    double *means = POOL_ARRAY(pool, double, count);
    TRY(pool_check(pool));
    for (Scheme scheme = 0; scheme < SCHEME_COUNT; scheme++) {
        for (Metric metric = 0; metric < METRIC_COUNT; metric++) {
            estimates->metric[metric].given_ms[scheme] = metric_of(timed, metric, scheme);
        }
        for (size_t i = 0; i < count; i++) {
            means[i] = timed->moments[scheme][i].mean;
        }
        estimates->source_spread.given_ms[scheme] = spread_of(means, weights, count);
    }
    return NULL;
}

Error *scheme_estimates_find(Pool *pool, const Network *network, const ControlPlane *control,
                             const SourceMoments *timed, const Sampling *sampling,
                             SchemeEstimates *estimates) {
    *estimates = (SchemeEstimates){0};
    if (sampling->runs == 0) {
        return estimate_over_sources(
            pool, timed, sampling_confidence(sampling, network->flows.sources.count), estimates);
    }
    RunTiming work = {.nominal = control,
                      .sources = timed->sources,
                      .runs = sampling->runs,
                      .estimates = estimates};
    TRY(estimate_over_runs(pool, network, &work, sampling));
    return add_given(pool, timed, estimates);
}
