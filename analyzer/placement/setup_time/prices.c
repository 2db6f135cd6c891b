#include "placement/setup_time/prices.h"

#include <string.h>

static const double A_COST = 1.2; /* operations */
static const double FIRST_STRIDE = 1.5;
static const double STRIDE_AFTER_FAILURE = 0.8;

Prices prices_make(Pool *pool, uint32_t sites, uint32_t clients) {
    return (Prices){.price = POOL_ARRAY(pool, double, clients),
                    .worths = POOL_ARRAY(pool, Keyed, sites),
                    .best_price = POOL_ARRAY(pool, double, clients),
                    .dearest = POOL_ARRAY(pool, double, clients),
                    .slope = POOL_ARRAY(pool, double, clients)};
}

/* Leaves the k least worths first, in any order. */
static double bound_at_prices(Prices *prices, const Costs *costs, uint32_t k, Budget *budget) {
    for (uint32_t site = 0; site < costs->sites; site++) {
        const double *cost = costs_row(costs, site);
        double worth = 0;
        for (uint32_t client = 0; client < costs->clients; client++) {
            worth += smaller(cost[client], prices->price[client]) - prices->price[client];
        }
        prices->worths[site] = (Keyed){worth, site};
    }
    select_keyed(prices->worths, costs->sites, k - 1);
    double bound = 0;
    for (uint32_t client = 0; client < costs->clients; client++) {
        bound += prices->price[client];
    }
    for (uint32_t i = 0; i < k; i++) {
        bound += prices->worths[i].key;
    }
    budget->operations -= A_COST * (costs->sites + k) * costs->clients;
    return bound;
}

/* A price should rise if none of the k sites is under it, and fall if several are. Returns false
 * where no price should move. */
static bool step(Prices *prices, const Costs *costs, uint32_t k, double wanted_rise) {
    double squares = 0;
    for (uint32_t client = 0; client < costs->clients; client++) {
        int slope = prices->price[client] < prices->dearest[client];
        for (uint32_t i = 0; i < k; i++) {
            slope -= costs_row(costs, prices->worths[i].index)[client] < prices->price[client];
        }
        prices->slope[client] = slope;
        squares += slope * slope;
    }
    if (squares == 0) {
        return false;
    }
    const double length = wanted_rise / squares;
    for (uint32_t client = 0; client < costs->clients; client++) {
        const double moved = prices->price[client] + length * prices->slope[client];
        prices->price[client] = smaller(larger(moved, 0), prices->dearest[client]);
    }
    return true;
}

/* A price gains nothing from being over the client's dearest cost, or under its cheapest. */
static void confine_prices(Prices *prices, const Costs *costs) {
    for (uint32_t client = 0; client < costs->clients; client++) {
        double cheapest = INFINITY;
        double dearest = 0;
        for (uint32_t site = 0; site < costs->sites; site++) {
            cheapest = smaller(cheapest, costs_row(costs, site)[client]);
            dearest = larger(dearest, costs_row(costs, site)[client]);
        }
        prices->dearest[client] = dearest;
        prices->price[client] = smaller(larger(prices->price[client], cheapest), dearest);
    }
}

void prices_raise(Prices *prices, const Costs *costs, PricesRequest request, Budget *budget) {
    const size_t size = costs->clients * sizeof(double);
    double stride = FIRST_STRIDE;
    confine_prices(prices, costs);
    prices->bound = -INFINITY;
    for (uint32_t i = 0; i < request.steps; i++) {
        const double bound = bound_at_prices(prices, costs, request.k, budget);
        if (bound > prices->bound) {
            prices->bound = bound;
            memcpy(prices->best_price, prices->price, size);
        } else {
            stride *= STRIDE_AFTER_FAILURE;
        }
        if (bound >= request.enough ||
            !step(prices, costs, request.k, stride * (request.aim - bound))) {
            break;
        }
    }
    memcpy(prices->price, prices->best_price, size);
    prices->bound = bound_at_prices(prices, costs, request.k, budget);
    sort_keyed(prices->worths, costs->sites);
}
