/* A lower bound by Lagrangian relaxation. Drop the rule that a client has exactly one master, and
 * give it a multiplier instead. Each site packs the clients whose multipliers exceed their costs,
 * and the k sites with the most profit open. All multipliers less those profits is a bound.
 *
 * Two clients have multipliers of 3, and cost 0 and 2 at either of two sites that have room for
 * one. Each site takes its near client and earns 3, so with k = 2 the bound is 6 - 6 = 0. With
 * k = 1 it is 3, and grows with the multipliers without end, which shows that one site is too few.
 */
#ifndef SDNSCOPE_PLACEMENT_CAPACITATED_RELAXATION_H
#define SDNSCOPE_PLACEMENT_CAPACITATED_RELAXATION_H

#include "base/sort.h"
#include "placement/capacitated/knapsack.h"
#include "placement/capacitated/subproblem.h"

typedef struct {
    Subproblem *sub;
    double bound;
    double operations; /* of the last solving */
    uint32_t *open;    /* the k sites chosen */
    uint32_t *master;  /* by client: the cheapest of them that took it, or NO_SITE */
    double *shortfall; /* by client: 1 less the number that took it */
    Packing *packings; /* by site */
    uint32_t *taken;   /* site * clients: its clients */
    uint32_t *taken_count;
    Keyed *ranking; /* the undecided sites, those chosen first */
    uint32_t free_count;
    uint32_t chosen_count;
    Item *items;
    double *multipliers;
} Relaxation;

/* Failures are remembered by the pool. */
Relaxation relaxation_make(Pool *pool, Subproblem *sub);
/* The subproblem has been propagated. */
void relaxation_solve(Relaxation *relaxation, const double *multipliers);
/* Rules out each choice that would lift the bound just found above `cutoff`. */
void relaxation_fix(const Relaxation *relaxation, double cutoff);

#endif
