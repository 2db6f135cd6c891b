/* A tree of cheapest paths gives each node one. A node has a second where a link outside the tree
 * reaches it at the same cost, and then so has every node below it.
 *
 * Links of cost 0 can be walked backwards too. With S - A and S - B of cost 1 and A - B of cost 0,
 * A has the rival S, B, A. Without S - B it has none, since S, A, B, A is no path. So a rival
 * climbs the tree over links that cost 0 both ways, until it would meet itself. */
#include "graph/sole_paths.h"

#include "base/parallel.h"
#include "graph/tree.h"

#include <string.h>

typedef struct {
    const Graph *graph;
    TreeSearch *searches; /* by worker */
    uint32_t *before;
} Work;

/* Whether the tree's path to step `end` passes step `at`, which costs no less than `end`. */
static bool passes(const TreeSearch *search, uint32_t end, uint32_t at) {
    while (end > at && search->cost[end] == search->cost[at]) {
        end = search->tree.steps[end].parent;
    }
    return end == at;
}

/* A link outside the tree leads from step `from` to step `at`, at no extra cost. */
static void mark_rivals(const TreeSearch *search, uint32_t from, uint32_t at, uint32_t *before) {
    const int64_t cost = search->cost[at];
    while (search->cost[at] == cost && !passes(search, from, at)) {
        before[search->tree.steps[at].node] = NO_INDEX;
        at = search->tree.steps[at].parent;
    }
}

static Error *find_from(void *context, size_t source, size_t worker) {
    const Work *work = context;
    const Graph *graph = work->graph;
    TreeSearch *search = &work->searches[worker];
    const Tree *tree = tree_search(search, graph, ROUTE_BY_LENGTH, (uint32_t)source);
    const Step *steps = tree->steps;
    uint32_t *before = work->before + source * graph->node_count;
    memset(before, 0xFF, graph->node_count * sizeof *before);
    for (uint32_t at = 1; at < tree->step_count; at++) {
        before[steps[at].node] = steps[steps[at].parent].node;
    }
    for (uint32_t from = 0; from < tree->step_count; from++) {
        const Arc *const end = arcs_end(graph, steps[from].node);
        for (const Arc *arc = arcs_begin(graph, steps[from].node); arc < end; arc++) {
            const uint32_t at = tree->step_of[arc->node];
            const bool in_tree = arc->link == steps[at].link || arc->link == steps[from].link;
            if (!in_tree && search->cost[from] + arc->cost == search->cost[at]) {
                mark_rivals(search, from, at, before);
            }
        }
    }
    for (uint32_t at = 1; at < tree->step_count; at++) {
        const uint32_t parent = steps[at].parent;
        if (parent > 0 && before[steps[parent].node] == NO_INDEX) {
            before[steps[at].node] = NO_INDEX;
        }
    }
    return NULL;
}

Error *sole_paths_build(Pool *pool, const Graph *graph, SolePaths *paths) {
    const double operations_a_link = 20;
    const size_t n = graph->node_count;
    TRY(memory_require((double)n * (double)n * sizeof(uint32_t), "finding segments",
                       "use --header ports"));
    const size_t workers = parallel_workers(operations_a_link * (double)n * graph->link_count);
    Work work = {.graph = graph, .before = POOL_ARRAY(pool, uint32_t, n * n)};
    TRY(pool_check(pool));
    *paths = (SolePaths){graph->node_count, work.before};
    Pool scratch = {0};
    work.searches = POOL_ARRAY(&scratch, TreeSearch, workers);
    for (size_t i = 0; work.searches && i < workers; i++) {
        work.searches[i] = tree_search_make(&scratch, graph);
    }
    Error *error = pool_check(&scratch);
    if (!error) {
        error = parallel_for("finding segments", n, workers, find_from, &work);
    }
    pool_free(&scratch);
    return error;
}
