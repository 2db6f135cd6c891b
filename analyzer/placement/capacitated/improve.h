/* Finds good plans, without proof. */
#ifndef SDNSCOPE_PLACEMENT_CAPACITATED_IMPROVE_H
#define SDNSCOPE_PLACEMENT_CAPACITATED_IMPROVE_H

#include "placement/budget.h"
#include "placement/capacitated/instance.h"

typedef struct Improver Improver;

/* It offers what it finds to `best`, and charges `budget`. NULL where the pool failed. */
Improver *improver_make(Pool *pool, const Instance *instance, uint64_t seed, Plan *best,
                        Budget *budget);
/* Starts from k sites. `master` may be NULL, name other sites or NO_SITE, and overload them. */
void improve_from(Improver *improver, const uint32_t *open, const uint32_t *master);
/* Moves one site of the incumbent, or else of the last one tried, at random, and starts there. */
void improve_shaken(Improver *improver);

#endif
