/* The Lagrangian bound of the p-median problem. Give each client any price. A site's worth is the
 * sum of (cost - price) over the clients to whom it is cheaper than their price. No placement costs
 * less than all the prices plus its sites' worths, so the best worths give a floor. Subgradient
 * steps then raise the price of a client that none of those sites serves, and lower it where
 * several do. */
#include "placement/side_constraints/sum_bound.h"

#include <string.h>

enum { FIRST_STEPS = 300, LATER_STEPS = 12, STEPS_BEFORE_HALVING = 4 };
/* Of the prices' sum: taken off a floor, so that rounding never rules a placement out. */
static const double SAFETY_SHARE = 1e-12;
/* A step aims this much above the total that would rule the branch out. */
static const double AIM = 1.05;

Error *sum_bound_make(Pool *pool, const Problem *problem, const Objective *objective,
                      SumBound *bound) {
    *bound = (SumBound){.price = POOL_ARRAY(pool, double, problem->node_count),
                        .trial_price = POOL_ARRAY(pool, double, problem->node_count),
                        .slope = POOL_ARRAY(pool, double, problem->node_count),
                        .worth = POOL_ARRAY(pool, double, problem->free_rows.count),
                        .open = POOL_ARRAY(pool, Keyed, problem->free_rows.count)};
    return costs_build(pool, problem, objective, &bound->costs);
}

static void serve_from(SumBound *bound, uint32_t site, const double *price) {
    const double *cost = costs_row(&bound->costs, site);
    for (uint32_t client = 0; client < bound->costs.clients; client++) {
        bound->slope[client] -= cost[client] < price[client];
    }
}

/* Sets the worths and the slope, and puts the best open sites first in `open`. */
static double floor_at(SumBound *bound, Branch *branch, const double *price) {
    const uint32_t clients = bound->costs.clients;
    double floor = 0;
    for (uint32_t client = 0; client < clients; client++) {
        floor += price[client] * (1 - SAFETY_SHARE);
        bound->slope[client] = 1;
    }
    uint32_t open = 0;
    for (uint32_t site = 0; site < branch->sites; site++) {
        if (branch->state[site] == SITE_EXCLUDED) {
            continue;
        }
        const double *cost = costs_row(&bound->costs, site);
        double worth = 0;
        for (uint32_t client = 0; client < clients; client++) {
            worth += smaller(cost[client] - price[client], 0);
        }
        bound->worth[site] = worth;
        branch->budget.operations -= 2.0 * clients;
        if (branch->state[site] == SITE_UNDECIDED) {
            bound->open[open++] = (Keyed){worth, site};
        } else {
            floor += worth;
            serve_from(bound, site, price);
        }
    }
    select_keyed(bound->open, open, branch->wanted - 1);
    for (uint32_t i = 0; i < branch->wanted; i++) {
        floor += bound->open[i].key;
        serve_from(bound, bound->open[i].index, price);
    }
    return floor;
}

/* Returns false where no step can help. */
static bool move_prices(SumBound *bound, double rise) {
    double length = 0;
    for (uint32_t client = 0; client < bound->costs.clients; client++) {
        length += bound->slope[client] * bound->slope[client];
    }
    if (length == 0) {
        return false;
    }
    for (uint32_t client = 0; client < bound->costs.clients; client++) {
        bound->trial_price[client] =
            larger(bound->trial_price[client] + rise / length * bound->slope[client], 0);
    }
    return true;
}

static void raise_prices(SumBound *bound, Branch *branch, double most_total) {
    const size_t bytes = bound->costs.clients * sizeof(double);
    const uint32_t steps = bound->is_warm ? LATER_STEPS : FIRST_STEPS;
    const uint32_t patience = bound->is_warm ? 1 : STEPS_BEFORE_HALVING;
    double best = -INFINITY;
    double pace = 1;
    uint32_t fruitless = 0;
    bound->is_warm = true;
    memcpy(bound->trial_price, bound->price, bytes);
    for (uint32_t step = 0; step < steps && !budget_spent(&branch->budget); step++) {
        const double floor = floor_at(bound, branch, bound->trial_price);
        if (floor > best) {
            best = floor;
            fruitless = 0;
            memcpy(bound->price, bound->trial_price, bytes);
        } else if (++fruitless > patience) {
            pace /= 2;
            fruitless = 0;
        }
        if (floor > most_total || !move_prices(bound, pace * (AIM * most_total - floor))) {
            return;
        }
    }
}

bool sum_bound_allows(SumBound *bound, Branch *branch, double most) {
    const double most_total =
        (most * (1 + 2 * ROUNDING_SHARE) - bound->costs.offset) / bound->costs.scale;
    raise_prices(bound, branch, most_total);
    const double floor = floor_at(bound, branch, bound->price);
    if (floor > most_total) {
        return false;
    }
    /* Another site would take the place of the last of the best. */
    const double without_last = floor - bound->open[branch->wanted - 1].key;
    for (uint32_t site = 0; site < branch->sites; site++) {
        if (branch->state[site] == SITE_UNDECIDED &&
            without_last + bound->worth[site] > most_total) {
            branch_ban(branch, site);
        }
    }
    return true;
}
