#include "analysis/slopes.h"

#include "base/parallel.h"

struct Growth {
    size_t most_points;
    size_t points;
    size_t runs;
    double *x;
    double *mean[SCHEME_COUNT];
    double *given[SCHEME_COUNT];
    double *by_run[SCHEME_COUNT];     /* run * most_points + point */
    double *run_slopes[SCHEME_COUNT]; /* room for a value of each run, as in `spare` */
    double *spare;
};

Error *growth_make(Pool *pool, size_t most_points, size_t runs, Growth **growth) {
    TRY(memory_require(SCHEME_COUNT * (double)most_points * (double)runs * sizeof(double),
                       "keeping every run", "lower --runs"));
    Growth made = {.most_points = most_points,
                   .runs = runs,
                   .x = POOL_ARRAY(pool, double, most_points),
                   .spare = POOL_ARRAY(pool, double, runs)};
    for (Scheme scheme = 0; scheme < SCHEME_COUNT; scheme++) {
        made.mean[scheme] = POOL_ARRAY(pool, double, most_points);
        made.given[scheme] = POOL_ARRAY(pool, double, most_points);
        made.by_run[scheme] = POOL_ARRAY(pool, double, most_points *runs);
        made.run_slopes[scheme] = POOL_ARRAY(pool, double, runs);
    }
    *growth = pool_copy(pool, &made, 1, sizeof made);
    return pool_check(pool);
}

void growth_add_point(Growth *growth, double x, const SchemeEstimates *estimates) {
    const size_t point = growth->points++;
    growth->x[point] = x;
    for (Scheme scheme = 0; scheme < SCHEME_COUNT; scheme++) {
        growth->mean[scheme][point] = estimates->metric[METRIC_MEAN].ms[scheme].value;
        growth->given[scheme][point] = estimates->metric[METRIC_MEAN].given_ms[scheme];
        for (size_t run = 0; run < growth->runs; run++) {
            growth->by_run[scheme][run * growth->most_points + point] =
                estimates->by_run[METRIC_MEAN][scheme][run];
        }
    }
}

Table *slopes_add_table(Results *results) {
    return results_add(results, "slopes",
                       "per:text points:int hop_by_hop_slope_ms source_routed_slope_ms ratio "
                       "reduction_pct " COMPARISON_RANGE_COLUMNS);
}

void slopes_add_row(Table *slopes, const char *variable, const Growth *growth, double level,
                    bool noisy, RangeCheck *check) {
    double *const *run_slopes = growth->run_slopes;
    double slope[SCHEME_COUNT];
    Comparison both = comparison_empty();
    Interval *range_ms = both.range_ms;
    for (Scheme scheme = 0; scheme < SCHEME_COUNT; scheme++) {
        slope[scheme] = slope_of(growth->x, growth->mean[scheme], growth->points);
        both.given_ms[scheme] = slope_of(growth->x, growth->given[scheme], growth->points);
        for (size_t run = 0; run < growth->runs; run++) {
            const double *means = growth->by_run[scheme] + run * growth->most_points;
            run_slopes[scheme][run] = slope_of(growth->x, means, growth->points);
        }
        range_ms[scheme] = range_of(run_slopes[scheme], growth->runs, level, growth->spare);
    }
    both.range_pct = range_of_reductions(run_slopes[HOP_BY_HOP], run_slopes[SOURCE_ROUTED],
                                         growth->runs, level, growth->spare);
    comparison_check_ranges(&both, pool_format(slopes->pool, "in the slope per %s", variable),
                            check);
    /* A ratio to a slope that may be 0 means nothing. */
    const double base = slope[HOP_BY_HOP] > 0 && !noisy ? slope[HOP_BY_HOP] : NAN;
    TABLE_ROW(slopes, cell_text(variable), cell_count(growth->points), cell_real(slope[HOP_BY_HOP]),
              cell_real(slope[SOURCE_ROUTED]), cell_real(slope[SOURCE_ROUTED] / base),
              cell_real(reduction_pct(base, slope[SOURCE_ROUTED])), cell_real(both.range_pct.low),
              cell_real(both.range_pct.high), cell_real(range_ms[HOP_BY_HOP].low),
              cell_real(range_ms[HOP_BY_HOP].high), cell_real(range_ms[SOURCE_ROUTED].low),
              cell_real(range_ms[SOURCE_ROUTED].high));
}
