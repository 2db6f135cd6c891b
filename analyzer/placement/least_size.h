/* The fewest controllers that meet --max-latency, the limits and the capacities. */
#ifndef SDNSCOPE_PLACEMENT_LEAST_SIZE_H
#define SDNSCOPE_PLACEMENT_LEAST_SIZE_H

#include "placement/placer.h"

typedef struct {
    Answer found;     /* some placement of the fewest found */
    uint32_t least_k; /* the fewest not ruled out */
} LeastSize;

/* Adds the table `fewest`. Where none is found, the error says whether that is proven. */
MUST_CHECK Error *least_size_find(Placer *placer, LeastSize *least);

#endif
