/* Copies of a whole store. */
#ifndef SDNSCOPE_STORE_COPIES_H
#define SDNSCOPE_STORE_COPIES_H

#include "store/statement.h"

/* Replaces the content of `to`. Returns SQLITE_OK or another of SQLite's codes. */
int database_copy(sqlite3 *from, sqlite3 *to);
/* Copies the store's file to PATH.format-N.bak, or to PATH.format-N.2.bak and so on where that name
 * is taken. The caller holds the write lock and has changed nothing yet. A failure leaves no file,
 * and is marked unwritable. */
MUST_CHECK Error *copy_beside(Store *store, Pool *pool, int64_t format, const char **copy_path);

#endif
