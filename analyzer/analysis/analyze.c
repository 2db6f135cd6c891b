#include "analysis/analyze.h"

#include "analysis/distribution.h"
#include "analysis/estimates.h"
#include "analysis/flow_table.h"
#include "analysis/meaningful.h"

enum { CDF_MOST_POINTS = 400 };

/* Of one source's flows under one scheme. */
typedef struct {
    double percentiles[PERCENTILE_COUNT];
    double in_time;    /* the weight of those within the deadline */
    Interval interval; /* of their mean, over the destinations */
} Detail;

/* One thread's memory for a source's flows, where they have rates. */
typedef struct {
    double *rates;
    Keyed *spare;
} RateSpace;

typedef struct {
    const Network *network;
    const AnalyzeRequest *request;
    Results *results;
    ControlPlane control;
    SourceMoments timed;
    SchemeEstimates estimates;
    Distribution *distribution[SCHEME_COUNT];
    Detail *details[SCHEME_COUNT]; /* by position in the sources */
    double percentiles[SCHEME_COUNT][PERCENTILE_COUNT];
    double cdf_step_ms;
    size_t cdf_points;
    double *cdf[SCHEME_COUNT];
    RateSpace *rate_spaces; /* by worker; NULL without rates */
    double *spare;          /* room for a value of each run */
} Analysis;

static uint32_t count_within(const double *times, uint32_t count, double limit) {
    uint32_t within = 0;
    for (uint32_t i = 0; i < count; i++) {
        within += times[i] <= limit ? 1U : 0U;
    }
    return within;
}

/* By flow, or NULL without rates. They last until the worker's next source. */
static const double *rates_of(const Analysis *analysis, const SourceFlows *flows, size_t worker) {
    if (!analysis->rate_spaces) {
        return NULL;
    }
    double *rates = analysis->rate_spaces[worker].rates;
    for (uint32_t flow = 0; flow < flows->count; flow++) {
        rates[flow] = flows_weight_at(&analysis->network->flows, flows->source, flow);
    }
    return rates;
}

static double rate_within(const double *times, const double *rates, uint32_t count, double limit) {
    double within = 0;
    for (uint32_t i = 0; i < count; i++) {
        within += times[i] <= limit ? rates[i] : 0;
    }
    return within;
}

static Error *first_pass(void *context, const SourceFlows *flows, size_t position, size_t worker) {
    const Analysis *analysis = context;
    const uint32_t count = flows->count;
    const double limit = analysis->request->deadline_ms * WITHIN_ROUNDING;
    const Confidence confidence = {analysis->request->sampling.level, 0};
    const double *rates = rates_of(analysis, flows, worker);
    for (size_t scheme = 0; scheme < SCHEME_COUNT; scheme++) {
        const double *times = flows->ms[scheme];
        const Moments moments = analysis->timed.moments[scheme][position];
        Detail *detail = &analysis->details[scheme][position];
        if (rates) {
            detail->in_time = rate_within(times, rates, count, limit);
            detail->interval = estimate_weighted_mean(times, rates, count, confidence).interval;
            percentiles_of_weighted(times, rates, count, moments.least, moments.most,
                                    analysis->rate_spaces[worker].spare, detail->percentiles);
        } else {
            detail->in_time = count_within(times, count, limit);
            detail->interval =
                interval_from_moments(moments.mean, moments_sd(moments), count, confidence);
            percentiles_of(times, count, moments.least, moments.most, flows->spare,
                           detail->percentiles);
        }
        distribution_count(analysis->distribution[scheme], worker, times, rates, count);
    }
    return NULL;
}

static Error *second_pass(void *context, const SourceFlows *flows, size_t position, size_t worker) {
    (void)position;
    const Analysis *analysis = context;
    const double *rates = rates_of(analysis, flows, worker);
    for (Scheme scheme = 0; scheme < SCHEME_COUNT; scheme++) {
        TRY(distribution_collect(analysis->distribution[scheme], worker, flows->ms[scheme], rates,
                                 flows->count));
    }
    return NULL;
}

static Error *make_room(Pool *pool, Analysis *analysis, NodeSet sources) {
    const Flows *flows = &analysis->network->flows;
    const size_t workers = network_workers(analysis->network, sources.count);
    double total_rate = 0;
    if (flows_have_rates(flows)) {
        analysis->rate_spaces = POOL_ARRAY(pool, RateSpace, workers);
        for (size_t i = 0; analysis->rate_spaces && i < workers; i++) {
            analysis->rate_spaces[i] = (RateSpace){POOL_ARRAY(pool, double, flows->node_count),
                                                   POOL_ARRAY(pool, Keyed, flows->node_count)};
        }
        for (uint32_t i = 0; i < sources.count; i++) {
            total_rate += flows_source_weight(flows, sources.nodes[i]);
        }
    }
    for (size_t scheme = 0; scheme < SCHEME_COUNT; scheme++) {
        analysis->distribution[scheme] = distribution_make(pool, workers, total_rate);
        analysis->details[scheme] = POOL_ARRAY(pool, Detail, sources.count);
    }
    analysis->spare = POOL_ARRAY(pool, double, analysis->request->sampling.runs);
    return pool_check(pool);
}

/* The flows are timed twice, since percentiles of all of them take two passes (distribution.h). */
static Error *measure(Pool *pool, Analysis *analysis, NodeSet sources) {
    TRY(make_room(pool, analysis, sources));
    TRY(source_moments_find(pool, analysis->network, &analysis->control, sources, first_pass,
                            analysis, &analysis->timed));
    const double slowest = source_moments_total(&analysis->timed, HOP_BY_HOP).most;
    analysis->cdf_step_ms = 1;
    if (slowest > 0) {
        analysis->cdf_step_ms = number_round_step(slowest / CDF_MOST_POINTS);
    }
    analysis->cdf_points = (size_t)(slowest / (analysis->cdf_step_ms * WITHIN_ROUNDING)) + 2;
    for (size_t scheme = 0; scheme < SCHEME_COUNT; scheme++) {
        analysis->cdf[scheme] = POOL_ARRAY(pool, double, analysis->cdf_points);
        TRY(distribution_narrow(analysis->distribution[scheme], pool, analysis->cdf_step_ms,
                                analysis->cdf_points));
    }
    SourceMoments again;
    TRY(source_moments_find(pool, analysis->network, &analysis->control, sources, second_pass,
                            analysis, &again));
    for (size_t scheme = 0; scheme < SCHEME_COUNT; scheme++) {
        TRY(distribution_finish(analysis->distribution[scheme], analysis->percentiles[scheme],
                                analysis->cdf[scheme]));
    }
    return scheme_estimates_find(pool, analysis->network, &analysis->control, &analysis->timed,
                                 &analysis->request->sampling, &analysis->estimates);
}

static void add_summary(const Analysis *analysis) {
    const SourceMoments *timed = &analysis->timed;
    const Sampling *sampling = &analysis->request->sampling;
    const size_t flows = flows_count_from(timed->flows, timed->sources);
    const char *controllers =
        topology_node_list(analysis->results->pool, analysis->network->topology,
                           analysis->control.sites.nodes, analysis->control.sites.count);
    Table *table =
        results_add(analysis->results, "summary",
                    "scheme:text flows:int mean_ms sd_ms max_ms ci_low_ms ci_high_ms "
                    "ci_method:text confidence_pct min_ms p50_ms p90_ms p95_ms p99_ms deadline_ms "
                    "within_deadline_pct max_is_lower_bound:int controllers:text "
                    "range_low_ms range_high_ms");
    for (Scheme scheme = 0; scheme < SCHEME_COUNT; scheme++) {
        const Moments total = source_moments_total(timed, scheme);
        const Estimate mean = analysis->estimates.metric[METRIC_MEAN].ms[scheme];
        const Interval interval = meaningful_time(analysis->results, mean.interval);
        const Interval range = analysis->estimates.metric[METRIC_MEAN].range_ms[scheme];
        const double *percentiles = analysis->percentiles[scheme];
        double in_time = 0;
        for (size_t i = 0; i < timed->sources.count; i++) {
            in_time += analysis->details[scheme][i].in_time;
        }
        TABLE_ROW(table, cell_text(SCHEME_NAMES[scheme]), cell_count(flows), cell_real(mean.value),
                  cell_real(moments_sd(total)), cell_real(total.most), cell_real(interval.low),
                  cell_real(interval.high), cell_text(sampling_method(sampling)),
                  cell_real(100 * sampling->level), cell_real(total.least),
                  cell_real(percentiles[0]), cell_real(percentiles[1]), cell_real(percentiles[2]),
                  cell_real(percentiles[3]), cell_real(analysis->request->deadline_ms),
                  cell_real(100 * in_time / total.weight),
                  cell_int(timed->sources.count < timed->flows->sources.count),
                  cell_text(controllers), cell_real(range.low), cell_real(range.high));
    }
}

static void add_reduction_row(const Analysis *analysis, Table *table, const char *metric,
                              const Comparison *both, bool has_interval) {
    const Sampling *sampling = &analysis->request->sampling;
    const Interval interval = meaningful_reduction(analysis->results, both->reduction_pct.interval);
    const Interval *range_ms = both->range_ms;
    TABLE_ROW(table, cell_text(metric), cell_real(both->ms[HOP_BY_HOP].value),
              cell_real(both->ms[SOURCE_ROUTED].value), cell_real(both->reduction_pct.value),
              cell_real(interval.low), cell_real(interval.high),
              cell_text(has_interval ? sampling_method(sampling) : NULL),
              cell_real(has_interval ? 100 * sampling->level : NAN), cell_real(both->range_pct.low),
              cell_real(both->range_pct.high), cell_real(range_ms[HOP_BY_HOP].low),
              cell_real(range_ms[HOP_BY_HOP].high), cell_real(range_ms[SOURCE_ROUTED].low),
              cell_real(range_ms[SOURCE_ROUTED].high));
}

static void add_reduction(const Analysis *analysis) {
    const SchemeEstimates *estimates = &analysis->estimates;
    const bool has_runs = analysis->request->sampling.runs > 0;
    Table *table = results_add(
        analysis->results, "reduction",
        "metric:text hop_by_hop_ms source_routed_ms reduction_pct "
        "ci_low_pct ci_high_pct ci_method:text confidence_pct " COMPARISON_RANGE_COLUMNS);
    add_reduction_row(analysis, table, "mean", &estimates->metric[METRIC_MEAN], true);
    add_reduction_row(analysis, table, "worst", &estimates->metric[METRIC_WORST], has_runs);
    add_reduction_row(analysis, table, "sd", &estimates->metric[METRIC_SD], has_runs);
    add_reduction_row(analysis, table, "sd-of-sources", &estimates->source_spread, has_runs);
}

static Interval source_range(const Analysis *analysis, size_t position, Scheme scheme) {
    const Sampling *sampling = &analysis->request->sampling;
    if (sampling->runs == 0) {
        return (Interval){NAN, NAN};
    }
    return range_of(analysis->estimates.source_by_run[scheme] + position * sampling->runs,
                    sampling->runs, sampling->level, analysis->spare);
}

/* Its interval is over the runs where there are any, else over the source's destinations. */
static Estimate source_mean(const Analysis *analysis, size_t position, Scheme scheme) {
    const size_t runs = analysis->request->sampling.runs;
    const Confidence confidence = {analysis->request->sampling.level, 0};
    if (runs > 0) {
        return estimate_mean(analysis->estimates.source_by_run[scheme] + position * runs, runs,
                             confidence);
    }
    return (Estimate){analysis->timed.moments[scheme][position].mean,
                      analysis->details[scheme][position].interval};
}

static void add_source_row(const Analysis *analysis, Table *table, size_t position, Scheme scheme) {
    const Sampling *sampling = &analysis->request->sampling;
    const uint32_t source = analysis->timed.sources.nodes[position];
    const Moments moments = analysis->timed.moments[scheme][position];
    const Detail *detail = &analysis->details[scheme][position];
    const Estimate mean = source_mean(analysis, position, scheme);
    const Interval interval = meaningful_time(analysis->results, mean.interval);
    const Interval range = source_range(analysis, position, scheme);
    TABLE_ROW(table, cell_text(network_name(analysis->network, source)),
              cell_text(SCHEME_NAMES[scheme]), cell_real(mean.value),
              cell_real(moments_sd(moments)), cell_real(moments.most), cell_real(interval.low),
              cell_real(interval.high), cell_text(sampling->runs > 0 ? "runs" : "destinations"),
              cell_real(100 * sampling->level), cell_real(moments.least),
              cell_real(detail->percentiles[0]), cell_real(detail->percentiles[1]),
              cell_real(detail->percentiles[2]), cell_real(detail->percentiles[3]),
              cell_real(100 * detail->in_time / moments.weight), cell_real(range.low),
              cell_real(range.high));
}

static void add_sources(const Analysis *analysis) {
    Table *table = results_add(
        analysis->results, "sources",
        "source:text scheme:text mean_ms sd_ms max_ms ci_low_ms ci_high_ms ci_method:text "
        "confidence_pct min_ms p50_ms p90_ms p95_ms p99_ms within_deadline_pct range_low_ms "
        "range_high_ms");
    for (size_t position = 0; position < analysis->timed.sources.count; position++) {
        for (Scheme scheme = 0; scheme < SCHEME_COUNT; scheme++) {
            add_source_row(analysis, table, position, scheme);
        }
    }
}

static void add_cdf(const Analysis *analysis) {
    Table *table =
        results_add(analysis->results, "cdf", "time_ms hop_by_hop_pct source_routed_pct");
    for (size_t i = 0; i < analysis->cdf_points; i++) {
        TABLE_ROW(table, cell_real((double)i * analysis->cdf_step_ms),
                  cell_real(100 * analysis->cdf[HOP_BY_HOP][i]),
                  cell_real(100 * analysis->cdf[SOURCE_ROUTED][i]));
    }
}

/* The one asked for, else the slowest hop by hop. */
static uint32_t detailed_source(const Analysis *analysis) {
    if (analysis->request->detailed_source != NO_INDEX) {
        return analysis->request->detailed_source;
    }
    const Moments *moments = analysis->timed.moments[HOP_BY_HOP];
    size_t slowest = 0;
    for (size_t i = 1; i < analysis->timed.sources.count; i++) {
        if (clearly_less(moments[slowest].mean, moments[i].mean)) {
            slowest = i;
        }
    }
    return analysis->timed.sources.nodes[slowest];
}

static Error *add_destinations(Pool *pool, const Analysis *analysis) {
    const Network *network = analysis->network;
    const uint32_t source = detailed_source(analysis);
    SourceFlows *flows = source_flows_make(pool, network, 1);
    TRY(pool_check(pool));
    source_flows_find(flows, network, &analysis->control, source);
    Table *table =
        results_add(analysis->results, "destinations",
                    "source:text destination:text hops:int hop_by_hop_ms source_routed_ms");
    for (uint32_t flow = 0; flow < flows->count; flow++) {
        const uint32_t target = flows_target(&network->flows, source, flow);
        TABLE_ROW(table, cell_text(network_name(network, source)),
                  cell_text(network_name(network, target)),
                  cell_int(flows->tree->steps[flows->tree->step_of[target]].hops),
                  cell_real(flows->ms[HOP_BY_HOP][flow]),
                  cell_real(flows->ms[SOURCE_ROUTED][flow]));
    }
    return NULL;
}

static void add_masters(const Analysis *analysis) {
    const ControlPlane *control = &analysis->control;
    Table *table =
        results_add(analysis->results, "masters", "switch:text controller:text latency_ms");
    for (uint32_t node = 0; node < analysis->network->node_count; node++) {
        /* A site has a master for the routes that cross it, but counts in no latency. */
        const bool has_latency = flows_is_switch(&analysis->network->flows, node);
        TABLE_ROW(
            table, cell_text(network_name(analysis->network, node)),
            cell_text(network_name(analysis->network, control->sites.nodes[control->master[node]])),
            cell_real(has_latency ? control->latency_ms[node] : NAN));
    }
}

static void add_runs(const Analysis *analysis) {
    Table *table = results_add(analysis->results, "runs",
                               "run:int hop_by_hop_mean_ms source_routed_mean_ms "
                               "hop_by_hop_worst_ms source_routed_worst_ms reduction_pct");
    double *const *mean = analysis->estimates.by_run[METRIC_MEAN];
    double *const *worst = analysis->estimates.by_run[METRIC_WORST];
    for (size_t run = 0; run < analysis->request->sampling.runs; run++) {
        TABLE_ROW(table, cell_count(run + 1), cell_real(mean[HOP_BY_HOP][run]),
                  cell_real(mean[SOURCE_ROUTED][run]), cell_real(worst[HOP_BY_HOP][run]),
                  cell_real(worst[SOURCE_ROUTED][run]),
                  cell_real(reduction_pct(mean[HOP_BY_HOP][run], mean[SOURCE_ROUTED][run])));
    }
}

static void check_ranges(Pool *pool, const Analysis *analysis) {
    const SchemeEstimates *estimates = &analysis->estimates;
    const SourceMoments *timed = &analysis->timed;
    RangeCheck check = {.results = analysis->results};
    comparison_check_ranges(&estimates->metric[METRIC_MEAN], "on average", &check);
    comparison_check_ranges(&estimates->metric[METRIC_WORST], "in the worst case", &check);
    comparison_check_ranges(&estimates->metric[METRIC_SD], "in the row sd", &check);
    comparison_check_ranges(&estimates->source_spread, "in the row sd-of-sources", &check);
    for (size_t i = 0; i < timed->sources.count; i++) {
        const char *place =
            pool_format(pool, "from %s", network_name(analysis->network, timed->sources.nodes[i]));
        Comparison source = comparison_empty();
        for (Scheme scheme = 0; scheme < SCHEME_COUNT; scheme++) {
            source.given_ms[scheme] = timed->moments[scheme][i].mean;
            source.range_ms[scheme] = source_range(analysis, i, scheme);
        }
        comparison_check_ranges(&source, place, &check);
    }
    range_check_warn(&check);
}

static Error *require_detailed_flows(const Network *network, uint32_t source) {
    if (source == NO_INDEX || flows_from(&network->flows, source) > 0) {
        return NULL;
    }
    return error_new("no flow starts at %s, so it has no destinations; name another with --from",
                     network_name(network, source));
}

static Error *place_control(Analysis *analysis) {
    const AnalyzeRequest *request = analysis->request;
    return controllers_choose(analysis->network, request->controllers, request->assigned,
                              &request->sampling, request->best_sites, analysis->results,
                              &analysis->control);
}

static Error *analyze_with(Pool *pool, Analysis *analysis) {
    const Network *network = analysis->network;
    Results *results = analysis->results;
    NodeSet sources;
    TRY(flows_require_any(&network->flows, network->topology));
    TRY(require_detailed_flows(network, analysis->request->detailed_source));
    TRY(sampling_flow_sources(results->pool, &analysis->request->sampling, &network->flows,
                              &sources));
    TRY(scheme_estimates_require_memory(sources, &analysis->request->sampling));
    TRY(place_control(analysis));
    TRY(measure(pool, analysis, sources));
    add_summary(analysis);
    TRY(flow_table_add(results, network, &analysis->control, sources));
    add_reduction(analysis);
    add_sources(analysis);
    add_cdf(analysis);
    TRY(add_destinations(pool, analysis));
    add_masters(analysis);
    caution_uneven_sources(results, &network->flows, &analysis->request->sampling, "");
    if (analysis->request->sampling.runs > 0) {
        add_runs(analysis);
        check_ranges(pool, analysis);
        RESULTS_NOTE(results, "over-runs",
                     "means and reductions are over the runs, and other figures are of the network "
                     "as given; a range says how far a result may be off, and an interval only how "
                     "well the runs' mean is known");
    }
    if (sources.count < network->flows.sources.count) {
        RESULTS_NOTE(results, "sampled-sources",
                     "estimated from %u of %u sources; the worst case is a lower bound",
                     sources.count, network->flows.sources.count);
    }
    return results_check(results);
}

Error *analyze(const Network *network, const AnalyzeRequest *request, Results *results) {
    Pool pool = {0};
    Analysis analysis = {.network = network, .request = request, .results = results};
    Error *error = analyze_with(&pool, &analysis);
    distribution_free(analysis.distribution[HOP_BY_HOP]);
    distribution_free(analysis.distribution[SOURCE_ROUTED]);
    pool_free(&pool);
    return error;
}
