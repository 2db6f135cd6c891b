/* Local search that adds, drops or swaps a site, always by the best move.
 *
 * One pass prices every move from each client's nearest and second nearest chosen site (Resende
 * and Werneck, 2006). Adding a site gains what its new clients save, and dropping one loses what
 * its clients pay more at their second site. A swap is both, with a refund for each client of the
 * dropped site that prefers the added one to its second. A client at 3 from its site and 8 from
 * its second loses 5, of which a new site at 6 refunds 2. */
#ifndef SDNSCOPE_PLACEMENT_FACILITY_LOCATION_LOCAL_SEARCH_H
#define SDNSCOPE_PLACEMENT_FACILITY_LOCATION_LOCAL_SEARCH_H

#include "base/random.h"
#include "placement/facility_location/instance.h"

typedef struct FacilitySearch FacilitySearch;

/* Failures are remembered by the pool. Each function below offers its result as the incumbent. */
FacilitySearch *facility_search_make(Facilities *instance);
/* Adds sites greedily, even on a spent budget, and descends from there. */
void facility_search_start(FacilitySearch *search);
/* The number of `picks` is within the limits, here and below. */
void facility_search_evaluate(FacilitySearch *search, const uint32_t *picks, uint32_t count);
void facility_search_descend(FacilitySearch *search, const uint32_t *picks, uint32_t count);
/* Perturbs the incumbent and descends, until `patience` tries in a row have found no better. */
void facility_search_iterate(FacilitySearch *search, gsl_rng *random, uint32_t patience);

#endif
