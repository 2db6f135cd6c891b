/* A store's format, and the files of queries/migrations/ that raise it. */
#ifndef SDNSCOPE_STORE_MIGRATIONS_H
#define SDNSCOPE_STORE_MIGRATIONS_H

#include "store/statement.h"

/* The format of a database with nothing in it. */
enum { BLANK_FORMAT = 0 };

int64_t newest_format(void);
/* Refuses another program's database, and a format newer than this program's. */
MUST_CHECK Error *format_read(Store *store, int64_t *format);
/* Inside a write transaction, takes the store from whatever format it has to the newest. */
MUST_CHECK Error *format_migrate(Store *store);

#endif
