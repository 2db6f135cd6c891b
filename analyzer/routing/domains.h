/* `domains`: the choice of a path between domains, and the balance of a list of flows. */
#ifndef SDNSCOPE_ROUTING_DOMAINS_H
#define SDNSCOPE_ROUTING_DOMAINS_H

#include "model/network.h"
#include "routing/path.h"

typedef struct {
    uint32_t source; /* both NO_INDEX with flows alone */
    uint32_t target;
    const char *const *unreachable;
    size_t unreachable_count;
    const char *through; /* a domain that the chosen path must cross, or NULL */
    FlowList flows;
} DomainRequest;

/* Adds paths and rules for a pair; balance, flows and links for a list; and graph. */
MUST_CHECK Error *domains_analyze(const Network *network, const DomainRequest *request,
                                  Results *results);
/* The path that it chooses for the pair. */
MUST_CHECK Error *domains_path(Pool *pool, const Network *network, const DomainRequest *request,
                               Path *path);

#endif
