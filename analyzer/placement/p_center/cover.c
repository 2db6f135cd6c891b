/* Most clients are covered by whatever covers a few awkward ones (Chen and Chen, "New
 * relaxation-based algorithms for the optimal solution of the continuous and discrete p-center
 * problems", 2009). So the question is put on a few active clients. If they have no cover, there
 * is none. If their cover misses others, the worst of those are added, and it is put again.
 *
 * Take clients and sites at 0 to 100 on a line, k = 1 and a radius of 49. The row of 0 alone allows
 * the site 49, which misses 100. No site covers both 0 and 100, so two clients decide it. */
#include "placement/p_center/cover.h"

#include "placement/p_center/local_search.h"
#include "placement/p_center/tree.h"

#include <string.h>

static const double FIRST_TURN = 1e6;
static const double TURN_GROWTH = 3;
/* In entries. On smaller sets a search soon finds what there is, and on larger ones a proof seldom
 * ends, so each then gets shorter turns. */
static const double MIDDLING_SETS = 3e4;
static const double LEAST_PROOF_SHARE = 0.1;

static double with_rounding(double radius) {
    return radius * (1 + ROUNDING_SHARE);
}

Error *coverer_start(Pool *pool, const Costs *costs, uint64_t seed, const uint32_t *picks,
                     uint32_t count, Coverer *coverer) {
    *coverer = (Coverer){.random = random_stream(pool, seed, RANDOM_SEARCH, count),
                         .picks = POOL_ARRAY(pool, uint32_t, costs->sites),
                         .count = count};
    TRY(active_rows_start(pool, costs, &coverer->rows));
    memcpy(coverer->picks, picks, count * sizeof *picks);
    return NULL;
}

/* Returns the new count. */
static uint32_t add_once(uint32_t *picks, uint32_t count, uint32_t site) {
    for (uint32_t i = 0; i < count; i++) {
        if (picks[i] == site) {
            return count;
        }
    }
    picks[count] = site;
    return count + 1;
}

typedef struct {
    double search;
    double proof;
} Shares;

static Shares shares_of_turn(const CoverSets *sets, CoverQuestion question) {
    const double size = (double)sets->sites.first[sets->sites.count] / MIDDLING_SETS;
    if (question.doubted) {
        return (Shares){.search = 0, .proof = 1};
    }
    if (size < 1) {
        return (Shares){.search = size, .proof = 1};
    }
    return (Shares){.search = 1, .proof = fmax(LEAST_PROOF_SHARE, 1 / (size * size))};
}

/* Search and proof take ever longer turns, as neither knows which one can succeed. */
static Error *take_turns(Pool *pool, Coverer *coverer, const CoverSets *sets,
                         CoverQuestion question, Budget *budget, CoverAnswer *answer) {
    const uint32_t k = question.k;
    uint32_t *start = POOL_ARRAY(pool, uint32_t, k);
    TRY(pool_check(pool));
    uint32_t count = 0;
    for (uint32_t i = 0; i < coverer->count && count < k; i++) {
        const uint32_t dominator = sets->dominator[coverer->picks[i]];
        if (dominator != NO_INDEX) {
            count = add_once(start, count, dominator);
        }
    }
    CoverSearch *search = NULL;
    TRY(cover_search_start(pool, sets, k, start, count, budget, &search));
    const Shares shares = shares_of_turn(sets, question);
    double turn = FIRST_TURN;
    do {
        TRY(interruption_check());
        Budget part = budget_take(budget, fmax(FIRST_TURN, shares.search * turn));
        const bool found = cover_search_run(search, coverer->random, &part, answer->picks);
        budget_return(budget, part);
        if (found) {
            answer->cover = COVER_FOUND;
            answer->count = k;
        } else if (question.prove) {
            part = budget_take(budget, shares.proof * turn);
            TRY(cover_prove(sets, k, &part, answer));
            budget_return(budget, part);
        }
        turn *= TURN_GROWTH;
    } while (answer->cover == COVER_UNDECIDED && !budget_spent(budget));
    return NULL;
}

/* Where the active clients have a cover, it becomes the coverer's picks. */
static Error *cover_active(Pool *pool, Coverer *coverer, CoverQuestion question, Budget *budget,
                           Cover *cover) {
    CoverSets sets;
    CoverAnswer answer = {.cover = COVER_UNDECIDED,
                          .picks = POOL_ARRAY(pool, uint32_t, question.k)};
    TRY(active_rows_sets(pool, &coverer->rows, question.radius, budget, &sets));
    if (sets.is_infeasible) {
        answer.cover = COVER_IMPOSSIBLE;
    } else if (sets.sites.count <= question.k) {
        answer.cover = COVER_FOUND;
        answer.count = sets.sites.count;
        picks_pad(answer.picks, 0, answer.count);
    } else {
        TRY(take_turns(pool, coverer, &sets, question, budget, &answer));
    }
    *cover = answer.cover;
    if (answer.cover != COVER_FOUND) {
        return NULL;
    }
    /* Earlier picks fill the places to spare. */
    uint32_t count = 0;
    for (uint32_t i = 0; i < answer.count; i++) {
        count = add_once(answer.picks, count, sets.sites.origin[answer.picks[i]]);
    }
    for (uint32_t i = 0; i < coverer->count && count < question.k; i++) {
        count = add_once(answer.picks, count, coverer->picks[i]);
    }
    picks_pad(answer.picks, count, question.k);
    memcpy(coverer->picks, answer.picks, question.k * sizeof(uint32_t));
    coverer->count = question.k;
    return NULL;
}

static Error *play_round(Pool *pool, Coverer *coverer, CoverQuestion question, Budget *budget,
                         Cover *cover) {
    TRY(cover_active(pool, coverer, question, budget, cover));
    if (*cover != COVER_FOUND) {
        return NULL;
    }
    uint32_t *missed = POOL_ARRAY(pool, uint32_t, question.k);
    uint32_t missed_count = 0;
    TRY(active_rows_separate(pool, &coverer->rows, question.radius, coverer->picks, question.k,
                             budget, missed, &missed_count));
    for (uint32_t i = 0; i < missed_count; i++) {
        TRY(active_rows_add(&coverer->rows, missed[i], budget));
        *cover = COVER_UNDECIDED;
    }
    return NULL;
}

Error *cover_decide(Coverer *coverer, CoverQuestion question, Budget *budget, uint32_t *picks,
                    Cover *cover) {
    question.radius = with_rounding(question.radius);
    Budget part = budget_take(budget, question.effort);
    do {
        Pool scratch = {0};
        Error *error = play_round(&scratch, coverer, question, &part, cover);
        pool_free(&scratch);
        TRY(error);
    } while (*cover == COVER_UNDECIDED && !budget_spent(&part));
    budget_return(budget, part);
    if (*cover == COVER_FOUND) {
        memcpy(picks, coverer->picks, question.k * sizeof *picks);
    }
    return NULL;
}

double cover_next_radius(const Coverer *coverer, double radius, Budget *budget) {
    return active_rows_next_cost(&coverer->rows, with_rounding(radius), budget);
}
