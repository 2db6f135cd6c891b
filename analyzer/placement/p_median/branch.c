#include "placement/p_median/branch.h"

#include <assert.h>
#include <string.h>

/* In operations. */
static const double COPYING_AN_ARC = 2;
static const double COPYING_A_CLIENT_OR_SITE = 8;

static double copying(const Arcs *arcs) {
    return COPYING_AN_ARC * (double)arcs->first[arcs->clients] +
           COPYING_A_CLIENT_OR_SITE * (arcs->clients + arcs->sites);
}

Error *median_branch_root(const Arcs *arcs, uint32_t k, MedianBranch *root) {
    root->arcs = *arcs;
    root->free_count = arcs->sites;
    root->wanted = k;
    Pool *pool = &root->pool;
    root->free_sites = index_range(pool, arcs->sites);
    root->opened = POOL_ARRAY(pool, uint32_t, k);
    root->state = POOL_ARRAY(pool, uint8_t, arcs->sites);
    root->multiplier = POOL_ARRAY(pool, double, arcs->clients);
    root->share = POOL_ARRAY(pool, double, arcs->sites);
    return pool_check(pool);
}

Error *median_branch_copy(const MedianBranch *from, MedianBranch *to, Budget *budget) {
    const Arcs *arcs = &from->arcs;
    const size_t entries = arcs->first[arcs->clients];
    pool_free(&to->pool);
    *to = *from;
    to->pool = (Pool){0};
    Pool *pool = &to->pool;
    to->arcs.first = pool_copy(pool, arcs->first, arcs->clients + 1, sizeof(size_t));
    to->arcs.site = pool_copy(pool, arcs->site, entries, sizeof(uint32_t));
    to->arcs.cost = pool_copy(pool, arcs->cost, entries, sizeof(double));
    to->arcs.cap = pool_copy(pool, arcs->cap, arcs->clients, sizeof(double));
    to->free_sites = pool_copy(pool, from->free_sites, from->free_count, sizeof(uint32_t));
    to->opened = pool_copy(pool, from->opened, from->opened_count + from->wanted, sizeof(uint32_t));
    to->state = pool_copy(pool, from->state, arcs->sites, sizeof(uint8_t));
    to->multiplier = pool_copy(pool, from->multiplier, arcs->clients, sizeof(double));
    to->share = pool_copy(pool, from->share, arcs->sites, sizeof(double));
    budget->operations -= copying(arcs);
    return pool_check(pool);
}

/* Moves the arcs that a client keeps down to `kept`, and returns where they end. */
static size_t reduce_client(MedianBranch *branch, const ArcTest *test, uint32_t client,
                            size_t kept) {
    const Arcs *arcs = &branch->arcs;
    const double multiplier = branch->multiplier[client];
    const double too_costly = test ? multiplier + test->slack : INFINITY;
    const size_t end = arcs->first[client + 1];
    double cap = arcs->cap[client];
    size_t at = arcs->first[client];
    arcs->first[client] = kept;
    for (; at < end && arcs->cost[at] < too_costly; at++) {
        const uint32_t site = arcs->site[at];
        const double cost = arcs->cost[at];
        if (branch->state[site] == SITE_CHOSEN) {
            cap = cost;
            break;
        }
        const bool passes = !test || cost + test->rise[site] < too_costly;
        /* Written first and counted after, as a branch here could not be predicted. */
        arcs->site[kept] = site;
        arcs->cost[kept] = cost;
        kept += (size_t)(passes & (branch->state[site] == SITE_UNDECIDED));
    }
    if (test && cap >= too_costly) {
        cap = fmax(cap, test->to_beat);
    }
    arcs->cap[client] = cap;
    const double cheapest = kept > arcs->first[client] ? arcs->cost[arcs->first[client]] : cap;
    branch->multiplier[client] = fmax(cheapest, fmin(multiplier, cap));
    return kept;
}

void median_branch_reduce(MedianBranch *branch, const ArcTest *test, Budget *budget) {
    const Arcs *arcs = &branch->arcs;
    budget->operations -= copying(arcs);
    size_t kept = 0;
    for (uint32_t client = 0; client < arcs->clients; client++) {
        kept = reduce_client(branch, test, client, kept);
    }
    arcs->first[arcs->clients] = kept;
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
    const Arcs *arcs = &branch->arcs;
    const size_t from = arcs->first[client + 1];
    const size_t to = arcs->first[client] + count;
    const size_t later = arcs->first[arcs->clients] - from;
    memmove(arcs->site + to, arcs->site + from, later * sizeof(uint32_t));
    memmove(arcs->cost + to, arcs->cost + from, later * sizeof(double));
    for (uint32_t next = client + 1; next <= arcs->clients; next++) {
        arcs->first[next] -= from - to;
    }
    arcs->cap[client] = fmax(arcs->cap[client], to_beat);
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
