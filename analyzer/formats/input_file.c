#include "formats/input_file.h"

#include "base/huge_pages.h"
#include "base/text.h"

#include <errno.h>
#include <sys/stat.h>

enum { BYTES_PER_GB = 1000000000, READ_AHEAD_BYTES = 4096 };

const char *path_beside(Pool *pool, const char *path, const char *suffix) {
    const char *slash = strrchr(path, '/');
    const char *base = slash ? slash + 1 : path;
    const char *dot = strrchr(base, '.');
    const bool has_extension = dot && dot != base;
    const size_t stem = has_extension ? (size_t)(dot - path) : strlen(path);
    return pool_format(pool, "%.*s%s", (int)stem, path, suffix);
}

static Error *too_large(void) {
    return error_new("the file is larger than the limit of %d GB", MAX_INPUT_BYTES / BYTES_PER_GB);
}

static Error *read_stream(Pool *pool, FILE *stream, InputFile *file) {
    struct stat status;
    if (fstat(fileno(stream), &status) != 0) {
        return error_new("%s", strerror(errno));
    }
    if (S_ISDIR(status.st_mode)) {
        return error_new("this is a folder; name a file in it");
    }
    if (status.st_size > MAX_INPUT_BYTES) {
        return too_large();
    }
    char *bytes = NULL;
    size_t capacity = 0;
    size_t size = 0;
    /* A pipe has no size, and a file may grow: read until some room is left over. */
    do {
        const size_t expected = size > (size_t)status.st_size ? size : (size_t)status.st_size;
        TRY(POOL_RESERVE(pool, bytes, capacity, expected + READ_AHEAD_BYTES));
        huge_pages_advise(bytes, capacity);
        size += fread(bytes + size, 1, capacity - size, stream);
        if (size > MAX_INPUT_BYTES) {
            return too_large();
        }
    } while (size == capacity);
    if (ferror(stream)) {
        return error_new("cannot read it: %s", strerror(errno));
    }
    file->bytes = bytes;
    file->size = size;
    return NULL;
}

Error *input_file_read(Pool *pool, const char *path, InputFile *file) {
    const bool piped = same_text(path, "-");
    *file = (InputFile){.path = piped ? "stdin" : path};
    FILE *stream = piped ? stdin : fopen(path, "rb");
    if (!stream) {
        return error_new("%s: cannot open it: %s", path, strerror(errno));
    }
    Error *error = error_wrap(read_stream(pool, stream, file), "%s", file->path);
    if (!piped) {
        (void)fclose(stream);
    }
    return error;
}
