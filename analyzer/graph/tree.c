#include "graph/tree.h"

#include <string.h>

TreeSearch tree_search_make(Pool *pool, const Graph *graph) {
    const size_t n = graph->node_count;
    return (TreeSearch){
        .tree = {.steps = POOL_ARRAY(pool, Step, n + 1), .step_of = POOL_ARRAY(pool, uint32_t, n)},
        .cost = POOL_ARRAY(pool, int64_t, n + 1),
        .tied = POOL_ARRAY(pool, bool, n + 1),
        .labels = POOL_ARRAY(pool, HeapEntry, n),
        .ways_in = POOL_ARRAY(pool, WayIn, n),
        .queue = POOL_ARRAY(pool, HeapEntry, (size_t)graph->link_count + 2),
    };
}

static bool wins_tie(const Graph *graph, uint32_t node, uint32_t rival) {
    if (graph->tie_rank) {
        return graph->tie_rank[node] < graph->tie_rank[rival];
    }
    return node < rival;
}

/* Breadth first, with the steps as the queue. A node of the next level may still be offered a
 * better predecessor, as none of that level is left before all of this one is. */
static void search_by_hops(TreeSearch *search, const Graph *graph, uint32_t source) {
    Step *const steps = search->tree.steps;
    uint32_t *const step_of = search->tree.step_of;
    int64_t *const cost = search->cost;
    bool *const tied = search->tied;
    uint32_t count = 1;
    uint32_t next_level = 1; /* the first step that is a hop further than the one being left */
    steps[0] = (Step){source, 0, NO_INDEX, 0};
    step_of[source] = 0;
    cost[0] = 0;
    tied[0] = false;
    for (uint32_t at = 0; at < count; at++) {
        if (at == next_level) {
            if (count == graph->node_count) {
                break; /* this level is the last, and its links lead nowhere new */
            }
            next_level = count;
        }
        const Step from = steps[at];
        const Arc *const end = arcs_end(graph, from.node);
        for (const Arc *arc = arcs_begin(graph, from.node); arc < end; arc++) {
            const uint32_t seen = step_of[arc->node];
            const int64_t offer = cost[at] + arc->cost;
            const Step step = {arc->node, at, arc->link, from.hops + 1};
            /* Written past the end whether or not the node is new: a branch here mispredicts. */
            steps[count] = step;
            cost[count] = offer;
            tied[count] = false;
            step_of[arc->node] = seen < count ? seen : count;
            /* next_level <= seen < count, in one unsigned comparison. */
            const bool in_next_level = seen - next_level < count - next_level;
            if (in_next_level && offer <= cost[seen]) {
                tied[seen] = offer == cost[seen];
                if (!tied[seen] || wins_tie(graph, from.node, steps[steps[seen].parent].node)) {
                    steps[seen] = step;
                    cost[seen] = offer;
                }
            }
            count += seen == NO_INDEX;
        }
    }
    search->tree.step_count = count;
}

/* Another arc, from step `at`, leads into a node as well as `way` does. */
static void break_tie(const Graph *graph, WayIn *way, const Step *steps, uint32_t at,
                      uint32_t link) {
    way->tied = true;
    if (wins_tie(graph, steps[at].node, steps[way->parent].node)) {
        way->parent = at;
        way->link = link;
    }
}

/* Each of a node's tied predecessors has a smaller (cost, hops) even over a link of cost 0, so all
 * have made their offers before it is settled. */
static void search_by_length(TreeSearch *search, const Graph *graph, uint32_t source) {
    Step *const steps = search->tree.steps;
    uint32_t *const step_of = search->tree.step_of;
    HeapEntry *const labels = search->labels;
    WayIn *const ways_in = search->ways_in;
    for (uint32_t node = 0; node < graph->node_count; node++) {
        labels[node] = (HeapEntry){INT64_MAX, 0, node};
    }
    labels[source].cost = 0;
    ways_in[source] = (WayIn){0, NO_INDEX, false};
    Heap heap = {search->queue, 0};
    heap_push(&heap, labels[source]);
    uint32_t count = 0;
    while (heap.count > 0) {
        const HeapEntry best = heap_pop(&heap);
        if (step_of[best.item] != NO_INDEX) {
            continue;
        }
        const uint32_t at = count++;
        const WayIn way = ways_in[best.item];
        steps[at] = (Step){best.item, way.parent, way.link, best.tie};
        step_of[best.item] = at;
        search->cost[at] = best.cost;
        search->tied[at] = way.tied;
        const Arc *const end = arcs_end(graph, best.item);
        for (const Arc *arc = arcs_begin(graph, best.item); arc < end; arc++) {
            const HeapEntry offer = {best.cost + arc->cost, best.tie + 1, arc->node};
            if (offer.cost > labels[arc->node].cost) {
                continue; /* too long to matter, as most links of a matrix are */
            }
            if (heap_before(offer, labels[arc->node])) {
                labels[arc->node] = offer;
                ways_in[arc->node] = (WayIn){at, arc->link, false};
                heap_push(&heap, offer);
            } else if (offer.tie == labels[arc->node].tie) {
                break_tie(graph, &ways_in[arc->node], steps, at, arc->link);
            }
        }
    }
    search->tree.step_count = count;
}

const Tree *tree_search(TreeSearch *search, const Graph *graph, RouteOrder order, uint32_t source) {
    memset(search->tree.step_of, 0xFF, graph->node_count * sizeof(uint32_t));
    if (order == ROUTE_BY_HOPS) {
        search_by_hops(search, graph, source);
    } else {
        search_by_length(search, graph, source);
    }
    return &search->tree;
}

void tree_sum(const Tree *tree, const double *per_link, double *by_step) {
    by_step[0] = 0;
    for (uint32_t at = 1; at < tree->step_count; at++) {
        by_step[at] = by_step[tree->steps[at].parent] + per_link[tree->steps[at].link];
    }
}

void tree_count_routes(const Tree *tree, const uint32_t *targets, uint32_t count,
                       uint32_t *by_step) {
    memset(by_step, 0, tree->step_count * sizeof *by_step);
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t at = tree->step_of[targets[i]];
        if (at != NO_INDEX && at > 0) {
            by_step[at] = 1;
        }
    }
    for (uint32_t at = tree->step_count; at-- > 1;) {
        by_step[tree->steps[at].parent] += by_step[at];
    }
}

uint32_t tree_route(const Tree *tree, uint32_t target, uint32_t *nodes) {
    uint32_t at = tree->step_of[target];
    const uint32_t count = tree->steps[at].hops + 1;
    for (uint32_t i = count; i-- > 0; at = tree->steps[at].parent) {
        nodes[i] = tree->steps[at].node;
    }
    return count;
}
