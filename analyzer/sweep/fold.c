#include "sweep/fold.h"

#include "base/parallel.h"

#include <assert.h>
#include <string.h>

/* An entry of the next-hop table: a node, and whether the route met a tie. */
enum { TIED = FOLD_MOST_NODES, COLUMNS_AT_ONCE = 32, ROWS_AHEAD = 12 };

static uint32_t hop_node(uint16_t entry) {
    return entry & (TIED - 1U);
}

/* One thread's memory. */
typedef struct {
    const Folding *folding;
    Pool *pool; /* for the programs */
    Outline outline;
    uint16_t *columns; /* COLUMNS_AT_ONCE columns of the next-hop table */
    uint32_t *weight;  /* by node */
    uint32_t *reverse_weight;
    uint32_t *item_of;
    uint32_t *trail;
} Folder;

/* A route inherits its first hop, and any tie, from the route to its parent. */
void fold_record(const Folding *folding, const Tree *tree, const bool *tied) {
    uint16_t *row = folding->next_hop + (size_t)tree->steps[0].node * folding->graph->node_count;
    row[tree->steps[0].node] = (uint16_t)tree->steps[0].node;
    for (uint32_t at = 1; at < tree->step_count; at++) {
        const Step step = tree->steps[at];
        const uint32_t inherited =
            step.parent == 0 ? step.node : row[tree->steps[step.parent].node];
        row[step.node] = (uint16_t)(inherited | (tied[at] ? TIED : 0));
    }
}

/* Orders the routes toward `target` with parents first, by climbing from each node that has a
 * weight. Returns how many nodes they visit. */
static uint32_t outline_routes_to(const Folder *folder, uint32_t n, uint32_t target,
                                  const uint16_t *next) {
    const Outline *outline = &folder->outline;
    memset(folder->item_of, 0xFF, n * sizeof(uint32_t)); /* NO_INDEX */
    folder->item_of[target] = 0;
    outline->node[0] = target;
    uint32_t count = 1;
    for (uint32_t start = 0; start < n; start++) {
        if (folder->weight[start] == 0) {
            continue;
        }
        uint32_t length = 0;
        uint32_t node = start;
        while (folder->item_of[node] == NO_INDEX) {
            assert(length < n); /* next hops form no loop */
            folder->trail[length++] = node;
            node = hop_node(next[node]);
        }
        uint32_t parent = folder->item_of[node];
        while (length > 0) {
            node = folder->trail[--length];
            folder->item_of[node] = count;
            outline->node[count] = node;
            outline->parent[count] = parent;
            parent = count++;
        }
    }
    return count;
}

/* The term for the route from x to `target` counts once for each neighbour whose own route to
 * `target` goes through x. Without a tie, its owner also counts the flows of the way back. */
static void weigh_terms(const Folder *folder, uint32_t target, const uint16_t *next) {
    const Graph *graph = folder->folding->graph;
    const uint32_t n = graph->node_count;
    uint32_t *const weight = folder->weight;
    memset(weight, 0, n * sizeof(uint32_t));
    for (uint32_t node = 0; node < n; node++) {
        weight[hop_node(next[node])]++;
    }
    weight[target]--; /* it is its own next hop, and that is no flow */
    uint32_t *const reverse = folder->reverse_weight;
    memset(reverse, 0, n * sizeof(uint32_t));
    for (const Arc *arc = arcs_begin(graph, target); arc < arcs_end(graph, target); arc++) {
        const uint16_t *row = folder->folding->next_hop + (size_t)arc->node * n;
        for (uint32_t node = 0; node < n; node++) {
            reverse[node] += hop_node(row[node]) == target ? 1U : 0U;
        }
    }
    const uint32_t own_rank = folder->folding->rank[target];
    for (uint32_t node = 0; node < n; node++) {
        const bool shared = node != target && !(next[node] & TIED);
        const uint32_t both_ways =
            folder->folding->rank[node] > own_rank ? weight[node] + reverse[node] : 0;
        weight[node] = shared ? both_ways : weight[node];
    }
}

/* `next` is each node's next hop toward `target`. */
static Error *write_folded(const Folder *folder, uint32_t target, const uint16_t *next) {
    const uint32_t n = folder->folding->graph->node_count;
    weigh_terms(folder, target, next);
    const uint32_t count = outline_routes_to(folder, n, target, next);
    for (uint32_t at = 0; at < count; at++) {
        folder->outline.weight[at] = folder->weight[folder->outline.node[at]];
    }
    return sweep_program_write(folder->pool, &folder->outline, count, true,
                               &folder->folding->programs[target]);
}

/* Columns are copied out a group at a time, so that the table is read along its rows. */
static Error *fold_columns(void *context, size_t group, size_t worker) {
    const Folder *folder = (const Folder *)context + worker;
    const size_t n = folder->folding->graph->node_count;
    const size_t first = group * COLUMNS_AT_ONCE;
    const size_t count = n - first < COLUMNS_AT_ONCE ? n - first : COLUMNS_AT_ONCE;
    uint16_t *columns = folder->columns;
    for (size_t row = 0; row < n; row++) {
        if (row + ROWS_AHEAD < n) {
            /* Rows lie too far apart for the processor to fetch them by itself. */
            const uint16_t *ahead = folder->folding->next_hop + (row + ROWS_AHEAD) * n + first;
            __builtin_prefetch(ahead);
            __builtin_prefetch(ahead + count - 1);
        }
        for (size_t i = 0; i < count; i++) {
            columns[i * n + row] = folder->folding->next_hop[row * n + first + i];
        }
    }
    for (size_t i = 0; i < count; i++) {
        TRY(write_folded(folder, (uint32_t)(first + i), columns + i * n));
    }
    return NULL;
}

Error *fold_write_programs(Pool *scratch, const Folding *folding) {
    const size_t n = folding->graph->node_count;
    Folder *folders = POOL_ARRAY(scratch, Folder, folding->workers);
    TRY(pool_check(scratch));
    for (size_t i = 0; i < folding->workers; i++) {
        folders[i] = (Folder){.folding = folding,
                              .pool = &folding->program_pools[i],
                              .outline = outline_make(scratch, n),
                              .columns = POOL_ARRAY(scratch, uint16_t, COLUMNS_AT_ONCE * n),
                              .weight = POOL_ARRAY(scratch, uint32_t, n),
                              .reverse_weight = POOL_ARRAY(scratch, uint32_t, n),
                              .item_of = POOL_ARRAY(scratch, uint32_t, n),
                              .trail = POOL_ARRAY(scratch, uint32_t, n)};
    }
    TRY(pool_check(scratch));
    return parallel_for("planning", (n + COLUMNS_AT_ONCE - 1) / COLUMNS_AT_ONCE, folding->workers,
                        fold_columns, folders);
}
