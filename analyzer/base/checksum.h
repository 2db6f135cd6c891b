/* SHA-256 in hexadecimal, as sha256sum prints it. */
#ifndef SDNSCOPE_BASE_CHECKSUM_H
#define SDNSCOPE_BASE_CHECKSUM_H

#include <nettle/sha2.h>
#include <stddef.h>

typedef struct {
    char hex[2 * SHA256_DIGEST_SIZE + 1];
} Checksum;

typedef struct sha256_ctx ChecksumState;

ChecksumState checksum_start(void);
void checksum_add(ChecksumState *state, const void *bytes, size_t size);
/* Adds the text and its end, so that neighbours cannot run together. NULL counts as "". */
void checksum_add_text(ChecksumState *state, const char *text);
Checksum checksum_finish(ChecksumState *state);
Checksum checksum_of(const void *bytes, size_t size);

#endif
