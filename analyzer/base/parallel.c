#include "base/parallel.h"

#include <malloc.h>
#include <omp.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <sys/resource.h>

static size_t thread_limit;
static atomic_bool interrupted;

/* glibc gives each thread an arena, which reserves 64 MB of address space whether it is used or
 * not. Under `ulimit -v` that would be taken from the work, so threads then share fewer arenas. */
static void limit_arenas(void) {
#ifdef M_ARENA_MAX
    const rlim_t bytes_an_arena = 1U << 30;
    const rlim_t enough = 1024;
    struct rlimit address_space;
    if (getrlimit(RLIMIT_AS, &address_space) == 0 &&
        address_space.rlim_cur / bytes_an_arena < enough) {
        (void)mallopt(M_ARENA_MAX, 1 + (int)(address_space.rlim_cur / bytes_an_arena));
    }
#endif
}

void parallel_set_threads(size_t threads) {
    limit_arenas();
    thread_limit = threads;
}

size_t parallel_threads(void) {
    return thread_limit > 0 ? thread_limit : (size_t)omp_get_max_threads();
}

size_t parallel_processors(void) {
    return (size_t)omp_get_num_procs();
}

size_t parallel_workers(double operations) {
    const double worth_sharing = 1e6;
    if (operations < worth_sharing || omp_in_parallel()) {
        return 1;
    }
    return parallel_threads();
}

typedef struct {
    Stage stage;
    size_t count;
    Task task;
    void *context;
    atomic_size_t next;
    atomic_bool stopped;
    Error *error;
    size_t failed_item;
} Loop;

static void record_failure(Loop *loop, size_t item, Error *error) {
    loop->stopped = true;
#pragma omp critical(loop_failure)
    {
        if (item < loop->failed_item) {
            loop->error = error_first(error, loop->error);
            loop->failed_item = item;
        } else {
            loop->error = error_first(loop->error, error);
        }
    }
}

static void work(Loop *loop, size_t worker) {
    while (!loop->stopped) {
        const size_t item = loop->next++;
        if (item >= loop->count) {
            return;
        }
        Error *error = interruption_check();
        if (!error) {
            StageItem under_way;
            stage_item_begin(&under_way, &loop->stage);
            error = loop->task(loop->context, item, worker);
            stage_item_end(&under_way);
        }
        if (error) {
            record_failure(loop, item, error);
        }
    }
}

Error *parallel_for(const char *label, size_t count, size_t workers, Task task, void *context) {
    Loop loop = {.count = count, .task = task, .context = context, .failed_item = count};
    stage_begin(&loop.stage, label, count);
    if (workers > 1 && count > 1) {
#pragma omp parallel num_threads((int)workers)
        work(&loop, (size_t)omp_get_thread_num());
    } else {
        work(&loop, 0);
    }
    stage_end(&loop.stage);
    return loop.error;
}

void interruption_request(void) {
    interrupted = true;
}

Error *interruption_check(void) {
    if (interrupted) {
        return error_new("interrupted");
    }
    return NULL;
}
