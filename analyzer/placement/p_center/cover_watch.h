/* The few clients on which a covering question is put. The list only grows, and serves every
 * radius and every k. */
#ifndef SDNSCOPE_PLACEMENT_P_CENTER_COVER_WATCH_H
#define SDNSCOPE_PLACEMENT_P_CENTER_COVER_WATCH_H

#include "placement/costs.h"
#include "placement/p_center/cover_sets.h"

typedef struct {
    Pool *pool;
    const Costs *costs;
    uint32_t count;
    uint32_t *client;
    double **column; /* each one's costs, by site */
    /* The sites within `radius` of the first `lists.count`. */
    double radius;
    CoverLists lists;
    size_t list_capacity;
} Watch;

MUST_CHECK Error *watch_start(Pool *pool, const Costs *costs, Watch *watch);
/* The client is not watched yet. */
MUST_CHECK Error *watch_add(Watch *watch, uint32_t client, Budget *budget);
/* The reduced problem of covering the watched clients. */
MUST_CHECK Error *watch_sets(Pool *pool, Watch *watch, double radius, Budget *budget,
                             CoverSets *sets);
/* The least cost of a watched client above the radius; infinite if there is none. */
double watch_next_cost(const Watch *watch, double radius, Budget *budget);

#endif
