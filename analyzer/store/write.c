#include "store/write.h"

#include "store/copies.h"
#include "store/migrations.h"

#include <stdlib.h>
#include <unistd.h>

typedef struct {
    Pool pool;
    int64_t old_format;
    const char *copy_path; /* NULL where no copy was needed */
} Upgrade;

/* The format is read again under the lock, as another process may have got there first. */
static Error *copy_and_migrate(Store *file, Upgrade *upgrade) {
    TRY(format_read(file, &upgrade->old_format));
    if (upgrade->old_format != BLANK_FORMAT && upgrade->old_format < newest_format()) {
        TRY(copy_beside(file, &upgrade->pool, upgrade->old_format, &upgrade->copy_path));
    }
    return format_migrate(file);
}

/* The copy goes only if the file is seen to be as it was. */
static void discard_copy(Store *file, const Upgrade *upgrade) {
    int64_t format = BLANK_FORMAT;
    Error *error = format_read(file, &format);
    if (!error && format == upgrade->old_format) {
        (void)unlink(upgrade->copy_path);
    }
    error_free(error);
}

static Error *upgrade_and_write(Store *file, Upgrade *upgrade, StoreWriter change, void *context) {
    TRY(store_script(file, "begin-write"));
    Error *error = copy_and_migrate(file, upgrade);
    if (!error) {
        error = change(file, context);
    }
    error = transaction_end(file, error);
    if (error && upgrade->copy_path) {
        discard_copy(file, upgrade);
    }
    return error;
}

static void replace_stand_in(Store *store) {
    Store *file = store->older_file;
    file->announce = store->announce;
    store_disconnect(store);
    free(store->path);
    *store = *file;
    free(file);
}

static void announce_upgrade(const Store *store, Upgrade *upgrade) {
    if (!upgrade->copy_path || !store->announce) {
        return;
    }
    store->announce(pool_format(
        &upgrade->pool,
        "%s was upgraded from format %d to %d, which older releases refuse; the file as it was is "
        "kept as %s",
        store->path, (int)upgrade->old_format, (int)newest_format(), upgrade->copy_path));
}

Error *store_write(Store *store, StoreWriter change, void *context) {
    if (!store->older_file) {
        TRY(store_script(store, "begin-write"));
        return transaction_end(store, change(store, context));
    }
    /* The stand-in refuses the first write. Any other outcome needs no upgrade. */
    Error *error = change(store, context);
    if (!error_is_unwritable(error)) {
        return error;
    }
    error_free(error);
    Upgrade upgrade = {0};
    error = upgrade_and_write(store->older_file, &upgrade, change, context);
    if (!error) {
        announce_upgrade(store, &upgrade);
        replace_stand_in(store);
    }
    pool_free(&upgrade.pool);
    return error;
}
