#include "report/staging.h"

#include "base/parallel.h"
#include "base/text.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

Error *staging_begin(Staging *staging, const char *destination) {
    staging->destination = destination;
    for (size_t length = 1; length <= strlen(destination); length++) {
        if (destination[length] != '/' && destination[length] != '\0') {
            continue;
        }
        const char *folder = pool_substring(staging->pool, destination, length);
        if (mkdir(folder, 0777) == 0) {
            notes_add(&staging->created, staging->pool, "%s", folder);
        }
    }
    Text folder = {.pool = staging->pool};
    text_format(&folder, "%s/.sdnscope-XXXXXX", destination);
    TRY(pool_check(staging->pool));
    if (!mkdtemp(folder.data)) {
        return error_new("cannot write in %s: %s; name a folder that you can write in", destination,
                         strerror(errno));
    }
    staging->folder = folder.data;
    return NULL;
}

const char *staging_path(const Staging *staging, const char *name) {
    return pool_format(staging->pool, "%s/%s", staging->folder, name);
}

static Error *check_replaceable(const Staging *staging, const char *name) {
    const char *path = pool_format(staging->pool, "%s/%s", staging->destination, name);
    struct stat target;
    if (stat(path, &target) != 0) {
        return NULL;
    }
    if (!S_ISREG(target.st_mode)) {
        return error_new(
            "%s is in the way and is not an ordinary file; move it, or write elsewhere", path);
    }
    for (size_t i = 0; i < staging->protected_paths.count; i++) {
        struct stat input;
        if (stat(staging->protected_paths.lines[i], &input) == 0 && input.st_dev == target.st_dev &&
            input.st_ino == target.st_ino) {
            return error_new(
                "%s is an input of this command and would be overwritten; write elsewhere", path);
        }
    }
    return NULL;
}

Error *staging_write(Staging *staging, const char *name, FileWriter write, const void *context) {
    TRY(check_replaceable(staging, name));
    FILE *out = fopen(staging_path(staging, name), "w");
    if (!out) {
        return error_new("cannot write %s/%s: %s", staging->destination, name, strerror(errno));
    }
    Error *error = write(out, context);
    const bool failed = ferror(out) != 0;
    if (fclose(out) != 0 || failed) {
        error = error_first(
            error_new("cannot write %s/%s: %s", staging->destination, name, strerror(errno)),
            error);
    }
    return error;
}

static int is_file_name(const struct dirent *entry) {
    return !word_in(entry->d_name, ".|..");
}

Error *staging_end(Staging *staging, Error *error) {
    struct dirent **entries = NULL;
    const int count =
        staging->folder ? scandir(staging->folder, &entries, is_file_name, alphasort) : 0;
    error = error       ? error
            : count < 0 ? error_new("cannot list %s: %s", staging->folder, strerror(errno))
                        : interruption_check();
    for (int i = 0; i < count && !error; i++) {
        error = check_replaceable(staging, entries[i]->d_name);
    }
    for (int i = 0; i < count; i++) {
        const char *staged = staging_path(staging, entries[i]->d_name);
        const char *final =
            pool_format(staging->pool, "%s/%s", staging->destination, entries[i]->d_name);
        if (!error && rename(staged, final) != 0) {
            error = error_new("cannot replace %s: %s", final, strerror(errno));
        }
        if (error) {
            (void)unlink(staged);
        }
        free(entries[i]);
    }
    free(entries);
    if (staging->folder) {
        (void)rmdir(staging->folder);
    }
    for (size_t i = staging->created.count; error && i-- > 0;) {
        (void)rmdir(staging->created.lines[i]);
    }
    staging->folder = NULL;
    return error;
}
