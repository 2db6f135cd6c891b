/* The clients that each pick serves, and the moves that suit them. */
#ifndef SDNSCOPE_PLACEMENT_P_CENTER_COVER_GROUPS_H
#define SDNSCOPE_PLACEMENT_P_CENTER_COVER_GROUPS_H

#include "placement/p_center/cover_watch.h"

/* Moves each of the k picks towards the middle of the clients that it serves. The picks keep all
 * watched clients within the radius, before and after. Writes to `missed`, which has room for k,
 * the worst client of each pick that is still beyond the radius, worst first. */
MUST_CHECK Error *groups_recentre(Pool *pool, const Watch *watch, double radius, uint32_t *picks,
                                  uint32_t k, Budget *budget, uint32_t *missed,
                                  uint32_t *missed_count);

#endif
