/* A covering problem with what cannot matter taken out: a client that is covered whenever some
 * other is, and a site that covers only what some other does. */
#ifndef SDNSCOPE_PLACEMENT_P_CENTER_SETS_H
#define SDNSCOPE_PLACEMENT_P_CENTER_SETS_H

#include "base/name_map.h"
#include "base/pool.h"
#include "placement/budget.h"

typedef enum { COVER_FOUND, COVER_IMPOSSIBLE, COVER_UNDECIDED } Cover;

/* The clients, each with the sites that cover it; or the sites, each with its clients. */
typedef struct {
    uint32_t count;
    size_t *first; /* count + 1 offsets into the entries */
    uint32_t *entry;
    uint32_t *origin; /* each one's number in the problem that was reduced */
} CoverLists;

typedef struct {
    CoverLists clients;
    CoverLists sites;
    /* By site of the problem that was reduced: a site here that does its work, or NO_INDEX. */
    uint32_t *dominator;
    bool is_infeasible; /* some client has no site, and nothing else is filled in */
} CoverSets;

/* What a reduction leaves out from the start. NULL leaves out none. */
typedef struct {
    const bool *clients;
    const bool *sites;
} CoverOmissions;

static inline uint32_t cover_list_size(const CoverLists *lists, uint32_t member) {
    return (uint32_t)(lists->first[member + 1] - lists->first[member]);
}

MUST_CHECK Error *cover_sets_reduce(Pool *pool, const CoverLists *clients, uint32_t site_count,
                                    CoverOmissions omitted, Budget *budget, CoverSets *sets);

#endif
