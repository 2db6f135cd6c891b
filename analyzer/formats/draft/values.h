/* One cell's or attribute's text, as a length, a delay or a field. Errors name the value and the
 * fix; callers add the place. */
#ifndef SDNSCOPE_FORMATS_DRAFT_VALUES_H
#define SDNSCOPE_FORMATS_DRAFT_VALUES_H

#include "formats/draft/columns.h"
#include "formats/import_options.h"

typedef enum {
    VALUE_BLANK,
    VALUE_MISSING, /* NA, - and the like */
    VALUE_INFINITE,
    VALUE_NUMBER,
    VALUE_TEXT,
} ValueKind;

typedef struct {
    ValueKind kind;
    Unit unit; /* written in the cell */
    long double number;
} Value;

Value value_read(const char *text, char mark);
/* Whether it is a number, with either decimal mark, or stands for none. */
bool value_like(const char *text);
/* Whether it is blank, or a word such as NA. */
bool value_is_absent(const char *text);
/* Whether it is a bare number below 0. */
bool value_is_negative(const char *text, char mark);

/* The cell that --no-link names. */
typedef struct {
    const char *text; /* NULL where none is named */
    Value value;
} Marker;

Marker marker_of(const ImportOptions *options);
/* Numbers match by value, and words in any case. */
bool marker_matches(const Marker *marker, const char *cell, Value value);

/* Sets the link's length or delay from a number in its own unit, else in `unit`. */
MUST_CHECK Error *value_set_measure(Link *link, const char *text, Value value, Unit unit,
                                    bool round_trip);
/* A rate of traffic in its own unit, else in `unit_mbps`. It is NaN where blank or missing. */
MUST_CHECK Error *value_read_rate(const char *text, char mark, double unit_mbps, double *mbps);
/* A number from 0 for the field of this name. It is NaN where blank or missing. */
MUST_CHECK Error *value_read_amount(const char *text, char mark, const char *name, double *amount);

void link_set_field(Link *link, LinkField field, double amount);
/* A blank or missing value leaves the field as it is. */
MUST_CHECK Error *value_set_link_field(Link *link, Meaning meaning, const char *text, char mark);
MUST_CHECK Error *value_set_node_field(Node *node, Meaning meaning, const char *text, char mark);

#endif
