/* A message passes through its switch's master on the way to or from the controller in charge. On
 * the overlay it takes the model's `ctl`; in band it goes link by link, ahead of waiting data.
 *
 * Say that controller A is in charge of a flow, and B is the master of switch s. An install for s
 * has the legs A to B, in A's tree, and B to s, in B's tree. The reply takes the same two legs
 * backward. Where A is the master itself, one leg is empty. */
#include "simulation/run.h"

enum { LEGS = 2 };

/* Down the tree if `goal` lies below `node`, and otherwise up. */
static uint32_t link_toward(const Tree *tree, uint32_t node, uint32_t goal) {
    const uint32_t here = tree->step_of[node];
    for (uint32_t at = tree->step_of[goal]; at > 0; at = tree->steps[at].parent) {
        if (tree->steps[at].parent == here) {
            return tree->steps[at].link;
        }
    }
    return tree->steps[here].link;
}

/* Control is reliable: what the failed link lost is sent again once its ends know. */
static void send_again(Run *run, uint32_t id) {
    Packet *packet = packet_at(run, id);
    const Time known = run->fails_at + time_of_ms(run->scenario->detection_ms) + 1;
    packet->node = near_end(run->plan, packet->port);
    packet->port = NO_INDEX;
    schedule(run, known > run->now ? known : run->now, EVENT_ARRIVAL, id);
}

typedef struct {
    uint32_t goal; /* a node */
    uint32_t site; /* whose tree leads there */
} Leg;

static Leg current_leg(const Run *run, const Packet *packet) {
    const Message *message = &packet->message;
    const uint32_t *sites = run->scenario->controllers.nodes;
    const bool outward = packet->kind == INSTALL;
    if (message->leg == 0) {
        return (Leg){.goal = sites[message->relay],
                     .site = outward ? message->owner : message->relay};
    }
    if (outward) {
        return (Leg){.goal = message->subject, .site = message->relay};
    }
    return (Leg){.goal = sites[message->owner], .site = message->owner};
}

static void cross_link(Run *run, uint32_t id, uint32_t link) {
    const Network *network = run->scenario->network;
    const double bytes = network->model.control_bytes;
    Packet *packet = packet_at(run, id);
    packet->port = port_from(run->plan, link, packet->node);
    packet->node = run->plan->far_end[packet->port];
    Server *server = &run->servers[packet->port];
    server->bytes_since_poll += bytes;
    (void)server_offer(run, server, id,
                       time_of_ms(bytes * network_direction_ms_per_byte(network, packet->port)),
                       true);
}

bool message_travel(Run *run, uint32_t id) {
    Packet *packet = packet_at(run, id);
    if (lost_on_failed_link(run, packet)) {
        send_again(run, id);
        return false;
    }
    for (; packet->message.leg < LEGS; packet->message.leg++) {
        const Leg leg = current_leg(run, packet);
        if (packet->node != leg.goal) {
            const Tree *tree = &run->plan->channels[run->detected].trees[leg.site];
            cross_link(run, id, link_toward(tree, packet->node, leg.goal));
            return false;
        }
    }
    return true;
}

void message_send(Run *run, uint32_t id) {
    const ControlPlane *plane = run_plane(run);
    Packet *packet = packet_at(run, id);
    Message *message = &packet->message;
    const uint32_t far = packet->kind == INSTALL ? message->subject : packet->node;
    packet->port = NO_INDEX;
    message->relay = plane->master[far];
    if (run->scenario->control_path == CONTROL_OVERLAY) {
        const double ms = control_relayed_ms(plane, message->owner, far);
        message->leg = LEGS;
        schedule(run, run->now + time_of_ms(ms), EVENT_ARRIVAL, id);
    } else {
        message->leg = 0;
        schedule(run, run->now, EVENT_ARRIVAL, id);
    }
}
