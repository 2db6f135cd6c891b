/* Up to 64 nodes, every way that failures split the network is listed once, as sets of nodes.
 * Beyond that, each first failure is tried in turn, and one depth-first search (Tarjan's low
 * points) finds the worst second one. */
#include "placement/cut_off.h"

#include "base/sort.h"

#include <string.h>

enum { MOST_LISTED_NODES = 64 };

typedef struct {
    uint32_t node;
    uint32_t link; /* each may be NO_INDEX */
} Failure;

typedef struct {
    uint64_t nodes;
    uint32_t size;
    bool last; /* of its split */
} Part;

struct CutOff {
    const Graph *graph;
    Outages outages;
    Failure *failures; /* the first is no failure at all */
    uint32_t failure_count;
    Part *parts;
    size_t part_count;
    size_t part_capacity;
};

typedef struct {
    uint32_t order;
    uint32_t low;
    uint32_t size;
    uint32_t beyond; /* cut off if this node fails */
    uint32_t parent;
    uint32_t link;
    const Arc *next;
} Visit;

struct CutOffSearch {
    const CutOff *cut_off;
    Visit *visits;
    bool *is_controller;
};

static bool breaks(Failure failure, const Arc *arc) {
    return arc->node == failure.node || arc->link == failure.link;
}

static Error *list_split(Pool *pool, CutOff *cut_off, Failure first, Failure second) {
    const Graph *graph = cut_off->graph;
    const size_t before = cut_off->part_count;
    uint64_t left = 0;
    for (uint32_t node = 0; node < graph->node_count; node++) {
        left |= (uint64_t)(node != first.node && node != second.node) << node;
    }
    while (left) {
        uint64_t part = left & (0 - left);
        for (uint64_t open = part; open;) {
            const uint32_t node = (uint32_t)__builtin_ctzll(open);
            open &= open - 1;
            for (const Arc *arc = arcs_begin(graph, node); arc < arcs_end(graph, node); arc++) {
                const uint64_t reached = breaks(first, arc) || breaks(second, arc)
                                             ? 0
                                             : (UINT64_C(1) << arc->node) & ~part;
                part |= reached;
                open |= reached;
            }
        }
        left &= ~part;
        TRY(POOL_RESERVE(pool, cut_off->parts, cut_off->part_capacity, cut_off->part_count + 1));
        cut_off->parts[cut_off->part_count++] =
            (Part){part, (uint32_t)__builtin_popcountll(part), left == 0};
    }
    /* A network still in one piece matters only if all its controllers fail, which is a formula. */
    cut_off->part_count -= cut_off->part_count == before + 1;
    return NULL;
}

Error *cut_off_prepare(Pool *pool, const Graph *graph, Outages outages, CutOff **cut_off) {
    CutOff *made = POOL_ARRAY(pool, CutOff, 1);
    Failure *failures =
        POOL_ARRAY(pool, Failure, (size_t)graph->node_count + graph->link_count + 1);
    TRY(pool_check(pool));
    uint32_t count = 0;
    failures[count++] = (Failure){NO_INDEX, NO_INDEX};
    for (uint32_t node = 0; outages.failing != FAILING_LINKS && node < graph->node_count; node++) {
        failures[count++] = (Failure){node, NO_INDEX};
    }
    for (uint32_t link = 0; outages.failing != FAILING_NODES && link < graph->link_count; link++) {
        failures[count++] = (Failure){NO_INDEX, link};
    }
    *made =
        (CutOff){.graph = graph, .outages = outages, .failures = failures, .failure_count = count};
    *cut_off = made;
    for (uint32_t i = 0;
         graph->node_count <= MOST_LISTED_NODES && i < (outages.count > 1 ? count : 1); i++) {
        for (uint32_t j = i + 1; j < count; j++) {
            TRY(list_split(pool, made, failures[i], failures[j]));
        }
    }
    return NULL;
}

CutOffSearch *cut_off_search_make(Pool *pool, const CutOff *cut_off) {
    const CutOffSearch search = {cut_off, POOL_ARRAY(pool, Visit, cut_off->graph->node_count),
                                 POOL_ARRAY(pool, bool, cut_off->graph->node_count)};
    return pool_copy(pool, &search, 1, sizeof search);
}

static uint32_t most_of(uint32_t a, uint32_t b) {
    return a > b ? a : b;
}

static uint32_t most_in_listed_splits(const CutOff *cut_off, const uint32_t *controllers,
                                      uint32_t count) {
    uint64_t placed = 0;
    for (uint32_t i = 0; i < count; i++) {
        placed |= UINT64_C(1) << controllers[i];
    }
    const bool all_can_fail =
        cut_off->outages.failing != FAILING_LINKS && count <= cut_off->outages.count;
    uint32_t most = all_can_fail ? cut_off->graph->node_count - count : 0;
    uint32_t stranded = 0;
    for (size_t i = 0; i < cut_off->part_count && !all_can_fail; i++) {
        const Part part = cut_off->parts[i];
        stranded += part.nodes & placed ? 0 : part.size;
        most = most_of(most, stranded);
        stranded = part.last ? 0 : stranded;
    }
    return most;
}

typedef struct {
    uint32_t reached;
    uint32_t most_more; /* that one further failure cuts off */
} Reach;

/* Every controller hangs off one root, numbered 0, that cannot fail; so its low point is 0. */
static void search_from(const CutOffSearch *search, Failure failed, uint32_t start, Reach *reach) {
    const Graph *graph = search->cut_off->graph;
    const Failing failing = search->cut_off->outages.failing;
    Visit *visits = search->visits;
    visits[start] =
        (Visit){++reach->reached, 0, 1, 0, NO_INDEX, NO_INDEX, arcs_begin(graph, start)};
    for (uint32_t node = start; node != NO_INDEX;) {
        Visit *visit = &visits[node];
        if (visit->next < arcs_end(graph, node)) {
            const Arc *arc = visit->next++;
            if (breaks(failed, arc) || arc->link == visit->link) {
                continue;
            }
            if (visits[arc->node].order > 0) {
                visit->low =
                    visits[arc->node].order < visit->low ? visits[arc->node].order : visit->low;
                continue;
            }
            reach->reached++;
            visits[arc->node] = (Visit){reach->reached,
                                        search->is_controller[arc->node] ? 0 : reach->reached,
                                        1,
                                        0,
                                        node,
                                        arc->link,
                                        arcs_begin(graph, arc->node)};
            node = arc->node;
            continue;
        }
        reach->most_more = most_of(reach->most_more, failing != FAILING_LINKS ? visit->beyond : 0);
        node = visit->parent;
        if (node != NO_INDEX) {
            Visit *parent = &visits[node];
            parent->size += visit->size;
            parent->beyond += visit->low >= parent->order ? visit->size : 0;
            parent->low = visit->low < parent->low ? visit->low : parent->low;
            reach->most_more =
                most_of(reach->most_more,
                        failing != FAILING_NODES && visit->low > parent->order ? visit->size : 0);
        }
    }
}

uint32_t cut_off_most(CutOffSearch *search, const uint32_t *controllers, uint32_t count) {
    const CutOff *cut_off = search->cut_off;
    const uint32_t n = cut_off->graph->node_count;
    if (n <= MOST_LISTED_NODES) {
        return most_in_listed_splits(cut_off, controllers, count);
    }
    memset(search->is_controller, 0, n);
    for (uint32_t i = 0; i < count; i++) {
        search->is_controller[controllers[i]] = true;
    }
    uint32_t most = 0;
    for (uint32_t first = 0; first < (cut_off->outages.count > 1 ? cut_off->failure_count : 1);
         first++) {
        const Failure failed = cut_off->failures[first];
        Reach reach = {0, 0};
        for (uint32_t node = 0; node < n; node++) {
            search->visits[node].order = 0;
        }
        for (uint32_t i = 0; i < count; i++) {
            if (controllers[i] != failed.node && search->visits[controllers[i]].order == 0) {
                search_from(search, failed, controllers[i], &reach);
            }
        }
        most = most_of(most, n - (failed.node != NO_INDEX) - reach.reached + reach.most_more);
    }
    return most;
}

double cut_off_cost(const CutOff *cut_off) {
    const Graph *graph = cut_off->graph;
    return graph->node_count <= MOST_LISTED_NODES
               ? 2.0 * (double)cut_off->part_count
               : 12.0 * (graph->node_count + graph->link_count) *
                     (cut_off->outages.count > 1 ? cut_off->failure_count : 1);
}
