/* From one source to every node, the cheapest of the widest routes, found by repairing one tree.
 *
 * Arcs join an empty graph from the widest down. The width at which a node is first reached is its
 * best bottleneck, and its cheapest route at that moment is its answer. Later arcs can only make
 * routes cheaper, so Dijkstra's search resumes from the nodes that they improve.
 *
 * Take S - A of width 10 and cost 5, S - B and B - A of width 4 and cost 1, and A - C of width 2.
 * At 10, A gets the route S A. At 4, B gets S B, and the tree now reaches A by way of B. At 2, C
 * gets S B A C. So A occurs twice among the routes. */
#ifndef SDNSCOPE_ROUTING_WIDEST_ROUTES_H
#define SDNSCOPE_ROUTING_WIDEST_ROUTES_H

#include "graph/tree.h"

typedef struct {
    uint32_t from;
    Arc arc;
    int64_t width;
} WideArc;

/* A graph's arcs, the widest first. Threads may share it. */
typedef struct {
    const Graph *graph;
    WideArc *all;
    WideArc *by_node; /* at the graph's offsets */
} ArcsByWidth;

/* `costs` and `widths` are by direction, and a double holds each width below INT64_MAX exactly. */
MUST_CHECK Error *arcs_by_width_build(Pool *pool, const Graph *graph, const int64_t *costs,
                                      const int64_t *widths, ArcsByWidth *arcs);

typedef struct {
    Tree tree;              /* a node may recur in it */
    uint32_t *next_as_wide; /* by node: the next one with the same bottleneck, or NO_INDEX */
} WidestRoutes;

typedef struct WidestSearch WidestSearch;

/* One thread uses one search, and `pool` with it. NULL where the pool failed. */
WidestSearch *widest_search_make(Pool *pool, const ArcsByWidth *arcs);
/* The graph is connected. Ties are settled as by tree_search by length. With `cheapest`, a full
 * search by the same costs, only cheapest routes compete. The result lasts until the next call. */
MUST_CHECK Error *widest_routes_find(WidestSearch *search, uint32_t source,
                                     const TreeSearch *cheapest, const WidestRoutes **routes);

#endif
