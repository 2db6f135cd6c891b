/* The per-flow table, produced a source at a time so that it never has to fit in memory. */
#include "analysis/analyze.h"

#include "base/parallel.h"
#include "base/text.h"

typedef struct {
    Network network;
    ControlPlane control;
    NodeSet sources;
} FlowSource;

static Error *produce_with(Pool *pool, const FlowSource *from, RowVisitor visit, void *context) {
    const Network *network = &from->network;
    SourceFlows *flows = source_flows_make(pool, network, 1);
    double *length = POOL_ARRAY(pool, double, network->most_steps);
    double *propagation = POOL_ARRAY(pool, double, network->most_steps);
    double *per_byte = POOL_ARRAY(pool, double, network->most_steps);
    uint32_t *route = POOL_ARRAY(pool, uint32_t, network->node_count);
    Text path = {.pool = pool};
    const double started = clock_seconds();
    TRY(pool_check(pool));
    for (uint32_t position = 0; position < from->sources.count; position++) {
        const uint32_t source = from->sources.nodes[position];
        TRY(interruption_check());
        source_flows_find(flows, network, &from->control, source);
        tree_sum(flows->tree, network->length_km, length);
        tree_sum(flows->tree, network->propagation_ms, propagation);
        tree_sum(flows->tree, network->ms_per_byte, per_byte);
        for (uint32_t flow = 0; flow + 1 < network->node_count; flow++) {
            const uint32_t target = flow_target(source, flow);
            const uint32_t at = flows->tree->step_of[target];
            const uint32_t count = tree_route(flows->tree, target, route);
            text_clear(&path);
            for (uint32_t i = 0; i < count; i++) {
                text_join_node(&path, network_name(network, route[i]));
            }
            TRY(pool_check(pool));
            TRY(visit(context,
                      (const Cell[]){cell_text(network_name(network, source)),
                                     cell_text(network_name(network, target)), cell_int(count - 1),
                                     cell_real(flows->ms[HOP_BY_HOP][flow]),
                                     cell_real(flows->ms[SOURCE_ROUTED][flow]),
                                     cell_real(length[at]), cell_real(propagation[at]),
                                     cell_real(per_byte[at] * network->model.data_bytes),
                                     cell_text(text_string(&path))}));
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
    Table *table =
        results_add(results, "flows",
                    "source:text destination:text hops:int hop_by_hop_ms source_routed_ms "
                    "length_km propagation_ms transmission_ms path:text");
    table_stream(
        table, produce,
        pool_copy(results->pool, &(FlowSource){*network, *control, sources}, 1, sizeof(FlowSource)),
        (size_t)sources.count * (network->node_count - 1));
    return pool_check(results->pool);
}
