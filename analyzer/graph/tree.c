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

/* Each search is compiled twice, so that the one without terms tests none. */
#define SPECIALISED static inline __attribute__((always_inline))

SPECIALISED bool may_follow(const TreeTerms *terms, uint32_t from, const Arc *arc) {
    const uint32_t direction = direction_of(arc->link, from, arc->node);
    return (!terms->kept || terms->kept[direction]) &&
           (!terms->widths || terms->widths[direction] >= terms->least_width);
}

SPECIALISED int64_t cost_under(const TreeTerms *terms, uint32_t from, const Arc *arc) {
    return terms->costs ? terms->costs[direction_of(arc->link, from, arc->node)] : arc->cost;
}

/* Offers the arcs from `arc` to `end`, which leave step `at`, to the level that begins at step
 * `next_level`. Takes and returns the number of steps. */
SPECIALISED uint32_t offer_hops(TreeSearch *search, const Graph *graph, const TreeTerms *terms,
                                uint32_t at, const Arc *arc, const Arc *end, uint32_t next_level,
                                uint32_t count) {
    Step *const steps = search->tree.steps;
    uint32_t *const step_of = search->tree.step_of;
    int64_t *const cost = search->cost;
    bool *const tied = search->tied;
    const Step from = steps[at];
    for (; arc < end; arc++) {
        if (!may_follow(terms, from.node, arc)) {
            continue;
        }
        const uint32_t seen = step_of[arc->node];
        const int64_t offer = cost[at] + cost_under(terms, from.node, arc);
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
    return count;
}

/* Offers only the arcs into the target, from the level between steps `first` and `end`. Where nodes
 * have many arcs, that spares the last and largest level. Returns the number of steps. */
SPECIALISED uint32_t offer_last_hops(TreeSearch *search, const Graph *graph, const TreeTerms *terms,
                                     uint32_t first, uint32_t end) {
    uint32_t count = end;
    for (uint32_t at = first; at < end; at++) {
        const Arc *arc = graph_arc(graph, search->tree.steps[at].node, terms->target);
        if (arc) {
            count = offer_hops(search, graph, terms, at, arc, arc + 1, end, count);
        }
    }
    return count;
}

SPECIALISED bool reached_target(const TreeSearch *search, const TreeTerms *terms) {
    return terms->stops_at_target && tree_reaches(&search->tree, terms->target);
}

/* Breadth first, with the steps as the queue. A node of the next level may still be offered a
 * better predecessor, as none of that level is left before all of this one is. */
SPECIALISED void search_by_hops(TreeSearch *search, const Graph *graph, const TreeTerms *terms,
                                uint32_t source) {
    enum { MANY_ARCS = 16 };
    const bool looks_ahead = terms->stops_at_target &&
                             graph->first_arc[graph->node_count] / MANY_ARCS >= graph->node_count;
    Step *const steps = search->tree.steps;
    steps[0] = (Step){source, 0, NO_INDEX, 0};
    search->tree.step_of[source] = 0;
    search->cost[0] = 0;
    search->tied[0] = false;
    uint32_t count = 1;
    uint32_t at = 0;
    /* Once every node is reached, the last level's links lead nowhere new. */
    while (at < count && count < graph->node_count && !reached_target(search, terms)) {
        const uint32_t next_level = count;
        if (looks_ahead) {
            count = offer_last_hops(search, graph, terms, at, next_level);
            if (count > next_level) {
                break;
            }
        }
        for (; at < next_level; at++) {
            const uint32_t node = steps[at].node;
            count = offer_hops(search, graph, terms, at, arcs_begin(graph, node),
                               arcs_end(graph, node), next_level, count);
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

/* Offers the arcs that leave `best`, which is settled as step `at`. */
SPECIALISED void offer_lengths(TreeSearch *search, const Graph *graph, const TreeTerms *terms,
                               HeapEntry best, uint32_t at, Heap *heap) {
    HeapEntry *const labels = search->labels;
    WayIn *const ways_in = search->ways_in;
    const Arc *const end = arcs_end(graph, best.item);
    for (const Arc *arc = arcs_begin(graph, best.item); arc < end; arc++) {
        if (!may_follow(terms, best.item, arc)) {
            continue;
        }
        const HeapEntry offer = {best.cost + cost_under(terms, best.item, arc), best.tie + 1,
                                 arc->node};
        const bool passes_target =
            terms->stops_at_target && offer.cost > labels[terms->target].cost;
        if (offer.cost > labels[arc->node].cost || passes_target) {
            continue; /* too long to matter, as most links of a matrix are */
        }
        if (heap_before(offer, labels[arc->node])) {
            labels[arc->node] = offer;
            ways_in[arc->node] = (WayIn){at, arc->link, false};
            heap_push(heap, offer);
        } else if (offer.tie == labels[arc->node].tie) {
            break_tie(graph, &ways_in[arc->node], search->tree.steps, at, arc->link);
        }
    }
}

/* Each of a node's tied predecessors has a smaller (cost, hops) even over a link of cost 0, so all
 * have made their offers before it is settled. */
SPECIALISED void search_by_length(TreeSearch *search, const Graph *graph, const TreeTerms *terms,
                                  uint32_t source) {
    Step *const steps = search->tree.steps;
    uint32_t *const step_of = search->tree.step_of;
    HeapEntry *const labels = search->labels;
    for (uint32_t node = 0; node < graph->node_count; node++) {
        labels[node] = (HeapEntry){INT64_MAX, 0, node};
    }
    labels[source].cost = 0;
    search->ways_in[source] = (WayIn){0, NO_INDEX, false};
    Heap heap = {search->queue, 0};
    heap_push(&heap, labels[source]);
    uint32_t count = 0;
    while (heap.count > 0) {
        const HeapEntry best = heap_pop(&heap);
        if (step_of[best.item] != NO_INDEX) {
            continue;
        }
        const uint32_t at = count++;
        const WayIn way = search->ways_in[best.item];
        steps[at] = (Step){best.item, way.parent, way.link, best.tie};
        step_of[best.item] = at;
        search->cost[at] = best.cost;
        search->tied[at] = way.tied;
        if (reached_target(search, terms)) {
            break;
        }
        offer_lengths(search, graph, terms, best, at, &heap);
    }
    search->tree.step_count = count;
}

SPECIALISED const Tree *search_in_order(TreeSearch *search, const Graph *graph, RouteOrder order,
                                        uint32_t source, TreeTerms terms) {
    memset(search->tree.step_of, 0xFF, graph->node_count * sizeof(uint32_t));
    /* A copy, which no write to the steps can alias, so that its pointers stay in registers. */
    TreeSearch local = *search;
    if (order == ROUTE_BY_HOPS) {
        search_by_hops(&local, graph, &terms, source);
    } else {
        search_by_length(&local, graph, &terms, source);
    }
    search->tree.step_count = local.tree.step_count;
    return &search->tree;
}

const Tree *tree_search(TreeSearch *search, const Graph *graph, RouteOrder order, uint32_t source) {
    return search_in_order(search, graph, order, source, (TreeTerms){0});
}

const Tree *tree_search_under(TreeSearch *search, const Graph *graph, RouteOrder order,
                              uint32_t source, const TreeTerms *terms) {
    return search_in_order(search, graph, order, source, *terms);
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
