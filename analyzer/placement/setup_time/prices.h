/* A quick Lagrangian bound on the least sum of costs, for a tree whose costs change at each node.
 *
 * Give each client a price. A site's worth is the sum of its costs' shortfalls under the prices, so
 * it is at most 0. No k sites total less than the prices plus the k least worths. With prices 3 and
 * 3, and sites that cost (1, 4) and (5, 2), the worths are -2 and -1, and one site totals at least
 * 6 - 2 = 4. Subgradient steps move the prices so as to raise this. */
#ifndef SDNSCOPE_PLACEMENT_SETUP_TIME_PRICES_H
#define SDNSCOPE_PLACEMENT_SETUP_TIME_PRICES_H

#include "base/sort.h"
#include "placement/costs.h"

typedef struct {
    double *price; /* by client; each bound starts from those of the last */
    Keyed *worths; /* the sites, the least worth first */
    double bound;
    double *best_price;
    double *dearest; /* by client */
    double *slope;
} Prices;

/* Failures are remembered by the pool. */
Prices prices_make(Pool *pool, uint32_t sites, uint32_t clients);
/* Takes up to `steps` toward `aim`, and stops once the bound reaches `enough`. */
typedef struct {
    uint32_t k;
    uint32_t steps;
    double aim;
    double enough;
} PricesRequest;
void prices_raise(Prices *prices, const Costs *costs, PricesRequest request, Budget *budget);

/* The bound where the site of this rank, k or more, must be among the k. */
static inline double prices_bound_with(const Prices *prices, uint32_t k, uint32_t rank) {
    return prices->bound + prices->worths[rank].key - prices->worths[k - 1].key;
}

#endif
