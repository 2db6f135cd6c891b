/* One objective and one k, where a controller serves only so many requests. */
#ifndef SDNSCOPE_PLACEMENT_CAPACITATED_SOLVE_H
#define SDNSCOPE_PLACEMENT_CAPACITATED_SOLVE_H

#include "placement/methods.h"

/* Chooses sites and masters together. The objective is separable or has a barrier. */
MUST_CHECK Error *capacitated_solve(Pool *pool, const Problem *problem, const Attempt *attempt,
                                    Answer *answer);
/* The fewest sites that carry the load within the limits. `answer` gets their count and a
 * placement, and `least_k` the fewest not ruled out. The attempt's k is not read. */
MUST_CHECK Error *capacitated_least_k(Pool *pool, const Problem *problem, const Attempt *attempt,
                                      Answer *answer, uint32_t *least_k);

#endif
