#include "sweep/reduction_tables.h"

#include "analysis/meaningful.h"
#include "base/number.h"

typedef enum { AT_BEST_SITE, OVER_SITES, OF_SPREAD, SCOPE_COUNT } Scope;

/* A reduction's two terms in one sweep. Over sites it is the mean of the sites' own reductions. */
static void reduction_terms(const Sweep *sweep, const SiteScores *scores, Scope scope, Score score,
                            size_t best, double *before, double *after) {
    const size_t count = sweep->sites.count;
    if (scope == AT_BEST_SITE) {
        *before = scores[best].ms[score];
        *after = scores[best].ms[score_counterpart(score)];
    } else if (scope == OF_SPREAD) {
        const double *values = scores_column(scores, count, score, sweep->column);
        const double spread = sd_of(values, count);
        /* Where sites are all alike, the spread is rounding alone. */
        const double rounding_share = 1e-10;
        *before = spread > rounding_share * values[0] ? spread : NAN;
        *after =
            sd_of(scores_column(scores, count, score_counterpart(score), sweep->column), count);
    } else {
        for (size_t i = 0; i < count; i++) {
            sweep->column[i] = scores_reduction(&scores[i], score);
        }
        *before = 100;
        *after = 100 - mean_of(sweep->column, count);
    }
}

typedef struct {
    double value;
    Interval interval;
    Interval range; /* of the runs' own values */
} Reduction;

/* From the first `units` terms in the sweep's `before` and `after`. */
static Reduction reduction_from_terms(const Sweep *sweep, size_t units) {
    const double level = sweep->request->sampling.level;
    const Estimate estimate =
        estimate_reduction(sweep->before, sweep->after, units, (Confidence){level, 0});
    return (Reduction){
        estimate.value, meaningful_reduction(sweep->results, estimate.interval),
        range_of_reductions(sweep->before, sweep->after, units, level, sweep->spare)};
}

/* Over the runs where there are any, else of the one sweep. `best` is the best site as given. */
static Reduction reduction_of(const Sweep *sweep, Scope scope, Score score, size_t best) {
    const Sampling *sampling = &sweep->request->sampling;
    size_t units = 1;
    const SiteScores *all = sweep->scores;
    if (sampling->runs > 0) {
        units = sampling->runs;
        all = sweep->run_scores;
    }
    for (size_t unit = 0; unit < units; unit++) {
        reduction_terms(sweep, all + unit * sweep->sites.count, scope, score, best,
                        &sweep->before[unit], &sweep->after[unit]);
    }
    Reduction reduction = reduction_from_terms(sweep, units);
    const bool is_mean_of_sources = scope == AT_BEST_SITE && score == SCORE_HOP_BY_HOP_MEAN;
    if (sampling->sample > 0 && is_mean_of_sources) {
        reduction.interval = meaningful_reduction(
            sweep->results, sweep_sample_reduction(sweep, &sweep->scores[best]));
    }
    return reduction;
}

static double given_reduction(const Sweep *sweep, Scope scope, Score score, size_t best) {
    double before = NAN;
    double after = NAN;
    reduction_terms(sweep, sweep->scores, scope, score, best, &before, &after);
    return reduction_pct(before, after);
}

static void add_reduction_rows(const Sweep *sweep, Table *table, const char *metric, Score score) {
    static const char *const scopes[SCOPE_COUNT] = {"best-site", "all-sites", "spread"};
    const Sampling *sampling = &sweep->request->sampling;
    const size_t best = scores_best(sweep->scores, sweep->sites.count, score);
    for (Scope scope = 0; scope < SCOPE_COUNT; scope++) {
        const Reduction reduction = reduction_of(sweep, scope, score, best);
        const char *place =
            pool_format(sweep->results->pool, "in the row %s, %s", metric, scopes[scope]);
        range_check_add(sweep->check, (RangedFigure){"the reduction", place, "%",
                                                     given_reduction(sweep, scope, score, best),
                                                     reduction.range});
        const bool has_interval = !isnan(reduction.interval.low);
        const bool has_level = has_interval || !isnan(reduction.range.low);
        TABLE_ROW(table, cell_text(metric), cell_text(scopes[scope]),
                  cell_text(scope == AT_BEST_SITE ? sweep_site_name(sweep, best) : NULL),
                  cell_real(reduction.value), cell_real(reduction.interval.low),
                  cell_real(reduction.interval.high),
                  cell_text(has_interval ? sampling_method(sampling) : NULL),
                  cell_real(has_level ? 100 * sampling->level : NAN),
                  cell_real(reduction.range.low), cell_real(reduction.range.high));
    }
}

void sweep_add_reduction(const Sweep *sweep) {
    Table *table =
        results_add(sweep->results, "reduction",
                    "metric:text scope:text controller:text reduction_pct ci_low_pct "
                    "ci_high_pct ci_method:text confidence_pct range_low_pct range_high_pct");
    add_reduction_rows(sweep, table, "mean", SCORE_HOP_BY_HOP_MEAN);
    add_reduction_rows(sweep, table, "worst", SCORE_HOP_BY_HOP_WORST);
}

/* Gives one run to its best site. Sites that tie share it. */
static void award_run(const SiteScores *scores, size_t count, Score score,
                      double (*wins)[SCORE_COUNT]) {
    const double least = scores[scores_best(scores, count, score)].ms[score];
    double winners = 0;
    for (size_t i = 0; i < count; i++) {
        if (!clearly_less(least, scores[i].ms[score])) {
            winners++;
        }
    }
    for (size_t i = 0; i < count; i++) {
        if (!clearly_less(least, scores[i].ms[score])) {
            wins[i][score] += 1 / winners;
        }
    }
}

static Reduction reduction_over_runs(const Sweep *sweep, size_t site) {
    const Sampling *sampling = &sweep->request->sampling;
    for (size_t run = 0; run < sampling->runs; run++) {
        const SiteScores *scores = &sweep->run_scores[run * sweep->sites.count + site];
        sweep->before[run] = scores->ms[SCORE_HOP_BY_HOP_MEAN];
        sweep->after[run] = scores->ms[SCORE_SOURCE_ROUTED_MEAN];
    }
    return reduction_from_terms(sweep, sampling->runs);
}

Error *sweep_add_robustness(Pool *pool, const Sweep *sweep) {
    const Sampling *sampling = &sweep->request->sampling;
    const size_t count = sweep->sites.count;
    double(*wins)[SCORE_COUNT] = pool_alloc(pool, count, sizeof *wins);
    TRY(pool_check(pool));
    for (size_t run = 0; run < sampling->runs; run++) {
        for (Score score = 0; score < SCORE_COUNT; score++) {
            award_run(sweep->run_scores + run * count, count, score, wins);
        }
    }
    Table *table = results_add(
        sweep->results, "robustness",
        "controller:text latency_mean_best_pct latency_worst_best_pct hop_by_hop_mean_best_pct "
        "hop_by_hop_worst_best_pct source_routed_mean_best_pct source_routed_worst_best_pct "
        "mean_reduction_pct ci_low_pct ci_high_pct ci_method:text confidence_pct range_low_pct "
        "range_high_pct");
    for (size_t i = 0; i < count; i++) {
        const size_t site = sweep->ranking[i].index;
        const double share = 100.0 / sampling->runs;
        const Reduction reduction = reduction_over_runs(sweep, site);
        const double given = scores_reduction(&sweep->scores[site], SCORE_HOP_BY_HOP_MEAN);
        range_check_add(sweep->check,
                        (RangedFigure){"the reduction with the controller at",
                                       sweep_site_name(sweep, site), "%", given, reduction.range});
        TABLE_ROW(table, cell_text(sweep_site_name(sweep, site)), cell_real(share * wins[site][0]),
                  cell_real(share * wins[site][1]), cell_real(share * wins[site][2]),
                  cell_real(share * wins[site][3]), cell_real(share * wins[site][4]),
                  cell_real(share * wins[site][5]), cell_real(reduction.value),
                  cell_real(reduction.interval.low), cell_real(reduction.interval.high),
                  cell_text("runs"), cell_real(100 * sampling->level),
                  cell_real(reduction.range.low), cell_real(reduction.range.high));
    }
    RESULTS_NOTE(sweep->results, "over-runs",
                 "the tables 'robustness' (how often each site is best) and 'reduction' are over "
                 "the runs; the others are of the network as given");
    return NULL;
}
