#include "simulation/series.h"

#include "base/progress.h"
#include "simulation/senders.h"

Error *series_run(Pool *pool, const SimulationRequest *request, Series *series) {
    *series = (Series){.request = request,
                       .points = POOL_ARRAY(pool, Experiment, request->point_count),
                       .spare = POOL_ARRAY(pool, double, 2 * (size_t)request->runs)};
    TRY(pool_check(pool));
    for (size_t i = 0; i < request->point_count; i++) {
        TRY(senders_check_count(&request->points[i]));
    }
    /* A later point may need more than the first, unless only the controller moves. */
    for (size_t i = 1; i < request->point_count && request->sweep != SWEEP_SITES; i++) {
        TRY(experiment_check(&request->points[i], request->runs));
    }
    Stage stage;
    Error *error = NULL;
    stage_begin(&stage, "simulating", request->point_count);
    for (size_t i = 0; i < request->point_count && !error; i++) {
        const bool detailed = i == 0;
        stage_step(&stage, 1);
        error =
            experiment_run(pool, &request->points[i], request->runs, detailed, &series->points[i]);
    }
    stage_end(&stage);
    return error;
}

Estimate series_mean(const Series *series, const double *values) {
    size_t count = 0;
    for (uint32_t run = 0; run < series->request->runs; run++) {
        if (!isnan(values[run])) {
            series->spare[count++] = values[run];
        }
    }
    return estimate_mean(series->spare, count, series->request->confidence);
}

Estimate series_reduction(const Series *series, const double *before, const double *after) {
    double *kept_before = series->spare;
    double *kept_after = series->spare + series->request->runs;
    size_t count = 0;
    for (uint32_t run = 0; run < series->request->runs; run++) {
        if (!isnan(before[run]) && !isnan(after[run])) {
            kept_before[count] = before[run];
            kept_after[count] = after[run];
            count++;
        }
    }
    return estimate_reduction(kept_before, kept_after, count, series->request->confidence);
}
