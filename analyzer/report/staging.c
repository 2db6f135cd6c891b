#include "report/staging.h"

#include "base/parallel.h"
#include "base/text.h"
#include "report/manifest.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { WRITE_BUFFER_BYTES = 1 << 17 };

static void make_destination(Staging *staging) {
    const char *destination = staging->destination;
    for (size_t length = 1; length <= strlen(destination); length++) {
        if (destination[length] != '/' && destination[length] != '\0') {
            continue;
        }
        const char *folder = pool_substring(staging->pool, destination, length);
        if (mkdir(folder, 0777) == 0) {
            string_set_add(&staging->created, staging->pool, folder);
        }
    }
}

/* Returns 0, or the reason for failing as an errno. */
static int make_hidden_folder(Staging *staging) {
    Text folder = {.pool = staging->pool};
    text_format(&folder, "%s/" STAGING_TEMPLATE, staging->destination);
    if (staging->pool->failed) {
        return ENOMEM;
    }
    const FolderLock turn = folder_lock_turn(staging->destination);
    if (turn == NO_LOCK && errno == ENOENT) {
        return ENOENT;
    }
    if (turn != NO_LOCK) {
        folder_lock_remove_abandoned(staging->pool, staging->destination);
    }
    int reason = 0;
    if (mkdtemp(folder.data)) {
        staging->folder = folder.data;
        staging->claim = folder_lock_claim(staging->pool, staging->folder);
    } else {
        reason = errno;
    }
    folder_lock_release(turn);
    return reason;
}

Error *staging_begin(Staging *staging, const char *destination) {
    /* Another run that made the destination may remove it again while it is empty. */
    const int most_attempts = 100;
    staging->destination = destination;
    int reason = ENOENT;
    for (int attempt = 0; reason == ENOENT && attempt < most_attempts; attempt++) {
        make_destination(staging);
        reason = make_hidden_folder(staging);
    }
    if (reason != 0) {
        return error_new("cannot write in %s: %s; name a folder that you can write in", destination,
                         strerror(reason));
    }
    return NULL;
}

const char *staging_path(const Staging *staging, const char *name) {
    return pool_format(staging->pool, "%s/%s", staging->folder, name);
}

bool same_file(const char *path, const char *other) {
    struct stat a;
    struct stat b;
    return stat(path, &a) == 0 && stat(other, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

static const char *final_path(const Staging *staging, const char *name) {
    return pool_format(staging->pool, "%s/%s", staging->destination, name);
}

static bool is_protected(const Staging *staging, const char *path) {
    bool found = false;
    for (size_t i = 0; i < staging->protected_paths.count; i++) {
        found |= same_file(path, staging->protected_paths.items[i]);
    }
    return found;
}

static Error *check_replaceable(const Staging *staging, const char *name) {
    const char *path = final_path(staging, name);
    struct stat target;
    if (stat(path, &target) != 0) {
        return NULL;
    }
    if (!S_ISREG(target.st_mode)) {
        return error_new(
            "%s is in the way and is not an ordinary file; move it, or write elsewhere", path);
    }
    if (is_protected(staging, path)) {
        return error_new("%s is an input of this command and would be overwritten; write elsewhere",
                         path);
    }
    return NULL;
}

Error *staging_write(Staging *staging, const char *name, FileWriter write, const void *context) {
    TRY(check_replaceable(staging, name));
    FILE *out = fopen(staging_path(staging, name), "w");
    if (!out) {
        return error_new("cannot write %s/%s: %s", staging->destination, name, strerror(errno));
    }
    /* The default buffer costs a system call for every few rows of a large table. */
    char buffer[WRITE_BUFFER_BYTES];
    (void)setvbuf(out, buffer, _IOFBF, sizeof buffer);
    Error *error = write(out, context);
    const bool failed = ferror(out) != 0;
    if (fclose(out) != 0 || failed) {
        error = error_first(
            error_new("cannot write %s/%s: %s", staging->destination, name, strerror(errno)),
            error);
    }
    return error;
}

static int is_file_name(const struct dirent *entry) {
    return !word_in(entry->d_name, ".|..|" CLAIM_NAME);
}

static Error *move(const char *from, const char *to) {
    if (rename(from, to) != 0) {
        return error_new("cannot replace %s: %s", to, strerror(errno));
    }
    return NULL;
}

static Error *move_into_place(const Staging *staging, const char *name) {
    return move(staging_path(staging, name), final_path(staging, name));
}

/* Sets a file aside unless it is one that sdnscope wrote, or has the same bytes as the new one. */
static Error *keep_users_file(Staging *staging, const Manifest *before,
                              const ManifestEntry *fresh) {
    const char *path = final_path(staging, fresh->name);
    const ManifestEntry *recorded = manifest_find(before, fresh->name);
    const Checksum present = file_checksum(path);
    const bool as_we_left_it = recorded && same_text(present.hex, recorded->checksum.hex);
    if (access(path, F_OK) != 0 || as_we_left_it || same_text(present.hex, fresh->checksum.hex)) {
        return NULL;
    }
    const char *aside = path;
    for (int number = 1; access(aside, F_OK) == 0; number++) {
        aside = pool_format(staging->pool, "%s.~%d~", path, number);
    }
    notes_add(&staging->notes, staging->pool, SEVERITY_WARNING, "file-set-aside",
              "%s was not as sdnscope left it, and is kept as %s", fresh->name, aside);
    return move(path, aside);
}

/* Removes what was listed and no longer is, unless it is an input or has been edited. */
static void remove_stale_files(const Staging *staging, const Manifest *before,
                               const Manifest *after) {
    for (size_t i = 0; i < before->count; i++) {
        const ManifestEntry *old = &before->entries[i];
        const char *path = final_path(staging, old->name);
        if (manifest_find(after, old->name) || is_protected(staging, path)) {
            continue;
        }
        const Checksum present = file_checksum(path);
        if (same_text(present.hex, old->checksum.hex)) {
            (void)unlink(path);
        }
    }
}

static Error *commit_with_manifest(Staging *staging, struct dirent **entries, int count) {
    const Manifest before = manifest_read(staging->pool, staging->destination);
    Manifest after = {.pool = staging->pool};
    for (int i = 0; i < count; i++) {
        TRY(manifest_add(
            &after, (ManifestEntry){entries[i]->d_name, staging->command,
                                    file_checksum(staging_path(staging, entries[i]->d_name))}));
    }
    for (size_t i = 0; i < before.count; i++) {
        const ManifestEntry *old = &before.entries[i];
        const bool of_another_command = !same_text(old->command, staging->command);
        if (of_another_command && !manifest_find(&after, old->name)) {
            TRY(manifest_add(&after, *old));
        }
    }
    TRY(manifest_write(&after, staging_path(staging, MANIFEST_NAME)));
    for (size_t i = 0; i < (size_t)count; i++) {
        TRY(keep_users_file(staging, &before, &after.entries[i]));
        TRY(move_into_place(staging, after.entries[i].name));
    }
    remove_stale_files(staging, &before, &after);
    return move_into_place(staging, MANIFEST_NAME);
}

static Error *commit(Staging *staging, struct dirent **entries, int count) {
    TRY(interruption_check());
    TRY(pool_check(staging->pool));
    for (int i = 0; i < count; i++) {
        TRY(check_replaceable(staging, entries[i]->d_name));
    }
    if (staging->command) {
        return commit_with_manifest(staging, entries, count);
    }
    for (int i = 0; i < count; i++) {
        TRY(move_into_place(staging, entries[i]->d_name));
    }
    return NULL;
}

static void clear_away(Staging *staging, bool failed) {
    if (staging->folder) {
        (void)unlink(staging_path(staging, MANIFEST_NAME));
        folder_lock_release(staging->claim);
        (void)unlink(staging_path(staging, CLAIM_NAME));
        (void)rmdir(staging->folder);
    }
    for (size_t i = staging->created.count; failed && i-- > 0;) {
        (void)rmdir(staging->created.items[i]);
    }
    staging->folder = NULL;
}

Error *staging_end(Staging *staging, Error *error) {
    struct dirent **entries = NULL;
    int count = 0;
    if (staging->folder) {
        count = scandir(staging->folder, &entries, is_file_name, alphasort);
    }
    if (!error && count < 0) {
        error = error_new("cannot list %s: %s", staging->folder, strerror(errno));
    }
    if (!error) {
        const FolderLock turn = folder_lock_turn(staging->destination);
        error = commit(staging, entries, count);
        folder_lock_release(turn);
    }
    for (int i = 0; i < count; i++) {
        if (error) {
            (void)unlink(staging_path(staging, entries[i]->d_name));
        }
        free(entries[i]);
    }
    free(entries);
    clear_away(staging, error != NULL);
    return error;
}

Error *staging_try(Staging *staging, const char *destination) {
    Error *error = staging_begin(staging, destination);
    clear_away(staging, true);
    return error;
}
