#include "routing/reroute.h"

static const NewRoute NO_ROUTE = {
    .cost = INT64_MAX, .hops = UINT32_MAX, .previous = NO_INDEX, .link = NO_INDEX};

/* The nodes that have an offer. By length it is a heap. By hops it is a stack for each number of
 * hops, in which an entry's `tie` is the entry under it, and entry 0 stands for none. The cost can
 * be left out there, as a node has all its offers once those a hop nearer are settled. */
typedef struct {
    Heap heap; /* its count is that of the stacks too */
    uint32_t *last_entry;
    uint32_t entries_used;
    uint32_t least_hops;
} Queue;

Rerouter rerouter_make(Pool *pool, const Graph *graph) {
    const size_t n = graph->node_count;
    const size_t links = graph->link_count;
    return (Rerouter){.routes = POOL_ARRAY(pool, NewRoute, n),
                      .reached = POOL_ARRAY(pool, uint32_t, n),
                      .open = POOL_ARRAY(pool, bool, n),
                      .exits = POOL_ARRAY(pool, Exit, links + 1),
                      .entries = POOL_ARRAY(pool, HeapEntry, links + 2),
                      .last_entry = POOL_ARRAY(pool, uint32_t, n + 1)};
}

static inline void queue_push(Queue *queue, RouteOrder order, NewRoute route, uint32_t node) {
    if (order == ROUTE_BY_LENGTH) {
        heap_push(&queue->heap, (HeapEntry){route.cost, route.hops, node});
        return;
    }
    const uint32_t entry = ++queue->entries_used;
    queue->heap.entries[entry] = (HeapEntry){.tie = queue->last_entry[route.hops], .item = node};
    queue->last_entry[route.hops] = entry;
    queue->heap.count++;
    if (route.hops < queue->least_hops) {
        queue->least_hops = route.hops;
    }
}

static inline uint32_t queue_pop(Queue *queue, RouteOrder order) {
    if (order == ROUTE_BY_LENGTH) {
        return heap_pop(&queue->heap).item;
    }
    /* Mostly the next stack is the one, and a branch on that mispredicts. */
    queue->least_hops += queue->last_entry[queue->least_hops] == 0;
    while (queue->last_entry[queue->least_hops] == 0) {
        queue->least_hops++;
    }
    const HeapEntry entry = queue->heap.entries[queue->last_entry[queue->least_hops]];
    queue->last_entry[queue->least_hops] = entry.tie;
    queue->heap.count--;
    return entry.item;
}

/* By the rule of tree_search: both measures, and then the lower predecessor. */
static inline bool is_better(RouteOrder order, NewRoute offer, NewRoute held) {
    if (order == ROUTE_BY_HOPS && offer.hops != held.hops) {
        return offer.hops < held.hops;
    }
    if (offer.cost != held.cost) {
        return offer.cost < held.cost;
    }
    if (offer.hops != held.hops) {
        return offer.hops < held.hops;
    }
    return offer.previous < held.previous;
}

/* Few offers are better, so the link is looked up only then. */
static inline void make_offer(NewRoute *routes, Queue *queue, RouteOrder order, const bool *usable,
                              NewRoute offer, uint32_t node) {
    if (is_better(order, offer, routes[node]) && usable[offer.link]) {
        routes[node] = offer;
        queue_push(queue, order, offer, node);
    }
}

/* Opens the cut nodes, lists their exits, and returns how many those are. */
static uint32_t open_cut(Rerouter *rerouter, const Graph *graph, const Cut *cut) {
    const Rerouter room = *rerouter; /* copies, which the stores below cannot change */
    const Cut nodes = *cut;
    uint32_t count = 0;
    for (uint32_t i = 0; i < nodes.count; i++) {
        const uint32_t node = nodes.before->tree.steps[nodes.steps[i]].node;
        room.routes[node] = NO_ROUTE;
        room.open[node] = true;
        const Arc *const end = arcs_end(graph, node);
        for (const Arc *arc = arcs_begin(graph, node); arc < end; arc++) {
            /* Written whether or not it is an exit: a branch here mispredicts. */
            room.exits[count] = (Exit){node, arc};
            count += !nodes.is_cut[arc->node];
        }
    }
    return count;
}

void reroute(Rerouter *rerouter, const Graph *graph, RouteOrder order, const Cut *cut) {
    const OrderedTree before = *cut->before; /* copies, as in open_cut */
    const bool *const usable = cut->usable;
    const Exit *const exits = rerouter->exits;
    NewRoute *const routes = rerouter->routes;
    bool *const open = rerouter->open;
    Queue queue = {.heap = {rerouter->entries, 0},
                   .last_entry = rerouter->last_entry,
                   .least_hops = UINT32_MAX};
    const uint32_t exit_count = open_cut(rerouter, graph, cut);
    for (uint32_t i = 0; i < exit_count; i++) {
        const Arc *arc = exits[i].arc;
        const uint32_t at = before.tree.step_of[arc->node];
        const NewRoute offer = {before.cost[at] + arc->cost, before.tree.steps[at].hops + 1,
                                arc->node, arc->link};
        make_offer(routes, &queue, order, usable, offer, exits[i].node);
    }
    uint32_t count = 0;
    while (queue.heap.count > 0) {
        const uint32_t node = queue_pop(&queue, order);
        if (!open[node]) {
            continue;
        }
        open[node] = false;
        rerouter->reached[count++] = node;
        if (count == cut->count) {
            continue; /* no node is left to make an offer to; the stacks are still emptied */
        }
        const NewRoute here = routes[node];
        const Arc *const end = arcs_end(graph, node);
        for (const Arc *arc = arcs_begin(graph, node); arc < end; arc++) {
            if (open[arc->node]) {
                const NewRoute offer = {here.cost + arc->cost, here.hops + 1, node, arc->link};
                make_offer(routes, &queue, order, usable, offer, arc->node);
            }
        }
    }
    rerouter->reached_count = count;
    /* Those without a route are still open. */
    for (uint32_t i = 0; count < cut->count && i < cut->count; i++) {
        open[before.tree.steps[cut->steps[i]].node] = false;
    }
}
