/* What an outage leaves: the parts that still hang together, and each switch's new master. */
#ifndef SDNSCOPE_ROUTING_AFTERMATH_H
#define SDNSCOPE_ROUTING_AFTERMATH_H

#include "model/control.h"
#include "routing/failure_routes.h"

/* The network before any outage. */
typedef struct {
    const ControlPlane *control;
    const OrderedTree *site_routes; /* by node, from the sites */
    const uint32_t *part;           /* by node: all 0 */
} Intact;

/* `control` is borrowed. One route search for each controller. */
MUST_CHECK Error *intact_find(Pool *pool, FailureRoutes *routes, const ControlPlane *control,
                              Intact *intact);

typedef struct {
    Outage outage;
    const Network *network; /* the whole one */
    bool as_intact; /* no route from a controller broke, so the parts and masters are as before */
    const uint32_t *part; /* by node; NO_INDEX for one that failed */
    uint32_t part_count;
    /* The sites keep their positions, failed or not. A node that reaches no working controller has
     * the master NO_INDEX and no latency. One that still reaches its assigned master keeps it. */
    ControlPlane control;
} Aftermath;

/* Begins the outage in `routes`. The result may borrow from `intact`. O(sites) where no route from
 * a controller breaks, and otherwise O(sites * nodes) and the links of the nodes cut off. */
MUST_CHECK Error *aftermath_find(Pool *pool, FailureRoutes *routes, const Intact *intact,
                                 Outage outage, Aftermath *after);

static inline bool aftermath_works(const Aftermath *after, uint32_t node) {
    return after->part[node] != NO_INDEX;
}
/* Whether the node works, but reaches no controller. */
static inline bool aftermath_orphans(const Aftermath *after, uint32_t node) {
    return aftermath_works(after, node) && after->control.master[node] == NO_INDEX;
}
/* Whether the node is a working switch that has another master than `before`, or none. */
bool aftermath_changes_master(const Aftermath *after, const ControlPlane *before, uint32_t node);

/* What becomes of a flow. From FATE_NO_CONTROLLER on, it is lost. */
typedef enum {
    FATE_UNTOUCHED,
    FATE_UNMANAGED, /* its route is whole, but no controller could set it up again */
    FATE_REROUTED,
    FATE_NO_CONTROLLER, /* there is another route, but no controller to set it up */
    FATE_NO_PATH,
    FATE_END_FAILED,
    FATE_COUNT
} FlowFate;

static inline bool fate_is_loss(FlowFate fate) {
    return fate >= FATE_NO_CONTROLLER;
}

/* `hit` is whether the flow's old route is broken. It matters only where both ends share a part. */
static inline FlowFate aftermath_fate(const Aftermath *after, uint32_t source, uint32_t target,
                                      bool hit) {
    if (!aftermath_works(after, source) || !aftermath_works(after, target)) {
        return FATE_END_FAILED;
    }
    if (after->part[source] != after->part[target]) {
        return FATE_NO_PATH;
    }
    if (aftermath_orphans(after, source)) {
        return hit ? FATE_NO_CONTROLLER : FATE_UNMANAGED;
    }
    return hit ? FATE_REROUTED : FATE_UNTOUCHED;
}

/* Sets `hit`, by step, to whether the old route to it is broken. `usable` is by link. */
void aftermath_mark_hit(const Aftermath *after, const bool *usable, const Tree *before, bool *hit);

#endif
