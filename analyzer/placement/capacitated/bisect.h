/* The questions that are answered by asking many times whether any plan exists. */
#ifndef SDNSCOPE_PLACEMENT_CAPACITATED_BISECT_H
#define SDNSCOPE_PLACEMENT_CAPACITATED_BISECT_H

#include "placement/capacitated/branch.h"

/* Lowers the greatest cost in a plan that was found, and then its total. `bound` equals that
 * cost where it is proven least. */
MUST_CHECK Error *bisect_worst(const Instance *instance, uint64_t seed, Budget *budget, Plan *plan,
                               double *bound);

typedef struct {
    Verdict verdict;
    uint32_t k;       /* the fewest found */
    uint32_t least_k; /* the fewest not ruled out */
} FewestSites;

/* The fewest sites that have a plan, which is left in `plan`. The instance's own k is not read. */
MUST_CHECK Error *bisect_fewest(const Instance *instance, uint64_t seed, Budget *budget, Plan *plan,
                                FewestSites *fewest);

#endif
