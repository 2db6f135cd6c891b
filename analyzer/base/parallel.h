/* Long loops: threads, progress and interruption. This is the only module that uses OpenMP.
 * A task writes to its own item's or worker's memory, and sums are taken afterwards in item
 * order, which is why no result depends on the number of threads. */
#ifndef SDNSCOPE_BASE_PARALLEL_H
#define SDNSCOPE_BASE_PARALLEL_H

#include "base/error.h"
#include "base/progress.h"

#include <stddef.h>

typedef Error *(*Task)(void *context, size_t item, size_t worker);

/* 0 means one thread a processor. */
void parallel_set_threads(size_t threads);
size_t parallel_threads(void);
/* How many processors this process may run on, which a launcher may have limited. */
size_t parallel_processors(void);
/* How many workers a job of about `operations` steps should have: 1 if it is too small to share,
 * or if it is already part of a shared one. */
size_t parallel_workers(double operations);
/* Runs `task` on items 0 to count - 1, with worker < workers. Stops at a failure, and returns that
 * of the lowest item. A loop that has a label is a stage of progress. */
MUST_CHECK Error *parallel_for(const char *label, size_t count, size_t workers, Task task,
                               void *context);

/* Safe in a signal handler. Loops then fail with "interrupted". */
void interruption_request(void);
MUST_CHECK Error *interruption_check(void);

#endif
