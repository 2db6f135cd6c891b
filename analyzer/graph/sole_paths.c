/* A tree of cheapest paths gives each node one. A node has a second where an arc outside the tree
 * reaches it at the same cost, and then so has every node below it.
 *
 * Over arcs of cost 0, that arc may come from below the node itself. With S - A and S - B of cost 1
 * and A - B of cost 0, A has the rival S, B, A. Without S - B it has none, since S, A, B, A is no
 * path. So a rival is followed backward, over arcs that lie on cheapest paths, until it meets a
 * node that was settled earlier: the tree's path to that one cannot pass the node in question. */
#include "graph/sole_paths.h"

#include "base/parallel.h"
#include "graph/pruning.h"
#include "graph/tree.h"

#include <string.h>

/* One thread's memory. */
typedef struct {
    TreeSearch search;
    int64_t *cost;     /* by node */
    uint32_t *ways_in; /* by node: the arcs into it that lie on cheapest paths */
    uint32_t *met_for; /* by step: the last step for which a rival was followed through it */
    uint32_t *pending; /* steps */
} Finder;

typedef struct {
    const Graph *graph;
    Graph reversed;
    Finder *finders; /* by worker */
    uint32_t *before;
} Work;

/* Whether a cheapest path enters step `end` by another link than the tree's. */
static bool has_rival(const Graph *reversed, const Finder *finder, uint32_t end) {
    const Tree *tree = &finder->search.tree;
    const int64_t *cost = finder->search.cost;
    finder->met_for[end] = end;
    finder->pending[0] = end;
    for (uint32_t count = 1; count > 0;) {
        const uint32_t at = finder->pending[--count];
        const uint32_t node = tree->steps[at].node;
        for (const Arc *arc = arcs_begin(reversed, node); arc < arcs_end(reversed, node); arc++) {
            const uint32_t from = tree->step_of[arc->node];
            if (cost[from] + arc->cost != cost[at] || arc->link == tree->steps[end].link) {
                continue;
            }
            if (from < end) {
                return true;
            }
            if (finder->met_for[from] != end) {
                finder->met_for[from] = end;
                finder->pending[count++] = from;
            }
        }
    }
    return false;
}

/* One pass over the arcs in the order of memory, after which few nodes need has_rival. */
static void count_ways_in(const Graph *graph, const Finder *finder) {
    int64_t *const cost = finder->cost;
    uint32_t *const ways_in = finder->ways_in;
    for (uint32_t node = 0; node < graph->node_count; node++) {
        cost[node] = finder->search.cost[finder->search.tree.step_of[node]];
        ways_in[node] = 0;
    }
    for (uint32_t node = 0; node < graph->node_count; node++) {
        const int64_t so_far = cost[node];
        const Arc *const end = arcs_end(graph, node);
        for (const Arc *arc = arcs_begin(graph, node); arc < end; arc++) {
            ways_in[arc->node] += so_far + arc->cost == cost[arc->node];
        }
    }
}

static Error *find_from(void *context, size_t source, size_t worker) {
    const Work *work = context;
    const uint32_t n = work->graph->node_count;
    Finder *finder = &work->finders[worker];
    const Tree *tree = tree_search(&finder->search, work->graph, ROUTE_BY_LENGTH, (uint32_t)source);
    uint32_t *before = work->before + source * n;
    memset(before, 0xFF, n * sizeof *before);
    memset(finder->met_for, 0, n * sizeof *finder->met_for);
    count_ways_in(work->graph, finder);
    for (uint32_t at = 1; at < tree->step_count; at++) {
        const Step step = tree->steps[at];
        const uint32_t last = tree->steps[step.parent].node;
        const bool sole_so_far = step.parent == 0 || before[last] != NO_INDEX;
        const bool has_one_way_in = finder->ways_in[step.node] == 1;
        if (sole_so_far && (has_one_way_in || !has_rival(&work->reversed, finder, at))) {
            before[step.node] = last;
        }
    }
    return NULL;
}

static Error *build_with(Pool *pool, Pool *scratch, const Graph *graph, SolePaths *paths) {
    const double operations_a_link = 20;
    const size_t n = graph->node_count;
    const size_t workers = parallel_workers(operations_a_link * (double)n * graph->link_count);
    Work work = {.graph = graph, .before = POOL_ARRAY(pool, uint32_t, n * n)};
    TRY(pool_check(pool));
    *paths = (SolePaths){graph->node_count, work.before};
    work.reversed = graph_reversed(scratch, graph);
    work.finders = POOL_ARRAY(scratch, Finder, workers);
    for (size_t i = 0; work.finders && i < workers; i++) {
        work.finders[i] =
            (Finder){tree_search_make(scratch, graph), POOL_ARRAY(scratch, int64_t, n),
                     POOL_ARRAY(scratch, uint32_t, n), POOL_ARRAY(scratch, uint32_t, n),
                     POOL_ARRAY(scratch, uint32_t, n)};
    }
    TRY(pool_check(scratch));
    return parallel_for("finding segments", n, workers, find_from, &work);
}

Error *sole_paths_build(Pool *pool, const Graph *graph, SolePaths *paths) {
    const double n = graph->node_count;
    TRY(memory_require(n * n * sizeof(uint32_t), "finding segments", "use --header ports"));
    Pool scratch = {0};
    Graph pruned;
    Error *error = graph_prune(&scratch, graph, &pruned);
    if (!error) {
        error = build_with(pool, &scratch, &pruned, paths);
    }
    pool_free(&scratch);
    return error;
}
