#include "routing/fixed_loads.h"

#include "base/parallel.h"
#include "routing/metrics.h"

#include <string.h>

/* Nodes are summed in blocks that depend on the network alone, so threads change no digit. */
enum { MOST_BLOCKS = 64, MOST_BLOCK_LANES = 1 << 24 };

Error *fixed_routing_make(Pool *pool, const Network *network, bool ecmp, FixedRouting *routing) {
    *routing = (FixedRouting){.network = network,
                              .graph = network->graph,
                              .reversed = network->graph,
                              .order = model_route_order(&network->model),
                              .ecmp = ecmp};
    if (network->model.routing != ROUTING_SPF) {
        return NULL;
    }
    Metrics metrics;
    routing->graph = graph_room(pool, &network->graph);
    routing->order = ROUTE_BY_LENGTH;
    TRY(metrics_build(pool, network, &metrics));
    graph_weigh(&network->graph, NULL, metrics.whole_cost, &routing->graph);
    routing->reversed = graph_reversed(pool, &routing->graph);
    return pool_check(pool);
}

const Tree *fixed_routing_search(const FixedRouting *routing, Walker *walker, uint32_t root) {
    const Graph *graph = routing->ecmp ? &routing->reversed : &routing->graph;
    return tree_search(&walker->search, graph, routing->order, root);
}

/* By node: whether flows start there, or with ECMP end there. NULL where the pool failed. */
static bool *find_roots(Pool *pool, const FixedRouting *routing) {
    const Flows *flows = &routing->network->flows;
    bool *is_root = POOL_ARRAY(pool, bool, routing->graph.node_count);
    for (uint32_t source = 0; is_root && source < routing->graph.node_count; source++) {
        const uint32_t count = flows_from(flows, source);
        if (!routing->ecmp) {
            is_root[source] = count > 0;
            continue;
        }
        for (uint32_t flow = 0; flow < count; flow++) {
            is_root[flows_target(flows, source, flow)] = true;
        }
    }
    return is_root;
}

static void load_from_source(const FixedRouting *routing, Walker *walker, uint32_t source,
                             double *direction_mbps) {
    const Flows *flows = &routing->network->flows;
    const Tree *tree = fixed_routing_search(routing, walker, source);
    double *held = walker->by_step;
    memset(held, 0, tree->step_count * sizeof *held);
    const uint32_t count = flows_from(flows, source);
    for (uint32_t flow = 0; flow < count; flow++) {
        const uint32_t target = flows_target(flows, source, flow);
        held[tree->step_of[target]] = flows_weight_at(flows, source, flow);
    }
    for (uint32_t at = tree->step_count - 1; at > 0; at--) {
        direction_mbps[tree_direction(tree, at)] += held[at];
        held[tree->steps[at].parent] += held[at];
    }
}

/* Whether `arc` leads from a step toward the root of the search on a shortest path. A next hop is
 * always an earlier step. A link of cost 0 would be a shortest way in both directions, so it counts
 * only toward the end that is fewer links from the root. */
static bool is_next_hop(const FixedRouting *routing, const TreeSearch *search, uint32_t at,
                        const Arc *arc) {
    const uint32_t next = search->tree.step_of[arc->node];
    const bool fewer_links = search->tree.steps[next].hops < search->tree.steps[at].hops;
    if (routing->order == ROUTE_BY_HOPS) {
        return fewer_links;
    }
    return search->cost[next] + arc->cost == search->cost[at] && (arc->cost > 0 || fewer_links);
}

static uint32_t count_next_hops(const FixedRouting *routing, const TreeSearch *search,
                                uint32_t at) {
    const Graph *graph = &routing->graph;
    const uint32_t node = search->tree.steps[at].node;
    uint32_t count = 0;
    for (const Arc *arc = arcs_begin(graph, node); arc < arcs_end(graph, node); arc++) {
        if (is_next_hop(routing, search, at, arc)) {
            count++;
        }
    }
    return count;
}

/* Passes what the nodes hold toward the root, from step `first` on, and lists what each direction
 * carries. `held` is by node, and is 0 afterwards. Returns the count of `shares`. */
static uint32_t spread(const FixedRouting *routing, const TreeSearch *search, uint32_t first,
                       double *held, Share *shares) {
    const Graph *graph = &routing->graph;
    uint32_t count = 0;
    for (uint32_t at = first; at > 0; at--) {
        const uint32_t node = search->tree.steps[at].node;
        if (held[node] == 0) {
            continue;
        }
        const double share = held[node] / count_next_hops(routing, search, at);
        held[node] = 0;
        for (const Arc *arc = arcs_begin(graph, node); arc < arcs_end(graph, node); arc++) {
            if (is_next_hop(routing, search, at, arc)) {
                shares[count++] = (Share){direction_of(arc->link, node, arc->node), share};
                held[arc->node] += share;
            }
        }
    }
    held[search->tree.steps[0].node] = 0;
    return count;
}

uint32_t fixed_routing_shares(const FixedRouting *routing, Walker *walker, uint32_t other,
                              Share *shares) {
    const Tree *tree = &walker->search.tree;
    if (routing->ecmp) {
        walker->by_node[other] = 1;
        return spread(routing, &walker->search, tree->step_of[other], walker->by_node, shares);
    }
    uint32_t count = 0;
    for (uint32_t at = tree->step_of[other]; at > 0; at = tree->steps[at].parent) {
        shares[count++] = (Share){tree_direction(tree, at), 1};
    }
    return count;
}

static void spread_to_target(const FixedRouting *routing, Walker *walker, uint32_t target,
                             Share *shares, double *direction_mbps) {
    const Tree *tree = fixed_routing_search(routing, walker, target);
    for (uint32_t source = 0; source < routing->graph.node_count; source++) {
        walker->by_node[source] = flows_weight(&routing->network->flows, source, target);
    }
    const uint32_t count =
        spread(routing, &walker->search, tree->step_count - 1, walker->by_node, shares);
    for (uint32_t i = 0; i < count; i++) {
        direction_mbps[shares[i].direction] += shares[i].share;
    }
}

typedef struct {
    const FixedRouting *routing;
    const bool *is_root;
    Walker *walkers;
    Share *shares; /* with ECMP: by worker, one for each link */
    size_t block_count;
    size_t direction_count;
    double *block_mbps; /* by block, then by direction */
} Loading;

static Error *load_block(void *context, size_t block, size_t worker) {
    const Loading *work = context;
    const FixedRouting *routing = work->routing;
    const uint32_t n = routing->graph.node_count;
    double *direction_mbps = work->block_mbps + block * work->direction_count;
    for (size_t root = block; root < n; root += work->block_count) {
        if (!work->is_root[root]) {
            continue;
        }
        TRY(interruption_check());
        progress_within((double)root / n);
        if (routing->ecmp) {
            spread_to_target(routing, &work->walkers[worker], (uint32_t)root,
                             work->shares + worker * routing->graph.link_count, direction_mbps);
        } else {
            load_from_source(routing, &work->walkers[worker], (uint32_t)root, direction_mbps);
        }
    }
    return NULL;
}

Error *fixed_loads_find(Pool *pool, const FixedRouting *routing, LinkLoads *loads) {
    const Network *network = routing->network;
    const size_t workers = network_workers(network, network->node_count);
    Loading work = {.routing = routing,
                    .is_root = find_roots(pool, routing),
                    .walkers = walkers_make(pool, network, workers),
                    .block_count = MOST_BLOCKS,
                    .direction_count = 2 * (size_t)routing->graph.link_count};
    while (work.block_count > 1 && work.block_count * work.direction_count > MOST_BLOCK_LANES) {
        work.block_count /= 2;
    }
    if (routing->ecmp) {
        work.shares = POOL_ARRAY(pool, Share, workers * routing->graph.link_count);
    }
    work.block_mbps = POOL_ARRAY(pool, double, work.block_count *work.direction_count);
    *loads = (LinkLoads){.direction_mbps = POOL_ARRAY(pool, double, work.direction_count),
                         .placed = flows_count(&network->flows),
                         .placed_mbps = flows_total_weight(&network->flows)};
    TRY(pool_check(pool));
    TRY(parallel_for("loading links", work.block_count, workers, load_block, &work));
    for (size_t block = 0; block < work.block_count; block++) {
        for (size_t direction = 0; direction < work.direction_count; direction++) {
            loads->direction_mbps[direction] +=
                work.block_mbps[block * work.direction_count + direction];
        }
    }
    return NULL;
}

typedef struct {
    const FixedRouting *routing;
    Walker *walker;
    uint32_t *route;
    Pool names; /* of one source's paths */
    PlacedFlowVisitor visit;
    void *context;
} Listing;

static Error *list_from_source(Listing *listing, uint32_t source) {
    const FixedRouting *routing = listing->routing;
    const Flows *flows = &routing->network->flows;
    const Tree *tree = fixed_routing_search(routing, listing->walker, source);
    const uint32_t count = flows_from(flows, source);
    pool_free(&listing->names);
    for (uint32_t flow = 0; flow < count; flow++) {
        const uint32_t target = flows_target(flows, source, flow);
        const uint32_t nodes = tree_route(tree, target, listing->route);
        const PlacedFlow placed = {
            source, target, flows_weight_at(flows, source, flow), nodes - 1,
            topology_node_list(&listing->names, routing->network->topology, listing->route, nodes)};
        TRY(pool_check(&listing->names));
        TRY(listing->visit(listing->context, &placed));
    }
    return NULL;
}

static Error *list_to_target(const Listing *listing, uint32_t target) {
    const FixedRouting *routing = listing->routing;
    const Flows *flows = &routing->network->flows;
    const Graph *graph = &routing->graph;
    TreeSearch *search = &listing->walker->search;
    const Tree *tree = fixed_routing_search(routing, listing->walker, target);
    double *mean_hops = listing->walker->by_node;
    mean_hops[target] = 0;
    for (uint32_t at = 1; at < tree->step_count; at++) {
        const uint32_t node = tree->steps[at].node;
        double sum = 0;
        for (const Arc *arc = arcs_begin(graph, node); arc < arcs_end(graph, node); arc++) {
            if (is_next_hop(routing, search, at, arc)) {
                sum += mean_hops[arc->node];
            }
        }
        mean_hops[node] = 1 + sum / count_next_hops(routing, search, at);
    }
    for (uint32_t source = 0; source < graph->node_count; source++) {
        if (flows_include(flows, source, target)) {
            const PlacedFlow placed = {source, target, flows_weight(flows, source, target),
                                       mean_hops[source], NULL};
            TRY(listing->visit(listing->context, &placed));
        }
    }
    return NULL;
}

Error *fixed_loads_each_flow(const FixedRouting *routing, PlacedFlowVisitor visit, void *context) {
    const uint32_t n = routing->graph.node_count;
    Pool pool = {0};
    Listing listing = {.routing = routing,
                       .walker = walkers_make(&pool, routing->network, 1),
                       .route = POOL_ARRAY(&pool, uint32_t, n),
                       .visit = visit,
                       .context = context};
    const bool *is_root = find_roots(&pool, routing);
    Progress progress = progress_start("listing flows", n);
    Error *error = pool_check(&pool);
    for (uint32_t root = 0; !error && root < n; root++) {
        if (is_root[root] && routing->ecmp) {
            error = list_to_target(&listing, root);
        } else if (is_root[root]) {
            error = list_from_source(&listing, root);
        }
        progress_at(&progress, root + 1);
    }
    pool_free(&listing.names);
    pool_free(&pool);
    return error;
}
