/* The work on one k: one enumeration for all the objectives that it suits, and a solver for each of
 * the others. */
#ifndef SDNSCOPE_PLACEMENT_ROUND_H
#define SDNSCOPE_PLACEMENT_ROUND_H

#include "placement/placer.h"

typedef struct {
    Pool *pool;
    uint32_t k;
    Method asked;
    Objectives objectives;  /* each has a score at this k */
    bool insists_on_solver; /* `auto` does not enumerate */
    bool wants_front;
    bool bounds_heuristics; /* a heuristic's answer gets a lower bound too */

    /* The results. */
    Answer answers[MOST_OBJECTIVES];
    Objectives enumerated; /* the objectives whose answers are METHOD_EXHAUSTIVE */
    Answer *enumerated_answers[MOST_OBJECTIVES];
    Enumerated enumeration; /* with the front, where one is wanted and all are enumerated */
} Round;

MUST_CHECK Error *round_solve(Placer *placer, Round *round);

#endif
