/* Vectors of doubles as wide as the instructions that this file is being compiled for. Lanes never
 * mix and no multiply is fused with an add, so every level gives the same bits. Inputs are never
 * NaN. */
#ifndef SDNSCOPE_BASE_VECTOR_H
#define SDNSCOPE_BASE_VECTOR_H

#include <stdbool.h>
#include <stdint.h>

#if defined(KERNEL_AVX512)
#include <immintrin.h>
#define KERNEL_NAME(name) name##_avx512
enum { VECTOR_LANES = 8 };
#elif defined(KERNEL_AVX2)
#include <immintrin.h>
#define KERNEL_NAME(name) name##_avx2
enum { VECTOR_LANES = 4 };
#else
#define KERNEL_NAME(name) name##_portable
enum { VECTOR_LANES = 2 };
#endif

typedef double Vector __attribute__((vector_size(VECTOR_LANES * sizeof(double)), may_alias));
typedef int64_t VectorMask __attribute__((vector_size(VECTOR_LANES * sizeof(double))));

static inline Vector vector_of(double value) {
    return value - (Vector){0};
}

static inline Vector vector_select(VectorMask mask, Vector yes, Vector no) {
    return (Vector)((mask & (VectorMask)yes) | (~mask & (VectorMask)no));
}

static inline Vector vector_max(Vector a, Vector b) {
#if defined(KERNEL_AVX512)
    return _mm512_max_pd(a, b);
#elif defined(KERNEL_AVX2)
    return _mm256_max_pd(a, b);
#elif defined(__SSE2__)
    return __builtin_ia32_maxpd(a, b);
#else
    return vector_select(a > b, a, b);
#endif
}

static inline Vector vector_min(Vector a, Vector b) {
#if defined(KERNEL_AVX512)
    return _mm512_min_pd(a, b);
#elif defined(KERNEL_AVX2)
    return _mm256_min_pd(a, b);
#elif defined(__SSE2__)
    return __builtin_ia32_minpd(a, b);
#else
    return vector_select(a < b, a, b);
#endif
}

#endif
