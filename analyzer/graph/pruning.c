/* An arc goes where a detour of two arcs is cheaper. With A - B and B - C of cost 1, A - C goes at
 * a cost of 3, and stays at 2, where it ties.
 *
 * Trying every detour would take as long as the searches that are to be spared. So a detour starts
 * only with an arc that is not yet beaten, and goes on only with arcs that were kept. The first
 * round knows those for the nodes before the one at hand, and the second for all. */
#include "graph/pruning.h"

enum { LEAST_MEAN_DEGREE = 32, PROBED_NODES = 8 };

/* Sets `least`, for each neighbour of `node`, to the cost of its arc or of a cheaper detour. The
 * detours go on by the arcs of `onward`, which has those of the nodes under `known`. */
static void try_detours(const Graph *graph, uint32_t node, const Graph *onward, uint32_t known,
                        int64_t *least) {
    const Arc *const end = arcs_end(graph, node);
    for (const Arc *arc = arcs_begin(graph, node); arc < end; arc++) {
        least[arc->node] = arc->cost;
    }
    for (const Arc *first = arcs_begin(graph, node); first < end && first->node < known; first++) {
        const int64_t first_cost = first->cost;
        if (least[first->node] < first_cost) {
            continue;
        }
        const Arc *const last = arcs_end(onward, first->node);
        for (const Arc *second = arcs_begin(onward, first->node); second < last; second++) {
            const int64_t detour = first_cost + second->cost;
            least[second->node] = detour < least[second->node] ? detour : least[second->node];
        }
    }
}

/* Appends the arcs of `node` that no detour beats. */
static void keep_unbeaten(const Graph *graph, uint32_t node, const int64_t *least, Graph *kept) {
    uint32_t count = kept->first_arc[node];
    for (const Arc *arc = arcs_begin(graph, node); arc < arcs_end(graph, node); arc++) {
        if (arc->cost == least[arc->node]) {
            kept->arcs[count++] = *arc;
        }
    }
    kept->first_arc[node + 1] = count;
}

/* Whether detours beat most arcs of a few nodes. They beat none where costs are distances. */
static bool is_worth_pruning(const Graph *graph, int64_t *least) {
    const uint32_t n = graph->node_count;
    size_t arcs = 0;
    size_t beaten = 0;
    for (uint32_t node = 0; node < n; node += 1 + n / PROBED_NODES) {
        try_detours(graph, node, graph, n, least);
        for (const Arc *arc = arcs_begin(graph, node); arc < arcs_end(graph, node); arc++) {
            arcs++;
            beaten += least[arc->node] < arc->cost;
        }
    }
    return 2 * beaten > arcs;
}

static Error *prune_with(Pool *pool, Pool *scratch, const Graph *whole, Graph *pruned) {
    const uint32_t n = whole->node_count;
    int64_t *least = POOL_ARRAY(scratch, int64_t, n);
    TRY(pool_check(scratch));
    if (!is_worth_pruning(whole, least)) {
        return NULL;
    }
    Graph rough = graph_room(scratch, whole);
    TRY(pool_check(scratch));
    for (uint32_t node = 0; node < n; node++) {
        try_detours(whole, node, &rough, node, least);
        keep_unbeaten(whole, node, least, &rough);
    }
    pruned->first_arc = POOL_ARRAY(pool, uint32_t, (size_t)n + 1);
    pruned->arcs = POOL_ARRAY(pool, Arc, rough.first_arc[n]);
    TRY(pool_check(pool));
    for (uint32_t node = 0; node < n; node++) {
        try_detours(&rough, node, &rough, n, least);
        keep_unbeaten(&rough, node, least, pruned);
    }
    return NULL;
}

Error *graph_prune(Pool *pool, const Graph *whole, Graph *pruned) {
    *pruned = *whole;
    if (whole->first_arc[whole->node_count] < (size_t)LEAST_MEAN_DEGREE * whole->node_count) {
        return NULL;
    }
    Pool scratch = {0};
    Error *error = prune_with(pool, &scratch, whole, pruned);
    pool_free(&scratch);
    return error;
}
