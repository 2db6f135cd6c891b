/* One objective and one k, under the problem's limits. */
#ifndef SDNSCOPE_PLACEMENT_SIDE_CONSTRAINTS_SOLVE_H
#define SDNSCOPE_PLACEMENT_SIDE_CONSTRAINTS_SOLVE_H

#include "placement/methods.h"
#include "placement/side_constraints/cuts.h"

/* As method_run, which it is where there are no limits, unless the exact method is asked of an
 * objective with no solver of its own. `known` is the rows of a placement of k that meets the
 * limits, or NULL. Whatever the outcome, the answer's rows are some placement of k. */
MUST_CHECK Error *limited_run(Pool *pool, const Problem *problem, const Attempt *attempt,
                              const uint32_t *known, Answer *answer);
/* Stops at the first placement that meets the limits. Only the outcome and the rows count.
 * `cuts` carries what is learnt from one k to the next. */
MUST_CHECK Error *limited_find_any(Pool *pool, const Problem *problem, const Attempt *attempt,
                                   CoverCuts *cuts, Answer *answer);

#endif
