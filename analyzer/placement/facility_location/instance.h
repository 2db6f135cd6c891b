/* What the local search and the relaxation share: the problem, its incumbent and its budget.
 *
 * Both look only at a client's few nearest sites, so its arcs are sorted by cost, and only as far
 * as they are asked for. */
#ifndef SDNSCOPE_PLACEMENT_FACILITY_LOCATION_INSTANCE_H
#define SDNSCOPE_PLACEMENT_FACILITY_LOCATION_INSTANCE_H

#include "base/sort.h"
#include "placement/costs.h"

/* A client's nearest sites in order: the key is the cost, and the index the site. */
typedef struct {
    Keyed *items;
    size_t capacity;
    uint32_t count;
} Arcs;

typedef struct {
    Pool *pool;
    const Costs *costs;
    const double *opening;
    uint32_t least_k; /* at least 1 */
    uint32_t most_k;
    Budget budget;
    Solution *incumbent;
    uint32_t incumbent_k;
    double *least_cost; /* by client, as are the next two */
    double *greatest_cost;
    Arcs *arcs;
    Keyed *column; /* scratch, by site */
} Facilities;

/* Fills in the fields from `least_cost` on. */
MUST_CHECK Error *facilities_prepare(Facilities *instance);
/* Sorts more of the client's arcs. False where it has them all, or where the pool failed. */
bool facilities_extend_arcs(Facilities *instance, uint32_t client);

/* The client's arcs, of which the last costs at least `cost`, or its greatest cost. */
static inline const Arcs *facilities_arcs_to(Facilities *instance, uint32_t client, double cost) {
    const Arcs *arcs = &instance->arcs[client];
    while (arcs->items[arcs->count - 1].key < cost && facilities_extend_arcs(instance, client)) {
    }
    return arcs;
}

/* Makes these sites the incumbent, if their total is clearly lower. */
bool facilities_offer(Facilities *instance, const uint32_t *picks, uint32_t count, double total);

#endif
