/* Weighting local search (after Zhang et al., "Vertex weighting-based tabu search for p-center
 * problem", IJCAI 2020). It always holds k sites. Each step takes a random uncovered client and
 * makes the swap that covers it and leaves the least weight uncovered, even if that is more than
 * before. Every client still uncovered then gains weight, so one that is hard to cover comes to
 * outweigh those that are easy. A site that moved in the last step stays where it is.
 *
 * Take k = 2, clients 1 to 6, and the sites A = {1, 2, 4, 5}, B = {1, 2, 3} and C = {4, 5, 6}. The
 * greedy start picks A and then B, and misses 6. Only C covers 6. Swapping it for B would uncover
 * 3, while swapping it for A uncovers nothing, so the search ends with B and C. */
#include "placement/p_center/local_search.h"

#include "base/sort.h"

#include <assert.h>
#include <string.h>

enum { MOST_SITES_TRIED = 200 };
/* The greedy start counts as a step, long enough before the first swap that its picks may move. */
enum { NEVER_MOVED = 0, GREEDY_STEP = 1, FIRST_SWAP_STEP = 3 };

/* In operations. */
static const double READING_AN_ENTRY = 3;
static const double TRYING_A_SITE = 20;
static const double TAKING_A_STEP = 100;

struct CoverSearch {
    const CoverSets *sets;
    uint32_t k;
    uint32_t *picks;
    uint64_t step;
    Budget *budget;
    /* By client. */
    int64_t *weight;
    uint32_t *covering;  /* how many picks cover it */
    uint32_t *owners;    /* their numbers, exclusive-ored: the one pick where there is one */
    uint32_t *uncovered; /* a list */
    uint32_t *place;     /* in that list */
    uint32_t uncovered_count;
    /* By site. */
    int64_t *score;  /* the weight that a pick alone covers, or that another would add */
    uint64_t *moved; /* the step of its last move */
    int64_t *spared; /* picked: the part of its score that the site being tried covers too */
};

static void add_to_sites_of(CoverSearch *state, uint32_t client, int64_t amount) {
    const CoverLists *clients = &state->sets->clients;
    for (size_t at = clients->first[client]; at < clients->first[client + 1]; at++) {
        state->score[clients->entry[at]] += amount;
    }
    state->budget->operations -= cover_list_size(clients, client);
}

static void list_uncovered(CoverSearch *state, uint32_t client) {
    state->place[client] = state->uncovered_count;
    state->uncovered[state->uncovered_count++] = client;
}

static void unlist_uncovered(CoverSearch *state, uint32_t client) {
    assert(state->uncovered[state->place[client]] == client);
    const uint32_t last = state->uncovered[--state->uncovered_count];
    state->uncovered[state->place[client]] = last;
    state->place[last] = state->place[client];
}

/* A site's own score is the same in or out: what it would add is what it then covers alone. */
static void bring_in(CoverSearch *state, uint32_t site) {
    const CoverSets *sets = state->sets;
    const int64_t own = state->score[site];
    for (size_t at = sets->sites.first[site]; at < sets->sites.first[site + 1]; at++) {
        const uint32_t client = sets->sites.entry[at];
        if (state->covering[client] == 0) {
            add_to_sites_of(state, client, -state->weight[client]);
            unlist_uncovered(state, client);
        } else if (state->covering[client] == 1) {
            state->score[state->owners[client]] -= state->weight[client];
        }
        state->covering[client]++;
        state->owners[client] ^= site;
    }
    state->score[site] = own;
}

static void take_out(CoverSearch *state, uint32_t site) {
    const CoverSets *sets = state->sets;
    const int64_t own = state->score[site];
    for (size_t at = sets->sites.first[site]; at < sets->sites.first[site + 1]; at++) {
        const uint32_t client = sets->sites.entry[at];
        assert(state->covering[client] > 0);
        state->covering[client]--;
        state->owners[client] ^= site;
        if (state->covering[client] == 0) {
            assert(state->owners[client] == 0);
            add_to_sites_of(state, client, state->weight[client]);
            list_uncovered(state, client);
        } else if (state->covering[client] == 1) {
            state->score[state->owners[client]] += state->weight[client];
        }
    }
    state->score[site] = own;
}

static bool may_move(const CoverSearch *state, uint32_t site, uint64_t step) {
    return state->moved[site] + 1 < step;
}

typedef struct {
    uint32_t site;
    uint32_t position;
    int64_t gain;
    uint64_t recency; /* of its two sites' last moves */
} Swap;

static bool better_swap(Swap a, Swap b) {
    return a.gain > b.gain || (a.gain == b.gain && a.recency < b.recency);
}

static Swap best_swap_for(CoverSearch *state, uint32_t client, gsl_rng *random) {
    const uint32_t *picks = state->picks;
    const uint32_t k = state->k;
    const uint64_t step = state->step;
    const CoverSets *sets = state->sets;
    const CoverLists *clients = &sets->clients;
    const uint32_t count = cover_list_size(clients, client);
    const uint32_t start = random_below(random, count);
    /* A random swap stands if none may be made. */
    Swap best = {.site = clients->entry[clients->first[client] + start],
                 .position = random_below(random, k),
                 .gain = INT64_MIN};
    for (uint32_t tried = 0; tried < count && tried < MOST_SITES_TRIED; tried++) {
        const uint32_t site = clients->entry[clients->first[client] + (start + tried) % count];
        if (!may_move(state, site, step)) {
            continue;
        }
        for (size_t at = sets->sites.first[site]; at < sets->sites.first[site + 1]; at++) {
            const uint32_t other = sets->sites.entry[at];
            /* The spare last entry takes the clients that have no single owner. */
            const uint32_t owner =
                state->covering[other] == 1 ? state->owners[other] : sets->sites.count;
            state->spared[owner] += state->weight[other];
        }
        for (uint32_t i = 0; i < k; i++) {
            const Swap swap = {.site = site,
                               .position = i,
                               .gain = state->score[site] - state->score[picks[i]] +
                                       state->spared[picks[i]],
                               .recency = state->moved[site] + state->moved[picks[i]]};
            state->spared[picks[i]] = 0;
            if (may_move(state, picks[i], step) && better_swap(swap, best)) {
                best = swap;
            }
        }
        state->spared[sets->sites.count] = 0;
        state->budget->operations -=
            READING_AN_ENTRY * (double)(sets->sites.first[site + 1] - sets->sites.first[site] + k) +
            TRYING_A_SITE;
    }
    state->budget->operations -= TAKING_A_STEP;
    return best;
}

static uint32_t best_addition(const CoverSearch *state) {
    uint32_t best = NO_INDEX;
    for (uint32_t site = 0; site < state->sets->sites.count; site++) {
        const bool is_free = state->moved[site] == NEVER_MOVED;
        if (is_free && (best == NO_INDEX || state->score[site] > state->score[best])) {
            best = site;
        }
    }
    assert(best != NO_INDEX);
    state->budget->operations -= state->sets->sites.count;
    return best;
}

Error *cover_search_start(Pool *pool, const CoverSets *sets, uint32_t k, uint32_t *picks,
                          uint32_t count, Budget *budget, CoverSearch **search) {
    const uint32_t clients = sets->clients.count;
    const uint32_t sites = sets->sites.count;
    assert(k >= 1 && k < sites && !sets->is_infeasible);
    CoverSearch state = {.sets = sets,
                         .k = k,
                         .picks = picks,
                         .step = FIRST_SWAP_STEP,
                         .budget = budget,
                         .weight = POOL_ARRAY(pool, int64_t, clients),
                         .covering = POOL_ARRAY(pool, uint32_t, clients),
                         .owners = POOL_ARRAY(pool, uint32_t, clients),
                         .uncovered = index_range(pool, clients),
                         .place = index_range(pool, clients),
                         .uncovered_count = clients,
                         .score = POOL_ARRAY(pool, int64_t, sites),
                         .moved = POOL_ARRAY(pool, uint64_t, sites),
                         .spared = POOL_ARRAY(pool, int64_t, sites + 1)};
    TRY(pool_check(pool));
    for (uint32_t client = 0; client < clients; client++) {
        state.weight[client] = 1;
        add_to_sites_of(&state, client, 1);
    }
    for (uint32_t i = 0; i < k; i++) {
        if (i >= count) {
            picks[i] = best_addition(&state);
        }
        bring_in(&state, picks[i]);
        state.moved[picks[i]] = GREEDY_STEP;
    }
    *search = pool_copy(pool, &state, 1, sizeof state);
    return pool_check(pool);
}

bool cover_search_run(CoverSearch *state, gsl_rng *random, Budget *budget, uint32_t *cover) {
    uint32_t *picks = state->picks;
    state->budget = budget;
    for (; state->uncovered_count > 0 && !budget_spent_by_step(budget, state->step);
         state->step++) {
        const uint32_t client = state->uncovered[random_below(random, state->uncovered_count)];
        assert(state->covering[client] == 0);
        const Swap swap = best_swap_for(state, client, random);
        bring_in(state, swap.site);
        take_out(state, picks[swap.position]);
        state->moved[swap.site] = state->step;
        state->moved[picks[swap.position]] = state->step;
        picks[swap.position] = swap.site;
        for (uint32_t i = 0; i < state->uncovered_count; i++) {
            state->weight[state->uncovered[i]]++;
            add_to_sites_of(state, state->uncovered[i], 1);
        }
    }
    if (state->uncovered_count > 0) {
        return false;
    }
    memcpy(cover, picks, state->k * sizeof *picks);
    return true;
}
