/* The ejection pool of Nagata and Bräysy's route minimisation (2009), with sites for routes. No
 * site is ever overloaded; clients without a master wait in a pool. One of them is inserted at a
 * time, at an open site or by moving a controller to a site that may serve it, and ejects the
 * clients with the least penalty that make room. A client's penalty rises whenever it has to eject,
 * so the awkward clients come to stay and the easy ones to move. Random moves shift the spare room
 * about.
 *
 * Sites X and Y have room for 10. X serves a (6), Y serves b (4), and c (7) may use only X. So c
 * ejects a, which then fits at Y. */
#include "placement/capacitated/ejection.h"

#include "base/random.h"
#include "placement/capacitated/knapsack.h"

enum { MOST_NEW_SITES = 12, RANDOM_MOVES = 20 };
/* Added at random to a penalty, to break ties. */
static const double NOISE = 0.1;
/* In operations. */
static const double A_VISIT = 6;
static const double A_DRAW = 60;

typedef struct {
    const Instance *instance;
    Budget *budget;
    gsl_rng *random;
    uint32_t *open;    /* by controller */
    double *load;      /* by controller */
    uint32_t *first;   /* by controller: the head of its list of clients, or NO_SITE */
    bool *is_open;     /* by site */
    uint32_t *next;    /* by client: in that list */
    uint32_t *held_by; /* by client: its controller, or NO_SITE */
    double *penalty;   /* by client */
    uint32_t *waiting;
    uint32_t waiting_count;
    Item *items;
} Search;

typedef struct {
    uint32_t controller;
    uint32_t site;
    double penalty; /* of the clients that it ejects */
} Insertion;

static bool may_serve(const Search *search, uint32_t site, uint32_t client) {
    return isfinite(instance_row(search->instance, site)[client]);
}

static void attach(Search *search, uint32_t client, uint32_t controller) {
    search->held_by[client] = controller;
    search->next[client] = search->first[controller];
    search->first[controller] = client;
    search->load[controller] += search->instance->requests[client];
}

/* Sums the load afresh, so that rounding cannot build up. */
static void detach(Search *search, uint32_t client) {
    const uint32_t controller = search->held_by[client];
    search->load[controller] = 0;
    for (uint32_t *link = &search->first[controller]; *link != NO_SITE;) {
        if (*link == client) {
            *link = search->next[client];
        } else {
            search->load[controller] += search->instance->requests[*link];
            link = &search->next[*link];
        }
        search->budget->operations -= A_VISIT;
    }
    search->held_by[client] = NO_SITE;
}

static void eject(Search *search, uint32_t client) {
    detach(search, client);
    search->waiting[search->waiting_count++] = client;
}

static bool may_move_to(const Search *search, uint32_t site) {
    return !search->is_open[site] && search->instance->state[site] == SITE_UNDECIDED;
}

static bool may_move(const Search *search, uint32_t controller) {
    return search->instance->state[search->open[controller]] == SITE_UNDECIDED;
}

/* Ejects the clients that the site may not serve. */
static void move_controller(Search *search, uint32_t controller, uint32_t site) {
    search->is_open[search->open[controller]] = false;
    search->is_open[site] = true;
    search->open[controller] = site;
    for (uint32_t client = search->first[controller]; client != NO_SITE;
         client = search->next[client]) {
        if (!may_serve(search, site, client)) {
            eject(search, client);
        }
    }
}

/* What a controller's clients come to at some site. Those that it may serve are in `items`. */
typedef struct {
    uint32_t count;
    double load;
    double kept_penalty;
    double lost_penalty;
} Group;

static Group group_at(Search *search, uint32_t controller, uint32_t site) {
    Group group = {0};
    for (uint32_t client = search->first[controller]; client != NO_SITE;
         client = search->next[client]) {
        const double penalty = search->penalty[client];
        const double requests = search->instance->requests[client];
        if (may_serve(search, site, client)) {
            search->items[group.count++] =
                (Item){.profit = penalty, .weight = requests, .client = client};
            group.load += requests;
            group.kept_penalty += penalty;
        } else {
            group.lost_penalty += penalty;
        }
        search->budget->operations -= A_VISIT;
    }
    return group;
}

/* Marks the items that stay, and returns their penalty. */
static double keep_within(Search *search, uint32_t count, double room) {
    const Packing packing = knapsack_solve(search->items, count, room);
    search->budget->operations -= A_DRAW * count + A_VISIT * packing.steps;
    return packing.profit;
}

static void consider(Search *search, uint32_t client, uint32_t controller, uint32_t site,
                     Insertion *best) {
    const double room = search->instance->room[site] - search->instance->requests[client];
    const Group group = group_at(search, controller, site);
    if (room < 0 || group.lost_penalty >= best->penalty) {
        return;
    }
    double penalty = group.lost_penalty + NOISE * gsl_rng_uniform(search->random);
    if (group.load > room) {
        penalty += group.kept_penalty - keep_within(search, group.count, room);
    }
    if (penalty < best->penalty) {
        *best = (Insertion){controller, site, penalty};
    }
}

static Insertion best_insertion(Search *search, uint32_t client) {
    const Instance *instance = search->instance;
    Insertion best = {.penalty = INFINITY};
    for (uint32_t controller = 0; controller < instance->k; controller++) {
        if (may_serve(search, search->open[controller], client)) {
            consider(search, client, controller, search->open[controller], &best);
        }
    }
    const uint32_t start = random_below(search->random, instance->sites);
    uint32_t tried = 0;
    for (uint32_t i = 0; i < instance->sites && tried < MOST_NEW_SITES && best.penalty > NOISE;
         i++) {
        const uint32_t site = (start + i) % instance->sites;
        if (!may_move_to(search, site) || !may_serve(search, site, client)) {
            continue;
        }
        tried++;
        for (uint32_t controller = 0; controller < instance->k; controller++) {
            if (may_move(search, controller)) {
                consider(search, client, controller, site, &best);
            }
        }
    }
    search->budget->operations -= A_VISIT * (instance->sites + instance->k);
    return best;
}

static void insert(Search *search, uint32_t client, Insertion insertion) {
    const double room = search->instance->room[insertion.site] - search->instance->requests[client];
    move_controller(search, insertion.controller, insertion.site);
    const Group group = group_at(search, insertion.controller, insertion.site);
    if (group.load > room) {
        (void)keep_within(search, group.count, room);
        for (uint32_t i = 0; i < group.count; i++) {
            if (!search->items[i].taken) {
                eject(search, search->items[i].client);
            }
        }
    }
    attach(search, client, insertion.controller);
}

static bool has_room(const Search *search, uint32_t controller, double added) {
    return search->load[controller] + added <= search->instance->room[search->open[controller]];
}

/* Sends a client to another's controller, alone or in exchange, if that breaks no rule. */
static void try_exchange(Search *search, uint32_t client, uint32_t other) {
    const double *requests = search->instance->requests;
    const uint32_t from = search->held_by[client];
    const uint32_t to = search->held_by[other];
    if (from == NO_SITE || to == NO_SITE || from == to ||
        !may_serve(search, search->open[to], client)) {
        return;
    }
    if (!has_room(search, to, requests[client])) {
        const double difference = requests[client] - requests[other];
        if (!may_serve(search, search->open[from], other) || !has_room(search, to, difference) ||
            !has_room(search, from, -difference)) {
            return;
        }
        detach(search, other);
        attach(search, other, from);
    }
    detach(search, client);
    attach(search, client, to);
}

static void try_relocation(Search *search, uint32_t controller, uint32_t site) {
    if (may_move(search, controller) && may_move_to(search, site) &&
        search->load[controller] <= search->instance->room[site] &&
        group_at(search, controller, site).lost_penalty == 0) {
        move_controller(search, controller, site);
    }
}

static void perturb(Search *search) {
    const Instance *instance = search->instance;
    for (uint32_t i = 0; i < RANDOM_MOVES; i++) {
        const uint32_t client = random_below(search->random, instance->clients);
        try_exchange(search, client, random_below(search->random, instance->clients));
        if (search->held_by[client] != NO_SITE) {
            try_relocation(search, search->held_by[client],
                           random_below(search->random, instance->sites));
        }
    }
    search->budget->operations -= A_DRAW * RANDOM_MOVES;
}

static void begin(Search *search, const Plan *start) {
    const Instance *instance = search->instance;
    if (!start) {
        (void)instance_roomiest(instance, search->open);
    }
    for (uint32_t controller = 0; controller < instance->k; controller++) {
        if (start) {
            search->open[controller] = start->open[controller];
        }
        search->is_open[search->open[controller]] = true;
        search->first[controller] = NO_SITE;
    }
    for (uint32_t client = 0; client < instance->clients; client++) {
        search->penalty[client] = 1;
        search->held_by[client] = NO_SITE;
        if (!start || !may_serve(search, start->master[client], client)) {
            search->waiting[search->waiting_count++] = client;
            continue;
        }
        uint32_t controller = 0;
        while (search->open[controller] != start->master[client]) {
            controller++;
        }
        attach(search, client, controller);
    }
}

/* Returns whether every client has a master. */
static bool empty_the_pool(Search *search) {
    while (search->waiting_count > 0 && !budget_spent(search->budget)) {
        const uint32_t at = random_below(search->random, search->waiting_count);
        const uint32_t client = search->waiting[at];
        const Insertion insertion = best_insertion(search, client);
        if (isinf(insertion.penalty)) {
            return false;
        }
        search->waiting[at] = search->waiting[--search->waiting_count];
        insert(search, client, insertion);
        if (insertion.penalty > NOISE) {
            search->penalty[client]++;
            perturb(search);
        }
    }
    return search->waiting_count == 0;
}

static Error *search_with(Pool *pool, Search *search, const Plan *start, Plan *plan) {
    const Instance *instance = search->instance;
    search->open = POOL_ARRAY(pool, uint32_t, instance->k);
    search->load = POOL_ARRAY(pool, double, instance->k);
    search->first = POOL_ARRAY(pool, uint32_t, instance->k);
    search->is_open = POOL_ARRAY(pool, bool, instance->sites);
    search->next = POOL_ARRAY(pool, uint32_t, instance->clients);
    search->held_by = POOL_ARRAY(pool, uint32_t, instance->clients);
    search->penalty = POOL_ARRAY(pool, double, instance->clients);
    search->waiting = POOL_ARRAY(pool, uint32_t, instance->clients);
    search->items = POOL_ARRAY(pool, Item, instance->clients);
    uint32_t *master = POOL_ARRAY(pool, uint32_t, instance->clients);
    TRY(pool_check(pool));
    begin(search, start);
    if (empty_the_pool(search)) {
        for (uint32_t client = 0; client < instance->clients; client++) {
            master[client] = search->open[search->held_by[client]];
        }
        plan_offer(plan, instance, search->open, master);
    }
    return NULL;
}

Error *ejection_search(const Instance *instance, const Plan *start, uint64_t seed, Budget *budget,
                       Plan *plan) {
    Pool pool = {0};
    Search search = {.instance = instance,
                     .budget = budget,
                     .random = random_stream(&pool, seed, RANDOM_SEARCH, instance->k)};
    Error *error = search_with(&pool, &search, start, plan);
    pool_free(&pool);
    return error;
}
