/* The relaxation of a p-median branch: a lower bound on its totals, and the variable fixing that it
 * allows.
 */
#ifndef SDNSCOPE_PLACEMENT_P_MEDIAN_RELAXATION_H
#define SDNSCOPE_PLACEMENT_P_MEDIAN_RELAXATION_H

#include "placement/p_median/branch.h"

typedef struct MedianRelaxation MedianRelaxation;

/* The relaxation's optimum lies between the two. */
typedef struct {
    double lower_bound;
    double upper_bound;
} RelaxationRange;

/* NULL where the pool failed. */
MedianRelaxation *median_relaxation_make(Pool *pool, const Arcs *arcs, Budget *budget);
void median_relaxation_start(MedianBranch *root);
/* Starts instead where the relaxation of the same clients with other sites stood. */
void median_relaxation_resume(MedianBranch *root, const MedianBranch *earlier);
/* Takes a run of steps, fewer if the bound reaches `cutoff`. Here and below, the branch has more
 * free sites than it wants, and wants some. */
RelaxationRange median_relaxation_advance(MedianRelaxation *relaxation, MedianBranch *branch,
                                          double cutoff, double to_beat);
/* Rules out the sites and arcs that would lift the bound to `cutoff`. */
void median_relaxation_fix(MedianRelaxation *relaxation, MedianBranch *branch, double cutoff,
                           double to_beat);

#endif
