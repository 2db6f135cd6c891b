/* The figures of one site's control latencies. */
#ifndef SDNSCOPE_SWEEP_LATENCY_H
#define SDNSCOPE_SWEEP_LATENCY_H

#include "model/network.h"

typedef struct {
    double mean_ms;
    double worst_ms;
    double ingress_ms; /* the mean over the flows */
    double longest_ms; /* to any node: a barrier also waits for a `site` on the route */
} SiteLatency;

/* `latency` is by node. */
SiteLatency site_latency_of(const Network *network, const double *latency);

#endif
