/* Local search for k sites that cover every client. */
#ifndef SDNSCOPE_PLACEMENT_P_CENTER_LOCAL_SEARCH_H
#define SDNSCOPE_PLACEMENT_P_CENTER_LOCAL_SEARCH_H

#include "base/random.h"
#include "placement/p_center/sets.h"

typedef struct CoverSearch CoverSearch;

/* Starts from `count` different picks, and adds more greedily. `picks` has room for k and then
 * belongs to the search. Every client has a site, and k is from 1 to under the number of sites. */
MUST_CHECK Error *cover_search_start(Pool *pool, const CoverSets *sets, uint32_t k, uint32_t *picks,
                                     uint32_t count, Budget *budget, CoverSearch **search);
/* Goes on from where it stopped. Returns whether it has a cover, and then writes its k sites. */
bool cover_search_run(CoverSearch *state, gsl_rng *random, Budget *budget, uint32_t *cover);

#endif
