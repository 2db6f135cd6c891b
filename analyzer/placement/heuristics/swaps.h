/* Local search for a sum of costs: swap one site for another while that helps (Teitz and Bart,
 * with Whitaker's bookkeeping, so that trying one site against all k takes O(clients)). */
#ifndef SDNSCOPE_PLACEMENT_HEURISTICS_SWAPS_H
#define SDNSCOPE_PLACEMENT_HEURISTICS_SWAPS_H

#include "base/random.h"
#include "placement/costs.h"

typedef struct Swaps Swaps;

/* NULL where the pool failed. */
Swaps *swaps_make(Pool *pool, const Costs *costs, uint32_t k);
/* From now on only these sites are brought in; at first all are. The list is not copied. */
void swaps_confine(Swaps *swaps, const uint32_t *sites, uint32_t count);
/* Improves `picks` in place and returns their total. */
double swaps_descend(Swaps *swaps, uint32_t *picks, Budget *budget);
/* Restarts from ever larger random changes to the best so far (Hansen and Mladenovic's variable
 * neighbourhood search) until `patience` in a row bring nothing. */
void swaps_search(Swaps *swaps, gsl_rng *random, size_t patience, Budget *budget, Solution *best);
/* Adds sites one at a time, each the most useful. At least k may be brought in. */
void swaps_greedy(Swaps *swaps, uint32_t *picks);

#endif
