#include "simulation/simulate.h"

#include "analysis/cautions.h"
#include "routing/multicast.h"
#include "simulation/analysis_table.h"
#include "simulation/detail_tables.h"
#include "simulation/summary_tables.h"

/* The shares from which a warning is given. */
enum { NOTABLE_LOST_PCT = 1, NOTABLE_LATE_PCT = 10 };
/* The flows hit are half of the hit and the recovered together when all have recovered. */
enum { ALL_RECOVERED_PCT = 50 };

/* The largest share, in per cent, that `part` is in any variant: of `whole`, or if `beside`, of
 * both. */
static double worst_share(const Series *series, Measure part, Measure whole, bool beside) {
    double worst = 0;
    for (size_t index = 0; index < series->request->point_count; index++) {
        const Experiment *point = &series->points[index];
        for (size_t i = 0; i < point->variant_count; i++) {
            const double some = mean_of(experiment_totals(point, i, part), point->runs);
            double all = mean_of(experiment_totals(point, i, whole), point->runs);
            if (beside) {
                all += some;
            }
            if (all > 0) {
                worst = fmax(worst, 100 * some / all);
            }
        }
    }
    return worst;
}

/* Says where a mean covers less than it seems to. */
static void note_cautions(const Series *series, Results *results) {
    const double lost = worst_share(series, MEASURE_LOST_FIRST, MEASURE_SETUPS, true);
    const double late = worst_share(series, MEASURE_UNFINISHED, MEASURE_SETUPS, false);
    if (lost >= NOTABLE_LOST_PCT) {
        RESULTS_WARN(results, "first-packets-lost",
                     "up to %.0f %% of first packets were lost, and set-up times "
                     "cover only the rest",
                     lost);
    }
    if (late >= NOTABLE_LATE_PCT) {
        RESULTS_WARN(results, "setups-past-end",
                     "up to %.0f %% of set-ups ran past the end, so the run is very short "
                     "or a queue was still growing; try a longer --duration",
                     fmin(late, 100));
    }
    if (worst_share(series, MEASURE_FLOWS_HIT, MEASURE_FLOWS_RECOVERED, true) > ALL_RECOVERED_PCT) {
        RESULTS_WARN(results, "flows-not-recovered",
                     "some flows that the failure hit fell silent or had not recovered by "
                     "the end, and recovery_ms covers only the rest; --table metrics counts them");
    }
    if (worst_share(series, MEASURE_SETUPS, MEASURE_SENT, true) == 0) {
        RESULTS_NOTE(results, "no-setups",
                     "no flow was set up in the time that counts, so there is no set-up time");
    }
}

/* Says which tables are empty or partial. */
static void note_omissions(const Series *series, Results *results) {
    const SimulationRequest *request = series->request;
    if (!experiment_pairs(series->points, 0)) {
        RESULTS_NOTE(
            results, "one-scheme",
            "the tables reduction, sweep and analysis compare both schemes, so they are empty");
    } else if (!experiment_is_analysed(series->points)) {
        RESULTS_NOTE(results, "no-analysed-times",
                     "routes follow the load, so there are no analysed times to compare with");
    } else if (request->points->random_ties) {
        RESULTS_NOTE(results, "analysed-by-name",
                     "the analysed times are of the routes that names choose, so they may differ "
                     "from the simulated ones even without load");
    }
    if (request->points->multicast && series->points->variant_count < TREE_KINDS) {
        RESULTS_NOTE(
            results, "tree-left-out",
            "left out: extended needs the node column capacity_mbps, or --switch-capacity");
    }
    if (request->sweep != SWEEP_NONE) {
        RESULTS_NOTE(results, "details-of-first-point",
                     "summary, sweep, metrics and runs cover the whole sweep; the tables "
                     "of detail, its first point");
    }
}

Error *simulate(const SimulationRequest *request, Results *results) {
    Series series;
    TRY(series_run(results->pool, request, &series));
    summary_tables_add_totals(&series, results);
    TRY(detail_tables_add(series.points, request->confidence, results));
    summary_tables_add_reduction(&series, results);
    summary_tables_add_sweep(&series, results);
    TRY(analysis_table_add(&series, results));
    note_cautions(&series, results);
    caution_few_runs(&results->notes, results->pool, SEVERITY_NOTE, request->runs,
                     request->confidence.level);
    note_omissions(&series, results);
    return results_check(results);
}
