#include "placement/heuristics/swaps.h"

#include "base/sort.h"

#include <string.h>

/* Operations for each client. */
static const double TRYING_A_SITE = 2;
static const double MAKING_A_SWAP = 12;
/* A smaller gain than this share of the sums involved may be only rounding. */
static const double LEAST_GAIN = 1e-12;
enum { MOST_RANDOM_CHANGES = 20 };

struct Swaps {
    const Costs *costs;
    uint32_t k;
    const uint32_t *core; /* the sites that may be brought in */
    uint32_t core_count;
    /* By client: its two cheapest picks, as positions, and their costs. */
    uint32_t *first;
    uint32_t *second;
    double *first_cost;
    double *second_cost;
    double *loss;  /* by position: what removing it would add */
    double *saved; /* by position: how much of that the site being tried wins back */
    bool *picked;
    uint32_t *trial;
    double *gain;   /* by site: what adding it saved when that was last worked out */
    double ceiling; /* stands in for the second cost where k is 1 */
};

Swaps *swaps_make(Pool *pool, const Costs *costs, uint32_t k) {
    const size_t n = costs->clients;
    Swaps swaps = {.costs = costs,
                   .k = k,
                   .core = index_range(pool, costs->sites),
                   .core_count = costs->sites,
                   .first = POOL_ARRAY(pool, uint32_t, n),
                   .second = POOL_ARRAY(pool, uint32_t, n),
                   .first_cost = POOL_ARRAY(pool, double, n),
                   .second_cost = POOL_ARRAY(pool, double, n),
                   .loss = POOL_ARRAY(pool, double, k),
                   .saved = POOL_ARRAY(pool, double, k),
                   .picked = POOL_ARRAY(pool, bool, costs->sites),
                   .trial = POOL_ARRAY(pool, uint32_t, k),
                   .gain = POOL_ARRAY(pool, double, costs->sites)};
    for (size_t i = 0; i < costs->sites * n; i++) {
        swaps.ceiling = larger(costs->cost[i], swaps.ceiling);
    }
    Swaps *made = pool_copy(pool, &swaps, 1, sizeof swaps);
    return pool->failed ? NULL : made;
}

void swaps_confine(Swaps *swaps, const uint32_t *sites, uint32_t count) {
    swaps->core = sites;
    swaps->core_count = count;
}

static void offer(Swaps *swaps, uint32_t client, uint32_t position, double cost) {
    if (cost < swaps->first_cost[client]) {
        swaps->second[client] = swaps->first[client];
        swaps->second_cost[client] = fmin(swaps->first_cost[client], swaps->ceiling);
        swaps->first[client] = position;
        swaps->first_cost[client] = cost;
    } else if (cost < swaps->second_cost[client]) {
        swaps->second[client] = position;
        swaps->second_cost[client] = cost;
    }
}

/* After the pick at `changed` is replaced; NO_INDEX means all of them. Returns the total. */
static double reassign(Swaps *swaps, const uint32_t *picks, uint32_t changed) {
    double total = 0;
    memset(swaps->loss, 0, swaps->k * sizeof(double));
    for (uint32_t client = 0; client < swaps->costs->clients; client++) {
        if (changed == NO_INDEX || swaps->first[client] == changed ||
            swaps->second[client] == changed) {
            swaps->first_cost[client] = INFINITY;
            swaps->second_cost[client] = swaps->ceiling;
            for (uint32_t i = 0; i < swaps->k; i++) {
                offer(swaps, client, i, costs_row(swaps->costs, picks[i])[client]);
            }
        } else {
            offer(swaps, client, changed, costs_row(swaps->costs, picks[changed])[client]);
        }
        swaps->loss[swaps->first[client]] += swaps->second_cost[client] - swaps->first_cost[client];
        total += swaps->first_cost[client];
    }
    return total;
}

/* The change in the total from the best swap that brings in `site`. */
static double try_site(const Swaps *swaps, uint32_t site, uint32_t *out) {
    const double *cost = costs_row(swaps->costs, site);
    const double *second_cost = swaps->second_cost;
    double gain = 0;
    memset(swaps->saved, 0, swaps->k * sizeof(double));
    for (uint32_t client = 0; client < swaps->costs->clients; client++) {
        if (cost[client] < second_cost[client]) {
            const double kept = larger(cost[client], swaps->first_cost[client]);
            gain += kept - cost[client];
            swaps->saved[swaps->first[client]] += second_cost[client] - kept;
        }
    }
    double least = INFINITY;
    for (uint32_t i = 0; i < swaps->k; i++) {
        if (swaps->loss[i] - swaps->saved[i] < least) {
            least = swaps->loss[i] - swaps->saved[i];
            *out = i;
        }
    }
    return least - gain;
}

static void mark_picked(Swaps *swaps, const uint32_t *picks) {
    memset(swaps->picked, 0, swaps->costs->sites);
    for (uint32_t i = 0; i < swaps->k; i++) {
        swaps->picked[picks[i]] = true;
    }
}

double swaps_descend(Swaps *swaps, uint32_t *picks, Budget *budget) {
    const Costs *costs = swaps->costs;
    double total = reassign(swaps, picks, NO_INDEX);
    mark_picked(swaps, picks);
    budget->operations -= TRYING_A_SITE * costs->clients * swaps->k;
    for (uint32_t at = 0, fruitless = 0;
         fruitless < swaps->core_count && !budget_spent_by_step(budget, at);
         at = (at + 1) % swaps->core_count, fruitless++) {
        const uint32_t site = swaps->core[at];
        uint32_t out = 0;
        budget->operations -= TRYING_A_SITE * costs->clients;
        const double noise = LEAST_GAIN * (total + swaps->ceiling * costs->clients / swaps->k);
        if (!swaps->picked[site] && try_site(swaps, site, &out) < -noise) {
            swaps->picked[picks[out]] = false;
            swaps->picked[site] = true;
            picks[out] = site;
            total = reassign(swaps, picks, out);
            budget->operations -= MAKING_A_SWAP * costs->clients;
            fruitless = 0;
        }
    }
    return total;
}

void swaps_search(Swaps *swaps, gsl_rng *random, size_t patience, Budget *budget, Solution *best) {
    const uint32_t k = swaps->k;
    const uint32_t widest = k < MOST_RANDOM_CHANGES ? k : MOST_RANDOM_CHANGES;
    for (size_t fruitless = 0;
         fruitless < patience && k < swaps->costs->sites && !budget_spent(budget); fruitless++) {
        memcpy(swaps->trial, best->picks, k * sizeof(uint32_t));
        mark_picked(swaps, swaps->trial);
        for (size_t changes = 0; changes <= fruitless % widest; changes++) {
            uint32_t *out = &swaps->trial[random_below(random, k)];
            uint32_t site = swaps->core[random_below(random, swaps->core_count)];
            while (swaps->picked[site]) {
                site = (site + 1) % swaps->costs->sites;
            }
            swaps->picked[*out] = false;
            swaps->picked[site] = true;
            *out = site;
        }
        const double total = swaps_descend(swaps, swaps->trial, budget);
        /* Moving among equals lets the search cross plateaus. */
        if (total <= best->total) {
            if (clearly_less(total, best->total)) {
                fruitless = 0;
            }
            memcpy(best->picks, swaps->trial, k * sizeof(uint32_t));
            best->total = total;
        }
    }
}

static double gain_of(const Swaps *swaps, uint32_t site) {
    const double *cost = costs_row(swaps->costs, site);
    double gain = 0;
    for (uint32_t client = 0; client < swaps->costs->clients; client++) {
        gain += swaps->first_cost[client] - smaller(cost[client], swaps->first_cost[client]);
    }
    return gain;
}

/* A site's gain only falls as others are added, so most need no second look. */
void swaps_greedy(Swaps *swaps, uint32_t *picks) {
    const Costs *costs = swaps->costs;
    double *gain = swaps->gain;
    for (uint32_t client = 0; client < costs->clients; client++) {
        swaps->first_cost[client] = swaps->ceiling;
    }
    for (uint32_t count = 0; count < swaps->k; count++) {
        double most = -1;
        for (uint32_t i = 0; i < swaps->core_count; i++) {
            const uint32_t site = swaps->core[i];
            if (count > 0 && gain[site] <= most) {
                continue;
            }
            gain[site] = gain_of(swaps, site);
            if (gain[site] > most) {
                most = gain[site];
                picks[count] = site;
            }
        }
        gain[picks[count]] = -1;
        for (uint32_t client = 0; client < costs->clients; client++) {
            swaps->first_cost[client] =
                fmin(swaps->first_cost[client], costs_row(costs, picks[count])[client]);
        }
    }
}
