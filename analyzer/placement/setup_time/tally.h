/* Scores a placement a source at a time, so that a poor one can be dropped early.
 *
 * The tally starts as the total of the sources' floors, which takes O(nodes), and rises as each
 * floor is replaced by the true cost, which takes O(nodes) again. It is thus never above the true
 * total, and equals it once every source is timed. */
#ifndef SDNSCOPE_PLACEMENT_SETUP_TIME_TALLY_H
#define SDNSCOPE_PLACEMENT_SETUP_TIME_TALLY_H

#include "placement/scorer.h"
#include "placement/setup_time/floors.h"

typedef struct {
    const Floors *floors; /* they hold for every placement that is tallied */
    Scorer *scorer;
    Placed placed;
    double total;
    double floor_sum;
    double *excess;  /* by source, once it is timed: its cost less its floor */
    double *wait_ms; /* position of the ingress's master * node_count + node */
    bool *has_waits; /* by that position */
} BarrierTally;

MUST_CHECK Error *barrier_tally_make(Pool *pool, const Floors *floors, BarrierTally *tally);
/* `rows` are k, rising. */
void barrier_tally_begin(BarrierTally *tally, const uint32_t *rows, Budget *budget);
/* At most once for each source. */
void barrier_tally_time(BarrierTally *tally, uint32_t source, Budget *budget);
/* Makes `rows` the best placement if they are clearly better. */
void barrier_tally_offer(BarrierTally *tally, const uint32_t *rows, Budget *budget,
                         BarrierBest *best);

#endif
