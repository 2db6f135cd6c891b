/* IPv4 addresses, Ethernet addresses and datapath ids, to and from text. */
#ifndef SDNSCOPE_SWITCHES_ADDRESS_H
#define SDNSCOPE_SWITCHES_ADDRESS_H

#include "base/pool.h"

#include <stdint.h>

enum { ADDRESS_BITS = 32 };

typedef struct {
    uint32_t first;
    uint32_t length; /* in bits, from 1 */
} Prefix;

static inline uint32_t prefix_last(Prefix prefix) {
    return prefix.first | (uint32_t)((UINT64_C(1) << (ADDRESS_BITS - prefix.length)) - 1);
}
static inline bool prefix_holds(Prefix prefix, uint32_t address) {
    return address >= prefix.first && address <= prefix_last(prefix);
}
/* A /31 or a /32 has neither a network address nor a broadcast address. */
static inline bool prefix_reserves_its_ends(Prefix prefix) {
    return prefix.length < ADDRESS_BITS - 1;
}
/* 224.0.0.0/4. */
static inline bool address_is_multicast(uint32_t address) {
    return address >> 28 == 0xe;
}

/* What `address` is, if no host in `subnet` can have it, such as "the prefix's broadcast address".
 * Otherwise NULL. */
const char *address_reserved_as(uint32_t address, Prefix subnet);

bool address_parse(const char *text, uint32_t *address);
/* "10.0.1.0/24", with no bit set past the length. A bare address is a /32. */
bool prefix_parse(const char *text, Prefix *prefix);
/* Six pairs of hexadecimal digits, joined by colons, that name one interface. */
bool mac_is_valid(const char *text);
/* Hexadecimal if it has 16 digits or colons, or follows "0x" or "of:"; else decimal. */
bool dpid_parse(const char *text, uint64_t *dpid);

const char *address_text(Pool *pool, uint32_t address);
const char *prefix_text(Pool *pool, Prefix prefix);
/* 16 hexadecimal digits. */
const char *dpid_text(Pool *pool, uint64_t dpid);

#endif
