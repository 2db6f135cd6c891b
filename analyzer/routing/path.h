/* Loopless routes, and lists of them. */
#ifndef SDNSCOPE_ROUTING_PATH_H
#define SDNSCOPE_ROUTING_PATH_H

#include "graph/tree.h"

/* links[i] joins nodes[i] and nodes[i + 1]. */
typedef struct {
    uint32_t *nodes;
    uint32_t *links;
    uint32_t hops;
} Path;

/* Failures are remembered by the pool, and leave a path with no nodes. */
Path path_make(Pool *pool, uint32_t hops);
/* The tree reaches `target`. */
Path path_from_tree(Pool *pool, const Tree *tree, uint32_t target);
Path path_reversed(Pool *pool, const Path *path);
static inline uint32_t path_direction(const Path *path, uint32_t hop) {
    return direction_of(path->links[hop], path->nodes[hop], path->nodes[hop + 1]);
}
double path_sum(const Path *path, const double *by_link);
/* The nodes' names joined by `|`, or NULL for a path with no nodes. */
const char *path_names(Pool *pool, const Topology *topology, const Path *path);

typedef enum { SEARCH_COMPLETE, SEARCH_NO_MORE, SEARCH_BUDGET_SPENT } SearchEnd;

/* What a search found, and how it ended. */
typedef struct {
    Path *paths;
    size_t count;
    size_t capacity;
    SearchEnd end;
    uint64_t steps;
} PathList;

MUST_CHECK Error *path_list_add(Pool *pool, PathList *list, Path path);

#endif
