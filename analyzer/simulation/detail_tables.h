/* The tables with a row for each flow, source, switch, port and controller. */
#ifndef SDNSCOPE_SIMULATION_DETAIL_TABLES_H
#define SDNSCOPE_SIMULATION_DETAIL_TABLES_H

#include "simulation/experiment.h"

/* The experiment must have its details. */
MUST_CHECK Error *detail_tables_add(const Experiment *experiment, Confidence confidence,
                                    Results *results);

#endif
