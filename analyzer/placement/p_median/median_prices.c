/* The bound drops the rule that each client is served once, and pays each client a price instead
 * (Beasley, "A note on solving large p-median problems", 1985). A site's gain is then the sum, over
 * the clients, of max(0, price - cost). For any prices up to the caps, their sum less the k highest
 * gains is a floor under every total.
 *
 * Take k = 1 and three clients, whom site A serves for 0, 2 and 5, B for 2, 0 and 3, and C for 5, 3
 * and 0. At prices 2, 2, 2 each site gains 2, so the bound is 6 - 2 = 4. At 2, 3, 3 each gains 3
 * and the bound is 8 - 3 = 5. That is the total of B, which is so proven best.
 *
 * The best prices are a saddle point of a game in which sites may be partly open. Shares move
 * toward the sites that gain most, and a price rises while the shares offered under it add up to
 * less than 1. These are the primal-dual steps of Chambolle and Pock (2011), restarted from their
 * mean and rebalanced as by Applegate and others (2021). The steps decide only how soon the bound
 * is good: it is worked out from the prices alone, and holds whatever they are. */
#include "placement/p_median/median_prices.h"

#include "base/sort.h"
#include "placement/branch_and_bound/variable_fixing.h"

#include <assert.h>
#include <string.h>

enum { STEPS_A_RUN = 40, STEPS_A_BOUND = 4, MOST_LEVEL_TRIES = 60 };
static const double FIRST_BALANCE = 0.1;
static const double LEAST_BALANCE = 0.003;
static const double MOST_BALANCE = 1;
static const double REBALANCING = 0.3;  /* how far a run moves the balance toward its own */
static const double CROWD_MEMORY = 0.9; /* the part of a crowd that still counts a step later */
static const double LEAST_SCALE = 0.1;  /* of a client's mean cost */
static const double SHARE_SLACK = 1e-9;

/* In operations. */
static const double PRICING_AN_OFFER = 2.5;
static const double PRICING_A_CLIENT_OR_SITE = 20;

struct Pricing {
    Budget *budget;
    /* By client. */
    double *scale; /* of its price, so that heavy and light clients move alike */
    double *crowd; /* the partly open sites under its price, lately */
    double *first_price;
    double *price_sum;
    /* By site. */
    double *gain;
    double *last_gain;
    double *stride; /* of its share, for each unit of gain */
    double *first_share;
    double *share_sum;
    double *rise;
    Keyed *ranking;
    double level; /* the gain at which a share stays as it is */
};

Pricing *pricing_make(Pool *pool, const Offers *offers, Budget *budget) {
    const Pricing pricing = {.budget = budget,
                             .scale = POOL_ARRAY(pool, double, offers->clients),
                             .crowd = POOL_ARRAY(pool, double, offers->clients),
                             .first_price = POOL_ARRAY(pool, double, offers->clients),
                             .price_sum = POOL_ARRAY(pool, double, offers->clients),
                             .gain = POOL_ARRAY(pool, double, offers->sites),
                             .last_gain = POOL_ARRAY(pool, double, offers->sites),
                             .stride = POOL_ARRAY(pool, double, offers->sites),
                             .first_share = POOL_ARRAY(pool, double, offers->sites),
                             .share_sum = POOL_ARRAY(pool, double, offers->sites),
                             .rise = POOL_ARRAY(pool, double, offers->sites),
                             .ranking = POOL_ARRAY(pool, Keyed, offers->sites)};
    Pricing *made = pool_copy(pool, &pricing, 1, sizeof pricing);
    return pool->failed ? NULL : made;
}

/* A first price is what a client pays if each open site serves its share of its neighbours. */
void pricing_start(MedianBranch *root) {
    const Offers *offers = &root->offers;
    for (uint32_t client = 0; client < offers->clients; client++) {
        const size_t at = offers->first[client] + root->free_count / root->wanted;
        root->price[client] =
            at < offers->first[client + 1] ? offers->cost[at] : offers->cap[client];
    }
    for (uint32_t site = 0; site < offers->sites; site++) {
        root->share[site] = (double)root->wanted / root->free_count;
    }
    root->balance = FIRST_BALANCE;
}

void pricing_resume(MedianBranch *root, const MedianBranch *earlier) {
    for (uint32_t client = 0; client < root->offers.clients; client++) {
        root->price[client] = smaller(earlier->price[client], root->offers.cap[client]);
    }
    for (uint32_t i = 0; i < earlier->free_count; i++) {
        root->share[earlier->free_sites[i]] = earlier->share[earlier->free_sites[i]];
    }
    root->balance = earlier->balance;
}

static void charge(const Pricing *pricing, const MedianBranch *branch, size_t offers_read) {
    pricing->budget->operations -=
        PRICING_AN_OFFER * (double)offers_read +
        PRICING_A_CLIENT_OR_SITE * (branch->offers.clients + branch->free_count);
}

static void find_gains(Pricing *pricing, const MedianBranch *branch) {
    const Offers *offers = &branch->offers;
    size_t read = 0;
    memset(pricing->gain, 0, offers->sites * sizeof(double));
    for (uint32_t client = 0; client < offers->clients; client++) {
        const double price = branch->price[client];
        const size_t end = offers->first[client + 1];
        size_t at = offers->first[client];
        for (; at < end && offers->cost[at] < price; at++) {
            pricing->gain[offers->site[at]] += price - offers->cost[at];
        }
        read += at - offers->first[client];
    }
    charge(pricing, branch, read);
}

/* From the gains. Leaves the wanted sites first in the ranking, and the next best after them. */
static double bound_of(Pricing *pricing, const MedianBranch *branch) {
    assert(branch->wanted > 0 && branch->wanted < branch->free_count);
    double bound = 0;
    for (uint32_t client = 0; client < branch->offers.clients; client++) {
        bound += smaller(branch->price[client], branch->offers.cap[client]);
    }
    for (uint32_t i = 0; i < branch->free_count; i++) {
        const uint32_t site = branch->free_sites[i];
        pricing->ranking[i] = (Keyed){-pricing->gain[site], site};
    }
    select_keyed(pricing->ranking, branch->free_count, branch->wanted);
    for (uint32_t i = 0; i < branch->wanted; i++) {
        bound += pricing->ranking[i].key;
    }
    return bound;
}

/* What the clients pay if each takes its cheapest shares until they add up to 1. */
static double total_of_shares(const Pricing *pricing, const MedianBranch *branch) {
    const Offers *offers = &branch->offers;
    double total = 0;
    size_t read = 0;
    for (uint32_t client = 0; client < offers->clients; client++) {
        const size_t end = offers->first[client + 1];
        size_t at = offers->first[client];
        double unserved = 1;
        for (; at < end && unserved > 0; at++) {
            const double taken = smaller(unserved, branch->share[offers->site[at]]);
            total += taken * offers->cost[at];
            unserved -= taken;
        }
        /* A cap may be a whole total, which would drown the rest for a sliver of a share. */
        const double dearest = at > offers->first[client] ? offers->cost[at - 1] : 0;
        total +=
            unserved * smaller(offers->cap[client], 2 * larger(dearest, branch->price[client]));
        read += at - offers->first[client];
    }
    charge(pricing, branch, read);
    return total;
}

/* A share that many prices depend on takes short steps, and so does a price over many shares. */
static void begin_run(Pricing *pricing, const MedianBranch *branch, double to_beat) {
    const Offers *offers = &branch->offers;
    const double mean_cost = to_beat / offers->clients;
    memset(pricing->stride, 0, offers->sites * sizeof(double));
    for (uint32_t client = 0; client < offers->clients; client++) {
        const double price = branch->price[client];
        const double scale = branch->balance * (price + LEAST_SCALE * mean_cost);
        const size_t end = offers->first[client + 1];
        uint32_t crowd = 0;
        for (size_t at = offers->first[client]; at < end && offers->cost[at] <= price; at++) {
            pricing->stride[offers->site[at]] += scale;
            crowd += branch->share[offers->site[at]] > 0 ? 1 : 0;
        }
        pricing->scale[client] = scale;
        pricing->crowd[client] = larger(1, crowd);
        pricing->first_price[client] = price;
        pricing->price_sum[client] = 0;
    }
    find_gains(pricing, branch);
    for (uint32_t i = 0; i < branch->free_count; i++) {
        const uint32_t site = branch->free_sites[i];
        pricing->stride[site] = 1 / (pricing->stride[site] + branch->balance * mean_cost);
        pricing->last_gain[site] = pricing->gain[site];
        pricing->first_share[site] = branch->share[site];
        pricing->share_sum[site] = 0;
    }
}

/* Before it is held between 0 and 1. The gain is carried a step ahead, which damps circling. */
static double moved_share(const Pricing *pricing, const MedianBranch *branch, uint32_t site) {
    const double gain = 2 * pricing->gain[site] - pricing->last_gain[site];
    return branch->share[site] + pricing->stride[site] * (gain - pricing->level);
}

/* Newton's method, within a bracket, for the level at which the shares add up to those wanted. */
static void find_level(Pricing *pricing, const MedianBranch *branch) {
    double low = INFINITY;
    double high = -INFINITY;
    for (uint32_t i = 0; i < branch->free_count; i++) {
        const uint32_t site = branch->free_sites[i];
        const double gain = 2 * pricing->gain[site] - pricing->last_gain[site];
        const double reach = 1 / pricing->stride[site];
        low = smaller(low, gain - reach);
        high = larger(high, gain + reach);
    }
    for (int tries = 0; tries < MOST_LEVEL_TRIES; tries++) {
        double excess = -(double)branch->wanted;
        double slope = 0;
        for (uint32_t i = 0; i < branch->free_count; i++) {
            const uint32_t site = branch->free_sites[i];
            const double moved = moved_share(pricing, branch, site);
            const double held = larger(0, smaller(1, moved));
            excess += held;
            slope += held == moved ? pricing->stride[site] : 0;
        }
        if (fabs(excess) < SHARE_SLACK) {
            return;
        }
        if (excess > 0) {
            low = pricing->level;
        } else {
            high = pricing->level;
        }
        const double next = slope > 0 ? pricing->level + excess / slope : INFINITY;
        pricing->level = next > low && next < high ? next : (low + high) / 2;
    }
}

static void step_shares(Pricing *pricing, MedianBranch *branch) {
    find_level(pricing, branch);
    for (uint32_t i = 0; i < branch->free_count; i++) {
        const uint32_t site = branch->free_sites[i];
        branch->share[site] = larger(0, smaller(1, moved_share(pricing, branch, site)));
        pricing->share_sum[site] += branch->share[site];
        pricing->last_gain[site] = pricing->gain[site];
        pricing->gain[site] = 0;
    }
}

/* A price moves by its stride, less that much of each share that ends up under it. */
static void step_prices(Pricing *pricing, MedianBranch *branch) {
    const Offers *offers = &branch->offers;
    const uint32_t *sites = offers->site;
    const double *costs = offers->cost;
    const double *shares = branch->share;
    double *gain = pricing->gain;
    size_t read = 0;
    for (uint32_t client = 0; client < offers->clients; client++) {
        const size_t first = offers->first[client];
        const size_t end = offers->first[client + 1];
        const double stride = pricing->scale[client] / pricing->crowd[client];
        double price = branch->price[client] + stride;
        uint32_t crowd = 0;
        size_t at = first;
        for (; at < end && costs[at] < price; at++) {
            const double share = shares[sites[at]];
            price -= stride * share;
            crowd += share > 0 ? 1 : 0;
        }
        if (at > first) {
            price = larger(price, costs[at - 1]);
        }
        price = smaller(price, offers->cap[client]);
        for (size_t under = first; under < at; under++) {
            gain[sites[under]] += price - costs[under];
        }
        branch->price[client] = price;
        pricing->price_sum[client] += price;
        pricing->crowd[client] = larger(larger(1, crowd), CROWD_MEMORY * pricing->crowd[client]);
        read += at - first;
    }
    charge(pricing, branch, read);
}

/* Goes to the run's mean, and gives longer steps to the side that had further to go. */
static void end_run(Pricing *pricing, MedianBranch *branch, int steps) {
    double price_travel = 0;
    double share_travel = 0;
    for (uint32_t client = 0; client < branch->offers.clients; client++) {
        branch->price[client] =
            smaller(pricing->price_sum[client] / steps, branch->offers.cap[client]);
        const double moved = branch->price[client] - pricing->first_price[client];
        price_travel += moved * moved * pricing->crowd[client] / pricing->scale[client];
    }
    for (uint32_t i = 0; i < branch->free_count; i++) {
        const uint32_t site = branch->free_sites[i];
        branch->share[site] = pricing->share_sum[site] / steps;
        const double moved = branch->share[site] - pricing->first_share[site];
        share_travel += moved * moved / pricing->stride[site];
    }
    if (price_travel > 0 && share_travel > 0) {
        const double balance = branch->balance * pow(price_travel / share_travel, REBALANCING / 2);
        branch->balance = fmax(LEAST_BALANCE, fmin(MOST_BALANCE, balance));
    }
}

PriceRange pricing_advance(Pricing *pricing, MedianBranch *branch, double cutoff, double to_beat) {
    begin_run(pricing, branch, to_beat);
    double floor = -INFINITY;
    int steps = 0;
    do {
        for (int i = 0; i < STEPS_A_BOUND; i++, steps++) {
            step_shares(pricing, branch);
            step_prices(pricing, branch);
        }
        floor = fmax(floor, bound_of(pricing, branch));
    } while (steps < STEPS_A_RUN && floor < cutoff && !budget_spent(pricing->budget));
    end_run(pricing, branch, steps);
    find_gains(pricing, branch);
    floor = fmax(floor, bound_of(pricing, branch));
    branch->bound = fmax(branch->bound, floor);
    return (PriceRange){floor, total_of_shares(pricing, branch)};
}

void pricing_settle(Pricing *pricing, MedianBranch *branch, double cutoff, double to_beat) {
    find_gains(pricing, branch);
    const double slack = cutoff - bound_of(pricing, branch);
    if (slack <= 0) {
        branch->bound = fmax(branch->bound, cutoff);
        return;
    }
    const FixingMargin margin = fixing_margin(pricing->ranking, branch->free_count, branch->wanted);
    for (uint32_t i = 0; i < branch->free_count; i++) {
        const Keyed site = pricing->ranking[i];
        pricing->rise[site.index] = rise_if_chosen(margin, site.key);
        if (pricing->rise[site.index] >= slack) {
            branch->state[site.index] = SITE_EXCLUDED;
        } else if (rise_if_excluded(margin, site.key) >= slack) {
            branch->state[site.index] = SITE_CHOSEN;
        }
    }
    median_branch_settle(branch, &(OfferTest){pricing->rise, slack, to_beat}, pricing->budget);
}
