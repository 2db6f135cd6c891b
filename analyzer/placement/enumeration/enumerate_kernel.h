/* The enumeration's inner loops. They work on groups of eight placements at any vector width, so
 * that sums are taken in one order everywhere. */
#ifndef SDNSCOPE_PLACEMENT_ENUMERATION_ENUMERATE_KERNEL_H
#define SDNSCOPE_PLACEMENT_ENUMERATION_ENUMERATE_KERNEL_H

#include <stddef.h>
#include <stdint.h>

enum { GROUP = 8, HISTOGRAM_BINS = 1024, HISTOGRAM_COPIES = 4 };

typedef struct {
    double sum;
    double least;
    double most;
    uint64_t within;
} BatchSummary;

typedef struct {
    /* For each of `groups` groups of endings, whose costs are endings[group][client][GROUP]: the
     * sum and the maximum over clients of min(paid[client], the ending's cost). */
    void (*combine)(const double *paid, size_t clients, const double *endings, size_t groups,
                    double *sums, double *maxima);
    /* Summarises offset + scale * raw[i], writing those to `values` and counting each into bin
     * value * bins_per_unit of one of the histogram's copies. */
    BatchSummary (*summarise)(const double *raw, size_t count, double scale, double offset,
                              double limit, double bins_per_unit, double *values,
                              uint64_t (*histogram)[HISTOGRAM_COPIES]);
} EnumerateKernel;

extern const EnumerateKernel enumerate_kernel_portable, enumerate_kernel_avx2,
    enumerate_kernel_avx512;

#endif
