#include "routing/traffic.h"

#include "base/text.h"
#include "routing/fixed_loads.h"
#include "routing/ordered_loads.h"
#include "routing/router.h"
#include "routing/traffic_tables.h"

#include <string.h>

/* Each needs its own searches, and keeps its path. */
enum { MOST_ORDERED_FLOWS = 1000000 };

/* What the table `flows` is streamed from. */
typedef struct {
    const Network *network;
    FixedRouting fixed;
    PlacedFlow *in_order; /* NULL where the routes are fixed */
    LinkLoads loads;
} Traffic;

static Error *require_columns(Pool *pool, const Network *network, bool reserve) {
    const Routing routing = network->model.routing;
    unsigned needs = routing_needs(routing);
    if (routing == ROUTING_EXTENDED) {
        needs = NEED_BANDWIDTH | NEED_NODE_CAPACITY; /* the flows bring the loads */
    }
    TRY(metrics_require(network, needs, word_at(pool, ROUTING_CHOICES, (int)routing)));
    return metrics_require(network, reserve ? NEED_BANDWIDTH : 0, "--reserve");
}

/* Whether there is a bandwidth or a count of free entries for flows to use up. */
static bool has_limits(const Network *network) {
    const Topology *topology = network->topology;
    bool limited = network->model.rate_for_all;
    for (uint32_t i = 0; i < topology->link_count; i++) {
        const double *field = topology->links[i].field;
        limited |= !isnan(field[LINK_BANDWIDTH]) || !isnan(field[LINK_REVERSE_BANDWIDTH]);
    }
    for (uint32_t i = 0; i < topology->node_count; i++) {
        limited |= !isnan(topology->nodes[i].field[NODE_FREE_ENTRIES]);
    }
    return limited;
}

bool traffic_goes_in_order(const Network *network, const TrafficRequest *request) {
    const bool by_policy = network->model.routing > ROUTING_LENGTH;
    return request->reserve || (by_policy && !request->ecmp && has_limits(network));
}

Error *traffic_require(Pool *pool, const Network *network, const TrafficRequest *request) {
    TRY(require_columns(pool, network, request->reserve));
    const unsigned long long count = flows_count(&network->flows);
    if (count > MOST_ORDERED_FLOWS && traffic_goes_in_order(network, request)) {
        return error_new(
            "%llu pairs are too many to place one by one; the limit is %d. List fewer, "
            "or drop --reserve and use --ecmp or --routing hops or length",
            count, MOST_ORDERED_FLOWS);
    }
    return NULL;
}

static Error *load_fixed(Traffic *traffic, bool ecmp, Results *results) {
    const Network *network = traffic->network;
    FixedRouting *fixed = &traffic->fixed;
    TRY(fixed_routing_make(results->pool, network, ecmp, fixed));
    traffic_note_routing(fixed, results);
    return fixed_loads_find(results->pool, fixed, &traffic->loads);
}

static Error *load_in_order(Traffic *traffic, const TrafficRequest *request, Results *results) {
    const Network *network = traffic->network;
    const LinkLoads *loads = &traffic->loads;
    const FlowList *demands = &request->in_order;
    traffic->in_order = POOL_ARRAY(results->pool, PlacedFlow, demands->count);
    TRY(pool_check(results->pool));
    TRY(ordered_loads_find(results->pool, network, demands, request->reserve, &traffic->loads,
                           traffic->in_order));
    RESULTS_NOTE(results, "flows-in-order",
                 "flows are placed one by one, %s, on what the earlier ones left",
                 network->flows.kind == FLOWS_LISTED ? "each row by itself in the file's order"
                                                     : "by the names of source and destination");
    if (loads->refused > 0) {
        RESULTS_WARN(
            results, "flows-refused",
            "no route had room for %llu of the %llu flows (%g Mbit/s); --table flows shows "
            "which were refused",
            (unsigned long long)loads->refused,
            (unsigned long long)(loads->placed + loads->refused), loads->refused_mbps);
    }
    return NULL;
}

static Error *load(Traffic *traffic, const TrafficRequest *request, Results *results) {
    if (traffic_goes_in_order(traffic->network, request)) {
        return load_in_order(traffic, request, results);
    }
    return load_fixed(traffic, request->ecmp, results);
}

typedef struct {
    const TrafficRequest *request;
    LinkLoads *loads; /* by run */
    double *mbps;     /* by run, then by direction */
} Runs;

static Error *load_run(void *context, Pool *pool, const Network *network, size_t run) {
    const Runs *runs = context;
    const size_t directions = graph_direction_count(&network->graph);
    Traffic traffic = {.network = network};
    Results unused_notes = {.pool = pool};
    TRY(load(&traffic, runs->request, &unused_notes));
    runs->loads[run] = traffic.loads;
    runs->loads[run].direction_mbps = memcpy(
        runs->mbps + run * directions, traffic.loads.direction_mbps, directions * sizeof(double));
    return NULL;
}

static Error *load_runs(Pool *pool, const Network *network, const TrafficRequest *request,
                        LoadRuns *found) {
    const Sampling *sampling = &request->sampling;
    const size_t values = (size_t)sampling->runs * graph_direction_count(&network->graph);
    TRY(memory_require((double)values * sizeof(double), "keeping every run", "lower --runs"));
    Runs runs = {request, POOL_ARRAY(pool, LinkLoads, sampling->runs),
                 POOL_ARRAY(pool, double, values)};
    *found = (LoadRuns){runs.loads, sampling->runs, sampling->level,
                        POOL_ARRAY(pool, double, sampling->runs)};
    TRY(pool_check(pool));
    return sampling_each_run(network, sampling, load_run, &runs);
}

typedef struct {
    const Network *network;
    RowVisitor visit;
    void *context;
} RowSink;

static Error *write_flow(void *context, const PlacedFlow *flow) {
    const RowSink *sink = context;
    const Cell cells[] = {cell_text(network_name(sink->network, flow->source)),
                          cell_text(network_name(sink->network, flow->target)),
                          cell_real(flow->rate_mbps),
                          cell_text(isnan(flow->hops) ? "refused" : "placed"),
                          cell_real(flow->hops),
                          cell_text(flow->path)};
    return sink->visit(sink->context, cells);
}

static Error *produce_flows(const void *source, RowVisitor visit, void *context) {
    const Traffic *traffic = source;
    RowSink sink = {traffic->network, visit, context};
    if (!traffic->in_order) {
        return fixed_loads_each_flow(&traffic->fixed, write_flow, &sink);
    }
    for (size_t i = 0; i < traffic->loads.placed + traffic->loads.refused; i++) {
        TRY(write_flow(&sink, &traffic->in_order[i]));
    }
    return NULL;
}

Error *traffic_analyze(const Network *network, const TrafficRequest *request, Results *results) {
    Traffic *traffic = POOL_ARRAY(results->pool, Traffic, 1);
    TRY(pool_check(results->pool));
    traffic->network = network;
    TRY(load(traffic, request, results));
    LoadRuns runs = {0};
    if (request->sampling.runs > 0) {
        TRY(load_runs(results->pool, network, request, &runs));
    }
    TRY(traffic_tables_add(network, &traffic->loads, NULL, runs.count > 0 ? &runs : NULL, results));
    Table *flows = results_add(results, "flows", TRAFFIC_FLOW_COLUMNS);
    table_stream(flows, produce_flows, traffic, traffic->loads.placed + traffic->loads.refused);
    return NULL;
}
