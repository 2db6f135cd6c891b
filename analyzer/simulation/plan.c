#include "simulation/plan.h"

#include "base/sort.h"

#define MOST_PACKETS 1e11
#define MOST_BURSTS_AT_ONCE 1e7

uint32_t port_numbered(const Plan *plan, uint32_t node, int number) {
    const Graph *graph = &plan->scenario.network->graph;
    const Arc *arc = arcs_begin(graph, node);
    while (arc + 1 < arcs_end(graph, node) &&
           plan->numbers.number[port_from(plan, arc->link, node)] != (uint32_t)number) {
        arc++;
    }
    return port_from(plan, arc->link, node);
}

static void list_file_flows(Plan *plan) {
    const Scenario *scenario = &plan->scenario;
    for (uint32_t i = 0; i < scenario->flows.count; i++) {
        const Demand *flow = &scenario->flows.items[i];
        plan->flows[plan->flow_count++] = (FlowEnds){flow->source, flow->target, NO_INDEX};
        plan->senders[plan->sender_count++] =
            (Sender){i, 1, flow->rate_mbps, time_of_s(flow->start_s),
                     time_of_s(fmin(flow->start_s + flow->duration_s, scenario->duration_s))};
    }
}

static void list_pairs(Plan *plan) {
    const Scenario *scenario = &plan->scenario;
    for (uint32_t i = 0; i < scenario->sources.count; i++) {
        const uint32_t first = plan->flow_count;
        for (uint32_t j = 0; j < scenario->destinations.count; j++) {
            const FlowEnds ends = {scenario->sources.nodes[i], scenario->destinations.nodes[j],
                                   NO_INDEX};
            if (ends.source != ends.target) {
                plan->flows[plan->flow_count++] = ends;
            }
        }
        /* A multicast packet travels as the first subscriber's. */
        if (plan->flow_count > first) {
            plan->senders[plan->sender_count++] =
                (Sender){first, scenario->multicast ? 1 : plan->flow_count - first,
                         scenario->load_mbps, 0, time_of_s(scenario->duration_s)};
        }
    }
}

static double pair_key(uint32_t source, uint32_t target) {
    return (double)source * MAX_NODES + target;
}

static Error *find_reverse_flows(Pool *pool, Plan *plan) {
    Keyed *order = POOL_ARRAY(pool, Keyed, plan->flow_count);
    TRY(pool_check(pool));
    for (uint32_t i = 0; i < plan->flow_count; i++) {
        order[i] = (Keyed){pair_key(plan->flows[i].source, plan->flows[i].target), i};
    }
    sort_keyed(order, plan->flow_count);
    for (FlowEnds *flow = plan->flows; flow < plan->flows + plan->flow_count; flow++) {
        const double key = pair_key(flow->target, flow->source);
        uint32_t low = 0;
        for (uint32_t high = plan->flow_count - 1; low < high;) {
            const uint32_t middle = low + (high - low) / 2;
            low = order[middle].key < key ? middle + 1 : low;
            high = order[middle].key < key ? high : middle;
        }
        flow->reverse = order[low].key == key ? order[low].index : NO_INDEX;
    }
    return NULL;
}

static Error *check_effort(const Plan *plan) {
    const Scenario *scenario = &plan->scenario;
    double megabits = 0;
    double mbps = 0;
    for (const Sender *one = plan->senders; one < plan->senders + plan->sender_count; one++) {
        megabits += one->rate_mbps * fmax(ms_of(one->end - one->start), 0) / 1e3;
        mbps += one->rate_mbps;
    }
    if (!(megabits > 0)) {
        return error_usage(
            "nothing is sent; give a source, another node as its destination, and a rate "
            "above 0 that starts within --duration");
    }
    const bool bursts = scenario->traffic == TRAFFIC_BURSTS;
    const double events = megabits * 1e6 / (8 * scenario->network->model.data_bytes) +
                          (bursts ? megabits / scenario->burst_mbps / scenario->burst_s : 0);
    if (events > MOST_PACKETS) {
        return error_new("a run would have %.2g packets and bursts, and the limit is %.0g; lower "
                         "--load or --duration",
                         events, MOST_PACKETS);
    }
    return bursts && mbps / scenario->burst_mbps > MOST_BURSTS_AT_ONCE
               ? error_new(
                     "%.2g bursts would run at once, and the limit is %.0g; raise --burst-rate",
                     mbps / scenario->burst_mbps, MOST_BURSTS_AT_ONCE)
               : NULL;
}

static Error *plan_traffic(Pool *pool, Plan *plan) {
    const Scenario *scenario = &plan->scenario;
    const size_t listed = scenario->flows.count;
    const size_t most =
        listed > 0 ? listed : (size_t)scenario->sources.count * scenario->destinations.count;
    if (most > MAX_SIMULATED_FLOWS) {
        return error_new(
            "there are %zu flows, and the limit is %d; choose fewer with --sources, --from or --to",
            most, MAX_SIMULATED_FLOWS);
    }
    plan->flows = POOL_ARRAY(pool, FlowEnds, most);
    plan->senders = POOL_ARRAY(pool, Sender, listed > 0 ? listed : scenario->sources.count);
    TRY(pool_check(pool));
    (listed > 0 ? list_file_flows : list_pairs)(plan);
    TRY(check_effort(plan));
    return scenario->learn_reverse ? find_reverse_flows(pool, plan) : NULL;
}

static Error *plan_switches(Pool *pool, Plan *plan) {
    const Scenario *scenario = &plan->scenario;
    const Topology *topology = scenario->network->topology;
    plan->far_end = POOL_ARRAY(pool, uint32_t, 2 * (size_t)topology->link_count);
    plan->switch_mbps = POOL_ARRAY(pool, double, topology->node_count);
    plan->table_size = POOL_ARRAY(pool, uint32_t, topology->node_count);
    TRY(pool_check(pool));
    for (size_t i = 0; i < topology->link_count; i++) {
        plan->far_end[2 * i] = topology->links[i].target;
        plan->far_end[2 * i + 1] = topology->links[i].source;
    }
    for (uint32_t i = 0; i < topology->node_count; i++) {
        const Node *node = &topology->nodes[i];
        plan->switch_mbps[i] =
            scenario->switch_mbps > 0 ? scenario->switch_mbps : node->field[NODE_CAPACITY];
        plan->table_size[i] = scenario->table_size > 0
                                  ? scenario->table_size
                                  : (uint32_t)fmin(node->field[NODE_FREE_ENTRIES], NO_INDEX);
        if (plan->table_size[i] == 0) {
            return error_new(
                "%s has no free_entries, so no flow could use it; raise them, or give --table-size",
                node->name);
        }
        if (plan->switch_mbps[i] == 0 ||
            (scenario->routing == ROUTING_EXTENDED && isnan(plan->switch_mbps[i]))) {
            return error_new(
                "the node column capacity_mbps must be above 0 for %s; set it in the nodes "
                "file, or give --switch-capacity",
                node->name);
        }
    }
    return scenario->schemes[SOURCE_ROUTED] ? ports_build(pool, scenario->network, &plan->numbers)
                                            : NULL;
}

static Error *plan_channels(Pool *pool, const Scenario *scenario, const Network *network,
                            Channels *channels) {
    const NodeSet sites = scenario->controllers;
    channels->trees = POOL_ARRAY(pool, Tree, sites.count);
    for (uint32_t i = 0; scenario->control_path == CONTROL_IN_BAND && i < sites.count; i++) {
        TreeSearch search = tree_search_make(pool, &network->graph);
        TRY(pool_check(pool));
        channels->trees[i] = *network_control_routes(network, &search, sites.nodes[i]);
    }
    return control_plane_build(pool, network, sites, &channels->plane);
}

static Error *plan_failure(Pool *pool, Plan *plan) {
    const Scenario *scenario = &plan->scenario;
    Network broken = *scenario->network;
    bool *usable = POOL_ARRAY(pool, bool, broken.graph.link_count);
    TreeSearch search = tree_search_make(pool, &broken.graph);
    broken.graph = graph_room(pool, &broken.graph);
    TRY(pool_check(pool));
    memset(usable, true, scenario->network->graph.link_count);
    usable[scenario->failed_link] = false;
    graph_filter(&scenario->network->graph, usable, NULL, &broken.graph);
    for (uint32_t port = 2 * scenario->failed_link; port / 2 == scenario->failed_link; port++) {
        const uint32_t from = plan->far_end[port ^ 1];
        const Tree *tree = network_control_routes(&broken, &search, from);
        if (tree->step_of[plan->far_end[port]] == NO_INDEX) {
            return error_new(
                "the link from %s to %s is a bridge, so nothing could recover; fail another",
                network_name(&broken, from), network_name(&broken, plan->far_end[port]));
        }
        uint8_t header[MAX_HEADER_HOPS + HEADER_FIXED_BYTES];
        plan->detours[port % 2] = path_from_tree(pool, tree, plan->far_end[port]);
        TRY(pool_check(pool));
        TRY(scenario->schemes[SOURCE_ROUTED] && scenario->recovery == RECOVERY_LOCAL
                ? header_write(&plan->numbers, &plan->detours[port % 2], header)
                : NULL);
    }
    return plan_channels(pool, scenario, &broken, &plan->channels[1]);
}

Error *plan_build(Pool *pool, const Scenario *scenario, Plan *plan) {
    *plan = (Plan){.scenario = *scenario};
    TRY(plan_traffic(pool, plan));
    TRY(plan_switches(pool, plan));
    TRY(plan_channels(pool, scenario, scenario->network, &plan->channels[0]));
    return scenario->failed_link != NO_INDEX ? plan_failure(pool, plan) : NULL;
}
