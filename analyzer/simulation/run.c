/* One run: its state is built, its events are taken in order of time, and its accounts are closed.
 */
#include "simulation/run.h"

#include "base/parallel.h"

enum { EVENTS_BETWEEN_CHECKS = 256 };

/* The file's load takes its share of a capacity, but leaves a thousandth so that packets still
 * move. */
static double ps_per_byte(double capacity_mbps, double load_mbps) {
    if (isnan(capacity_mbps)) {
        return 0;
    }
    const double left_mbps = fmax(capacity_mbps - fmax(load_mbps, 0), capacity_mbps / 1000);
    return PS_PER_BYTE_AT_1_MBPS / left_mbps;
}

static Error *make_servers(Run *run) {
    const Scenario *scenario = run->scenario;
    const Network *network = scenario->network;
    const size_t ports = 2 * (size_t)network->graph.link_count;
    run->server_count = ports + network->node_count + scenario->controllers.count;
    run->servers = POOL_ARRAY(&run->pool, Server, run->server_count);
    TRY(pool_check(&run->pool));
    run->switches = run->servers + ports;
    run->controllers = run->switches + network->node_count;
    for (size_t i = 0; i < ports; i++) {
        run->servers[i] =
            (Server){.delay = time_of_ms(network->propagation_ms[i / 2]),
                     .ps_per_byte = ps_per_byte(MS_PER_BYTE_AT_1_MBPS /
                                                    network_direction_ms_per_byte(network, i),
                                                direction_value(network->topology, i, LINK_LOAD)),
                     .limit = scenario->queue,
                     .event = EVENT_ARRIVAL};
    }
    for (size_t i = 0; i < network->node_count; i++) {
        run->switches[i] =
            (Server){.ps_per_byte = ps_per_byte(run->plan->switch_mbps[i],
                                                network->topology->nodes[i].field[NODE_LOAD]),
                     .limit = scenario->queue,
                     .event = EVENT_SWITCHED};
    }
    for (size_t i = 0; i < scenario->controllers.count; i++) {
        run->controllers[i] =
            (Server){.limit = scenario->controller_queue, .event = EVENT_CONTROLLED};
    }
    return NULL;
}

static Time timeout_of(double seconds) {
    return seconds > 0 ? time_of_s(seconds) : NEVER;
}

static Error *prepare(Run *run, uint32_t index) {
    const Scenario *scenario = run->scenario;
    Pool *pool = &run->pool;
    const bool fails = scenario->failed_link != NO_INDEX;
    run->counted_from = time_of_s(scenario->warm_up_s);
    run->fails_at = fails ? time_of_s(scenario->fail_s) : NEVER;
    run->idle = timeout_of(scenario->idle_s);
    run->hard = timeout_of(scenario->hard_s);
    run->random = random_stream(pool, scenario->seed, RANDOM_TRAFFIC, index);
    run->packets = slab_make(pool, sizeof(Packet));
    entries_prepare(run);
    run->flows = POOL_ARRAY(pool, Flow, run->plan->flow_count);
    run->tables = POOL_ARRAY(pool, FlowTable, scenario->network->node_count);
    run->controller_tallies = POOL_ARRAY(pool, ControllerTally, scenario->controllers.count);
    TRY(make_servers(run));
    TRY(routes_prepare(run));
    schedule(run, run->counted_from, EVENT_WARM, 0);
    schedule(run, run->fails_at, EVENT_FAILURE, 0);
    schedule(run, run->fails_at + time_of_ms(scenario->detection_ms), EVENT_DETECTION, 0);
    traffic_start(run);
    return pool_check(pool);
}

static void end_warm_up(Run *run) {
    for (size_t i = 0; i < run->server_count; i++) {
        run->servers[i].tally = (ServerTally){0};
    }
    for (uint32_t node = 0; node < run->scenario->network->node_count; node++) {
        FlowTable *table = &run->tables[node];
        table->peak = table->count;
        table->changed = run->now;
        table->entry_ms = 0;
        table->evictions = 0;
    }
    memset(run->controller_tallies, 0, run->scenario->controllers.count * sizeof(ControllerTally));
    run->tally = (RunTally){.flows_hit = run->tally.flows_hit};
}

static void mark_flows_hit(Run *run) {
    const uint32_t port = 2 * run->scenario->failed_link;
    for (uint32_t i = 0; i < run->plan->flow_count; i++) {
        Flow *flow = &run->flows[i];
        const bool crosses = route_uses(flow, port) || route_uses(flow, port + 1);
        const bool is_set_up = entry_find(run, i, run->plan->flows[i].source) != 0;
        flow->hit = flow->emitters > 0 && crosses && is_set_up;
        if (flow->hit) {
            run->tally.flows_hit++;
        }
    }
}

static void handle(Run *run, EventKind kind, uint32_t id) {
    switch (kind) {
    case EVENT_ARRIVAL:
        if (packet_at(run, id)->kind == DATA) {
            data_arrive(run, id);
        } else if (message_travel(run, id)) {
            control_receive(run, id);
        }
        break;
    case EVENT_SWITCHED:
        data_switch(run, id);
        break;
    case EVENT_CONTROLLED:
        control_act(run, id);
        break;
    case EVENT_INSTALLED:
        control_install(run, id);
        break;
    case EVENT_RETRY:
        message_send(run, id);
        break;
    case EVENT_WAKE:
        server_wake(run, &run->servers[id]);
        break;
    case EVENT_EMIT:
        traffic_emit(run, id);
        break;
    case EVENT_BURST:
        traffic_burst(run, id);
        break;
    case EVENT_EXPIRY:
        entry_expire(run, id);
        break;
    case EVENT_POLL:
        routes_poll(run);
        break;
    case EVENT_FAILURE:
        mark_flows_hit(run);
        break;
    case EVENT_DETECTION:
        control_report_failure(run);
        break;
    case EVENT_WARM:
        end_warm_up(run);
        break;
    }
}

static void count_in_flight(Run *run, uint32_t id) {
    const Packet *packet = packet_at(run, id);
    if (packet->kind != DATA) {
        return;
    }
    data_count(run, packet, IN_FLIGHT);
    if (packet->first && packet_counts(run, packet)) {
        run->tally.unfinished++;
    }
}

/* It empties a copy, so the queue itself stays for run_drain. */
static void count_queued(Run *run, Queue queue) {
    while (queue.count > 0) {
        count_in_flight(run, queue_pop(run, &queue));
    }
}

/* Packets in flight are found where they lie, and not by subtraction, so the balance is a check. */
static Error *close_accounts(Run *run) {
    for (size_t i = 0; i < run->soon.heap.count; i++) {
        const uint32_t item = run->soon.heap.entries[i].item;
        const bool carries_packet = event_kind(item) < EVENT_WAKE;
        if (carries_packet) {
            count_in_flight(run, event_id(item));
        }
    }
    for (size_t i = 0; i < run->server_count; i++) {
        count_queued(run, run->servers[i].ordinary);
    }
    for (uint32_t id = 1; id < run->entries.made; id++) {
        count_queued(run, entry_at(run, id)->held);
    }
    for (uint32_t node = 0; node < run->scenario->network->node_count; node++) {
        flow_table_settle(run, &run->tables[node]);
    }
    for (const Flow *flow = run->flows; flow < run->flows + run->plan->flow_count; flow++) {
        const uint64_t *packets = flow->tally.packets;
        if (packets[SENT] != packets[DELIVERED] + packets[DROPPED] + packets[IN_FLIGHT]) {
            return error_new(
                "the simulator lost count of a packet; please report this command line as a bug");
        }
    }
    return NULL;
}

/* Those that would keep a run going for ever. */
static bool renews_itself(EventKind kind) {
    return kind == EVENT_EMIT || kind == EVENT_BURST || kind == EVENT_POLL;
}

Footprint run_footprint(const Run *run) {
    Footprint footprint = run->routed;
    footprint.flows = run->plan->flow_count;
    footprint.packets = run->packets.made;
    footprint.entries = run->entries.made;
    return footprint;
}

double footprint_bytes(Footprint footprint) {
    const double of_a_block = 64; /* the pool's and the allocator's heads, and room to grow */
    const double of_an_entry =
        sizeof(Entry) + sizeof(HeapEntry) + BUCKETS_PER_ENTRY * sizeof(uint32_t);
    return footprint.flows * sizeof(Flow) + footprint.routes * of_a_block +
           footprint.route_hops * sizeof(uint32_t) + footprint.packets * sizeof(Packet) +
           footprint.entries * of_an_entry;
}

static Error *check_may_go_on(const Run *run) {
    if (footprint_bytes(run_footprint(run)) > run->most_bytes) {
        return error_no_memory();
    }
    return interruption_check();
}

static Error *advance(Run *run, Time end, bool draining) {
    Heap *soon = &run->soon.heap;
    Heap *later = &run->later.heap;
    for (uint32_t events = 1; !run->error && !run->pool.failed; events++) {
        const bool soon_is_first =
            soon->count > 0 && heap_before(soon->entries[0], later->entries[0]);
        Heap *next = soon_is_first ? soon : later;
        if (next->entries[0].cost >= end || (draining && soon->count == 0)) {
            return NULL;
        }
        const HeapEntry event = heap_pop(next);
        const EventKind kind = event_kind(event.item);
        assert(event.cost >= run->now);
        run->now = event.cost;
        if (!draining || !renews_itself(kind)) {
            handle(run, kind, event_id(event.item));
        }
        if (events % EVENTS_BETWEEN_CHECKS == 0 && !run->error) {
            run->error = check_may_go_on(run);
            if (!draining) {
                progress_within((double)run->now / (double)end);
            }
        }
    }
    TRY(run->error);
    return error_no_memory();
}

Error *run_simulate(Run *run, const Plan *plan, Variant variant, uint32_t index,
                    double most_bytes) {
    const Time end = time_of_s(plan->scenario.duration_s);
    *run = (Run){
        .plan = plan, .scenario = &plan->scenario, .variant = variant, .most_bytes = most_bytes};
    /* So that `later` never runs dry. */
    schedule(run, NEVER, EVENT_WARM, 0);
    TRY(prepare(run, index));
    TRY(advance(run, end, false));
    run->now = end;
    return close_accounts(run);
}

Error *run_drain(Run *run) {
    if (run->tally.unfinished == 0) {
        return NULL;
    }
    return advance(run, NEVER, true);
}
