#include "routing/steering/instance.h"

#include "base/parallel.h"
#include "base/sort.h"

#include <stdlib.h>

/* The legs of all pairs are kept, and a search for waypoints takes the cube of this. */
enum { MOST_STEERED_NODES = 2000 };

/* One thread's memory. */
typedef struct {
    _Alignas(64) Pool pool;
    Share *shares; /* of one pair */

} LegFinder;

typedef struct {
    const FixedRouting *routing;
    Instance *instance;
    Walker *walkers;
    LegFinder *finders;
} Finding;

static double mean_delay_ms(const Network *network, Leg leg) {
    double sum_ms = 0;
    for (uint32_t i = 0; i < leg.count; i++) {
        sum_ms += leg.shares[i].share * network->propagation_ms[leg.shares[i].direction / 2];
    }
    return isnan(sum_ms) ? 0 : sum_ms;
}

static Error *find_legs_of_root(void *context, size_t item, size_t worker) {
    const Finding *work = context;
    const FixedRouting *routing = work->routing;
    const Instance *instance = work->instance;
    LegFinder *finder = &work->finders[worker];
    const uint32_t root = (uint32_t)item;
    fixed_routing_search(routing, &work->walkers[worker], root);
    for (uint32_t other = 0; other < instance->node_count; other++) {
        const uint32_t count =
            fixed_routing_shares(routing, &work->walkers[worker], other, finder->shares);
        const Leg leg = {pool_copy(&finder->pool, finder->shares, count, sizeof(Share)), count};
        TRY(pool_check(&finder->pool));
        size_t pair = instance_pair(instance, root, other);
        if (routing->ecmp) {
            pair = instance_pair(instance, other, root);
        }
        instance->legs[pair] = leg;
        instance->delay_ms[pair] = mean_delay_ms(routing->network, leg);
    }
    return NULL;
}

static Error *find_legs(Pool *pool, const FixedRouting *routing, Instance *instance) {
    const uint32_t n = instance->node_count;
    const size_t workers = network_workers(routing->network, (size_t)n * n);
    Finding work = {routing, instance, walkers_make(pool, routing->network, workers),
                    pool_alloc_aligned(pool, workers, sizeof(LegFinder))};
    TRY(pool_check(pool));
    for (size_t i = 0; i < workers; i++) {
        work.finders[i].shares = POOL_ARRAY(pool, Share, routing->graph.link_count);
    }
    TRY(pool_check(pool));
    Error *error = parallel_for("routing legs", n, workers, find_legs_of_root, &work);
    for (size_t i = 0; i < workers; i++) {
        pool_adopt(pool, &work.finders[i].pool);
    }
    return error;
}

static int compare_flows(const void *left, const void *right) {
    const SteeredFlow *a = left;
    const SteeredFlow *b = right;
    if (a->rate_mbps != b->rate_mbps) {
        return COMPARE(b->rate_mbps, a->rate_mbps);
    }
    if (a->source != b->source) {
        return COMPARE(a->source, b->source);
    }
    return COMPARE(a->target, b->target);
}

static void list_flows(Instance *instance, double most_detour) {
    const Flows *flows = &instance->network->flows;
    SteeredFlow *next = instance->flows;
    for (uint32_t source = 0; source < instance->node_count; source++) {
        for (uint32_t flow = 0; flow < flows_from(flows, source); flow++) {
            const uint32_t target = flows_target(flows, source, flow);
            double most_ms = INFINITY;
            if (instance->limits_detours) {
                const double direct_ms =
                    instance->delay_ms[instance_pair(instance, source, target)];
                most_ms = most_detour * direct_ms * (1 + ROUNDING_SHARE);
            }
            *next++ = (SteeredFlow){source, target, flows_weight_at(flows, source, flow), most_ms};
        }
    }
    qsort(instance->flows, instance->flow_count, sizeof(SteeredFlow), compare_flows);
}

/* An estimate, from the legs of one node. A flow keeps several ways while the bound is sought. */
static Error *require_memory(Pool *pool, const FixedRouting *routing) {
    const double bytes_a_pair = 200;
    const double bytes_a_flow = 300;
    const Network *network = routing->network;
    const double n = network->node_count;
    if (network->node_count > MOST_STEERED_NODES) {
        return error_new("%s has %u nodes, and --waypoints takes at most %d; steer a part of it",
                         network->topology->name, network->node_count, MOST_STEERED_NODES);
    }
    Walker *walker = walkers_make(pool, network, 1);
    Share *shares = POOL_ARRAY(pool, Share, network->graph.link_count);
    TRY(pool_check(pool));
    fixed_routing_search(routing, walker, 0);
    double shares_a_node = 0;
    for (uint32_t node = 0; node < network->node_count; node++) {
        shares_a_node += fixed_routing_shares(routing, walker, node, shares);
    }
    return memory_require(n * (shares_a_node * sizeof(Share) + n * bytes_a_pair) +
                              (double)flows_count(&network->flows) * bytes_a_flow,
                          "steering", "steer a smaller network, or fewer flows");
}

Error *instance_build(Pool *pool, const FixedRouting *routing, double most_detour,
                      Instance *instance) {
    const Network *network = routing->network;
    TRY(require_memory(pool, routing));
    const size_t pairs = (size_t)network->node_count * network->node_count;
    const uint32_t directions = 2 * network->graph.link_count;
    const uint32_t flow_count = (uint32_t)flows_count(&network->flows);
    *instance = (Instance){.network = network,
                           .node_count = network->node_count,
                           .direction_count = directions,
                           .flow_count = flow_count,
                           .flows = POOL_ARRAY(pool, SteeredFlow, flow_count),
                           .timed = topology_unmeasured_links(network->topology) == 0,
                           .limits_detours = isfinite(most_detour),
                           .legs = POOL_ARRAY(pool, Leg, pairs),
                           .delay_ms = POOL_ARRAY(pool, double, pairs),
                           .utilisation_per_mbps = POOL_ARRAY(pool, double, directions),
                           .background_utilisation = POOL_ARRAY(pool, double, directions)};
    TRY(pool_check(pool));
    for (uint32_t i = 0; i < directions; i++) {
        const double bandwidth_mbps = direction_bandwidth_mbps(network, i);
        instance->utilisation_per_mbps[i] = 1 / bandwidth_mbps;
        instance->background_utilisation[i] =
            direction_background_mbps(network, i) / bandwidth_mbps;
    }
    TRY(find_legs(pool, routing, instance));
    list_flows(instance, most_detour);
    return NULL;
}
