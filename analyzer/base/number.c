#include "base/number.h"

#include "base/text.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#define NO_BREAK_SPACE "\xC2\xA0"
#define NARROW_SPACE "\xE2\x80\xAF"
#define THIN_SPACE "\xE2\x80\x89"
#define CURLY_APOSTROPHE "\xE2\x80\x99"
#define MINUS_SIGN "\xE2\x88\x92"

/* Both are far past any finite double, and only keep the loops and the sums bounded. */
enum { LARGEST_EXPONENT = 100000, LARGEST_POWER = 400 };

static const struct {
    const char *name;
    const char *spellings;
    long double fine;
} UNITS[] = {
    [UNIT_NONE] = {"no unit", "", 0},
    [UNIT_MI] = {"miles", "mi|mile|miles|mi.|meilen|millas|milhas|miglia|英里", 1609344e6L},
    [UNIT_KM] = {"km",
                 "km|kms|kilometre|kilometres|kilometer|kilometers|kilomètres|kilómetros|"
                 "quilômetros|chilometri|kilometry|км|公里|千米|キロ",
                 1e12L},
    [UNIT_M] = {"metres", "m|metre|metres|meter|meters", 1e9L},
    [UNIT_MS] = {"ms",
                 "ms|msec|msecs|millisecond|milliseconds|millisekunden|millisecondes|"
                 "milisegundos|мс|毫秒|ミリ秒",
                 1e12L},
    [UNIT_S] = {"seconds", "s|sec|secs|second|seconds", 1e15L},
    [UNIT_US] = {"microseconds", "us|\xC2\xB5s|\xCE\xBCs|usec|microsecond|microseconds", 1e9L},
};

Unit unit_named(const char *word) {
    for (size_t unit = UNIT_MI; *word && unit < COUNT_OF(UNITS); unit++) {
        if (word_in(word, UNITS[unit].spellings)) {
            return (Unit)unit;
        }
    }
    return UNIT_NONE;
}

const char *unit_name(Unit unit) {
    return UNITS[unit].name;
}

long double unit_fine(Unit unit) {
    return UNITS[unit].fine;
}

static bool is_ascii(char c) {
    return (unsigned char)c < 0x80;
}

/* The bytes of a space at `text`: plain, no-break, narrow no-break or thin. */
static size_t space_size(const char *text) {
    if (*text == ' ') {
        return 1;
    }
    if (is_ascii(*text)) {
        return 0;
    }
    if (starts_with(text, NO_BREAK_SPACE)) {
        return strlen(NO_BREAK_SPACE);
    }
    if (starts_with(text, NARROW_SPACE) || starts_with(text, THIN_SPACE)) {
        return strlen(THIN_SPACE);
    }
    return 0;
}

static size_t separator_size(const char *text, char mark) {
    const char other_mark = mark == '.' ? ',' : '.';
    if (*text == other_mark || *text == '\'') {
        return 1;
    }
    if (!is_ascii(*text) && starts_with(text, CURLY_APOSTROPHE)) {
        return strlen(CURLY_APOSTROPHE);
    }
    return space_size(text);
}

static bool has_three_digits(const char *text) {
    return is_digit(text[0]) && is_digit(text[1]) && is_digit(text[2]) && !is_digit(text[3]);
}

/* digits * 10^exponent, from `count` written digits: "12.50" is {1250, -2, 4}. */
typedef struct {
    uint64_t digits;
    long exponent;
    size_t count;
} Decimal;

static const char *take_digits(const char *text, Decimal *decimal, bool fraction) {
    for (; is_digit(*text); text++, decimal->count++) {
        const bool fits = decimal->digits < UINT64_MAX / 10 - 1;
        if (fits) {
            decimal->digits = decimal->digits * 10 + (uint64_t)(*text - '0');
            if (fraction) {
                decimal->exponent--;
            }
        } else if (!fraction) {
            decimal->exponent++;
        }
    }
    return text;
}

/* Takes each separator that exactly three digits follow, with those digits. */
static const char *take_groups(const char *text, char mark, Decimal *decimal) {
    for (;;) {
        const size_t size = separator_size(text, mark);
        if (size == 0 || !has_three_digits(text + size)) {
            return text;
        }
        text = take_digits(text + size, decimal, false);
    }
}

static const char *take_sign(const char *text, bool *negative) {
    if (!is_ascii(*text) && starts_with(text, MINUS_SIGN)) {
        *negative = true;
        return text + strlen(MINUS_SIGN);
    }
    *negative = *text == '-';
    if (*text == '-' || *text == '+') {
        return text + 1;
    }
    return text;
}

static const char *skip_spaces(const char *text) {
    for (size_t size = space_size(text); size > 0; size = space_size(text)) {
        text += size;
    }
    return text;
}

static const char *take_exponent(const char *text, Decimal *decimal) {
    if (*text != 'e' && *text != 'E') {
        return text;
    }
    const char *digits = text + 1;
    if (*digits == '-' || *digits == '+') {
        digits++;
    }
    if (!is_digit(*digits)) {
        return text;
    }
    long exponent = 0;
    for (; is_digit(*digits); digits++) {
        if (exponent < LARGEST_EXPONENT) {
            exponent = exponent * 10 + (*digits - '0');
        }
    }
    decimal->exponent += text[1] == '-' ? -exponent : exponent;
    return digits;
}

static long double decimal_value(const Decimal *decimal) {
    long double power = 1;
    for (long i = 0; i < labs(decimal->exponent) && i < LARGEST_POWER; i++) {
        power *= 10;
    }
    if (decimal->exponent < 0) {
        return (long double)decimal->digits / power;
    }
    return (long double)decimal->digits * power;
}

/* Most cells are a few digits and nothing else, which a double holds exactly. */
static const char *scan_short_whole(const char *text, double *value) {
    uint64_t whole = 0;
    size_t count = 0;
    for (; count < DBL_DIG && is_digit(text[count]); count++) {
        whole = whole * 10 + (uint64_t)(text[count] - '0');
    }
    *value = (double)whole;
    return count > 0 && text[count] == '\0' ? text + count : NULL;
}

const char *number_scan(const char *text, char mark, long double *value) {
    double whole = 0;
    const char *end = scan_short_whole(text, &whole);
    if (end) {
        *value = whole;
        return end;
    }
    bool negative = false;
    text = take_sign(text, &negative);
    Decimal decimal = {0};
    const bool may_group = *text != '0';
    text = take_digits(text, &decimal, false);
    if (may_group && decimal.count >= 1 && decimal.count <= 3) {
        text = take_groups(text, mark, &decimal);
    }
    if (*text == mark) {
        text = take_digits(text + 1, &decimal, true);
    }
    if (decimal.count == 0) {
        return NULL;
    }
    text = take_exponent(text, &decimal);
    const long double magnitude = decimal.digits == 0 ? 0 : decimal_value(&decimal);
    if (!(magnitude < 1e300L)) {
        return NULL;
    }
    *value = negative && magnitude > 0 ? -magnitude : magnitude;
    return skip_spaces(text);
}

bool number_parse(const char *text, double *value) {
    double whole = 0;
    if (scan_short_whole(text, &whole)) {
        *value = whole;
        return true;
    }
    if (text[strspn(text, "0123456789+-.eE")] != '\0') {
        return false;
    }
    char *end = NULL;
    *value = strtod(text, &end);
    return end != text && *end == '\0' && isfinite(*value);
}

double rate_unit_bps(const char *word) {
    static const char prefixes[] = "kKmMgGtT";
    const char *prefix = *word ? strchr(prefixes, *word) : NULL;
    const char *rest = prefix ? word + 1 : word;
    /* A capital B means bytes, which is refused rather than read as bits. "MBPS" tells nothing. */
    if (same_text(rest, "Bps")) {
        return 0;
    }
    const bool bits =
        word_in(rest, "bps|bit/s|bits/s|bit") || same_text(rest, "b/s") || same_text(rest, "b");
    if (!prefix) {
        return bits ? 1 : 0;
    }
    const long thousands = (prefix - prefixes) / 2 + 1;
    if (bits || *rest == '\0') {
        return pow(1000, (double)thousands);
    }
    return 0;
}

const char *number_format_exact(char out[NUMBER_TEXT_SIZE], double value) {
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(out, NUMBER_TEXT_SIZE, "%.*g", digits, value);
        if (strtod(out, NULL) == value) {
            break;
        }
    }
    return out;
}

const char *number_format_fine(char out[NUMBER_TEXT_SIZE], int64_t fine) {
    const int64_t unit = (int64_t)FINE_PER_UNIT;
    int end = snprintf(out, NUMBER_TEXT_SIZE, "%" PRId64 ".%012" PRId64, fine / unit, fine % unit);
    while (out[end - 1] == '0') {
        end--;
    }
    if (out[end - 1] == '.') {
        end--;
    }
    out[end] = '\0';
    return out;
}

const char *duration_text(char out[DURATION_TEXT_SIZE], double seconds) {
    static const struct {
        double size;
        const char *name;
    } units[] = {{31557600, "years"}, {86400, "days"}, {3600, "h"}, {60, "min"}, {1, "s"}};
    size_t unit = 0;
    while (unit + 1 < COUNT_OF(units) && seconds < 2 * units[unit].size) {
        unit++;
    }
    snprintf(out, DURATION_TEXT_SIZE, "%.6g %s", fmax(1, round(seconds / units[unit].size)),
             units[unit].name);
    return out;
}

int64_t greatest_common_divisor(int64_t a, int64_t b) {
    while (b > 0) {
        const int64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

double number_round_step(double value) {
    const double power = pow(10, floor(log10(value)));
    const double leading = value / power;
    static const double steps[] = {1, 2, 5};
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        if (leading <= steps[i]) {
            return power * steps[i];
        }
    }
    return power * 10;
}
