/* `simulate`: one scenario, or a sweep of them, as tables. */
#ifndef SDNSCOPE_SIMULATION_SIMULATE_H
#define SDNSCOPE_SIMULATION_SIMULATE_H

#include "simulation/series.h"

/* Adds summary, metrics, runs and sweep for every point; and for the first, any flows, sources,
 * switches, links, controller, reduction and analysis. */
MUST_CHECK Error *simulate(const SimulationRequest *request, Results *results);

#endif
