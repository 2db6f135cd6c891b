#include "placement/setup_time/lower_bounds_kernel.h"

#include "base/vector.h"

#include <math.h>
#include <string.h>

enum { VECTORS = BLOCK / VECTOR_LANES };

static void relay(const double *direct_ms, PossibleMasters masters, double *least_ms) {
    Vector least[VECTORS];
#pragma GCC unroll 8
    for (size_t i = 0; i < VECTORS; i++) {
        least[i] = vector_of(INFINITY);
    }
    for (uint32_t at = 0; at < masters.count; at++) {
        const Vector *to_master = (const Vector *)direct_ms + (size_t)masters.nodes[at] * VECTORS;
        const Vector onward = vector_of(masters.latency_ms[at]);
#pragma GCC unroll 8
        for (size_t i = 0; i < VECTORS; i++) {
            least[i] = vector_min(least[i], to_master[i] + onward);
        }
    }
    memcpy(least_ms, least, sizeof least);
}

static void walk(SourceRoutes routes, bool is_sum, const double *wait_ms, double *barrier_ms,
                 double *flows_ms) {
    Vector total[VECTORS] = {{0}};
    for (uint32_t at = 1; at < routes.count; at++) {
        const FlowStep step = routes.steps[at];
        const Vector *wait = (const Vector *)wait_ms + (size_t)step.node * VECTORS;
        const Vector *before = (const Vector *)barrier_ms + (size_t)step.parent * VECTORS;
        Vector *here = (Vector *)barrier_ms + (size_t)at * VECTORS;
        const Vector *waited = step.waits ? wait : before;
        if (step.data_ms >= 0 && is_sum) {
            const Vector rate = vector_of(routes.rates ? routes.rates[at] : 1);
#pragma GCC unroll 8
            for (size_t i = 0; i < VECTORS; i++) {
                total[i] += rate * vector_max(before[i], waited[i]);
            }
        } else if (step.data_ms >= 0) {
            const Vector data = vector_of(step.data_ms);
#pragma GCC unroll 8
            for (size_t i = 0; i < VECTORS; i++) {
                total[i] = vector_max(total[i], data + vector_max(before[i], waited[i]));
            }
        }
#pragma GCC unroll 8
        for (size_t i = 0; i < VECTORS; i++) {
            here[i] = vector_max(before[i], waited[i]);
        }
    }
    memcpy(flows_ms, total, sizeof total);
}

const BoundsKernel KERNEL_NAME(source_bounds_kernel) = {relay, walk};
