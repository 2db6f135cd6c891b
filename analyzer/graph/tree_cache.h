/* Keeps each source's tree from its first search, in four bytes a step. Unpacking one is several
 * times as fast as searching again. Threads may share a cache. */
#ifndef SDNSCOPE_GRAPH_TREE_CACHE_H
#define SDNSCOPE_GRAPH_TREE_CACHE_H

#include "graph/tree.h"

typedef struct TreeCache TreeCache;

/* What a cache takes once it is full. */
double tree_cache_bytes(const Graph *graph);
/* `graph` is connected, and its arcs are borrowed and never change. NULL where it has too many
 * nodes to pack, or the pool failed. */
TreeCache *tree_cache_make(Pool *pool, const Graph *graph, RouteOrder order);

/* As tree_search, with the costs and ties. It merely searches where `cache` is NULL, or was made
 * for other arcs, another tie_rank or another order. */
const Tree *tree_cache_search(TreeCache *cache, TreeSearch *search, const Graph *graph,
                              RouteOrder order, uint32_t source);

#endif
