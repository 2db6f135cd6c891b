/* Which sites must be scored to know the first few of a ranking. They are taken in rounds, in the
 * order of their lower bounds, until the next bound is over the last wanted score so far. A site
 * that could tie with that score is still taken, as its name may put it first. */
#ifndef SDNSCOPE_SWEEP_SHORTLIST_H
#define SDNSCOPE_SWEEP_SHORTLIST_H

#include "base/sort.h"
#include "sweep/bounds.h"

typedef struct {
    SweepTop top;
    Keyed *by_bound;
    Keyed *scored; /* room to select in */
    size_t taken;
    size_t least_round;
} Shortlist;

MUST_CHECK Error *shortlist_make(Pool *pool, SweepTop top, const SiteBound *bounds,
                                 size_t least_round, Shortlist *list);
/* Marks the next round in `wanted`, by position, and returns whether there is one. `scores` holds
 * those of all earlier rounds. */
bool shortlist_next(Shortlist *list, const SiteScores *scores, bool *wanted);

#endif
