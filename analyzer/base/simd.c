#include "base/simd.h"

static SimdLevel cap = SIMD_AVX512;

SimdLevel simd_supported(void) {
#ifdef SDNSCOPE_X86_KERNELS
    if (__builtin_cpu_supports("avx512f")) {
        return SIMD_AVX512;
    }
    if (__builtin_cpu_supports("avx2")) {
        return SIMD_AVX2;
    }
#endif
    return SIMD_PORTABLE;
}

void simd_limit(SimdLevel level) {
    cap = level;
}

SimdLevel simd_level(void) {
    const SimdLevel supported = simd_supported();
    return supported < cap ? supported : cap;
}
