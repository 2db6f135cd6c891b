/* From a frame to typed rows. Each row of a list is one, and so is each filled cell of a matrix.
 * Nothing is guessed here. */
#ifndef SDNSCOPE_FORMATS_TABLE_ROWS_ROWS_H
#define SDNSCOPE_FORMATS_TABLE_ROWS_ROWS_H

#include "formats/table/frame/frame.h"

typedef struct {
    const char *text;
    Place place;
    /* A length or a delay has its unit, a rate is in Mbit/s and a time in seconds. What --no-link
     * names is VALUE_INFINITE. Only a length or a delay may be VALUE_TEXT, for its reader to judge.
     */
    Value value;
} Field;

typedef struct {
    const Frame *frame;
    uint32_t keys[2]; /* among the frame's labels; a row with just one name lacks the second */
    Place place;
    Field fields[MAX_FIELDS]; /* blank where the table lacks one */
    const Cells *cells;       /* of a list's whole row */
} TableRow;

typedef Error *(*RowHandler)(void *context, const TableRow *row);

MUST_CHECK Error *rows_read(Frame *frame, RowHandler handle, void *context);

/* Takes `error` and puts the field's place in front. NULL stays NULL. */
MUST_CHECK Error *row_at(const TableRow *row, size_t field, Error *error);

static inline const char *row_name(const TableRow *row, size_t key) {
    return row->frame->labels[row->keys[key]].name;
}

/* NaN where the cell has no number. */
static inline double row_number(const TableRow *row, size_t field) {
    return row->fields[field].value.kind == VALUE_NUMBER ? (double)row->fields[field].value.number
                                                         : NAN;
}

#endif
