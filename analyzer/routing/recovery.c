/* An outage cuts subtrees off a source's old tree of routes, and only the flows that end in those
 * are hit. Each cut tree takes three passes over those subtrees alone: follow the local repairs
 * down them, find the new routes into them (routing/reroute.h), and time those.
 *
 * On the old route A - B - C - D, let C fail. B notices, and reports it. Local repair keeps A - B
 * and takes B's route to D, the next node of the old route that B still reaches. The controller
 * instead sets up A's own route to D. */
#include "routing/recovery.h"

#include "model/setup.h"
#include "routing/reroute.h"

/* Of a node whose old route is broken. */
typedef struct {
    uint32_t reporter; /* the node before the route's first break */
    uint32_t held_at;  /* the route's last node so far that the source still reaches */
    double ms;         /* from the reporter to that node, by way of the detours */
} Repair;

/* Of the route to a node after the outage. */
typedef struct {
    double data_ms;
    double slowest_ms; /* of the round trips to its switches after the ingress */
    uint64_t turn;     /* in which it was timed; those of earlier turns are void */
} Timed;

struct RecoverySpace {
    /* A turn is one source in one outage. */
    uint64_t turn;
    uint32_t source;
    Recovery *recovery;
    const Aftermath *after;
    const OrderedTree *kept;
    FailureRoutes *routes; /* for the detours, which are found while the hit steps are in use */
    Rerouter rerouter;
    uint32_t *hit_steps; /* in order */
    /* By node. */
    bool *hit;
    Repair *repairs;
    Timed *timed;
};

uint64_t outage_tally_lost(const OutageTally *tally) {
    return tally->flows[FATE_NO_CONTROLLER] + tally->flows[FATE_NO_PATH] +
           tally->flows[FATE_END_FAILED];
}

uint64_t outage_tally_hit(const OutageTally *tally) {
    return tally->flows[FATE_REROUTED] + outage_tally_lost(tally);
}

static void recovered_merge(Recovered *all, Recovered more) {
    all->flows += more.flows;
    all->weight += more.weight;
    all->weighted_sum_ms += more.weighted_sum_ms;
    all->worst_ms = larger(all->worst_ms, more.worst_ms);
}

static void recovered_add(Recovered *all, double weight, double ms) {
    recovered_merge(all, (Recovered){1, weight, weight * ms, ms});
}

void outage_tally_merge(OutageTally *all, const OutageTally *more) {
    for (FlowFate fate = 0; fate < FATE_COUNT; fate++) {
        all->flows[fate] += more->flows[fate];
    }
    all->lost_weight += more->lost_weight;
    for (size_t way = 0; way < RECOVERY_WAYS; way++) {
        recovered_merge(&all->by_way[way], more->by_way[way]);
    }
}

double recovered_mean_ms(const Recovered *recovered) {
    return recovered->flows > 0 ? recovered->weighted_sum_ms / recovered->weight : NAN;
}

double recovered_worst_ms(const Recovered *recovered) {
    return recovered->flows > 0 ? recovered->worst_ms : NAN;
}

static Error *find_detours(RecoverySpace *work, uint32_t from) {
    const Network *network = work->after->network;
    Recovery *recovery = work->recovery;
    if (!recovery->detour_ms) {
        recovery->detour_ms = POOL_ARRAY(recovery->pool, double *, network->node_count);
        TRY(pool_check(recovery->pool));
    }
    if (recovery->detour_ms[from]) {
        return NULL;
    }
    double *by_node = POOL_ARRAY(recovery->pool, double, network->node_count);
    TRY(pool_check(recovery->pool));
    failure_routes_sum(work->routes, failure_routes_before(work->routes, work->kept, from),
                       network->data_ms, by_node);
    recovery->detour_ms[from] = by_node;
    return NULL;
}

/* Sets `has_path` to whether any flow that is hit still has a path. */
static Error *follow_repairs(RecoverySpace *work, const Tree *before, uint32_t hit_count,
                             bool *has_path) {
    const Aftermath *after = work->after;
    const uint32_t source = before->steps[0].node;
    *has_path = false;
    for (uint32_t i = 0; i < hit_count; i++) {
        const Step step = before->steps[work->hit_steps[i]];
        const uint32_t previous = before->steps[step.parent].node;
        Repair repair = {.reporter = previous, .held_at = previous, .ms = 0};
        if (work->hit[previous]) {
            repair = work->repairs[previous];
        }
        if (after->part[step.node] == after->part[source]) {
            if (work->routes->usable[step.link]) {
                repair.ms += after->network->data_ms[step.link];
            } else {
                TRY(find_detours(work, repair.held_at));
                repair.ms += work->recovery->detour_ms[repair.held_at][step.node];
            }
            repair.held_at = step.node;
            *has_path |= flows_include(&after->network->flows, source, step.node);
        }
        work->repairs[step.node] = repair;
    }
    return NULL;
}

/* The route to `previous` is timed already. */
static inline void time_step(const RecoverySpace *work, uint32_t previous, uint32_t node,
                             uint32_t link) {
    const Network *network = work->after->network;
    const Timed *from = &work->timed[previous];
    Timed *to = &work->timed[node];
    const double round_trip_ms = setup_round_trip_to(&work->after->control, work->source, node);
    to->turn = work->turn;
    to->data_ms = from->data_ms + network->data_ms[link];
    to->slowest_ms = larger(from->slowest_ms, round_trip_ms);
}

/* A whole route must be timed too where a new one branches off it, as the outage may have changed
 * its switches' latencies. This climbs to the last node that is timed, and comes back down. */
static void time_whole_route(const RecoverySpace *work, const Tree *before, uint32_t target) {
    uint32_t count = 0;
    uint32_t at = before->step_of[target];
    for (; work->timed[before->steps[at].node].turn != work->turn; at = before->steps[at].parent) {
        work->routes->spare[count++] = at;
    }
    while (count > 0) {
        const Step step = before->steps[work->routes->spare[--count]];
        time_step(work, before->steps[step.parent].node, step.node, step.link);
    }
}

/* Prepares new_setup_ms. */
static void find_new_routes(RecoverySpace *work, const OrderedTree *before, uint32_t hit_count) {
    const Network *network = work->after->network;
    const uint32_t source = before->tree.steps[0].node;
    const Cut cut = {before, work->hit_steps, hit_count, work->hit, work->routes->usable};
    reroute(&work->rerouter, &network->graph, model_route_order(&network->model), &cut);
    work->timed[source] = (Timed){.slowest_ms = SETUP_NO_BARRIER, .turn = work->turn};
    for (uint32_t i = 0; i < work->rerouter.reached_count; i++) {
        const uint32_t node = work->rerouter.reached[i];
        const NewRoute *route = &work->rerouter.routes[node];
        if (work->timed[route->previous].turn != work->turn) {
            time_whole_route(work, &before->tree, route->previous);
        }
        time_step(work, route->previous, node, route->link);
    }
}

static inline double new_setup_ms(const RecoverySpace *work, Scheme scheme, uint32_t source,
                                  uint32_t target) {
    const Timed *route = &work->timed[target];
    const double request_ms = setup_request_ms(work->after->control.latency_ms[source]);
    /* There are no relays, as failures_analyze refuses a depth. */
    const double slowest_ms = scheme == HOP_BY_HOP ? route->slowest_ms : SETUP_NO_BARRIER;
    return setup_time_ms(&work->after->network->model, request_ms, route->data_ms, slowest_ms);
}

/* A set-up time opens with the ingress's message to its master. Here the report of the switch
 * before the break replaces that message. Returns how much later the report arrives. */
static double report_lag_ms(const ControlPlane *control, uint32_t reporter, uint32_t ingress) {
    const double report_ms =
        control->latency_ms[reporter] +
        control_between_ms(control, control->master[reporter], control->master[ingress]);
    return report_ms - control->latency_ms[ingress];
}

/* Returns how many of the source's flows are hit. */
static uint32_t tally_flows(const RecoverySpace *work, const Tree *before, uint32_t hit_count,
                            OutageTally *tally) {
    const Aftermath *after = work->after;
    const uint32_t source = work->source;
    const double detection_ms = work->recovery->detection_ms;
    Recovered by_way[RECOVERY_WAYS] = {{0}}; /* apart from the tally, to stay in registers */
    uint32_t flows_hit = 0;
    for (uint32_t i = 0; i < hit_count; i++) {
        const uint32_t target = before->steps[work->hit_steps[i]].node;
        if (!flows_include(&after->network->flows, source, target)) {
            continue;
        }
        const FlowFate fate = aftermath_fate(after, source, target, true);
        const double weight = flows_weight(&after->network->flows, source, target);
        const Repair *repair = &work->repairs[target];
        flows_hit++;
        if (fate_is_loss(fate)) {
            tally->flows[fate]++;
            tally->lost_weight += weight;
        }
        if (fate == FATE_REROUTED || fate == FATE_NO_CONTROLLER) {
            recovered_add(&by_way[LOCAL_REPAIR], weight, detection_ms + repair->ms);
        }
        if (fate == FATE_REROUTED) {
            const double start_ms =
                detection_ms + report_lag_ms(&after->control, repair->reporter, source);
            recovered_add(&by_way[HOP_BY_HOP], weight,
                          start_ms + new_setup_ms(work, HOP_BY_HOP, source, target));
            recovered_add(&by_way[SOURCE_ROUTED], weight,
                          start_ms + new_setup_ms(work, SOURCE_ROUTED, source, target));
        }
    }
    tally->flows[FATE_REROUTED] += by_way[HOP_BY_HOP].flows;
    for (size_t way = 0; way < RECOVERY_WAYS; way++) {
        recovered_merge(&tally->by_way[way], by_way[way]);
    }
    return flows_hit;
}

static void mark_hit(const RecoverySpace *work, const Tree *before, uint32_t hit_count, bool hit) {
    for (uint32_t i = 0; i < hit_count; i++) {
        work->hit[before->steps[work->hit_steps[i]].node] = hit;
    }
}

static Error *tally_source(RecoverySpace *work, const OrderedTree *ordered, uint32_t source,
                           OutageTally *tally) {
    const Aftermath *after = work->after;
    const Flows *flows = &after->network->flows;
    const Tree *before = &ordered->tree;
    const bool orphan = aftermath_orphans(after, source);
    const uint32_t hit_count = ordered_tree_cut(ordered, after->network->topology, after->outage,
                                                work->routes->spare, work->hit_steps);
    work->turn++;
    work->source = source;
    failure_routes_begin(work->routes, after->outage);
    mark_hit(work, before, hit_count, true);
    bool has_path = false;
    if (aftermath_works(after, source)) {
        TRY(follow_repairs(work, before, hit_count, &has_path));
    }
    if (has_path && !orphan) {
        find_new_routes(work, ordered, hit_count);
    }
    mark_hit(work, before, hit_count, false);
    const uint32_t flows_hit = tally_flows(work, before, hit_count, tally);
    if (orphan) {
        tally->flows[FATE_UNMANAGED] += flows_from(flows, source) - flows_hit;
    }
    return NULL;
}

RecoverySpace *recovery_space_make(Pool *pool, FailureRoutes *routes) {
    const size_t n = routes->network->node_count;
    RecoverySpace *space = pool_alloc_aligned(pool, 1, sizeof(RecoverySpace));
    if (!space) {
        return NULL;
    }
    *space = (RecoverySpace){.routes = routes,
                             .rerouter = rerouter_make(pool, &routes->network->graph),
                             .hit_steps = POOL_ARRAY(pool, uint32_t, n),
                             .hit = POOL_ARRAY(pool, bool, n),
                             .repairs = POOL_ARRAY(pool, Repair, n),
                             .timed = POOL_ARRAY(pool, Timed, n)};
    return pool->failed ? NULL : space;
}

Error *recovery_tally(Recovery *recovery, const OrderedTree *kept, NodeSet sources,
                      RecoverySpace *space) {
    const Aftermath *after = &recovery->after;
    const Topology *topology = after->network->topology;
    const Outage outage = after->outage;
    space->recovery = recovery;
    space->after = after;
    space->kept = kept;
    for (uint32_t i = 0; i < sources.count; i++) {
        const uint32_t source = sources.nodes[i];
        const bool orphan = !after->as_intact && aftermath_orphans(after, source);
        if (orphan || ordered_tree_is_cut(&kept[source], topology, outage)) {
            TRY(tally_source(space, &kept[source], source, &recovery->tally));
        }
    }
    return NULL;
}
