/* The objectives that `place` offers. */
#ifndef SDNSCOPE_PLACEMENT_OBJECTIVES_LIST_H
#define SDNSCOPE_PLACEMENT_OBJECTIVES_LIST_H

#include "placement/objective.h"

/* The searches and the defaults lean on these two. */
extern const Objective OBJECTIVE_LATENCY_MEAN, OBJECTIVE_LATENCY_WORST;
/* These have options of their own. */
extern const Objective OBJECTIVE_FAILOVER, OBJECTIVE_CUT_OFF, OBJECTIVE_SITE_COST;
/* This one has a leader to name. */
extern const Objective OBJECTIVE_REACTION_MEAN;
/* The set-up times. Under a limited depth the relayed rows stand in for the source-routed ones,
 * whose names and numbers they share. */
extern const Objective OBJECTIVE_HOP_BY_HOP_MEAN, OBJECTIVE_HOP_BY_HOP_WORST;
extern const Objective OBJECTIVE_SOURCE_ROUTED_MEAN, OBJECTIVE_SOURCE_ROUTED_WORST;
extern const Objective OBJECTIVE_RELAYED_MEAN, OBJECTIVE_RELAYED_WORST;

/* The row that scores `objective` under this model. */
const Objective *objective_under(const Model *model, const Objective *objective);
Objectives objectives_all(void);
/* Those of `--objective all`. */
Objectives objectives_general(void);
/* Its position among them, which never changes; their count for a sum. */
uint32_t objective_number(const Objective *objective);
/* Ignores ASCII case. NULL where there is none. */
const Objective *objective_named(const char *name);
/* As "a|b|c". */
const char *objective_names(Pool *pool);

#endif
