#include "placement/enumeration/enumerate_kernel.h"

#include "base/vector.h"

#include <math.h>
#include <string.h>

enum { VECTORS = GROUP / VECTOR_LANES };

typedef int32_t Bins __attribute__((vector_size(VECTOR_LANES * sizeof(int32_t))));

/* Even and odd clients are summed apart, so that each addition need not wait for the last. */
static void combine(const double *paid, size_t clients, const double *endings, size_t groups,
                    double *sums, double *maxima) {
    const Vector *cost = (const Vector *)endings;
    for (size_t group = 0; group < groups; group++) {
        Vector sum[2][VECTORS] = {{{0}}};
        Vector most[2][VECTORS] = {{{0}}};
        for (size_t client = 0; client < clients; client += 2) {
#pragma GCC unroll 8
            for (size_t i = 0; i < 2 * VECTORS; i++) {
                const Vector least = vector_min(vector_of(paid[client + i / VECTORS]), *cost++);
                sum[i / VECTORS][i % VECTORS] += least;
                most[i / VECTORS][i % VECTORS] = vector_max(most[i / VECTORS][i % VECTORS], least);
            }
        }
#pragma GCC unroll 4
        for (size_t i = 0; i < VECTORS; i++) {
            const Vector total = sum[0][i] + sum[1][i];
            const Vector largest = vector_max(most[0][i], most[1][i]);
            memcpy(sums + group * GROUP + i * VECTOR_LANES, &total, sizeof total);
            memcpy(maxima + group * GROUP + i * VECTOR_LANES, &largest, sizeof largest);
        }
    }
}

static BatchSummary summarise(const double *raw, size_t count, double scale, double offset,
                              double limit, double bins_per_unit, double *values,
                              uint64_t (*histogram)[HISTOGRAM_COPIES]) {
    Vector sum[VECTORS] = {{0}};
    Vector least = vector_of(INFINITY);
    Vector most = vector_of(0);
    VectorMask within = {0};
    const size_t whole = count - count % GROUP;
    for (size_t at = 0; at < whole; at += GROUP) {
#pragma GCC unroll 4
        for (size_t i = 0; i < VECTORS; i++) {
            const Vector value = ((const Vector *)(raw + at))[i] * scale + offset;
            const Bins bins = __builtin_convertvector(value * bins_per_unit, Bins);
            ((Vector *)(values + at))[i] = value;
            sum[i] += value;
            least = vector_min(least, value);
            most = vector_max(most, value);
            within -= value <= limit; /* a true lane is -1 */
#pragma GCC unroll 8
            for (size_t lane = 0; lane < VECTOR_LANES; lane++) {
                histogram[bins[lane]][lane % HISTOGRAM_COPIES]++;
            }
        }
    }
    BatchSummary summary = {0, INFINITY, 0, 0};
    for (size_t lane = 0; lane < GROUP; lane++) {
        summary.sum += sum[lane / VECTOR_LANES][lane % VECTOR_LANES];
    }
    for (size_t lane = 0; lane < VECTOR_LANES; lane++) {
        summary.least = fmin(summary.least, least[lane]);
        summary.most = fmax(summary.most, most[lane]);
        summary.within += (uint64_t)within[lane];
    }
    for (size_t at = whole; at < count; at++) {
        const double value = raw[at] * scale + offset;
        values[at] = value;
        histogram[(int32_t)(value * bins_per_unit)][0]++;
        summary.sum += value;
        summary.least = fmin(summary.least, value);
        summary.most = fmax(summary.most, value);
        if (value <= limit) {
            summary.within++;
        }
    }
    return summary;
}

const EnumerateKernel KERNEL_NAME(enumerate_kernel) = {combine, summarise};
