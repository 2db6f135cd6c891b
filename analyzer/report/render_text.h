/* A table as aligned columns, of whatever width they need. */
#ifndef SDNSCOPE_REPORT_RENDER_TEXT_H
#define SDNSCOPE_REPORT_RENDER_TEXT_H

#include "report/readable.h"

#include <stdio.h>

MUST_CHECK Error *render_text(FILE *out, const Table *table);

/* The rest is shared with render_fitted.c. */
enum { MOST_ROWS_ON_SIDE = 3, COLUMN_GAP = 2 };

typedef struct {
    size_t width; /* with the column's name */
    size_t cell_width;
    bool is_text;
    bool used;
} ColumnStyle;

/* Fills a zeroed style for each column. */
MUST_CHECK Error *text_measure_columns(const Table *table, ColumnStyle *styles);
MUST_CHECK Error *render_text_upright(FILE *out, const Table *table, const ColumnStyle *styles);
/* On its side, a column is a line: its name at place 0, and then each row's cell. */
const char *text_on_side(const Table *table, size_t column, size_t place,
                         char buffer[CELL_TEXT_SIZE]);

#endif
