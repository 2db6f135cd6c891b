#include "routing/steering/setup_table.h"

#include "model/setup.h"
#include "routing/router.h"

Error *single_routes_find(Pool *pool, const Network *network, const Tree **trees) {
    if (network->model.routing > ROUTING_LENGTH) {
        Network by_policy = *network;
        TRY(policy_route_data(pool, &by_policy));
        *trees = by_policy.policy_routes;
        return NULL;
    }
    const uint32_t n = network->node_count;
    Tree *found = POOL_ARRAY(pool, Tree, n);
    TreeSearch search = tree_search_make(pool, &network->graph);
    TRY(pool_check(pool));
    for (uint32_t source = 0; source < n; source++) {
        const Tree *tree = network_data_routes(network, &search, source);
        found[source] =
            (Tree){pool_copy(pool, tree->steps, tree->step_count, sizeof(Step)), tree->step_count,
                   pool_copy(pool, tree->step_of, n, sizeof(uint32_t))};
    }
    *trees = found;
    return pool_check(pool);
}

uint32_t way_route(const Tree *trees, const SteeredFlow *flow, const Way *way, uint32_t *nodes) {
    uint32_t hops = 0;
    for (uint32_t leg = 0; leg <= way->count; leg++) {
        const Tree *tree = &trees[way_node(flow, way, leg)];
        hops += tree_route(tree, way_node(flow, way, leg + 1), nodes + hops) - 1;
    }
    return hops + 1;
}

/* The sums are weighted by rate. */
typedef struct {
    double ms[SCHEME_COUNT];
    double steered_flows_ms[SCHEME_COUNT];
    double worst_ms[SCHEME_COUNT];
    double steered_flows_mbps;
    double hops;
    double segments;
    uint64_t switches; /* a route that passes one twice needs two entries there */
    uint32_t most_segments;
} Sums;

typedef struct {
    const Instance *instance;
    const Tree *trees;
    const ControlPlane *control;
    uint32_t *route;
} Timing;

/* A header always fits, as a limit on depth limits the waypoints, so there is no relay. */
static void time_route(const Timing *timing, uint32_t count, double ms[SCHEME_COUNT]) {
    const Network *network = timing->instance->network;
    const uint32_t *route = timing->route;
    double data_ms = 0;
    double slowest_ms = SETUP_NO_BARRIER;
    for (uint32_t at = 1; at < count; at++) {
        data_ms += network->data_ms[graph_arc(&network->graph, route[at - 1], route[at])->link];
        slowest_ms = larger(slowest_ms, setup_round_trip_to(timing->control, route[0], route[at]));
    }
    const double request_ms = setup_request_ms(timing->control->latency_ms[route[0]]);
    ms[HOP_BY_HOP] = setup_time_ms(&network->model, request_ms, data_ms, slowest_ms);
    ms[SOURCE_ROUTED] = setup_time_ms(&network->model, request_ms, data_ms, SETUP_NO_BARRIER);
}

static void add_flow(const Timing *timing, const SteeredFlow *flow, const Way *way, bool is_steered,
                     Sums *sums) {
    const uint32_t count = way_route(timing->trees, flow, way, timing->route);
    const uint32_t segments = way->count + 1;
    const double steered_mbps = is_steered ? flow->rate_mbps : 0;
    sums->hops += flow->rate_mbps * (count - 1);
    sums->segments += flow->rate_mbps * segments;
    sums->switches += count;
    sums->steered_flows_mbps += steered_mbps;
    if (segments > sums->most_segments) {
        sums->most_segments = segments;
    }
    double ms[SCHEME_COUNT] = {NAN, NAN};
    if (timing->control) {
        time_route(timing, count, ms);
    }
    for (Scheme scheme = HOP_BY_HOP; scheme < SCHEME_COUNT; scheme++) {
        sums->ms[scheme] += flow->rate_mbps * ms[scheme];
        sums->steered_flows_ms[scheme] += steered_mbps * ms[scheme];
        sums->worst_ms[scheme] = fmax(sums->worst_ms[scheme], ms[scheme]);
    }
}

static void add_rows(Table *table, const Timing *timing, const char *routes, const Sums *sums) {
    const Network *network = timing->instance->network;
    const double all_mbps = flows_total_weight(&network->flows);
    const char *controllers = NULL;
    if (timing->control) {
        const NodeSet sites = timing->control->sites;
        controllers = topology_node_list(table->pool, network->topology, sites.nodes, sites.count);
    }
    for (Scheme scheme = HOP_BY_HOP; scheme < SCHEME_COUNT; scheme++) {
        const bool has_header = scheme == SOURCE_ROUTED;
        TABLE_ROW(table, cell_text(routes), cell_text(SCHEME_NAMES[scheme]), cell_text(controllers),
                  cell_real(sums->ms[scheme] / all_mbps), cell_real(sums->worst_ms[scheme]),
                  cell_real(sums->steered_flows_ms[scheme] / sums->steered_flows_mbps),
                  cell_count(has_header ? timing->instance->flow_count : sums->switches),
                  cell_real(sums->hops / all_mbps),
                  has_header ? cell_real(sums->segments / all_mbps) : cell_empty(),
                  has_header ? cell_count(sums->most_segments) : cell_empty());
    }
}

Error *setup_table_add(const Instance *instance, const Tree *trees, const Way *ways,
                       const ControlPlane *control, Results *results) {
    const size_t longest_route = (size_t)(MOST_WAYPOINTS + 1) * instance->node_count;
    const Timing timing = {instance, trees, control,
                           POOL_ARRAY(results->pool, uint32_t, longest_route)};
    TRY(pool_check(results->pool));
    Sums direct = {.worst_ms = {NAN, NAN}};
    Sums steered = direct;
    for (uint32_t i = 0; i < instance->flow_count; i++) {
        add_flow(&timing, &instance->flows[i], &(Way){0}, ways[i].count > 0, &direct);
        add_flow(&timing, &instance->flows[i], &ways[i], ways[i].count > 0, &steered);
    }
    Table *table = results_add(results, "setup",
                               "routes:text scheme:text controllers:text mean_ms worst_ms "
                               "steered_flows_mean_ms entries:int mean_hops mean_segments "
                               "max_segments:int");
    add_rows(table, &timing, "direct", &direct);
    add_rows(table, &timing, "steered", &steered);
    return NULL;
}
