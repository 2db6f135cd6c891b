/* Seeded random numbers from GSL's Tausworthe generator. Each (seed, purpose, index) names its own
 * stream, so that work can be split over threads in any way. */
#ifndef SDNSCOPE_BASE_RANDOM_H
#define SDNSCOPE_BASE_RANDOM_H

#include "base/pool.h"

#include <gsl/gsl_randist.h>
#include <gsl/gsl_rng.h>
#include <stdint.h>

typedef enum {
    RANDOM_SAMPLE,
    RANDOM_RUN,
    RANDOM_GENERATE,
    RANDOM_SEARCH,
    RANDOM_TRAFFIC,
    RANDOM_LENGTH_BIAS,
    RANDOM_TIES
} RandomPurpose;

/* The generator lives in `pool`. NULL where the pool failed. */
gsl_rng *random_stream(Pool *pool, uint64_t seed, RandomPurpose purpose, uint64_t index);
/* Uniform on 0 to count - 1; count is at least 1. */
uint32_t random_below(gsl_rng *random, uint32_t count);
/* Moves a uniform choice of `chosen` of the `count` items to the front. */
void random_choose(gsl_rng *random, uint32_t *items, uint32_t count, uint32_t chosen);

#endif
