#include "placement/p_center/cover_watch.h"

#include <assert.h>

static const double READING_ACROSS_ROWS = 8; /* operations */

Error *watch_start(Pool *pool, const Costs *costs, Watch *watch) {
    *watch = (Watch){.pool = pool,
                     .costs = costs,
                     .client = POOL_ARRAY(pool, uint32_t, costs->clients),
                     .column = POOL_ARRAY(pool, double *, costs->clients),
                     .lists = {.first = POOL_ARRAY(pool, size_t, costs->clients + 1)}};
    return pool_check(pool);
}

Error *watch_add(Watch *watch, uint32_t client, Budget *budget) {
    const Costs *costs = watch->costs;
    assert(watch->count < costs->clients);
    double *column = POOL_ARRAY(watch->pool, double, costs->sites);
    TRY(pool_check(watch->pool));
    for (uint32_t site = 0; site < costs->sites; site++) {
        column[site] = costs_row(costs, site)[client];
    }
    budget->operations -= READING_ACROSS_ROWS * costs->sites;
    watch->client[watch->count] = client;
    watch->column[watch->count++] = column;
    return NULL;
}

Error *watch_sets(Pool *pool, Watch *watch, double radius, Budget *budget, CoverSets *sets) {
    const uint32_t sites = watch->costs->sites;
    CoverLists *lists = &watch->lists;
    if (radius != watch->radius) {
        watch->radius = radius;
        lists->count = 0;
    }
    for (; lists->count < watch->count; lists->count++) {
        const double *column = watch->column[lists->count];
        size_t end = lists->first[lists->count];
        TRY(POOL_RESERVE(watch->pool, lists->entry, watch->list_capacity, end + sites));
        for (uint32_t site = 0; site < sites; site++) {
            lists->entry[end] = site;
            end += column[site] <= radius;
        }
        lists->first[lists->count + 1] = end;
        budget->operations -= sites;
    }
    return cover_sets_reduce(pool, lists, sites, (CoverOmissions){0}, budget, sets);
}

double watch_next_cost(const Watch *watch, double radius, Budget *budget) {
    double next = INFINITY;
    for (uint32_t i = 0; i < watch->count; i++) {
        const double *column = watch->column[i];
        for (uint32_t site = 0; site < watch->costs->sites; site++) {
            next = smaller(column[site] > radius ? column[site] : INFINITY, next);
        }
    }
    budget->operations -= (double)watch->count * watch->costs->sites;
    return next;
}
