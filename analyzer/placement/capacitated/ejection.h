/* Local search for any plan at all, where capacity is tight and many pairs are forbidden. */
#ifndef SDNSCOPE_PLACEMENT_CAPACITATED_EJECTION_H
#define SDNSCOPE_PLACEMENT_CAPACITATED_EJECTION_H

#include "placement/budget.h"
#include "placement/capacitated/instance.h"

/* Offers `plan` the first plan that it finds, if any, within a finite budget. `start` is NULL, or a
 * plan of k sites that fits the room but may use forbidden pairs. */
MUST_CHECK Error *ejection_search(const Instance *instance, const Plan *start, uint64_t seed,
                                  Budget *budget, Plan *plan);

#endif
