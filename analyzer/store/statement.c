#include "store/statement.h"

#include "base/resource.h"
#include "base/text.h"

#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <unistd.h>

const char *name_for_sqlite(Pool *pool, const char *path) {
    if (*path == '/') {
        return path;
    }
    return pool_format(pool, "./%s", path);
}

void store_disconnect(Store *store) {
    for (size_t i = 0; i < store->cached; i++) {
        (void)sqlite3_finalize(store->cache[i].statement);
    }
    store->cached = 0;
    (void)sqlite3_close(store->database);
}

static const char *advice_for(int code) {
    switch (code) {
    case SQLITE_BUSY:
        return "; another process holds it, so try again later";
    case SQLITE_NOTADB:
        return "; it is not an sdnscope store and was left untouched, so name another with --db";
    case SQLITE_CANTOPEN:
        return "; check that its folder exists and can be written";
    default:
        return "";
    }
}

static bool folder_is_read_only(const char *path) {
    char copy[PATH_MAX];
    snprintf(copy, sizeof copy, "%s", path);
    return access(dirname(copy), W_OK) != 0 && (errno == EACCES || errno == EROFS);
}

static bool failed_to_write(const Store *store) {
    switch (sqlite3_errcode(store->database)) {
    case SQLITE_READONLY:
    case SQLITE_FULL:
        return true;
    case SQLITE_IOERR:
        return sqlite3_extended_errcode(store->database) == SQLITE_IOERR_WRITE ||
               sqlite3_extended_errcode(store->database) == SQLITE_IOERR_FSYNC;
    case SQLITE_CANTOPEN:
        return folder_is_read_only(store->path);
    default:
        return false;
    }
}

Error *store_error(const Store *store) {
    const char *advice = advice_for(sqlite3_errcode(store->database));
    Error *error = error_new("%s: %s%s", store->path, sqlite3_errmsg(store->database), advice);
    if (failed_to_write(store)) {
        return error_mark_unwritable(error);
    }
    return error;
}

const char *statement_text(Pool *pool, const char *name) {
    const char *start =
        strstr(resource_text("queries/store.sql"), pool_format(pool, "-- name: %s\n", name));
    if (!start) {
        return name;
    }
    const char *end = strstr(start + 1, "-- name: ");
    return pool_substring(pool, start, end ? (size_t)(end - start) : strlen(start));
}

Error *store_execute(Store *store, const char *sql) {
    if (sqlite3_exec(store->database, sql, NULL, NULL, NULL) != SQLITE_OK) {
        return store_error(store);
    }
    return NULL;
}

Error *store_script(Store *store, const char *name) {
    Pool pool = {0};
    const char *sql = statement_text(&pool, name);
    Error *error = pool_check(&pool);
    if (!error) {
        error = store_execute(store, sql);
    }
    pool_free(&pool);
    return error;
}

static Error *prepared(Store *store, const char *name, sqlite3_stmt **statement) {
    for (size_t i = store->cached; i-- > 0;) {
        if (same_text(store->cache[i].name, name)) {
            *statement = store->cache[i].statement;
            return NULL;
        }
    }
    if (store->cached == CACHED_STATEMENTS) {
        return error_new("internal fault: too many statements");
    }
    Pool pool = {0};
    const int code =
        sqlite3_prepare_v2(store->database, statement_text(&pool, name), -1, statement, NULL);
    pool_free(&pool);
    if (code != SQLITE_OK || !*statement) {
        return store_error(store);
    }
    store->cache[store->cached++] = (CachedStatement){name, *statement};
    return NULL;
}

int statement_bind(sqlite3_stmt *statement, int position, Cell value) {
    switch (value.type) {
    case CELL_INT:
        return sqlite3_bind_int64(statement, position, value.integer);
    case CELL_REAL:
        return sqlite3_bind_double(statement, position, value.real);
    case CELL_TEXT:
        return sqlite3_bind_text(statement, position, value.text, -1, SQLITE_STATIC);
    default:
        return sqlite3_bind_null(statement, position);
    }
}

static Error *bind_and_step(Store *store, sqlite3_stmt *statement, const Cell *values, size_t count,
                            RowReader read, void *context) {
    for (size_t i = 0; i < count; i++) {
        if (statement_bind(statement, (int)i + 1, values[i]) != SQLITE_OK) {
            return store_error(store);
        }
    }
    int code = sqlite3_step(statement);
    for (; code == SQLITE_ROW; code = sqlite3_step(statement)) {
        if (read) {
            TRY(read(context, statement));
        }
    }
    if (code != SQLITE_DONE) {
        return store_error(store);
    }
    return NULL;
}

Error *statement_run(Store *store, const char *name, const Cell *values, size_t count,
                     RowReader read, void *context) {
    sqlite3_stmt *statement = NULL;
    TRY(prepared(store, name, &statement));
    Error *error = bind_and_step(store, statement, values, count, read, context);
    (void)sqlite3_reset(statement);
    return error;
}

Error *statement_bind_blob(Store *store, const char *name, int position, const void *bytes,
                           size_t size) {
    sqlite3_stmt *statement = NULL;
    TRY(prepared(store, name, &statement));
    if (sqlite3_bind_blob64(statement, position, bytes, size, SQLITE_STATIC) != SQLITE_OK) {
        return store_error(store);
    }
    return NULL;
}

Error *read_integer(void *integer, sqlite3_stmt *row) {
    *(int64_t *)integer = sqlite3_column_int64(row, 0);
    return NULL;
}

Cell column_cell(sqlite3_stmt *row, int column) {
    switch (sqlite3_column_type(row, column)) {
    case SQLITE_INTEGER:
        return cell_int(sqlite3_column_int64(row, column));
    case SQLITE_FLOAT:
        return cell_real(sqlite3_column_double(row, column));
    case SQLITE_NULL:
        return cell_empty();
    default:
        return cell_text((const char *)sqlite3_column_text(row, column));
    }
}

const char *column_string(Pool *pool, sqlite3_stmt *row, int column) {
    const char *text = (const char *)sqlite3_column_text(row, column);
    return text ? pool_string(pool, text) : NULL;
}

Error *transaction_end(Store *store, Error *error) {
    if (!error) {
        error = store_script(store, "commit");
    }
    if (error && !sqlite3_get_autocommit(store->database)) {
        error = error_first(error, store_script(store, "rollback"));
    }
    return error;
}
