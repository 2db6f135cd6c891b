/* Turns limits on scores that never rise with a further site into a covering problem. */
#ifndef SDNSCOPE_PLACEMENT_SIDE_CONSTRAINTS_NEEDS_H
#define SDNSCOPE_PLACEMENT_SIDE_CONSTRAINTS_NEEDS_H

#include "placement/side_constraints/branch.h"

typedef struct SiteNeeds SiteNeeds;

/* NULL where the pool failed. */
SiteNeeds *site_needs_make(Pool *pool, uint32_t sites);
/* False if no placement below this branch can meet `goals`, which may tighten between calls but
 * never loosen. May ban sites. Sets `urgent` for the sites of the unmet need that has the fewest
 * open, or for all where none is unmet. */
bool site_needs_allow(SiteNeeds *needs, Branch *branch, const Limit *goals, size_t goal_count,
                      bool *urgent);

#endif
