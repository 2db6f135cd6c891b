/* What `place` is asked. */
#ifndef SDNSCOPE_PLACEMENT_REQUEST_H
#define SDNSCOPE_PLACEMENT_REQUEST_H

#include "placement/enumeration/exhaustive.h"
#include "placement/limit.h"
#include "placement/methods.h"

typedef struct {
    ProblemTerms terms; /* with `evaluated`, k is their number */
    Objectives objectives;
    Limits limits;
    /* 0: find the least k that meets max_latency_ms, the limits and the capacities. Both may be
     * K_ANY. */
    uint32_t first_k;
    uint32_t last_k;
    double max_latency_ms; /* not NaN: find the least k that meets it */
    Method method;
    bool pareto;
    bool brief; /* a tenth of auto's effort, and the front of the last k alone */
    uint64_t seed;
    uint32_t restarts;
    double deadline_s;       /* on clock_seconds, or infinite */
    bool refuses_time_limit; /* so advice must not name it */
    Host host;
} PlaceRequest;

#endif
