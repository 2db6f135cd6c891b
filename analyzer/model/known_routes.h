/* Builds a network with what another has already searched for all pairs. */
#ifndef SDNSCOPE_MODEL_KNOWN_ROUTES_H
#define SDNSCOPE_MODEL_KNOWN_ROUTES_H

#include "model/network.h"

/* As network_build_untimed. `known` has the same nodes and links, which differ at most in length,
 * and a model that differs at most in routing, ties, flows, scale and packet sizes. Its policy
 * routes and sole paths are borrowed wherever those differences cannot change them. */
MUST_CHECK Error *network_build_like(Pool *pool, const Topology *topology, const Model *model,
                                     const Network *known, Network *network);

#endif
