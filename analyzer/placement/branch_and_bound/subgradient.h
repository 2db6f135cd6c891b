/* The subgradient method, which raises the lower bound of a Lagrangian relaxation.
 *
 * Any multipliers give a valid bound. The subgradient says how far the relaxed solution violates
 * each dropped constraint, and the multipliers move along it by Polyak's step,
 *
 *     step size * (target - bound) / |direction|^2,
 *
 * which at a step size of 1 would reach the target if the bound were linear. With a bound of 4, a
 * target of 6 and the subgradient (1, -1), the first multiplier rises by 1 and the second falls by
 * 1. The step size shrinks whenever the bound stalls. */
#ifndef SDNSCOPE_PLACEMENT_BRANCH_AND_BOUND_SUBGRADIENT_H
#define SDNSCOPE_PLACEMENT_BRANCH_AND_BOUND_SUBGRADIENT_H

#include "base/pool.h"
#include "placement/budget.h"

typedef struct {
    uint32_t steps; /* at most, and at least 1 */
    double step_size;
    uint32_t patience;      /* after so many steps with no better bound, */
    double shrink;          /* the step size is multiplied by this */
    double least_step_size; /* the ascent ends at this */
    double momentum;        /* the share of the last direction that is added to the next */
    bool averages;          /* the subgradient then counts for only 1 - momentum */
    bool steps_from_best;   /* Polyak's step uses the best bound, and not the last */
} StepRule;

/* The target and the cutoff come with each bound, as solving may find a better incumbent. */
typedef struct {
    double bound;
    double target; /* finite, and not under the cutoff */
    double cutoff; /* the ascent ends once a bound is above this */
} DualValue;

typedef struct {
    /* Solves the relaxation, writes its subgradient, and charges the budget. */
    DualValue (*solve)(void *context, const double *multipliers, double *subgradient);
    void *context;
    double least;       /* of any multiplier: 0, or -INFINITY */
    const double *most; /* by multiplier; NULL for no limit */
} Lagrangian;

/* Room for ascents over `count` multipliers. */
typedef struct {
    uint32_t count;
    double *trial;
    double *subgradient;
    double *direction;
} Subgradient;

/* Failures are remembered by the pool. */
Subgradient subgradient_make(Pool *pool, uint32_t count);
/* Starts at `multipliers`, leaves the best there, and returns their bound. Solves at least once,
 * even on a spent budget; the last solving need not be at the best multipliers. */
double subgradient_ascend(const Subgradient *work, const Lagrangian *lagrangian, StepRule rule,
                          const Budget *budget, double *multipliers);

#endif
