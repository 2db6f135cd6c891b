/* Branch and bound for the k sites that make the clients of some offers pay least. */
#ifndef SDNSCOPE_PLACEMENT_P_MEDIAN_LAGRANGE_H
#define SDNSCOPE_PLACEMENT_P_MEDIAN_LAGRANGE_H

#include "placement/heuristics/swaps.h"
#include "placement/p_median/median_branch.h"

typedef struct {
    uint32_t k;
    double grain;    /* every total is a multiple of this; 0 if of nothing */
    Swaps *swaps;    /* a local search on the same costs, or NULL */
    gsl_rng *random; /* for that search */
} LagrangeTerms;

/* Looks for a total under `best->total`, which is finite, and sets the bound and the proof. A proof
 * means that no total is lower by 1e-9 of itself. Frees the root's pool. The root needs only
 * its bound if that is proof already or the budget is spent. */
MUST_CHECK Error *lagrange_search(MedianBranch *root, const LagrangeTerms *terms, Budget *budget,
                                  Solution *best);

#endif
