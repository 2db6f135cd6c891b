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

/* The same bits as twice as many whole numbers under 2^31, and as sums of their products. */
typedef int32_t VectorFixed __attribute__((vector_size(VECTOR_LANES * sizeof(double)), may_alias));
typedef uint64_t VectorWide __attribute__((vector_size(VECTOR_LANES * sizeof(double))));

static inline VectorFixed fixed_max(VectorFixed a, VectorFixed b) {
#if defined(KERNEL_AVX512)
    return (VectorFixed)_mm512_max_epi32((__m512i)a, (__m512i)b);
#elif defined(KERNEL_AVX2)
    return (VectorFixed)_mm256_max_epi32((__m256i)a, (__m256i)b);
#else
    return ((a > b) & a) | (~(a > b) & b);
#endif
}

/* The products of each lane's low halves. */
static inline VectorWide low_product(VectorWide a, VectorWide b) {
#if defined(KERNEL_AVX512)
    return (VectorWide)_mm512_mul_epu32((__m512i)a, (__m512i)b);
#elif defined(KERNEL_AVX2)
    return (VectorWide)_mm256_mul_epu32((__m256i)a, (__m256i)b);
#elif defined(__SSE2__)
    return (VectorWide)__builtin_ia32_pmuludq128((VectorFixed)a, (VectorFixed)b);
#else
    return (a & UINT32_MAX) * (b & UINT32_MAX);
#endif
}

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
