#include "routing/disjoint.h"

#include <assert.h>

enum { UNITS = 2 };
/* Edges come in pairs: an even one, and its reverse. The first pair is unused, so 0 ends a list. */
enum { NO_EDGE = 0, FIRST_EDGE = 2 };

#define UNREACHED INT64_MAX

typedef struct {
    uint32_t to;
    uint32_t next; /* from the same vertex */
    uint32_t link; /* NO_INDEX inside a node and toward the sink */
    int room;      /* the units that it can still take; for a reverse edge, those to cancel */
    int64_t cost;
} Edge;

/* The best way yet found to a vertex. */
typedef struct {
    int64_t cost;
    int64_t hops;
    uint32_t edge;
    bool queued;
} Arrival;

typedef struct {
    Edge *edges;
    uint32_t edge_count;
    uint32_t vertex_count;
    /* By vertex. */
    uint32_t *first_edge;
    Arrival *arrivals;
    uint32_t *queue; /* a ring */
} ResidualGraph;

static uint32_t way_in(uint32_t node) {
    return 2 * node;
}
static uint32_t way_out(uint32_t node) {
    return 2 * node + 1;
}
static uint32_t node_of(uint32_t vertex) {
    return vertex / 2;
}
static uint32_t reverse_of(uint32_t edge) {
    return edge ^ 1;
}
static bool is_reverse(uint32_t edge) {
    return edge % 2 == 1;
}

static void add_edge(ResidualGraph *residual, uint32_t from, uint32_t to, int room, uint32_t link,
                     int64_t cost) {
    uint32_t *first = residual->first_edge;
    residual->edges[residual->edge_count] =
        (Edge){.to = to, .next = first[from], .link = link, .room = room, .cost = cost};
    first[from] = residual->edge_count++;
    residual->edges[residual->edge_count] =
        (Edge){.to = from, .next = first[to], .link = link, .room = 0, .cost = -cost};
    first[to] = residual->edge_count++;
}

/* The last vertex is left for a sink, with room for one edge to it for each unit. */
static Error *residual_make(Pool *pool, const Graph *graph, int units_a_node,
                            ResidualGraph *residual) {
    const uint32_t vertices = 2 * graph->node_count + 1;
    const size_t pairs = 2 * (size_t)graph->link_count + graph->node_count + UNITS;
    *residual = (ResidualGraph){.edges = POOL_ARRAY(pool, Edge, FIRST_EDGE + 2 * pairs),
                                .edge_count = FIRST_EDGE,
                                .vertex_count = vertices,
                                .first_edge = POOL_ARRAY(pool, uint32_t, vertices),
                                .arrivals = POOL_ARRAY(pool, Arrival, vertices),
                                .queue = POOL_ARRAY(pool, uint32_t, vertices)};
    TRY(pool_check(pool));
    for (uint32_t node = 0; node < graph->node_count; node++) {
        add_edge(residual, way_in(node), way_out(node), units_a_node, NO_INDEX, 0);
        /* Lists grow at the front, so this leaves each in the order of the neighbours. */
        for (const Arc *end = arcs_end(graph, node); end > arcs_begin(graph, node); end--) {
            const Arc *arc = end - 1;
            add_edge(residual, way_out(node), way_in(arc->node), 1, arc->link, arc->cost);
        }
    }
    return NULL;
}

static Arrival arrival_over(const ResidualGraph *residual, Arrival from, uint32_t edge) {
    Arrival arrival = {.cost = from.cost + residual->edges[edge].cost,
                       .hops = from.hops,
                       .edge = edge,
                       .queued = true};
    if (residual->edges[edge].link != NO_INDEX) {
        arrival.hops += is_reverse(edge) ? -1 : 1;
    }
    return arrival;
}

/* Hops break ties, so that no cycle is free and the flow stays loopless. */
static bool arrives_before(Arrival a, Arrival b) {
    return a.cost < b.cost || (a.cost == b.cost && a.hops < b.hops);
}

/* Bellman-Ford with a queue, as reverse edges are negative. */
static void find_arrivals(ResidualGraph *residual, uint32_t from) {
    const uint32_t size = residual->vertex_count;
    Arrival *arrivals = residual->arrivals;
    for (uint32_t i = 0; i < size; i++) {
        arrivals[i] = (Arrival){.cost = UNREACHED};
    }
    arrivals[from].cost = 0;
    residual->queue[0] = from;
    for (size_t head = 0, tail = 1; head < tail; head++) {
        assert(tail - head <= size);
        const uint32_t vertex = residual->queue[head % size];
        arrivals[vertex].queued = false;
        for (uint32_t at = residual->first_edge[vertex]; at != NO_EDGE;
             at = residual->edges[at].next) {
            const Edge *edge = &residual->edges[at];
            const Arrival offer = arrival_over(residual, arrivals[vertex], at);
            if (edge->room == 0 || !arrives_before(offer, arrivals[edge->to])) {
                continue;
            }
            if (!arrivals[edge->to].queued) {
                residual->queue[tail++ % size] = edge->to;
            }
            arrivals[edge->to] = offer;
        }
    }
}

/* False where the units do not all fit. */
static bool send_units(ResidualGraph *residual, uint32_t from, uint32_t to) {
    for (int unit = 0; unit < UNITS; unit++) {
        find_arrivals(residual, from);
        if (residual->arrivals[to].cost == UNREACHED) {
            return false;
        }
        for (uint32_t vertex = to; vertex != from;) {
            const uint32_t edge = residual->arrivals[vertex].edge;
            assert(residual->edges[edge].room > 0);
            residual->edges[edge].room--;
            residual->edges[reverse_of(edge)].room++;
            vertex = residual->edges[reverse_of(edge)].to;
        }
    }
    return true;
}

/* Takes out of the flow a unit that leaves `node`, and returns its edge. */
static const Edge *take_unit(ResidualGraph *residual, uint32_t node) {
    uint32_t at = residual->first_edge[way_out(node)];
    while (is_reverse(at) || residual->edges[reverse_of(at)].room == 0) {
        assert(at != NO_EDGE); /* what enters a node leaves it */
        at = residual->edges[at].next;
    }
    residual->edges[reverse_of(at)].room--;
    return &residual->edges[at];
}

static Error *take_path(Pool *pool, ResidualGraph *residual, uint32_t source, uint32_t target,
                        Path *path, int64_t *cost) {
    const uint32_t most_hops = residual->vertex_count / 2;
    *path = path_make(pool, most_hops);
    TRY(pool_check(pool));
    *cost = 0;
    path->hops = 0;
    path->nodes[0] = source;
    while (path->nodes[path->hops] != target) {
        assert(path->hops < most_hops);
        const Edge *edge = take_unit(residual, path->nodes[path->hops]);
        *cost += edge->cost;
        path->links[path->hops++] = edge->link;
        path->nodes[path->hops] = node_of(edge->to);
    }
    return NULL;
}

Error *disjoint_pair(Pool *pool, const Graph *graph, uint32_t source, uint32_t target, bool by_node,
                     PathList *list) {
    assert(source != target);
    ResidualGraph residual;
    *list = (PathList){.end = SEARCH_NO_MORE};
    TRY(residual_make(pool, graph, by_node ? 1 : UNITS, &residual));
    if (!send_units(&residual, way_out(source), way_in(target))) {
        return NULL;
    }
    Path paths[UNITS];
    int64_t costs[UNITS];
    for (size_t i = 0; i < UNITS; i++) {
        TRY(take_path(pool, &residual, source, target, &paths[i], &costs[i]));
    }
    const size_t cheaper = costs[1] < costs[0] ? 1 : 0;
    list->end = SEARCH_COMPLETE;
    TRY(path_list_add(pool, list, paths[cheaper]));
    return path_list_add(pool, list, paths[1 - cheaper]);
}

/* Gives each arc that lacks a reverse one, so that each link can be taken both ways. */
static void add_missing_reverses(ResidualGraph *residual, const Graph *graph) {
    for (uint32_t node = 0; node < graph->node_count; node++) {
        for (const Arc *arc = arcs_begin(graph, node); arc < arcs_end(graph, node); arc++) {
            if (!graph_arc(graph, arc->node, node)) {
                add_edge(residual, way_out(arc->node), way_in(node), 1, arc->link, arc->cost);
            }
        }
    }
}

/* Such a path is two that leave the via and share no other node: one to each end. */
Error *can_pass_through(const Graph *graph, uint32_t source, uint32_t target, uint32_t via,
                        bool *possible) {
    if (via == source || via == target) {
        *possible = true;
        return NULL;
    }
    Pool pool = {0};
    ResidualGraph residual;
    Error *error = residual_make(&pool, graph, 1, &residual);
    if (!error) {
        const uint32_t sink = residual.vertex_count - 1;
        add_missing_reverses(&residual, graph);
        add_edge(&residual, way_out(source), sink, 1, NO_INDEX, 0);
        add_edge(&residual, way_out(target), sink, 1, NO_INDEX, 0);
        *possible = send_units(&residual, way_out(via), sink);
    }
    pool_free(&pool);
    return error;
}
