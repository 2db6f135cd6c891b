/* The routing code of the analyses, fed with the load that the last poll of the counters saw. */
#include "model/header.h"
#include "routing/multicast.h"
#include "simulation/run.h"

static Error *plant_tree(Run *run) {
    const Plan *plan = run->plan;
    const Network *network = run->scenario->network;
    const uint32_t n = network->node_count;
    run->fed_by = POOL_ARRAY(&run->pool, uint32_t, n);
    run->receiver = POOL_ARRAY(&run->pool, uint32_t, n);
    run->behind = POOL_ARRAY(&run->pool, bool, (size_t)n * plan->flow_count);
    TRY(pool_check(&run->pool));
    for (uint32_t node = 0; node < n; node++) {
        run->fed_by[node] = NO_INDEX;
        run->receiver[node] = NO_INDEX;
    }
    const Tree *tree = multicast_tree(run->router, &run->metrics, (TreeKind)run->variant.choice,
                                      multicast_weighs_load(&run->metrics), plan->flows[0].source);
    for (uint32_t flow = 0; flow < plan->flow_count; flow++) {
        run->receiver[plan->flows[flow].target] = flow;
        run->behind[(size_t)plan->flows[0].source * plan->flow_count + flow] = true;
        for (uint32_t at = tree->step_of[plan->flows[flow].target]; at > 0;
             at = tree->steps[at].parent) {
            const Step step = tree->steps[at];
            run->behind[(size_t)step.node * plan->flow_count + flow] = true;
            run->fed_by[step.node] = port_from(plan, step.link, step.node) ^ 1;
        }
    }
    return NULL;
}

/* A controller takes a link's load to be that of its busier direction, unless the network's
 * directions differ in bandwidth or load. */
static double bytes_seen(const Run *run, size_t port) {
    const double own = run->servers[port].bytes_since_poll;
    if (run->metrics.capacities_differ) {
        return own;
    }
    return fmax(own, run->servers[port ^ 1].bytes_since_poll);
}

static void read_counters(Run *run) {
    const Topology *topology = run->scenario->network->topology;
    const double mbps_per_byte = S_PER_BYTE_AT_1_MBPS / run->scenario->poll_s;
    for (size_t port = 0; port < 2 * (size_t)topology->link_count; port++) {
        run->metrics.load_mbps[port] = fmax(direction_value(topology, port, LINK_LOAD), 0) +
                                       mbps_per_byte * bytes_seen(run, port);
    }
    for (size_t i = 0; i < topology->node_count; i++) {
        const uint32_t size = run->plan->table_size[i];
        run->metrics.node_load_mbps[i] = fmax(topology->nodes[i].field[NODE_LOAD], 0) +
                                         mbps_per_byte * run->switches[i].bytes_since_poll;
        run->metrics.free_entries[i] = size == NO_INDEX ? UNLIMITED : size - run->tables[i].count;
    }
    for (size_t i = 0; i < run->server_count; i++) {
        run->servers[i].bytes_since_poll = 0;
    }
    metrics_refresh(&run->metrics);
}

void routes_poll(Run *run) {
    read_counters(run);
    if (routes_follow_load(run->scenario)) {
        schedule(run, run->now + time_of_s(run->scenario->poll_s), EVENT_POLL, 0);
    }
}

Error *routes_prepare(Run *run) {
    const Network *network = run->scenario->network;
    run->usable = POOL_ARRAY(&run->pool, bool, graph_direction_count(&network->graph));
    TRY(metrics_build(&run->pool, network, &run->metrics));
    for (uint32_t i = 0; i < graph_direction_count(&network->graph); i++) {
        run->usable[i] = true;
        run->metrics.bandwidth_mbps[i] =
            MS_PER_BYTE_AT_1_MBPS / network_direction_ms_per_byte(network, i);
    }
    memcpy(run->metrics.capacity_mbps, run->plan->switch_mbps,
           network->node_count * sizeof(double));
    routes_poll(run);
    run->router = router_make(&run->pool, &run->metrics, run->usable);
    if (run->scenario->balance) {
        TRY(domain_map_build(&run->pool, &run->metrics, &run->domains));
        run->turns =
            POOL_ARRAY(&run->pool, uint32_t, (size_t)run->domains.count * run->domains.count);
    }
    TRY(pool_check(&run->pool));
    if (run->scenario->multicast) {
        TRY(plant_tree(run));
    }
    return NULL;
}

Error *routes_avoid_failure(Run *run) {
    const uint32_t port = 2 * run->scenario->failed_link;
    run->usable[port] = false;
    run->usable[port + 1] = false;
    if (!run->scenario->balance) {
        return NULL;
    }
    run->domains.usable[run->scenario->failed_link] = false;
    return domain_map_refresh(&run->domains);
}

static Error *find_balanced_path(Run *run, Pool *scratch, FlowEnds ends, Path *path) {
    DomainRoutes found;
    DomainMap *map = &run->domains;
    const Balance balance = (Balance)run->variant.choice;
    TRY(domain_routes(scratch, map, ends.source, ends.target, balance == BALANCE_LEAST_LOAD,
                      &found));
    const size_t pair = (size_t)map->of_node[ends.source] * map->count + map->of_node[ends.target];
    const DomainRoute *chosen = domain_choice(&found, balance, run->turns[pair]);
    run->turns[pair]++;
    if (!chosen) {
        return error_new(
            "a domain on the way is split inside, so there is no route; join its parts");
    }
    *path = chosen->path;
    return NULL;
}

static Error *find_path(Run *run, Pool *scratch, FlowEnds ends, Path *path) {
    if (run->scenario->balance) {
        return find_balanced_path(run, scratch, ends, path);
    }
    const Tree *tree = router_route(run->router, run->scenario->routing, ends.source, ends.target);
    *path = path_from_tree(scratch, tree, ends.target);
    return pool_check(scratch);
}

/* `pushed` is how many labels the span's first switch pushes. */
static Error *add_span(Run *run, Flow *flow, const Path *path, uint32_t start, uint32_t end,
                       uint32_t pushed) {
    enum { SEGMENT_BYTES = 4 }; /* an MPLS label */
    const Path covered = {path->nodes + start, path->links + start, end - start};
    /* Written only to refuse what no header can hold. */
    uint8_t header[MAX_HEADER_HOPS + HEADER_FIXED_BYTES];
    TRY(header_write(&run->plan->numbers, &covered, header));
    Span span = {start, covered.hops, covered.hops + HEADER_FIXED_BYTES};
    if (run->scenario->network->model.header != HEADER_PORTS) {
        span.header_bytes = SEGMENT_BYTES * pushed;
    }
    flow->spans[flow->span_count++] = span;
    return NULL;
}

static Error *split_at_relays(Run *run, Pool *scratch, Flow *flow, const Path *path) {
    PathHeader header = path_header_make(scratch, path->hops + 1);
    TRY(pool_check(scratch));
    path_header_find(&header, run->scenario->network, path->nodes, path->hops + 1);
    TRY(POOL_RESERVE(&run->pool, flow->spans, flow->span_capacity, header.relay_count + 1));
    flow->span_count = 0;
    uint32_t start = 0;
    uint32_t label = 0;
    for (uint32_t i = 0; i <= header.relay_count; i++) {
        const uint32_t end = i < header.relay_count ? header.relays[i] : path->hops;
        const uint32_t first_label = label;
        while (label < header.label_count && header.labels[label].pushed_at == start) {
            label++;
        }
        TRY(add_span(run, flow, path, start, end, label - first_label));
        start = end;
    }
    return NULL;
}

static Error *take_path(Run *run, Pool *scratch, uint32_t index) {
    Flow *flow = &run->flows[index];
    Path path = {0};
    TRY(find_path(run, scratch, run->plan->flows[index], &path));
    if (!flow->route) {
        run->routed.routes++;
        run->routed.route_hops += path.hops;
    }
    TRY(POOL_RESERVE(&run->pool, flow->route, flow->route_capacity, path.hops));
    flow->hops = path.hops;
    for (uint32_t hop = 0; hop < path.hops; hop++) {
        flow->route[hop] = port_from(run->plan, path.links[hop], path.nodes[hop]);
    }
    run->tally.routes++;
    run->tally.route_hops += path.hops;
    run->tally.route_cost += path_cost(&path, &run->metrics);
    if (run->variant.scheme != SOURCE_ROUTED) {
        return NULL;
    }
    return split_at_relays(run, scratch, flow, &path);
}

Error *routes_choose(Run *run, uint32_t flow) {
    const Network *network = run->scenario->network;
    Pool scratch = {0};
    Error *error = take_path(run, &scratch, flow);
    pool_free(&scratch);
    return error_wrap(error, "from %s to %s", network_name(network, run->plan->flows[flow].source),
                      network_name(network, run->plan->flows[flow].target));
}

void route_write_header(const Run *run, const Flow *flow, Span span, Packet *install) {
    for (uint32_t i = 0; i < span.hops; i++) {
        install->header[i] = (uint8_t)run->plan->numbers.number[flow->route[span.first_hop + i]];
    }
    install->header[span.hops] = 1; /* the next hop to read */
    install->header[span.hops + 1] = (uint8_t)span.hops;
    install->header_size = (uint16_t)(span.hops + HEADER_FIXED_BYTES);
    install->header_bytes = span.header_bytes;
}

bool route_uses(const Flow *flow, uint32_t port) {
    for (uint32_t hop = 0; hop < flow->hops; hop++) {
        if (flow->route[hop] == port) {
            return true;
        }
    }
    return false;
}
