/* The one driver: a problem that is built once, and then solved or scored as often as needed. */
#ifndef SDNSCOPE_PLACEMENT_PLACER_H
#define SDNSCOPE_PLACEMENT_PLACER_H

#include "placement/schedule.h"
#include "placement/scorer.h"

/* It refers to itself, and so stays where placer_open put it. */
typedef struct {
    Pool *pool;
    Problem problem;
    PlaceRequest request; /* with the objectives that suit the model */
    Results *results;     /* for notes */
    Schedule schedule;
    const Answer *known; /* a placement that meets the constraints, for its own k; or NULL */
    Scorer *scorer;
    uint32_t scorer_sites;
} Placer;

/* Refuses what cannot be asked of any k, and notes what is assumed. */
MUST_CHECK Error *placer_open(Pool *pool, const Network *network, const PlaceRequest *request,
                              Results *notes, Placer **placer);
static inline const Problem *placer_problem(const Placer *placer) {
    return &placer->problem;
}
static inline const PlaceRequest *placer_request(const Placer *placer) {
    return &placer->request;
}

/* The best that a method finds; METHOD_AUTO seeks the optimum. A heuristic's answer has no bound.
 * k is K_ANY, or from the required sites to all allowed, and the objective has a score there. Each
 * call takes one of the schedule's shares of the time. The answer's arrays come from `pool`. */
MUST_CHECK Error *placer_solve(Placer *placer, Pool *pool, uint32_t k, const Objective *objective,
                               Method method, Answer *answer);
/* Scores given sites, with the best masters under capacities. Sites that break a limit are
 * OUTCOME_IMPOSSIBLE, and still have a value unless there are capacities. */
MUST_CHECK Error *placer_evaluate(Placer *placer, Pool *pool, RowSet sites,
                                  const Objective *objective, Answer *answer);
/* The same for nodes that have rows in the problem. */
MUST_CHECK Error *placer_evaluate_nodes(Placer *placer, Pool *pool, NodeSet sites,
                                        const Objective *objective, Answer *answer);
/* As scorer_assign_to. The result lasts until the placer is used again. */
MUST_CHECK Error *placer_assign(Placer *placer, RowSet sites, const uint32_t *master,
                                Placed *placed);

Attempt placer_attempt(const Placer *placer, uint32_t k, const Objective *objective, Method method,
                       Budget budget);

#endif
