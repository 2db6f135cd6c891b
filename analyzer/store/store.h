/* The SQLite store. Each call is one transaction, and waits for other processes' transactions.
 * docs/store.md describes the schema. This header brings in all that the store offers. */
#ifndef SDNSCOPE_STORE_STORE_H
#define SDNSCOPE_STORE_STORE_H

#include "store/checkpoints.h"
#include "store/handle.h"
#include "store/query.h"
#include "store/runs.h"
#include "store/topologies.h"

typedef enum { STORE_EXISTING, STORE_CREATE } StoreMode;

/* A NULL path makes a store in memory. A newer or foreign file is refused untouched. An older one
 * is seen in the newest format, and stays as it is until a call has something to write. That call
 * first keeps a copy of the file beside it. */
MUST_CHECK Error *store_open(const char *path, StoreMode mode, Store **store);
void store_close(Store *store);
/* `announce` is told when the file has been upgraded, and where its copy is. */
void store_announce_upgrade(Store *store, void (*announce)(const char *line));
bool store_writable(const Store *store);

#endif
