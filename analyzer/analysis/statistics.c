#include "analysis/statistics.h"

#include "base/sort.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_fit.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

const double PERCENTILE_SHARES[PERCENTILE_COUNT] = {0.5, 0.9, 0.95, 0.99};

double reduction_pct(double before, double after) {
    return before > 0 ? 100 * (1 - after / before) : NAN;
}

double mean_of(const double *values, size_t count) {
    return count > 0 ? gsl_stats_mean(values, 1, count) : NAN;
}

double sd_of(const double *values, size_t count) {
    return count > 1 ? gsl_stats_sd(values, 1, count) : NAN;
}

double slope_of(const double *x, const double *y, size_t count) {
    double intercept = 0;
    double slope = NAN;
    double unused[4];
    const bool fitted =
        sd_of(x, count) > 0 && gsl_fit_linear(x, 1, y, 1, count, &intercept, &slope, &unused[0],
                                              &unused[1], &unused[2], &unused[3]) == 0;
    return fitted ? slope : NAN;
}

Interval interval_from_moments(double mean, double sd, size_t count, Confidence confidence) {
    if (count < 2) {
        return (Interval){NAN, NAN};
    }
    const double unseen =
        confidence.population > 0 ? 1 - (double)count / (double)confidence.population : 1;
    const double half = gsl_cdf_tdist_Pinv((1 + confidence.level) / 2, (double)count - 1) * sd *
                        sqrt(unseen / (double)count);
    return (Interval){mean - half, mean + half};
}

Estimate estimate_mean(const double *values, size_t count, Confidence confidence) {
    const double mean = mean_of(values, count);
    return (Estimate){mean, interval_from_moments(mean, sd_of(values, count), count, confidence)};
}

Estimate estimate_reduction(const double *before, const double *after, size_t count,
                            Confidence confidence) {
    const double base = mean_of(before, count);
    const double ratio = mean_of(after, count) / base;
    double squares = 0;
    for (size_t i = 0; i < count; i++) {
        squares += pow(after[i] - ratio * before[i], 2);
    }
    const double value = reduction_pct(base, mean_of(after, count));
    return (Estimate){value,
                      interval_from_moments(value, 100 * sqrt(squares / ((double)count - 1)) / base,
                                            count, confidence)};
}

/* Counts the values into buckets, then sorts only the buckets that hold a wanted rank. */
void percentiles_of(const double *values, size_t count, double least, double most, double *spare,
                    double percentiles[PERCENTILE_COUNT]) {
    enum { BUCKETS = 1024, RANKS = 2 * PERCENTILE_COUNT };
    const double scale = most > least ? (BUCKETS - 1) / (most - least) : 0;
    uint32_t sizes[BUCKETS] = {0};
    bool wanted[BUCKETS] = {false};
    for (size_t i = 0; i < count; i++) {
        sizes[(int)((values[i] - least) * scale)]++;
    }
    size_t ranks[RANKS];
    for (size_t i = 0; i < RANKS; i++) {
        const size_t rank = (size_t)(PERCENTILE_SHARES[i / 2] * (double)(count - 1)) + i % 2;
        ranks[i] = rank < count ? rank : count - 1;
    }
    size_t skipped[RANKS] = {0};
    size_t below = 0;
    size_t left_out = 0;
    for (size_t bucket = 0; bucket < BUCKETS; bucket++) {
        for (size_t i = 0; i < RANKS && below + sizes[bucket] > ranks[0]; i++) {
            if (ranks[i] - below < sizes[bucket]) {
                wanted[bucket] = true;
                skipped[i] = left_out;
            }
        }
        below += sizes[bucket];
        left_out += wanted[bucket] ? 0 : sizes[bucket];
    }
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        spare[kept] = values[i];
        kept += wanted[(int)((values[i] - least) * scale)];
    }
    sort_doubles(spare, kept);
    for (size_t i = 0; i < PERCENTILE_COUNT; i++) {
        const double low = spare[ranks[2 * i] - skipped[2 * i]];
        const double high = spare[ranks[2 * i + 1] - skipped[2 * i + 1]];
        percentiles[i] = low + (high - low) * (PERCENTILE_SHARES[i] * (double)(count - 1) -
                                               (double)ranks[2 * i]);
    }
}
