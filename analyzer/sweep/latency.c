#include "sweep/latency.h"

#include "base/number.h"

static double worst_among(NodeSet nodes, const double *latency) {
    double worst = 0;
    for (uint32_t i = 0; i < nodes.count; i++) {
        worst = larger(worst, latency[nodes.nodes[i]]);
    }
    return worst;
}

SiteLatency site_latency_of(const Network *network, const double *latency) {
    const Flows *flows = &network->flows;
    const uint32_t n = network->node_count;
    double sum = 0;
    double ingress_sum = 0;
    double longest = 0;
    for (uint32_t node = 0; node < n; node++) {
        sum += flows->latency.of_node[node] * latency[node];
        ingress_sum += flows_source_share(flows, node) * latency[node];
        longest = larger(longest, latency[node]);
    }
    const bool all_switches = flows->switches.count == n;
    return (SiteLatency){.mean_ms = sum / flows->latency.total,
                         .worst_ms = all_switches ? longest : worst_among(flows->switches, latency),
                         .ingress_ms = ingress_sum / n,
                         .longest_ms = longest};
}
