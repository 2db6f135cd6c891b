#include "placement/branch_and_bound/subgradient.h"

#include "placement/problem.h"

#include <string.h>

/* Momentum can all but cancel a direction, which would make the step huge. */
static const double LEAST_SQUARED_NORM = 1;

Subgradient subgradient_make(Pool *pool, uint32_t count) {
    return (Subgradient){.count = count,
                         .trial = POOL_ARRAY(pool, double, count),
                         .subgradient = POOL_ARRAY(pool, double, count),
                         .direction = POOL_ARRAY(pool, double, count)};
}

/* Returns the direction's squared norm, without the parts that a multiplier cannot follow. */
static double update_direction(const Subgradient *work, double least, double momentum,
                               double weight) {
    double squared_norm = 0;
    for (uint32_t i = 0; i < work->count; i++) {
        const double part = momentum * work->direction[i] + weight * work->subgradient[i];
        work->direction[i] = work->trial[i] <= least && part < 0 ? 0 : part;
        squared_norm += work->direction[i] * work->direction[i];
    }
    return squared_norm;
}

static void move_multipliers(const Subgradient *work, const Lagrangian *lagrangian, double length) {
    const double least = lagrangian->least;
    for (uint32_t i = 0; i < work->count; i++) {
        const double moved = larger(work->trial[i] + length * work->direction[i], least);
        work->trial[i] = lagrangian->most ? smaller(moved, lagrangian->most[i]) : moved;
    }
}

double subgradient_ascend(const Subgradient *work, const Lagrangian *lagrangian, StepRule rule,
                          const Budget *budget, double *multipliers) {
    const size_t bytes = work->count * sizeof(double);
    memcpy(work->trial, multipliers, bytes);
    memset(work->direction, 0, bytes);
    double best = -INFINITY;
    uint32_t stalls = 0;
    for (uint32_t step = 0; step < rule.steps && rule.step_size > rule.least_step_size; step++) {
        const DualValue value =
            lagrangian->solve(lagrangian->context, work->trial, work->subgradient);
        if (value.bound > best) {
            best = value.bound;
            stalls = 0;
            memcpy(multipliers, work->trial, bytes);
        } else if (++stalls == rule.patience) {
            stalls = 0;
            rule.step_size *= rule.shrink;
        }
        if (best > value.cutoff || budget_spent(budget)) {
            break;
        }
        const double weight = rule.averages && step > 0 ? 1 - rule.momentum : 1;
        const double squared_norm =
            update_direction(work, lagrangian->least, rule.momentum, weight);
        if (squared_norm == 0) {
            break;
        }
        const double gap = value.target - (rule.steps_from_best ? best : value.bound);
        move_multipliers(work, lagrangian,
                         rule.step_size * gap / larger(squared_norm, LEAST_SQUARED_NORM));
    }
    return best;
}
