/* The fewest controllers that meet a problem's limits. */
#ifndef SDNSCOPE_PLACEMENT_SIDE_CONSTRAINTS_LEAST_K_H
#define SDNSCOPE_PLACEMENT_SIDE_CONSTRAINTS_LEAST_K_H

#include "placement/methods.h"

typedef struct {
    uint32_t k;       /* the fewest found */
    uint32_t least_k; /* the fewest not ruled out */
    const uint32_t *rows;
} LeastK;

/* Tries counts from the attempt's k up, with its budget for them all. It fails where every count
 * is ruled out. The rows come from `pool`, and are NULL where none is found though one may exist.
 */
MUST_CHECK Error *least_k_find(Pool *pool, const Problem *problem, const Attempt *attempt,
                               LeastK *least);

#endif
