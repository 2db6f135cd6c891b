#include "routing/failure_routes.h"

#include <assert.h>

FailureRoutes failure_routes_make(Pool *pool, const Network *network, uint32_t most_failed) {
    assert(!network->policy_routes);
    const uint32_t n = network->node_count;
    const FailureRoutes routes = {
        .network = network,
        .usable = POOL_ARRAY(pool, bool, network->graph.link_count),
        .search = tree_search_make(pool, &network->graph),
        .searched = {.tree = {POOL_ARRAY(pool, Step, n), n, POOL_ARRAY(pool, uint32_t, n)},
                     .cost = POOL_ARRAY(pool, int64_t, n)},
        .searched_root = NO_INDEX,
        .rerouter = rerouter_make(pool, &network->graph),
        .cut_steps = POOL_ARRAY(pool, uint32_t, n),
        .is_cut = POOL_ARRAY(pool, bool, n),
        .spare = POOL_ARRAY(pool, uint32_t, 2 * (size_t)n + most_failed)};
    if (routes.usable) {
        outage_mark_usable(&network->graph, routes.outage, routes.usable);
    }
    return routes;
}

static bool is_same_outage(Outage a, Outage b) {
    return a.links.links == b.links.links && a.links.count == b.links.count &&
           a.nodes.nodes == b.nodes.nodes && a.nodes.count == b.nodes.count;
}

void failure_routes_begin(FailureRoutes *routes, Outage outage) {
    if (is_same_outage(routes->outage, outage)) {
        return;
    }
    outage_set_links(&routes->network->graph, routes->outage, true, routes->usable);
    outage_set_links(&routes->network->graph, outage, false, routes->usable);
    routes->outage = outage;
}

const OrderedTree *failure_routes_before(FailureRoutes *routes, const OrderedTree *kept,
                                         uint32_t root) {
    if (kept[root].tree.steps) {
        return &kept[root];
    }
    if (routes->searched_root != root) {
        (void)network_data_routes(routes->network, &routes->search, root);
        ordered_tree_fill(&routes->searched, &routes->search, routes->spare);
        routes->searched_root = root;
    }
    return &routes->searched;
}

static void mark_cut(const FailureRoutes *routes, const Cut *cut, bool is_cut) {
    for (uint32_t i = 0; i < cut->count; i++) {
        routes->is_cut[cut->before->tree.steps[cut->steps[i]].node] = is_cut;
    }
}

/* Leaves the new routes in the rerouter, and the cut nodes marked. */
static Cut reroute_cut(FailureRoutes *routes, const OrderedTree *before) {
    const Network *network = routes->network;
    const uint32_t count = ordered_tree_cut(before, network->topology, routes->outage,
                                            routes->spare, routes->cut_steps);
    const Cut cut = {before, routes->cut_steps, count, routes->is_cut, routes->usable};
    mark_cut(routes, &cut, true);
    reroute(&routes->rerouter, &network->graph, model_route_order(&network->model), &cut);
    return cut;
}

void failure_routes_sum(FailureRoutes *routes, const OrderedTree *before, const double *per_link,
                        double *by_node) {
    const Step *steps = before->tree.steps;
    by_node[steps[0].node] = 0;
    for (uint32_t at = 1; at < before->tree.step_count; at++) {
        by_node[steps[at].node] = by_node[steps[steps[at].parent].node] + per_link[steps[at].link];
    }
    const Cut cut = reroute_cut(routes, before);
    for (uint32_t i = 0; i < cut.count; i++) {
        by_node[steps[cut.steps[i]].node] = NAN;
    }
    for (uint32_t i = 0; i < routes->rerouter.reached_count; i++) {
        const uint32_t node = routes->rerouter.reached[i];
        const NewRoute *route = &routes->rerouter.routes[node];
        by_node[node] = by_node[route->previous] + per_link[route->link];
    }
    mark_cut(routes, &cut, false);
}

static NewRoute route_into(const FailureRoutes *routes, const OrderedTree *before, uint32_t node) {
    if (routes->is_cut[node]) {
        return routes->rerouter.routes[node];
    }
    const uint32_t at = before->tree.step_of[node];
    const Step step = before->tree.steps[at];
    return (NewRoute){before->cost[at], step.hops, before->tree.steps[step.parent].node, step.link};
}

Path failure_routes_path(Pool *pool, FailureRoutes *routes, const OrderedTree *before,
                         uint32_t target) {
    const Cut cut = reroute_cut(routes, before);
    assert(route_into(routes, before, target).previous != NO_INDEX);
    const Path path = path_make(pool, route_into(routes, before, target).hops);
    if (path.nodes) {
        path.nodes[path.hops] = target;
        for (uint32_t hop = path.hops; hop > 0; hop--) {
            const NewRoute route = route_into(routes, before, path.nodes[hop]);
            path.nodes[hop - 1] = route.previous;
            path.links[hop - 1] = route.link;
        }
    }
    mark_cut(routes, &cut, false);
    return path;
}
