/* The connected parts of a topology. */
#ifndef SDNSCOPE_GRAPH_COMPONENTS_H
#define SDNSCOPE_GRAPH_COMPONENTS_H

#include "graph/topology.h"

typedef struct {
    uint32_t count;
    uint32_t *of_node; /* parts are numbered from the largest; equal ones by their first name */
    uint32_t *size;
} Components;

MUST_CHECK Error *components_find(Pool *pool, const Topology *topology, Components *components);
/* The part that holds `node`, or the largest for NO_INDEX. `dropped` names some of the rest. */
MUST_CHECK Error *components_keep(Pool *pool, const Topology *whole, uint32_t node, Topology *part,
                                  const char **dropped);
/* Fails, naming the parts, unless there is one part of at least two nodes. */
MUST_CHECK Error *components_require_one(const Topology *topology);

#endif
