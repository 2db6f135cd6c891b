/* What the routing policies weigh: costs, free bandwidth, free flow entries and load. */
#ifndef SDNSCOPE_ROUTING_METRICS_H
#define SDNSCOPE_ROUTING_METRICS_H

#include "model/network.h"
#include "routing/path.h"

#define UNLIMITED INT64_MAX
#define BPS_PER_MBPS 1e6

typedef enum {
    NEED_COST = 1,
    NEED_BANDWIDTH = 2,
    NEED_LINK_LOAD = 4,
    NEED_NODE_LOAD = 8, /* with the capacity */
    NEED_NODE_CAPACITY = 16
} Need;

/* Whole numbers, so that ties are exact. A simulation may change the loads between routes. */
typedef struct {
    const Network *network;
    bool has_cost_column;
    bool capacities_differ; /* on some link, the two directions differ in bandwidth or load */
    double load_units;      /* what a full load counts for in the whole numbers below */
    /* By direction. */
    double *cost; /* the cost column, else km; NaN where unknown */
    int64_t *whole_cost;
    double *bandwidth_mbps; /* NaN where unknown */
    double *load_mbps;
    int64_t *free_bps;  /* UNLIMITED where the bandwidth is unknown; never negative */
    int64_t *link_load; /* load over bandwidth */
    int64_t *extended;  /* twice that, plus both ends' load over capacity */
    /* By node. */
    double *capacity_mbps;
    double *node_load_mbps;
    int64_t *node_load;    /* load over capacity */
    int64_t *free_entries; /* UNLIMITED where unknown */
} Metrics;

/* Fails, naming the column and `policy`, where the topology lacks one of `needs`. */
MUST_CHECK Error *metrics_require(const Network *network, unsigned needs, const char *policy);
MUST_CHECK Error *metrics_build(Pool *pool, const Network *network, Metrics *metrics);
/* After the loads, bandwidths or capacities change. */
void metrics_refresh(Metrics *metrics);
/* The same where loads have only risen, and only on the directions and the nodes of one route. */
void metrics_refresh_route(Metrics *metrics, const Tree *tree, uint32_t target);
double metrics_node_load(const Metrics *metrics, uint32_t node);
double metrics_link_load(const Metrics *metrics, uint32_t direction);

double path_cost(const Path *path, const Metrics *metrics);
int64_t path_free_bps(const Path *path, const Metrics *metrics);
/* Over the nodes after the first. */
int64_t path_free_entries(const Path *path, const Metrics *metrics);
static inline double mbps_of(int64_t bps) {
    return bps == UNLIMITED ? NAN : (double)bps / BPS_PER_MBPS;
}

#endif
