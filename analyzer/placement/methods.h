/* The methods, and one objective at one k by any of them but enumeration. */
#ifndef SDNSCOPE_PLACEMENT_METHODS_H
#define SDNSCOPE_PLACEMENT_METHODS_H

#include "placement/budget.h"
#include "placement/objective.h"

typedef enum {
    METHOD_AUTO,
    METHOD_EXHAUSTIVE,
    METHOD_EXACT,
    METHOD_LOCAL_SEARCH,
    METHOD_GREEDY,
    METHOD_MEDOIDS,
    METHOD_RANDOM,
    METHOD_FARTHEST_FIRST,
    METHOD_DEGREE,
    METHOD_CLOSENESS,
    METHOD_BETWEENNESS,
    METHOD_COUNT
} Method;
#define METHOD_CHOICES                                                                             \
    "auto|exhaustive|exact|local-search|greedy|k-medoids|random|farthest-first|degree|closeness|"  \
    "betweenness"

/* It builds a placement by a rule, and more time would not improve on that. */
static inline bool method_is_constructive(Method method) {
    return method >= METHOD_GREEDY;
}

/* Without limits or capacities, a placement is always found. */
typedef enum { OUTCOME_FOUND, OUTCOME_IMPOSSIBLE, OUTCOME_NONE_FOUND } AnswerOutcome;
#define OUTCOME_NAMES "found|impossible|none found"

typedef struct {
    Method method;
    uint32_t k;
    uint32_t *rows;  /* k of them */
    uint32_t *picks; /* the free ones among them; not set by enumeration or under capacities */
    const uint32_t *master; /* by node: a position in `rows`; NULL where it is the nearest */
    double value;
    double bound; /* a lower bound, or NaN */
    bool proven;
    AnswerOutcome outcome;
    const char *obstacle; /* under capacities, why it is impossible */
} Answer;

/* In place of k, where the size is chosen too. */
#define K_ANY UINT32_MAX

typedef struct {
    uint32_t k; /* K_ANY only for a solver that chooses sizes */
    const Objective *objective;
    Method method;
    uint64_t seed;
    uint32_t restarts; /* 0 for the method's usual number */
    Budget budget;
    const Answer *known;        /* a placement of k that meets the limits and capacities, or NULL */
    const uint32_t *fixed_rows; /* under capacities, k sites whose masters alone are sought */
} Attempt;

/* The answer's arrays come from `pool`. The searches steer toward the problem's limits and the
 * exact method disregards them; solver_run in solvers.h holds an answer to them. */
MUST_CHECK Error *method_run(Pool *pool, const Problem *problem, const Attempt *attempt,
                             Answer *answer);
/* For any placement of k, from the solver of this objective or of the one beneath it. That of a sum
 * adds up its terms'. */
MUST_CHECK Error *method_lower_bound(const Problem *problem, const Attempt *attempt, double *bound);
/* Takes a lower bound where it is the higher one. One that meets the value proves it. */
void answer_raise_bound(Answer *answer, double bound);

#endif
