/* What an interval varies over: ingress sites, a sample of them, or Monte Carlo runs. */
#ifndef SDNSCOPE_ANALYSIS_SAMPLING_H
#define SDNSCOPE_ANALYSIS_SAMPLING_H

#include "analysis/statistics.h"
#include "model/network.h"

/* With fewer sampled sources, intervals hold the true value less often than their level says. */
enum { FEWEST_TRUSTED_SOURCES = 30 };

typedef enum { TIES_BY_NAME, TIES_RANDOM } Ties;
#define TIES_CHOICES "name|random"

typedef struct {
    double level; /* 0.95 for 95 % */
    uint64_t seed;
    uint32_t sample; /* sources to draw; 0 for all */
    uint32_t runs;   /* 0 for none */
    /* Standard deviations of a run's normal draws. */
    double size_share;
    double length_share;
    double length_km;
    double bias_share; /* of one factor on all lengths together */
    Ties ties;
} Sampling;

/* "sources", "sample" or "runs". */
const char *sampling_method(const Sampling *sampling);
/* `source_count` is how many there are to draw from. */
Confidence sampling_confidence(const Sampling *sampling, uint32_t source_count);
/* All nodes, or the seeded sample of them, in order. */
MUST_CHECK Error *sampling_sources(Pool *pool, const Sampling *sampling, uint32_t node_count,
                                   NodeSet *sources);
/* The same among the nodes that start a flow. */
MUST_CHECK Error *sampling_flow_sources(Pool *pool, const Sampling *sampling, const Flows *flows,
                                        NodeSet *sources);
/* How many sources of equal weight the sample is worth (Kish, Survey Sampling, section 11.7). */
double sampling_effective_sources(const Sampling *sampling, const Flows *flows);

/* A run's order of the nodes, as a Graph's tie_rank. NULL where the pool failed. */
const uint32_t *sampling_tie_rank(Pool *pool, uint64_t seed, size_t run, uint32_t node_count);

/* `pool` lasts for the one run. Runs may go on at the same time. */
typedef Error *(*RunTask)(void *context, Pool *pool, const Network *network, size_t run);
/* Calls `task` on each run's network, with its packet sizes, lengths and ties drawn and any routes
 * that those can change found again. Draws under 0 count as 0. */
MUST_CHECK Error *sampling_each_run(const Network *nominal, const Sampling *sampling, RunTask task,
                                    void *context);

#endif
