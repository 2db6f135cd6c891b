/* A topology under the delay model of docs/model.md: each link's delays, and the routes. */
#ifndef SDNSCOPE_MODEL_NETWORK_H
#define SDNSCOPE_MODEL_NETWORK_H

#include "base/table.h"
#include "graph/sole_paths.h"
#include "graph/tree_cache.h"
#include "model/flows.h"

typedef enum { ROUTING_HOPS, ROUTING_LENGTH, ROUTING_SPF, ROUTING_BAR, ROUTING_EXTENDED } Routing;
#define ROUTING_CHOICES "hops|length|spf|bar|extended"

typedef enum { HEADER_PORTS, HEADER_SEGMENTS, HEADER_NEXT_HOP_SEGMENTS } Header;
#define HEADER_CHOICES "ports|segments|next-hop-segments"
enum { NO_DEPTH_LIMIT = 0 };

typedef struct Network Network;

typedef enum { HOP_BY_HOP, SOURCE_ROUTED, SCHEME_COUNT } Scheme;
extern const char *const SCHEME_NAMES[SCHEME_COUNT];

typedef struct {
    Routing routing;
    /* Under a policy, sets a new network's policy_routes and most_steps. Control goes by hops. */
    Error *(*route_data)(Pool *pool, Network *network);
    /* Borrowed, and built for the same nodes; NULL for all pairs of switches alike. */
    const Flows *flows;
    const uint32_t *tie_rank; /* as in Graph, and for the same nodes */
    double speed_m_per_s;
    double rate_bps;
    bool rate_for_all; /* even where a link has a bandwidth of its own */
    double data_bytes;
    double control_bytes;
    double stretch; /* on lengths; a link given as a delay keeps it */
    double scale;   /* on lengths and delays alike: the network grown by a factor */
    double controller_delay_ms;
    double install_delay_ms;
    uint32_t max_depth; /* the labels that a switch can push, or NO_DEPTH_LIMIT */
    Header header;
} Model;

Model model_default(void);
double model_km_per_ms(const Model *model);

/* What speeds the searches of the graph that a network was built with. A copy of the network that
 * is given another graph, as after an outage, ignores it. */
typedef struct {
    const Arc *whole_arcs; /* by which that graph is known */
    Graph pruned;          /* for searches by length */
    TreeCache *trees;      /* or NULL */
} Shortcuts;

struct Network {
    const Topology *topology; /* borrowed */
    Model model;
    Flows flows;
    Graph graph;
    uint32_t node_count;
    /* By link. */
    double *length_km; /* stretched; for a link given as a delay, the length of that delay */
    double *propagation_ms;
    double *ms_per_byte; /* at the smaller bandwidth of the two directions, as are the next two */
    double *data_ms;
    double *control_ms;
    uint32_t most_steps;       /* in a tree of data routes */
    const Tree *policy_routes; /* by source, or NULL; a node may recur in one */
    SolePaths sole_paths;      /* only for segments: by the `cost` column, else by length */
    Shortcuts shortcuts;
};

/* Requires a connected topology whose links all have a length or a delay. */
MUST_CHECK Error *network_build(Pool *pool, const Topology *topology, const Model *model,
                                Network *network);
/* Also accepts unknown lengths where routes go by hops; delays then mean nothing. */
MUST_CHECK Error *network_build_untimed(Pool *pool, const Topology *topology, const Model *model,
                                        Network *network);

/* As network_build_untimed. `known` is NULL, or has the same nodes and links, which differ at most
 * in length, and a model that differs at most in routing, ties, flows, scale and packet sizes. Its
 * graph, policy routes and sole paths are borrowed wherever those differences cannot change them.
 */
MUST_CHECK Error *network_build_like(Pool *pool, const Topology *topology, const Model *model,
                                     const Network *known, Network *network);

/* For work that asks for all routes many times: keeps them, unless that takes much memory. */
MUST_CHECK Error *network_cache_routes(Pool *pool, Network *network);

/* At that direction's own bandwidth. */
double network_direction_ms_per_byte(const Network *network, size_t direction);

/* The routes from a node, which last until `search` is used again. */
const Tree *network_control_routes(const Network *network, TreeSearch *search, uint32_t source);
const Tree *network_data_routes(const Network *network, TreeSearch *search, uint32_t source);

/* One thread's memory for walking routes. */
typedef struct {
    TreeSearch search;
    double *by_step;
    double *by_node;
} Walker;

/* One for each of `workers`; NULL where the pool failed. */
Walker *walkers_make(Pool *pool, const Network *network, size_t workers);
/* ctl(site, x) for every x, in the walker's by_node. */
const double *network_latencies(const Network *network, Walker *walker, uint32_t site);
/* The workers that `trees` route searches are worth. */
size_t network_workers(const Network *network, size_t trees);

static inline const char *network_name(const Network *network, uint32_t node) {
    return network->topology->nodes[node].name;
}
/* Of control routes, and of data routes without a policy. */
static inline RouteOrder model_route_order(const Model *model) {
    return model->routing == ROUTING_LENGTH ? ROUTE_BY_LENGTH : ROUTE_BY_HOPS;
}

#endif
