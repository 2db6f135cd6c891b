/* Location and allocation in turn. Allocation lets a site be overloaded for a penalty, and raises
 * the penalty of each overloaded site until all fits, so it can pass between plans that no chain of
 * fitting moves would join. A move sends a client to another site, which may eject one of its own
 * to a third, or back in exchange. Location moves each group of clients to its cheapest site. */
#include "placement/capacitated/improve.h"

#include "base/number.h"
#include "base/random.h"

#include <string.h>

enum { MOST_PASSES = 30, MOST_RISES = 24, MOST_RELOCATIONS = 12, MOST_EJECTED = 200 };
static const double PENALTY_GROWTH = 1.8;

/* One of the k controllers. */
typedef struct {
    double excess;  /* its load less its room */
    double penalty; /* for a unit of excess */
} Slot;

struct Improver {
    const Instance *instance;
    Plan *best;
    Budget *budget;
    gsl_rng *random;
    double forbidden_cost;
    double least_gain;
    double first_penalty;
    Slot *slots;
    uint32_t *open;      /* by slot */
    uint32_t *slot_at;   /* by site, or NO_SITE */
    uint32_t *slot_of;   /* by client */
    uint32_t *master;    /* by client */
    double *cost;        /* client * k + slot */
    double *group_cost;  /* by slot, at one site */
    double *group_saves; /* by slot, at its best site so far */
    uint32_t *group_site;
};

Improver *improver_make(Pool *pool, const Instance *instance, uint64_t seed, Plan *best,
                        Budget *budget) {
    const uint32_t k = instance->k;
    const uint32_t n = instance->clients;
    double greatest = 0;
    for (size_t pair = 0; pair < instance_pairs(instance); pair++) {
        if (isfinite(instance->cost[pair]) && instance->cost[pair] > greatest) {
            greatest = instance->cost[pair];
        }
    }
    const double scale = greatest > 0 ? greatest : 1;
    const double requests = instance_requests(instance);
    const double first_penalty_share = 0.02;
    const Improver improver = {.instance = instance,
                               .best = best,
                               .budget = budget,
                               .random = random_stream(pool, seed, RANDOM_SEARCH, k),
                               .forbidden_cost = scale * (n + 1),
                               .least_gain = scale * n * ROUNDING_SHARE,
                               .first_penalty =
                                   requests > 0 ? first_penalty_share * scale * n / requests : 1,
                               .slots = POOL_ARRAY(pool, Slot, k),
                               .open = POOL_ARRAY(pool, uint32_t, k),
                               .slot_at = POOL_ARRAY(pool, uint32_t, instance->sites),
                               .slot_of = POOL_ARRAY(pool, uint32_t, n),
                               .master = POOL_ARRAY(pool, uint32_t, n),
                               .cost = POOL_ARRAY(pool, double, ((size_t)n * k)),
                               .group_cost = POOL_ARRAY(pool, double, k),
                               .group_saves = POOL_ARRAY(pool, double, k),
                               .group_site = POOL_ARRAY(pool, uint32_t, k)};
    Improver *made = pool_copy(pool, &improver, 1, sizeof improver);
    return pool->failed ? NULL : made;
}

static double finite_cost(const Improver *self, double cost) {
    return cost < self->forbidden_cost ? cost : self->forbidden_cost;
}

static double *costs_of(const Improver *self, uint32_t client) {
    return self->cost + (size_t)client * self->instance->k;
}

static double penalty_change(const Slot *slot, double added) {
    return slot->penalty * (larger(slot->excess + added, 0) - larger(slot->excess, 0));
}

static void put_slot(Improver *self, uint32_t slot, uint32_t site) {
    const double *row = instance_row(self->instance, site);
    self->open[slot] = site;
    self->slot_at[site] = slot;
    for (uint32_t client = 0; client < self->instance->clients; client++) {
        costs_of(self, client)[slot] = finite_cost(self, row[client]);
    }
}

static void move_client(Improver *self, uint32_t client, uint32_t slot) {
    self->slots[self->slot_of[client]].excess -= self->instance->requests[client];
    self->slots[slot].excess += self->instance->requests[client];
    self->slot_of[client] = slot;
}

typedef struct {
    double change;
    uint32_t to;
    uint32_t ejected; /* or NO_SITE */
    uint32_t ejected_to;
} Move;

static void try_ejections(Improver *self, uint32_t client, uint32_t to, Move *best) {
    const Instance *instance = self->instance;
    const uint32_t from = self->slot_of[client];
    const double size = instance->requests[client];
    const double travel = costs_of(self, client)[to] - costs_of(self, client)[from];
    Slot left = self->slots[from];
    const double relief = penalty_change(&left, -size);
    left.excess -= size;
    /* A large instance tries a random stretch of its clients, to keep a pass linear. */
    uint32_t first = 0;
    uint32_t end = instance->clients;
    if (end > MOST_EJECTED) {
        first = random_below(self->random, end - MOST_EJECTED + 1);
        end = first + MOST_EJECTED;
    }
    self->budget->operations -= end - first;
    for (uint32_t other = first; other < end; other++) {
        if (self->slot_of[other] != to) {
            continue;
        }
        const double *cost = costs_of(self, other);
        const double other_size = instance->requests[other];
        const double so_far =
            travel + relief + penalty_change(&self->slots[to], size - other_size) - cost[to];
        self->budget->operations -= 2.0 * instance->k;
        for (uint32_t third = 0; third < instance->k; third++) {
            if (so_far + cost[third] >= best->change || third == to) {
                continue;
            }
            const Slot *receiver = third == from ? &left : &self->slots[third];
            const double change = so_far + cost[third] + penalty_change(receiver, other_size);
            if (change < best->change) {
                *best = (Move){change, to, other, third};
            }
        }
    }
}

static bool move_if_better(Improver *self, uint32_t client) {
    const uint32_t from = self->slot_of[client];
    const double size = self->instance->requests[client];
    const double *cost = costs_of(self, client);
    const double leaving = penalty_change(&self->slots[from], -size) - cost[from];
    Move best = {.change = -self->least_gain, .to = NO_SITE};
    for (uint32_t to = 0; to < self->instance->k; to++) {
        if (to == from || leaving + cost[to] >= best.change) {
            continue;
        }
        const double penalty = penalty_change(&self->slots[to], size);
        if (leaving + cost[to] + penalty < best.change) {
            best = (Move){leaving + cost[to] + penalty, to, NO_SITE, NO_SITE};
        }
        if (penalty > 0) {
            try_ejections(self, client, to, &best);
        }
    }
    if (best.to == NO_SITE) {
        return false;
    }
    move_client(self, client, best.to);
    if (best.ejected != NO_SITE) {
        move_client(self, best.ejected, best.ejected_to);
    }
    return true;
}

static void descend(Improver *self) {
    bool moved = true;
    for (uint32_t pass = 0; moved && pass < MOST_PASSES; pass++) {
        moved = false;
        self->budget->operations -= 2.0 * self->instance->clients * self->instance->k;
        for (uint32_t client = 0; client < self->instance->clients; client++) {
            moved |= move_if_better(self, client);
        }
    }
}

/* Afresh, so that rounding cannot build up. */
static void count_loads(Improver *self) {
    const Instance *instance = self->instance;
    for (uint32_t slot = 0; slot < instance->k; slot++) {
        self->slots[slot].excess = -instance->room[self->open[slot]];
    }
    for (uint32_t client = 0; client < instance->clients; client++) {
        self->slots[self->slot_of[client]].excess += instance->requests[client];
        self->master[client] = self->open[self->slot_of[client]];
    }
}

static void allocate(Improver *self) {
    count_loads(self);
    for (uint32_t rise = 0; rise < MOST_RISES; rise++) {
        descend(self);
        count_loads(self);
        bool fits = true;
        for (uint32_t slot = 0; slot < self->instance->k; slot++) {
            if (self->slots[slot].excess > 0) {
                self->slots[slot].penalty *= PENALTY_GROWTH;
                fits = false;
            }
        }
        if (fits) {
            plan_offer(self->best, self->instance, self->open, self->master);
            return;
        }
        if (isfinite(self->best->total) && budget_spent(self->budget)) {
            return;
        }
    }
}

static void cost_groups_at(Improver *self, uint32_t site) {
    const Instance *instance = self->instance;
    const double *row = instance_row(instance, site);
    for (uint32_t slot = 0; slot < instance->k; slot++) {
        const double room_lost = instance->room[self->open[slot]] - instance->room[site];
        self->group_cost[slot] = penalty_change(&self->slots[slot], room_lost);
    }
    for (uint32_t client = 0; client < instance->clients; client++) {
        const uint32_t slot = self->slot_of[client];
        self->group_cost[slot] += finite_cost(self, row[client]) - costs_of(self, client)[slot];
    }
}

static bool relocate(Improver *self) {
    const Instance *instance = self->instance;
    for (uint32_t slot = 0; slot < instance->k; slot++) {
        self->group_saves[slot] = self->least_gain;
        self->group_site[slot] = NO_SITE;
    }
    self->budget->operations -= 2.0 * (double)instance_pairs(instance);
    for (uint32_t site = 0; site < instance->sites; site++) {
        if (self->slot_at[site] != NO_SITE || instance->state[site] == SITE_EXCLUDED) {
            continue;
        }
        cost_groups_at(self, site);
        for (uint32_t slot = 0; slot < instance->k; slot++) {
            if (-self->group_cost[slot] > self->group_saves[slot]) {
                self->group_saves[slot] = -self->group_cost[slot];
                self->group_site[slot] = site;
            }
        }
    }
    bool moved = false;
    for (uint32_t slot = 0; slot < instance->k; slot++) {
        const uint32_t site = self->group_site[slot];
        const bool may_move = instance->state[self->open[slot]] == SITE_UNDECIDED;
        if (may_move && site != NO_SITE && self->slot_at[site] == NO_SITE) {
            self->slot_at[self->open[slot]] = NO_SITE;
            put_slot(self, slot, site);
            moved = true;
        }
    }
    return moved;
}

static uint32_t cheapest_slot(const Improver *self, uint32_t client) {
    const double *cost = costs_of(self, client);
    uint32_t cheapest = 0;
    for (uint32_t slot = 1; slot < self->instance->k; slot++) {
        if (cost[slot] < cost[cheapest]) {
            cheapest = slot;
        }
    }
    return cheapest;
}

void improve_from(Improver *improver, const uint32_t *open, const uint32_t *master) {
    const Instance *instance = improver->instance;
    for (uint32_t site = 0; site < instance->sites; site++) {
        improver->slot_at[site] = NO_SITE;
    }
    const double penalty = improver->first_penalty * (1 + 3 * gsl_rng_uniform(improver->random));
    for (uint32_t slot = 0; slot < instance->k; slot++) {
        put_slot(improver, slot, open[slot]);
        improver->slots[slot].penalty = penalty;
    }
    for (uint32_t client = 0; client < instance->clients; client++) {
        const bool keeps_master =
            master && master[client] != NO_SITE && improver->slot_at[master[client]] != NO_SITE;
        improver->slot_of[client] =
            keeps_master ? improver->slot_at[master[client]] : cheapest_slot(improver, client);
    }
    allocate(improver);
    for (uint32_t round = 0; round < MOST_RELOCATIONS; round++) {
        if (budget_spent(improver->budget) || !relocate(improver)) {
            return;
        }
        allocate(improver);
    }
}

void improve_shaken(Improver *improver) {
    const Instance *instance = improver->instance;
    if (isfinite(improver->best->total)) {
        memcpy(improver->open, improver->best->open, instance->k * sizeof *improver->open);
    }
    const uint32_t slot = random_below(improver->random, instance->k);
    const uint32_t site = random_below(improver->random, instance->sites);
    bool may_move = instance->state[site] == SITE_UNDECIDED &&
                    instance->state[improver->open[slot]] == SITE_UNDECIDED;
    for (uint32_t other = 0; other < instance->k; other++) {
        may_move = may_move && improver->open[other] != site;
    }
    if (may_move) {
        improver->open[slot] = site;
    }
    improve_from(improver, improver->open, NULL);
}
