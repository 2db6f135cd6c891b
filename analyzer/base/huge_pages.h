#ifndef SDNSCOPE_BASE_HUGE_PAGES_H
#define SDNSCOPE_BASE_HUGE_PAGES_H

#include <stddef.h>

/* A hint that spares page faults, for a large array that will be filled from its start. */
void huge_pages_advise(void *items, size_t bytes);

#endif
