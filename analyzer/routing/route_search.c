#include "routing/route_search.h"

#include "base/sort.h"
#include "routing/disjoint.h"
#include "routing/k_shortest.h"
#include "routing/outage.h"
#include "routing/router.h"

typedef struct {
    Pool *pool;
    const Network *network;
    const Metrics *metrics;
    const RouteRequest *request;
    bool *usable;           /* by direction, as are the weights */
    const int64_t *weights; /* what the paths are ranked by */
    Graph graph;            /* of the usable directions, with those weights */
    PathTerms terms;
    PathList *list;
} RouteSearch;

/* One weight that ranks by hops and then by length: a hop outweighs all lengths together. */
static const int64_t *hops_then_length(Pool *pool, const Network *network) {
    const size_t links = network->graph.link_count;
    int64_t *by_direction = graph_direction_costs(pool, &network->graph);
    long double *weights = POOL_ARRAY(pool, long double, links);
    if (pool->failed) {
        return NULL;
    }
    int64_t divisor = 0;
    for (size_t i = 0; i < links; i++) {
        divisor = greatest_common_divisor(divisor, by_direction[2 * i]);
    }
    long double hop = 1;
    for (size_t i = 0; divisor > 0 && i < links; i++) {
        weights[i] = (long double)by_direction[2 * i] / (long double)divisor;
        hop += weights[i];
    }
    for (size_t i = 0; i < links; i++) {
        weights[i] += hop;
    }
    const int64_t *by_link = graph_costs(pool, network->topology, weights);
    for (size_t i = 0; by_link && i < 2 * links; i++) {
        by_direction[i] = by_link[i / 2];
    }
    return by_direction;
}

static const int64_t *ranking_weights(const RouteSearch *search) {
    if (search->request->algorithm == ALGORITHM_EXTENDED) {
        return search->metrics->extended;
    }
    if (search->request->algorithm != ALGORITHM_ROUTING) {
        return search->metrics->whole_cost;
    }
    if (search->network->model.routing == ROUTING_HOPS) {
        return hops_then_length(search->pool, search->network);
    }
    return graph_direction_costs(search->pool, &search->network->graph);
}

static Error *prepare(RouteSearch *search) {
    const RouteRequest *request = search->request;
    const Graph *whole = &search->network->graph;
    bool *allowed = POOL_ARRAY(search->pool, bool, whole->link_count);
    search->usable = POOL_ARRAY(search->pool, bool, graph_direction_count(whole));
    search->graph = graph_room(search->pool, whole);
    search->weights = ranking_weights(search);
    TRY(pool_check(search->pool));
    outage_mark_usable(whole, (Outage){request->avoided_links, request->avoided_nodes}, allowed);
    const double least_bps = round(request->min_bandwidth_mbps * BPS_PER_MBPS);
    for (uint32_t i = 0; i < graph_direction_count(whole); i++) {
        search->usable[i] = allowed[i / 2] && (double)search->metrics->free_bps[i] >= least_bps;
    }
    graph_weigh(whole, search->usable, search->weights, &search->graph);
    search->terms = (PathTerms){.graph = &search->graph,
                                .source = request->source,
                                .target = request->target,
                                .via_nodes = request->via_nodes,
                                .via_links = request->via_links,
                                .max_hops = request->max_hops,
                                .max_delay_ms = request->max_delay_ms,
                                .delay_ms = search->network->data_ms};
    return NULL;
}

/* The first path is the model's own, so that `route` and `analyze` agree where routes tie. */
static Error *list_paths(const RouteSearch *search, Pool *pool, const PathTerms *terms, size_t k,
                         PathList *list) {
    TreeSearch trees = tree_search_make(pool, terms->graph);
    TRY(pool_check(pool));
    const Tree *tree = tree_search(&trees, terms->graph, ROUTE_BY_LENGTH, terms->source);
    Path first = {0};
    if (tree_reaches(tree, terms->target)) {
        first = path_from_tree(pool, tree, terms->target);
    }
    return k_shortest(pool, terms, k, search->request->budget, first.nodes ? &first : NULL, list);
}

/* Lists the k shortest paths of the whole network, and keeps those that meet the terms. */
static Error *filter_first_k(RouteSearch *search, FoundRoutes *found) {
    Graph whole = graph_room(search->pool, &search->network->graph);
    TRY(pool_check(search->pool));
    graph_weigh(&search->network->graph, NULL, search->weights, &whole);
    const PathTerms unconstrained = {.graph = &whole,
                                     .source = search->request->source,
                                     .target = search->request->target,
                                     .max_hops = NO_INDEX,
                                     .max_delay_ms = INFINITY,
                                     .delay_ms = search->network->data_ms};
    PathList *list = search->list;
    TRY(list_paths(search, search->pool, &unconstrained, search->request->k, list));
    found->tried = list->count;
    for (size_t i = 0; i < found->tried; i++) {
        if (path_meets(&list->paths[i], &search->terms)) {
            list->paths[found->kept++] = list->paths[i];
        }
    }
    list->count = found->kept;
    return NULL;
}

static Error *take_policy_route(RouteSearch *search, Routing routing) {
    const uint32_t target = search->request->target;
    Router *router = router_make(search->pool, search->metrics, search->usable);
    TRY(pool_check(search->pool));
    const Tree *tree = router_route(router, routing, search->request->source, target);
    if (!tree_reaches(tree, target)) {
        search->list->end = SEARCH_NO_MORE;
        return NULL;
    }
    search->list->end = SEARCH_COMPLETE;
    return path_list_add(search->pool, search->list, path_from_tree(search->pool, tree, target));
}

static int64_t weight_of(const RouteSearch *search, const Path *path) {
    int64_t sum = 0;
    for (uint32_t i = 0; i < path->hops; i++) {
        sum += search->weights[path_direction(path, i)];
    }
    return sum;
}

/* Whether the graph has `k` paths, the cheapest within `most`. Counts the steps that it takes. */
static Error *has_paths(RouteSearch *search, size_t k, int64_t most, bool *enough) {
    Pool scratch = {0};
    PathList trial = {0};
    Error *error = list_paths(search, &scratch, &search->terms, k, &trial);
    *enough = !error && trial.end == SEARCH_COMPLETE && weight_of(search, trial.paths) <= most;
    pool_free(&scratch);
    search->list->steps += trial.steps;
    if (trial.end == SEARCH_BUDGET_SPENT) {
        search->list->end = SEARCH_BUDGET_SPENT;
    }
    return error;
}

/* Leaves in the graph, and marks in `wide`, the usable directions with at least this much room. */
static void cut_to_width(RouteSearch *search, double least_bps, bool *wide) {
    const Graph *whole = &search->network->graph;
    for (uint32_t i = 0; i < graph_direction_count(whole); i++) {
        wide[i] = search->usable[i] && (double)search->metrics->free_bps[i] >= least_bps;
    }
    graph_weigh(whole, wide, search->weights, &search->graph);
}

/* Cuts the links down to the highest width that leaves `k` paths, the cheapest within `most`. */
static Error *narrow_to_widest(RouteSearch *search, size_t k, int64_t most) {
    const uint32_t directions = graph_direction_count(&search->network->graph);
    double *widths = POOL_ARRAY(search->pool, double, directions);
    bool *wide = POOL_ARRAY(search->pool, bool, directions);
    TRY(pool_check(search->pool));
    uint32_t width_count = 0;
    for (uint32_t i = 0; i < search->network->graph.link_count; i++) {
        const int64_t *free_bps = &search->metrics->free_bps[2 * (size_t)i];
        widths[width_count++] = (double)free_bps[0];
        if (free_bps[1] != free_bps[0]) {
            widths[width_count++] = (double)free_bps[1];
        }
    }
    sort_doubles(widths, width_count);
    uint32_t low = 0;
    uint32_t high = width_count - 1;
    while (low < high) {
        const uint32_t middle = low + (high - low + 1) / 2;
        bool enough = false;
        cut_to_width(search, widths[middle], wide);
        TRY(has_paths(search, k, most, &enough));
        if (search->list->end == SEARCH_BUDGET_SPENT) {
            return NULL;
        }
        if (enough) {
            low = middle;
        } else {
            high = middle - 1;
        }
    }
    cut_to_width(search, widths[low], wide);
    search->usable = wide;
    return NULL;
}

/* The k widest, cheaper first among equals, are all paths above the k-th one's bottleneck and the
 * cheapest at it. So the answer is the cheapest path at the highest width that has k paths. */
static Error *shortest_of_widest(RouteSearch *search) {
    TRY(narrow_to_widest(search, search->request->k, INT64_MAX));
    if (search->list->end == SEARCH_BUDGET_SPENT) {
        return NULL;
    }
    return take_policy_route(search, ROUTING_SPF);
}

/* Paths that tie with the k-th count too, as they would if the wider came first among equals. */
static Error *add_widest_tie(RouteSearch *search) {
    PathList *list = search->list;
    TRY(narrow_to_widest(search, 1, weight_of(search, &list->paths[list->count - 1])));
    if (list->end == SEARCH_BUDGET_SPENT) {
        return NULL;
    }
    PathList widest = {0};
    TRY(list_paths(search, search->pool, &search->terms, 1, &widest));
    if (widest.count == 0) {
        return NULL;
    }
    return path_list_add(search->pool, list, widest.paths[0]);
}

/* Leaves only the widest of the listed paths. */
static Error *widest_of_shortest(RouteSearch *search) {
    PathList *list = search->list;
    if (list->count == 0) {
        return NULL;
    }
    if (list->end == SEARCH_COMPLETE && !search->request->filter_first_k) {
        TRY(add_widest_tie(search));
    }
    for (size_t i = 1; i < list->count; i++) {
        if (path_free_bps(&list->paths[i], search->metrics) >
            path_free_bps(&list->paths[0], search->metrics)) {
            list->paths[0] = list->paths[i];
        }
    }
    list->count = 1;
    if (list->end == SEARCH_NO_MORE) {
        list->end = SEARCH_COMPLETE;
    }
    return NULL;
}

Error *route_search(Pool *pool, const Metrics *metrics, const RouteRequest *request,
                    FoundRoutes *found) {
    *found = (FoundRoutes){0};
    RouteSearch search = {.pool = pool,
                          .network = metrics->network,
                          .metrics = metrics,
                          .request = request,
                          .list = &found->list};
    TRY(prepare(&search));
    if (request->disjoint != DISJOINT_NO) {
        return disjoint_pair(pool, &search.graph, request->source, request->target,
                             request->disjoint == DISJOINT_NODE, search.list);
    }
    if (request->algorithm == ALGORITHM_SPF) {
        return take_policy_route(&search, ROUTING_SPF);
    }
    if (request->algorithm == ALGORITHM_BAR) {
        return take_policy_route(&search, ROUTING_BAR);
    }
    if (request->algorithm == ALGORITHM_K_BAR) {
        return shortest_of_widest(&search);
    }
    if (request->filter_first_k) {
        TRY(filter_first_k(&search, found));
    } else {
        TRY(list_paths(&search, pool, &search.terms, request->k, search.list));
    }
    if (request->algorithm == ALGORITHM_K_SPF) {
        return widest_of_shortest(&search);
    }
    return NULL;
}
