/* `score` on one network: given placements and our methods' own, each beside the best of its size.
 * Each optimum is solved once, and gives way to any placement that beats it. */
#ifndef SDNSCOPE_STUDY_SCORE_H
#define SDNSCOPE_STUDY_SCORE_H

#include "placement/placer.h"
#include "study/score_tables.h"

typedef struct {
    size_t position;
    const char *place; /* for a message: "mine.csv: line 3" */
    const char *label;
    const char *objective; /* the only one that it is scored on; "" for all */
    NodeSet sites;
    bool is_repeat;
} GivenPlacement;

typedef struct {
    GivenPlacement *items;
    size_t count;
    size_t capacity;
} GivenPlacements;

typedef struct {
    Method items[METHOD_COUNT];
    const char *labels[METHOD_COUNT];
    size_t count;
} ScoredMethods;

/* Its strings are borrowed for the life of the scores. */
typedef struct {
    const char *network;
    uint32_t sample; /* see ScoreRow */
    bool is_twin;
    GivenPlacements given;
    const ScoredMethods *methods; /* run for each k of the placer's request */
} ScoreRequest;

/* Adds to `scores`, in `pool`. `skipped` gets a warning for each score that this network cannot
 * have, as where it has fewer sites than k. Refuses a given placement that a search could not
 * choose, since the best would be no bound on it. */
MUST_CHECK Error *score_network(Pool *pool, Placer *placer, const ScoreRequest *request,
                                ScoreRows *scores, Notes *skipped);

#endif
