/* Most links of a matrix of measured delays lie on no shortest path, yet every search scans them.
 */
#ifndef SDNSCOPE_GRAPH_PRUNING_H
#define SDNSCOPE_GRAPH_PRUNING_H

#include "graph/graph.h"

/* Drops arcs that cost strictly more than another route between their ends, though not all such.
 * Every cheapest path stays, so a search by length finds the same routes, costs and ties; only
 * steps of equal cost and hops may change places. Costs may be 0, and may differ by direction.
 * Where the graph is sparse or little would go, `pruned` is `whole` itself.
 *
 * It is of no use once a link is out, as a dropped arc may then be the best that is left. */
MUST_CHECK Error *graph_prune(Pool *pool, const Graph *whole, Graph *pruned);

#endif
