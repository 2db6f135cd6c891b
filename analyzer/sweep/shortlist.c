#include "sweep/shortlist.h"

#include "base/number.h"

#include <string.h>

Error *shortlist_make(Pool *pool, SweepTop top, const SiteBound *bounds, size_t least_round,
                      Shortlist *list) {
    *list = (Shortlist){.top = top,
                        .by_bound = POOL_ARRAY(pool, Keyed, top.among),
                        .scored = POOL_ARRAY(pool, Keyed, top.among),
                        .least_round = least_round};
    TRY(pool_check(pool));
    for (uint32_t position = 0; position < top.among; position++) {
        list->by_bound[position] = (Keyed){bounds[position].least_ms, position};
    }
    sort_keyed(list->by_bound, top.among);
    return NULL;
}

static double last_wanted_ms(const Shortlist *list, const SiteScores *scores) {
    if (list->taken < list->top.count) {
        return INFINITY;
    }
    for (size_t i = 0; i < list->taken; i++) {
        const uint32_t position = list->by_bound[i].index;
        list->scored[i] = (Keyed){scores[position].ms[list->top.rank_by], position};
    }
    select_keyed(list->scored, list->taken, list->top.count - 1);
    return list->scored[list->top.count - 1].key;
}

/* Each round may double the sites taken, so there are few rounds even where no bound helps. */
bool shortlist_next(Shortlist *list, const SiteScores *scores, bool *wanted) {
    const double to_beat_ms = last_wanted_ms(list, scores);
    const size_t first = list->taken;
    const size_t end = first + (first > list->least_round ? first : list->least_round);
    memset(wanted, 0, list->top.among * sizeof *wanted);
    while (list->taken < end && list->taken < list->top.among &&
           !clearly_less(to_beat_ms, list->by_bound[list->taken].key)) {
        wanted[list->by_bound[list->taken++].index] = true;
    }
    return list->taken > first;
}
