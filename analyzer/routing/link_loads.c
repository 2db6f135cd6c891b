#include "routing/link_loads.h"

#include "routing/metrics.h"

double direction_bandwidth_mbps(const Network *network, size_t direction) {
    const double own_mbps = direction_value(network->topology, direction, LINK_BANDWIDTH);
    if (network->model.rate_for_all || isnan(own_mbps)) {
        return network->model.rate_bps / BPS_PER_MBPS;
    }
    return own_mbps;
}

double direction_background_mbps(const Network *network, size_t direction) {
    return fmax(direction_value(network->topology, direction, LINK_LOAD), 0);
}
