/* Assigns each switch to its master, and has the objectives score the result. */
#ifndef SDNSCOPE_PLACEMENT_SCORER_H
#define SDNSCOPE_PLACEMENT_SCORER_H

#include "placement/objective.h"

typedef struct {
    double mean;
    double worst;
} MeanAndWorst;

/* Memory that an objective may use while it scores. */
typedef struct {
    double *by_site;
    double *by_node;
    double *by_step;       /* of a tree of routes; the first stays 0 */
    CutOffSearch *cut_off; /* with NEEDS_OUTAGES */
} Scratch;

/* A placement with its switches assigned. It lasts until its scorer is used again. */
struct Placed {
    const Problem *problem;
    uint32_t count;
    const uint32_t *rows;
    const uint32_t *nodes;    /* of those rows */
    const double *latency_ms; /* by node: from its master */
    const uint32_t *master;   /* by node: a position in `rows` */
    const Scratch *scratch;
    MeanAndWorst hop_by_hop; /* NaN until the first objective that needs it keeps it here */
    MeanAndWorst relayed;    /* the same, source routed with relays */
    /* Where not NULL, an objective with a barrier writes each source's part of the mean, times the
     * count of nodes, and its slowest flow. Both leave out what every placement pays alike. */
    MeanAndWorst *by_source;
};

/* One thread's memory for scoring placements. */
typedef struct Scorer Scorer;

/* NULL where the pool failed. */
Scorer *scorer_make(Pool *pool, const Problem *problem, uint32_t most_sites);
/* `rows` are sorted, and from 1 to `most_sites` in number. */
Placed scorer_assign(Scorer *scorer, const uint32_t *rows, uint32_t count);
/* The same with given masters: by node, a position in `rows`. NULL gives each node its nearest. */
Placed scorer_assign_to(Scorer *scorer, const uint32_t *rows, uint32_t count,
                        const uint32_t *master);
/* values[i] is the score on objectives->items[i]. */
void scorer_score(Scorer *scorer, const uint32_t *rows, uint32_t count,
                  const Objectives *objectives, double *values);
/* About how many operations that takes. */
double scoring_cost(const Problem *problem, const Objectives *objectives, uint32_t k);

/* One score, with no scorer at hand. NaN where the objective has none. */
MUST_CHECK Error *placement_value(const Problem *problem, const uint32_t *rows, uint32_t k,
                                  const Objective *objective, double *value);

/* A score with its last bits rounded off, so that scores which differ only by rounding tie. */
double score_key(double value);

#endif
