#include "formats/draft/values.h"

#include "base/text.h"
#include "formats/draft/degrees.h"

static const double BPS_PER_MBPS = 1e6;
static const double MAX_AMOUNT = 1e15;
static const double LEAST_BANDWIDTH_MBPS = 1e-9;

Value value_read(const char *text, char mark) {
    Value value = {.kind = VALUE_BLANK};
    if (*text == '\0') {
        return value;
    }
    const char *rest = number_scan(text, mark, &value.number);
    if (rest && *rest == '\0') {
        value.kind = VALUE_NUMBER;
    } else if (rest) {
        value.unit = unit_named(rest);
        value.kind = value.unit != UNIT_NONE ? VALUE_NUMBER : VALUE_TEXT;
    } else if (word_in(text, "inf|+inf|infinity|\xE2\x88\x9E")) {
        value.kind = VALUE_INFINITE;
    } else if (word_in(text, "-|--|\xE2\x80\x93|\xE2\x80\x94|na|n/a|#n/a|nan|null")) {
        value.kind = VALUE_MISSING;
    } else {
        value.kind = VALUE_TEXT;
    }
    return value;
}

bool value_like(const char *text) {
    return *text &&
           (value_read(text, '.').kind != VALUE_TEXT || value_read(text, ',').kind != VALUE_TEXT);
}

Error *value_set_measure(Link *link, const char *text, Value value, Unit unit, bool round_trip) {
    if (value.kind != VALUE_NUMBER) {
        return error_new("'%.60s' is not a number; write a length or a delay, or if it means no "
                         "link, say so with --no-link",
                         text);
    }
    if (value.number < 0) {
        return error_new("%s is negative; correct it, or if it means no link, give --no-link=%s",
                         text, text);
    }
    if (value.unit != UNIT_NONE) {
        unit = value.unit;
    }
    const long double fine = value.number * unit_fine(unit) / (round_trip ? 2 : 1);
    if (fine > MAX_FINE) {
        return error_new("%s (read as %s) is past the limit of a million km or ms a link; check "
                         "--unit, or if it means no link, give --no-link %s",
                         text, unit_name(unit), text);
    }
    if (unit_is_time(unit)) {
        link->delay_fs = llroundl(fine);
    } else {
        link->length_nm = llroundl(fine);
    }
    return NULL;
}

/* Plain numbers go through strtod, so that an exported double reads back to the same bits. */
static const char *scan_double(const char *text, char mark, double *number) {
    if (mark == '.' && number_parse(text, number)) {
        return "";
    }
    long double precise = 0;
    const char *rest = number_scan(text, mark, &precise);
    *number = (double)precise;
    return rest;
}

/* A rate in the unit written after it, else in the one that its column states, else in Mbit/s. */
static double rate_in_mbps(double number, const char *suffix, Meaning meaning) {
    double scale = 1;
    if (*suffix) {
        scale = rate_unit_bps(suffix) / BPS_PER_MBPS;
    } else if (meaning.mbps > 0) {
        scale = meaning.mbps;
    }
    /* A double holds 1000 exactly, but not 0.001. */
    if (scale < 1 && fabs(round(1 / scale) * scale - 1) < ROUNDING_SHARE) {
        return number / round(1 / scale);
    }
    return number * scale;
}

static bool scan_amount(const char *text, char mark, bool is_rate, Meaning meaning,
                        double *number) {
    const char *rest = scan_double(text, mark, number);
    const bool readable = rest && (*rest == '\0' || (is_rate && rate_unit_bps(rest) > 0));
    if (readable && is_rate) {
        *number = rate_in_mbps(*number, rest, meaning);
    }
    return readable;
}

static Error *read_amount(const char *text, char mark, const char *name, Meaning meaning,
                          double *amount) {
    const bool is_rate = strstr(name, "_mbps") != NULL;
    const bool is_whole =
        strstr(name, "_port") || word_in(name, "parallel_links|free_entries|inferred");
    double number = 0;
    if (!scan_amount(text, mark, is_rate, meaning, &number)) {
        return error_new("'%.60s' is not a number; correct this %s or leave it blank", text, name);
    }
    if (number < 0 || number > MAX_AMOUNT || (is_whole && number != floor(number))) {
        return error_new("%s cannot be %s; it takes a %snumber from 0 to 1e15", name, text,
                         is_whole ? "whole " : "");
    }
    *amount = number;
    return NULL;
}

bool value_is_absent(const char *text) {
    const ValueKind kind = value_read(text, '.').kind;
    return kind == VALUE_BLANK || kind == VALUE_MISSING;
}

bool value_is_negative(const char *text, char mark) {
    if (is_digit(*text)) {
        return false;
    }
    const Value value = value_read(text, mark);
    return value.kind == VALUE_NUMBER && value.unit == UNIT_NONE && value.number < 0;
}

Error *value_read_rate(const char *text, char mark, double unit_mbps, double *mbps) {
    *mbps = NAN;
    if (value_is_absent(text)) {
        return NULL;
    }
    if (!scan_amount(text, mark, true, (Meaning){.mbps = unit_mbps}, mbps) || *mbps < 0 ||
        *mbps > MAX_AMOUNT) {
        return error_new(
            "'%.60s' is not a rate; write a number from 0 to 1e15, such as 40 or 2.5 Gbit/s", text);
    }
    return NULL;
}

Error *value_read_amount(const char *text, char mark, const char *name, double *amount) {
    *amount = NAN;
    return value_is_absent(text) ? NULL : read_amount(text, mark, name, (Meaning){0}, amount);
}

void link_set_field(Link *link, LinkField field, double amount) {
    /* Collections write 0 for a capacity that they do not know. */
    const bool is_bandwidth = field == LINK_BANDWIDTH || field == LINK_REVERSE_BANDWIDTH;
    const bool unknown = is_bandwidth && amount >= 0 && amount < LEAST_BANDWIDTH_MBPS;
    const bool single = field == LINK_PARALLEL && amount <= 1;
    link->field[field] = unknown || single ? NAN : amount;
    if (unknown && field == LINK_REVERSE_BANDWIDTH) {
        link->field[field] = 0; /* unlike a blank, two_ways_open warns of this */
    }
}

Error *value_set_link_field(Link *link, Meaning meaning, const char *text, char mark) {
    if (value_is_absent(text)) {
        return NULL;
    }
    double amount = 0;
    TRY(read_amount(text, mark, LINK_FIELD_NAMES[meaning.field], meaning, &amount));
    link_set_field(link, (LinkField)meaning.field, amount);
    return NULL;
}

Error *value_set_node_field(Node *node, Meaning meaning, const char *text, char mark) {
    double *field = &node->field[meaning.field];
    if (value_is_absent(text)) {
        return NULL;
    }
    if (meaning.field == NODE_LATITUDE || meaning.field == NODE_LONGITUDE) {
        return degrees_read(text, (NodeField)meaning.field, field);
    }
    if (meaning.field == NODE_INFERRED) {
        *field = word_in(text, "1|1.0|true|yes") ? 1 : NAN;
        return NULL;
    }
    return read_amount(text, mark, NODE_FIELD_NAMES[meaning.field], meaning, field);
}

Marker marker_of(const ImportOptions *options) {
    Marker marker = {options->no_link, {.kind = VALUE_BLANK}};
    if (marker.text) {
        marker.value = value_read(marker.text, '.');
    }
    return marker;
}

bool marker_matches(const Marker *marker, const char *cell, Value value) {
    if (marker->value.kind == VALUE_NUMBER && value.kind == VALUE_NUMBER) {
        return marker->value.number == value.number;
    }
    return marker->text && strcasecmp(cell, marker->text) == 0;
}
