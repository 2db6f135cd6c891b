#include "placement/capacitated/loads.h"

#include "base/sort.h"

#include <string.h>

static const Node *node_of(const Problem *problem, uint32_t node) {
    return &problem->network->topology->nodes[node];
}

Error *loads_build(Pool *pool, const Problem *problem, Loads *loads) {
    const uint32_t sites = problem->sites.count;
    const NodeSet switches = problem->network->flows.switches;
    double *requests = POOL_ARRAY(pool, double, switches.count);
    double *capacities = POOL_ARRAY(pool, double, sites);
    double *room = POOL_ARRAY(pool, double, sites);
    SiteState *state = POOL_ARRAY(pool, SiteState, sites);
    double *cost = POOL_ARRAY(pool, double, ((size_t)sites * switches.count));
    double *by_node = POOL_ARRAY(pool, double, problem->node_count);
    TRY(pool_check(pool));
    for (uint32_t client = 0; client < switches.count; client++) {
        const double given = node_of(problem, switches.nodes[client])->field[NODE_REQUESTS];
        requests[client] = isnan(given) ? 1 : given;
    }
    for (uint32_t site = 0; site < sites; site++) {
        const Node *node = node_of(problem, problem->sites.nodes[site]);
        const double own = node->field[NODE_CONTROLLER_CAPACITY];
        capacities[site] = isnan(own) ? problem->terms.capacity : own;
        room[site] = capacities[site];
        state[site] = SITE_EXCLUDED;
    }
    for (uint32_t i = 0; i < problem->free_rows.count; i++) {
        state[problem->free_rows.rows[i]] = SITE_UNDECIDED;
    }
    for (uint32_t i = 0; i < problem->required_rows.count; i++) {
        state[problem->required_rows.rows[i]] = SITE_CHOSEN;
    }
    *loads = (Loads){.problem = problem,
                     .switches = switches,
                     .capacity = capacities,

                     .instance = {.sites = sites,
                                  .clients = switches.count,
                                  .cost = cost,
                                  .requests = requests,
                                  .room = room,
                                  .state = state},
                     .cost = cost,
                     .by_node = by_node};
    if (!isfinite(2 * instance_requests(&loads->instance))) {
        return error_new("the requests are too large to add up; give them in a larger unit");
    }
    instance_rooms(&loads->instance, room);
    return NULL;
}

static const double *costs_by_node(Loads *loads, const SeparableForm *form, uint32_t site) {
    const Problem *problem = loads->problem;
    memcpy(loads->by_node, problem_row(problem, site), problem->node_count * sizeof(double));
    if (form->to_costs) {
        form->to_costs(problem, loads->by_node);
    }
    return loads->by_node;
}

static void forbid_beyond(Loads *loads, Limit limit) {
    const SeparableForm form = limit.objective->separable(loads->problem);
    const NodeSet switches = loads->switches;
    for (uint32_t site = 0; site < loads->instance.sites; site++) {
        const double *cost = costs_by_node(loads, &form, site);
        for (uint32_t client = 0; client < switches.count; client++) {
            if (!limit_allows(limit, form.offset + form.scale * cost[switches.nodes[client]])) {
                loads->cost[(size_t)site * switches.count + client] = INFINITY;
            }
        }
    }
}

void loads_apply_limits(Loads *loads) {
    for (size_t i = 0; i < loads->problem->limits.count; i++) {
        forbid_beyond(loads, loads->problem->limits.items[i]);
    }
}

void loads_set_costs(Loads *loads, const Objective *objective) {
    const SeparableForm form = objective->separable(loads->problem);
    const NodeSet switches = loads->switches;
    for (uint32_t site = 0; site < loads->instance.sites; site++) {
        const double *cost = costs_by_node(loads, &form, site);
        for (uint32_t client = 0; client < switches.count; client++) {
            loads->cost[(size_t)site * switches.count + client] = cost[switches.nodes[client]];
        }
    }
    loads_apply_limits(loads);
}

static double loads_latency_ms(const Loads *loads, uint32_t site, uint32_t client) {
    return problem_row(loads->problem, site)[loads->switches.nodes[client]];
}

void loads_masters(const Loads *loads, uint32_t k, const Plan *plan, uint32_t *master) {
    const Problem *problem = loads->problem;
    for (uint32_t node = 0, client = 0; node < problem->node_count; node++) {
        const bool is_switch = problem->is_switch[node];
        master[node] = 0;
        for (uint32_t i = 1; i < k; i++) {
            const bool is_nearer = problem_row(problem, plan->open[i])[node] <
                                   problem_row(problem, plan->open[master[node]])[node];
            if (is_switch ? plan->open[i] == plan->master[client] : is_nearer) {
                master[node] = i;
            }
        }
        client += is_switch;
    }
}

static bool move_nearer(const Loads *loads, uint32_t k, Plan *plan, double *load, uint32_t client) {
    const double requests = loads->instance.requests[client];
    const uint32_t before = plan->master[client];
    uint32_t master = before;
    for (uint32_t i = 0; i < k; i++) {
        const uint32_t site = plan->open[i];
        const double latency = loads_latency_ms(loads, site, client);
        const double present = loads_latency_ms(loads, master, client);
        const bool is_nearer = latency < present || (latency == present && site < master);
        if (is_nearer && load[site] + requests <= loads->instance.room[site]) {
            master = site;
        }
    }
    if (master == before) {
        return false;
    }
    load[before] -= requests;
    load[master] += requests;
    plan->master[client] = master;
    return true;
}

Error *loads_tidy(const Loads *loads, uint32_t k, Plan *plan) {
    const Instance *instance = &loads->instance;
    Pool pool = {0};
    double *load = POOL_ARRAY(&pool, double, instance->sites);
    TRY(pool_check(&pool));
    sort_indices(plan->open, k);
    for (uint32_t client = 0; client < instance->clients; client++) {
        load[plan->master[client]] += instance->requests[client];
    }
    bool moved = true;
    while (moved) {
        moved = false;
        for (uint32_t client = 0; client < instance->clients; client++) {
            moved |= move_nearer(loads, k, plan, load, client);
        }
    }
    plan->total = plan_total(instance, plan->master);
    pool_free(&pool);
    return NULL;
}

/* NULL if each switch alone could be served. */
static const char *unservable_switch(Pool *pool, const Loads *loads, const Instance *instance) {
    double largest = 0;
    for (uint32_t site = 0; site < instance->sites; site++) {
        if (instance->state[site] != SITE_EXCLUDED) {
            largest = fmax(largest, loads->capacity[site]);
        }
    }
    for (uint32_t client = 0; client < instance->clients; client++) {
        const char *name = network_name(loads->problem->network, loads->switches.nodes[client]);
        if (clearly_less(largest, instance->requests[client])) {
            return pool_format(pool,
                               "%s alone sends %.12g requests, and no controller serves more than "
                               "%.12g; raise the capacity",
                               name, instance->requests[client], largest);
        }
        if (isinf(instance_least_cost(instance, client))) {
            return pool_format(pool,
                               "no allowed site with room for %s is near enough to it; loosen the "
                               "limit or allow more sites",
                               name);
        }
    }
    return NULL;
}

const char *loads_obstacle(Pool *pool, const Loads *loads, const Instance *instance) {
    const char *unservable = unservable_switch(pool, loads, instance);
    uint32_t *roomiest = POOL_ARRAY(pool, uint32_t, instance->k);
    if (unservable) {
        return unservable;
    }
    if (!roomiest) {
        return "";
    }
    (void)instance_roomiest(instance, roomiest);
    double capacity = 0;
    for (uint32_t i = 0; i < instance->k; i++) {
        capacity += loads->capacity[roomiest[i]];
    }
    const double requests = instance_requests(instance);
    if (clearly_less(capacity, requests)) {
        return pool_format(pool,
                           "too few controllers, as the switches send %.12g requests and %u can "
                           "serve at most %.12g; allow more controllers or raise the capacity",
                           requests, instance->k, capacity);
    }
    if (loads->problem->limits.count > 0) {
        return "no choice of masters keeps both the capacities and the limit; allow more "
               "controllers, raise the capacity or loosen the limit";
    }
    return "the capacities add up to enough, but whole switches cannot be packed into them; allow "
           "more controllers or raise the capacity";
}
