#include "analysis/flow_table.h"

#include "base/parallel.h"
#include "base/text.h"
#include "model/setup.h"

#define FLOW_COLUMNS                                                                               \
    "source:text destination:text hops:int hop_by_hop_ms source_routed_ms length_km "              \
    "propagation_ms transmission_ms path:text"

enum { USUAL_COLUMNS = 9, MOST_COLUMNS = 12 };

typedef struct {
    Network network;
    ControlPlane control;
    NodeSet sources;
} FlowSource;

/* The routes of the source at hand. */
typedef struct {
    SourceFlows *flows;
    double *length_km; /* these three by step */
    double *propagation_ms;
    double *ms_per_byte;
    HeaderStep *whole_header; /* by step, without a limit; filled only under one */
    uint32_t *nodes;          /* of one route */
    Text path;
} RouteSums;

static Error *produce_flow(const Network *network, RouteSums *routes, uint32_t flow,
                           RowVisitor visit, void *context) {
    const SourceFlows *flows = routes->flows;
    const uint32_t target = flows_target(&network->flows, flows->source, flow);
    const uint32_t at = flows->tree->step_of[target];
    const uint32_t count = tree_route(flows->tree, target, routes->nodes);
    text_clear(&routes->path);
    for (uint32_t i = 0; i < count; i++) {
        text_join_node(&routes->path, network_name(network, routes->nodes[i]));
    }
    TRY(pool_check(routes->path.pool));
    Cell cells[MOST_COLUMNS] = {cell_text(network_name(network, flows->source)),
                                cell_text(network_name(network, target)),
                                cell_int(flows->tree->steps[at].hops),
                                cell_real(flows->ms[HOP_BY_HOP][flow]),
                                cell_real(flows->ms[SOURCE_ROUTED][flow]),
                                cell_real(routes->length_km[at]),
                                cell_real(routes->propagation_ms[at]),
                                cell_real(routes->ms_per_byte[at] * network->model.data_bytes),
                                cell_text(text_string(&routes->path))};
    const Model *model = &network->model;
    Cell *next = cells + USUAL_COLUMNS;
    if (flows_have_rates(&network->flows)) {
        *next++ = cell_real(flows_weight_at(&network->flows, flows->source, flow));
    }
    if (model->max_depth != NO_DEPTH_LIMIT) {
        next[0] = cell_int(routes->whole_header[at].labels);
        next[1] =
            cell_int(header_relay_count(model->header, model->max_depth, flows->header[at].labels));
    }
    return visit(context, cells);
}

static Error *produce_with(Pool *pool, const FlowSource *from, RowVisitor visit, void *context) {
    const Network *network = &from->network;
    RouteSums routes = {.flows = source_flows_make(pool, network, 1),
                        .length_km = POOL_ARRAY(pool, double, network->most_steps),
                        .propagation_ms = POOL_ARRAY(pool, double, network->most_steps),
                        .ms_per_byte = POOL_ARRAY(pool, double, network->most_steps),
                        .nodes = POOL_ARRAY(pool, uint32_t, network->node_count),
                        .whole_header = POOL_ARRAY(pool, HeaderStep, network->most_steps),
                        .path = {.pool = pool}};
    Network unlimited = *network;
    unlimited.model.max_depth = NO_DEPTH_LIMIT;
    const double started = clock_seconds();
    TRY(pool_check(pool));
    for (uint32_t position = 0; position < from->sources.count; position++) {
        TRY(interruption_check());
        source_flows_find(routes.flows, network, &from->control, from->sources.nodes[position]);
        tree_sum(routes.flows->tree, network->length_km, routes.length_km);
        tree_sum(routes.flows->tree, network->propagation_ms, routes.propagation_ms);
        tree_sum(routes.flows->tree, network->ms_per_byte, routes.ms_per_byte);
        if (network->model.max_depth != NO_DEPTH_LIMIT) {
            header_steps(&unlimited, routes.flows->tree, routes.whole_header);
        }
        for (uint32_t flow = 0; flow < routes.flows->count; flow++) {
            TRY(produce_flow(network, &routes, flow, visit, context));
        }
        progress_report("writing flows", (position + 1.0) / from->sources.count, started);
    }
    return NULL;
}

static Error *produce(const void *source, RowVisitor visit, void *context) {
    Pool pool = {0};
    Error *error = produce_with(&pool, source, visit, context);
    pool_free(&pool);
    return error;
}

Error *flow_table_add(Results *results, const Network *network, const ControlPlane *control,
                      NodeSet sources) {
    const bool limited = network->model.max_depth != NO_DEPTH_LIMIT;
    Table *table = results_add(results, "flows",
                               pool_format(results->pool, FLOW_COLUMNS "%s%s",
                                           flows_have_rates(&network->flows) ? " rate_mbps" : "",
                                           limited ? " labels:int relays:int" : ""));
    table_stream(
        table, produce,
        pool_copy(results->pool, &(FlowSource){*network, *control, sources}, 1, sizeof(FlowSource)),
        flows_count_from(&network->flows, sources));
    return pool_check(results->pool);
}
