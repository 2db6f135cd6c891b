/* -k any: the best placement of whatever size. */
#ifndef SDNSCOPE_PLACEMENT_ANY_SIZE_H
#define SDNSCOPE_PLACEMENT_ANY_SIZE_H

#include "placement/placer.h"

/* Of sizes that tie, the least. Where none is found, the answer's k is 0. */
MUST_CHECK Error *any_size_solve(Placer *placer, Pool *pool, const Objective *objective,
                                 Method method, bool bounds_heuristics, Answer *answer);

#endif
