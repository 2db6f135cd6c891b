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

/* A name stands in many paths, so it is escaped once. */
typedef struct {
    const char *inner; /* with the bar that follows it */
    size_t inner_length;
    const char *last;
} PathName;

/* The routes of the source at hand. */
typedef struct {
    SourceFlows *flows;
    double *length_km; /* these three by step */
    double *propagation_ms;
    double *ms_per_byte;
    HeaderStep *whole_header; /* by step, without a limit; filled only under one */
    uint32_t *nodes;          /* of one route */
    PathName *names;          /* by node */
    size_t longest_name;
    Pool *pool;
    char *path;
    size_t path_capacity;
} RouteSums;

static void escape_names(const Network *network, RouteSums *routes) {
    Text text = {.pool = routes->pool};
    for (uint32_t node = 0; routes->names && node < network->node_count; node++) {
        PathName *name = &routes->names[node];
        text_clear(&text);
        text_join_node(&text, network_name(network, node));
        name->last = pool_string(routes->pool, text_string(&text));
        text_join_node(&text, "");
        name->inner = pool_string(routes->pool, text_string(&text));
        name->inner_length = text.length;
        if (text.length > routes->longest_name) {
            routes->longest_name = text.length;
        }
    }
}

static Error *write_path(RouteSums *routes, uint32_t target) {
    const uint32_t count = tree_route(routes->flows->tree, target, routes->nodes);
    TRY(POOL_RESERVE(routes->pool, routes->path, routes->path_capacity,
                     count * routes->longest_name));
    char *end = routes->path;
    for (uint32_t i = 0; i + 1 < count; i++) {
        const PathName *name = &routes->names[routes->nodes[i]];
        end = mempcpy(end, name->inner, name->inner_length);
    }
    const char *last = routes->names[target].last;
    memcpy(end, last, strlen(last) + 1);
    return NULL;
}

static Error *produce_flow(const Network *network, RouteSums *routes, uint32_t flow,
                           RowVisitor visit, void *context) {
    const SourceFlows *flows = routes->flows;
    const uint32_t target = flows_target(&network->flows, flows->source, flow);
    const uint32_t at = flows->tree->step_of[target];
    TRY(write_path(routes, target));
    Cell cells[MOST_COLUMNS] = {cell_text(network_name(network, flows->source)),
                                cell_text(network_name(network, target)),
                                cell_int(flows->tree->steps[at].hops),
                                cell_real(flows->ms[HOP_BY_HOP][flow]),
                                cell_real(flows->ms[SOURCE_ROUTED][flow]),
                                cell_real(routes->length_km[at]),
                                cell_real(routes->propagation_ms[at]),
                                cell_real(routes->ms_per_byte[at] * network->model.data_bytes),
                                cell_text(routes->path)};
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
                        .names = POOL_ARRAY(pool, PathName, network->node_count),
                        .pool = pool};
    escape_names(network, &routes);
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
