/* Steers flows through waypoints to lower the peak utilisation (docs/traffic.md): the tables
 * `steering`, `waypoints` and `setup`, and those of routing/traffic.h for the steered flows. */
#ifndef SDNSCOPE_ROUTING_STEERING_STEERING_H
#define SDNSCOPE_ROUTING_STEERING_STEERING_H

#include "model/network.h"

typedef struct {
    bool ecmp;
    uint32_t most_waypoints;
    double most_detour;       /* or infinite */
    double deadline_s;        /* or infinite */
    NodeSet controllers;      /* none for the best site */
    const uint32_t *assigned; /* as for control_plane_assign */
} SteeringRequest;

/* The routes must not depend on earlier flows. The network is borrowed for the results' life. */
MUST_CHECK Error *steering_analyze(const Network *network, const SteeringRequest *request,
                                   Results *results);

#endif
