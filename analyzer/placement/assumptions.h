/* The notes on what a placement assumes: weights, loads, costs, candidates and routes. */
#ifndef SDNSCOPE_PLACEMENT_ASSUMPTIONS_H
#define SDNSCOPE_PLACEMENT_ASSUMPTIONS_H

#include "placement/placer.h"

MUST_CHECK Error *assumptions_note(const Placer *placer);
/* What the reader must know of a result for `k` controllers. */
void assumptions_note_size(const Placer *placer, uint32_t k);

#endif
