/* Which solver serves what. The table in solvers.c is the one place that says so. */
#ifndef SDNSCOPE_PLACEMENT_SOLVERS_H
#define SDNSCOPE_PLACEMENT_SOLVERS_H

#include "placement/methods.h"

typedef struct {
    bool (*serves)(const Problem *problem, const Objective *objective);
    /* A solver has one of these two. `pick` disregards limits and capacities, and is called by
     * method_run: it writes the picks, and proves them best only under METHOD_EXACT. */
    Error *(*pick)(const Problem *problem, const Attempt *attempt, Answer *answer);
    Error *(*run)(Pool *pool, const Problem *problem, const Attempt *attempt, Answer *answer);
    /* The operations that `auto` gives it, where that is not the usual number. */
    double (*effort)(const Problem *problem, Method method);
    bool outruns_enumeration; /* of more than a few seconds */
    bool chooses_size;        /* it takes K_ANY */
    bool search_restarts;     /* its local search starts as often as --restarts says */
    bool proof_restarts;      /* and so does the search within its exact method */
    /* Where masters are chosen too, the one method that searches for both. Else METHOD_AUTO. */
    Method only_method;
} Solver;

/* NULL where only enumeration and the heuristics serve. */
const Solver *solver_for(const Problem *problem, const Objective *objective);
/* The same, if the problem had no limits and no capacities. */
const Solver *solver_without_constraints(const Problem *problem, const Objective *objective);
/* For a proof under `auto`, or for a local search. */
double solver_effort(const Problem *problem, const Objective *objective, Method method);
/* Whether --restarts had a say in this answer. */
bool solver_used_restarts(const Problem *problem, const Objective *objective, const Answer *answer);

/* By any method but enumeration, within the problem's limits and capacities. */
MUST_CHECK Error *solver_run(Pool *pool, const Problem *problem, const Attempt *attempt,
                             Answer *answer);

#endif
