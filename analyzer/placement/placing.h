/* A placement under way, and its work on one count of controllers. */
#ifndef SDNSCOPE_PLACEMENT_PLACING_H
#define SDNSCOPE_PLACEMENT_PLACING_H

#include "placement/methods.h"
#include "placement/place_tables.h"
#include "placement/schedule.h"
#include "placement/side_constraints/least_k.h"

typedef struct {
    const Problem *problem;
    const PlaceRequest *request;
    Results *results;
    PlaceTables tables;
    Schedule schedule;
    LeastK least;                            /* its rows are NULL unless k was searched for */
    size_t outcomes[OUTCOME_NONE_FOUND + 1]; /* how many answers had each */
} Placing;

Attempt placing_attempt(const Placing *placing, uint32_t k, const Objective *objective,
                        Method method, Budget budget);

/* Solves for one objective, by any method but enumeration. */
MUST_CHECK Error *placing_solve(Pool *pool, Placing *placing, uint32_t k,
                                const Objective *objective, Method method, Answer *answer);

/* Solves for every objective at this k, and adds the rows to the tables. */
MUST_CHECK Error *placing_round(Pool *pool, Placing *placing, uint32_t k);

#endif
