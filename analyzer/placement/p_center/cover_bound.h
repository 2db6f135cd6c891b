/* A floor on the number of sites in any cover. */
#ifndef SDNSCOPE_PLACEMENT_P_CENTER_COVER_BOUND_H
#define SDNSCOPE_PLACEMENT_P_CENTER_COVER_BOUND_H

#include "placement/p_center/cover_sets.h"

typedef struct {
    double sites;      /* no cover has fewer */
    double *surcharge; /* by site: where it is positive, a cover with that site has so many more */
} CoverBound;

/* The margin is far more than rounding can add to a bound. */
static inline double cover_cutoff(uint32_t k) {
    const double margin = 1e-6;
    return k + margin;
}

static inline bool cover_bound_exceeds(double sites, uint32_t k) {
    return sites > cover_cutoff(k);
}

/* Improves `prices`, which are by client and not negative, until the bound exceeds k or stalls. */
MUST_CHECK Error *cover_bound(Pool *pool, const CoverSets *sets, uint32_t k, double *prices,
                              Budget *budget, CoverBound *bound);

#endif
