/* Means, slopes, confidence intervals and ranges. NaN stands for "no value". */
#ifndef SDNSCOPE_ANALYSIS_STATISTICS_H
#define SDNSCOPE_ANALYSIS_STATISTICS_H

#include <stddef.h>

typedef struct {
    double low;
    double high;
} Interval;

typedef struct {
    double value;
    Interval interval;
} Estimate;

typedef struct {
    double level; /* 0.95 for 95 % */
    /* The units were drawn from this many; 0 for no finite-population correction. */
    size_t population;
} Confidence;

/* Student's t interval from a mean and a standard deviation; empty under two units. */
Interval interval_from_moments(double mean, double sd, size_t count, Confidence confidence);
Estimate estimate_mean(const double *values, size_t count, Confidence confidence);
/* 100 (1 - mean of `after` / mean of `before`), paired, with the linearised variance of a ratio
 * (Cochran, Sampling Techniques, chapter 6). */
Estimate estimate_reduction(const double *before, const double *after, size_t count,
                            Confidence confidence);

/* The same two for units of unequal weight, as ratios of weighted sums. Weights are above 0, and
 * NULL or equal ones give the results above. */
Estimate estimate_weighted_mean(const double *values, const double *weights, size_t count,
                                Confidence confidence);
Estimate estimate_weighted_reduction(const double *before, const double *after,
                                     const double *weights, size_t count, Confidence confidence);

/* The central `level` share of the runs' own values, which unlike an interval of their mean does
 * not shrink as runs are added. NaNs are left out, and it is empty under two values. `spare` has
 * room for `count` values, and may be `values` itself. */
Interval range_of(const double *values, size_t count, double level, double *spare);
/* The same for each run's own reduction. */
Interval range_of_reductions(const double *before, const double *after, size_t count, double level,
                             double *spare);
/* The share of further values that a range of `count` values can be expected to hold. */
double range_expected_share(size_t count, double level);
/* The fewest values at which that share is at most `shortfall` under the level. */
size_t range_runs_needed(double level, double shortfall);

double reduction_pct(double before, double after);
double mean_of(const double *values, size_t count);
/* With n - 1. */
double sd_of(const double *values, size_t count);
/* Of the weighted population, so 0 for one value. */
double weighted_sd_of(const double *values, const double *weights, size_t count);
/* The least-squares slope; NaN unless x varies. */
double slope_of(const double *x, const double *y, size_t count);

#endif
