/* The steps that make a frame, in their order. Only this folder includes it. */
#ifndef SDNSCOPE_FORMATS_TABLE_FRAME_STEPS_H
#define SDNSCOPE_FORMATS_TABLE_FRAME_STEPS_H

#include "formats/table/frame/frame.h"

/* layout.c */
MUST_CHECK Error *layout_find(Frame *frame);

/* columns.c. How well a heading names a field, from 0 for not at all; and which it names best. */
int heading_fit(const Frame *frame, const char *const *headings, uint32_t column, uint32_t *field);
MUST_CHECK Error *columns_find(Frame *frame);
void columns_report(const Frame *frame);

/* keys.c */
MUST_CHECK Error *keys_find(Frame *frame);

/* matrix.c */
MUST_CHECK Error *matrix_find(Frame *frame);

/* totals.c. A row or a column of a matrix with labels on both sides. */
typedef struct {
    size_t at; /* the body's row or column */
    const char *label;
    uint32_t partner; /* the line of the other axis with this label, or NO_INDEX */
    bool is_margin;
} Line;

typedef struct {
    Line *lines;
    uint32_t count;
} Axis;

/* Each marks and reports what it finds. */
MUST_CHECK Error *totals_find_in_list(Frame *frame);
MUST_CHECK Error *totals_find_in_matrix(Frame *frame, Axis *rows, Axis *columns);

/* notation.c. What the cells of one field show of their unit. */
typedef struct {
    const char *text; /* NULL where there is none */
    Place place;
} Example;

typedef struct {
    Example bare;    /* a number other than 0 with no unit of its own */
    Example carried; /* one with a unit */
    Unit unit;       /* of a length or a delay that carries one */
    bool mixed;
} CellUnits;

MUST_CHECK Error *notation_find(Frame *frame, CellUnits by_field[MAX_FIELDS]);

/* units.c */
MUST_CHECK Error *units_find(Frame *frame, const CellUnits by_field[MAX_FIELDS]);

/* keys.c, for matrix.c too. */
MUST_CHECK Error *frame_add_label(Frame *frame, const char *name, Place place);

#endif
