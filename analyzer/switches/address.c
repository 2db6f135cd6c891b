#include "switches/address.h"

#include "base/text.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

#define DECIMAL_DIGITS "0123456789"
#define HEX_DIGITS DECIMAL_DIGITS "abcdefABCDEF"

enum { DPID_DIGITS = 16, MAC_BYTES = 6 };

const char *address_reserved_as(uint32_t address, Prefix subnet) {
    static const struct {
        Prefix block;
        const char *use;
    } reserved[] = {
        {{0x00000000, 8}, "in 0.0.0.0/8, which is for a host that does not yet know its address"},
        {{0x7f000000, 8}, "in 127.0.0.0/8, which is for loopback"},
        {{0xe0000000, 4}, "in 224.0.0.0/4, which is for multicast"},
        {{0xffffffff, ADDRESS_BITS}, "the broadcast address of every link"}};
    for (size_t i = 0; i < COUNT_OF(reserved); i++) {
        if (prefix_holds(reserved[i].block, address)) {
            return reserved[i].use;
        }
    }
    if (!prefix_reserves_its_ends(subnet)) {
        return NULL;
    }
    if (address == subnet.first) {
        return "the prefix's network address";
    }
    return address == prefix_last(subnet) ? "the prefix's broadcast address" : NULL;
}

/* Moves past a number up to `most`. A leading zero is refused, since other tools read octal. */
static bool take_number(const char **text, uint32_t most, uint32_t *number) {
    const size_t digits = strspn(*text, DECIMAL_DIGITS);
    if (digits == 0 || digits > 3 || (digits > 1 && **text == '0')) {
        return false;
    }
    *number = (uint32_t)strtoul(*text, NULL, 10);
    *text += digits;
    return *number <= most;
}

static bool take_address(const char **text, uint32_t *address) {
    *address = 0;
    for (int i = 0; i < 4; i++) {
        uint32_t byte = 0;
        if (i > 0 && *(*text)++ != '.') {
            return false;
        }
        if (!take_number(text, UINT8_MAX, &byte)) {
            return false;
        }
        *address = *address << 8 | byte;
    }
    return true;
}

bool address_parse(const char *text, uint32_t *address) {
    return take_address(&text, address) && *text == '\0';
}

bool prefix_parse(const char *text, Prefix *prefix) {
    prefix->length = ADDRESS_BITS;
    if (!take_address(&text, &prefix->first)) {
        return false;
    }
    if (*text == '/') {
        text++;
        if (!take_number(&text, ADDRESS_BITS, &prefix->length) || prefix->length == 0) {
            return false;
        }
    }
    const uint32_t host_bits = prefix_last((Prefix){0, prefix->length});
    return *text == '\0' && (prefix->first & host_bits) == 0;
}

static bool is_hex_pairs(const char *text, size_t pairs) {
    for (size_t i = 0; i < pairs; i++, text += 3) {
        const char end = i + 1 < pairs ? ':' : '\0';
        if (strspn(text, HEX_DIGITS) != 2 || text[2] != end) {
            return false;
        }
    }
    return true;
}

bool mac_is_valid(const char *text) {
    if (!is_hex_pairs(text, MAC_BYTES)) {
        return false;
    }
    const bool is_group = strtoul(text, NULL, 16) % 2 == 1;
    return !is_group && !same_text(text, "00:00:00:00:00:00");
}

bool dpid_parse(const char *text, uint64_t *dpid) {
    if (is_hex_pairs(text, DPID_DIGITS / 2)) {
        *dpid = 0;
        for (size_t i = 0; i < DPID_DIGITS / 2; i++) {
            *dpid = *dpid << 8 | strtoul(text + 3 * i, NULL, 16);
        }
        return true;
    }
    bool is_hex = strlen(text) == DPID_DIGITS;
    if (starts_with(text, "openflow:")) {
        text += strlen("openflow:");
        is_hex = false;
    } else if (starts_with(text, "0x") || starts_with(text, "of:")) {
        text += strlen(*text == '0' ? "0x" : "of:");
        is_hex = true;
    }
    if (*text == '\0' || text[strspn(text, is_hex ? HEX_DIGITS : DECIMAL_DIGITS)] != '\0') {
        return false;
    }
    errno = 0;
    *dpid = strtoull(text, NULL, is_hex ? 16 : 10);
    return errno == 0;
}

const char *address_text(Pool *pool, uint32_t address) {
    return pool_format(pool, "%u.%u.%u.%u", address >> 24, address >> 16 & UINT8_MAX,
                       address >> 8 & UINT8_MAX, address & UINT8_MAX);
}

const char *prefix_text(Pool *pool, Prefix prefix) {
    return pool_format(pool, "%s/%u", address_text(pool, prefix.first), prefix.length);
}

const char *dpid_text(Pool *pool, uint64_t dpid) {
    return pool_format(pool, "%016" PRIx64, dpid);
}
