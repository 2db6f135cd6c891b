/* Row generation: a covering question is put on a few active clients, and the rows of others are
 * added as covers violate them. The list only grows, and serves every radius and every k. */
#ifndef SDNSCOPE_PLACEMENT_P_CENTER_ROW_GENERATION_H
#define SDNSCOPE_PLACEMENT_P_CENTER_ROW_GENERATION_H

#include "placement/costs.h"
#include "placement/p_center/sets.h"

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
} ActiveRows;

MUST_CHECK Error *active_rows_start(Pool *pool, const Costs *costs, ActiveRows *rows);
/* The client is not active yet. */
MUST_CHECK Error *active_rows_add(ActiveRows *rows, uint32_t client, Budget *budget);
/* The reduced problem of covering the active clients. */
MUST_CHECK Error *active_rows_sets(Pool *pool, ActiveRows *rows, double radius, Budget *budget,
                                   CoverSets *sets);
/* The least cost of an active client above the radius; infinite if there is none. */
double active_rows_next_cost(const ActiveRows *rows, double radius, Budget *budget);

/* Moves each of the k picks towards the middle of the clients that it serves. The picks keep all
 * active clients within the radius, before and after. Writes to `missed`, which has room for k,
 * the worst client of each pick that is still beyond the radius, worst first. */
MUST_CHECK Error *active_rows_separate(Pool *pool, const ActiveRows *rows, double radius,
                                       uint32_t *picks, uint32_t k, Budget *budget,
                                       uint32_t *missed, uint32_t *missed_count);

#endif
