/* Long loops: threads, progress and interruption. This is the only module that uses OpenMP.
 * A task writes to its own item's or worker's memory, and sums are taken afterwards in item
 * order, which is why no result depends on the number of threads. */
#ifndef SDNSCOPE_BASE_PARALLEL_H
#define SDNSCOPE_BASE_PARALLEL_H

#include "base/error.h"

#include <stddef.h>

typedef Error *(*Task)(void *context, size_t item, size_t worker);

/* 0 means one thread a processor. */
void parallel_set_threads(size_t threads);
/* How many workers a job of about `operations` steps should have: 1 if it is too small to share,
 * or if it is already part of a shared one. */
size_t parallel_workers(double operations);
/* Runs `task` on items 0 to count - 1, with worker < workers. Stops at a failure, and returns that
 * of the lowest item. Only the outermost loop that has a label reports progress. */
MUST_CHECK Error *parallel_for(const char *label, size_t count, size_t workers, Task task,
                               void *context);

/* Called with the share done, and with 1 at the end. Never called from two threads at once. */
typedef void (*ProgressHook)(const char *label, double share, double elapsed_s);
void progress_set_hook(ProgressHook hook);
/* For loops that do not go through parallel_for. */
void progress_report(const char *label, double share, double started_s);

/* The same for loops whose steps are too quick to read the clock at each. */
typedef struct {
    const char *label;
    size_t total;
    size_t next;
    double started_s;
} Progress;

Progress progress_start(const char *label, size_t total);
void progress_at(Progress *progress, size_t done);

/* Safe in a signal handler. Loops then fail with "interrupted". */
void interruption_request(void);
MUST_CHECK Error *interruption_check(void);

/* Seconds on a clock that never steps back. */
double clock_seconds(void);

#endif
