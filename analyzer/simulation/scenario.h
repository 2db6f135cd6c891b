/* What a simulation is asked to do. docs/simulation.md gives the model. */
#ifndef SDNSCOPE_SIMULATION_SCENARIO_H
#define SDNSCOPE_SIMULATION_SCENARIO_H

#include "model/network.h"

typedef enum { TRAFFIC_BURSTS, TRAFFIC_POISSON, TRAFFIC_CONSTANT } TrafficPattern;
#define TRAFFIC_CHOICES "ppbp|poisson|constant"
typedef enum { CONTROL_OVERLAY, CONTROL_IN_BAND } ControlPath;
#define CONTROL_PATH_CHOICES "overlay|in-band"
typedef enum { RECOVERY_CONTROLLER, RECOVERY_LOCAL } Recovery;
#define RECOVERY_CHOICES "controller|local"

typedef struct {
    const Network *network; /* without policy routes; those are found on the current load */
    Routing routing;
    bool multicast; /* from the one source to all destinations, over each tree */
    bool balance;   /* between domains, by each strategy */
    bool schemes[SCHEME_COUNT];
    double duration_s;
    double warm_up_s;
    uint64_t seed;
    bool random_ties;        /* each run draws the order that settles tied routes */
    bool measures_each_flow; /* for the table `flows`, which takes more memory than a run */

    TrafficPattern traffic;
    NodeSet sources; /* sorted, like the destinations */
    NodeSet destinations;
    FlowList flows; /* if any, in place of those two and the load */
    double load_mbps;
    double burst_mbps;
    double burst_s;
    double hurst;

    uint32_t queue;      /* packets that may wait at a port or a switch */
    uint32_t hold;       /* packets that may wait for one flow's entry */
    double switch_mbps;  /* 0 for each node's own capacity, if it has one */
    uint32_t table_size; /* 0 for each node's own free entries, if it has them */
    double idle_s;       /* 0 for never, like hard_s */
    double hard_s;

    NodeSet controllers;
    const uint32_t *masters; /* as control_plane_assign takes them; they outlast a failure */
    ControlPath control_path;
    uint32_t controller_queue;
    double message_ms;
    double retry_s;
    double poll_s;
    bool learn_reverse;

    uint32_t failed_link; /* or NO_INDEX */
    double fail_s;
    double detection_ms;
    Recovery recovery;
} Scenario;

/* Whether the controllers' choice of a route depends on the load that they last polled. */
static inline bool routes_follow_load(const Scenario *scenario) {
    return scenario->routing > ROUTING_LENGTH || scenario->balance;
}

/* One of the ways in which the same traffic is carried. */
typedef struct {
    Scheme scheme;
    int choice; /* a TreeKind or a Balance */
    const char *routing;
} Variant;

#endif
