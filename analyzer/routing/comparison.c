#include "routing/comparison.h"

#include "analysis/analyze.h"
#include "base/text.h"
#include "routing/router.h"

/* Over some flows: three weighted sums, and the least bottleneck. */
typedef struct {
    double hops;
    double cost;
    double bottleneck;
    double narrowest;
} Totals;

typedef struct {
    const Metrics *metrics;
    Totals *totals;   /* by source */
    double **scratch; /* by worker */
} Measuring;

static void add_totals(Totals *all, Totals more) {
    all->hops += more.hops;
    all->cost += more.cost;
    all->bottleneck += more.bottleneck;
    all->narrowest = fmin(all->narrowest, more.narrowest);
}

static Error *measure_routes(void *context, const SourceFlows *flows, size_t source,
                             size_t worker) {
    const Measuring *work = context;
    const Flows *traffic = &work->metrics->network->flows;
    const Tree *tree = flows->tree;
    double *cost = work->scratch[worker];
    double *room = cost + tree->step_count;
    Totals totals = {.narrowest = INFINITY};
    cost[0] = 0;
    room[0] = INFINITY;
    for (uint32_t at = 1; at < tree->step_count; at++) {
        const Step step = tree->steps[at];
        const uint32_t direction = tree_direction(tree, at);
        cost[at] = cost[step.parent] + work->metrics->cost[direction];
        room[at] = fmin(room[step.parent], mbps_of(work->metrics->free_bps[direction]));
        const bool route_ends = tree->step_of[step.node] == at;
        if (route_ends && flows_include(traffic, flows->source, step.node)) {
            const double weight = flows_weight(traffic, flows->source, step.node);
            add_totals(&totals, (Totals){.hops = weight * step.hops,
                                         .cost = weight * cost[at],
                                         .bottleneck = weight * room[at],
                                         .narrowest = room[at]});
        }
    }
    work->totals[source] = totals;
    return NULL;
}

static Error *add_policy(Pool *pool, const Network *given, const Model *model, NodeSet controllers,
                         Table *table) {
    const uint32_t n = given->node_count;
    Network network;
    Metrics metrics;
    ControlPlane control;
    SourceMoments moments;
    TRY(network_build_like(pool, given->topology, model, given, &network));
    TRY(metrics_build(pool, &network, &metrics));
    TRY(control_plane_build(pool, &network, controllers, &control));
    const size_t workers = network_workers(&network, n);
    Measuring work = {&metrics, POOL_ARRAY(pool, Totals, n), POOL_ARRAY(pool, double *, workers)};
    for (size_t i = 0; work.scratch && i < workers; i++) {
        work.scratch[i] = POOL_ARRAY(pool, double, 2 * (size_t)network.most_steps);
    }
    const NodeSet sources = network.flows.sources;
    TRY(source_moments_find(pool, &network, &control, sources, measure_routes, &work, &moments));
    Totals all = {.narrowest = INFINITY};
    for (uint32_t i = 0; i < sources.count; i++) {
        add_totals(&all, work.totals[i]);
    }
    const double weight = flows_total_weight(&network.flows);
    const Moments slow = source_moments_total(&moments, HOP_BY_HOP);
    const Moments fast = source_moments_total(&moments, SOURCE_ROUTED);
    TABLE_ROW(table, cell_text(word_at(pool, ROUTING_CHOICES, (int)model->routing)),
              cell_real(all.hops / weight), cell_real(all.cost / weight),
              cell_real(all.bottleneck / weight), cell_real(slow.mean), cell_real(fast.mean),
              cell_real(reduction_pct(slow.mean, fast.mean)), cell_real(all.narrowest),
              cell_real(slow.most), cell_real(fast.most));
    return NULL;
}

/* For every policy that will be tried, before the first is. */
static Error *require_memory(const Network *network) {
    for (Routing routing = ROUTING_LENGTH + 1; routing <= ROUTING_EXTENDED; routing++) {
        Error *lacking = metrics_require(network, routing_needs(routing), "");
        if (!lacking) {
            TRY(policy_require_memory(routing, network->node_count));
        }
        error_free(lacking);
    }
    return NULL;
}

Error *policies_compare(const Network *network, NodeSet controllers, Results *results) {
    ControlPlane control;
    TRY(require_memory(network));
    TRY(analyze_control_plane(network, controllers, &(Sampling){0}, results, &control));
    Table *table = results_add(results, "policies",
                               "policy:text mean_hops mean_cost mean_bottleneck_mbps "
                               "hop_by_hop_mean_ms source_routed_mean_ms reduction_pct "
                               "min_bottleneck_mbps hop_by_hop_worst_ms source_routed_worst_ms");
    for (Routing routing = ROUTING_HOPS; routing <= ROUTING_EXTENDED; routing++) {
        Error *error = metrics_require(network, routing_needs(routing),
                                       word_at(results->pool, ROUTING_CHOICES, (int)routing));
        if (error) {
            RESULTS_NOTE(results, "policy-left-out", "left out: %s", error_message(error));
            error_free(error);
            continue;
        }
        Model model = network->model;
        model.routing = routing;
        model.route_data = routing > ROUTING_LENGTH ? policy_route_data : NULL;
        Pool pool = {0};
        error = add_policy(&pool, network, &model, control.sites, table);
        pool_free(&pool);
        TRY(error);
    }
    return results_check(results);
}
