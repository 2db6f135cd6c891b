/* Which cheapest paths have no rival of the same cost. A path visits no node twice. */
#ifndef SDNSCOPE_GRAPH_SOLE_PATHS_H
#define SDNSCOPE_GRAPH_SOLE_PATHS_H

#include "graph/graph.h"

typedef struct {
    uint32_t node_count;
    /* At from * node_count + to: the node before `to` on the only cheapest path, or NO_INDEX. */
    const uint32_t *before;
} SolePaths;

/* One search from each node, and four bytes for each pair. Each node reaches every other. Costs may
 * be 0, and may differ by direction. */
MUST_CHECK Error *sole_paths_build(Pool *pool, const Graph *graph, SolePaths *paths);

/* Whether one path from `from` to `to` is cheaper than all others, and comes by way of `last`. */
static inline bool sole_path_arrives(const SolePaths *paths, uint32_t from, uint32_t last,
                                     uint32_t to) {
    return paths->before[(size_t)from * paths->node_count + to] == last;
}

#endif
