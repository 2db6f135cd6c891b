#include "routing/router.h"

#include "base/parallel.h"
#include "base/text.h"
#include "routing/route_trie.h"
#include "routing/widest_routes.h"

#include <string.h>

enum { NO_ROOM = -1 };

typedef enum { AMONG_ALL, AMONG_CHEAPEST } Among;
typedef enum { OF_BANDWIDTH, OF_ENTRIES } RoomKind;

struct Router {
    const Metrics *metrics;
    const Graph *graph;
    const bool *usable;
    int64_t least_bps;
    bool *kept; /* by direction: usable, and into a node with enough free entries */
    TreeSearch search;
    int64_t *room; /* by node: what find_room last found, or NO_ROOM */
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
                           .graph = graph,
                           .usable = usable,
                           .kept = POOL_ARRAY(pool, bool, graph_direction_count(graph)),
                           .search = tree_search_make(pool, graph),
                           .room = POOL_ARRAY(pool, int64_t, graph->node_count),
                           .queue = POOL_ARRAY(pool, HeapEntry, most_queued)};
    Router *made = pool_copy(pool, &router, 1, sizeof router);
    return pool->failed ? NULL : made;
}

void router_require_room(Router *router, int64_t least_bps) {
    router->least_bps = least_bps;
}

/* Over the usable directions that have the required room. NULL `weights` are the model's own. */
static TreeTerms terms_by(const Router *router, const int64_t *weights) {
    return (TreeTerms){.costs = weights,
                       .kept = router->usable,
                       .widths = router->least_bps > 0 ? router->metrics->free_bps : NULL,
                       .least_width = router->least_bps};
}

static void narrow_to(const Router *router, int64_t free_bps, TreeTerms *terms) {
    terms->widths = router->metrics->free_bps;
    terms->least_width = free_bps;
}

static bool allows(const TreeTerms *terms, uint32_t direction) {
    return (!terms->kept || terms->kept[direction]) &&
           (!terms->widths || terms->widths[direction] >= terms->least_width);
}

static int64_t fewest_entries(const Router *router) {
    int64_t fewest = UNLIMITED;
    for (uint32_t node = 0; node < router->graph->node_count; node++) {
        if (router->metrics->free_entries[node] < fewest) {
            fewest = router->metrics->free_entries[node];
        }
    }
    return fewest;
}

/* Leaves out the arcs into nodes with fewer free entries. No route enters its source, so the
 * source's entries do not count. */
static void require_entries(Router *router, int64_t free_entries, TreeTerms *terms) {
    const Graph *graph = router->graph;
    if (free_entries <= fewest_entries(router)) {
        return;
    }
    for (uint32_t node = 0; node < graph->node_count; node++) {
        const bool has_entries = router->metrics->free_entries[node] >= free_entries;
        for (const Arc *arc = arcs_begin(graph, node); arc < arcs_end(graph, node); arc++) {
            const uint32_t inward = direction_of(arc->link, arc->node, node);
            router->kept[inward] = has_entries && (!router->usable || router->usable[inward]);
        }
    }
    terms->kept = router->kept;
}

static const Tree *search_all(Router *router, const TreeTerms *terms, RouteOrder order,
                              uint32_t source) {
    return tree_search_under(&router->search, router->graph, order, source, terms);
}

static const Tree *search_to(Router *router, TreeTerms terms, RouteOrder order, uint32_t source,
                             uint32_t target) {
    terms.stops_at_target = target != source;
    terms.target = target;
    return search_all(router, &terms, order, source);
}

const Tree *router_tree(Router *router, const int64_t *weights, RouteOrder order, uint32_t source) {
    const TreeTerms terms = terms_by(router, weights);
    return search_all(router, &terms, order, source);
}

/* Whether an allowed direction lies on a cheapest route of the last search, which reached its ends.
 */
static bool is_tight(const Router *router, uint32_t from, uint32_t to, uint32_t direction) {
    const TreeSearch *search = &router->search;
    const uint32_t *step_of = search->tree.step_of;
    return search->cost[step_of[from]] + router->metrics->whole_cost[direction] ==
           search->cost[step_of[to]];
}

/* Whether a second neighbour may offer a cheapest route to a step of the last search. A search by
 * length that stops early lacks no node cheaper than its target, so one that it lacks could do so
 * only at no cost. */
static bool has_second_way_in(const Router *router, const TreeTerms *terms, uint32_t at) {
    const Graph *graph = router->graph;
    const Tree *tree = &router->search.tree;
    const Step step = tree->steps[at];
    for (const Arc *arc = arcs_begin(graph, step.node); arc < arcs_end(graph, step.node); arc++) {
        const uint32_t inward = direction_of(arc->link, arc->node, step.node);
        const bool may_tie = tree_reaches(tree, arc->node)
                                 ? is_tight(router, arc->node, step.node, inward)
                                 : router->metrics->whole_cost[inward] == 0;
        if (arc->link != step.link && may_tie && allows(terms, inward)) {
            return true;
        }
    }
    return false;
}

static bool has_rival(const Router *router, const TreeTerms *terms, uint32_t target) {
    const Tree *tree = &router->search.tree;
    for (uint32_t at = tree->step_of[target]; at > 0; at = tree->steps[at].parent) {
        if (has_second_way_in(router, terms, at)) {
            return true;
        }
    }
    return false;
}

typedef struct {
    const TreeTerms *terms;
    Among among; /* the cheapest routes are those of the last search, under the same terms */
    RoomKind kind;
    uint32_t target; /* the only node whose room is wanted, or NO_INDEX */
} RoomQuery;

static void offer_room(Router *router, const RoomQuery *query, uint32_t node, Heap *heap) {
    const Metrics *metrics = router->metrics;
    int64_t *room = router->room;
    const int64_t before = room[node];
    const int64_t to_beat = query->target == NO_INDEX ? NO_ROOM : room[query->target];
    const Arc *const end = arcs_end(router->graph, node);
    for (const Arc *arc = arcs_begin(router->graph, node); arc < end; arc++) {
        const uint32_t direction = direction_of(arc->link, node, arc->node);
        const int64_t own = query->kind == OF_ENTRIES ? metrics->free_entries[arc->node]
                                                      : metrics->free_bps[direction];
        const int64_t after = own < before ? own : before;
        const int64_t least = room[arc->node] > to_beat ? room[arc->node] : to_beat;
        if (after > least && allows(query->terms, direction) &&
            (query->among == AMONG_ALL || is_tight(router, node, arc->node, direction))) {
            room[arc->node] = after;
            heap_push(heap, (HeapEntry){-after, 0, arc->node});
        }
    }
}

/* Each node's best bottleneck over its cheapest routes, or over all routes. With the costs known,
 * that is a widest-path search on the arcs that lie on a cheapest route. */
static const int64_t *find_room(Router *router, uint32_t source, RoomQuery query) {
    int64_t *room = router->room;
    for (uint32_t node = 0; node < router->graph->node_count; node++) {
        room[node] = NO_ROOM;
    }
    room[source] = UNLIMITED;
    Heap heap = {router->queue, 0};
    heap_push(&heap, (HeapEntry){-UNLIMITED, 0, source});
    while (heap.count > 0) {
        const HeapEntry widest = heap_pop(&heap);
        if (query.target != NO_INDEX && -widest.cost <= room[query.target]) {
            break;
        }
        if (-widest.cost == room[widest.item]) {
            offer_room(router, &query, widest.item, &heap);
        }
    }
    return room;
}

/* The best bottlenecks of free entries over the cheapest routes under `terms`. */
static const int64_t *find_entries(Router *router, const TreeTerms *terms, uint32_t source,
                                   uint32_t target) {
    search_all(router, terms, ROUTE_BY_LENGTH, source);
    return find_room(router, source, (RoomQuery){terms, AMONG_CHEAPEST, OF_ENTRIES, target});
}

static const Tree *route_by_spf(Router *router, uint32_t source, uint32_t target) {
    TreeTerms terms = terms_by(router, router->metrics->whole_cost);
    const Tree *tree = search_to(router, terms, ROUTE_BY_LENGTH, source, target);
    if (!tree_reaches(tree, target) || !has_rival(router, &terms, target)) {
        return tree;
    }
    search_all(router, &terms, ROUTE_BY_LENGTH, source);
    const RoomQuery bandwidth = {&terms, AMONG_CHEAPEST, OF_BANDWIDTH, target};
    narrow_to(router, find_room(router, source, bandwidth)[target], &terms);
    if (fewest_entries(router) != UNLIMITED) {
        require_entries(router, find_entries(router, &terms, source, target)[target], &terms);
    }
    return search_to(router, terms, ROUTE_BY_LENGTH, source, target);
}

static const Tree *route_by_bar(Router *router, uint32_t source, uint32_t target) {
    TreeTerms terms = terms_by(router, router->metrics->whole_cost);
    const RoomQuery bandwidth = {&terms, AMONG_ALL, OF_BANDWIDTH, target};
    const int64_t free_bps = find_room(router, source, bandwidth)[target];
    /* Where there is no route, any search under narrower terms says so. */
    narrow_to(router, free_bps == NO_ROOM ? UNLIMITED : free_bps, &terms);
    return search_to(router, terms, ROUTE_BY_LENGTH, source, target);
}

const Tree *router_route(Router *router, Routing routing, uint32_t source, uint32_t target) {
    if (routing == ROUTING_SPF) {
        return route_by_spf(router, source, target);
    }
    if (routing == ROUTING_BAR) {
        return route_by_bar(router, source, target);
    }
    const int64_t *weights = routing == ROUTING_EXTENDED ? router->metrics->extended : NULL;
    const RouteOrder order = routing == ROUTING_HOPS ? ROUTE_BY_HOPS : ROUTE_BY_LENGTH;
    return search_to(router, terms_by(router, weights), order, source, target);
}

const TreeSearch *router_last_search(const Router *router) {
    return &router->search;
}

/* One thread's memory for gathering every route of a source. */
typedef struct {
    _Alignas(64) Pool pool; /* for the routes */
    Pool scratch;
    Router *router;
    WidestSearch *widest; /* NULL under `extended` */
    RouteTrie trie;
    bool *rivalled; /* by step: another route costs the same */
    /* By node, and used only where spf has free entries to weigh. */
    int64_t *most_entries; /* the best bottleneck over all cheapest routes */
    int64_t *entries;      /* that of the route which it gets */
} Gatherer;

static bool has_route(const Gatherer *gatherer, uint32_t target) {
    return tree_reaches(&gatherer->trie.routes, target);
}

/* A route that is the only one of its cost needs no later criterion, and `extended` has none. */
static Error *add_plain_routes(Gatherer *gatherer, Routing routing, uint32_t source) {
    Router *router = gatherer->router;
    const Metrics *metrics = router->metrics;
    const TreeTerms terms =
        terms_by(router, routing == ROUTING_EXTENDED ? metrics->extended : metrics->whole_cost);
    const Tree *tree = search_all(router, &terms, ROUTE_BY_LENGTH, source);
    TRY(route_trie_take_from(&gatherer->trie, tree));
    bool *rivalled = gatherer->rivalled;
    rivalled[0] = false;
    for (uint32_t at = 1; at < tree->step_count; at++) {
        const Step step = tree->steps[at];
        rivalled[at] = rivalled[step.parent] ||
                       (routing == ROUTING_SPF && has_second_way_in(router, &terms, at));
        if (!rivalled[at]) {
            TRY(route_trie_add(&gatherer->trie, step.node));
        }
    }
    return NULL;
}

/* Adds the donor's routes to the targets, from `first` on, that have the bottlenecks of `first`.
 * `entries` is by node, or NULL where they do not count. */
static Error *add_routes_like(Gatherer *gatherer, const WidestRoutes *widest,
                              const int64_t *entries, uint32_t first) {
    for (uint32_t target = first; target != NO_INDEX; target = widest->next_as_wide[target]) {
        if (!has_route(gatherer, target) && (!entries || entries[target] == entries[first])) {
            TRY(route_trie_add(&gatherer->trie, target));
        }
    }
    return NULL;
}

/* Of the route to `target`. */
static int64_t bottleneck(const Metrics *metrics, RoomKind kind, const Tree *tree,
                          uint32_t target) {
    int64_t least = UNLIMITED;
    for (uint32_t at = tree->step_of[target]; at > 0; at = tree->steps[at].parent) {
        const int64_t own = kind == OF_ENTRIES ? metrics->free_entries[tree->steps[at].node]
                                               : metrics->free_bps[tree_direction(tree, at)];
        least = own < least ? own : least;
    }
    return least;
}

/* Fills `entries` for the targets that add_routes_like would consider. True where no cheapest route
 * has more than their widest ones, which then stand. */
static bool widest_have_most_entries(Gatherer *gatherer, const WidestRoutes *widest,
                                     uint32_t first) {
    for (uint32_t target = first; target != NO_INDEX; target = widest->next_as_wide[target]) {
        if (has_route(gatherer, target)) {
            continue;
        }
        gatherer->entries[target] =
            bottleneck(gatherer->router->metrics, OF_ENTRIES, &widest->tree, target);
        if (gatherer->entries[target] < gatherer->most_entries[target]) {
            return false;
        }
    }
    return true;
}

/* Under spf with free entries. Targets with the same two bottlenecks share any further search. */
static Error *add_routes_by_entries(Gatherer *gatherer, const WidestRoutes *widest,
                                    uint32_t first) {
    if (widest_have_most_entries(gatherer, widest, first)) {
        return add_routes_like(gatherer, widest, gatherer->entries, first);
    }
    Router *router = gatherer->router;
    const uint32_t source = widest->tree.steps[0].node;
    TreeTerms terms = terms_by(router, router->metrics->whole_cost);
    narrow_to(router, bottleneck(router->metrics, OF_BANDWIDTH, &widest->tree, first), &terms);
    const int64_t *entries = find_entries(router, &terms, source, NO_INDEX);
    require_entries(router, entries[first], &terms);
    TRY(route_trie_take_from(&gatherer->trie, search_all(router, &terms, ROUTE_BY_LENGTH, source)));
    TRY(add_routes_like(gatherer, widest, entries, first));
    return route_trie_take_from(&gatherer->trie, &widest->tree);
}

/* Adds the routes that are missing. Under spf, the last search was that of add_plain_routes. */
static Error *add_widest_routes(Gatherer *gatherer, Routing routing, uint32_t source) {
    Router *router = gatherer->router;
    const uint32_t n = router->graph->node_count;
    const bool weighs_entries = routing == ROUTING_SPF && fewest_entries(router) != UNLIMITED;
    const WidestRoutes *widest = NULL;
    TRY(widest_routes_find(gatherer->widest, source,
                           routing == ROUTING_SPF ? &router->search : NULL, &widest));
    if (weighs_entries) {
        const RoomQuery query = {&(TreeTerms){0}, AMONG_CHEAPEST, OF_ENTRIES, NO_INDEX};
        memcpy(gatherer->most_entries, find_room(router, source, query), n * sizeof(int64_t));
    }
    TRY(route_trie_take_from(&gatherer->trie, &widest->tree));
    for (uint32_t target = 0; target < n; target++) {
        if (!has_route(gatherer, target)) {
            TRY(weighs_entries ? add_routes_by_entries(gatherer, widest, target)
                               : add_routes_like(gatherer, widest, NULL, target));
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
    /* So far each step ends one route. */
    if (gatherer->trie.routes.step_count < gatherer->trie.node_count) {
        TRY(add_widest_routes(gatherer, work->routing, source));
    }
    return route_trie_finish(&gatherer->trie, &work->routes[source]);
}

/* `arcs` may be NULL under `extended`. */
static Error *gatherer_prepare(Gatherer *gatherer, const Metrics *metrics,
                               const ArcsByWidth *arcs) {
    const uint32_t n = metrics->network->node_count;
    Pool *scratch = &gatherer->scratch;
    gatherer->router = router_make(scratch, metrics, NULL);
    gatherer->widest = arcs ? widest_search_make(scratch, arcs) : NULL;
    gatherer->rivalled = POOL_ARRAY(scratch, bool, n);
    gatherer->most_entries = POOL_ARRAY(scratch, int64_t, n);
    gatherer->entries = POOL_ARRAY(scratch, int64_t, n);
    gatherer->trie = route_trie_make(&gatherer->pool, n);
    return pool_check(scratch);
}

static Error *gather_all(Pool *scratch, const Network *network, size_t workers, Gathering *work) {
    const bool by_width = work->routing != ROUTING_EXTENDED;
    Metrics metrics;
    ArcsByWidth arcs;
    TRY(metrics_build(scratch, network, &metrics));
    if (by_width) {
        TRY(arcs_by_width_build(scratch, &network->graph, metrics.whole_cost, metrics.free_bps,
                                &arcs));
    }
    for (size_t i = 0; i < workers; i++) {
        TRY(gatherer_prepare(&work->gatherers[i], &metrics, by_width ? &arcs : NULL));
    }
    return parallel_for("routing by policy", network->node_count, workers, gather_source, work);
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
    Gathering work = {routing, pool_alloc_aligned(pool, workers, sizeof(Gatherer)),
                      POOL_ARRAY(pool, Tree, n)};
    TRY(pool_check(pool));
    Pool scratch = {0};
    Error *error = gather_all(&scratch, network, workers, &work);
    pool_free(&scratch);
    for (size_t i = 0; i < workers; i++) {
        pool_adopt(pool, &work.gatherers[i].pool);
        pool_free(&work.gatherers[i].scratch);
    }
    for (uint32_t source = 0; source < n; source++) {
        if (work.routes[source].step_count > network->most_steps) {
            network->most_steps = work.routes[source].step_count;
        }
    }
    network->policy_routes = work.routes;
    return error;
}
