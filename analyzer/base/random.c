#include "base/random.h"

/* The finaliser of SplitMix64: neighbouring seeds must give unrelated streams. */
static uint64_t scramble(uint64_t value) {
    value += 0x9e3779b97f4a7c15U;
    value = (value ^ (value >> 30)) * 0xbf58476d1ce4e5b9U;
    value = (value ^ (value >> 27)) * 0x94d049bb133111ebU;
    return value ^ (value >> 31);
}

gsl_rng *random_stream(Pool *pool, uint64_t seed, RandomPurpose purpose, uint64_t index) {
    gsl_rng *random = POOL_ARRAY(pool, gsl_rng, 1);
    void *state = pool_alloc(pool, 1, gsl_rng_taus2->size);
    if (!random || !state) {
        return NULL;
    }
    *random = (gsl_rng){gsl_rng_taus2, state};
    gsl_rng_set(random, (uint32_t)scramble(scramble(scramble(seed) + purpose) + index));
    return random;
}

uint32_t random_below(gsl_rng *random, uint32_t count) {
    return (uint32_t)gsl_rng_uniform_int(random, count);
}

void random_choose(gsl_rng *random, uint32_t *items, uint32_t count, uint32_t chosen) {
    for (uint32_t i = 0; i < chosen; i++) {
        const uint32_t other = i + random_below(random, count - i);
        const uint32_t held = items[i];
        items[i] = items[other];
        items[other] = held;
    }
}
