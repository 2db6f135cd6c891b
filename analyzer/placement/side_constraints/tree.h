/* Branch and bound for any objective under any limits. */
#ifndef SDNSCOPE_PLACEMENT_SIDE_CONSTRAINTS_TREE_H
#define SDNSCOPE_PLACEMENT_SIDE_CONSTRAINTS_TREE_H

#include "placement/side_constraints/cuts.h"

typedef struct {
    uint32_t *picks;
    double value;     /* infinite until a placement that meets the limits is known */
    bool is_finished; /* none is better by 1e-9 of the value; if that is infinite, there is none */
} Incumbent;

/* Improves on `incumbent`. With a NULL objective, any placement that meets the limits scores 0.
 * `cuts` may come from an earlier search of any size whose side constraints were no tighter. */
MUST_CHECK Error *limited_tree_search(const Problem *problem, const Objective *objective,
                                      uint32_t picked, Budget budget, CoverCuts *cuts,
                                      Incumbent *incumbent);

#endif
