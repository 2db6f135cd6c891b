#include "base/number.h"

#include "base/text.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

static const struct {
    const char *name;
    const char *spellings;
    long double fine;
} UNITS[] = {
    [UNIT_NONE] = {"no unit", "", 0},
    [UNIT_MI] = {"miles", "mi|mile|miles|mi.", 1609344e6L},
    [UNIT_KM] = {"km", "km|kms|kilometre|kilometres|kilometer|kilometers", 1e12L},
    [UNIT_M] = {"metres", "m|metre|metres|meter|meters", 1e9L},
    [UNIT_MS] = {"ms", "ms|msec|msecs|millisecond|milliseconds", 1e12L},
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

/* The bytes of a space at `text`: plain, no-break, narrow no-break or thin. */
static size_t space_size(const char *text) {
    if (*text == ' ') {
        return 1;
    }
    if ((unsigned char)*text < 0x80) {
        return 0;
    }
    if (starts_with(text, "\xC2\xA0")) {
        return 2;
    }
    return starts_with(text, "\xE2\x80\xAF") || starts_with(text, "\xE2\x80\x89") ? 3 : 0;
}

/* The bytes of a separator at `text` that exactly three digits follow. */
static size_t group_separator_size(const char *text, char mark) {
    size_t size = *text == (mark == '.' ? ',' : '.') || *text == '\'' ? 1 : space_size(text);
    if (size == 0 && *text == '\xE2' && starts_with(text, "\xE2\x80\x99")) {
        size = 3;
    }
    const char *digits = text + size;
    return size > 0 && is_digit(digits[0]) && is_digit(digits[1]) && is_digit(digits[2]) &&
                   !is_digit(digits[3])
               ? size
               : 0;
}

typedef struct {
    uint64_t digits;
    long exponent;
    size_t count;
} Decimal;

static const char *take_digits(const char *text, Decimal *decimal, bool fraction) {
    for (; is_digit(*text); text++, decimal->count++) {
        if (decimal->digits < UINT64_MAX / 10 - 1) {
            decimal->digits = decimal->digits * 10 + (uint64_t)(*text - '0');
            decimal->exponent -= fraction;
        } else {
            decimal->exponent += !fraction;
        }
    }
    return text;
}

static const char *take_exponent(const char *text, Decimal *decimal) {
    if (*text != 'e' && *text != 'E') {
        return text;
    }
    const char *digits = text + 1 + (text[1] == '-' || text[1] == '+');
    if (!is_digit(*digits)) {
        return text;
    }
    long exponent = 0;
    for (; is_digit(*digits); digits++) {
        exponent = exponent < 100000 ? exponent * 10 + (*digits - '0') : exponent;
    }
    decimal->exponent += text[1] == '-' ? -exponent : exponent;
    return digits;
}

static long double decimal_value(const Decimal *decimal) {
    long double power = 1;
    for (long i = 0; i < labs(decimal->exponent) && i < 400; i++) {
        power *= 10;
    }
    return decimal->exponent < 0 ? (long double)decimal->digits / power
                                 : (long double)decimal->digits * power;
}

const char *number_scan(const char *text, char mark, long double *value) {
    const bool minus_sign = *text == '\xE2' && starts_with(text, "\xE2\x88\x92");
    const bool negative = *text == '-' || minus_sign;
    text += minus_sign ? 3 : *text == '-' || *text == '+';
    Decimal decimal = {0};
    const bool may_group = *text != '0';
    text = take_digits(text, &decimal, false);
    if (may_group && decimal.count >= 1 && decimal.count <= 3) {
        for (size_t size; (size = group_separator_size(text, mark)) > 0;) {
            text = take_digits(text + size, &decimal, false);
        }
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
    for (size_t size; (size = space_size(text)) > 0;) {
        text += size;
    }
    return text;
}

bool number_parse(const char *text, double *value) {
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
    /* A capital B before "/s" means bytes, which is refused rather than read as bits. */
    const bool bits =
        word_in(rest, "bps|bit/s|bits/s|bit") || same_text(rest, "b/s") || same_text(rest, "b");
    if (!prefix) {
        return bits ? 1 : 0;
    }
    const long thousands = (prefix - prefixes) / 2 + 1;
    return bits || *rest == '\0' ? pow(1000, (double)thousands) : 0;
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
    out[out[end - 1] == '.' ? end - 1 : end] = '\0';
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
    return power * (leading <= 1 ? 1 : leading <= 2 ? 2 : leading <= 5 ? 5 : 10);
}
