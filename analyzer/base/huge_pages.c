#include "base/huge_pages.h"

#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

enum { LEAST_ADVISED_BYTES = 4 << 20 };

void huge_pages_advise(void *items, size_t bytes) {
    if (bytes < LEAST_ADVISED_BYTES) {
        return;
    }
    /* Advice for a part of a mapping would split it, and realloc would then have to copy it. */
    const size_t into_page = (uintptr_t)items % (size_t)sysconf(_SC_PAGESIZE);
    (void)madvise((char *)items - into_page, into_page + bytes, MADV_HUGEPAGE);
}
