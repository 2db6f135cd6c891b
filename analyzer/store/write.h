/* The one way to change a store, and so the one place where an older file is upgraded. */
#ifndef SDNSCOPE_STORE_WRITE_H
#define SDNSCOPE_STORE_WRITE_H

#include "store/statement.h"

/* It may be called twice, and must use the store that it is given. It makes its checks before its
 * first change, and runs no writing statement where there is nothing to change. */
typedef Error *(*StoreWriter)(Store *store, void *context);

/* Runs `change` as one transaction. An older file is copied and migrated in the same one, unless
 * `change` fails or has nothing to write. */
MUST_CHECK Error *store_write(Store *store, StoreWriter change, void *context);

#endif
