#include "model/network.h"

#include "base/parallel.h"
#include "graph/components.h"
#include "graph/pruning.h"
#include "model/header.h"

#include <assert.h>

enum { M_PER_S_IN_KM_PER_MS = 1000000, BPS_IN_MBPS = 1000000, MS_PER_BYTE_AT_1_BPS = 8000 };

const char *const SCHEME_NAMES[SCHEME_COUNT] = {"hop-by-hop", "source-routed"};

Model model_default(void) {
    return (Model){.speed_m_per_s = 2e8,
                   .rate_bps = 1e9,
                   .data_bytes = 1000,
                   .control_bytes = 100,
                   .stretch = 1,
                   .scale = 1};
}

double model_km_per_ms(const Model *model) {
    return model->speed_m_per_s / M_PER_S_IN_KM_PER_MS;
}

/* The links' own lengths, or else their delays, which serve as costs as they are unless a route's
 * sum could overflow. NULL then, or where the pool failed. */
static int64_t *exact_costs(Pool *pool, const Topology *topology, bool lengths) {
    int64_t *costs = pool_alloc_aligned(pool, topology->link_count, sizeof(int64_t));
    if (!costs) {
        return NULL;
    }
    int64_t largest = 0;
    for (uint32_t i = 0; i < topology->link_count; i++) {
        costs[i] = lengths ? topology->links[i].length_nm : topology->links[i].delay_fs;
        largest = costs[i] > largest ? costs[i] : largest;
    }
    return (long double)largest * topology->node_count <= MOST_ROUTE_COST ? costs : NULL;
}

/* Routes compare lengths, else delays. Only where a file mixes the two is a delay turned into the
 * length that takes as long. */
static int64_t *route_costs(Pool *pool, const Topology *topology, const Model *model) {
    bool all_lengths = true;
    bool all_delays = true;
    for (uint32_t i = 0; i < topology->link_count; i++) {
        all_lengths &= topology->links[i].length_nm != NOT_GIVEN;
        all_delays &= topology->links[i].delay_fs != NOT_GIVEN;
    }
    if (all_lengths || all_delays) {
        int64_t *costs = exact_costs(pool, topology, all_lengths);
        if (costs) {
            return costs;
        }
    }
    long double *weights = pool_alloc_aligned(pool, topology->link_count, sizeof(long double));
    if (!weights) {
        return NULL;
    }
    long double nm_per_fs = 1;
    if (!all_delays) {
        nm_per_fs = (long double)model->speed_m_per_s / M_PER_S_IN_KM_PER_MS / model->stretch;
    }
    for (uint32_t i = 0; i < topology->link_count; i++) {
        const Link *link = &topology->links[i];
        if (!all_lengths && link->delay_fs != NOT_GIVEN) {
            weights[i] = (long double)link->delay_fs * nm_per_fs;
        } else {
            weights[i] = (long double)link->length_nm;
        }
    }
    return graph_costs(pool, topology, weights);
}

static Error *build_costed_graph(Pool *pool, Network *network) {
    Pool scratch = {0};
    const int64_t *costs = route_costs(&scratch, network->topology, &network->model);
    Error *error = pool_check(&scratch);
    if (!error) {
        error = graph_build(pool, network->topology, costs, &network->graph);
    }
    pool_free(&scratch);
    return error;
}

/* The graph by whose costs a node segment is forwarded. */
static Error *build_segment_graph(Pool *pool, const Network *network, Graph *graph) {
    const Topology *topology = network->topology;
    uint32_t costed = 0;
    for (uint32_t i = 0; i < topology->link_count; i++) {
        costed += isnan(topology->links[i].field[LINK_COST]) ? 0U : 1U;
    }
    if (costed == 0 && topology_unmeasured_links(topology) > 0) {
        return error_new("--header %s needs a cost or a length on every link of %s; add a "
                         "cost column, or give --default-length, such as 100km",
                         header_name(network->model.header), topology->name);
    }
    if (costed == 0) {
        *graph = network->graph;
        return NULL;
    }
    if (costed < topology->link_count) {
        return error_new("--header %s goes by cost, which only %u of the %u links of %s "
                         "have; give every link one, or none to use lengths",
                         header_name(network->model.header), costed, topology->link_count,
                         topology->name);
    }
    const int64_t *costs = graph_column_costs(pool, topology);
    *graph = graph_room(pool, &network->graph);
    TRY(pool_check(pool));
    graph_weigh(&network->graph, NULL, costs, graph);
    return NULL;
}

static Error *find_sole_paths(Pool *pool, Network *network) {
    Pool scratch = {0};
    Graph graph;
    Error *error = build_segment_graph(&scratch, network, &graph);
    if (!error) {
        error = sole_paths_build(pool, &graph, &network->sole_paths);
    }
    pool_free(&scratch);
    return error;
}

/* The graph in which the network's routes are searched. */
static Graph searched_graph(const Network *network) {
    const Shortcuts *shortcuts = &network->shortcuts;
    Graph graph = network->graph;
    const bool is_as_built = shortcuts->whole_arcs && shortcuts->whole_arcs == graph.arcs;
    if (is_as_built && model_route_order(&network->model) == ROUTE_BY_LENGTH) {
        graph.first_arc = shortcuts->pruned.first_arc;
        graph.arcs = shortcuts->pruned.arcs;
    }
    return graph;
}

Error *network_cache_routes(Pool *pool, Network *network) {
    const double most_bytes = 128e6;
    const double most_share_of_memory = 1.0 / 32;
    assert(network->shortcuts.whole_arcs == network->graph.arcs);
    const Graph graph = searched_graph(network);
    const double bytes = tree_cache_bytes(&graph);
    if (!network->shortcuts.trees && bytes <= most_bytes &&
        bytes <= most_share_of_memory * memory_limit_bytes()) {
        network->shortcuts.trees =
            tree_cache_make(pool, &graph, model_route_order(&network->model));
    }
    return pool_check(pool);
}

/* Searches by hops need none, as they end early in a dense graph. */
static Error *prepare_shortcuts(Pool *pool, Network *network) {
    const Graph *graph = &network->graph;
    Shortcuts *shortcuts = &network->shortcuts;
    *shortcuts = (Shortcuts){.whole_arcs = graph->arcs, .pruned = *graph};
    if (model_route_order(&network->model) != ROUTE_BY_LENGTH) {
        return NULL;
    }
    TRY(graph_prune(pool, graph, &shortcuts->pruned));
    const double arc_bytes = (double)graph_direction_count(graph) * sizeof(Arc);
    if (tree_cache_bytes(graph) <= arc_bytes) {
        shortcuts->trees = tree_cache_make(pool, &shortcuts->pruned, ROUTE_BY_LENGTH);
    }
    return pool_check(pool);
}

static double ms_per_byte_at(const Model *model, double own_mbps) {
    if (model->rate_for_all || isnan(own_mbps)) {
        return MS_PER_BYTE_AT_1_BPS / model->rate_bps;
    }
    return MS_PER_BYTE_AT_1_BPS / (own_mbps * BPS_IN_MBPS);
}

double network_direction_ms_per_byte(const Network *network, size_t direction) {
    return ms_per_byte_at(&network->model,
                          direction_value(network->topology, direction, LINK_BANDWIDTH));
}

static void time_link(Network *network, size_t i) {
    const Model *model = &network->model;
    const Link *link = &network->topology->links[i];
    const double km_per_ms = model_km_per_ms(model);
    const double km = fine_value(link->length_nm) * model->stretch * model->scale;
    double propagation = km / km_per_ms;
    if (link->delay_fs != NOT_GIVEN) {
        propagation = fine_value(link->delay_fs) * model->scale;
    }
    network->length_km[i] = isnan(km) ? propagation * km_per_ms : km;
    network->propagation_ms[i] = propagation;
    network->ms_per_byte[i] = ms_per_byte_at(
        model, fmin(link->field[LINK_BANDWIDTH], link->field[LINK_REVERSE_BANDWIDTH]));
    network->data_ms[i] = propagation + model->data_bytes * network->ms_per_byte[i];
    network->control_ms[i] = propagation + model->control_bytes * network->ms_per_byte[i];
}

/* What another network has found that holds for the one being built. */
typedef struct {
    bool graph; /* with its shortcuts */
    bool sole_paths;
    bool policy_routes;
} Reusable;

/* Routes and segments go by the cost column, else by lengths before any scale is applied. */
static Reusable reusable_of(const Network *known, const Topology *topology, const Model *model) {
    if (!known) {
        return (Reusable){0};
    }
    bool same_lengths = true;
    bool same_costs = true;
    for (uint32_t i = 0; topology != known->topology && i < topology->link_count; i++) {
        const Link *link = &topology->links[i];
        const Link *before = &known->topology->links[i];
        if (link->length_nm != before->length_nm || link->delay_fs != before->delay_fs) {
            same_lengths = false;
            same_costs &= !isnan(link->field[LINK_COST]);
        }
    }
    const bool same_policy =
        model->routing == known->model.routing && model->tie_rank == known->model.tie_rank;
    return (Reusable){.graph = same_lengths &&
                               model_route_order(model) == model_route_order(&known->model),
                      .sole_paths = same_costs && known->sole_paths.before,
                      .policy_routes = known->policy_routes && same_policy &&
                                       (same_costs || model->routing == ROUTING_EXTENDED)};
}

static Error *build_graph(Pool *pool, bool all_measured, Network *network) {
    TRY(components_require_one(network->topology));
    if (all_measured) {
        TRY(build_costed_graph(pool, network));
    } else {
        TRY(graph_build(pool, network->topology, NULL, &network->graph));
    }
    network->graph.tie_rank = network->model.tie_rank;
    return prepare_shortcuts(pool, network);
}

static Error *find_pair_routes(Pool *pool, const Network *known, Reusable reusable,
                               Network *network) {
    if (reusable.sole_paths) {
        network->sole_paths = known->sole_paths;
    } else if (network->model.header != HEADER_PORTS) {
        TRY(find_sole_paths(pool, network));
    }
    if (reusable.policy_routes) {
        network->policy_routes = known->policy_routes;
        network->most_steps = known->most_steps;
    } else if (network->model.route_data) {
        TRY(network->model.route_data(pool, network));
    }
    return NULL;
}

Error *network_build_like(Pool *pool, const Topology *topology, const Model *model,
                          const Network *known, Network *network) {
    const Reusable reusable = reusable_of(known, topology, model);
    const uint32_t unknown = topology_unmeasured_links(topology);
    if (unknown > 0 && model->routing == ROUTING_LENGTH) {
        return error_new("%s has %u links of unknown length, so it cannot be routed by length; "
                         "give them one with --default-length, such as 100km",
                         topology->name, unknown);
    }
    const size_t links = topology->link_count;
    *network = (Network){.topology = topology,
                         .model = *model,
                         .node_count = topology->node_count,
                         .most_steps = topology->node_count,
                         .length_km = pool_alloc_aligned(pool, links, sizeof(double)),
                         .propagation_ms = pool_alloc_aligned(pool, links, sizeof(double)),
                         .ms_per_byte = pool_alloc_aligned(pool, links, sizeof(double)),
                         .data_ms = pool_alloc_aligned(pool, links, sizeof(double)),
                         .control_ms = pool_alloc_aligned(pool, links, sizeof(double))};
    TRY(pool_check(pool));
    if (reusable.graph) {
        network->graph = known->graph;
        network->graph.tie_rank = model->tie_rank;
        network->shortcuts = known->shortcuts;
    } else {
        TRY(build_graph(pool, unknown == 0, network));
    }
    if (model->flows) {
        assert(model->flows->node_count == topology->node_count);
        network->flows = *model->flows;
    } else {
        TRY(flows_build(pool, topology, &(FlowsRule){.kind = FLOWS_ALL_PAIRS}, &network->flows));
    }
    for (size_t i = 0; i < links; i++) {
        time_link(network, i);
    }
    return find_pair_routes(pool, known, reusable, network);
}

Error *network_build_untimed(Pool *pool, const Topology *topology, const Model *model,
                             Network *network) {
    return network_build_like(pool, topology, model, NULL, network);
}

Error *network_build(Pool *pool, const Topology *topology, const Model *model, Network *network) {
    const uint32_t unknown = topology_unmeasured_links(topology);
    if (unknown > 0) {
        return error_new(
            "%u of the %u links of %s have no known length, so nothing can be timed; give them one "
            "with --default-length, such as 100km, or supply coordinates with --nodes FILE",
            unknown, topology->link_count, topology->name);
    }
    return network_build_untimed(pool, topology, model, network);
}

const Tree *network_control_routes(const Network *network, TreeSearch *search, uint32_t source) {
    const Graph graph = searched_graph(network);
    return tree_cache_search(network->shortcuts.trees, search, &graph,
                             model_route_order(&network->model), source);
}

const Tree *network_data_routes(const Network *network, TreeSearch *search, uint32_t source) {
    if (network->policy_routes) {
        return &network->policy_routes[source];
    }
    return network_control_routes(network, search, source);
}

Walker *walkers_make(Pool *pool, const Network *network, size_t workers) {
    Walker *walkers = POOL_ARRAY(pool, Walker, workers);
    for (size_t i = 0; walkers && i < workers; i++) {
        walkers[i] = (Walker){tree_search_make(pool, &network->graph),
                              POOL_ARRAY(pool, double, network->most_steps),
                              POOL_ARRAY(pool, double, network->node_count)};
    }
    return pool->failed ? NULL : walkers;
}

const double *network_latencies(const Network *network, Walker *walker, uint32_t site) {
    const Tree *tree = network_control_routes(network, &walker->search, site);
    tree_sum(tree, network->control_ms, walker->by_step);
    for (uint32_t node = 0; node < network->node_count; node++) {
        walker->by_node[node] = walker->by_step[tree->step_of[node]];
    }
    return walker->by_node;
}

size_t network_workers(const Network *network, size_t trees) {
    const double operations_a_link = 10;
    return parallel_workers(operations_a_link * (double)trees * network->graph.link_count);
}
