#include "routing/metrics.h"

/* A multiple of every whole number to 16, so that loads such as 1/3 + 1/3 and 2/3 tie. */
#define LOAD_UNITS (720720.0 * 1e6)
#define MOST_FREE_BPS 1e18

static Error *lacks_on_link(const Network *network, const Link *link, const char *policy,
                            const char *column, const char *remedy) {
    return error_new("%s needs the column %s, which the link from %s to %s lacks; %s", policy,
                     column, network_name(network, link->source),
                     network_name(network, link->target), remedy);
}

static bool any_link_has(const Topology *topology, LinkField field) {
    for (uint32_t i = 0; i < topology->link_count; i++) {
        const Link *link = &topology->links[i];
        if (link->field[field] >= 0 || link->field[link_reverse_field(field)] >= 0) {
            return true;
        }
    }
    return false;
}

static Error *require_node_columns(const Network *network, unsigned needs, const char *policy) {
    bool any_load = false;
    for (uint32_t i = 0; i < network->node_count; i++) {
        const Node *node = &network->topology->nodes[i];
        if (!(node->field[NODE_CAPACITY] > 0)) {
            return error_new("%s needs the node column capacity_mbps above 0, which %s lacks; add "
                             "it in the nodes file",
                             policy, node->name);
        }
        any_load |= node->field[NODE_LOAD] >= 0;
    }
    if (needs & NEED_NODE_LOAD && !any_load) {
        return error_new("%s needs the node column load_mbps; add it in the nodes file", policy);
    }
    return NULL;
}

Error *metrics_require(const Network *network, unsigned needs, const char *policy) {
    const Topology *topology = network->topology;
    const bool has_costs = any_link_has(topology, LINK_COST);
    const bool needs_bandwidths = needs & NEED_BANDWIDTH && !network->model.rate_for_all;
    const bool needs_costs = needs & NEED_COST && has_costs;
    const bool needs_lengths = needs & NEED_COST && !has_costs;
    for (const Link *link = topology->links; link < topology->links + topology->link_count;
         link++) {
        if (needs_bandwidths && isnan(link->field[LINK_BANDWIDTH])) {
            return lacks_on_link(network, link, policy, "bandwidth_mbps",
                                 "add it, or give every link one --rate");
        }
        if (needs_costs && isnan(link->field[LINK_COST])) {
            return lacks_on_link(network, link, policy, "cost",
                                 "give every link one, or none to use lengths");
        }
        if (needs_lengths && !link_measured(link)) {
            return lacks_on_link(network, link, policy, "cost or a length",
                                 "add one, or give --default-length");
        }
    }
    if (needs & NEED_LINK_LOAD && !any_link_has(topology, LINK_LOAD)) {
        return error_new("%s needs the link column load_mbps; add it to the edge list", policy);
    }
    if (needs & (NEED_NODE_LOAD | NEED_NODE_CAPACITY)) {
        return require_node_columns(network, needs, policy);
    }
    return NULL;
}

/* 0 where the capacity is unknown. */
static double share_used(double load_mbps, double capacity_mbps) {
    return capacity_mbps > 0 ? load_mbps / capacity_mbps : 0;
}

double metrics_node_load(const Metrics *metrics, uint32_t node) {
    return share_used(metrics->node_load_mbps[node], metrics->capacity_mbps[node]);
}

double metrics_link_load(const Metrics *metrics, uint32_t direction) {
    return share_used(metrics->load_mbps[direction], metrics->bandwidth_mbps[direction]);
}

static int64_t link_free_bps(const Metrics *metrics, uint32_t direction) {
    if (isnan(metrics->bandwidth_mbps[direction])) {
        return UNLIMITED;
    }
    const double free_mbps =
        fmax(metrics->bandwidth_mbps[direction] - metrics->load_mbps[direction], 0);
    return llround(fmin(free_mbps * BPS_PER_MBPS, MOST_FREE_BPS));
}

/* A link's extended weight is a sum of four loads. */
static bool units_overflow(const Metrics *metrics, double load) {
    return 4 * load * metrics->network->node_count * metrics->load_units > MOST_ROUTE_COST;
}

static int64_t whole_node_load(const Metrics *metrics, uint32_t node) {
    return llround(metrics_node_load(metrics, node) * metrics->load_units);
}

static void refresh_direction(const Metrics *metrics, uint32_t direction) {
    metrics->free_bps[direction] = link_free_bps(metrics, direction);
    metrics->link_load[direction] =
        llround(metrics_link_load(metrics, direction) * metrics->load_units);
}

/* Charging a node on leaving it differs from charging half on each of its links only by the two
 * ends' weights, which every route between them shares. So both directions charge half of each end.
 */
static void refresh_extended(const Metrics *metrics, size_t link, uint32_t end, uint32_t other) {
    const int64_t ends = metrics->node_load[end] + metrics->node_load[other];
    for (size_t direction = 2 * link; direction < 2 * link + 2; direction++) {
        metrics->extended[direction] = 2 * metrics->link_load[direction] + ends;
    }
}

void metrics_refresh(Metrics *metrics) {
    const Topology *topology = metrics->network->topology;
    const uint32_t directions = 2 * topology->link_count;
    double heaviest = 1;
    for (uint32_t i = 0; i < directions; i++) {
        heaviest = fmax(heaviest, metrics_link_load(metrics, i));
    }
    for (uint32_t i = 0; i < topology->node_count; i++) {
        heaviest = fmax(heaviest, metrics_node_load(metrics, i));
    }
    metrics->load_units = LOAD_UNITS;
    while (units_overflow(metrics, heaviest)) {
        metrics->load_units /= 10;
    }
    for (uint32_t i = 0; i < topology->node_count; i++) {
        metrics->node_load[i] = whole_node_load(metrics, i);
    }
    for (uint32_t i = 0; i < directions; i++) {
        refresh_direction(metrics, i);
    }
    for (uint32_t i = 0; i < topology->link_count; i++) {
        refresh_extended(metrics, i, topology->links[i].source, topology->links[i].target);
    }
}

static double heaviest_on_route(const Metrics *metrics, const Tree *tree, uint32_t target) {
    double heaviest = metrics_node_load(metrics, tree->steps[0].node);
    for (uint32_t at = tree->step_of[target]; at > 0; at = tree->steps[at].parent) {
        heaviest = fmax(heaviest, metrics_node_load(metrics, tree->steps[at].node));
        heaviest = fmax(heaviest, metrics_link_load(metrics, tree_direction(tree, at)));
    }
    return heaviest;
}

static void refresh_node(const Metrics *metrics, uint32_t node) {
    const Graph *graph = &metrics->network->graph;
    metrics->node_load[node] = whole_node_load(metrics, node);
    for (const Arc *arc = arcs_begin(graph, node); arc < arcs_end(graph, node); arc++) {
        refresh_extended(metrics, arc->link, node, arc->node);
    }
}

void metrics_refresh_route(Metrics *metrics, const Tree *tree, uint32_t target) {
    if (units_overflow(metrics, heaviest_on_route(metrics, tree, target))) {
        metrics_refresh(metrics);
        return;
    }
    for (uint32_t at = tree->step_of[target]; at > 0; at = tree->steps[at].parent) {
        refresh_direction(metrics, tree_direction(tree, at));
        refresh_node(metrics, tree->steps[at].node);
    }
    refresh_node(metrics, tree->steps[0].node);
}

static void read_direction(const Metrics *metrics, size_t direction) {
    const Network *network = metrics->network;
    const Topology *topology = network->topology;
    metrics->cost[direction] = network->length_km[direction / 2];
    if (metrics->has_cost_column) {
        metrics->cost[direction] = direction_value(topology, direction, LINK_COST);
    }
    metrics->bandwidth_mbps[direction] = direction_value(topology, direction, LINK_BANDWIDTH);
    if (network->model.rate_for_all) {
        metrics->bandwidth_mbps[direction] = network->model.rate_bps / BPS_PER_MBPS;
    }
    metrics->load_mbps[direction] = fmax(direction_value(topology, direction, LINK_LOAD), 0);
}

static bool capacities_differ(const Metrics *metrics) {
    const double *bandwidths = metrics->bandwidth_mbps;
    for (size_t i = 0; i < graph_direction_count(&metrics->network->graph); i += 2) {
        if (islessgreater(bandwidths[i], bandwidths[i + 1]) ||
            metrics->load_mbps[i] != metrics->load_mbps[i + 1]) {
            return true;
        }
    }
    return false;
}

Error *metrics_build(Pool *pool, const Network *network, Metrics *metrics) {
    const Topology *topology = network->topology;
    const size_t directions = graph_direction_count(&network->graph);
    const size_t nodes = topology->node_count;
    *metrics = (Metrics){.network = network,
                         .has_cost_column = any_link_has(topology, LINK_COST),
                         .cost = POOL_ARRAY(pool, double, directions),
                         .bandwidth_mbps = POOL_ARRAY(pool, double, directions),
                         .load_mbps = POOL_ARRAY(pool, double, directions),
                         .free_bps = POOL_ARRAY(pool, int64_t, directions),
                         .link_load = POOL_ARRAY(pool, int64_t, directions),
                         .extended = POOL_ARRAY(pool, int64_t, directions),
                         .capacity_mbps = POOL_ARRAY(pool, double, nodes),
                         .node_load_mbps = POOL_ARRAY(pool, double, nodes),
                         .node_load = POOL_ARRAY(pool, int64_t, nodes),
                         .free_entries = POOL_ARRAY(pool, int64_t, nodes)};
    TRY(pool_check(pool));
    for (size_t i = 0; i < directions; i++) {
        read_direction(metrics, i);
    }
    metrics->capacities_differ = capacities_differ(metrics);
    if (metrics->has_cost_column) {
        metrics->whole_cost = graph_column_costs(pool, topology);
    } else {
        metrics->whole_cost = graph_direction_costs(pool, &network->graph);
    }
    for (size_t i = 0; i < nodes; i++) {
        const double *field = topology->nodes[i].field;
        metrics->capacity_mbps[i] = field[NODE_CAPACITY];
        metrics->node_load_mbps[i] = fmax(field[NODE_LOAD], 0);
        const double entries = field[NODE_FREE_ENTRIES];
        metrics->free_entries[i] = isnan(entries) ? UNLIMITED : (int64_t)entries;
    }
    metrics_refresh(metrics);
    return pool_check(pool);
}

static int64_t lesser(int64_t a, int64_t b) {
    return a < b ? a : b;
}

double path_cost(const Path *path, const Metrics *metrics) {
    double sum = 0;
    for (uint32_t hop = 0; hop < path->hops; hop++) {
        sum += metrics->cost[path_direction(path, hop)];
    }
    return sum;
}

int64_t path_free_bps(const Path *path, const Metrics *metrics) {
    int64_t least = UNLIMITED;
    for (uint32_t hop = 0; hop < path->hops; hop++) {
        least = lesser(least, metrics->free_bps[path_direction(path, hop)]);
    }
    return least;
}

int64_t path_free_entries(const Path *path, const Metrics *metrics) {
    int64_t least = UNLIMITED;
    for (uint32_t hop = 0; hop < path->hops; hop++) {
        least = lesser(least, metrics->free_entries[path->nodes[hop + 1]]);
    }
    return least;
}
