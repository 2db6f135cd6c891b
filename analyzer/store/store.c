/* Opening a store. A file in an older format is read through a stand-in: a temporary copy that is
 * migrated in its place. The file itself changes only in store/write.c. */
#include "store/store.h"

#include "store/copies.h"
#include "store/migrations.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { BUSY_TIMEOUT_MS = 300000 };

/* `label` names it in messages. NULL without memory. */
static Store *store_new(const char *label) {
    Store *store = calloc(1, sizeof *store);
    char *path = strdup(label);
    if (!store || !path) {
        free(store);
        free(path);
        return NULL;
    }
    store->path = path;
    return store;
}

static Error *connect_to(Store *store, const char *sqlite_name, StoreMode mode) {
    int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX;
    if (mode == STORE_CREATE) {
        flags |= SQLITE_OPEN_CREATE;
    }
    if (sqlite3_open_v2(sqlite_name, &store->database, flags, NULL) != SQLITE_OK) {
        return store_error(store);
    }
    (void)sqlite3_busy_timeout(store->database, BUSY_TIMEOUT_MS);
    return store_script(store, "configure");
}

static Error *migrate(Store *store) {
    TRY(store_script(store, "begin-write"));
    return transaction_end(store, format_migrate(store));
}

/* SQLite keeps a database with no name in memory, and spills it to the temporary folder once it
 * outgrows the cache. */
static Error *fill_stand_in(Store *stand_in) {
    TRY(connect_to(stand_in, "", STORE_CREATE));
    const int code = database_copy(stand_in->older_file->database, stand_in->database);
    if (code != SQLITE_OK) {
        return error_new("%s", sqlite3_errstr(code));
    }
    TRY(migrate(stand_in));
    return store_script(stand_in, "forbid-writes");
}

/* The stand-in takes the file's place in `*store`, and owns it. */
static Error *put_stand_in(Store **store) {
    Store *file = *store;
    Store *stand_in = store_new(file->path);
    if (!stand_in) {
        return error_no_memory();
    }
    stand_in->older_file = file;
    *store = stand_in;
    return error_wrap(fill_stand_in(stand_in),
                      "%s is in an older format, and the temporary copy through which it is read "
                      "could not be made",
                      file->path);
}

static Error *open_store(Pool *pool, const char *path, StoreMode mode, Store **store) {
    if (!path) {
        TRY(connect_to(*store, ":memory:", mode));
        return migrate(*store);
    }
    if (mode == STORE_EXISTING && access(path, F_OK) != 0) {
        return error_new("there is no store at %s; make one with `sdnscope import FILE`, or name "
                         "another with --db",
                         path);
    }
    const char *sqlite_name = name_for_sqlite(pool, path);
    TRY(pool_check(pool));
    TRY(connect_to(*store, sqlite_name, mode));
    int64_t format = BLANK_FORMAT;
    TRY(format_read(*store, &format));
    if (format == newest_format()) {
        return NULL;
    }
    if (format == BLANK_FORMAT && mode == STORE_CREATE) {
        return migrate(*store);
    }
    return put_stand_in(store);
}

Error *store_open(const char *path, StoreMode mode, Store **store) {
    *store = store_new(path ? path : "the store in memory");
    if (!*store) {
        return error_no_memory();
    }
    Pool pool = {0};
    Error *error = open_store(&pool, path, mode, store);
    pool_free(&pool);
    if (error) {
        store_close(*store);
        *store = NULL;
    }
    return error;
}

void store_close(Store *store) {
    while (store) {
        Store *older_file = store->older_file;
        store_disconnect(store);
        free(store->path);
        free(store);
        store = older_file;
    }
}

void store_announce_upgrade(Store *store, void (*announce)(const char *line)) {
    store->announce = announce;
}

bool store_writable(const Store *store) {
    const Store *file = store->older_file ? store->older_file : store;
    return sqlite3_db_readonly(file->database, "main") == 0;
}
