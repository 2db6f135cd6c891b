#include "analysis/cautions.h"

/* A smaller gap is rounding, or would not show in the five digits that the warning prints. */
static const double LEAST_GAP_SHARE = 1e-4;
static const double LEAST_GAP = 1e-9;
/* How far a range may fall short of its level. At 100 runs none falls this far. */
static const double TOLERATED_SHORTFALL = 0.02;
/* Sources that are worth more than this share of their number count as even. */
static const double EVEN_SHARE = 2.0 / 3;

static const char *describe(Pool *pool, RangedFigure figure) {
    const char *space = *figure.unit ? " " : "";
    return pool_format(pool, "%s %s is %.5g%s%s as given, but %.5g to %.5g%s%s over the runs",
                       figure.name, figure.place, figure.given, space, figure.unit,
                       figure.range.low, figure.range.high, space, figure.unit);
}

void range_check_add(RangeCheck *check, RangedFigure figure) {
    if (!isfinite(figure.given) || !isfinite(figure.range.low) || !isfinite(figure.range.high)) {
        return;
    }
    check->ranges++;
    const double nearest = fmin(fmax(figure.given, figure.range.low), figure.range.high);
    const double gap = fabs(figure.given - nearest);
    const double size = fmax(fabs(figure.given), fabs(nearest));
    if (gap <= LEAST_GAP || gap <= LEAST_GAP_SHARE * size) {
        return;
    }
    if (gap / size > check->furthest_share) {
        check->furthest_share = gap / size;
        check->furthest = describe(check->results->pool, figure);
    }
    if (check->outside++ == 0) {
        check->first = check->furthest;
    }
}

void range_check_warn(const RangeCheck *check) {
    if (check->outside == 0) {
        return;
    }
    Results *results = check->results;
    const char *furthest = "";
    if (check->furthest != check->first) {
        furthest = pool_format(results->pool, "; furthest out, %s", check->furthest);
    }
    RESULTS_WARN(results, "given-outside-range",
                 "the network as given lies outside the runs' range in %zu of %zu figures: %s%s. "
                 "The runs may break its ties, push a figure one way, or be too few; quote both "
                 "values",
                 check->outside, check->ranges, check->first, furthest);
}

void caution_few_runs(Notes *notes, Pool *pool, Severity severity, uint32_t runs, double level) {
    const size_t needed = range_runs_needed(level, TOLERATED_SHORTFALL);
    const bool has_ranges = runs >= 2;
    if (has_ranges && runs < needed) {
        notes_add(notes, pool, severity, NOTE_FEW_RUNS,
                  "a %g %% range from %u runs can be expected to hold only about %.0f %% of "
                  "further runs; --runs %zu or more brings that within %g points of its level",
                  100 * level, runs, 100 * range_expected_share(runs, level), needed,
                  100 * TOLERATED_SHORTFALL);
    }
}

void caution_uneven_sources(Results *results, const Flows *flows, const Sampling *sampling,
                            const char *place) {
    const bool is_over_all_sources = sampling->runs == 0 && sampling->sample == 0;
    if (!is_over_all_sources || !flows_have_rates(flows)) {
        return;
    }
    const uint32_t count = flows->sources.count;
    const double worth = sampling_effective_sources(&(Sampling){.sample = count}, flows);
    if (worth < FEWEST_TRUSTED_SOURCES && worth < EVEN_SHARE * count) {
        RESULTS_WARN(results, NOTE_UNEVEN_SOURCES,
                     "the rates are so uneven that the %u sources%s are worth about %.1f equal "
                     "ones; the means are exact for these flows, but rest on a few of them, and "
                     "intervals over sources can be far too narrow",
                     count, place, worth);
    }
}
