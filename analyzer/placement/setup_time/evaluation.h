/* Scores a placement a source at a time, so that a poor one can be dropped early.
 *
 * The total starts as that of the sources' lower bounds, which takes O(nodes), and rises as
 * each lower bound is replaced by the true cost, which takes O(nodes) again. It is thus never above
 * the true total, and equals it once every source is timed. */
#ifndef SDNSCOPE_PLACEMENT_SETUP_TIME_EVALUATION_H
#define SDNSCOPE_PLACEMENT_SETUP_TIME_EVALUATION_H

#include "placement/scorer.h"
#include "placement/setup_time/lower_bounds.h"

typedef struct {
    const SourceBounds *bounds; /* they hold for every placement that is evaluated */
    Scorer *scorer;
    Placed placed;
    double total;
    double bound_sum;
    double *excess;  /* by source, once it is timed: its cost less its lower bound */
    double *wait_ms; /* position of the ingress's master * node_count + node */
    bool *has_waits; /* by that position */
} Evaluation;

MUST_CHECK Error *evaluation_make(Pool *pool, const SourceBounds *bounds, Evaluation *evaluation);
/* `rows` are k, rising. */
void evaluation_begin(Evaluation *evaluation, const uint32_t *rows, Budget *budget);
/* At most once for each source. */
void evaluation_time(Evaluation *evaluation, uint32_t source, Budget *budget);
/* Makes `rows` the best placement if they are clearly better. */
void evaluation_offer(Evaluation *evaluation, const uint32_t *rows, Budget *budget,
                      BarrierIncumbent *incumbent);

#endif
