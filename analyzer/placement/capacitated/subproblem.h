/* An instance with some choices made, which can be taken back in the reverse order. */
#ifndef SDNSCOPE_PLACEMENT_CAPACITATED_SUBPROBLEM_H
#define SDNSCOPE_PLACEMENT_CAPACITATED_SUBPROBLEM_H

#include "placement/capacitated/instance.h"

typedef struct Change Change;

typedef struct {
    const Instance *instance;
    Pool *pool;
    double *cost; /* as the instance's, with more pairs forbidden */
    double *room; /* that the assigned clients leave */
    SiteState *state;
    uint32_t *master; /* NO_SITE until the client is assigned */
    Change *changes;
    size_t change_count;
    size_t change_capacity;
} Subproblem;

/* With `costless`, every allowed pair costs 0. Here and below, the pool remembers failures. */
Subproblem subproblem_make(Pool *pool, const Instance *instance, bool costless);

static inline double *subproblem_row(const Subproblem *sub, uint32_t site) {
    return sub->cost + (size_t)site * sub->instance->clients;
}
/* The site is undecided. */
void subproblem_set_site(Subproblem *sub, uint32_t site, SiteState state);
void subproblem_forbid(Subproblem *sub, uint32_t site, uint32_t client);
/* Chooses the site if it is undecided. */
void subproblem_assign(Subproblem *sub, uint32_t site, uint32_t client);
/* Back to an earlier change_count. */
void subproblem_undo(Subproblem *sub, size_t change_count);
/* Makes the choices that are forced. False if no plan is left. */
bool subproblem_propagate(Subproblem *sub);

#endif
