#include "routing/steering/steering.h"

#include "analysis/controllers.h"
#include "routing/steering/setup_table.h"
#include "routing/steering/solve.h"
#include "routing/traffic_tables.h"

/* What the tables of flows are streamed from. */
typedef struct {
    FixedRouting routing;
    Instance instance;
    Solution solution;
    const Tree *trees;
    uint32_t *by_name; /* the flows by source and destination */
} Steering;

/* NaN where lengths are unknown, or where only the direct route takes no time. */
static double detour_of(const Instance *instance, const SteeredFlow *flow, const Way *way) {
    if (!instance->timed) {
        return NAN;
    }
    const double direct_ms = way_delay_ms(instance, flow, &(Way){0});
    const double delay_ms = way_delay_ms(instance, flow, way);
    if (delay_ms == direct_ms) {
        return 1;
    }
    return direct_ms > 0 ? delay_ms / direct_ms : NAN;
}

static double mean_hops(const Instance *instance, const SteeredFlow *flow, const Way *way) {
    double hops = 0;
    for (uint32_t at = 0; at <= way->count; at++) {
        const Leg leg = instance->legs[way_pair(instance, flow, way, at)];
        for (uint32_t i = 0; i < leg.count; i++) {
            hops += leg.shares[i].share;
        }
    }
    return hops;
}

static Error *visit_flow(const Steering *steering, uint32_t index, uint32_t *route,
                         RowVisitor visit, void *context) {
    const Instance *instance = &steering->instance;
    const Network *network = instance->network;
    const SteeredFlow *flow = &instance->flows[index];
    const Way *way = &steering->solution.ways[index];
    Pool names = {0};
    const char *path = NULL;
    const char *waypoints = NULL;
    if (!steering->routing.ecmp) {
        const uint32_t count = way_route(steering->trees, flow, way, route);
        path = topology_node_list(&names, network->topology, route, count);
    }
    if (way->count > 0) {
        waypoints = topology_node_list(&names, network->topology, way->via, way->count);
    }
    const Cell cells[] = {cell_text(network_name(network, flow->source)),
                          cell_text(network_name(network, flow->target)),
                          cell_real(flow->rate_mbps),
                          cell_text("placed"),
                          cell_real(mean_hops(instance, flow, way)),
                          cell_text(path),
                          cell_text(waypoints),
                          cell_real(detour_of(instance, flow, way))};
    Error *error = pool_check(&names);
    if (!error) {
        error = visit(context, cells);
    }
    pool_free(&names);
    return error;
}

static Error *visit_flows(const Steering *steering, bool only_steered, RowVisitor visit,
                          void *context) {
    const Instance *instance = &steering->instance;
    Pool pool = {0};
    uint32_t *route =
        POOL_ARRAY(&pool, uint32_t, (size_t)(MOST_WAYPOINTS + 1) * instance->node_count);
    Error *error = pool_check(&pool);
    for (uint32_t i = 0; !error && i < instance->flow_count; i++) {
        const uint32_t index = steering->by_name[i];
        if (!only_steered || steering->solution.ways[index].count > 0) {
            error = visit_flow(steering, index, route, visit, context);
        }
    }
    pool_free(&pool);
    return error;
}

static Error *produce_all(const void *source, RowVisitor visit, void *context) {
    return visit_flows(source, false, visit, context);
}

static Error *produce_steered(const void *source, RowVisitor visit, void *context) {
    return visit_flows(source, true, visit, context);
}

static Error *order_by_name(Pool *pool, Steering *steering) {
    const Instance *instance = &steering->instance;
    const Flows *flows = &instance->network->flows;
    uint32_t *first = POOL_ARRAY(pool, uint32_t, instance->node_count);
    steering->by_name = POOL_ARRAY(pool, uint32_t, instance->flow_count);
    TRY(pool_check(pool));
    for (uint32_t source = 1; source < instance->node_count; source++) {
        first[source] = first[source - 1] + flows_from(flows, source - 1);
    }
    for (uint32_t i = 0; i < instance->flow_count; i++) {
        const SteeredFlow *flow = &instance->flows[i];
        steering->by_name[first[flow->source] + flows_number(flows, flow->source, flow->target)] =
            i;
    }
    return NULL;
}

static void note_proof(const Solution *solution, bool has_deadline, Results *results) {
    if (!solution->proven) {
        RESULTS_NOTE(results, "steering-unproven",
                     "a lower peak may exist, but none under %.4g %%, which is a bound for flows "
                     "that may split; %s",
                     100 * solution->bound,
                     has_deadline ? "the time ran out" : "--time-limit searches for longer");
    } else if (solution->bound < solution->peak) {
        RESULTS_NOTE(results, "steering-proven",
                     "the bound is not met, but branch and bound shows that no choice of waypoints "
                     "for whole flows has a lower peak");
    }
}

static void note_background_peak(const Instance *instance, double peak, Results *results) {
    for (uint32_t direction = 0; direction < instance->direction_count; direction++) {
        if (!clearly_less(instance->background_utilisation[direction], peak)) {
            const Link *link = &instance->network->topology->links[direction / 2];
            const uint32_t ends[] = {link->source, link->target};
            RESULTS_WARN(results, "background-is-peak",
                         "the background load from %s to %s is the peak by itself, so no flow is "
                         "steered to relieve a link that is less full",
                         network_name(instance->network, ends[direction % 2]),
                         network_name(instance->network, ends[1 - direction % 2]));
            return;
        }
    }
}

/* Returns the count of steered flows. */
static uint32_t add_steering(const Steering *steering, uint32_t most_waypoints, Results *results) {
    const Instance *instance = &steering->instance;
    const Solution *solution = &steering->solution;
    uint32_t count = 0;
    double mbps = 0;
    double detours = 0;
    double most_detour = 0;
    for (uint32_t i = 0; i < instance->flow_count; i++) {
        if (solution->ways[i].count > 0) {
            const double detour = detour_of(instance, &instance->flows[i], &solution->ways[i]);
            count++;
            mbps += instance->flows[i].rate_mbps;
            detours += instance->flows[i].rate_mbps * detour;
            most_detour = fmax(most_detour, detour);
        }
    }
    if (count == 0 || isnan(detours)) {
        most_detour = NAN;
    }
    Table *table = results_add(results, "steering",
                               "waypoints:int flows:int steered_flows:int direct_peak_pct "
                               "steered_peak_pct bound_pct gap_pct proven:int steered_mbps "
                               "mean_detour max_detour");
    TABLE_ROW(table, cell_count(most_waypoints), cell_count(instance->flow_count),
              cell_count(count), cell_real(100 * solution->direct_peak),
              cell_real(100 * solution->peak), cell_real(100 * solution->bound),
              cell_real(100 * (solution->peak - solution->bound) / solution->bound),
              cell_count(solution->proven), cell_real(mbps), cell_real(detours / mbps),
              cell_real(most_detour));
    return count;
}

static Error *add_links(const Steering *steering, Results *results) {
    const Instance *instance = &steering->instance;
    LinkLoads direct;
    TRY(fixed_loads_find(results->pool, &steering->routing, &direct));
    LinkLoads steered = direct;
    steered.direction_mbps = POOL_ARRAY(results->pool, double, instance->direction_count);
    TRY(pool_check(results->pool));
    for (uint32_t index = 0; index < instance->flow_count; index++) {
        const SteeredFlow *flow = &instance->flows[index];
        const Way *way = &steering->solution.ways[index];
        for (uint32_t at = 0; at <= way->count; at++) {
            const Leg leg = instance->legs[way_pair(instance, flow, way, at)];
            for (uint32_t i = 0; i < leg.count; i++) {
                steered.direction_mbps[leg.shares[i].direction] +=
                    flow->rate_mbps * leg.shares[i].share;
            }
        }
    }
    return traffic_tables_add(instance->network, &steered, &direct, NULL, results);
}

static Error *add_setup(const Steering *steering, const SteeringRequest *request,
                        Results *results) {
    const Network *network = steering->instance.network;
    const Way *ways = steering->solution.ways;
    if (!steering->instance.timed) {
        RESULTS_NOTE(results, "steering-untimed",
                     "lengths are unknown, so detours and set-up times are left empty; give "
                     "--default-length, such as 100km");
        return setup_table_add(&steering->instance, steering->trees, ways, NULL, results);
    }
    ControlPlane control;
    TRY(controllers_choose(network, request->controllers, request->assigned, &(Sampling){0}, NULL,
                           results, &control));
    return setup_table_add(&steering->instance, steering->trees, ways, &control, results);
}

Error *steering_analyze(const Network *network, const SteeringRequest *request, Results *results) {
    const char *const flow_columns = TRAFFIC_FLOW_COLUMNS " waypoints:text detour";
    Pool *pool = results->pool;
    Steering *steering = POOL_ARRAY(pool, Steering, 1);
    TRY(pool_check(pool));
    TRY(fixed_routing_make(pool, network, request->ecmp, &steering->routing));
    traffic_note_routing(&steering->routing, results);
    TRY(instance_build(pool, &steering->routing, request->most_detour, &steering->instance));
    TRY(single_routes_find(pool, network, &steering->trees));
    TRY(order_by_name(pool, steering));
    TRY(steering_solve(pool, &steering->instance, request->most_waypoints, request->deadline_s,
                       &steering->solution));
    const uint32_t steered = add_steering(steering, request->most_waypoints, results);
    note_proof(&steering->solution, isfinite(request->deadline_s), results);
    note_background_peak(&steering->instance, steering->solution.peak, results);
    TRY(add_links(steering, results));
    table_stream(results_add(results, "flows", flow_columns), produce_all, steering,
                 steering->instance.flow_count);
    table_stream(results_add(results, "waypoints", flow_columns), produce_steered, steering,
                 steered);
    return add_setup(steering, request, results);
}
