/* From a table of costs to the root of the search, without the sites that cannot matter. */
#ifndef SDNSCOPE_PLACEMENT_P_MEDIAN_CORE_H
#define SDNSCOPE_PLACEMENT_P_MEDIAN_CORE_H

#include "placement/p_median/tree.h"

/* Writes `count` sites, evenly spread over all. */
void core_sample(const Costs *costs, uint32_t count, uint32_t *sites);
/* Starts from a sample of this many sites, which is more than k; or from all, if it is all. May
 * improve `incumbent`. The terms have a local search. The caller frees the root's pool in any case.
 */
MUST_CHECK Error *core_root(const Costs *costs, const MedianTerms *terms, uint32_t sample,
                            Budget *budget, Solution *incumbent, MedianBranch *root);

#endif
