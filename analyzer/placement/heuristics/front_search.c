#include "placement/heuristics/front_search.h"

#include <string.h>

enum { FIRST_REACH = 8, REACH_GROWTH = 4 };

static Error *offer_picks(Walk *walk, const Objectives *objectives, Archive *archive,
                          Front *front) {
    const uint32_t picked = walk->request->picked;
    /* With tag 0, a tie leaves the placement that is already there. */
    FrontPoint point = {.tag = 0};
    const double started_s = clock_seconds();
    (void)walk_score_picks(walk, picked, objectives, point.key);
    /* Each point is scored again for its row, which must fit in the time too. */
    walk->budget.deadline_s =
        walk->request->budget.deadline_s - (double)front->count * (clock_seconds() - started_s);
    const double comparing_a_point = 4;
    walk->budget.operations -= comparing_a_point * (double)front->count;
    if (walk->excess == 0 && front_offer(front, &point)) {
        TRY(POOL_RESERVE(front->pool, archive->picks, archive->capacity,
                         (archive->count + 1) * picked));
        front->points[front->count - 1].tag = archive->count;
        memcpy(archive->picks + archive->count++ * picked, walk->picks, picked * sizeof(uint32_t));
    }
    return NULL;
}

static bool is_on_front(const Front *front, size_t member) {
    for (size_t i = 0; i < front->count; i++) {
        if (front->points[i].tag == member) {
            return true;
        }
    }
    return false;
}

/* For each member of the front, offers the swaps of each site with its `reach` nearest. */
static Error *explore_front(Walk *walk, const Objectives *objectives, Archive *archive,
                            Front *front, size_t reach) {
    const uint32_t picked = walk->request->picked;
    const size_t sites = walk->request->problem->free_rows.count;
    const size_t moves = (reach < sites ? reach : sites) * picked;
    for (size_t member = 0; member < archive->count && !budget_spent(&walk->budget); member++) {
        if (picked == 0 || !is_on_front(front, member)) {
            continue;
        }
        walk_take_picks(walk, archive->picks + member * picked);
        for (size_t move = 0; move < moves && !budget_spent(&walk->budget); move++) {
            const uint32_t position = (uint32_t)(move % picked);
            const uint32_t out = walk->picks[position];
            const uint32_t in = walk_neighbour(walk, position, move / picked);
            if (!walk->is_picked[in]) {
                walk->picks[position] = in;
                TRY(offer_picks(walk, objectives, archive, front));
                walk->picks[position] = out;
            }
        }
    }
    return NULL;
}

static Error *search_front_with(Pool *pool, const HeuristicRequest *request,
                                const Objectives *objectives, Archive *archive, Front *front) {
    const size_t sites = request->problem->free_rows.count;
    const Archive seeds = *archive;
    Walk walk;
    TRY(walk_make(pool, request, 0, &walk));
    walk.budget = request->budget;
    *archive = (Archive){0};
    for (size_t i = 0; i < request->restarts && !budget_time_is_up(&walk.budget); i++) {
        walk_draw(&walk);
        TRY(offer_picks(&walk, objectives, archive, front));
    }
    for (size_t i = 0; i < seeds.count; i++) {
        const uint32_t *seed = seeds.picks + i * request->picked;
        const size_t size = request->picked * sizeof *seed;
        if (i > 0 && memcmp(seed, seed - request->picked, size) == 0) {
            continue;
        }
        memcpy(walk.picks, seed, size);
        TRY(offer_picks(&walk, objectives, archive, front));
    }
    /* Near swaps first, so that a small budget still reaches all along the front. */
    for (size_t reach = FIRST_REACH; reach < REACH_GROWTH * sites + FIRST_REACH;
         reach *= REACH_GROWTH) {
        TRY(explore_front(&walk, objectives, archive, front, reach));
    }
    return NULL;
}

Error *search_front(const HeuristicRequest *request, const Objectives *objectives, Archive *archive,
                    Front *front) {
    Pool pool = {0};
    Error *error = search_front_with(&pool, request, objectives, archive, front);
    pool_free(&pool);
    return error;
}
