#include "placement/capacitated/subproblem.h"

#include <math.h>

typedef enum { CHANGED_SITE, FORBADE_PAIR, ASSIGNED_CLIENT } ChangeKind;

struct Change {
    ChangeKind kind;
    uint32_t site;
    uint32_t client;
    double before; /* the pair's cost, or the site's room */
};

Subproblem subproblem_make(Pool *pool, const Instance *instance, bool costless) {
    const size_t pairs = instance_pairs(instance);
    const Subproblem sub = {
        .instance = instance,
        .pool = pool,
        .cost = pool_copy(pool, instance->cost, pairs, sizeof(double)),
        .room = pool_copy(pool, instance->room, instance->sites, sizeof(double)),
        .state = pool_copy(pool, instance->state, instance->sites, sizeof(SiteState)),
        .master = POOL_ARRAY(pool, uint32_t, instance->clients)};
    if (pool->failed) {
        return sub;
    }
    for (uint32_t client = 0; client < instance->clients; client++) {
        sub.master[client] = NO_SITE;
    }
    for (size_t pair = 0; costless && pair < pairs; pair++) {
        if (isfinite(sub.cost[pair])) {
            sub.cost[pair] = 0;
        }
    }
    return sub;
}

static void remember(Subproblem *sub, Change change) {
    if (sub->change_count == sub->change_capacity) {
        sub->changes = pool_grow(sub->pool, sub->changes, &sub->change_capacity,
                                 sub->change_count + 1, sizeof change);
    }
    if (!sub->pool->failed) {
        sub->changes[sub->change_count++] = change;
    }
}

void subproblem_set_site(Subproblem *sub, uint32_t site, SiteState state) {
    remember(sub, (Change){.kind = CHANGED_SITE, .site = site});
    sub->state[site] = state;
}

void subproblem_forbid(Subproblem *sub, uint32_t site, uint32_t client) {
    double *cost = &subproblem_row(sub, site)[client];
    remember(sub, (Change){FORBADE_PAIR, site, client, *cost});
    *cost = INFINITY;
}

void subproblem_assign(Subproblem *sub, uint32_t site, uint32_t client) {
    if (sub->state[site] == SITE_UNDECIDED) {
        subproblem_set_site(sub, site, SITE_CHOSEN);
    }
    remember(sub, (Change){ASSIGNED_CLIENT, site, client, sub->room[site]});
    sub->room[site] -= sub->instance->requests[client];
    sub->master[client] = site;
}

void subproblem_undo(Subproblem *sub, size_t change_count) {
    while (sub->change_count > change_count) {
        const Change change = sub->changes[--sub->change_count];
        switch (change.kind) {
        case CHANGED_SITE:
            sub->state[change.site] = SITE_UNDECIDED;
            break;
        case FORBADE_PAIR:
            subproblem_row(sub, change.site)[change.client] = change.before;
            break;
        case ASSIGNED_CLIENT:
            sub->room[change.site] = change.before;
            sub->master[change.client] = NO_SITE;
            break;
        }
    }
}

static bool propagate_sites(Subproblem *sub) {
    const Instance *instance = sub->instance;
    uint32_t open = 0;
    uint32_t possible = 0;
    for (uint32_t site = 0; site < instance->sites; site++) {
        open += sub->state[site] == SITE_CHOSEN;
        possible += sub->state[site] != SITE_EXCLUDED;
    }
    if (open == instance->k || possible == instance->k) {
        for (uint32_t site = 0; site < instance->sites; site++) {
            if (sub->state[site] == SITE_UNDECIDED) {
                subproblem_set_site(sub, site, open == instance->k ? SITE_EXCLUDED : SITE_CHOSEN);
            }
        }
    }
    return open <= instance->k && possible >= instance->k;
}

static bool propagate_client(Subproblem *sub, uint32_t client) {
    uint32_t only = NO_SITE;
    for (uint32_t site = 0; site < sub->instance->sites; site++) {
        if (sub->state[site] != SITE_EXCLUDED && isfinite(subproblem_row(sub, site)[client]) &&
            sub->instance->requests[client] <= sub->room[site]) {
            if (only != NO_SITE) {
                return true;
            }
            only = site;
        }
    }
    if (only != NO_SITE) {
        subproblem_assign(sub, only, client);
    }
    return only != NO_SITE;
}

bool subproblem_propagate(Subproblem *sub) {
    size_t before = 0;
    do {
        before = sub->change_count;
        if (!propagate_sites(sub)) {
            return false;
        }
        for (uint32_t client = 0; client < sub->instance->clients; client++) {
            if (sub->master[client] == NO_SITE && !propagate_client(sub, client)) {
                return false;
            }
        }
    } while (sub->change_count > before);
    return true;
}
