#include "routing/widest_routes.h"

#include "base/sort.h"

#include <assert.h>
#include <string.h>

#define UNREACHED INT64_MAX

/* A node's place in the tree that is being repaired. */
typedef struct {
    int64_t cost;
    int64_t dearest; /* no offer above this counts */
    uint32_t hops;
    uint32_t previous; /* a node */
    uint32_t link;
    uint32_t step; /* where the routes hold its present one, or NO_INDEX */
    bool queued;
} Label;

struct WidestSearch {
    Pool *pool;
    const ArcsByWidth *arcs;
    WidestRoutes routes;
    size_t step_capacity;
    Label *labels;
    Heap heap;
    uint32_t *newly_reached;
    uint32_t newly_reached_count;
    uint32_t *trail;
    uint32_t *group;      /* by node: the first one that was reached at the same width */
    uint32_t *group_head; /* by that one */
};

static Error *sort_arcs(Pool *scratch, const int64_t *costs, const int64_t *widths,
                        const ArcsByWidth *arcs) {
    const Graph *graph = arcs->graph;
    const uint32_t count = graph->first_arc[graph->node_count];
    Keyed *order = POOL_ARRAY(scratch, Keyed, count);
    uint32_t *next = pool_copy(scratch, graph->first_arc, graph->node_count, sizeof(uint32_t));
    TRY(pool_check(scratch));
    for (uint32_t node = 0; node < graph->node_count; node++) {
        for (uint32_t i = graph->first_arc[node]; i < graph->first_arc[node + 1]; i++) {
            const Arc arc = graph->arcs[i];
            const uint32_t direction = direction_of(arc.link, node, arc.node);
            arcs->by_node[i] =
                (WideArc){node, {arc.node, arc.link, costs[direction]}, widths[direction]};
            order[i] = (Keyed){-(double)widths[direction], i};
        }
    }
    sort_keyed(order, count);
    for (uint32_t i = 0; i < count; i++) {
        arcs->all[i] = arcs->by_node[order[i].index];
    }
    for (uint32_t i = 0; i < count; i++) {
        arcs->by_node[next[arcs->all[i].from]++] = arcs->all[i];
    }
    return NULL;
}

Error *arcs_by_width_build(Pool *pool, const Graph *graph, const int64_t *costs,
                           const int64_t *widths, ArcsByWidth *arcs) {
    const size_t count = graph_direction_count(graph);
    *arcs =
        (ArcsByWidth){graph, POOL_ARRAY(pool, WideArc, count), POOL_ARRAY(pool, WideArc, count)};
    TRY(pool_check(pool));
    Pool scratch = {0};
    Error *error = sort_arcs(&scratch, costs, widths, arcs);
    pool_free(&scratch);
    return error;
}

WidestSearch *widest_search_make(Pool *pool, const ArcsByWidth *arcs) {
    const size_t n = arcs->graph->node_count;
    /* In one repair, an arc is offered when it joins and when its tail is settled. */
    const size_t most_queued = 2 * (size_t)graph_direction_count(arcs->graph) + 2;
    const WidestSearch search = {.pool = pool,
                                 .arcs = arcs,
                                 .routes = {.tree.step_of = POOL_ARRAY(pool, uint32_t, n),
                                            .next_as_wide = POOL_ARRAY(pool, uint32_t, n)},
                                 .labels = POOL_ARRAY(pool, Label, n),
                                 .heap.entries = POOL_ARRAY(pool, HeapEntry, most_queued),
                                 .newly_reached = POOL_ARRAY(pool, uint32_t, n),
                                 .group = POOL_ARRAY(pool, uint32_t, n),
                                 .group_head = POOL_ARRAY(pool, uint32_t, n),
                                 .trail = POOL_ARRAY(pool, uint32_t, n)};
    WidestSearch *made = pool_copy(pool, &search, 1, sizeof search);
    return pool->failed ? NULL : made;
}

static uint32_t tie_rank_of(const Graph *graph, uint32_t node) {
    return graph->tie_rank ? graph->tie_rank[node] : node;
}

/* Queues the arc's head if its route changes. An equal offer from the node that it already follows
 * is a change too: that node's own route has just won a tie. */
static void weigh_offer(WidestSearch *search, const WideArc *way, HeapEntry offer) {
    const Graph *graph = search->arcs->graph;
    Label *label = &search->labels[offer.item];
    const bool is_better = heap_before(offer, (HeapEntry){label->cost, label->hops, offer.item});
    if (!is_better && (offer.tie != label->hops ||
                       tie_rank_of(graph, way->from) > tie_rank_of(graph, label->previous))) {
        return;
    }
    if (label->cost == UNREACHED) {
        search->newly_reached[search->newly_reached_count++] = offer.item;
    }
    if (is_better || !label->queued) {
        heap_push(&search->heap, offer);
    }
    *label = (Label){offer.cost, offer.cost, offer.tie, way->from, way->arc.link, NO_INDEX, true};
}

static inline void offer_arc(WidestSearch *search, const WideArc *way) {
    const Label *from = &search->labels[way->from];
    const int64_t cost = from->cost + way->arc.cost;
    if (cost <= search->labels[way->arc.node].dearest) {
        weigh_offer(search, way, (HeapEntry){cost, from->hops + 1, way->arc.node});
    }
}

static void repair_tree(WidestSearch *search, int64_t width) {
    const uint32_t *first_arc = search->arcs->graph->first_arc;
    const WideArc *by_node = search->arcs->by_node;
    while (search->heap.count > 0) {
        const uint32_t node = heap_pop(&search->heap).item;
        if (!search->labels[node].queued) {
            continue;
        }
        search->labels[node].queued = false;
        const uint32_t end = first_arc[node + 1];
        for (uint32_t i = first_arc[node]; i < end && by_node[i].width >= width; i++) {
            offer_arc(search, &by_node[i]);
        }
    }
}

/* Adds the steps of the target's present route that no earlier route holds. */
static Error *keep_route(WidestSearch *search, uint32_t target) {
    Tree *tree = &search->routes.tree;
    Label *labels = search->labels;
    uint32_t length = 0;
    for (uint32_t node = target; labels[node].step == NO_INDEX; node = labels[node].previous) {
        search->trail[length++] = node;
    }
    const size_t needed = (size_t)tree->step_count + length;
    if (needed > search->step_capacity) {
        TRY(POOL_RESERVE(search->pool, tree->steps, search->step_capacity, needed));
    }
    while (length > 0) {
        const uint32_t node = search->trail[--length];
        Label *label = &labels[node];
        label->step = tree->step_count++;
        tree->steps[label->step] =
            (Step){node, labels[label->previous].step, label->link, label->hops};
    }
    tree->step_of[target] = labels[target].step;
    return NULL;
}

static Error *keep_new_routes(WidestSearch *search) {
    const uint32_t *nodes = search->newly_reached;
    for (uint32_t i = 0; i < search->newly_reached_count; i++) {
        search->group[nodes[i]] = nodes[0];
        TRY(keep_route(search, nodes[i]));
    }
    search->newly_reached_count = 0;
    return NULL;
}

static void chain_groups(WidestSearch *search) {
    const uint32_t n = search->arcs->graph->node_count;
    memset(search->group_head, 0xFF, n * sizeof *search->group_head);
    for (uint32_t node = n; node-- > 0;) {
        uint32_t *head = &search->group_head[search->group[node]];
        search->routes.next_as_wide[node] = *head;
        *head = node;
    }
}

static Error *start_at(WidestSearch *search, uint32_t source, const TreeSearch *cheapest) {
    for (uint32_t node = 0; node < search->arcs->graph->node_count; node++) {
        const int64_t dearest = cheapest ? cheapest->cost[cheapest->tree.step_of[node]] : UNREACHED;
        search->labels[node] = (Label){.cost = UNREACHED, .dearest = dearest};
    }
    search->labels[source] = (Label){0};
    Tree *tree = &search->routes.tree;
    TRY(POOL_RESERVE(search->pool, tree->steps, search->step_capacity, 1));
    tree->steps[0] = (Step){source, 0, NO_INDEX, 0};
    tree->step_count = 1;
    tree->step_of[source] = 0;
    search->group[source] = source;
    return NULL;
}

Error *widest_routes_find(WidestSearch *search, uint32_t source, const TreeSearch *cheapest,
                          const WidestRoutes **routes) {
    const Graph *graph = search->arcs->graph;
    const WideArc *all = search->arcs->all;
    const uint32_t arc_count = graph->first_arc[graph->node_count];
    TRY(start_at(search, source, cheapest));
    uint32_t next = 0;
    for (uint32_t reached = 1; reached < graph->node_count;) {
        assert(next < arc_count);
        const int64_t width = all[next].width;
        for (; next < arc_count && all[next].width == width; next++) {
            if (search->labels[all[next].from].cost != UNREACHED) {
                offer_arc(search, &all[next]);
            }
        }
        /* Repairs wait for a width that some node's route needs. */
        if (search->newly_reached_count > 0) {
            repair_tree(search, width);
            reached += search->newly_reached_count;
            TRY(keep_new_routes(search));
        }
    }
    chain_groups(search);
    *routes = &search->routes;
    return NULL;
}
