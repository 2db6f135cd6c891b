#include "analysis/statistics.h"

#include "base/sort.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_fit.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdbool.h>

double reduction_pct(double before, double after) {
    return before > 0 ? 100 * (1 - after / before) : NAN;
}

double mean_of(const double *values, size_t count) {
    return count > 0 ? gsl_stats_mean(values, 1, count) : NAN;
}

double sd_of(const double *values, size_t count) {
    return count > 1 ? gsl_stats_sd(values, 1, count) : NAN;
}

static double weighted_mean_of(const double *values, const double *weights, size_t count) {
    return count > 0 ? gsl_stats_wmean(weights, 1, values, 1, count) : NAN;
}

double weighted_sd_of(const double *values, const double *weights, size_t count) {
    const double mean = weighted_mean_of(values, weights, count);
    return gsl_stats_wsd_with_fixed_mean(weights, 1, values, 1, count, mean);
}

double slope_of(const double *x, const double *y, size_t count) {
    double intercept = 0;
    double slope = NAN;
    double unused[4];
    const bool varies = sd_of(x, count) > 0;
    if (!varies) {
        return NAN;
    }
    const int status = gsl_fit_linear(x, 1, y, 1, count, &intercept, &slope, &unused[0], &unused[1],
                                      &unused[2], &unused[3]);
    return status == 0 ? slope : NAN;
}

Interval interval_from_moments(double mean, double sd, size_t count, Confidence confidence) {
    if (count < 2) {
        return (Interval){NAN, NAN};
    }
    double unseen = 1;
    if (confidence.population > 0) {
        unseen -= (double)count / (double)confidence.population;
    }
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

Estimate estimate_weighted_mean(const double *values, const double *weights, size_t count,
                                Confidence confidence) {
    if (!weights) {
        return estimate_mean(values, count, confidence);
    }
    const double mean = weighted_mean_of(values, weights, count);
    const double usual_weight = mean_of(weights, count);
    double squares = 0;
    for (size_t i = 0; i < count; i++) {
        squares += pow(weights[i] / usual_weight * (values[i] - mean), 2);
    }
    const double sd = sqrt(squares / ((double)count - 1));
    return (Estimate){mean, interval_from_moments(mean, sd, count, confidence)};
}

Estimate estimate_weighted_reduction(const double *before, const double *after,
                                     const double *weights, size_t count, Confidence confidence) {
    if (!weights) {
        return estimate_reduction(before, after, count, confidence);
    }
    const double base = weighted_mean_of(before, weights, count);
    const double rest = weighted_mean_of(after, weights, count);
    const double usual_weight = mean_of(weights, count);
    double squares = 0;
    for (size_t i = 0; i < count; i++) {
        squares += pow(weights[i] / usual_weight * (after[i] - rest / base * before[i]), 2);
    }
    const double value = reduction_pct(base, rest);
    const double sd = 100 * sqrt(squares / ((double)count - 1)) / base;
    return (Estimate){value, interval_from_moments(value, sd, count, confidence)};
}

Interval range_of(const double *values, size_t count, double level, double *spare) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (!isnan(values[i])) {
            spare[kept++] = values[i];
        }
    }
    if (kept < 2) {
        return (Interval){NAN, NAN};
    }
    sort_doubles(spare, kept);
    return (Interval){gsl_stats_quantile_from_sorted_data(spare, 1, kept, (1 - level) / 2),
                      gsl_stats_quantile_from_sorted_data(spare, 1, kept, (1 + level) / 2)};
}

Interval range_of_reductions(const double *before, const double *after, size_t count, double level,
                             double *spare) {
    for (size_t i = 0; i < count; i++) {
        spare[i] = reduction_pct(before[i], after[i]);
    }
    return range_of(spare, count, level, spare);
}

/* Whatever their continuous distribution, n values cut it into n + 1 parts of equal expected share.
 * A range spans `level` of the n - 1 parts between the least and the greatest. Within a part it
 * interpolates, which is exact only for a uniform distribution. */
double range_expected_share(size_t count, double level) {
    return level * ((double)count - 1) / ((double)count + 1);
}

size_t range_runs_needed(double level, double shortfall) {
    const double rounding = 1e-9;
    return (size_t)fmax(0, ceil(2 * level / shortfall - 1 - rounding));
}
