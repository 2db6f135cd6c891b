/* A placement problem: the usable sites, their latencies, and what else the objectives need. */
#ifndef SDNSCOPE_PLACEMENT_PROBLEM_H
#define SDNSCOPE_PLACEMENT_PROBLEM_H

#include "model/network.h"
#include "placement/cut_off.h"
#include "placement/limit.h"
#include "sweep/sweep.h"

/* The parts of a problem that are built only for an objective that asks. */
enum {
    NEEDS_FLOW_DELAYS = 1 << 0, /* each source's data delays, summed up */
    NEEDS_FLOW_ROUTES = 1 << 1, /* those, and every flow's route */
    NEEDS_OUTAGES = 1 << 2,     /* the ways that links and nodes can fail */
    NEEDS_RELAYS = 1 << 3,      /* every flow's relays; only with NEEDS_FLOW_DELAYS */
    NEEDS_SITE_COSTS = 1 << 4,
    NEEDS_FLOWS = NEEDS_FLOW_DELAYS | NEEDS_FLOW_ROUTES | NEEDS_RELAYS, /* any of them */
};
typedef unsigned Needs;

/* Sites by their rows in a problem, rising. */
typedef struct {
    const uint32_t *rows;
    uint32_t count;
} RowSet;

/* What a latency measures along a control route. All that is named "_ms" here is in this unit. */
typedef enum { METRIC_MS, METRIC_HOPS, METRIC_KM, METRIC_MI } LatencyMetric;
#define METRIC_CHOICES "ms|hops|km|mi"
const char *metric_unit(LatencyMetric metric);

typedef struct {
    NodeSet candidates; /* none for the topology's own */
    NodeSet required;
    NodeSet excluded;
    NodeSet evaluated; /* these get rows even where they are no candidates */
    uint32_t controller_failures;
    Outages outages;
    LatencyMetric metric;
    bool has_site_cost;
    double site_cost; /* of a site without its own */
    bool has_capacities;
    double capacity; /* of a site without its own; may be infinite */
} ProblemTerms;

/* No table of all pairs could hold a network with more nodes than these bits count. */
enum { FLOW_NODE_BITS = 31 };

/* One step of a source's tree. */
typedef struct {
    uint32_t node : FLOW_NODE_BITS;
    uint32_t waits : 1; /* the flows that pass or end here wait for the node */
    uint32_t parent;
    double data_ms; /* the longest of the flows that end here; negative where none does */
} FlowStep;

/* The switches that one source's flows wait for. No flow ends at step 0. */
typedef struct {
    const FlowStep *steps;
    const double *rates; /* by step, of the flows that end there; NULL where all are 1 */
    uint32_t count;      /* 0 where it starts no flow */
} SourceRoutes;

/* A site is known by its row. Rows are in the order of names, and a placement is sorted rows. */
typedef struct {
    const Network *network;
    ProblemTerms terms;
    Limits limits; /* none as built */
    uint32_t node_count;
    NodeSet sites; /* by row */
    RowSet required_rows;
    RowSet free_rows;   /* those that a search may pick */
    double *latency_ms; /* row * node_count + node */
    double longest_ms;
    const bool *is_switch; /* by node: false for the role `site`, which no controller serves */
    uint32_t switch_count;
    const double *weight; /* by node; 0 where it is no switch */
    double total_weight;
    bool weighted; /* some switch weighs other than 1 */
    /* With NEEDS_FLOW_DELAYS. */
    double mean_data_ms;
    double *most_data_ms; /* by source; -infinity where it starts no flow */
    double *source_share; /* by source: its flows' rate, over the mean of that for all nodes */
    /* With NEEDS_FLOW_ROUTES. */
    FlowStep *flow_steps;  /* source * most_steps + step */
    double *step_rates;    /* the same way, of the flow that ends there; NULL where all are alike */
    uint32_t *step_counts; /* 0 for a node that starts no flow */
    /* With NEEDS_RELAYS: by source, its sweep/relay_tree.h. The flows with no relay end at a last
     * step of their own, which does not wait. */
    SourceRoutes *relay_routes;
    double relay_steps; /* of all sources */
    /* With either of those two. */
    SiteScores *single_sites; /* the sweep's scores by row, for k = 1 on a large network */
    /* With NEEDS_OUTAGES. */
    CutOff *cut_off;
    /* With NEEDS_SITE_COSTS. */
    double *site_cost;          /* by row */
    double *cheapest_free_cost; /* [i] is the least that i free sites cost together */
    /* With capacities; none as built. See capacitated/loads.h. */
    struct Loads *loads;
} Problem;

/* `single_sites` says that placements of one site will be scored. */
MUST_CHECK Error *problem_build(Pool *pool, const Network *network, const ProblemTerms *terms,
                                Needs needs, bool single_sites, Problem *problem);

/* For hot loops, where fmin would be a library call. Neither may be NaN. */
static inline double smaller(double a, double b) {
    return a < b ? a : b;
}

static inline const double *problem_row(const Problem *problem, uint32_t row) {
    return problem->latency_ms + (size_t)row * problem->node_count;
}
static inline uint32_t problem_allowed_sites(const Problem *problem) {
    return problem->required_rows.count + problem->free_rows.count;
}
/* The size of the smallest placement. */
static inline uint32_t problem_fewest_sites(const Problem *problem) {
    return problem->required_rows.count > 0 ? problem->required_rows.count : 1;
}
static inline bool problem_was_swept(const Problem *problem, uint32_t k) {
    return k == 1 && problem->single_sites;
}
/* Writes the placement made of the required sites and `picks`, which are positions among the free
 * rows in any order. Returns its size. */
uint32_t problem_placement(const Problem *problem, const uint32_t *picks, uint32_t count,
                           uint32_t *rows);
/* The reverse: writes the positions among the free rows of those of `rows` that are free. */
void problem_picks(const Problem *problem, const uint32_t *rows, uint32_t count, uint32_t *picks);
/* The latency to a node from the nearest of `sites`; infinite if there is none. */
double problem_nearest_ms(const Problem *problem, RowSet sites, uint32_t node);

#endif
