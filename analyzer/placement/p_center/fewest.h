/* The fewest controllers that keep every latency within a limit. */
#ifndef SDNSCOPE_PLACEMENT_P_CENTER_FEWEST_H
#define SDNSCOPE_PLACEMENT_P_CENTER_FEWEST_H

#include "placement/budget.h"
#include "placement/objective.h"

/* The objective that the limit is on. */
extern const Objective *const LIMITED_OBJECTIVE;

typedef struct {
    uint32_t k;       /* the fewest found */
    uint32_t least_k; /* the fewest not ruled out */
    uint32_t *picks;  /* the free sites among the k */
} Fewest;

/* The picks come from `pool`. */
MUST_CHECK Error *fewest_controllers(Pool *pool, const Problem *problem, double limit_ms,
                                     uint64_t seed, Budget budget, Fewest *fewest);

#endif
