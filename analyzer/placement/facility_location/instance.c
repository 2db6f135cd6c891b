#include "placement/facility_location/instance.h"

#include "base/number.h"

#include <string.h>

enum { FIRST_ARCS = 32, ARCS_GROWTH = 4, OPERATIONS_TO_SORT_AN_ARC = 8 };

bool facilities_extend_arcs(Facilities *instance, uint32_t client) {
    const Costs *costs = instance->costs;
    Arcs *arcs = &instance->arcs[client];
    if (arcs->count == costs->sites) {
        return false;
    }
    const size_t wanted = arcs->count == 0 ? FIRST_ARCS : (size_t)arcs->count * ARCS_GROWTH;
    const uint32_t count = wanted < costs->sites ? (uint32_t)wanted : costs->sites;
    arcs->items = pool_grow(instance->pool, arcs->items, &arcs->capacity, count, sizeof(Keyed));
    if (instance->pool->failed) {
        instance->budget.operations = 0; /* ends the search, whose caller checks the pool */
        return false;
    }
    for (uint32_t site = 0; site < costs->sites; site++) {
        instance->column[site] = (Keyed){costs_row(costs, site)[client], site};
    }
    select_keyed(instance->column, costs->sites, count);
    sort_keyed(instance->column, count);
    memcpy(arcs->items, instance->column, count * sizeof(Keyed));
    arcs->count = count;
    instance->budget.operations -= costs->sites + (double)count * OPERATIONS_TO_SORT_AN_ARC;
    return true;
}

Error *facilities_prepare(Facilities *instance) {
    Pool *pool = instance->pool;
    const Costs *costs = instance->costs;
    instance->least_cost = POOL_ARRAY(pool, double, costs->clients);
    instance->greatest_cost = POOL_ARRAY(pool, double, costs->clients);
    instance->arcs = POOL_ARRAY(pool, Arcs, costs->clients);
    instance->column = POOL_ARRAY(pool, Keyed, costs->sites);
    TRY(pool_check(pool));
    for (uint32_t client = 0; client < costs->clients; client++) {
        (void)facilities_extend_arcs(instance, client);
        TRY(pool_check(pool));
        instance->least_cost[client] = instance->arcs[client].items[0].key;
    }
    for (uint32_t site = 0; site < costs->sites; site++) {
        const double *cost = costs_row(costs, site);
        for (uint32_t client = 0; client < costs->clients; client++) {
            instance->greatest_cost[client] = larger(cost[client], instance->greatest_cost[client]);
        }
    }
    return NULL;
}

bool facilities_offer(Facilities *instance, const uint32_t *picks, uint32_t count, double total) {
    if (!clearly_less(total, instance->incumbent->total) || instance->pool->failed) {
        return false;
    }
    memcpy(instance->incumbent->picks, picks, count * sizeof *picks);
    instance->incumbent->total = total;
    instance->incumbent_k = count;
    return true;
}
