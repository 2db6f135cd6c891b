/* Branch and bound for the k sites that make the clients of some arcs pay least. */
#ifndef SDNSCOPE_PLACEMENT_P_MEDIAN_TREE_H
#define SDNSCOPE_PLACEMENT_P_MEDIAN_TREE_H

#include "placement/heuristics/swaps.h"
#include "placement/p_median/branch.h"

typedef struct {
    uint32_t k;
    double granularity; /* every total is a multiple of this; 0 if of nothing */
    Swaps *swaps;       /* a local search on the same costs, or NULL */
    gsl_rng *random;    /* for that search */
} MedianTerms;

/* Looks for a total under `incumbent->total`, which is finite, and sets the bound and the proof. A
 * proof means that no total is lower by 1e-9 of itself. Frees the root's pool. The root needs only
 * its bound if that is proof already or the budget is spent. */
MUST_CHECK Error *median_tree_search(MedianBranch *root, const MedianTerms *terms, Budget *budget,
                                     Solution *incumbent);

#endif
