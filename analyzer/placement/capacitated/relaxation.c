#include "placement/capacitated/relaxation.h"

#include "base/number.h"
#include "placement/branch_and_bound/variable_fixing.h"

#include <math.h>

Relaxation relaxation_make(Pool *pool, Subproblem *sub) {
    const Instance *instance = sub->instance;
    return (Relaxation){.sub = sub,
                        .open = POOL_ARRAY(pool, uint32_t, instance->k),
                        .master = POOL_ARRAY(pool, uint32_t, instance->clients),
                        .shortfall = POOL_ARRAY(pool, double, instance->clients),
                        .packings = POOL_ARRAY(pool, Packing, instance->sites),
                        .taken = POOL_ARRAY(pool, uint32_t, instance_pairs(instance)),
                        .taken_count = POOL_ARRAY(pool, uint32_t, instance->sites),
                        .ranking = POOL_ARRAY(pool, Keyed, instance->sites),
                        .items = POOL_ARRAY(pool, Item, instance->clients),
                        .multipliers = POOL_ARRAY(pool, double, instance->clients)};
}

static void pack_site(Relaxation *self, uint32_t site) {
    const double operations_an_item = 30;
    const double operations_a_step = 6;
    const Instance *instance = self->sub->instance;
    const uint32_t n = instance->clients;
    const double *cost = subproblem_row(self->sub, site);
    const double *multipliers = self->multipliers;
    const double room = self->sub->room[site];
    uint32_t *taken = self->taken + (size_t)site * n;
    uint32_t paying = 0;
    for (uint32_t client = 0; client < n; client++) {
        taken[paying] = client;
        paying += multipliers[client] > cost[client];
    }
    uint32_t count = 0;
    for (uint32_t i = 0; i < paying; i++) {
        const uint32_t client = taken[i];
        self->items[count] = (Item){.profit = multipliers[client] - cost[client],
                                    .weight = instance->requests[client],
                                    .client = client};
        count += instance->requests[client] <= room;
    }
    self->packings[site] = knapsack_solve(self->items, count, room);
    uint32_t taken_count = 0;
    for (uint32_t i = 0; i < count; i++) {
        taken[taken_count] = self->items[i].client;
        taken_count += self->items[i].taken;
    }
    self->taken_count[site] = taken_count;
    self->operations +=
        n + operations_an_item * count + operations_a_step * self->packings[site].steps;
}

static void serve_from(Relaxation *self, uint32_t site) {
    const Subproblem *sub = self->sub;
    const uint32_t *taken = self->taken + (size_t)site * sub->instance->clients;
    self->bound -= self->packings[site].profit;
    for (uint32_t i = 0; i < self->taken_count[site]; i++) {
        const uint32_t client = taken[i];
        const uint32_t rival = self->master[client];
        self->shortfall[client]--;
        if (rival == NO_SITE ||
            subproblem_row(sub, site)[client] < subproblem_row(sub, rival)[client]) {
            self->master[client] = site;
        }
    }
}

void relaxation_solve(Relaxation *relaxation, const double *multipliers) {
    const Subproblem *sub = relaxation->sub;
    const Instance *instance = sub->instance;
    relaxation->bound = 0;
    relaxation->operations = instance->clients + instance->sites;
    for (uint32_t client = 0; client < instance->clients; client++) {
        const uint32_t master = sub->master[client];
        const bool is_assigned = master != NO_SITE;
        relaxation->master[client] = master;
        relaxation->shortfall[client] = !is_assigned;
        relaxation->multipliers[client] = is_assigned ? -INFINITY : multipliers[client];
        relaxation->bound +=
            is_assigned ? subproblem_row(sub, master)[client] : multipliers[client];
    }
    uint32_t open = 0;
    relaxation->free_count = 0;
    for (uint32_t site = 0; site < instance->sites; site++) {
        if (sub->state[site] == SITE_EXCLUDED) {
            continue;
        }
        pack_site(relaxation, site);
        if (sub->state[site] == SITE_CHOSEN) {
            relaxation->open[open++] = site;
        } else {
            relaxation->ranking[relaxation->free_count++] =
                (Keyed){-relaxation->packings[site].profit, site};
        }
    }
    relaxation->chosen_count = instance->k - open;
    if (relaxation->chosen_count < relaxation->free_count) {
        select_keyed(relaxation->ranking, relaxation->free_count, relaxation->chosen_count);
    }
    for (uint32_t i = 0; i < relaxation->chosen_count; i++) {
        relaxation->open[open++] = relaxation->ranking[i].index;
    }
    for (uint32_t i = 0; i < instance->k; i++) {
        serve_from(relaxation, relaxation->open[i]);
    }
}

/* A site that must take a client earns at most its margin on that client, plus the lesser of its
 * present profit and the fractional optimum in the room that is left. */
static void fix_pairs(const Relaxation *self, uint32_t site, double slack) {
    Subproblem *sub = self->sub;
    const Packing packing = self->packings[site];
    const double *cost = subproblem_row(sub, site);
    for (uint32_t client = 0; client < sub->instance->clients; client++) {
        if (sub->master[client] != NO_SITE || isinf(cost[client])) {
            continue;
        }
        const double in_less_room =
            packing.fractional - packing.multiplier * sub->instance->requests[client];
        const double loss =
            cost[client] - self->multipliers[client] + larger(packing.profit - in_less_room, 0);
        if (loss > slack) {
            subproblem_forbid(sub, site, client);
        }
    }
}

void relaxation_fix(const Relaxation *relaxation, double cutoff) {
    Subproblem *sub = relaxation->sub;
    const double slack = cutoff - relaxation->bound;
    const FixingMargin margin =
        fixing_margin(relaxation->ranking, relaxation->free_count, relaxation->chosen_count);
    for (uint32_t site = 0; site < sub->instance->sites; site++) {
        const double reduced_cost = -relaxation->packings[site].profit;
        const bool is_free = sub->state[site] == SITE_UNDECIDED;
        const double to_open = is_free ? rise_if_chosen(margin, reduced_cost) : 0;
        if (is_free && to_open > slack) {
            subproblem_set_site(sub, site, SITE_EXCLUDED);
        } else if (is_free && rise_if_excluded(margin, reduced_cost) > slack) {
            subproblem_set_site(sub, site, SITE_CHOSEN);
        }
        if (sub->state[site] != SITE_EXCLUDED) {
            fix_pairs(relaxation, site, slack - to_open);
        }
    }
}
