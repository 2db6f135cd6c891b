#include "routing/router.h"

#include "base/parallel.h"
#include "base/text.h"
#include "routing/route_trie.h"

/* A cost, and among routes of that cost the best bottleneck. */
typedef struct {
    int64_t cost;
    int64_t room; /* NO_ROOM where there is no route */
} Reach;

enum { NO_ROOM = -1 };

typedef enum { AMONG_ALL, AMONG_CHEAPEST } Among;
typedef enum { OF_BANDWIDTH, OF_ENTRIES } RoomKind;

struct Router {
    const Metrics *metrics;
    const bool *usable;
    Graph cut; /* the part that the last search was allowed */
    bool *kept;
    int64_t *lengths; /* the model's own costs, by direction */
    TreeSearch search;
    Reach *by_bandwidth;
    Reach *by_entries;
    bool *settled;
    HeapEntry *queue;
};

unsigned routing_needs(Routing routing) {
    static const unsigned needs[] = {[ROUTING_SPF] = NEED_COST,
                                     [ROUTING_BAR] = NEED_COST | NEED_BANDWIDTH,
                                     [ROUTING_EXTENDED] =
                                         NEED_BANDWIDTH | NEED_LINK_LOAD | NEED_NODE_LOAD};
    return needs[routing];
}

Router *router_make(Pool *pool, const Metrics *metrics, const bool *usable) {
    const Graph *graph = &metrics->network->graph;
    const size_t most_queued = 2 * (size_t)graph->link_count + graph->node_count + 2;
    const Router router = {.metrics = metrics,
                           .usable = usable,
                           .cut = graph_room(pool, graph),
                           .kept = POOL_ARRAY(pool, bool, graph_direction_count(graph)),
                           .lengths = graph_direction_costs(pool, graph),
                           .search = tree_search_make(pool, graph),
                           .by_bandwidth = POOL_ARRAY(pool, Reach, graph->node_count),
                           .by_entries = POOL_ARRAY(pool, Reach, graph->node_count),
                           .settled = POOL_ARRAY(pool, bool, graph->node_count),
                           .queue = POOL_ARRAY(pool, HeapEntry, most_queued)};
    Router *made = pool_copy(pool, &router, 1, sizeof router);
    return pool->failed ? NULL : made;
}

static void cut_to_usable(Router *router, const int64_t *weights) {
    graph_weigh(&router->metrics->network->graph, router->usable, weights, &router->cut);
}

static void drop_arcs_into(Router *router, uint32_t node) {
    const Graph *graph = &router->metrics->network->graph;
    for (const Arc *arc = arcs_begin(graph, node); arc < arcs_end(graph, node); arc++) {
        router->kept[direction_of(arc->link, arc->node, node)] = false;
    }
}

/* Keeps the directions and the nodes that have this much room. No route enters its source, so the
 * source's entries do not count. */
static void cut_to(Router *router, const int64_t *weights, int64_t free_bps, int64_t free_entries) {
    const Metrics *metrics = router->metrics;
    const Graph *graph = &metrics->network->graph;
    const uint32_t directions = graph_direction_count(graph);
    const int64_t *const free_by_direction = metrics->free_bps;
    const bool *const usable = router->usable;
    bool *const kept = router->kept;
    for (uint32_t i = 0; i < directions; i++) {
        kept[i] = free_by_direction[i] >= free_bps && (!usable || usable[i]);
    }
    for (uint32_t node = 0; free_entries > 0 && node < graph->node_count; node++) {
        if (metrics->free_entries[node] < free_entries) {
            drop_arcs_into(router, node);
        }
    }
    graph_weigh(graph, kept, weights, &router->cut);
}

static const Tree *search_cut(Router *router, RouteOrder order, uint32_t source) {
    return tree_search(&router->search, &router->cut, order, source);
}

const Tree *router_tree(Router *router, const int64_t *weights, RouteOrder order, uint32_t source) {
    cut_to_usable(router, weights);
    return search_cut(router, order, source);
}

static void start_reach(Router *router, uint32_t source, Among among, Reach *reach) {
    for (uint32_t node = 0; node < router->cut.node_count; node++) {
        reach[node] = (Reach){0, NO_ROOM};
        router->settled[node] = false;
    }
    reach[source].room = UNLIMITED;
    if (among == AMONG_CHEAPEST) {
        const Tree *tree = search_cut(router, ROUTE_BY_LENGTH, source);
        for (uint32_t at = 0; at < tree->step_count; at++) {
            reach[tree->steps[at].node].cost = router->search.cost[at];
        }
    }
}

static int64_t room_after(const Metrics *metrics, RoomKind kind, int64_t before, uint32_t from,
                          const Arc *arc) {
    const int64_t own = kind == OF_ENTRIES
                            ? metrics->free_entries[arc->node]
                            : metrics->free_bps[direction_of(arc->link, from, arc->node)];
    return own < before ? own : before;
}

/* Each node's best bottleneck over its cheapest routes in the cut, or over all routes. With the
 * costs known, that is a widest-path search on the arcs that lie on a cheapest route. */
static void find_room(Router *router, uint32_t source, Among among, RoomKind kind) {
    const Graph *graph = &router->cut;
    Reach *reach = kind == OF_ENTRIES ? router->by_entries : router->by_bandwidth;
    start_reach(router, source, among, reach);
    Heap heap = {router->queue, 0};
    heap_push(&heap, (HeapEntry){-UNLIMITED, 0, source});
    while (heap.count > 0) {
        const uint32_t node = heap_pop(&heap).item;
        if (router->settled[node]) {
            continue;
        }
        router->settled[node] = true;
        for (const Arc *arc = arcs_begin(graph, node); arc < arcs_end(graph, node); arc++) {
            const int64_t room = room_after(router->metrics, kind, reach[node].room, node, arc);
            const bool counts =
                among == AMONG_ALL || reach[node].cost + arc->cost == reach[arc->node].cost;
            if (room > reach[arc->node].room && counts) {
                reach[arc->node].room = room;
                heap_push(&heap, (HeapEntry){-room, 0, arc->node});
            }
        }
    }
}

static void find_bandwidths(Router *router, Routing routing, uint32_t source) {
    cut_to_usable(router, router->metrics->whole_cost);
    find_room(router, source, routing == ROUTING_SPF ? AMONG_CHEAPEST : AMONG_ALL, OF_BANDWIDTH);
}

/* After find_bandwidths: the cheapest routes within the bottlenecks of `target`'s best one. */
static const Tree *tree_for_target(Router *router, Routing routing, uint32_t source,
                                   uint32_t target) {
    const int64_t *costs = router->metrics->whole_cost;
    const int64_t free_bps = router->by_bandwidth[target].room;
    int64_t free_entries = 0;
    if (routing == ROUTING_SPF) {
        cut_to(router, costs, free_bps, 0);
        find_room(router, source, AMONG_CHEAPEST, OF_ENTRIES);
        free_entries = router->by_entries[target].room;
    }
    cut_to(router, costs, free_bps, free_entries);
    return search_cut(router, ROUTE_BY_LENGTH, source);
}

const Tree *router_route(Router *router, Routing routing, uint32_t source, uint32_t target) {
    if (routing == ROUTING_HOPS) {
        return router_tree(router, router->lengths, ROUTE_BY_HOPS, source);
    }
    if (routing == ROUTING_LENGTH) {
        return router_tree(router, router->lengths, ROUTE_BY_LENGTH, source);
    }
    if (routing == ROUTING_EXTENDED) {
        return router_tree(router, router->metrics->extended, ROUTE_BY_LENGTH, source);
    }
    find_bandwidths(router, routing, source);
    return tree_for_target(router, routing, source, target);
}

const TreeSearch *router_last_search(const Router *router) {
    return &router->search;
}

/* One thread's memory for gathering every route of a source. */
typedef struct {
    _Alignas(64) Pool pool;
    Router *router;
    RouteTrie trie;
    bool *rivalled; /* by step: another route costs the same */
} Gatherer;

/* How many neighbours offer a cheapest route to a step of the last search, which was by cost over
 * every link. */
static uint32_t cheapest_ways_in(const Router *router, uint32_t at) {
    const TreeSearch *search = &router->search;
    const uint32_t node = search->tree.steps[at].node;
    uint32_t ways = 0;
    for (const Arc *arc = arcs_begin(&router->cut, node); arc < arcs_end(&router->cut, node);
         arc++) {
        const int64_t inward =
            router->metrics->whole_cost[direction_of(arc->link, arc->node, node)];
        if (search->cost[search->tree.step_of[arc->node]] + inward == search->cost[at]) {
            ways++;
        }
    }
    return ways;
}

/* A route that is the only one of its cost needs no later criterion, and `extended` has none. */
static Error *add_plain_routes(Gatherer *gatherer, Routing routing, uint32_t source) {
    Router *router = gatherer->router;
    const Metrics *metrics = router->metrics;
    const int64_t *weights = routing == ROUTING_EXTENDED ? metrics->extended : metrics->whole_cost;
    const Tree *tree = router_tree(router, weights, ROUTE_BY_LENGTH, source);
    bool *rivalled = gatherer->rivalled;
    rivalled[0] = false;
    for (uint32_t at = 1; at < tree->step_count; at++) {
        const Step step = tree->steps[at];
        rivalled[at] =
            rivalled[step.parent] || (routing == ROUTING_SPF && cheapest_ways_in(router, at) > 1);
        if (!rivalled[at]) {
            TRY(route_trie_add(&gatherer->trie, tree, step.node));
        }
    }
    return NULL;
}

static bool same_bottlenecks(const Router *router, Routing routing, uint32_t a, uint32_t b) {
    if (router->by_bandwidth[a].room != router->by_bandwidth[b].room) {
        return false;
    }
    return routing != ROUTING_SPF || router->by_entries[a].room == router->by_entries[b].room;
}

/* Targets with the same bottlenecks share a search. */
static Error *add_routes_like(Gatherer *gatherer, Routing routing, uint32_t source,
                              uint32_t first) {
    Router *router = gatherer->router;
    const Tree *tree = tree_for_target(router, routing, source, first);
    for (uint32_t target = first; target < router->cut.node_count; target++) {
        if (same_bottlenecks(router, routing, first, target) &&
            !tree_reaches(&gatherer->trie.routes, target)) {
            TRY(route_trie_add(&gatherer->trie, tree, target));
        }
    }
    return NULL;
}

typedef struct {
    Routing routing;
    Gatherer *gatherers;
    Tree *routes;
} Gathering;

static Error *gather_source(void *context, size_t item, size_t worker) {
    const Gathering *work = context;
    Gatherer *gatherer = &work->gatherers[worker];
    const uint32_t source = (uint32_t)item;
    TRY(route_trie_start(&gatherer->trie, source));
    if (work->routing != ROUTING_BAR) {
        TRY(add_plain_routes(gatherer, work->routing, source));
    }
    bool bandwidths_found = false;
    for (uint32_t target = 0; target < gatherer->trie.node_count; target++) {
        if (tree_reaches(&gatherer->trie.routes, target)) {
            continue;
        }
        if (!bandwidths_found) {
            find_bandwidths(gatherer->router, work->routing, source);
            bandwidths_found = true;
        }
        TRY(add_routes_like(gatherer, work->routing, source, target));
    }
    return route_trie_finish(&gatherer->trie, &work->routes[source]);
}

/* An estimate: a step and its index, or several steps where routes share little, as under bar. */
static double bytes_a_pair(Routing routing) {
    const double one_step = sizeof(Step) + sizeof(uint32_t);
    return routing == ROUTING_BAR ? 3 * one_step : one_step;
}

Error *policy_require_memory(Routing routing, uint32_t node_count) {
    return memory_require(bytes_a_pair(routing) * node_count * node_count,
                          "routing every pair by a policy", "use --routing hops or length");
}

Error *policy_route_data(Pool *pool, Network *network) {
    const uint32_t n = network->node_count;
    const Routing routing = network->model.routing;
    const size_t workers = network_workers(network, n);
    TRY(metrics_require(network, routing_needs(routing),
                        word_at(pool, ROUTING_CHOICES, (int)routing)));
    TRY(policy_require_memory(routing, n));
    Metrics metrics;
    Gathering work = {routing, pool_alloc_aligned(pool, workers, sizeof(Gatherer)),
                      POOL_ARRAY(pool, Tree, n)};
    TRY(metrics_build(pool, network, &metrics));
    for (size_t i = 0; i < workers; i++) {
        Gatherer *gatherer = &work.gatherers[i];
        gatherer->router = router_make(pool, &metrics, NULL);
        gatherer->rivalled = POOL_ARRAY(pool, bool, n);
    }
    TRY(pool_check(pool));
    for (size_t i = 0; i < workers; i++) {
        work.gatherers[i].trie = route_trie_make(&work.gatherers[i].pool, n);
    }
    Error *error = parallel_for("routing by policy", n, workers, gather_source, &work);
    for (size_t i = 0; i < workers; i++) {
        pool_adopt(pool, &work.gatherers[i].pool);
    }
    for (uint32_t source = 0; source < n; source++) {
        if (work.routes[source].step_count > network->most_steps) {
            network->most_steps = work.routes[source].step_count;
        }
    }
    network->policy_routes = work.routes;
    return error;
}
