#include "placement/p_median/median_branch.h"

#include <assert.h>
#include <string.h>

static const double PROOF_SHARE = 1e-9; /* of a total: a smaller gain is not looked for */
static const double GRAIN_SLACK = 1e-6; /* of a grain, and */
static const double SUM_SLACK = 1e-12;  /* of a total, for rounding */

/* In operations. */
static const double COPYING_AN_OFFER = 2;
static const double COPYING_A_CLIENT_OR_SITE = 8;

double median_cutoff(double total, double grain) {
    return fmin(total * (1 - PROOF_SHARE), total - grain * (1 - GRAIN_SLACK) + SUM_SLACK * total);
}

double median_round_up(double bound, double grain) {
    if (grain == 0) {
        return bound;
    }
    return grain * ceil(bound * (1 - SUM_SLACK) / grain - GRAIN_SLACK);
}

static double copying(const Offers *offers) {
    return COPYING_AN_OFFER * (double)offers->first[offers->clients] +
           COPYING_A_CLIENT_OR_SITE * (offers->clients + offers->sites);
}

Error *median_branch_root(const Offers *offers, uint32_t k, MedianBranch *root) {
    root->offers = *offers;
    root->free_count = offers->sites;
    root->wanted = k;
    Pool *pool = &root->pool;
    root->free_sites = index_range(pool, offers->sites);
    root->opened = POOL_ARRAY(pool, uint32_t, k);
    root->state = POOL_ARRAY(pool, uint8_t, offers->sites);
    root->price = POOL_ARRAY(pool, double, offers->clients);
    root->share = POOL_ARRAY(pool, double, offers->sites);
    return pool_check(pool);
}

Error *median_branch_copy(const MedianBranch *from, MedianBranch *to, Budget *budget) {
    const Offers *offers = &from->offers;
    const size_t entries = offers->first[offers->clients];
    pool_free(&to->pool);
    *to = *from;
    to->pool = (Pool){0};
    Pool *pool = &to->pool;
    to->offers.first = pool_copy(pool, offers->first, offers->clients + 1, sizeof(size_t));
    to->offers.site = pool_copy(pool, offers->site, entries, sizeof(uint32_t));
    to->offers.cost = pool_copy(pool, offers->cost, entries, sizeof(double));
    to->offers.cap = pool_copy(pool, offers->cap, offers->clients, sizeof(double));
    to->free_sites = pool_copy(pool, from->free_sites, from->free_count, sizeof(uint32_t));
    to->opened = pool_copy(pool, from->opened, from->opened_count + from->wanted, sizeof(uint32_t));
    to->state = pool_copy(pool, from->state, offers->sites, sizeof(uint8_t));
    to->price = pool_copy(pool, from->price, offers->clients, sizeof(double));
    to->share = pool_copy(pool, from->share, offers->sites, sizeof(double));
    budget->operations -= copying(offers);
    return pool_check(pool);
}

/* Moves the offers that a client keeps down to `kept`, and returns where they end. */
static size_t settle_client(MedianBranch *branch, const OfferTest *test, uint32_t client,
                            size_t kept) {
    const Offers *offers = &branch->offers;
    const double price = branch->price[client];
    const double too_dear = test ? price + test->slack : INFINITY;
    const size_t end = offers->first[client + 1];
    double cap = offers->cap[client];
    size_t at = offers->first[client];
    offers->first[client] = kept;
    for (; at < end && offers->cost[at] < too_dear; at++) {
        const uint32_t site = offers->site[at];
        const double cost = offers->cost[at];
        if (branch->state[site] == SITE_CHOSEN) {
            cap = cost;
            break;
        }
        const bool passes = !test || cost + test->rise[site] < too_dear;
        /* Written first and counted after, as a branch here could not be predicted. */
        offers->site[kept] = site;
        offers->cost[kept] = cost;
        kept += (size_t)(passes & (branch->state[site] == SITE_UNDECIDED));
    }
    if (test && cap >= too_dear) {
        cap = fmax(cap, test->to_beat);
    }
    offers->cap[client] = cap;
    const double cheapest =
        kept > offers->first[client] ? offers->cost[offers->first[client]] : cap;
    branch->price[client] = fmax(cheapest, fmin(price, cap));
    return kept;
}

void median_branch_settle(MedianBranch *branch, const OfferTest *test, Budget *budget) {
    const Offers *offers = &branch->offers;
    budget->operations -= copying(offers);
    size_t kept = 0;
    for (uint32_t client = 0; client < offers->clients; client++) {
        kept = settle_client(branch, test, client, kept);
    }
    offers->first[offers->clients] = kept;
    const uint32_t count = branch->free_count;
    branch->free_count = 0;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t site = branch->free_sites[i];
        if (branch->state[site] == SITE_CHOSEN) {
            assert(branch->wanted > 0);
            branch->opened[branch->opened_count++] = site;
            branch->wanted--;
        } else if (branch->state[site] == SITE_UNDECIDED) {
            branch->free_sites[branch->free_count++] = site;
        }
    }
}

void median_branch_confine(MedianBranch *branch, uint32_t client, size_t count, double to_beat) {
    const Offers *offers = &branch->offers;
    const size_t from = offers->first[client + 1];
    const size_t to = offers->first[client] + count;
    const size_t later = offers->first[offers->clients] - from;
    memmove(offers->site + to, offers->site + from, later * sizeof(uint32_t));
    memmove(offers->cost + to, offers->cost + from, later * sizeof(double));
    for (uint32_t next = client + 1; next <= offers->clients; next++) {
        offers->first[next] -= from - to;
    }
    offers->cap[client] = fmax(offers->cap[client], to_beat);
}

uint32_t median_branch_most_open(const MedianBranch *branch, Keyed *ranking, uint32_t *picks) {
    for (uint32_t i = 0; i < branch->free_count; i++) {
        ranking[i] = (Keyed){-branch->share[branch->free_sites[i]], branch->free_sites[i]};
    }
    select_keyed(ranking, branch->free_count, branch->wanted);
    uint32_t count = branch->opened_count;
    memcpy(picks, branch->opened, count * sizeof(uint32_t));
    for (uint32_t i = 0; i < branch->wanted && i < branch->free_count; i++) {
        picks[count++] = ranking[i].index;
    }
    return count;
}
