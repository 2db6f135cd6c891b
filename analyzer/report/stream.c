#include "report/stream.h"

#include <errno.h>
#include <string.h>

Error *stream_check(FILE *out) {
    if (ferror_unlocked(out)) {
        return error_new("cannot write: %s", strerror(errno));
    }
    return NULL;
}
