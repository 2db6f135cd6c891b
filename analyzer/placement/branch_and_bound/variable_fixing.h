/* Variable fixing for a relaxation that takes the sites with the least reduced costs.
 *
 * Forcing another site in displaces the last of those taken, and forcing one of them out admits the
 * first of the rest. With reduced costs -5, -3 and -1 and two sites wanted, choosing the third adds
 * 2 to the lower bound, and excluding the first adds 4. A site is fixed where the other decision
 * would lift the bound past the cutoff. */
#ifndef SDNSCOPE_PLACEMENT_BRANCH_AND_BOUND_VARIABLE_FIXING_H
#define SDNSCOPE_PLACEMENT_BRANCH_AND_BOUND_VARIABLE_FIXING_H

#include "base/sort.h"
#include "placement/problem.h"

#include <math.h>

/* The reduced costs on either side of the relaxation's choice; infinite where a side is empty. */
typedef struct {
    double last_in;
    double first_out;
} FixingMargin;

/* `ranking` holds the undecided sites' reduced costs, the `wanted` least first in any order. */
static inline FixingMargin fixing_margin(const Keyed *ranking, uint32_t count, uint32_t wanted) {
    FixingMargin margin = {-INFINITY, INFINITY};
    for (uint32_t i = 0; i < wanted; i++) {
        margin.last_in = larger(margin.last_in, ranking[i].key);
    }
    for (uint32_t i = wanted; i < count; i++) {
        margin.first_out = smaller(margin.first_out, ranking[i].key);
    }
    return margin;
}

static inline double rise_if_chosen(FixingMargin margin, double reduced_cost) {
    return larger(reduced_cost - margin.last_in, 0);
}

static inline double rise_if_excluded(FixingMargin margin, double reduced_cost) {
    return larger(margin.first_out - reduced_cost, 0);
}

#endif
