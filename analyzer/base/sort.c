#include "base/sort.h"

#include "base/number.h"

#include <stdlib.h>

static int by_value(const void *a, const void *b) {
    return COMPARE(*(const double *)a, *(const double *)b);
}

static int by_index(const void *a, const void *b) {
    return COMPARE(*(const uint32_t *)a, *(const uint32_t *)b);
}

static int by_key(const void *left, const void *right) {
    const Keyed *a = left;
    const Keyed *b = right;
    return a->key != b->key ? COMPARE(a->key, b->key) : COMPARE(a->index, b->index);
}

void sort_doubles(double *values, size_t count) {
    qsort(values, count, sizeof *values, by_value);
}

void sort_indices(uint32_t *indices, size_t count) {
    qsort(indices, count, sizeof *indices, by_index);
}

void sort_keyed(Keyed *items, size_t count) {
    if (count > 1) {
        qsort(items, count, sizeof *items, by_key);
    }
}

void sort_ranking(Keyed *items, size_t count) {
    sort_keyed(items, count);
    for (size_t i = 1; i < count; i++) {
        if (!clearly_less(items[i - 1].key, items[i].key)) {
            items[i].key = items[i - 1].key;
        }
    }
    sort_keyed(items, count);
}

uint32_t *index_range(Pool *pool, uint32_t count) {
    uint32_t *indices = POOL_ARRAY(pool, uint32_t, count);
    for (uint32_t i = 0; indices && i < count; i++) {
        indices[i] = i;
    }
    return indices;
}
