#include "routing/multicast.h"

#include "analysis/analyze.h"
#include "base/progress.h"
#include "base/text.h"
#include "model/setup.h"

#include <assert.h>

const Tree *multicast_tree(Router *router, const Metrics *metrics, TreeKind kind, bool by_load,
                           uint32_t publisher) {
    if (kind == TREE_DIJKSTRA) {
        const int64_t *weights = by_load ? metrics->link_load : metrics->whole_cost;
        return router_tree(router, weights, ROUTE_BY_LENGTH, publisher);
    }
    /* Under these two routings, one tree holds the best route to every target. */
    const Routing routing = kind == TREE_EXTENDED ? ROUTING_EXTENDED : ROUTING_HOPS;
    return router_route(router, routing, publisher, publisher);
}

bool multicast_weighs_load(const Metrics *metrics) {
    Error *no_loads = metrics_require(metrics->network, NEED_BANDWIDTH | NEED_LINK_LOAD, "");
    const bool by_load = !no_loads && !metrics->has_cost_column;
    error_free(no_loads);
    return by_load;
}

typedef struct {
    Pool *pool;
    const Network *network;
    const MulticastRequest *request;
    Metrics metrics;
    ControlPlane control;
    uint32_t *served;
    Table *summary;
    Table *links;
    Table *subscribers;
} Multicast;

typedef struct {
    int64_t links;
    int64_t unicast_copies;
    double slowest_round_trip_ms;
    double total_delay_ms;
    double worst_delay_ms;
    double narrowest_mbps;
} TreeTotals;

/* The links that lead to a subscriber. Each switch at the end of one needs a rule. */
static void add_links(const Multicast *work, const Tree *tree, const char *name,
                      TreeTotals *totals) {
    const Network *network = work->network;
    const NodeSet subscribers = work->request->subscribers;
    assert(setup_waits_for_all(&network->model, HOP_BY_HOP));
    tree_count_routes(tree, subscribers.nodes, subscribers.count, work->served);
    for (uint32_t at = 1; at < tree->step_count; at++) {
        const Step step = tree->steps[at];
        if (work->served[at] == 0) {
            continue;
        }
        const double round_trip_ms =
            setup_round_trip_to(&work->control, work->request->publisher, step.node);
        totals->links++;
        totals->unicast_copies += work->served[at];
        totals->slowest_round_trip_ms = fmax(totals->slowest_round_trip_ms, round_trip_ms);
        TABLE_ROW(work->links, cell_text(name),
                  cell_text(network_name(network, tree->steps[step.parent].node)),
                  cell_text(network_name(network, step.node)), cell_int(work->served[at]),
                  cell_real(mbps_of(work->metrics.free_bps[tree_direction(tree, at)])));
    }
}

static Error *add_subscribers(const Multicast *work, const Tree *tree, const char *name,
                              TreeTotals *totals) {
    const Network *network = work->network;
    const NodeSet subscribers = work->request->subscribers;
    Progress progress = progress_start("tracing subscribers", subscribers.count);
    for (uint32_t i = 0; i < subscribers.count; i++) {
        progress_at(&progress, i + 1);
        const Path path = path_from_tree(work->pool, tree, subscribers.nodes[i]);
        TRY(pool_check(work->pool));
        const double delay = path_sum(&path, network->data_ms);
        const double room = mbps_of(path_free_bps(&path, &work->metrics));
        totals->total_delay_ms += delay;
        totals->worst_delay_ms = fmax(totals->worst_delay_ms, delay);
        totals->narrowest_mbps = fmin(totals->narrowest_mbps, room);
        TABLE_ROW(work->subscribers, cell_text(name),
                  cell_text(network_name(network, subscribers.nodes[i])), cell_int(path.hops),
                  cell_real(delay), cell_real(room),
                  cell_text(path_names(work->pool, network->topology, &path)));
    }
    return NULL;
}

static Error *add_tree(const Multicast *work, const Tree *tree, const char *name) {
    TreeTotals totals = {.slowest_round_trip_ms = SETUP_NO_BARRIER, .narrowest_mbps = NAN};
    add_links(work, tree, name, &totals);
    TRY(add_subscribers(work, tree, name, &totals));
    /* A tree is set up once its rules are in place, so no data delay counts. */
    const double request_ms = setup_request_ms(work->control.latency_ms[work->request->publisher]);
    const double setup_ms =
        setup_time_ms(&work->network->model, request_ms, 0, totals.slowest_round_trip_ms);
    TABLE_ROW(work->summary, cell_text(name), cell_int(totals.links),
              cell_int(totals.unicast_copies), cell_int(totals.unicast_copies - totals.links),
              cell_int(totals.links + 1), cell_real(setup_ms),
              cell_real(totals.total_delay_ms / work->request->subscribers.count),
              cell_real(totals.worst_delay_ms), cell_real(totals.narrowest_mbps),
              cell_real(reduction_pct((double)totals.unicast_copies, (double)totals.links)));
    return NULL;
}

static unsigned tree_needs(TreeKind kind) {
    if (kind == TREE_EXTENDED) {
        return routing_needs(ROUTING_EXTENDED);
    }
    return kind == TREE_DIJKSTRA ? NEED_COST : 0;
}

Error *multicast_tree_of_kind(Pool *pool, const Network *network, TreeKind kind, uint32_t publisher,
                              const Tree **tree) {
    Metrics *metrics = POOL_ARRAY(pool, Metrics, 1);
    TRY(pool_check(pool));
    TRY(metrics_require(network, tree_needs(kind), word_at(pool, TREE_CHOICES, (int)kind)));
    TRY(metrics_build(pool, network, metrics));
    Router *router = router_make(pool, metrics, NULL);
    TRY(pool_check(pool));
    *tree = multicast_tree(router, metrics, kind, multicast_weighs_load(metrics), publisher);
    return NULL;
}

static const char *dijkstra_weight_name(const Metrics *metrics, bool by_load) {
    if (by_load) {
        return "load over bandwidth";
    }
    return metrics->has_cost_column ? "the cost column" : "length";
}

static Error *multicast_with(Multicast *work, Results *results) {
    const Network *network = work->network;
    for (uint32_t i = 0; i < work->request->subscribers.count; i++) {
        if (work->request->subscribers.nodes[i] == work->request->publisher) {
            return error_usage("the publisher is also in --to; leave it out");
        }
    }
    TRY(analyze_control_plane(network, work->request->controllers, &(Sampling){0}, results,
                              &work->control));
    TRY(metrics_build(work->pool, network, &work->metrics));
    Router *router = router_make(work->pool, &work->metrics, NULL);
    work->served = POOL_ARRAY(work->pool, uint32_t, network->node_count);
    TRY(pool_check(work->pool));
    work->summary =
        results_add(results, "summary",
                    "tree:text links:int unicast_copies:int copies_saved:int flow_entries:int "
                    "setup_ms mean_delay_ms max_delay_ms bottleneck_mbps copies_saved_pct");
    work->links =
        results_add(results, "tree", "tree:text source:text target:text subscribers:int free_mbps");
    work->subscribers =
        results_add(results, "subscribers",
                    "tree:text subscriber:text hops:int delay_ms bottleneck_mbps path:text");
    const bool by_load = multicast_weighs_load(&work->metrics);
    RESULTS_NOTE(results, "dijkstra-weights", "the dijkstra tree weighs links by %s",
                 dijkstra_weight_name(&work->metrics, by_load));
    for (TreeKind kind = 0; kind < TREE_KINDS; kind++) {
        const char *name = word_at(work->pool, TREE_CHOICES, (int)kind);
        Error *lacking = metrics_require(network, tree_needs(kind), name);
        if (lacking) {
            RESULTS_NOTE(results, "tree-left-out", "left out: %s", error_message(lacking));
            error_free(lacking);
            continue;
        }
        const Tree *tree =
            multicast_tree(router, &work->metrics, kind, by_load, work->request->publisher);
        TRY(add_tree(work, tree, name));
    }
    TRY(pool_check(work->pool));
    return results_check(results);
}

Error *multicast_analyze(const Network *network, const MulticastRequest *request,
                         Results *results) {
    Pool pool = {0};
    Error *error = multicast_with(
        &(Multicast){.pool = &pool, .network = network, .request = request}, results);
    pool_free(&pool);
    return error;
}
