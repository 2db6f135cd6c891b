#include "graph/tree_cache.h"

#include <assert.h>
#include <stdatomic.h>

enum { TIED_BIT = 1 << 15, MOST_NODES = TIED_BIT };

typedef struct {
    uint16_t parent; /* a step, plus TIED_BIT */
    uint16_t place;  /* of the arc: among the graph's, or if those are too many, its node's */
} PackedStep;

enum { TREE_ABSENT, TREE_CLAIMED, TREE_READY };

struct TreeCache {
    Graph graph;
    RouteOrder order;
    atomic_uchar *states; /* by source */
    PackedStep *steps;    /* at source * node_count + step */
};

double tree_cache_bytes(const Graph *graph) {
    return (double)graph->node_count * graph->node_count * sizeof(PackedStep);
}

TreeCache *tree_cache_make(Pool *pool, const Graph *graph, RouteOrder order) {
    const size_t n = graph->node_count;
    if (n > MOST_NODES) {
        return NULL;
    }
    const TreeCache cache = {*graph, order, POOL_ARRAY(pool, atomic_uchar, n),
                             pool_alloc_aligned(pool, n * n, sizeof(PackedStep))};
    return pool->failed ? NULL : pool_copy(pool, &cache, 1, sizeof cache);
}

/* Where the places of a node's arcs count from. Unpacking is faster if that is one for all. */
static const Arc *first_place(const Graph *graph, uint32_t node) {
    return graph->link_count <= UINT16_MAX / 2 ? graph->arcs : arcs_begin(graph, node);
}

static void pack(const Graph *graph, const TreeSearch *search, PackedStep *packed) {
    const Step *steps = search->tree.steps;
    assert(search->tree.step_count == graph->node_count);
    for (uint32_t at = 1; at < graph->node_count; at++) {
        const uint32_t from = steps[steps[at].parent].node;
        const Arc *arc = graph_arc(graph, from, steps[at].node);
        packed[at] = (PackedStep){(uint16_t)(steps[at].parent | (search->tied[at] ? TIED_BIT : 0U)),
                                  (uint16_t)(arc - first_place(graph, from))};
    }
}

static void unpack(Graph graph, const PackedStep *packed, uint32_t source, TreeSearch *search) {
    Step *const steps = search->tree.steps;
    uint32_t *const step_of = search->tree.step_of;
    int64_t *const cost = search->cost;
    bool *const tied = search->tied;
    steps[0] = (Step){source, 0, NO_INDEX, 0};
    step_of[source] = 0;
    cost[0] = 0;
    tied[0] = false;
    for (uint32_t at = 1; at < graph.node_count; at++) {
        const PackedStep step = packed[at];
        const uint32_t parent = step.parent & (TIED_BIT - 1U);
        const Arc arc = first_place(&graph, steps[parent].node)[step.place];
        steps[at] = (Step){arc.node, parent, arc.link, steps[parent].hops + 1};
        step_of[arc.node] = at;
        cost[at] = cost[parent] + arc.cost;
        tied[at] = step.parent >= TIED_BIT;
    }
    search->tree.step_count = graph.node_count;
}

const Tree *tree_cache_search(TreeCache *cache, TreeSearch *search, const Graph *graph,
                              RouteOrder order, uint32_t source) {
    const bool applies = cache && cache->graph.arcs == graph->arcs &&
                         cache->graph.tie_rank == graph->tie_rank && cache->order == order;
    if (!applies) {
        return tree_search(search, graph, order, source);
    }
    PackedStep *packed = cache->steps + (size_t)source * graph->node_count;
    if (atomic_load(&cache->states[source]) == TREE_READY) {
        unpack(*graph, packed, source, search);
        return &search->tree;
    }
    const Tree *tree = tree_search(search, graph, order, source);
    unsigned char absent = TREE_ABSENT;
    if (atomic_compare_exchange_strong(&cache->states[source], &absent, TREE_CLAIMED)) {
        pack(graph, search, packed);
        atomic_store(&cache->states[source], TREE_READY);
    }
    return tree;
}
