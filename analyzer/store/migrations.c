#include "store/migrations.h"

#include "base/resource.h"

#include <stdio.h>

enum { APPLICATION_ID = 0x53444E53 /* "SDNS" */ };

typedef struct {
    int64_t application;
    int64_t format;
    int64_t objects;
} Identity;

static Error *read_identity(void *identity, sqlite3_stmt *row) {
    *(Identity *)identity = (Identity){sqlite3_column_int64(row, 0), sqlite3_column_int64(row, 1),
                                       sqlite3_column_int64(row, 2)};
    return NULL;
}

static const char *migration_text(int64_t format) {
    char path[64];
    snprintf(path, sizeof path, "queries/migrations/%03d.sql", (int)format);
    return resource_text(path);
}

int64_t newest_format(void) {
    int64_t format = BLANK_FORMAT;
    while (migration_text(format + 1)) {
        format++;
    }
    return format;
}

Error *format_read(Store *store, int64_t *format) {
    Identity identity = {0};
    TRY(statement_run(store, "identify", NULL, 0, read_identity, &identity));
    const bool blank = identity.application == 0 && identity.format == 0 && identity.objects == 0;
    if (!blank && identity.application != APPLICATION_ID) {
        return error_new(
            "%s is another program's database and was left untouched; name another with --db",
            store->path);
    }
    if (!blank && !migration_text(identity.format)) {
        return error_new("%s is in format %d, from a newer sdnscope, and was left untouched; "
                         "upgrade sdnscope to read it",
                         store->path, (int)identity.format);
    }
    *format = identity.format;
    return NULL;
}

static Error *stamp(Store *store, int64_t format) {
    Pool pool = {0};
    char *sql = sqlite3_mprintf(statement_text(&pool, "stamp"), APPLICATION_ID, (int)format);
    Error *error = error_no_memory();
    if (sql && !pool.failed) {
        error = store_execute(store, sql);
    }
    sqlite3_free(sql);
    pool_free(&pool);
    return error;
}

Error *format_migrate(Store *store) {
    int64_t format = BLANK_FORMAT;
    TRY(format_read(store, &format));
    if (format == BLANK_FORMAT) {
        TRY(store_execute(store, resource_text("queries/schema.sql")));
        format = newest_format();
    }
    for (; migration_text(format + 1); format++) {
        TRY(store_execute(store, migration_text(format + 1)));
    }
    return stamp(store, format);
}
