/* How much a search may do. A count of operations keeps results the same on every machine and
 * thread count; only --time-limit brings in the clock. */
#ifndef SDNSCOPE_PLACEMENT_BUDGET_H
#define SDNSCOPE_PLACEMENT_BUDGET_H

#include "base/parallel.h"

#include <math.h>
#include <stdbool.h>

typedef struct {
    double operations; /* left, or infinite */
    double deadline_s; /* on clock_seconds, or infinite */
} Budget;

static inline bool budget_spent(const Budget *budget) {
    return budget->operations <= 0 ||
           (isfinite(budget->deadline_s) && clock_seconds() >= budget->deadline_s);
}

/* Up to `operations` of what is left; give back what is not used with budget_return. */
static inline Budget budget_take(Budget *budget, double operations) {
    const Budget part = {fmin(operations, budget->operations), budget->deadline_s};
    budget->operations -= isfinite(part.operations) ? part.operations : 0;
    return part;
}

static inline void budget_return(Budget *budget, Budget part) {
    budget->operations += part.operations;
}

#endif
