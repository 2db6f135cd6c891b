/* One worksheet of an Office Open XML workbook (ECMA-376) into a grid. */
#ifndef SDNSCOPE_FORMATS_TABLE_GRID_XLSX_SHEET_H
#define SDNSCOPE_FORMATS_TABLE_GRID_XLSX_SHEET_H

#include "formats/table/grid/grid.h"
#include "formats/table/grid/xlsx_book.h"

#define UNCOMPUTED_FORMULA "(a formula saved without its value)"

/* A boolean, an error, a date or a formula with no value: neither a number nor a name. */
typedef struct {
    Place place;
    const char *text; /* what stands for it in the grid, which no reader takes for a number */
} OddCell;

typedef struct {
    Grid grid;
    OddCell *odd_cells;
    size_t odd_count;
    size_t odd_capacity;
    size_t hidden_rows;
} Worksheet;

MUST_CHECK Error *worksheet_read(const XlsxBook *book, const XlsxTab *tab,
                                 const ImportOptions *options, Worksheet *sheet);

/* The usual spelling of a markless number, or NULL for other text. */
const char *xlsx_number_with_point(Pool *pool, const char *text);

#endif
