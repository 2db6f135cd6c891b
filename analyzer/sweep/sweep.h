/* `sweep`: each node in turn as the only controller (Soliman, section 3.4.4). */
#ifndef SDNSCOPE_SWEEP_SWEEP_H
#define SDNSCOPE_SWEEP_SWEEP_H

#include "sweep/request.h"

/* The id of the note that only the top of the ranking is listed. */
#define NOTE_TOP_SITES "top-sites"

/* Adds placements, summary, tradeoff, reduction and, with runs, robustness. For the top alone, it
 * adds only placements. */
MUST_CHECK Error *sweep_analyze(const Network *network, const SweepRequest *request,
                                Results *results);

#endif
