/* One placement that a search changes a site at a time, and what scoring it has cost. */
#ifndef SDNSCOPE_PLACEMENT_HEURISTICS_WALK_H
#define SDNSCOPE_PLACEMENT_HEURISTICS_WALK_H

#include "base/random.h"
#include "base/sort.h"
#include "placement/budget.h"
#include "placement/scorer.h"

typedef struct {
    const Problem *problem;
    const Objective *objective;
    uint32_t picked; /* free sites to pick; at least 1 */
    uint64_t seed;
    uint32_t restarts;
    Budget budget;
    const uint32_t *start; /* picks that the first restart of a local search begins from */
} HeuristicRequest;

typedef struct {
    const HeuristicRequest *request;
    Budget budget;
    Scorer *scorer;
    gsl_rng *random;
    uint32_t *picks; /* all free sites, the picked ones first */
    uint32_t *rows;
    bool *is_picked;
    uint32_t *members; /* room for every node */
    Keyed *nearest;    /* for each pick, the free sites by latency from it */
    double excess;     /* over the limits, of the placement last scored */
} Walk;

/* Each restart has its own random stream, and an equal part of the budget. */
MUST_CHECK Error *walk_make(Pool *pool, const HeuristicRequest *request, size_t restart,
                            Walk *walk);
/* Picks at random. Only `picks` is set. */
void walk_draw(Walk *walk);
/* Moves to `picks`, which may be the walk's own, and lists their neighbours. */
void walk_take_picks(Walk *walk, const uint32_t *picks);
void walk_list_nearest(Walk *walk, uint32_t position);
/* Writes the score_key of each objective for the first `count` picks and the required sites.
 * Returns how many sites that makes. */
uint32_t walk_score_picks(Walk *walk, uint32_t count, const Objectives *objectives, double *keys);

/* The free site that is `rank`th nearest to the pick at `position`. */
static inline uint32_t walk_neighbour(const Walk *walk, uint32_t position, size_t rank) {
    return walk->nearest[(size_t)position * walk->request->problem->free_rows.count + rank].index;
}

#endif
