/* The tables `links` and `summary` of the traffic command. */
#ifndef SDNSCOPE_ROUTING_TRAFFIC_TABLES_H
#define SDNSCOPE_ROUTING_TRAFFIC_TABLES_H

#include "routing/fixed_loads.h"

#define TRAFFIC_FLOW_COLUMNS "source:text destination:text rate_mbps status:text hops path:text"

/* The loads of each run. */
typedef struct {
    const LinkLoads *loads;
    uint32_t count;
    double level;  /* of the ranges */
    double *spare; /* room for a value a run */
} LoadRuns;

/* Also notes what the utilisation rests on, and warns of overloaded links. `direct` is the loads
 * before steering, and `runs` gives ranges; at least one of the two is NULL. */
MUST_CHECK Error *traffic_tables_add(const Network *network, const LinkLoads *loads,
                                     const LinkLoads *direct, const LoadRuns *runs,
                                     Results *results);
/* Notes what a reader might not expect of these routes. */
void traffic_note_routing(const FixedRouting *fixed, Results *results);

#endif
