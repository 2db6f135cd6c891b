/* Branch and bound that finds a cover of at most k sites, or shows that there is none. */
#ifndef SDNSCOPE_PLACEMENT_P_CENTER_TREE_H
#define SDNSCOPE_PLACEMENT_P_CENTER_TREE_H

#include "placement/p_center/sets.h"

typedef struct {
    Cover cover;
    uint32_t *picks; /* room for k; a site may come twice */
    uint32_t count;
} CoverAnswer;

/* The picks mean something only where a cover is found. */
MUST_CHECK Error *cover_prove(const CoverSets *sets, uint32_t k, Budget *budget,
                              CoverAnswer *answer);

#endif
