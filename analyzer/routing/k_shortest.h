/* Lists of paths between two nodes. All memory comes from `pool`. */
#ifndef SDNSCOPE_ROUTING_K_SHORTEST_H
#define SDNSCOPE_ROUTING_K_SHORTEST_H

#include "routing/spur.h"

typedef enum { SEARCH_COMPLETE, SEARCH_NO_MORE, SEARCH_BUDGET_SPENT } SearchEnd;

typedef struct {
    Path *paths;
    size_t count;
    size_t capacity;
    SearchEnd end;
    uint64_t steps;
} PathList;

MUST_CHECK Error *path_list_add(Pool *pool, PathList *list, Path path);

/* The k best loopless paths that meet the terms, by cost and then hops: Yen's method with Lawler's
 * partition, so that no path comes twice. A part is searched only once its floor is the lowest.
 * Where the budget ends the search, the paths found are still the best. `first` may be NULL, or a
 * best path that is to come first if it meets the terms. */
MUST_CHECK Error *k_shortest(Pool *pool, const PathTerms *terms, size_t k, uint64_t budget,
                             const Path *first, PathList *list);

/* The two paths of least total cost that share no link, or no node but their ends: a minimum-cost
 * flow of two units (Suurballe), so a shortest path that blocks all others is no obstacle. */
MUST_CHECK Error *disjoint_pair(Pool *pool, const Graph *graph, uint32_t source, uint32_t target,
                                bool by_node, PathList *list);
/* Whether some loopless path from `source` to `target` passes through `via`. */
MUST_CHECK Error *can_pass_through(const Graph *graph, uint32_t source, uint32_t target,
                                   uint32_t via, bool *possible);

#endif
