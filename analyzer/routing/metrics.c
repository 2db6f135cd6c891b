#include "routing/metrics.h"

/* A multiple of every whole number to 16, so that loads such as 1/3 + 1/3 and 2/3 tie. */
#define LOAD_UNITS (720720.0 * 1e6)

static Error *lacks_on_link(const Network *network, const Link *link, const char *policy,
                            const char *column, const char *remedy) {
    return error_new("%s needs the column %s, which the link from %s to %s lacks; %s", policy,
                     column, network_name(network, link->source),
                     network_name(network, link->target), remedy);
}

static bool any_link_has(const Topology *topology, LinkField field) {
    bool found = false;
    for (uint32_t i = 0; i < topology->link_count; i++) {
        found |= topology->links[i].field[field] >= 0;
    }
    return found;
}

static Error *require_node_loads(const Network *network, const char *policy) {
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
    return any_load
               ? NULL
               : error_new("%s needs the node column load_mbps; add it in the nodes file", policy);
}

Error *metrics_require(const Network *network, unsigned needs, const char *policy) {
    const Topology *topology = network->topology;
    const bool has_costs = any_link_has(topology, LINK_COST);
    for (const Link *link = topology->links; link < topology->links + topology->link_count;
         link++) {
        if (needs & NEED_BANDWIDTH && !network->model.rate_for_all &&
            isnan(link->field[LINK_BANDWIDTH])) {
            return lacks_on_link(network, link, policy, "bandwidth_mbps",
                                 "add it, or give every link one --rate");
        }
        if (needs & NEED_COST && has_costs && isnan(link->field[LINK_COST])) {
            return lacks_on_link(network, link, policy, "cost",
                                 "give every link one, or none to use lengths");
        }
        if (needs & NEED_COST && !has_costs && !link_measured(link)) {
            return lacks_on_link(network, link, policy, "cost or a length",
                                 "add one, or give --default-length");
        }
    }
    if (needs & NEED_LINK_LOAD && !any_link_has(topology, LINK_LOAD)) {
        return error_new("%s needs the link column load_mbps; add it to the edge list", policy);
    }
    return needs & NEED_NODE_LOAD ? require_node_loads(network, policy) : NULL;
}

double metrics_node_load(const Metrics *metrics, uint32_t node) {
    return metrics->capacity_mbps[node] > 0
               ? metrics->node_load_mbps[node] / metrics->capacity_mbps[node]
               : 0;
}

double metrics_link_load(const Metrics *metrics, uint32_t link) {
    return metrics->bandwidth_mbps[link] > 0
               ? metrics->load_mbps[link] / metrics->bandwidth_mbps[link]
               : 0;
}

/* Charging a node on leaving it differs from charging half on each of its links only by the two
 * ends' weights, which every route between them shares. So `extended` can be undirected. */
void metrics_refresh(const Metrics *metrics) {
    const Topology *topology = metrics->network->topology;
    double heaviest = 1;
    for (uint32_t i = 0; i < topology->link_count; i++) {
        heaviest = fmax(heaviest, metrics_link_load(metrics, i));
    }
    for (uint32_t i = 0; i < topology->node_count; i++) {
        heaviest = fmax(heaviest, metrics_node_load(metrics, i));
    }
    double units = LOAD_UNITS;
    while (4 * heaviest * topology->node_count * units > 2e18) {
        units /= 10;
    }
    for (uint32_t i = 0; i < topology->link_count; i++) {
        const Link *link = &topology->links[i];
        metrics->free_bps[i] =
            isnan(metrics->bandwidth_mbps[i])
                ? UNLIMITED
                : llround(fmin(fmax(metrics->bandwidth_mbps[i] - metrics->load_mbps[i], 0) * 1e6,
                               1e18));
        metrics->link_load[i] = llround(metrics_link_load(metrics, i) * units);
        metrics->extended[i] = 2 * metrics->link_load[i] +
                               llround(metrics_node_load(metrics, link->source) * units) +
                               llround(metrics_node_load(metrics, link->target) * units);
    }
}

Error *metrics_build(Pool *pool, const Network *network, Metrics *metrics) {
    const Topology *topology = network->topology;
    const size_t links = topology->link_count;
    const size_t nodes = topology->node_count;
    *metrics = (Metrics){network,
                         any_link_has(topology, LINK_COST),
                         POOL_ARRAY(pool, double, links),
                         NULL,
                         POOL_ARRAY(pool, double, links),
                         POOL_ARRAY(pool, double, links),
                         POOL_ARRAY(pool, int64_t, links),
                         POOL_ARRAY(pool, int64_t, links),
                         POOL_ARRAY(pool, int64_t, links),
                         POOL_ARRAY(pool, double, nodes),
                         POOL_ARRAY(pool, double, nodes),
                         POOL_ARRAY(pool, int64_t, nodes)};
    long double *fine_costs = POOL_ARRAY(pool, long double, links);
    TRY(pool_check(pool));
    for (size_t i = 0; i < links; i++) {
        const double *field = topology->links[i].field;
        metrics->cost[i] = metrics->has_cost_column ? field[LINK_COST] : network->length_km[i];
        fine_costs[i] = (long double)fmax(field[LINK_COST], 0) * 1e9L;
        metrics->bandwidth_mbps[i] =
            network->model.rate_for_all ? network->model.rate_bps / 1e6 : field[LINK_BANDWIDTH];
        metrics->load_mbps[i] = fmax(field[LINK_LOAD], 0);
    }
    metrics->whole_cost = metrics->has_cost_column ? graph_costs(pool, topology, fine_costs)
                                                   : graph_link_costs(pool, &network->graph);
    for (size_t i = 0; i < nodes; i++) {
        const double *field = topology->nodes[i].field;
        metrics->capacity_mbps[i] = field[NODE_CAPACITY];
        metrics->node_load_mbps[i] = fmax(field[NODE_LOAD], 0);
        metrics->free_entries[i] =
            isnan(field[NODE_FREE_ENTRIES]) ? UNLIMITED : (int64_t)field[NODE_FREE_ENTRIES];
    }
    metrics_refresh(metrics);
    return pool_check(pool);
}

Path path_make(Pool *pool, uint32_t hops) {
    uint32_t *both = POOL_ARRAY(pool, uint32_t, 2 * (size_t)hops + 1);
    return (Path){both, both ? both + hops + 1 : NULL, both ? hops : 0};
}

Path path_from_tree(Pool *pool, const Tree *tree, uint32_t target) {
    const Step *step = &tree->steps[tree->step_of[target]];
    const Path path = path_make(pool, step->hops);
    for (; path.nodes && step->hops > 0; step = &tree->steps[step->parent]) {
        path.nodes[step->hops] = step->node;
        path.links[step->hops - 1] = step->link;
    }
    if (path.nodes) {
        path.nodes[0] = step->node;
    }
    return path;
}

double path_sum(const Path *path, const double *by_link) {
    double sum = 0;
    for (uint32_t i = 0; i < path->hops; i++) {
        sum += by_link[path->links[i]];
    }
    return sum;
}

static int64_t least_of(const int64_t *values, const uint32_t *indices, uint32_t count) {
    int64_t least = UNLIMITED;
    for (uint32_t i = 0; i < count; i++) {
        least = values[indices[i]] < least ? values[indices[i]] : least;
    }
    return least;
}

int64_t path_free_bps(const Path *path, const Metrics *metrics) {
    return least_of(metrics->free_bps, path->links, path->hops);
}

int64_t path_free_entries(const Path *path, const Metrics *metrics) {
    return least_of(metrics->free_entries, path->nodes + 1, path->hops);
}
