/* `failures`: what the loss of links and nodes does to the flows and to the control plane. */
#ifndef SDNSCOPE_ROUTING_FAILURES_H
#define SDNSCOPE_ROUTING_FAILURES_H

#include "routing/outage.h"

typedef struct {
    NodeSet controllers;
    const uint32_t *assigned; /* as for control_plane_assign */
    Outage failing;           /* every link, where it is empty */
    bool together;            /* else each link and each node in turn */
    double detection_ms;
} FailureRequest;

/* Adds links, outages, summary, lost and masters, which borrow the network and the request's sets.
 * An outage takes a look at each source, and then time for each route that it breaks. */
MUST_CHECK Error *failures_analyze(const Network *network, const FailureRequest *request,
                                   Results *results);

#endif
