#include "routing/guide.h"

#include "base/progress.h"

#include <assert.h>

/* A walk may take a link many times, so sums stop growing here and cannot overflow. */
#define SATURATED_COST (NO_PATH_COST / 2)
#define MOST_DELAY_UNITS_A_LINK 1e12

/* Dijkstra's search, backward from the target. */
typedef struct {
    const PathTerms *terms;
    const Graph *reversed;
    const Guide *guide;
    GuideMeasure measure;
    PathKey *to_go;
    GrowingHeap queue;
} Backward;

static int64_t arc_measure(const Backward *search, const Arc *arc) {
    if (search->measure == BY_COST) {
        return arc->cost;
    }
    if (search->measure == BY_HOPS) {
        return 1;
    }
    return (int64_t)fmin(search->terms->delay_ms[arc->link] * DELAY_UNITS_PER_MS,
                         MOST_DELAY_UNITS_A_LINK);
}

static Error *offer(Backward *search, size_t state, PathKey key) {
    if (!path_key_before(key, search->to_go[state])) {
        return NULL;
    }
    search->to_go[state] = key;
    return growing_heap_push(&search->queue, (HeapEntry){key.cost, key.hops, (uint32_t)state});
}

/* No path returns to its source, goes on from its target, or gains a via twice. */
static Error *offer_to_predecessors(Backward *search, uint32_t state) {
    const PathTerms *terms = search->terms;
    const uint32_t node = state % search->guide->node_count;
    const uint32_t vias = state / search->guide->node_count;
    const PathKey rest = search->to_go[state];
    if (node == terms->source) {
        return NULL;
    }
    for (const Arc *arc = arcs_begin(search->reversed, node);
         arc < arcs_end(search->reversed, node); arc++) {
        const uint32_t gained = guide_vias_gained(search->guide, node, arc->link);
        if ((vias & gained) != gained || arc->node == terms->target) {
            continue;
        }
        PathKey key = {rest.cost, rest.hops + 1};
        if (rest.cost < SATURATED_COST) {
            key.cost += arc_measure(search, arc);
        }
        TRY(offer(search, guide_state(search->guide, vias & ~gained, arc->node), key));
    }
    return NULL;
}

static Error *find_to_go(Pool *pool, const PathTerms *terms, const Graph *reversed,
                         GuideMeasure measure, Guide *guide) {
    const size_t states = guide_state_count(guide);
    PathKey *to_go = POOL_ARRAY(pool, PathKey, states);
    TRY(pool_check(pool));
    guide->to_go[measure] = to_go;
    for (size_t i = 0; i < states; i++) {
        to_go[i].cost = NO_PATH_COST;
    }
    Backward search = {.terms = terms,
                       .reversed = reversed,
                       .guide = guide,
                       .measure = measure,
                       .to_go = to_go,
                       .queue = {.pool = pool}};
    TRY(offer(&search, guide_state(guide, guide->all_vias, terms->target), (PathKey){0, 0}));
    Progress progress = progress_start("preparing the search", states);
    size_t settled = 0;
    while (search.queue.heap.count > 0) {
        const HeapEntry here = heap_pop(&search.queue.heap);
        const bool outdated = path_key_before(to_go[here.item], (PathKey){here.cost, here.tie});
        if (!outdated) {
            TRY(offer_to_predecessors(&search, here.item));
            progress_at(&progress, ++settled);
        }
    }
    progress_at(&progress, states);
    return NULL;
}

static void number_vias(const PathTerms *terms, Guide *guide) {
    static_assert(MAX_VIAS <= 16, "a via's bit must fit in 16");
    uint32_t numbered = 0;
    for (uint32_t i = 0; i < terms->via_nodes.count; i++) {
        guide->node_bit[terms->via_nodes.nodes[i]] |= (uint16_t)(1U << numbered++);
    }
    for (uint32_t i = 0; i < terms->via_links.count; i++) {
        guide->link_bit[terms->via_links.links[i]] |= (uint16_t)(1U << numbered++);
    }
}

Error *guide_build(Pool *pool, const PathTerms *terms, Guide *guide) {
    const uint32_t n = terms->graph->node_count;
    const uint32_t vias = terms->via_nodes.count + terms->via_links.count;
    if (vias > MAX_VIAS) {
        return error_usage("a route can have at most %d --via nodes and links", MAX_VIAS);
    }
    /* The spur search keeps one index for each state too. */
    const size_t state_bytes =
        MEASURE_COUNT * sizeof(PathKey) + sizeof(HeapEntry) + sizeof(uint32_t);
    TRY(memory_require((double)((size_t)n << vias) * (double)state_bytes, "this search",
                       "give fewer vias"));
    *guide = (Guide){.node_count = n,
                     .all_vias = (1U << vias) - 1,
                     .node_bit = POOL_ARRAY(pool, uint16_t, n),
                     .link_bit = POOL_ARRAY(pool, uint16_t, terms->graph->link_count)};
    const Graph reversed = graph_reversed(pool, terms->graph);
    TRY(pool_check(pool));
    number_vias(terms, guide);
    if (terms->max_hops != NO_INDEX) {
        TRY(find_to_go(pool, terms, &reversed, BY_HOPS, guide));
    }
    if (isfinite(terms->max_delay_ms)) {
        TRY(find_to_go(pool, terms, &reversed, BY_DELAY, guide));
    }
    return find_to_go(pool, terms, &reversed, BY_COST, guide);
}
