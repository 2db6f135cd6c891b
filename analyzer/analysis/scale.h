/* `scale`: convergence as the network grows (Soliman, section 3.4.3). */
#ifndef SDNSCOPE_ANALYSIS_SCALE_H
#define SDNSCOPE_ANALYSIS_SCALE_H

#include "analysis/controllers.h"

typedef struct {
    const double *values;
    size_t count;
} ScaleList;

typedef struct {
    ScaleList factors;
    ScaleList radii_mi;       /* with neither series, both are chosen to suit the network */
    uint32_t center;          /* NO_INDEX for the node whose farthest node is nearest */
    NodeSet controllers;      /* none for each network's site with the least mean latency */
    const uint32_t *assigned; /* as for control_plane_assign */
    Sampling sampling;
    BestSites *best_sites; /* of the whole network */
} ScaleRequest;

/* Adds scale and slopes. */
MUST_CHECK Error *scale_analyze(const Network *network, const ScaleRequest *request,
                                Results *results);

#endif
