#include "placement/problem.h"

#include "base/parallel.h"
#include "base/sort.h"
#include "sweep/relay_tree.h"

#include <string.h>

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
    problem->required_rows.rows = required;
    problem->free_rows.rows = open;
    for (uint32_t node = 0; node < n; node++) {
        const bool is_required = marks[node] & IS_REQUIRED;
        bool is_candidate = marks[node] & IS_CANDIDATE;
        if (terms->candidates.count == 0) {
            is_candidate = node_is_candidate(&problem->network->topology->nodes[node]);
        }
        const bool is_excluded = marks[node] & IS_EXCLUDED;
        const bool is_free = is_candidate && !is_required && !is_excluded;
        if (is_required && is_excluded) {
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

static Error *take_weights(Problem *problem) {
    const Flows *flows = &problem->network->flows;
    problem->is_switch = flows->is_switch;
    problem->switch_count = flows->switches.count;
    problem->weight = flows->given.of_node;
    problem->total_weight = flows->given.total;
    for (uint32_t i = 0; i < flows->switches.count; i++) {
        problem->weighted |= problem->weight[flows->switches.nodes[i]] != 1;
    }
    if (problem->total_weight > 0) {
        return NULL;
    }
    return error_new("every node's weight is 0; give some node a weight in the nodes file");
}

typedef struct {
    Problem *problem;
    Walker *walkers;
    double *mean_data_ms; /* by source, times its share of the flows */
    /* By worker, with NEEDS_RELAYS. */
    RelayTree *relay_trees;
    Pool *relay_pools;
} Building;

static Error *fill_row(void *context, size_t row, size_t worker) {
    const Building *work = context;
    const Problem *problem = work->problem;
    memcpy(problem->latency_ms + row * problem->node_count,
           network_latencies(problem->network, &work->walkers[worker], problem->sites.nodes[row]),
           problem->node_count * sizeof(double));
    return NULL;
}

static const double NO_FLOW_ENDS = -1;

static FlowStep waiting_step(uint32_t node, uint32_t parent, double data_ms) {
    return (FlowStep){.node = node & ((1U << FLOW_NODE_BITS) - 1),
                      .waits = true,
                      .parent = parent,
                      .data_ms = data_ms};
}

static Error *keep_relays(Pool *pool, const RelayTree *relays, SourceRoutes *routes) {
    const uint32_t last = relays->count;
    FlowStep *steps = POOL_ARRAY(pool, FlowStep, last + 1);
    double *rates = POOL_ARRAY(pool, double, last + 1);
    TRY(pool_check(pool));
    steps[0].data_ms = NO_FLOW_ENDS;
    for (uint32_t at = 1; at < last; at++) {
        const RelayItem item = relays->items[at];
        steps[at] = waiting_step(item.node, item.parent, item.most_ms);
        rates[at] = item.rate;
    }
    steps[last] = (FlowStep){.waits = false, .data_ms = relays->items[0].most_ms};
    rates[last] = relays->items[0].rate;
    *routes = (SourceRoutes){steps, rates, last + 1};
    return NULL;
}

static Error *fill_flows(void *context, size_t source, size_t worker) {
    const Building *work = context;
    const Problem *problem = work->problem;
    const Flows *flows = &problem->network->flows;
    const uint32_t from = (uint32_t)source;
    if (flows_from(flows, from) == 0) {
        problem->most_data_ms[source] = -INFINITY;
        return NULL;
    }
    Walker *walker = &work->walkers[worker];
    const Tree *tree = network_data_routes(problem->network, &walker->search, (uint32_t)source);
    tree_sum(tree, problem->network->data_ms, walker->by_step);
    const size_t first_step = source * problem->network->most_steps;
    double sum = 0;
    double most = 0;
    for (uint32_t at = 0; at < tree->step_count; at++) {
        const Step step = tree->steps[at];
        FlowStep kept = waiting_step(step.node, step.parent, NO_FLOW_ENDS);
        if (flows_include(flows, from, step.node) && tree->step_of[step.node] == at) {
            kept.data_ms = walker->by_step[at];
            const double rate = flows_weight(flows, from, step.node);
            if (problem->step_rates) {
                problem->step_rates[first_step + at] = rate;
            }
            sum += rate * kept.data_ms;
            most = larger(kept.data_ms, most);
        }
        if (problem->flow_steps) {
            problem->flow_steps[first_step + at] = kept;
        }
    }
    problem->source_share[source] = flows_source_share(flows, from);
    work->mean_data_ms[source] =
        problem->source_share[source] * sum / flows_source_weight(flows, from);
    problem->most_data_ms[source] = most;
    problem->step_counts[source] = tree->step_count;
    if (!problem->relay_routes) {
        return NULL;
    }
    RelayTree *relays = &work->relay_trees[worker];
    relay_tree_find(relays, problem->network, tree, walker->by_step);
    return keep_relays(&work->relay_pools[worker], relays, &problem->relay_routes[source]);
}

static Error *require_memory(const Problem *problem, Needs needs) {
    const double bytes_a_pair = 64; /* a latency, and the solvers' sorted copies of it */
    const uint32_t n = problem->node_count;
    double bytes = bytes_a_pair * problem->sites.count * n;
    const char *advice = "name fewer sites with --candidates";
    if (needs & NEEDS_FLOW_ROUTES) {
        const size_t rate_bytes = flows_are_uniform(&problem->network->flows) ? 0 : sizeof(double);
        bytes += (double)n * problem->network->most_steps * (double)(sizeof(FlowStep) + rate_bytes);
        advice = "name fewer sites with --candidates, and use a latency or source-routed objective";
    }
    if (needs & NEEDS_RELAYS) {
        bytes += (double)n * problem->network->most_steps * (sizeof(FlowStep) + sizeof(double));
        advice = "name fewer sites with --candidates, and use a latency objective";
    }
    if (needs & (NEEDS_FLOW_ROUTES | NEEDS_RELAYS)) {
        const double bound_bytes_a_pair = 20;
        bytes += bound_bytes_a_pair * problem->sites.count * n;
    }
    return memory_require(bytes, "this placement", advice);
}

static Error *find_latencies(Pool *pool, Building *work, size_t workers) {
    Problem *problem = work->problem;
    const size_t pairs = (size_t)problem->sites.count * problem->node_count;
    problem->latency_ms = pool_alloc_aligned(pool, pairs, sizeof(double));
    TRY(pool_check(pool));
    TRY(parallel_for("finding latencies", problem->sites.count, workers, fill_row, work));
    for (size_t i = 0; i < pairs; i++) {
        problem->longest_ms = larger(problem->latency_ms[i], problem->longest_ms);
    }
    return NULL;
}

static Error *route_flows(Pool *pool, Building *work, size_t workers, Needs needs) {
    const bool keeps_routes = needs & NEEDS_FLOW_ROUTES;
    Problem *problem = work->problem;
    const uint32_t n = problem->node_count;
    work->mean_data_ms = POOL_ARRAY(pool, double, n);
    problem->most_data_ms = POOL_ARRAY(pool, double, n);
    problem->source_share = POOL_ARRAY(pool, double, n);
    problem->step_counts = POOL_ARRAY(pool, uint32_t, n);
    if (keeps_routes) {
        problem->flow_steps =
            pool_alloc_aligned(pool, (size_t)n * problem->network->most_steps, sizeof(FlowStep));
    }
    if (keeps_routes && !flows_are_uniform(&problem->network->flows)) {
        problem->step_rates = POOL_ARRAY(pool, double, (size_t)n * problem->network->most_steps);
    }
    if (needs & NEEDS_RELAYS) {
        problem->relay_routes = POOL_ARRAY(pool, SourceRoutes, n);
        work->relay_trees = relay_trees_make(pool, problem->network, workers);
        work->relay_pools = POOL_ARRAY(pool, Pool, workers);
    }
    TRY(pool_check(pool));
    Error *error = parallel_for("routing", n, workers, fill_flows, work);
    for (size_t i = 0; work->relay_pools && i < workers; i++) {
        pool_adopt(pool, &work->relay_pools[i]);
    }
    TRY(error);
    for (uint32_t source = 0; problem->relay_routes && source < n; source++) {
        problem->relay_steps += problem->relay_routes[source].count;
    }
    problem->mean_data_ms = mean_of(work->mean_data_ms, n);
    return NULL;
}

static Error *sweep_single_sites(Pool *pool, Problem *problem) {
    problem->single_sites = POOL_ARRAY(pool, SiteScores, problem->sites.count);
    TRY(pool_check(pool));
    return sweep_score(problem->network, problem->sites, problem->network->flows.sources, false,
                       problem->single_sites);
}

const char *metric_unit(Metric metric) {
    static const char *const units[] = {
        [METRIC_MS] = "ms", [METRIC_HOPS] = "hops", [METRIC_KM] = "km", [METRIC_MI] = "mi"};
    return units[metric];
}

/* Gives the problem a copy of the network whose control "delays" are in the metric. */
static Error *apply_metric(Pool *pool, Problem *problem) {
    const Metric metric = problem->terms.metric;
    if (metric == METRIC_MS) {
        return NULL;
    }
    const uint32_t links = problem->network->graph.link_count;
    Network *measured = pool_copy(pool, problem->network, 1, sizeof *measured);
    double *measure = POOL_ARRAY(pool, double, links);
    TRY(pool_check(pool));
    const double km_a_unit = metric == METRIC_MI ? KM_PER_MILE : 1;
    for (uint32_t link = 0; link < links; link++) {
        measure[link] = metric == METRIC_HOPS ? 1 : measured->length_km[link] / km_a_unit;
    }
    measured->control_ms = measure;
    problem->network = measured;
    return NULL;
}

static Error *take_site_costs(Pool *pool, Problem *problem) {
    const RowSet free_rows = problem->free_rows;
    const double usual = problem->terms.has_site_cost ? problem->terms.site_cost : 1;
    double *cheapest = POOL_ARRAY(pool, double, free_rows.count + 1);
    problem->site_cost = POOL_ARRAY(pool, double, problem->sites.count);
    TRY(pool_check(pool));
    for (uint32_t row = 0; row < problem->sites.count; row++) {
        const Node *node = &problem->network->topology->nodes[problem->sites.nodes[row]];
        const double own = node->field[NODE_SITE_COST];
        problem->site_cost[row] = isnan(own) ? usual : own;
    }
    for (uint32_t i = 0; i < free_rows.count; i++) {
        cheapest[i + 1] = problem->site_cost[free_rows.rows[i]];
    }
    sort_doubles(cheapest + 1, free_rows.count);
    for (uint32_t i = 0; i < free_rows.count; i++) {
        cheapest[i + 1] += cheapest[i];
    }
    problem->cheapest_free_cost = cheapest;
    return NULL;
}

Error *problem_build(Pool *pool, const Network *network, const ProblemTerms *terms, Needs needs,
                     bool single_sites, Problem *problem) {
    const uint32_t n = network->node_count;
    const uint32_t worth_sweeping = 200;
    const bool needs_routes = needs & (NEEDS_FLOW_ROUTES | NEEDS_RELAYS);
    const bool needs_flows = needs & NEEDS_FLOWS;
    *problem = (Problem){.network = network, .terms = *terms, .node_count = n};
    TRY(apply_metric(pool, problem));
    TRY(choose_rows(pool, problem));
    TRY(take_weights(problem));
    TRY(require_memory(problem, needs));
    const size_t workers = network_workers(network, needs_flows ? n : problem->sites.count);
    Building work = {.problem = problem, .walkers = walkers_make(pool, network, workers)};
    TRY(find_latencies(pool, &work, workers));
    if (needs_flows) {
        TRY(route_flows(pool, &work, workers, needs));
    }
    if (needs_routes && single_sites && n > worth_sweeping) {
        TRY(sweep_single_sites(pool, problem));
    }
    if (needs & NEEDS_SITE_COSTS) {
        TRY(take_site_costs(pool, problem));
    }
    if (needs & NEEDS_OUTAGES) {
        TRY(cut_off_prepare(pool, &network->graph, terms->outages, &problem->cut_off));
        cut_off_count_only(problem->cut_off, problem->is_switch);
    }
    return NULL;
}

static void insert_sorted(uint32_t *rows, uint32_t count, uint32_t row) {
    uint32_t at = count;
    for (; at > 0 && rows[at - 1] > row; at--) {
        rows[at] = rows[at - 1];
    }
    rows[at] = row;
}

uint32_t problem_placement(const Problem *problem, const uint32_t *picks, uint32_t count,
                           uint32_t *rows) {
    for (uint32_t i = 0; i < count; i++) {
        insert_sorted(rows, i, problem->free_rows.rows[picks[i]]);
    }
    for (uint32_t i = 0; i < problem->required_rows.count; i++) {
        insert_sorted(rows, count + i, problem->required_rows.rows[i]);
    }
    return count + problem->required_rows.count;
}

void problem_picks(const Problem *problem, const uint32_t *rows, uint32_t count, uint32_t *picks) {
    const RowSet free_rows = problem->free_rows;
    uint32_t site = 0;
    for (uint32_t i = 0; i < count; i++) {
        while (site < free_rows.count && free_rows.rows[site] < rows[i]) {
            site++;
        }
        if (site < free_rows.count && free_rows.rows[site] == rows[i]) {
            *picks++ = site;
        }
    }
}

double problem_nearest_ms(const Problem *problem, RowSet sites, uint32_t node) {
    double nearest = INFINITY;
    for (uint32_t i = 0; i < sites.count; i++) {
        nearest = smaller(problem_row(problem, sites.rows[i])[node], nearest);
    }
    return nearest;
}
