/* What a sweep is asked for. */
#ifndef SDNSCOPE_SWEEP_REQUEST_H
#define SDNSCOPE_SWEEP_REQUEST_H

#include "analysis/sampling.h"
#include "sweep/score.h"

typedef struct {
    NodeSet candidates; /* sorted; none for the topology's own, with its other nodes listed after */
    Score rank_by;
    uint32_t top; /* how many sites to list, or 0 for all; not with runs */
    Sampling sampling;
} SweepRequest;

#endif
