/* Lines for the reader that go beside a result: assumptions, repairs and warnings. */
#ifndef SDNSCOPE_BASE_NOTES_H
#define SDNSCOPE_BASE_NOTES_H

#include "base/pool.h"

typedef struct {
    const char **lines;
    size_t count;
    size_t capacity;
} Notes;

/* A line that is already there is not repeated. Failures are remembered by the pool. */
void notes_add(Notes *notes, Pool *pool, const char *format, ...) PRINTF_LIKE(3);

#endif
