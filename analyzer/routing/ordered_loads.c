#include "routing/ordered_loads.h"

#include "base/parallel.h"
#include "routing/router.h"

typedef struct {
    Pool *pool;
    const Network *network;
    Metrics metrics; /* with the file's own loads */
    Router *router;
    bool reserve;
    uint32_t *route;
    LinkLoads *loads;
} Placing;

/* In whole bit/s, so that flows of 0.1 and 0.2 fill 0.3 exactly. */
static int64_t wanted_bps(double rate_mbps) {
    const double bps = fmax(round(rate_mbps * BPS_PER_MBPS), 1);
    return bps < (double)UNLIMITED ? (int64_t)bps : UNLIMITED;
}

static void occupy_node(const Metrics *metrics, uint32_t node, double rate_mbps) {
    metrics->node_load_mbps[node] += rate_mbps;
    if (metrics->free_entries[node] != UNLIMITED && metrics->free_entries[node] > 0) {
        metrics->free_entries[node]--;
    }
}

static void occupy_route(Placing *placing, const Tree *tree, const Demand *demand) {
    Metrics *metrics = &placing->metrics;
    for (uint32_t at = tree->step_of[demand->target]; at > 0; at = tree->steps[at].parent) {
        const uint32_t direction = tree_direction(tree, at);
        placing->loads->direction_mbps[direction] += demand->rate_mbps;
        metrics->load_mbps[direction] += demand->rate_mbps;
        occupy_node(metrics, tree->steps[at].node, demand->rate_mbps);
    }
    occupy_node(metrics, demand->source, demand->rate_mbps);
    metrics_refresh_route(metrics, tree, demand->target);
}

static PlacedFlow place_flow(Placing *placing, const Demand *demand) {
    LinkLoads *loads = placing->loads;
    PlacedFlow flow = {demand->source, demand->target, demand->rate_mbps, NAN, NULL};
    if (placing->reserve) {
        router_require_room(placing->router, wanted_bps(demand->rate_mbps));
    }
    const Tree *tree = router_route(placing->router, placing->network->model.routing,
                                    demand->source, demand->target);
    if (!tree_reaches(tree, demand->target)) {
        loads->refused++;
        loads->refused_mbps += demand->rate_mbps;
        return flow;
    }
    loads->placed++;
    loads->placed_mbps += demand->rate_mbps;
    occupy_route(placing, tree, demand);
    const uint32_t nodes = tree_route(tree, demand->target, placing->route);
    flow.hops = nodes - 1;
    flow.path =
        topology_node_list(placing->pool, placing->network->topology, placing->route, nodes);
    return flow;
}

Error *ordered_loads_find(Pool *pool, const Network *network, const FlowList *demands, bool reserve,
                          LinkLoads *loads, PlacedFlow *placed) {
    const size_t directions = 2 * (size_t)network->graph.link_count;
    *loads = (LinkLoads){.direction_mbps = POOL_ARRAY(pool, double, directions)};
    Placing placing = {.pool = pool,
                       .network = network,
                       .reserve = reserve,
                       .route = POOL_ARRAY(pool, uint32_t, network->node_count),
                       .loads = loads};
    TRY(metrics_build(pool, network, &placing.metrics));
    placing.router = router_make(pool, &placing.metrics, NULL);
    TRY(pool_check(pool));
    Progress progress = progress_start("placing flows", demands->count);
    for (size_t i = 0; i < demands->count; i++) {
        TRY(interruption_check());
        const Demand *demand = &demands->items[i];
        if (demand->rate_mbps > 0 && demand->source != demand->target) {
            const uint64_t earlier = loads->placed + loads->refused;
            placed[earlier] = place_flow(&placing, demand);
        }
        progress_at(&progress, i + 1);
    }
    return pool_check(pool);
}
