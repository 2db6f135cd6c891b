#include "placement/facility_location/local_search.h"

#include "base/number.h"

#include <string.h>

enum { MOST_RANDOM_MOVES = 6, OPERATIONS_AN_ARC = 3 };

struct FacilitySearch {
    Facilities *instance;
    uint32_t *picks;
    uint32_t count;
    bool *chosen; /* by site, as are the next three */
    double *gain; /* of adding the site, less its opening cost */
    double *refund;
    uint32_t *first_client; /* of a chosen site; `next_client` links the others */
    uint32_t *next_client;  /* by client, as are the next two */
    double *nearest;
    double *second; /* the greatest cost, where only one site is chosen */
};

/* Either site may be NO_INDEX. */
typedef struct {
    uint32_t added;
    uint32_t dropped;
    double saving;
} Move;

FacilitySearch *facility_search_make(Facilities *instance) {
    Pool *pool = instance->pool;
    const uint32_t sites = instance->costs->sites;
    const uint32_t clients = instance->costs->clients;
    const FacilitySearch search = {.instance = instance,
                                   .picks = POOL_ARRAY(pool, uint32_t, sites),
                                   .chosen = POOL_ARRAY(pool, bool, sites),
                                   .gain = POOL_ARRAY(pool, double, sites),
                                   .refund = POOL_ARRAY(pool, double, sites),
                                   .first_client = POOL_ARRAY(pool, uint32_t, sites),
                                   .next_client = POOL_ARRAY(pool, uint32_t, clients),
                                   .nearest = POOL_ARRAY(pool, double, clients),
                                   .second = POOL_ARRAY(pool, double, clients)};
    return pool_copy(pool, &search, 1, sizeof search);
}

static void apply(FacilitySearch *search, Move move) {
    if (move.dropped != NO_INDEX) {
        uint32_t at = 0;
        while (search->picks[at] != move.dropped) {
            at++;
        }
        search->picks[at] = search->picks[--search->count];
        search->chosen[move.dropped] = false;
    }
    if (move.added != NO_INDEX) {
        search->picks[search->count++] = move.added;
        search->chosen[move.added] = true;
    }
}

static void load(FacilitySearch *search, const uint32_t *picks, uint32_t count) {
    memset(search->chosen, 0, search->instance->costs->sites * sizeof(bool));
    search->count = 0;
    for (uint32_t i = 0; i < count; i++) {
        apply(search, (Move){.added = picks[i], .dropped = NO_INDEX});
    }
}

/* The rank of the client's first chosen site from `rank` on, or the number of its arcs. */
static uint32_t next_chosen(const FacilitySearch *search, uint32_t client, uint32_t rank) {
    const Arcs *arcs = &search->instance->arcs[client];
    do {
        while (rank < arcs->count && !search->chosen[arcs->items[rank].index]) {
            rank++;
        }
    } while (rank == arcs->count && facilities_extend_arcs(search->instance, client));
    return rank;
}

static void assign(FacilitySearch *search, uint32_t client) {
    Facilities *instance = search->instance;
    const Arcs *arcs = &instance->arcs[client];
    const uint32_t first = next_chosen(search, client, 0);
    if (first == arcs->count) {
        return; /* the pool failed */
    }
    const uint32_t second = next_chosen(search, client, first + 1);
    const Keyed nearest = arcs->items[first];
    search->nearest[client] = nearest.key;
    search->second[client] = arcs->items[second < arcs->count ? second : second - 1].key;
    search->next_client[client] = search->first_client[nearest.index];
    search->first_client[nearest.index] = client;
    for (uint32_t rank = 0; rank < first; rank++) {
        search->gain[arcs->items[rank].index] += nearest.key - arcs->items[rank].key;
    }
    instance->budget.operations -= (second + 1.0) * OPERATIONS_AN_ARC;
}

/* Assigns the clients, finds the gains, and offers and returns the total. */
static double evaluate(FacilitySearch *search) {
    Facilities *instance = search->instance;
    double total = 0;
    for (uint32_t site = 0; site < instance->costs->sites; site++) {
        search->gain[site] = -instance->opening[site];
        search->first_client[site] = NO_INDEX;
        total += search->chosen[site] ? instance->opening[site] : 0;
    }
    for (uint32_t client = 0; client < instance->costs->clients; client++) {
        if (instance->greatest_cost[client] > 0) {
            assign(search, client);
            total += search->nearest[client];
        }
    }
    instance->budget.operations -= instance->costs->sites;
    (void)facilities_offer(instance, search->picks, search->count, total);
    return total;
}

static void keep_better(Move *best, Move move) {
    if (move.saving > best->saving) {
        *best = move;
    }
}

/* Adds up the refunds of the site's clients, and returns what dropping it saves. */
static double price_drop(FacilitySearch *search, uint32_t site) {
    double saving = search->instance->opening[site];
    for (uint32_t client = search->first_client[site]; client != NO_INDEX;
         client = search->next_client[client]) {
        const double nearest = search->nearest[client];
        const double second = search->second[client];
        saving -= second - nearest;
        for (const Keyed *arc = search->instance->arcs[client].items; arc->key < second; arc++) {
            search->refund[arc->index] += second - larger(arc->key, nearest);
        }
    }
    return saving;
}

/* The best of `addition` and the sites with a refund, as the dropped site's replacement. */
static Move best_replacement(FacilitySearch *search, uint32_t dropped, Move addition) {
    Move best = addition;
    for (uint32_t client = search->first_client[dropped]; client != NO_INDEX;
         client = search->next_client[client]) {
        const double second = search->second[client];
        for (const Keyed *arc = search->instance->arcs[client].items; arc->key < second; arc++) {
            const uint32_t site = arc->index;
            if (search->refund[site] > 0 && !search->chosen[site]) {
                keep_better(&best,
                            (Move){site, NO_INDEX, search->gain[site] + search->refund[site]});
            }
            search->refund[site] = 0;
        }
    }
    return best;
}

static Move best_move(FacilitySearch *search) {
    const Facilities *instance = search->instance;
    Move addition = {NO_INDEX, NO_INDEX, -INFINITY};
    for (uint32_t site = 0; site < instance->costs->sites; site++) {
        if (!search->chosen[site]) {
            keep_better(&addition, (Move){site, NO_INDEX, search->gain[site]});
        }
    }
    Move best = {NO_INDEX, NO_INDEX, 0};
    if (search->count < instance->most_k) {
        keep_better(&best, addition);
    }
    for (uint32_t i = 0; i < search->count; i++) {
        const uint32_t site = search->picks[i];
        const double saving = price_drop(search, site);
        const Move replacement = best_replacement(search, site, addition);
        if (search->count > instance->least_k) {
            keep_better(&best, (Move){NO_INDEX, site, saving});
        }
        keep_better(&best, (Move){replacement.added, site, saving + replacement.saving});
    }
    return best;
}

static void descend(FacilitySearch *search) {
    double total = evaluate(search);
    while (!budget_spent(&search->instance->budget)) {
        const Move move = best_move(search);
        if (!clearly_less(total - move.saving, total)) {
            return;
        }
        apply(search, move);
        const double before = total;
        total = evaluate(search);
        if (total >= before) {
            return; /* the saving was only rounding */
        }
    }
}

static double gain_of(const FacilitySearch *search, uint32_t site) {
    Facilities *instance = search->instance;
    const double *cost = costs_row(instance->costs, site);
    double gain = -instance->opening[site];
    for (uint32_t client = 0; client < instance->costs->clients; client++) {
        gain += larger(search->nearest[client] - cost[client], 0);
    }
    instance->budget.operations -= instance->costs->clients;
    return gain;
}

/* Gains only fall as sites are added, so an old gain is an upper bound, and few need renewing. */
static uint32_t greedy_choice(FacilitySearch *search) {
    uint32_t best = NO_INDEX;
    for (uint32_t site = 0; site < search->instance->costs->sites; site++) {
        if (search->chosen[site] ||
            (best != NO_INDEX && search->gain[site] <= search->gain[best])) {
            continue;
        }
        search->gain[site] = gain_of(search, site);
        if (best == NO_INDEX || search->gain[site] > search->gain[best]) {
            best = site;
        }
    }
    return best;
}

void facility_search_start(FacilitySearch *search) {
    const Facilities *instance = search->instance;
    const Costs *costs = instance->costs;
    load(search, NULL, 0);
    memcpy(search->nearest, instance->greatest_cost, costs->clients * sizeof(double));
    for (uint32_t site = 0; site < costs->sites; site++) {
        search->gain[site] = INFINITY;
    }
    while (search->count < instance->most_k) {
        const uint32_t site = greedy_choice(search);
        if (search->count >= instance->least_k && search->gain[site] <= 0) {
            break;
        }
        apply(search, (Move){.added = site, .dropped = NO_INDEX});
        const double *cost = costs_row(costs, site);
        for (uint32_t client = 0; client < costs->clients; client++) {
            search->nearest[client] = smaller(cost[client], search->nearest[client]);
        }
    }
    descend(search);
}

void facility_search_evaluate(FacilitySearch *search, const uint32_t *picks, uint32_t count) {
    load(search, picks, count);
    (void)evaluate(search);
}

void facility_search_descend(FacilitySearch *search, const uint32_t *picks, uint32_t count) {
    load(search, picks, count);
    descend(search);
}

/* Adds a drawn site, and drops another in half the draws, or as the limits demand. */
static void move_at_random(FacilitySearch *search, gsl_rng *random) {
    const Facilities *instance = search->instance;
    const uint32_t site = random_below(random, instance->costs->sites);
    Move move = {.added = search->chosen[site] ? NO_INDEX : site, .dropped = NO_INDEX};
    const bool must_drop = search->count == instance->most_k && move.added != NO_INDEX;
    const bool may_drop = search->count + (move.added != NO_INDEX) > instance->least_k;
    if (must_drop || (may_drop && random_below(random, 2) == 0)) {
        move.dropped = search->picks[random_below(random, search->count)];
    }
    apply(search, move);
}

void facility_search_iterate(FacilitySearch *search, gsl_rng *random, uint32_t patience) {
    const Facilities *instance = search->instance;
    for (uint32_t failures = 0; failures < patience && !budget_spent(&instance->budget);) {
        const double before = instance->incumbent->total;
        load(search, instance->incumbent->picks, instance->incumbent_k);
        for (uint32_t move = 0; move < 2 + failures % MOST_RANDOM_MOVES; move++) {
            move_at_random(search, random);
        }
        descend(search);
        failures = instance->incumbent->total < before ? 0 : failures + 1;
    }
}
