#include "formats/import.h"

#include "base/resource.h"
#include "base/text.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

const char *path_beside(Pool *pool, const char *path, const char *suffix) {
    const char *slash = strrchr(path, '/');
    const char *base = slash ? slash + 1 : path;
    const char *dot = strrchr(base, '.');
    const size_t stem = dot && dot != base ? (size_t)(dot - path) : strlen(path);
    return pool_format(pool, "%.*s%s", (int)stem, path, suffix);
}

static Error *too_large(void) {
    return error_new("the file is larger than the limit of %d GB", MAX_INPUT_BYTES / 1000000000);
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
    do {
        const size_t expected = size > (size_t)status.st_size ? size : (size_t)status.st_size;
        TRY(POOL_RESERVE(pool, bytes, capacity, expected + 4096));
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

static Error *read_if_present(Pool *pool, const char *path, InputFile *file) {
    return access(path, F_OK) == 0 ? input_file_read(pool, path, file) : NULL;
}

Error *input_files_read(Pool *pool, const char *path, const ImportOptions *options,
                        InputFiles *files) {
    *files = (InputFiles){0};
    TRY(input_file_read(pool, path, &files->network));
    TRY(options->nodes_path
            ? input_file_read(pool, options->nodes_path, &files->nodes)
            : read_if_present(pool, path_beside(pool, path, NODES_SUFFIX), &files->nodes));
    return read_if_present(pool, path_beside(pool, path, LINK_COLUMNS_SUFFIX),
                           &files->link_columns);
}

static InputFile bundled_file(const char *path) {
    const char *text = resource_text(path);
    return (InputFile){path, text, text ? strlen(text) : 0};
}

Error *input_files_bundled(Pool *pool, const char *name, const ImportOptions *options,
                           InputFiles *files) {
    *files = (InputFiles){0};
    const char *key = text_fold(pool, name);
    if (!strchr(key, '.')) {
        files->network = bundled_file(pool_format(pool, "data/%s.csv", key));
        files->nodes = bundled_file(pool_format(pool, "data/%s" NODES_SUFFIX, key));
    }
    return files->network.bytes && options->nodes_path
               ? input_file_read(pool, options->nodes_path, &files->nodes)
               : pool_check(pool);
}
