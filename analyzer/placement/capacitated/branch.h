/* Branch and bound for the capacitated problem. */
#ifndef SDNSCOPE_PLACEMENT_CAPACITATED_BRANCH_H
#define SDNSCOPE_PLACEMENT_CAPACITATED_BRANCH_H

#include "placement/budget.h"
#include "placement/capacitated/instance.h"

typedef enum { VERDICT_FOUND, VERDICT_IMPOSSIBLE, VERDICT_UNDECIDED } Verdict;

/* Looks for any plan, starting from the k sites of `hint` unless that is NULL. */
MUST_CHECK Error *branch_find(const Instance *instance, const uint32_t *hint, uint64_t seed,
                              Budget *budget, Plan *plan, Verdict *verdict);
/* Lowers the total of a plan that was found. `bound` equals that total where it is proven least. */
MUST_CHECK Error *branch_minimise(const Instance *instance, uint64_t seed, Budget *budget,
                                  Plan *plan, double *bound);

#endif
