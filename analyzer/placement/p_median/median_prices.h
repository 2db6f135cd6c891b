/* The relaxation of a p-median branch: a floor under its totals, and the sites that this settles.
 */
#ifndef SDNSCOPE_PLACEMENT_P_MEDIAN_MEDIAN_PRICES_H
#define SDNSCOPE_PLACEMENT_P_MEDIAN_MEDIAN_PRICES_H

#include "placement/p_median/median_branch.h"

typedef struct Pricing Pricing;

/* The relaxation's optimum lies between the two. */
typedef struct {
    double floor;
    double ceiling;
} PriceRange;

/* NULL where the pool failed. */
Pricing *pricing_make(Pool *pool, const Offers *offers, Budget *budget);
void pricing_start(MedianBranch *root);
/* Starts instead where the relaxation of the same clients with other sites stood. */
void pricing_resume(MedianBranch *root, const MedianBranch *earlier);
/* Takes a run of steps, fewer if the bound reaches `cutoff`. Here and below, the branch has more
 * free sites than it wants, and wants some. */
PriceRange pricing_advance(Pricing *pricing, MedianBranch *branch, double cutoff, double to_beat);
/* Rules out the sites and offers that would lift the bound to `cutoff`. */
void pricing_settle(Pricing *pricing, MedianBranch *branch, double cutoff, double to_beat);

#endif
