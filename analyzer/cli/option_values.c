/* An option's text as a number in its kind's unit. */
#include "cli/options.h"

#include "base/number.h"
#include "base/text.h"

#include <math.h>
#include <stdlib.h>

#define LIGHT_M_PER_S 299792458.0

/* The kind's units in one `suffix`, or NaN where the suffix does not suit it. */
static double suffix_factor(OptionKind kind, const char *suffix, double number) {
    const Unit unit = unit_named(suffix);
    const double ms = unit_is_time(unit)               ? (double)unit_fine(unit) / FINE_PER_UNIT
                      : word_in(suffix, "min|minutes") ? 6e4
                      : word_in(suffix, "h")           ? 3.6e6
                                                       : NAN;
    const double bps = rate_unit_bps(suffix) > 0 ? rate_unit_bps(suffix) : NAN;
    const bool bare = *suffix == '\0';
    switch (kind) {
    case KIND_MS:
        return bare ? 1 : ms;
    case KIND_SECONDS:
        return bare ? 1 : ms / 1000;
    case KIND_KM:
        return unit == UNIT_NONE || unit_is_time(unit) ? NAN
                                                       : (double)unit_fine(unit) / FINE_PER_UNIT;
    case KIND_RATE:
        return bare ? 1 : bps;
    case KIND_MBPS:
        return bare ? 1 : bps / 1e6;
    case KIND_SPEED:
        return bare || same_text(suffix, "m/s") ? 1
               : same_text(suffix, "km/s")      ? 1000
               : same_text(suffix, "c")         ? LIGHT_M_PER_S
                                                : NAN;
    case KIND_SHARE:
        return same_text(suffix, "%") || (bare && number > 1) ? 0.01 : bare && number < 1 ? 1 : NAN;
    default:
        return bare ? 1 : NAN;
    }
}

Error *option_parse(const Option *option, const char *text, double *number) {
    static const char *const expected[] = {[KIND_WHOLE] = "a whole number",
                                           [KIND_NUMBER] = "a number",
                                           [KIND_MS] = "a time, such as 5ms",
                                           [KIND_SECONDS] = "a time, such as 30s or 10min",
                                           [KIND_KM] = "a length with its unit, such as 100km",
                                           [KIND_RATE] = "a rate, such as 10Gbps or 1e9",
                                           [KIND_MBPS] = "a rate, such as 100Mbps",
                                           [KIND_SPEED] = "a speed, such as 2e8 or 0.67c",
                                           [KIND_SHARE] = "a share, such as 95%"};
    static const char *const units[] = {
        [KIND_WHOLE] = "",       [KIND_NUMBER] = "",    [KIND_MS] = " ms",
        [KIND_SECONDS] = " s",   [KIND_KM] = " km",     [KIND_RATE] = " bit/s",
        [KIND_MBPS] = " Mbit/s", [KIND_SPEED] = " m/s", [KIND_SHARE] = ""};
    const char *dashes = option_dashes(option);
    *number = option->kind == KIND_CHOICE ? word_index(text, option->value) : 1;
    if (option->kind == KIND_CHOICE && *number < 0) {
        return error_usage("%s%s takes one of %s, not '%s'", dashes, option->name, option->value,
                           text);
    }
    if (option->kind == KIND_TEXT && *text == '\0') {
        return error_usage("%s%s needs a %s that is not empty", dashes, option->name,
                           option->value);
    }
    if (option->kind <= KIND_CHOICE) {
        return NULL;
    }
    char *suffix = NULL;
    const double bare = strtod(text, &suffix);
    const double factor = suffix_factor(option->kind, suffix + strspn(suffix, " "), bare);
    *number = factor < 1 && option->kind == KIND_SHARE ? bare / 100 : bare * factor;
    if (suffix == text || !isfinite(*number) ||
        (option->kind == KIND_WHOLE && bare != floor(bare))) {
        return error_usage("%s%s takes %s, not '%s'", dashes, option->name, expected[option->kind],
                           text);
    }
    if (*number < option->least || *number > option->most) {
        return error_usage("%s%s takes %s, from %.7g to %.7g%s, not '%s'", dashes, option->name,
                           expected[option->kind], option->least, option->most, units[option->kind],
                           text);
    }
    return NULL;
}
