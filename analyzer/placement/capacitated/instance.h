/* The capacitated problem in plain numbers: open k sites and give each client one of them as its
 * master, so that no site gets more requests than it has room for. */
#ifndef SDNSCOPE_PLACEMENT_CAPACITATED_INSTANCE_H
#define SDNSCOPE_PLACEMENT_CAPACITATED_INSTANCE_H

#include "base/pool.h"
#include "placement/branch_and_bound/site_state.h"

#include <stdint.h>

#define NO_SITE UINT32_MAX

typedef struct {
    uint32_t sites;
    uint32_t clients;
    uint32_t k;             /* from the open sites to all that are not excluded, and at least 1 */
    const double *cost;     /* site * clients + client; from 0, and infinite where forbidden */
    const double *requests; /* by client */
    const double *room;     /* by site, from instance_rooms */
    const SiteState *state; /* by site */
} Instance;

typedef struct {
    uint32_t *open;   /* k sites, in any order */
    uint32_t *master; /* by client */
    double total;     /* of the costs; infinite until a plan is found */
} Plan;

static inline const double *instance_row(const Instance *instance, uint32_t site) {
    return instance->cost + (size_t)site * instance->clients;
}
static inline size_t instance_pairs(const Instance *instance) {
    return (size_t)instance->sites * instance->clients;
}
double instance_requests(const Instance *instance);
uint32_t instance_count(const Instance *instance, SiteState state);
/* The least cost of a client at a site that is not excluded and could hold it; else infinite. */
double instance_least_cost(const Instance *instance, uint32_t client);
/* Writes the k sites with the most room, the open ones first, and returns their room. */
double instance_roomiest(const Instance *instance, uint32_t *sites);
/* Turns capacities, which may be infinite, into the most that these requests can fill, plus a
 * margin for rounding: requests of 0.1 and 0.2 fit in 0.3. */
void instance_rooms(const Instance *instance, double *capacities);

/* The largest short decimal of which every finite value is a multiple, or 0. */
double common_granularity(const double *values, size_t count);

/* With room for any k. Failures are remembered by the pool. */
Plan plan_make(Pool *pool, const Instance *instance);
double plan_total(const Instance *instance, const uint32_t *master);
double plan_worst(const Instance *instance, const uint32_t *master);
/* Takes these sites and masters, which must fit, if they cost less than the plan. */
void plan_offer(Plan *plan, const Instance *instance, const uint32_t *open, const uint32_t *master);

#endif
