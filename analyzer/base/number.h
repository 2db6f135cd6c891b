/* Numbers and units as people write them. Nothing here depends on the locale. */
#ifndef SDNSCOPE_BASE_NUMBER_H
#define SDNSCOPE_BASE_NUMBER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define KM_PER_MILE 1.609344

/* Lengths are held in nanometres and delays in femtoseconds: both are 1e12 to the km or the ms,
 * and a millionth of a mile is a whole number of them, so that decimal inputs tie exactly. */
#define FINE_PER_UNIT 1e12
#define MAX_FINE 1000000000000000000LL

typedef enum { UNIT_NONE, UNIT_MI, UNIT_KM, UNIT_M, UNIT_MS, UNIT_S, UNIT_US } Unit;
/* The units from UNIT_MI on, in order. */
#define UNIT_CHOICES "mi|km|m|ms|s|us"

Unit unit_named(const char *word);
const char *unit_name(Unit unit);
static inline bool unit_is_time(Unit unit) {
    return unit >= UNIT_MS;
}
/* Nanometres or femtoseconds in one `unit`. */
long double unit_fine(Unit unit);

/* Reads a number whose decimal mark is `mark` ('.' or ','), with or without groups of three digits
 * set off by the other mark, a space or an apostrophe. Returns what follows it, past any spaces,
 * or NULL where `text` does not start with a finite number. */
const char *number_scan(const char *text, char mark, long double *value);
/* The whole of `text` as a plain number: a decimal point and no groups. */
bool number_parse(const char *text, double *value);
/* Bit/s in one of a rate unit such as "Gbit/s", "Mbps" or "G"; 0 for any other word. */
double rate_unit_bps(const char *word);

enum { NUMBER_TEXT_SIZE = 40 };
/* Writes the shortest decimal that reads back as `value`. Returns `out`. */
const char *number_format_exact(char out[NUMBER_TEXT_SIZE], double value);
/* Writes nanometres as km, or femtoseconds as ms, without loss. Returns `out`. */
const char *number_format_fine(char out[NUMBER_TEXT_SIZE], int64_t fine);

enum { DURATION_TEXT_SIZE = 32 };
/* Writes "3 s", "12 min" and so on, up to years. Returns `out`. */
const char *duration_text(char out[DURATION_TEXT_SIZE], double seconds);

int64_t greatest_common_divisor(int64_t a, int64_t b);
/* For hot loops, where fmax would be a library call. Neither may be NaN. */
static inline double larger(double a, double b) {
    return a > b ? a : b;
}

/* The least of 1, 2, 5, 10, 20... times a power of ten that is at least `value` (> 0). */
double number_round_step(double value);

/* More than the rounding of a long sum, as a share of it. */
#define ROUNDING_SHARE 1e-11

static inline bool clearly_less(double a, double b) {
    return a < b * (b < 0 ? 1 + ROUNDING_SHARE : 1 - ROUNDING_SHARE);
}

#endif
