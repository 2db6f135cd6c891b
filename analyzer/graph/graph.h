/* Adjacency lists with whole-number costs, which is what route searches walk. An arc is one
 * direction of a link. After graph_weigh it may cost more than its reverse, or lack one. */
#ifndef SDNSCOPE_GRAPH_GRAPH_H
#define SDNSCOPE_GRAPH_GRAPH_H

#include "graph/topology.h"

typedef struct {
    uint32_t node;
    uint32_t link;
    int64_t cost;
} Arc;

typedef struct {
    uint32_t node_count;
    uint32_t link_count;
    uint32_t *first_arc; /* node_count + 1 offsets */
    Arc *arcs;           /* each node's are sorted by neighbour */
    /* By node: its place in the order that settles tied routes. Borrowed, and kept by the graphs
     * made from this one. NULL for the order of the indexes, which is that of the names. */
    const uint32_t *tie_rank;
} Graph;

/* `costs` has one for each link, or is NULL for all 0. O(nodes + links). */
MUST_CHECK Error *graph_build(Pool *pool, const Topology *topology, const int64_t *costs,
                              Graph *graph);

/* No loopless route costs more, which leaves searches room to add a few such sums. */
#define MOST_ROUTE_COST 2e18

/* Rounds weights, given in a fine unit, to costs. The unit is coarsened by powers of ten only where
 * a route's sum could otherwise overflow. NULL where the pool failed. */
int64_t *graph_costs(Pool *pool, const Topology *topology, const long double *weights);

/* The same for the cost column, by direction, with 0 where a link has none. */
int64_t *graph_column_costs(Pool *pool, const Topology *topology);

/* Room to write any part of `whole` into. Failures are remembered by the pool. */
Graph graph_room(Pool *pool, const Graph *whole);
/* Keeps the links marked in `kept`, under their old numbers. */
void graph_filter(const Graph *whole, const bool *kept, Graph *part);
/* Keeps the arcs marked in `kept`, or all for NULL, with `costs`. Both are by direction. */
void graph_weigh(const Graph *whole, const bool *kept, const int64_t *costs, Graph *part);
/* Turns each arc round with its cost, so that a search from a node finds the routes toward it.
 * Failures are remembered by the pool. */
Graph graph_reversed(Pool *pool, const Graph *graph);
/* By direction. NULL where the pool failed. */
int64_t *graph_direction_costs(Pool *pool, const Graph *graph);
/* NULL where the two are not neighbours. */
const Arc *graph_arc(const Graph *graph, uint32_t from, uint32_t to);

static inline uint32_t graph_direction_count(const Graph *graph) {
    return 2 * graph->link_count;
}
static inline const Arc *arcs_begin(const Graph *graph, uint32_t node) {
    return graph->arcs + graph->first_arc[node];
}
static inline const Arc *arcs_end(const Graph *graph, uint32_t node) {
    return graph->arcs + graph->first_arc[node + 1];
}

#endif
