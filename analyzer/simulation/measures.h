/* A finished run as numbers: sheets with a row for each flow, switch and so on, laid end to end. */
#ifndef SDNSCOPE_SIMULATION_MEASURES_H
#define SDNSCOPE_SIMULATION_MEASURES_H

#include "simulation/run.h"

typedef enum {
    SHEET_TOTAL,
    SHEET_FLOWS,
    SHEET_SOURCES,
    SHEET_SWITCHES,
    SHEET_LINKS,
    SHEET_CONTROLLERS,
    SHEET_COUNT
} Sheet;

/* The total's measures. Flows and sources have those before MEASURE_UPDATES. */
typedef enum {
    MEASURE_MEAN,
    MEASURE_DELAY,
    MEASURE_JITTER,
    MEASURE_LOSS,
    MEASURE_THROUGHPUT,
    MEASURE_SD,
    MEASURE_MAX,
    MEASURE_RECOVERY,
    MEASURE_SETUPS,
    MEASURE_SENT,
    MEASURE_DELIVERED,
    MEASURE_DROPPED,
    MEASURE_IN_FLIGHT,
    MEASURE_UPDATES,
    MEASURE_MESSAGES,
    MEASURE_CONTROL_SHARE,
    MEASURE_MEAN_ENTRIES,
    MEASURE_MAX_ENTRIES,
    MEASURE_PEAK_UTILISATION,
    MEASURE_LOST_FIRST,
    MEASURE_UNFINISHED,
    MEASURE_LOST_TO_FAILURE,
    MEASURE_FLOWS_HIT,
    MEASURE_FLOWS_RECOVERED,
    MEASURE_ROUTE_HOPS,
    MEASURE_ROUTE_COST,
    MEASURE_COUNT
} Measure;

typedef struct {
    const char *const *names;
    size_t width;
    size_t with_interval; /* this many, from the first, get columns for their interval */
} SheetForm;

extern const SheetForm SHEET_FORMS[SHEET_COUNT];

size_t sheet_rows(const Plan *plan, Sheet sheet);
/* Where a sheet begins; for SHEET_COUNT, the length of all. */
size_t sheet_start(const Plan *plan, Sheet sheet);
/* All but the set-ups. NaN where a run gives no value. */
MUST_CHECK Error *measures_take(Run *run, double *values);
/* The convergence times and their counts, after run_drain. */
MUST_CHECK Error *measures_take_setups(Run *run, double *values);

#endif
