/* The files of data/, queries/ and reports/templates/, compiled in by embed.cmake. */
#ifndef SDNSCOPE_BASE_RESOURCE_H
#define SDNSCOPE_BASE_RESOURCE_H

#include <stddef.h>

typedef struct {
    const char *path; /* from the top of the source tree */
    const char *text; /* ends in a NUL */
} Resource;

/* Sorted by path. */
extern const Resource RESOURCES[];
extern const size_t RESOURCE_COUNT;

/* NULL where there is none. */
const char *resource_text(const char *path);

#endif
