/* The inner loops of lower_bounds.c, each for a block of masters at once. Arrays "by" something
 * hold BLOCK numbers for each, and start on a cache line. */
#ifndef SDNSCOPE_PLACEMENT_SETUP_TIME_LOWER_BOUNDS_KERNEL_H
#define SDNSCOPE_PLACEMENT_SETUP_TIME_LOWER_BOUNDS_KERNEL_H

#include "placement/setup_time/source_costs.h"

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
    /* The `flows_ms` of barrier_source_cost. `wait_ms` is by node, and `barrier_ms` is scratch by
     * step whose first entry is 0. */
    void (*walk)(SourceRoutes routes, bool is_sum, const double *wait_ms, double *barrier_ms,
                 double *flows_ms);
} BoundsKernel;

extern const BoundsKernel source_bounds_kernel_portable, source_bounds_kernel_avx2,
    source_bounds_kernel_avx512;

#endif
