#include "placement/branch_and_bound/granularity.h"

#include "base/number.h"

#include <math.h>

static const double PARTS_OF_ONE = 1e9;
static const double PROOF_SHARE = 1e-9;       /* of a total: a smaller gain is not looked for */
static const double GRANULARITY_SLACK = 1e-6; /* of the granularity, and */
static const double SUM_SLACK = 1e-12;        /* of a total, for rounding */

/* Lowers `divisor`, in billionths, to divide the values too. False where no useful one is left. */
static bool divide_all(const double *values, size_t count, int64_t *divisor) {
    const double most_parts = 1e18; /* fits an int64_t */
    const double rounding = 1e-14;
    const int64_t least_useful = 100;
    for (size_t i = 0; i < count; i++) {
        const double scaled = values[i] * PARTS_OF_ONE;
        if (scaled > most_parts) {
            return false;
        }
        const int64_t whole = llround(scaled);
        if (fabs(scaled - (double)whole) > rounding * scaled) {
            return false;
        }
        if (*divisor == 0 || whole % *divisor != 0) {
            *divisor = greatest_common_divisor(whole, *divisor);
        }
        if (*divisor > 0 && *divisor < least_useful) {
            return false;
        }
    }
    return true;
}

double objective_granularity(const Costs *costs, const double *opening) {
    int64_t divisor = 0;
    const bool is_useful = (!opening || divide_all(opening, costs->sites, &divisor)) &&
                           divide_all(costs->cost, (size_t)costs->sites * costs->clients, &divisor);
    return is_useful ? (double)divisor / PARTS_OF_ONE : 0;
}

double objective_cutoff(double total, double granularity) {
    return fmin(total * (1 - PROOF_SHARE),
                total - granularity * (1 - GRANULARITY_SLACK) + SUM_SLACK * total);
}

double objective_round_up(double bound, double granularity) {
    if (granularity == 0) {
        return bound;
    }
    return granularity * ceil(bound * (1 - SUM_SLACK) / granularity - GRANULARITY_SLACK);
}
