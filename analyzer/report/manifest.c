#include "report/manifest.h"

#include "base/text.h"

#include <errno.h>

Error *manifest_add(Manifest *manifest, ManifestEntry entry) {
    TRY(POOL_RESERVE(manifest->pool, manifest->entries, manifest->capacity, manifest->count + 1));
    manifest->entries[manifest->count++] = entry;
    return NULL;
}

Manifest manifest_read(Pool *pool, const char *folder) {
    Manifest manifest = {.pool = pool};
    FILE *file = fopen(pool_format(pool, "%s/" MANIFEST_NAME, folder), "r");
    ManifestEntry entry;
    char command[32];
    char name[128];
    while (file && fscanf(file, "%64s %31s %127s", entry.checksum.hex, command, name) == 3) {
        entry.command = pool_string(pool, command);
        entry.name = pool_string(pool, name);
        error_free(strchr(name, '/') ? NULL : manifest_add(&manifest, entry));
    }
    if (file) {
        (void)fclose(file);
    }
    return manifest;
}

const ManifestEntry *manifest_find(const Manifest *manifest, const char *name) {
    for (size_t i = 0; i < manifest->count; i++) {
        if (same_text(manifest->entries[i].name, name)) {
            return &manifest->entries[i];
        }
    }
    return NULL;
}

Error *manifest_write(const Manifest *manifest, const char *path) {
    FILE *file = fopen(path, "w");
    for (size_t i = 0; file && i < manifest->count; i++) {
        fprintf(file, "%s %s %s\n", manifest->entries[i].checksum.hex, manifest->entries[i].command,
                manifest->entries[i].name);
    }
    return file && fclose(file) == 0 ? NULL
                                     : error_new("cannot write %s: %s", path, strerror(errno));
}

Checksum file_checksum(const char *path) {
    FILE *file = fopen(path, "rb");
    if (!file) {
        return (Checksum){""};
    }
    ChecksumState state = checksum_start();
    char block[1 << 16];
    for (size_t size; (size = fread(block, 1, sizeof block, file)) > 0;) {
        checksum_add(&state, block, size);
    }
    (void)fclose(file);
    return checksum_finish(&state);
}
