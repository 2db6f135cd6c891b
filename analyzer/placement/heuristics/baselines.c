#include "placement/heuristics/baselines.h"

#include "base/parallel.h"

/* Writes a key for each free site, by its position. The least ranks first. */
typedef Error *(*Ranking)(Pool *pool, const Problem *problem, Keyed *keys);

static uint32_t free_node(const Problem *problem, uint32_t site) {
    return problem->sites.nodes[problem->free_rows.rows[site]];
}

static Error *rank_free_sites(Pool *pool, const Problem *problem, Ranking ranking, uint32_t count,
                              uint32_t *picks) {
    Keyed *keys = POOL_ARRAY(pool, Keyed, problem->free_rows.count);
    TRY(pool_check(pool));
    for (uint32_t site = 0; site < problem->free_rows.count; site++) {
        keys[site].index = site;
    }
    TRY(ranking(pool, problem, keys));
    sort_ranking(keys, problem->free_rows.count);
    for (uint32_t i = 0; i < count; i++) {
        picks[i] = keys[i].index;
    }
    return NULL;
}

static Error *pick_first(const Problem *problem, Ranking ranking, uint32_t count, uint32_t *picks) {
    Pool pool = {0};
    Error *error = rank_free_sites(&pool, problem, ranking, count, picks);
    pool_free(&pool);
    return error;
}

static Error *by_degree(Pool *pool, const Problem *problem, Keyed *keys) {
    (void)pool;
    const Graph *graph = &problem->network->graph;
    for (uint32_t site = 0; site < problem->free_rows.count; site++) {
        const uint32_t node = free_node(problem, site);
        keys[site].key = -(double)(arcs_end(graph, node) - arcs_begin(graph, node));
    }
    return NULL;
}

static Error *by_closeness(Pool *pool, const Problem *problem, Keyed *keys) {
    (void)pool;
    const NodeSet switches = problem->network->flows.switches;
    for (uint32_t site = 0; site < problem->free_rows.count; site++) {
        const double *latency = problem_row(problem, problem->free_rows.rows[site]);
        for (uint32_t i = 0; i < switches.count; i++) {
            keys[site].key += latency[switches.nodes[i]];
        }
    }
    return NULL;
}

/* Only the first place counts, so a site is dropped at the first switch that shows it to be well
 * behind. The switch that sank the site before it usually does. */
static Error *by_worst_latency(Pool *pool, const Problem *problem, Keyed *keys) {
    (void)pool;
    const double beyond_a_tie = 1.001;
    const NodeSet switches = problem->network->flows.switches;
    double least = INFINITY;
    uint32_t farthest = switches.nodes[0];
    for (uint32_t site = 0; site < problem->free_rows.count; site++) {
        const double *latency = problem_row(problem, problem->free_rows.rows[site]);
        for (uint32_t i = 0; i < switches.count && latency[farthest] <= least * beyond_a_tie; i++) {
            if (latency[switches.nodes[i]] > latency[farthest]) {
                farthest = switches.nodes[i];
            }
        }
        keys[site].key = latency[farthest];
        least = smaller(keys[site].key, least);
    }
    return NULL;
}

typedef struct {
    const Network *network;
    Walker *walkers; /* each one's by_node sums whole numbers, which is exact in any order */
} Crossings;

static Error *count_crossings(void *context, size_t item, size_t worker) {
    const Crossings *work = context;
    const Flows *flows = &work->network->flows;
    Walker *walker = &work->walkers[worker];
    const Tree *tree =
        network_data_routes(work->network, &walker->search, flows->switches.nodes[item]);
    double *beyond = walker->by_step;
    for (uint32_t at = 0; at < tree->step_count; at++) {
        beyond[at] = 0;
    }
    for (uint32_t at = tree->step_count; at-- > 1;) {
        const Step step = tree->steps[at];
        const bool ends = tree->step_of[step.node] == at && flows_is_switch(flows, step.node);
        walker->by_node[step.node] += beyond[at];
        beyond[step.parent] += beyond[at] + (ends ? 1 : 0);
    }
    return NULL;
}

static Error *by_betweenness(Pool *pool, const Problem *problem, Keyed *keys) {
    const Network *network = problem->network;
    const uint32_t sources = network->flows.switches.count;
    const size_t workers = network_workers(network, sources);
    Crossings work = {network, walkers_make(pool, network, workers)};
    TRY(pool_check(pool));
    TRY(parallel_for("counting routes", sources, workers, count_crossings, &work));
    for (uint32_t site = 0; site < problem->free_rows.count; site++) {
        for (size_t worker = 0; worker < workers; worker++) {
            keys[site].key -= work.walkers[worker].by_node[free_node(problem, site)];
        }
    }
    return NULL;
}

/* Below every latency, so that a site 0 ms from a chosen one is still preferred to that one. */
static const double CHOSEN = -1;

static void approach(const Problem *problem, uint32_t row, double *distance) {
    const double *latency = problem_row(problem, row);
    for (uint32_t site = 0; site < problem->free_rows.count; site++) {
        distance[site] = problem->free_rows.rows[site] == row
                             ? CHOSEN
                             : smaller(distance[site], latency[free_node(problem, site)]);
    }
}

static uint32_t farthest_site(const double *distance, uint32_t count) {
    uint32_t farthest = 0;
    for (uint32_t site = 1; site < count; site++) {
        if (clearly_less(distance[farthest], distance[site])) {
            farthest = site;
        }
    }
    return farthest;
}

static Error *traverse(Pool *pool, const HeuristicRequest *request, uint32_t *picks) {
    const Problem *problem = request->problem;
    const RowSet free_rows = problem->free_rows;
    double *distance = POOL_ARRAY(pool, double, free_rows.count);
    TRY(pool_check(pool));
    for (uint32_t site = 0; site < free_rows.count; site++) {
        distance[site] =
            problem_nearest_ms(problem, problem->required_rows, free_node(problem, site));
    }
    for (uint32_t count = 0; count < request->picked; count++) {
        if (count == 0 && problem->required_rows.count == 0) {
            TRY(pick_first(problem, by_worst_latency, 1, picks));
        } else {
            picks[count] = farthest_site(distance, free_rows.count);
        }
        approach(problem, free_rows.rows[picks[count]], distance);
    }
    return NULL;
}

Error *search_farthest_first(const HeuristicRequest *request, uint32_t *picks) {
    Pool pool = {0};
    Error *error = traverse(&pool, request, picks);
    pool_free(&pool);
    return error;
}

Error *search_degree(const HeuristicRequest *request, uint32_t *picks) {
    return pick_first(request->problem, by_degree, request->picked, picks);
}

Error *search_closeness(const HeuristicRequest *request, uint32_t *picks) {
    return pick_first(request->problem, by_closeness, request->picked, picks);
}

Error *search_betweenness(const HeuristicRequest *request, uint32_t *picks) {
    return pick_first(request->problem, by_betweenness, request->picked, picks);
}
