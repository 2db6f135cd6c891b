/* The two schemes' set-up (Soliman, section 4.4). Hop by hop: a request, an install at each later
 * switch, their barrier replies, and then the ingress's install. Source routed: the request and the
 * ingress's install alone, but that relays are installed and awaited first. A controller finishes
 * work in hand before it takes a new request.
 *
 * For a flow along a, b, c, hop by hop takes six messages: a's request, installs at b and c, their
 * two replies, and a's install. Source routing takes the first and the last of those. */
#include "simulation/run.h"

static void request(Run *run, uint32_t flow, uint32_t subject, uint32_t from) {
    const uint32_t id = packet_make(run, REQUEST, flow, from);
    packet_at(run, id)->message =
        (Message){.subject = subject, .owner = run_plane(run)->master[subject]};
    message_send(run, id);
}

void control_ask(Run *run, uint32_t flow, uint32_t node) {
    request(run, flow, node, node);
}

static void enter_controller(Run *run, uint32_t id) {
    Packet *packet = packet_at(run, id);
    const Scenario *scenario = run->scenario;
    const bool is_request = packet->kind == REQUEST;
    double ms = scenario->message_ms;
    if (is_request) {
        ms += scenario->network->model.controller_delay_ms;
    }
    Server *controller = &run->controllers[packet->message.owner];
    if (!server_offer(run, controller, id, time_of_ms(ms), !is_request)) {
        packet->node = packet->message.subject;
        schedule(run, run->now + time_of_s(scenario->retry_s), EVENT_RETRY, id);
    }
}

void control_receive(Run *run, uint32_t id) {
    if (packet_at(run, id)->kind == INSTALL) {
        schedule(run, run->now + time_of_ms(run->scenario->network->model.install_delay_ms),
                 EVENT_INSTALLED, id);
    } else {
        enter_controller(run, id);
    }
}

/* An install in answer to `cause`; it leaves once the controller has worked on it. */
static Packet *order(Run *run, const Packet *cause, uint32_t subject, uint32_t action,
                     bool barrier) {
    const uint32_t owner = cause->message.owner;
    const uint32_t id =
        packet_make(run, INSTALL, cause->flow, run->scenario->controllers.nodes[owner]);
    Packet *install = packet_at(run, id);
    install->message = (Message){.subject = subject,
                                 .owner = owner,
                                 .generation = run->flows[cause->flow].generation,
                                 .action = action,
                                 .barrier = barrier};
    enter_controller(run, id);
    return install;
}

/* What the flow's present route asks of a switch; NO_INDEX if it is not on it. */
static uint32_t action_at(const Run *run, uint32_t index, uint32_t node) {
    const Flow *flow = &run->flows[index];
    for (uint32_t hop = 0; hop < flow->hops; hop++) {
        if (near_end(run->plan, flow->route[hop]) == node) {
            return flow->route[hop];
        }
    }
    if (run->scenario->multicast) {
        return PORT_BRANCH;
    }
    return node == run->plan->flows[index].target ? PORT_DELIVER : NO_INDEX;
}

static void order_span(Run *run, const Packet *cause, Span span, bool barrier) {
    const Flow *flow = &run->flows[cause->flow];
    const uint32_t port = flow->route[span.first_hop];
    route_write_header(run, flow, span,
                       order(run, cause, near_end(run->plan, port), port, barrier));
}

/* One switch's entry, which nothing waits for. A relay of an earlier route is told to drop. */
static void order_entry(Run *run, const Packet *cause, uint32_t subject) {
    if (run->variant.scheme == HOP_BY_HOP) {
        (void)order(run, cause, subject, action_at(run, cause->flow, subject), false);
        return;
    }
    const Flow *flow = &run->flows[cause->flow];
    for (uint32_t i = 0; i < flow->span_count; i++) {
        if (near_end(run->plan, flow->route[flow->spans[i].first_hop]) == subject) {
            order_span(run, cause, flow->spans[i], false);
            return;
        }
    }
    (void)order(run, cause, subject, NO_INDEX, false);
}

static void order_ingress(Run *run, const Packet *cause) {
    order_entry(run, cause, run->plan->flows[cause->flow].source);
}

static void order_relays(Run *run, const Packet *cause) {
    Flow *flow = &run->flows[cause->flow];
    for (uint32_t i = 1; i < flow->span_count; i++) {
        order_span(run, cause, flow->spans[i], true);
        flow->awaited++;
    }
}

/* An install whose reply the ingress's install waits for. */
static void order_awaited(Run *run, const Packet *cause, uint32_t subject, uint32_t action) {
    (void)order(run, cause, subject, action, true);
    run->flows[cause->flow].awaited++;
}

static void order_route(Run *run, const Packet *cause) {
    const Flow *flow = &run->flows[cause->flow];
    for (uint32_t hop = 0; hop < flow->hops; hop++) {
        const uint32_t action = hop + 1 < flow->hops ? flow->route[hop + 1] : PORT_DELIVER;
        order_awaited(run, cause, run->plan->far_end[flow->route[hop]], action);
    }
}

static void order_tree(Run *run, const Packet *cause) {
    for (uint32_t node = 0; node < run->scenario->network->node_count; node++) {
        if (run->fed_by[node] != NO_INDEX) {
            order_awaited(run, cause, node, PORT_BRANCH);
        }
    }
}

static Error *set_up(Run *run, const Packet *cause) {
    Flow *flow = &run->flows[cause->flow];
    flow->generation++;
    flow->awaited = 0;
    if (run->scenario->multicast) {
        assert(run->variant.scheme == HOP_BY_HOP);
        order_tree(run, cause);
        return NULL;
    }
    TRY(routes_choose(run, cause->flow));
    if (run->variant.scheme == HOP_BY_HOP) {
        order_route(run, cause);
    } else {
        order_relays(run, cause);
    }
    if (flow->awaited == 0) {
        order_ingress(run, cause);
    }
    return NULL;
}

static void take_reply(Run *run, const Packet *reply) {
    Flow *flow = &run->flows[reply->flow];
    if (reply->message.generation != flow->generation) {
        return;
    }
    assert(flow->awaited > 0);
    flow->awaited--;
    if (flow->awaited == 0) {
        order_ingress(run, reply);
    }
}

/* Each end of the failed link reports for the flows that leave by it. */
static Error *reroute(Run *run, const Packet *report) {
    const uint32_t port = port_from(run->plan, run->scenario->failed_link, report->message.subject);
    TRY(routes_avoid_failure(run));
    if (run->scenario->recovery != RECOVERY_CONTROLLER) {
        return NULL;
    }
    for (uint32_t i = 0; i < run->plan->flow_count; i++) {
        const uint32_t source = run->plan->flows[i].source;
        if (route_uses(&run->flows[i], port) && entry_find(run, i, source) != 0) {
            request(run, i, source, run->scenario->controllers.nodes[report->message.owner]);
        }
    }
    return NULL;
}

void control_act(Run *run, uint32_t id) {
    Packet *packet = packet_at(run, id);
    const uint32_t subject = packet->message.subject;
    run->controller_tallies[packet->message.owner].messages[packet->kind]++;
    if (packet->kind == INSTALL) {
        message_send(run, id);
        return;
    }
    if (packet->kind == REPORT) {
        run->error = reroute(run, packet);
    } else if (packet->kind == REPLY) {
        take_reply(run, packet);
    } else if (subject == run->plan->flows[packet->flow].source) {
        run->error = set_up(run, packet);
    } else {
        /* A later switch has lost its entry to a timeout or an eviction. */
        order_entry(run, packet, subject);
    }
    slab_give(&run->packets, id);
}

static void keep_header(Run *run, Entry *entry, const uint8_t *header, uint16_t size,
                        uint32_t bytes) {
    entry->header = pool_grow(&run->pool, entry->header, &entry->header_capacity, size, 1);
    if (!run->pool.failed) {
        memcpy(entry->header, header, size);
        entry->header_size = size;
        entry->header_bytes = bytes;
    }
}

void control_install(Run *run, uint32_t id) {
    Packet *packet = packet_at(run, id);
    const Message message = packet->message;
    uint32_t entry = entry_find(run, packet->flow, message.subject);
    if (entry == 0) {
        entry = entry_make(run, packet->flow, message.subject);
    }
    if (packet->header_size > 0) {
        keep_header(run, entry_at(run, entry), packet->header, packet->header_size,
                    packet->header_bytes);
    }
    if (run->pool.failed) {
        return;
    }
    if (message.action != NO_INDEX) {
        entry_install(run, entry, message.action);
    }
    data_release(run, entry);
    if (!entry_at(run, entry)->ready) {
        entry_remove(run, entry);
    }
    if (message.barrier) {
        packet->kind = REPLY;
        packet->node = message.subject;
        message_send(run, id);
    } else {
        slab_give(&run->packets, id);
    }
}

/* An arrived header holds the input ports, which read backward are the route of the reverse flow.
 */
void control_learn(Run *run, const Packet *arrived) {
    const uint32_t index = run->plan->flows[arrived->flow].reverse;
    if (index == NO_INDEX || entry_find(run, index, arrived->node) != 0) {
        return;
    }
    Flow *flow = &run->flows[index];
    const uint32_t hops = arrived->header_size - (uint32_t)HEADER_FIXED_BYTES;
    uint8_t header[sizeof arrived->header];
    bool usable = true;
    flow->route = pool_grow(&run->pool, flow->route, &flow->route_capacity, hops, sizeof(uint32_t));
    if (run->pool.failed) {
        return;
    }
    flow->hops = hops;
    uint32_t node = arrived->node;
    for (uint32_t hop = 0; hop < hops; hop++) {
        header[hop] = arrived->header[hops - 1 - hop];
        flow->route[hop] = port_numbered(run->plan, node, header[hop]);
        usable = usable && run->usable[flow->route[hop]];
        node = run->plan->far_end[flow->route[hop]];
    }
    if (!usable) {
        return;
    }
    header[hops] = 1; /* the next hop to read */
    header[hops + 1] = (uint8_t)hops;
    const uint32_t entry = entry_make(run, index, arrived->node);
    keep_header(run, entry_at(run, entry), header, arrived->header_size, arrived->header_bytes);
    if (!run->pool.failed) {
        entry_install(run, entry, flow->route[0]);
        entry_at(run, entry)->learned = true;
    }
}

void control_report_failure(Run *run) {
    run->detected = true;
    for (uint32_t end = 0; end < 2; end++) {
        const uint32_t node = run->plan->far_end[2 * run->scenario->failed_link + end];
        const uint32_t id = packet_make(run, REPORT, 0, node);
        packet_at(run, id)->message =
            (Message){.subject = node, .owner = run_plane(run)->master[node]};
        message_send(run, id);
    }
}
