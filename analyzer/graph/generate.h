/* Seeded synthetic networks, always connected, on a plane. */
#ifndef SDNSCOPE_GRAPH_GENERATE_H
#define SDNSCOPE_GRAPH_GENERATE_H

#include "graph/topology.h"

typedef enum {
    NETWORK_WAXMAN,
    NETWORK_GABRIEL,
    NETWORK_GRID,
    NETWORK_RING,
    NETWORK_FAT_TREE
} NetworkKind;
#define NETWORK_KIND_CHOICES "waxman|gabriel|grid|ring|fat-tree"

typedef struct {
    NetworkKind kind;
    uint32_t nodes; /* at least 2 */
    uint64_t seed;
    double side_km;  /* Waxman and Gabriel */
    uint32_t degree; /* Waxman: links from each new node */
    double alpha;    /* Waxman */
    double link_km;  /* grid, ring and fat tree */
    uint32_t ports;  /* fat tree; 0 for the smallest with `nodes` switches */
} Recipe;

/* About O(nodes). */
MUST_CHECK Error *generate_topology(Pool *pool, const Recipe *recipe, Topology *topology);
/* The places that a Waxman or Gabriel network's nodes get, as x and y in km. */
double *generate_points(Pool *pool, const Recipe *recipe);

#endif
