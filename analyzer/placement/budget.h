/* How much a search may do. A count of operations keeps results the same on every machine and
 * thread count; only --time-limit brings in the clock. */
#ifndef SDNSCOPE_PLACEMENT_BUDGET_H
#define SDNSCOPE_PLACEMENT_BUDGET_H

#include "base/parallel.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

/* A cautious rate, for judging what fits in a time limit. */
static const double OPERATIONS_A_SECOND = 5e8;

typedef struct {
    double operations; /* left, or infinite */
    double deadline_s; /* on clock_seconds, or infinite */
} Budget;

static inline bool budget_time_is_up(const Budget *budget) {
    return isfinite(budget->deadline_s) && clock_seconds() >= budget->deadline_s;
}

static inline bool budget_spent(const Budget *budget) {
    return budget->operations <= 0 || budget_time_is_up(budget);
}

/* For a loop whose steps are quicker than a look at the clock. */
static inline bool budget_spent_by_step(const Budget *budget, uint64_t step) {
    const uint64_t steps_a_look = 64;
    return step % steps_a_look == 0 && budget_spent(budget);
}

/* Up to `operations` of what is left; give back what is not used with budget_return. */
static inline Budget budget_take(Budget *budget, double operations) {
    const Budget part = {fmin(operations, budget->operations), budget->deadline_s};
    if (isfinite(part.operations)) {
        budget->operations -= part.operations;
    }
    return part;
}

/* The first `share` of the operations and of the time that is left. */
static inline Budget budget_share(Budget budget, double share) {
    const double now = clock_seconds();
    return (Budget){budget.operations * share, now + (budget.deadline_s - now) * share};
}

/* Takes that share, up to `most_operations`. */
static inline Budget budget_take_share(Budget *budget, double share, double most_operations) {
    Budget part = budget_share(*budget, share);
    part.operations = budget_take(budget, fmin(part.operations, most_operations)).operations;
    return part;
}

static inline void budget_return(Budget *budget, Budget part) {
    budget->operations += part.operations;
}

#endif
