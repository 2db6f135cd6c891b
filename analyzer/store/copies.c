#include "store/copies.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { CHUNK_BYTES = 65536 };

int database_copy(sqlite3 *from, sqlite3 *to) {
    sqlite3_backup *backup = sqlite3_backup_init(to, "main", from, "main");
    if (!backup) {
        return sqlite3_errcode(to);
    }
    const int code = sqlite3_backup_step(backup, -1);
    (void)sqlite3_backup_finish(backup);
    return code == SQLITE_DONE ? SQLITE_OK : code;
}

static Error *system_error(void) {
    return error_new("%s", strerror(errno));
}

/* It reads through SQLite's own handle, because closing another would release the file's locks. */
static Error *copy_bytes(const Store *store, FILE *out) {
    sqlite3_file *file = NULL;
    sqlite3_int64 size = 0;
    int code = sqlite3_file_control(store->database, "main", SQLITE_FCNTL_FILE_POINTER, &file);
    if (code == SQLITE_OK) {
        code = file->pMethods->xFileSize(file, &size);
    }
    char chunk[CHUNK_BYTES];
    for (sqlite3_int64 at = 0; code == SQLITE_OK && at < size; at += CHUNK_BYTES) {
        const int count = size - at < CHUNK_BYTES ? (int)(size - at) : CHUNK_BYTES;
        code = file->pMethods->xRead(file, chunk, count, at);
        if (code == SQLITE_OK && fwrite(chunk, (size_t)count, 1, out) != 1) {
            return system_error();
        }
    }
    if (code != SQLITE_OK) {
        return error_new("%s", sqlite3_errstr(code));
    }
    if (fflush(out) != 0 || fsync(fileno(out)) != 0) {
        return system_error();
    }
    return NULL;
}

/* A connection that holds the write lock cannot be copied from, so this opens another. */
static Error *copy_pages(const Store *store, const char *to_path) {
    sqlite3 *from = NULL;
    sqlite3 *to = NULL;
    int code = sqlite3_open_v2(sqlite3_db_filename(store->database, "main"), &from,
                               SQLITE_OPEN_READONLY, NULL);
    if (code == SQLITE_OK) {
        code = sqlite3_open_v2(to_path, &to, SQLITE_OPEN_READWRITE, NULL);
    }
    if (code == SQLITE_OK) {
        code = database_copy(from, to);
    }
    (void)sqlite3_close(from);
    (void)sqlite3_close(to);
    if (code != SQLITE_OK) {
        return error_new("%s", sqlite3_errstr(code));
    }
    return NULL;
}

/* Where a user has turned on the write-ahead log, the file's bytes are not the whole store. */
static Error *fill(Store *store, Pool *pool, const char *path) {
    int64_t has_log = 0;
    TRY(statement_run(store, "has-write-ahead-log", NULL, 0, read_integer, &has_log));
    if (has_log) {
        return copy_pages(store, name_for_sqlite(pool, path));
    }
    FILE *out = fopen(path, "wb");
    if (!out) {
        return system_error();
    }
    Error *error = copy_bytes(store, out);
    if (fclose(out) != 0 && !error) {
        error = system_error();
    }
    return error;
}

/* Making the file first is what keeps the rename from replacing somebody's own. */
static Error *rename_to_free_name(Pool *pool, const char *from, const char *stem,
                                  const char **path) {
    *path = pool_format(pool, "%s.bak", stem);
    int claim = open(*path, O_WRONLY | O_CREAT | O_EXCL, S_IRUSR | S_IWUSR);
    for (unsigned number = 2; claim < 0 && errno == EEXIST; number++) {
        *path = pool_format(pool, "%s.%u.bak", stem, number);
        claim = open(*path, O_WRONLY | O_CREAT | O_EXCL, S_IRUSR | S_IWUSR);
    }
    if (claim < 0) {
        return system_error();
    }
    (void)close(claim);
    if (rename(from, *path) != 0) {
        Error *error = system_error();
        (void)unlink(*path);
        return error;
    }
    return NULL;
}

/* The copy gets its name once it is whole, so that a killed process leaves no half of one there. */
static Error *make_copy(Store *store, Pool *pool, const char *stem, const char **copy_path) {
    const char *pattern = pool_format(pool, "%s.partial-XXXXXX", stem);
    char *partial = pool_copy(pool, pattern, strlen(pattern) + 1, 1);
    TRY(pool_check(pool));
    const int descriptor = mkstemp(partial);
    if (descriptor < 0) {
        return system_error();
    }
    (void)close(descriptor);
    Error *error = fill(store, pool, partial);
    struct stat original;
    if (!error && stat(store->path, &original) == 0) {
        (void)chmod(partial, original.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO));
    }
    if (!error) {
        error = rename_to_free_name(pool, partial, stem, copy_path);
    }
    if (error) {
        (void)unlink(partial);
    }
    return error;
}

Error *copy_beside(Store *store, Pool *pool, int64_t format, const char **copy_path) {
    const char *stem = pool_format(pool, "%s.format-%d", store->path, (int)format);
    const char *made = NULL;
    Error *error = make_copy(store, pool, stem, &made);
    if (error) {
        return error_mark_unwritable(error_wrap(
            error, "%s stays in format %d, because no copy of it could be kept beside it",
            store->path, (int)format));
    }
    *copy_path = made;
    return NULL;
}
