/* The objectives in which each switch pays for its nearest site alone: a sum is the p-median
 * problem, and a maximum the p-center. Required sites are folded into the costs, so the solvers
 * see only the free ones, numbered from 0. */
#ifndef SDNSCOPE_PLACEMENT_COSTS_H
#define SDNSCOPE_PLACEMENT_COSTS_H

#include "placement/budget.h"
#include "placement/objective.h"

typedef struct {
    uint32_t sites;
    uint32_t clients;
    const double *cost; /* site * clients + client; may be the problem's own latencies */
    bool is_sum;
    double scale; /* the objective is offset + scale * (the sum or the maximum) */
    double offset;
} Costs;

/* The objective is separable. */
MUST_CHECK Error *costs_build(Pool *pool, const Problem *problem, const Objective *objective,
                              Costs *costs);
static inline const double *costs_row(const Costs *costs, uint32_t site) {
    return costs->cost + (size_t)site * costs->clients;
}
/* The sum or the maximum, without scale and offset. */
double costs_total(const Costs *costs, const uint32_t *picks, uint32_t count);

/* Totals, without scale and offset. */
typedef struct {
    uint32_t *picks; /* room for k */
    double total;
    double bound;
    bool proven;
} Solution;

/* Adds the lowest sites that `picks` lacks until there are k. */
void picks_pad(uint32_t *picks, uint32_t count, uint32_t k);

typedef struct {
    uint32_t k; /* from 1 to the sites */
    uint64_t seed;
    bool prove; /* else only search */
    Budget budget;
} SolveRequest;

#endif
