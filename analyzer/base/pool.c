#include "base/pool.h"

#include "base/cgroup.h"
#include "base/huge_pages.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum { CACHE_LINE = 64, STRING_BLOCK = 16384, HUGE_PAGE = 2 << 20 };

struct PoolBlock {
    _Alignas(max_align_t) PoolBlock *next;
    PoolBlock *previous;
};

static bool block_size(size_t count, size_t size, size_t *bytes) {
    return !__builtin_mul_overflow(count, size, bytes) &&
           !__builtin_add_overflow(*bytes, sizeof(PoolBlock), bytes) && *bytes <= PTRDIFF_MAX;
}

static void *attach(Pool *pool, PoolBlock *block) {
    block->previous = NULL;
    block->next = pool->blocks;
    if (block->next) {
        block->next->previous = block;
    }
    pool->blocks = block;
    return block + 1;
}

void *pool_alloc(Pool *pool, size_t count, size_t size) {
    size_t bytes = 0;
    PoolBlock *block = NULL;
    if (block_size(count, size, &bytes)) {
        block = calloc(1, bytes);
    }
    if (!block) {
        pool->failed = true;
        return NULL;
    }
    return attach(pool, block);
}

void *pool_alloc_aligned(Pool *pool, size_t count, size_t size) {
    size_t bytes = 0;
    if (!block_size(count, size, &bytes)) {
        pool->failed = true;
        return NULL;
    }
    const size_t alignment = bytes >= (size_t)2 * HUGE_PAGE ? HUGE_PAGE : CACHE_LINE;
    char *memory = pool_alloc(pool, bytes + alignment, 1);
    if (!memory) {
        return NULL;
    }
    memory += (alignment - (uintptr_t)memory % alignment) % alignment;
    huge_pages_advise(memory, bytes);
    return memory;
}

void *pool_copy(Pool *pool, const void *items, size_t count, size_t size) {
    void *copy = pool_alloc(pool, count, size);
    if (copy && count > 0) {
        memcpy(copy, items, count * size);
    }
    return copy;
}

void *pool_grow(Pool *pool, void *items, size_t *capacity, size_t needed, size_t size) {
    if (items && needed <= *capacity) {
        return items;
    }
    const size_t wanted = needed > 2 * *capacity ? needed + 8 : 2 * *capacity;
    if (!items) {
        items = pool_alloc(pool, wanted, size);
        *capacity = items ? wanted : 0;
        return items;
    }
    size_t bytes = 0;
    PoolBlock *block = NULL;
    if (block_size(wanted, size, &bytes)) {
        block = realloc((PoolBlock *)items - 1, bytes);
    }
    if (!block) {
        pool->failed = true;
        return items;
    }
    if (block->previous) {
        block->previous->next = block;
    } else {
        pool->blocks = block;
    }
    if (block->next) {
        block->next->previous = block;
    }
    *capacity = wanted;
    return block + 1;
}

const char *pool_substring(Pool *pool, const char *text, size_t length) {
    if (length >= pool->spare_size) {
        const size_t size = length < STRING_BLOCK ? STRING_BLOCK : length + 1;
        char *block = pool_alloc(pool, size, 1);
        if (!block) {
            return "";
        }
        pool->spare = block;
        pool->spare_size = size;
    }
    char *copy = pool->spare;
    memcpy(copy, text, length);
    copy[length] = '\0';
    pool->spare += length + 1;
    pool->spare_size -= length + 1;
    return copy;
}

const char *pool_string(Pool *pool, const char *text) {
    return pool_substring(pool, text, strlen(text));
}

const char *pool_vformat(Pool *pool, const char *format, va_list arguments) {
    char *text = NULL;
    if (vasprintf(&text, format, arguments) < 0) {
        pool->failed = true;
        return "";
    }
    const char *copy = pool_string(pool, text);
    free(text);
    return copy;
}

const char *pool_format(Pool *pool, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *text = pool_vformat(pool, format, arguments);
    va_end(arguments);
    return text;
}

void *pool_take(Pool *pool, Pool *other, void *items, size_t bytes) {
    if (!items) {
        return pool_alloc(pool, bytes, 1);
    }
    PoolBlock *block = (PoolBlock *)items - 1;
    if (block->previous) {
        block->previous->next = block->next;
    } else {
        other->blocks = block->next;
    }
    if (block->next) {
        block->next->previous = block->previous;
    }
    PoolBlock *shorter = realloc(block, sizeof *block + bytes);
    return attach(pool, shorter ? shorter : block);
}

void pool_adopt(Pool *pool, Pool *other) {
    PoolBlock *last = other->blocks;
    while (last && last->next) {
        last = last->next;
    }
    if (last) {
        last->next = pool->blocks;
        if (last->next) {
            last->next->previous = last;
        }
        pool->blocks = other->blocks;
    }
    pool->failed |= other->failed;
    *other = (Pool){0};
}

void pool_free(Pool *pool) {
    for (PoolBlock *block = pool->blocks; block;) {
        PoolBlock *next = block->next;
        free(block);
        block = next;
    }
    *pool = (Pool){0};
}

double memory_limit_bytes(void) {
    double limit = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    limit = fmin(limit, cgroup_memory_limit("/proc/self/cgroup", "/sys/fs/cgroup"));
    struct rlimit address_space;
    if (getrlimit(RLIMIT_AS, &address_space) == 0 && address_space.rlim_cur != RLIM_INFINITY) {
        limit = fmin(limit, (double)address_space.rlim_cur);
    }
    return limit;
}

Error *memory_require(double bytes, const char *work, const char *remedy) {
    const double always_fits = 16e6;
    if (bytes < always_fits) {
        return NULL;
    }
    const double usable_share = 0.8;
    const double usable = usable_share * memory_limit_bytes();
    if (bytes <= usable) {
        return NULL;
    }
    return error_new("%s needs about %.2f GB of memory and %.2f GB is usable here; %s", work,
                     bytes / 1e9, usable / 1e9, remedy);
}
