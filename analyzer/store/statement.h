/* What the store's files share: statements by name, cells in and out, and transactions. */
#ifndef SDNSCOPE_STORE_STATEMENT_H
#define SDNSCOPE_STORE_STATEMENT_H

#include "base/table.h"
#include "store/handle.h"

#include <sqlite3.h>

enum { CACHED_STATEMENTS = 64 };

typedef struct {
    const char *name;
    sqlite3_stmt *statement;
} CachedStatement;

struct Store {
    sqlite3 *database;
    char *path; /* for messages */
    CachedStatement cache[CACHED_STATEMENTS];
    size_t cached;
    Store *older_file; /* owned; NULL unless `database` is a migrated stand-in for it */
    void (*announce)(const char *line); /* or NULL */
};

/* With "./" in front, no file's name is taken for a URI or for ":memory:". */
const char *name_for_sqlite(Pool *pool, const char *path);
/* Closes `database`, with its cached statements. */
void store_disconnect(Store *store);

MAKES_ERROR Error *store_error(const Store *store);
/* The text of a statement in queries/store.sql. */
const char *statement_text(Pool *pool, const char *name);
MUST_CHECK Error *store_execute(Store *store, const char *sql);
/* For named text that holds several statements and takes no values. */
MUST_CHECK Error *store_script(Store *store, const char *name);

typedef Error *(*RowReader)(void *context, sqlite3_stmt *row);

/* Runs a statement of queries/store.sql with `values` for its parameters. `read` may be NULL.
 * `name` must be a literal. */
MUST_CHECK Error *statement_run(Store *store, const char *name, const Cell *values, size_t count,
                                RowReader read, void *context);
#define CELLS(...) (const Cell[]){__VA_ARGS__}, sizeof((const Cell[]){__VA_ARGS__}) / sizeof(Cell)
#define STATEMENT_DO(store, name, ...) statement_run(store, name, CELLS(__VA_ARGS__), NULL, NULL)

/* Binds borrowed bytes for the statement's next run. */
MUST_CHECK Error *statement_bind_blob(Store *store, const char *name, int position,
                                      const void *bytes, size_t size);

/* A RowReader for the first column as an int64_t. */
Error *read_integer(void *integer, sqlite3_stmt *row);
int statement_bind(sqlite3_stmt *statement, int position, Cell value);
/* Text lasts until the statement's next step. */
Cell column_cell(sqlite3_stmt *row, int column);
/* A copy, or NULL for NULL. */
const char *column_string(Pool *pool, sqlite3_stmt *row, int column);

/* Takes `error`: commits without one, else rolls back. Follows "begin-write" or "begin-read". */
MUST_CHECK Error *transaction_end(Store *store, Error *error);

#endif
