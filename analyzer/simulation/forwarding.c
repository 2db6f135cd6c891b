#include "simulation/run.h"

/* A multicast packet counts once for each subscriber that it is still bound for. */
void data_count(Run *run, const Packet *packet, Fate fate) {
    if (packet->born < run->counted_from) {
        return;
    }
    if (!run->behind) {
        run->flows[packet->flow].tally.packets[fate]++;
        return;
    }
    const size_t count = run->plan->flow_count;
    for (size_t i = 0; i < count; i++) {
        run->flows[i].tally.packets[fate] += run->behind[packet->node * count + i];
    }
}

static void drop(Run *run, uint32_t id, bool by_failure) {
    const Packet *packet = packet_at(run, id);
    data_count(run, packet, DROPPED);
    run->tally.lost_first += packet->first && packet->born >= run->counted_from;
    run->tally.lost_to_failure += by_failure && packet->born >= run->counted_from;
    slab_give(&run->packets, id);
}

static void record_delivery(const Run *run, const Packet *packet, Flow *flow) {
    FlowTally *tally = &flow->tally;
    const double delay = ms_of(run->now - packet->born);
    if (flow->hit && !packet->crossed) {
        flow->hit = false;
        tally->recoveries++;
        tally->recovery_ms += ms_of(run->now - run->fails_at);
    }
    tally->arrivals += run->now >= run->counted_from;
    if (packet->born < run->counted_from) {
        return;
    }
    if (tally->packets[DELIVERED]++ > 0) {
        tally->gaps++;
        tally->jitter_ms += fabs(delay - tally->last_delay_ms);
    }
    tally->delay_ms += delay;
    tally->last_delay_ms = delay;
    if (packet->first) {
        tally->setups++;
        tally->setup_ms += delay;
        tally->setup_squares += delay * delay;
        tally->longest_setup_ms = fmax(tally->longest_setup_ms, delay);
    }
}

static void deliver(Run *run, uint32_t id) {
    const Packet *packet = packet_at(run, id);
    record_delivery(run, packet, &run->flows[packet->flow]);
    if (run->scenario->learn_reverse && packet->header_size > 0) {
        control_learn(run, packet);
    }
    slab_give(&run->packets, id);
}

/* Puts the detour's ports in place of the hop that was just read. False if they do not fit. */
static bool splice(const Run *run, Packet *packet, const Path *detour) {
    uint8_t *header = packet->header;
    const size_t size = packet->header_size;
    const size_t added = detour->hops - 1;
    const size_t hop = (header[size - 2] > 0 ? header[size - 2] : 256U) - 2U;
    if (size + added > sizeof packet->header) {
        return false;
    }
    memmove(header + hop + detour->hops, header + hop + 1, size - hop - 1);
    for (uint32_t i = 0; i < detour->hops; i++) {
        header[hop + i] = (uint8_t)port_at(&run->plan->numbers, detour->links[i], detour->nodes[i]);
    }
    packet->header_size = (uint16_t)(size + added);
    header[size + added - 1] = (uint8_t)(header[size + added - 1] + added);
    return true;
}

static void offer(Run *run, Server *server, uint32_t id) {
    const double bytes = run->scenario->network->model.data_bytes + packet_at(run, id)->header_size;
    if (!server_offer(run, server, id, time_of(bytes * server->ps_per_byte), false)) {
        drop(run, id, false);
        return;
    }

    server->bytes_since_poll += bytes;
}

static void transmit(Run *run, uint32_t id, uint32_t port) {
    Packet *packet = packet_at(run, id);
    if (run->detected && port / 2 == run->scenario->failed_link) {
        const Path *detour = &run->plan->detours[port % 2];
        if (run->scenario->recovery != RECOVERY_LOCAL ||
            (packet->header_size > 0 && !splice(run, packet, detour))) {
            drop(run, id, true);
            return;
        }
        packet->tunnel = packet->header_size > 0 ? NULL : detour;
        packet->tunnel_hop = 1;

        port = port_from(run->plan, detour->links[0], packet->node);
    }
    packet->crossed |= port / 2 == run->scenario->failed_link;
    packet->port = port;
    packet->node = run->plan->far_end[port];
    packet->hops++;
    offer(run, &run->servers[port], id);
}

/* Input ports fit in a byte, as header_write checks both ends of every link. */
static void follow_header(Run *run, uint32_t id) {
    Packet *packet = packet_at(run, id);
    const uint32_t in_port = packet->hops > 0 ? run->plan->numbers.number[packet->port ^ 1] : 0;

    const int number = header_forward(packet->header, packet->header_size, (uint8_t)in_port);
    if (number == HEADER_ARRIVED) {
        deliver(run, id);
    } else {
        transmit(run, id, port_numbered(run->plan, packet->node, number));
    }
}

static void branch(Run *run, uint32_t id) {
    const Packet *packet = packet_at(run, id);
    const Graph *graph = &run->scenario->network->graph;
    if (run->receiver[packet->node] != NO_INDEX) {
        record_delivery(run, packet, &run->flows[run->receiver[packet->node]]);
    }
    for (const Arc *arc = arcs_begin(graph, packet->node); arc < arcs_end(graph, packet->node);
         arc++) {
        const uint32_t port = port_from(run->plan, arc->link, packet->node);
        if (run->fed_by[arc->node] == port) {
            const uint32_t copy = slab_take(&run->packets, &run->pool);
            memmove(packet_at(run, copy), packet, offsetof(Packet, message));
            transmit(run, copy, port);
        }
    }
    slab_give(&run->packets, id);
}

static void apply_entry(Run *run, uint32_t id, uint32_t entry_id) {
    Entry *entry = entry_at(run, entry_id);
    Packet *packet = packet_at(run, id);
    entry_use(run, entry_id);

    if (run->variant.scheme == SOURCE_ROUTED) {
        const Flow *flow = &run->flows[packet->flow];
        packet->first |= entry->learned;
        entry->learned = false;
        packet->header_size = flow->header_size;
        memcpy(packet->header, flow->header, flow->header_size);
        follow_header(run, id);
    } else if (entry->action == PORT_DELIVER) {
        deliver(run, id);
    } else if (entry->action == PORT_BRANCH) {
        branch(run, id);
    } else if (packet->hops > 4 * run->scenario->network->node_count) {
        /* Old and new entries can form a loop while a route is being changed. */
        drop(run, id, false);
    } else {
        transmit(run, id, entry->action);
    }
}

void data_release(Run *run, uint32_t entry) {
    while (entry_at(run, entry)->held.count > 0) {
        const uint32_t id = queue_pop(run, &entry_at(run, entry)->held);
        if (entry_at(run, entry)->ready) {
            apply_entry(run, id, entry);
        } else {
            drop(run, id, false);
        }
    }
}

static void look_up(Run *run, uint32_t id) {
    Packet *packet = packet_at(run, id);
    uint32_t entry = entry_find(run, packet->flow, packet->node);
    if (entry == 0) {
        entry = entry_make(run, packet->flow, packet->node);
        packet->first |= packet->hops == 0;
        control_ask(run, packet->flow, packet->node);
    }
    if (entry_at(run, entry)->ready) {
        apply_entry(run, id, entry);
    } else if (entry_at(run, entry)->held.count < run->scenario->hold) {
        queue_push(run, &entry_at(run, entry)->held, id);
    } else {
        run->switches[packet->node].tally.dropped++;
        drop(run, id, false);
    }
}

void data_switch(Run *run, uint32_t id) {
    Packet *packet = packet_at(run, id);
    run->tally.handled++;
    if (packet->header_size > 0) {
        follow_header(run, id);
    } else if (packet->tunnel && packet->tunnel_hop < packet->tunnel->hops) {
        transmit(run, id,
                 port_from(run->plan, packet->tunnel->links[packet->tunnel_hop++], packet->node));
    } else {
        look_up(run, id);
    }
}

void data_arrive(Run *run, uint32_t id) {
    const Packet *packet = packet_at(run, id);
    Server *processor = &run->switches[packet->node];
    if (run->now > run->fails_at && packet->port / 2 == run->scenario->failed_link) {
        drop(run, id, true);
    } else if (processor->ps_per_byte > 0) {
        offer(run, processor, id);
    } else {
        data_switch(run, id);
    }
}
