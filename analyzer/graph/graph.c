#include "graph/graph.h"

Error *graph_build(Pool *pool, const Topology *topology, const int64_t *costs, Graph *graph) {
    const uint32_t n = topology->node_count;
    uint32_t *first = POOL_ARRAY(pool, uint32_t, (size_t)n + 2);
    Arc *arcs = POOL_ARRAY(pool, Arc, 2 * (size_t)topology->link_count);
    TRY(pool_check(pool));
    /* Counts sit two places up, so that filling moves each offset into its final place. */
    for (uint32_t i = 0; i < topology->link_count; i++) {
        first[topology->links[i].source + 2]++;
        first[topology->links[i].target + 2]++;
    }
    for (uint32_t node = 0; node < n; node++) {
        first[node + 2] += first[node + 1];
    }
    for (uint32_t i = 0; i < topology->link_count; i++) {
        const Link *link = &topology->links[i];
        const int64_t cost = costs ? costs[i] : 0;
        arcs[first[link->source + 1]++] = (Arc){link->target, i, cost};
        arcs[first[link->target + 1]++] = (Arc){link->source, i, cost};
    }
    *graph = (Graph){n, topology->link_count, first, arcs};
    return NULL;
}

int64_t *graph_costs(Pool *pool, const Topology *topology, const long double *weights) {
    long double total = 0;
    long double largest = 0;
    for (uint32_t i = 0; i < topology->link_count; i++) {
        total += weights[i];
        largest = fmaxl(largest, weights[i]);
    }
    const long double longest_route = fminl(total, largest * topology->node_count);
    long double unit = 1;
    while (longest_route / unit > 2e18L) {
        unit *= 10;
    }
    int64_t *costs = POOL_ARRAY(pool, int64_t, topology->link_count);
    for (uint32_t i = 0; costs && i < topology->link_count; i++) {
        costs[i] = llroundl(weights[i] / unit);
    }
    return costs;
}
