#include "report/readable.h"

#include "base/text.h"
#include "placement/objectives/list.h"
#include "placement/objectives/sum.h"

#include <inttypes.h>

/* Three decimals, or three digits where those would show too little or too much. */
static void format_real(double value, char buffer[CELL_TEXT_SIZE]) {
    const double rounding_noise = 1e-10;
    const double size = fabs(value);
    if (size <= rounding_noise) {
        snprintf(buffer, CELL_TEXT_SIZE, "0.000");
    } else if (size < 0.01 || size >= 1e12) {
        snprintf(buffer, CELL_TEXT_SIZE, "%.3g", value);
    } else {
        snprintf(buffer, CELL_TEXT_SIZE, "%.3f", value);
    }
}

const char *cell_for_reader(Cell cell, char buffer[CELL_TEXT_SIZE]) {
    if (cell.type == CELL_TEXT) {
        return cell.text;
    }
    buffer[0] = '\0';
    if (cell.type == CELL_INT) {
        snprintf(buffer, CELL_TEXT_SIZE, "%" PRId64, cell.integer);
    } else if (cell.type == CELL_REAL) {
        format_real(cell.real, buffer);
    }
    return buffer;
}

const char *number_for_prose(double value, bool percentage, char buffer[CELL_TEXT_SIZE]) {
    const double most_decimals = 9;
    int decimals = 1;
    if (!percentage && value != 0) {
        const double for_three_digits = 2 - floor(log10(fabs(value)));
        decimals = (int)fmin(most_decimals, fmax(0, for_three_digits));
    }
    snprintf(buffer, CELL_TEXT_SIZE, "%.*f", decimals, value);
    return buffer;
}

/* The unit that `name` ends in, or NULL. `*length` is that of the name without it. */
static const char *unit_of(const char *name, size_t *length) {
    static const struct {
        const char *suffix;
        const char *unit;
    } units[] = {{"_ms", "ms"},
                 {"_pct", "%"},
                 {"_km", "km"},
                 {"_mi", "mi"},
                 {"_mbps", "Mbit/s"},
                 {"_bits", "bits"},
                 {"_bytes", "bytes"},
                 {"_switches", "switches"},
                 {"_mixed", "mixed units"}};
    *length = strlen(name);
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        const size_t size = strlen(units[i].suffix);
        if (*length > size && same_text(name + *length - size, units[i].suffix)) {
            *length -= size;
            return units[i].unit;
        }
    }
    return NULL;
}

const char *column_unit(const char *name) {
    size_t length = 0;
    return unit_of(name, &length);
}

static char title_letter(char letter, bool is_first) {
    if (letter == '_') {
        return ' ';
    }
    if (is_first && letter >= 'a' && letter <= 'z') {
        return (char)(letter - 'a' + 'A');
    }
    return letter;
}

/* The length of the longest objective's name that `words` start with, or 0. */
static size_t objective_length(Pool *pool, const char *words) {
    for (size_t length = strlen(words); length > 0; length--) {
        if (words[length] == '-' && objective_named(pool_substring(pool, words, length))) {
            return length;
        }
    }
    return 0;
}

/* A sum's column has lost its signs, which the objectives' names let us put back:
 * "latency_mean_2_5_site_cost_mixed" is that of latency-mean+2.5*site-cost. NULL for any other. */
static const char *sum_title(Pool *pool, const char *name) {
    Text hyphenated = {.pool = pool};
    for (const char *at = name; *at; at++) {
        text_append(&hyphenated, *at == '_' ? "-" : at, 1);
    }
    Text sum = {.pool = pool};
    const char *rest = text_string(&hyphenated);
    while (strchr(rest, '-')) {
        for (size_t digits = strspn(rest, "0123456789"); digits > 0 && rest[digits] == '-';
             digits = strspn(rest, "0123456789")) {
            text_append(&sum, rest, digits);
            rest += digits + 1;
            text_add(&sum, is_digit(*rest) ? "." : "*");
        }
        const size_t length = objective_length(pool, rest);
        if (length == 0) {
            return NULL;
        }
        text_append(&sum, rest, length);
        rest += length + 1;
        text_add(&sum, strchr(rest, '-') ? "+" : "");
    }
    if (!strpbrk(text_string(&sum), "+*")) {
        return NULL;
    }
    const Objective *objective = NULL;
    Error *unknown = objective_parse(pool, text_string(&sum), "", &objective);
    if (unknown) {
        error_free(unknown);
        return NULL;
    }
    return same_text(rest, "mixed") ? objective->title
                                    : pool_format(pool, "%s (%s)", objective->title, rest);
}

const char *column_title(Pool *pool, const char *name) {
    const char *of_sum = sum_title(pool, name);
    if (of_sum) {
        return of_sum;
    }
    size_t length = 0;
    const char *unit = unit_of(name, &length);
    Text title = {.pool = pool};
    for (size_t at = 0; at < length;) {
        const bool starts_word = at == 0 || name[at - 1] == '_';
        if (starts_word && starts_with(name + at, "ci_")) {
            text_add(&title, "CI");
            at += strlen("ci");
        } else if (starts_word && starts_with(name + at, "sd_")) {
            text_add(&title, "SD");
            at += strlen("sd");
        } else {
            const char letter = title_letter(name[at], at == 0);
            text_append(&title, &letter, 1);
            at++;
        }
    }
    if (unit) {
        text_format(&title, " (%s)", unit);
    }
    return text_string(&title);
}
