/* A folder's record of the files that sdnscope wrote there, in `.sdnscope-files`. With it, a later
 * run can tell its own stale output, which it removes, from the user's work, which it never loses.
 */
#ifndef SDNSCOPE_REPORT_MANIFEST_H
#define SDNSCOPE_REPORT_MANIFEST_H

#include "base/checksum.h"
#include "base/name_map.h"

typedef struct {
    const char *name;
    const char *command;
    Checksum checksum;
} ManifestEntry;

typedef struct {
    Pool *pool;
    ManifestEntry *entries;
    size_t count;
    size_t capacity;
} Manifest;

#define MANIFEST_NAME ".sdnscope-files"

/* An absent or unreadable file gives an empty manifest. */
Manifest manifest_read(Pool *pool, const char *folder);
MUST_CHECK Error *manifest_add(Manifest *manifest, ManifestEntry entry);
/* NULL where the name is not listed. */
const ManifestEntry *manifest_find(const Manifest *manifest, const char *name);
MUST_CHECK Error *manifest_write(const Manifest *manifest, const char *path);
/* "" where the file cannot be read. */
Checksum file_checksum(const char *path);

#endif
