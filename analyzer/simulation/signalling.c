/* A message passes through its switch's master on the way to or from the controller in charge. On
 * the overlay it takes the model's `ctl`; in band it goes link by link, ahead of waiting data. */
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

bool message_travel(Run *run, uint32_t id) {
    const Scenario *scenario = run->scenario;
    Packet *packet = packet_at(run, id);
    Message *message = &packet->message;
    if (run->now > run->fails_at && packet->port / 2 == scenario->failed_link) {
        /* Control is reliable: what the failed link lost is sent again once its ends know. */
        const Time known = run->fails_at + time_of_ms(scenario->detection_ms) + 1;
        packet->node = run->plan->far_end[packet->port ^ 1];
        packet->port = NO_INDEX;
        schedule(run, known > run->now ? known : run->now, EVENT_ARRIVAL, id);
        return false;
    }
    for (const bool outward = packet->kind == INSTALL; message->leg < LEGS; message->leg++) {
        const uint32_t goal = message->leg == 0 ? scenario->controllers.nodes[message->relay]
                              : outward         ? message->subject
                                                : scenario->controllers.nodes[message->owner];
        if (packet->node == goal) {
            continue;
        }
        const uint32_t site = outward == (message->leg == 0) ? message->owner : message->relay;
        const uint32_t link =
            link_toward(&run->plan->channels[run->detected].trees[site], packet->node, goal);
        const double bytes = scenario->network->model.control_bytes;
        packet->port = port_from(run->plan, link, packet->node);
        packet->node = run->plan->far_end[packet->port];
        Server *server = &run->servers[packet->port];

        server->bytes_since_poll += bytes;
        (void)server_offer(run, server, id,
                           time_of_ms(bytes * scenario->network->ms_per_byte[link]), true);
        return false;
    }
    return true;
}

void message_send(Run *run, uint32_t id) {
    const ControlPlane *plane = run_plane(run);
    Packet *packet = packet_at(run, id);
    Message *message = &packet->message;
    const uint32_t far = packet->kind == INSTALL ? message->subject : packet->node;
    const bool overlay = run->scenario->control_path == CONTROL_OVERLAY;

    packet->port = NO_INDEX;
    message->relay = plane->master[far];
    message->leg = overlay ? LEGS : 0;
    const double ms = control_relayed_ms(plane, message->owner, far);
    schedule(run, run->now + (overlay ? time_of_ms(ms) : 0), EVENT_ARRIVAL, id);
}
