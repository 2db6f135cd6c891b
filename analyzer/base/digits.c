/* A real is scaled by an exact power of ten until twelve digits stand before the point, and is then
 * rounded: 3.14159 becomes 314159000000, with 11 decimals. The product is itself rounded, but never
 * across a half, since halves of that size are doubles. So only a product that is exactly a half is
 * in doubt. That one, and every number that takes an exponent, is left to printf. */
#include "base/digits.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

/* "%.12g" takes an exponent below 0.0001, which has 15 decimals. */
enum { MOST_DECIMALS = 15 };
#define LEAST_SCALED 1e11
#define MOST_SCALED 999999999999.0

static const double POWERS_OF_TEN[MOST_DECIMALS + 1] = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};

/* Writes `digits` / 10^`decimals`, with all its decimals. `digits` is below 10^15. */
static size_t write_fixed(char *out, uint64_t digits, size_t decimals) {
    size_t count = decimals + 1;
    while (count <= MOST_DECIMALS && (double)digits >= POWERS_OF_TEN[count]) {
        count++;
    }
    const size_t length = decimals > 0 ? count + 1 : count;
    char *at = out + length;
    for (size_t i = 0; i < decimals; i++, digits /= 10) {
        *--at = (char)('0' + digits % 10);
    }
    if (decimals > 0) {
        *--at = '.';
    }
    for (; at > out; digits /= 10) {
        *--at = (char)('0' + digits % 10);
    }
    return length;
}

size_t digits_of_integer(char out[DIGITS_SIZE], int64_t value) {
    if (value < 0 || (double)value > MOST_SCALED) {
        return (size_t)snprintf(out, DIGITS_SIZE, "%" PRId64, value);
    }
    return write_fixed(out, (uint64_t)value, 0);
}

static size_t print_real(char out[DIGITS_SIZE], double value) {
    return (size_t)snprintf(out, DIGITS_SIZE, "%.12g", value);
}

size_t digits_of_real(char out[DIGITS_SIZE], double value) {
    if (value == 0 && !signbit(value)) {
        return write_fixed(out, 0, 0);
    }
    const double magnitude = fabs(value);
    size_t decimals = MOST_DECIMALS;
    while (decimals > 0 && magnitude * POWERS_OF_TEN[decimals - 1] >= LEAST_SCALED) {
        decimals--;
    }
    const double scaled = magnitude * POWERS_OF_TEN[decimals];
    if (!(scaled >= LEAST_SCALED && scaled <= MOST_SCALED)) {
        return print_real(out, value);
    }
    const int64_t whole = (int64_t)scaled;
    const double fraction = scaled - (double)whole;
    if (fraction == 0.5) {
        return print_real(out, value);
    }
    uint64_t digits = (uint64_t)whole + (fraction > 0.5);
    for (; decimals >= 4 && digits % 10000 == 0; decimals -= 4) {
        digits /= 10000;
    }
    for (; decimals > 0 && digits % 10 == 0; decimals--) {
        digits /= 10;
    }
    size_t length = 0;
    if (value < 0) {
        out[length++] = '-';
    }
    return length + write_fixed(out + length, digits, decimals);
}
