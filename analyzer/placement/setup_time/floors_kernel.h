/* The inner loops of floors.c, each for a block of masters at once. Arrays "by" something hold
 * BLOCK numbers for each, and start on a cache line. */
#ifndef SDNSCOPE_PLACEMENT_SETUP_TIME_FLOORS_KERNEL_H
#define SDNSCOPE_PLACEMENT_SETUP_TIME_FLOORS_KERNEL_H

#include "placement/setup_time/goal.h"

enum { BLOCK = 16 };

/* The sites that may be one switch's master. */
typedef struct {
    uint32_t *nodes;
    double *latency_ms;
    uint32_t count;
} PossibleMasters;

typedef struct {
    /* The least latency to a switch by way of one of its masters. `direct_ms` is by node. */
    void (*relay)(const double *direct_ms, PossibleMasters masters, double *least_ms);
    /* The `flows_ms` of goal_source_cost. `wait_ms` is by node, and `barrier_ms` is scratch by
     * step whose first entry is 0. */
    void (*walk)(SourceRoutes routes, bool is_sum, const double *wait_ms, double *barrier_ms,
                 double *flows_ms);
} FloorsKernel;

extern const FloorsKernel floors_kernel_portable, floors_kernel_avx2, floors_kernel_avx512;

#endif
