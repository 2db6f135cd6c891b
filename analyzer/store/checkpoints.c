#include "store/checkpoints.h"

#include "store/write.h"

typedef struct {
    Pool *pool;
    const void **bytes;
    size_t *size;
} Reading;

static Error *read_state(void *context, sqlite3_stmt *row) {
    const Reading *reading = context;
    const void *state = sqlite3_column_blob(row, 0);
    *reading->size = (size_t)sqlite3_column_bytes(row, 0);
    *reading->bytes = pool_copy(reading->pool, state, *reading->size, 1);
    return pool_check(reading->pool);
}

Error *store_load_checkpoint(Store *store, Pool *pool, const char *key, const void **bytes,
                             size_t *size) {
    return statement_run(store, "select-checkpoint", CELLS(cell_text(key)), read_state,
                         &(Reading){pool, bytes, size});
}

typedef struct {
    int64_t topology_id;
    const char *key;
    const void *bytes;
    size_t size;
} Checkpoint;

static Error *save(Store *store, void *context) {
    const Checkpoint *checkpoint = context;
    const int state_position = 3; /* after the key and the topology */
    TRY(statement_bind_blob(store, "save-checkpoint", state_position, checkpoint->bytes,
                            checkpoint->size));
    return STATEMENT_DO(store, "save-checkpoint", cell_text(checkpoint->key),
                        cell_int(checkpoint->topology_id));
}

Error *store_save_checkpoint(Store *store, int64_t topology_id, const char *key, const void *bytes,
                             size_t size) {
    return store_write(store, save, &(Checkpoint){topology_id, key, bytes, size});
}

static Error *remove_if_there(Store *store, void *context) {
    const Checkpoint *checkpoint = context;
    int64_t count = 0;
    TRY(statement_run(store, "count-checkpoints", CELLS(cell_text(checkpoint->key)), read_integer,
                      &count));
    if (count == 0) {
        return NULL;
    }
    return STATEMENT_DO(store, "delete-checkpoint", cell_text(checkpoint->key));
}

Error *store_remove_checkpoint(Store *store, const char *key) {
    return store_write(store, remove_if_there, &(Checkpoint){.key = key});
}
