/* `simulate`: one scenario, or a sweep of them, as tables. */
#ifndef SDNSCOPE_SIMULATION_SIMULATE_H
#define SDNSCOPE_SIMULATION_SIMULATE_H

#include "analysis/statistics.h"
#include "simulation/scenario.h"

typedef enum { SWEEP_NONE, SWEEP_LOAD, SWEEP_SOURCES, SWEEP_SITES } SweepKind;

typedef struct {
    const Scenario *points; /* alike but for what is swept */
    size_t point_count;
    SweepKind sweep;
    uint32_t runs;
    Confidence confidence;
} SimulationRequest;

/* Adds summary, metrics, runs and sweep for every point; and for the first, flows, sources,
 * switches, links, controller, reduction and analysis. */
MUST_CHECK Error *simulate(const SimulationRequest *request, Results *results);

#endif
