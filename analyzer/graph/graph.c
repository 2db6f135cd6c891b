#include "graph/graph.h"

Error *graph_build(Pool *pool, const Topology *topology, const int64_t *costs, Graph *graph) {
    const uint32_t n = topology->node_count;
    uint32_t *first = POOL_ARRAY(pool, uint32_t, (size_t)n + 2);
    Arc *arcs = pool_alloc_aligned(pool, 2 * (size_t)topology->link_count, sizeof(Arc));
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
    *graph = (Graph){n, topology->link_count, first, arcs, NULL};
    return NULL;
}

Graph graph_room(Pool *pool, const Graph *whole) {
    return (Graph){whole->node_count, whole->link_count,
                   POOL_ARRAY(pool, uint32_t, (size_t)whole->node_count + 1),
                   POOL_ARRAY(pool, Arc, 2 * (size_t)whole->link_count + 1), whole->tie_rank};
}

void graph_filter(const Graph *whole, const bool *kept, Graph *part) {
    uint32_t count = 0;
    for (uint32_t node = 0; node < whole->node_count; node++) {
        for (const Arc *arc = arcs_begin(whole, node); arc < arcs_end(whole, node); arc++) {
            /* Written whether or not it is kept, to spare a branch; graph_room has one extra. */
            part->arcs[count] = *arc;
            count += kept[arc->link];
        }
        part->first_arc[node + 1] = count;
    }
}

void graph_weigh(const Graph *whole, const bool *kept, const int64_t *costs, Graph *part) {
    Arc *const arcs = part->arcs;
    uint32_t count = 0;
    for (uint32_t node = 0; node < whole->node_count; node++) {
        const Arc *const end = arcs_end(whole, node);
        for (const Arc *arc = arcs_begin(whole, node); arc < end; arc++) {
            const uint32_t direction = direction_of(arc->link, node, arc->node);
            arcs[count] = (Arc){arc->node, arc->link, costs[direction]};
            count += !kept || kept[direction];
        }
        part->first_arc[node + 1] = count;
    }
}

Graph graph_reversed(Pool *pool, const Graph *graph) {
    const uint32_t n = graph->node_count;
    const uint32_t arc_count = graph->first_arc[n];
    uint32_t *first = POOL_ARRAY(pool, uint32_t, (size_t)n + 2);
    Arc *arcs = POOL_ARRAY(pool, Arc, (size_t)arc_count + 1);
    if (pool->failed) {
        return (Graph){0};
    }
    /* Counts sit two places up, as in graph_build. */
    for (uint32_t i = 0; i < arc_count; i++) {
        first[graph->arcs[i].node + 2]++;
    }
    for (uint32_t node = 0; node < n; node++) {
        first[node + 2] += first[node + 1];
    }
    for (uint32_t node = 0; node < n; node++) {
        for (const Arc *arc = arcs_begin(graph, node); arc < arcs_end(graph, node); arc++) {
            arcs[first[arc->node + 1]++] = (Arc){node, arc->link, arc->cost};
        }
    }
    return (Graph){n, graph->link_count, first, arcs, graph->tie_rank};
}

int64_t *graph_direction_costs(Pool *pool, const Graph *graph) {
    int64_t *costs = POOL_ARRAY(pool, int64_t, graph_direction_count(graph));
    for (uint32_t node = 0; costs && node < graph->node_count; node++) {
        for (const Arc *arc = arcs_begin(graph, node); arc < arcs_end(graph, node); arc++) {
            costs[direction_of(arc->link, node, arc->node)] = arc->cost;
        }
    }
    return costs;
}

const Arc *graph_arc(const Graph *graph, uint32_t from, uint32_t to) {
    const Arc *low = arcs_begin(graph, from);
    for (const Arc *high = arcs_end(graph, from); low < high;) {
        const Arc *middle = low + (high - low) / 2;
        if (middle->node < to) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    const bool found = low < arcs_end(graph, from) && low->node == to;
    return found ? low : NULL;
}

/* The least power of ten in which no route's sum of `weights`, by link, overflows. */
static long double cost_unit(const Topology *topology, const long double *weights) {
    long double total = 0;
    long double largest = 0;
    for (uint32_t i = 0; i < topology->link_count; i++) {
        total += weights[i];
        largest = weights[i] > largest ? weights[i] : largest;
    }
    const long double longest_route = fminl(total, largest * topology->node_count);
    long double unit = 1;
    while (longest_route / unit > MOST_ROUTE_COST) {
        unit *= 10;
    }
    return unit;
}

int64_t *graph_costs(Pool *pool, const Topology *topology, const long double *weights) {
    const long double unit = cost_unit(topology, weights);
    int64_t *costs = POOL_ARRAY(pool, int64_t, topology->link_count);
    for (uint32_t i = 0; costs && i < topology->link_count; i++) {
        costs[i] = llroundl(weights[i] / unit);
    }
    return costs;
}

static long double column_weight(const Topology *topology, size_t direction) {
    const long double units_in_a_cost = 1e9L;
    return fmax(direction_value(topology, direction, LINK_COST), 0) * units_in_a_cost;
}

int64_t *graph_column_costs(Pool *pool, const Topology *topology) {
    const size_t links = topology->link_count;
    long double *dearer = POOL_ARRAY(pool, long double, links);
    int64_t *costs = POOL_ARRAY(pool, int64_t, 2 * links);
    if (pool->failed) {
        return NULL;
    }
    for (size_t i = 0; i < links; i++) {
        dearer[i] = fmaxl(column_weight(topology, 2 * i), column_weight(topology, 2 * i + 1));
    }
    const long double unit = cost_unit(topology, dearer);
    for (size_t direction = 0; direction < 2 * links; direction++) {
        costs[direction] = llroundl(column_weight(topology, direction) / unit);
    }
    return costs;
}
