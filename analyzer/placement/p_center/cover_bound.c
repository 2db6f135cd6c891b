/* The Lagrangian bound for set covering. Give each client a price, and let a site collect the
 * prices of its clients. A cover collects every price at least once. So its size is at least the
 * sum of the prices, less all that any site collects beyond 1.
 *
 * Take three clients, and a site for each pair of them. At prices of 1/2 every site collects 1, so
 * a cover has at least 3/2 sites, and one is too few.
 *
 * Any prices give a true bound. Subgradient steps with momentum look for good ones. */
#include "placement/p_center/cover_bound.h"

#include <string.h>

enum { MOST_STEPS = 400, PATIENCE = 12 };
static const double FIRST_PACE = 1;
static const double LEAST_PACE = 0.03;
static const double MOMENTUM = 0.7;
static const double AIM_PAST_K = 0.1;
static const double VISITING_A_MEMBER = 4; /* operations */

static double evaluate(const CoverSets *sets, const double *prices, double *surcharge,
                       Budget *budget) {
    const CoverLists *clients = &sets->clients;
    double bound = 0;
    size_t entries = 0;
    for (uint32_t site = 0; site < sets->sites.count; site++) {
        surcharge[site] = 1;
    }
    for (uint32_t client = 0; client < clients->count; client++) {
        const double price = prices[client];
        if (price == 0) {
            continue;
        }
        bound += price;
        entries += cover_list_size(clients, client);
        for (size_t at = clients->first[client]; at < clients->first[client + 1]; at++) {
            surcharge[clients->entry[at]] -= price;
        }
    }
    for (uint32_t site = 0; site < sets->sites.count; site++) {
        bound += surcharge[site] < 0 ? surcharge[site] : 0;
    }
    budget->operations -=
        (double)entries + VISITING_A_MEMBER * (clients->count + sets->sites.count);
    return bound;
}

/* A price should rise where no overpaid site covers the client, and fall where several do. Returns
 * the square of the direction's length. */
static double steer(const CoverSets *sets, const double *prices, const double *surcharge,
                    double *direction) {
    const CoverLists *sites = &sets->sites;
    for (uint32_t client = 0; client < sets->clients.count; client++) {
        direction[client] = MOMENTUM * direction[client] + 1;
    }
    for (uint32_t site = 0; site < sites->count; site++) {
        if (surcharge[site] >= 0) {
            continue;
        }
        for (size_t at = sites->first[site]; at < sites->first[site + 1]; at++) {
            direction[sites->entry[at]]--;
        }
    }
    double square = 0;
    for (uint32_t client = 0; client < sets->clients.count; client++) {
        if (prices[client] == 0 && direction[client] < 0) {
            direction[client] = 0;
        }
        square += direction[client] * direction[client];
    }
    return square;
}

/* No price needs to pass 1, and that keeps rounding small. */
static double within_range(double price) {
    if (price < 0) {
        return 0;
    }
    return price < 1 ? price : 1;
}

Error *cover_bound(Pool *pool, const CoverSets *sets, uint32_t k, double *prices, Budget *budget,
                   CoverBound *bound) {
    const uint32_t clients = sets->clients.count;
    double *trial = pool_copy(pool, prices, clients, sizeof(double));
    double *direction = POOL_ARRAY(pool, double, clients);
    double *surcharge = POOL_ARRAY(pool, double, sets->sites.count);
    TRY(pool_check(pool));
    double best = -INFINITY;
    double pace = FIRST_PACE;
    for (uint32_t step = 0, stale = 0; step < MOST_STEPS && pace > LEAST_PACE; step++) {
        const double value = evaluate(sets, trial, surcharge, budget);
        if (value > best) {
            best = value;
            stale = 0;
            memcpy(prices, trial, clients * sizeof(double));
        } else if (++stale == PATIENCE) {
            stale = 0;
            pace /= 2;
        }
        const double square = steer(sets, trial, surcharge, direction);
        if (cover_bound_exceeds(best, k) || square == 0) {
            break;
        }
        const double length = pace * (k + AIM_PAST_K - value) / fmax(square, 1);
        for (uint32_t client = 0; client < clients; client++) {
            trial[client] = within_range(trial[client] + length * direction[client]);
        }
    }
    *bound = (CoverBound){evaluate(sets, prices, surcharge, budget), surcharge};
    return NULL;
}
