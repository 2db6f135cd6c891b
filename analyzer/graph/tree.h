/* The routes from one source, as a tree of steps. Step 0 is the source, and a parent always comes
 * before its children, so one forward loop carries any quantity down every route at once. */
#ifndef SDNSCOPE_GRAPH_TREE_H
#define SDNSCOPE_GRAPH_TREE_H

#include "graph/graph.h"
#include "graph/heap.h"

typedef enum {
    ROUTE_BY_HOPS,   /* the fewest links, then the least cost */
    ROUTE_BY_LENGTH, /* the least cost, then the fewest links */
} RouteOrder;

typedef struct {
    uint32_t node;
    uint32_t parent; /* a step */
    uint32_t link;   /* from the parent */
    uint32_t hops;
} Step;

typedef struct {
    Step *steps;
    uint32_t step_count;
    uint32_t *step_of; /* where each node's route ends; NO_INDEX where it has none */
} Tree;

static inline bool tree_reaches(const Tree *tree, uint32_t node) {
    return tree->step_of[node] != NO_INDEX;
}

/* The direction in which the link to step `at`, which is not the source, is travelled. */
static inline uint32_t tree_direction(const Tree *tree, uint32_t at) {
    const Step step = tree->steps[at];
    return direction_of(step.link, tree->steps[step.parent].node, step.node);
}

/* The best way yet found into a node. */
typedef struct {
    uint32_t parent; /* a step */
    uint32_t link;
    bool tied;
} WayIn;

/* A tree with the memory to search for it. One thread uses one search. */
typedef struct {
    Tree tree;
    int64_t *cost;     /* by step */
    bool *tied;        /* by step: another neighbour offered an equally good route */
    HeapEntry *labels; /* by node, while a search by length runs */
    WayIn *ways_in;    /* likewise */
    HeapEntry *queue;
} TreeSearch;

/* Failures are remembered by the pool. */
TreeSearch tree_search_make(Pool *pool, const Graph *graph);

/* Where routes tie, a node's predecessor is the neighbour that is first by the graph's tie_rank.
 * Costs may be 0. O(links) by hops, and O(nodes) on a complete graph; O(links log nodes) by length.
 * The tree lasts until the next search. Arcs are followed away from `source`; see
 * graph_reversed. */
const Tree *tree_search(TreeSearch *search, const Graph *graph, RouteOrder order, uint32_t source);

/* What one search changes about its graph, in place of a copy. The arrays are by direction, and a
 * member that is left out changes nothing. */
typedef struct {
    const int64_t *costs;  /* replace those of the arcs */
    const bool *kept;      /* the arcs that may be followed */
    const int64_t *widths; /* an arc is followed only where this is at least `least_width` */
    int64_t least_width;
    bool stops_at_target;
    uint32_t target;
} TreeTerms;

/* The tree that tree_search finds in the graph so changed. One that stops at its target may lack
 * any node off the target's route, but those that it has get the same route, cost and `tied`. */
const Tree *tree_search_under(TreeSearch *search, const Graph *graph, RouteOrder order,
                              uint32_t source, const TreeTerms *terms);

/* Sums `per_link` down the tree into `by_step`. */
void tree_sum(const Tree *tree, const double *per_link, double *by_step);
/* Counts, by step, the routes to `targets` that pass or end there. The source is no target. */
void tree_count_routes(const Tree *tree, const uint32_t *targets, uint32_t count,
                       uint32_t *by_step);
/* Writes the nodes of the route to `target`, source first, and returns how many. */
uint32_t tree_route(const Tree *tree, uint32_t target, uint32_t *nodes);

#endif
