/* A hash map from strings to indices. Start from (NameMap){.pool = pool}. Keys are borrowed. */
#ifndef SDNSCOPE_BASE_NAME_MAP_H
#define SDNSCOPE_BASE_NAME_MAP_H

#include "base/pool.h"

#include <stdint.h>

#define NO_INDEX UINT32_MAX

typedef struct {
    const char *key;
    uint32_t hash;
    uint32_t value;
} NameSlot;

typedef struct {
    Pool *pool;
    NameSlot *slots;
    size_t capacity;
    size_t count;
} NameMap;

/* NO_INDEX where the key is absent. */
uint32_t name_map_get(const NameMap *map, const char *key);
/* Adds the key or replaces its value. */
MUST_CHECK Error *name_map_put(NameMap *map, const char *key, uint32_t value);

#endif
