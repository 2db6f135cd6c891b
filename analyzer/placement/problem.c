#include "placement/problem.h"

#include "base/parallel.h"
#include "base/sort.h"

#include <string.h>

bool objectives_include(const Objectives *objectives, Objective objective) {
    for (size_t i = 0; i < objectives->count; i++) {
        if (objectives->items[i] == objective) {
            return true;
        }
    }
    return false;
}

enum { IS_CANDIDATE = 1, IS_REQUIRED = 2, IS_EXCLUDED = 4, IS_EVALUATED = 8 };

static void mark(uint8_t *marks, NodeSet nodes, uint8_t flag) {
    for (uint32_t i = 0; i < nodes.count; i++) {
        marks[nodes.nodes[i]] |= flag;
    }
}

static Error *choose_rows(Pool *pool, Problem *problem) {
    const ProblemTerms *terms = &problem->terms;
    const uint32_t n = problem->node_count;
    uint8_t *marks = POOL_ARRAY(pool, uint8_t, n);
    uint32_t *sites = POOL_ARRAY(pool, uint32_t, n);
    uint32_t *required = POOL_ARRAY(pool, uint32_t, n);
    uint32_t *open = POOL_ARRAY(pool, uint32_t, n);
    TRY(pool_check(pool));
    mark(marks, terms->candidates, IS_CANDIDATE);
    mark(marks, terms->required, IS_REQUIRED);
    mark(marks, terms->excluded, IS_EXCLUDED);
    mark(marks, terms->evaluated, IS_EVALUATED);
    problem->sites.nodes = sites;
    problem->required_rows.nodes = required;
    problem->free_rows.nodes = open;
    for (uint32_t node = 0; node < n; node++) {
        const bool is_required = marks[node] & IS_REQUIRED;
        const bool is_free = !is_required && !(marks[node] & IS_EXCLUDED) &&
                             (terms->candidates.count == 0 || marks[node] & IS_CANDIDATE);
        if (is_required && marks[node] & IS_EXCLUDED) {
            return error_usage("%s is both required and excluded; drop it from one",
                               network_name(problem->network, node));
        }
        if (is_required) {
            required[problem->required_rows.count++] = problem->sites.count;
        }
        if (is_free) {
            open[problem->free_rows.count++] = problem->sites.count;
        }
        if (is_required || is_free || marks[node] & IS_EVALUATED) {
            sites[problem->sites.count++] = node;
        }
    }
    return NULL;
}

static Error *read_weights(Pool *pool, Problem *problem) {
    problem->weight = POOL_ARRAY(pool, double, problem->node_count);
    TRY(pool_check(pool));
    for (uint32_t node = 0; node < problem->node_count; node++) {
        const double given = problem->network->topology->nodes[node].field[NODE_WEIGHT];
        problem->weight[node] = isnan(given) ? 1 : given;
        problem->total_weight += problem->weight[node];
        problem->weighted |= problem->weight[node] != 1;
    }
    return problem->total_weight > 0
               ? NULL
               : error_new("every node's weight is 0; give some node a weight in the nodes file");
}

typedef struct {
    Problem *problem;
    Walker *walkers;
    double *mean_data_ms;
} Building;

static Error *fill_row(void *context, size_t row, size_t worker) {
    const Building *work = context;
    const Problem *problem = work->problem;
    memcpy(problem->latency_ms + row * problem->node_count,
           network_latencies(problem->network, &work->walkers[worker], problem->sites.nodes[row]),
           problem->node_count * sizeof(double));
    return NULL;
}

static Error *fill_flows(void *context, size_t source, size_t worker) {
    const Building *work = context;
    const Problem *problem = work->problem;
    Walker *walker = &work->walkers[worker];
    const Tree *tree = network_data_routes(problem->network, &walker->search, (uint32_t)source);
    tree_sum(tree, problem->network->data_ms, walker->by_step);
    double sum = 0;
    double most = 0;
    for (uint32_t at = 0; at < tree->step_count; at++) {
        const Step step = tree->steps[at];
        const bool ends_flow = at > 0 && tree->step_of[step.node] == at;
        sum += ends_flow ? walker->by_step[at] : 0;
        most = walker->by_step[at] > most ? walker->by_step[at] : most;
        if (problem->flow_steps) {
            problem->flow_steps[source * problem->network->most_steps + at] =
                (FlowStep){step.node, step.parent, ends_flow ? walker->by_step[at] : -1};
        }
    }
    work->mean_data_ms[source] = sum / (problem->node_count - 1);
    problem->most_data_ms[source] = most;
    problem->step_counts[source] = tree->step_count;
    return NULL;
}

Error *problem_build(Pool *pool, const Network *network, const ProblemTerms *terms,
                     const Objectives *objectives, bool single_sites, Problem *problem) {
    const uint32_t n = network->node_count;
    const uint32_t worth_sweeping = 200;
    const bool barriers = objectives_include(objectives, OBJECTIVE_HOP_BY_HOP_MEAN) ||
                          objectives_include(objectives, OBJECTIVE_HOP_BY_HOP_WORST);
    const bool flows = barriers || objectives_include(objectives, OBJECTIVE_SOURCE_ROUTED_MEAN) ||
                       objectives_include(objectives, OBJECTIVE_SOURCE_ROUTED_WORST);
    *problem = (Problem){.network = network, .terms = *terms, .node_count = n};
    TRY(choose_rows(pool, problem));
    TRY(read_weights(pool, problem));
    /* The latencies, and the solvers' sorted copies of them. */
    const double bytes_a_pair = 64;
    TRY(memory_require(
        bytes_a_pair * problem->sites.count * n +
            (barriers ? (double)n * network->most_steps * sizeof(FlowStep) : 0),
        "this placement",
        barriers
            ? "name fewer sites with --candidates, and use a latency or source-routed objective"
            : "name fewer sites with --candidates"));
    const size_t workers = network_workers(network, flows ? n : problem->sites.count);
    Building work = {problem, walkers_make(pool, network, workers), POOL_ARRAY(pool, double, n)};
    problem->latency_ms =
        pool_alloc_aligned(pool, (size_t)problem->sites.count * n, sizeof(double));
    problem->most_data_ms = POOL_ARRAY(pool, double, n);
    problem->step_counts = POOL_ARRAY(pool, uint32_t, n);
    problem->flow_steps =
        barriers ? pool_alloc_aligned(pool, (size_t)n * network->most_steps, sizeof(FlowStep))
                 : NULL;
    problem->single_sites = barriers && single_sites && n > worth_sweeping
                                ? POOL_ARRAY(pool, SiteScores, problem->sites.count)
                                : NULL;
    const NodeSet all = {index_range(pool, n), n};
    TRY(pool_check(pool));
    TRY(parallel_for("finding latencies", problem->sites.count, workers, fill_row, &work));
    TRY(parallel_for("routing", flows ? n : 0, workers, fill_flows, &work));
    problem->mean_data_ms = mean_of(work.mean_data_ms, n);
    for (size_t i = 0; i < (size_t)problem->sites.count * n; i++) {
        problem->longest_ms = problem->latency_ms[i] > problem->longest_ms ? problem->latency_ms[i]
                                                                           : problem->longest_ms;
    }
    TRY(problem->single_sites
            ? sweep_score(network, problem->sites, all, false, problem->single_sites)
            : NULL);
    return objectives_include(objectives, OBJECTIVE_CUT_OFF)
               ? cut_off_prepare(pool, &network->graph, terms->outages, &problem->cut_off)
               : NULL;
}

uint32_t problem_placement(const Problem *problem, const uint32_t *picks, uint32_t count,
                           uint32_t *rows) {
    const uint32_t total = problem->required_rows.count + count;
    for (uint32_t i = 0; i < total; i++) {
        const uint32_t row = i < count ? problem->free_rows.nodes[picks[i]]
                                       : problem->required_rows.nodes[i - count];
        uint32_t at = i;
        for (; at > 0 && rows[at - 1] > row; at--) {
            rows[at] = rows[at - 1];
        }
        rows[at] = row;
    }
    return total;
}

double problem_ceiling(const Problem *problem, Objective objective) {
    const Model *model = &problem->network->model;
    double most_data = 0;
    for (uint32_t node = 0; node < problem->node_count; node++) {
        most_data = fmax(most_data, problem->most_data_ms[node]);
    }
    const double source_routed = 2 * problem->longest_ms + most_data + model_fixed_ms(model);
    switch (objective) {
    case OBJECTIVE_HOP_BY_HOP_MEAN:
    case OBJECTIVE_HOP_BY_HOP_WORST:
        return source_routed + 4 * problem->longest_ms + model->install_delay_ms;
    case OBJECTIVE_SOURCE_ROUTED_MEAN:
    case OBJECTIVE_SOURCE_ROUTED_WORST:
        return source_routed;
    case OBJECTIVE_IMBALANCE:
        return problem->total_weight;
    case OBJECTIVE_CUT_OFF:
        return problem->node_count;
    default:
        return problem->longest_ms;
    }
}

const char *problem_unit(const Problem *problem, Objective objective) {
    if (objective == OBJECTIVE_IMBALANCE) {
        return problem->weighted ? "weight" : "switches";
    }
    return objective == OBJECTIVE_CUT_OFF ? "switches" : "ms";
}

double score_key(double value) {
    const uint64_t dropped = UINT64_C(1) << 18;
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    bits = (bits + dropped / 2) & ~(dropped - 1);
    memcpy(&value, &bits, sizeof value);
    return value;
}
