/* Turns limits on scores that never rise with a further site into covering cuts. */
#ifndef SDNSCOPE_PLACEMENT_SIDE_CONSTRAINTS_CUTS_H
#define SDNSCOPE_PLACEMENT_SIDE_CONSTRAINTS_CUTS_H

#include "placement/side_constraints/branch.h"

typedef struct CoverCuts CoverCuts;

/* NULL where the pool failed. */
CoverCuts *cover_cuts_make(Pool *pool, uint32_t sites);
/* False if no placement below this branch can meet `constraints`, which may tighten between calls
 * but never loosen. May exclude sites. Sets `is_candidate` for the sites of the unmet cut that has
 * the fewest undecided, or for all where none is unmet. */
bool cover_cuts_allow(CoverCuts *cuts, Branch *branch, const Limit *constraints,
                      size_t constraint_count, bool *is_candidate);

#endif
