/* What `failures` found, from which its tables are made. */
#ifndef SDNSCOPE_ROUTING_DAMAGE_H
#define SDNSCOPE_ROUTING_DAMAGE_H

#include "routing/path.h"
#include "routing/recovery.h"

/* Of one outage. */
typedef struct {
    Outage outage;
    OutageTally tally;
    uint32_t parts;
    uint32_t controllers_lost;
    uint32_t masters_changed; /* switches that obey another controller */
    uint32_t orphans;         /* switches that reach none */
    /* Only for one link alone that is no bridge: the way from its source to its target. */
    Path detour;
} Damage;

/* All of it lives as long as the results, whose longer tables are streamed from it. */
typedef struct {
    const Network *network;
    ControlPlane control; /* before any failure */
    Damage *outages;
    uint32_t count;
    uint32_t lone_links; /* the first so many outages are of one link each, failed in turn */
} DamageList;

/* The links and nodes of the largest outage. There is one, or else each is of one link or node. */
static inline uint32_t damage_most_failed(const DamageList *list) {
    return list->count == 1 ? list->outages->outage.links.count + list->outages->outage.nodes.count
                            : 1;
}

#endif
