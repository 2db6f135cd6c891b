/* Rows of trimmed text cells, from delimited text or a worksheet, before anything is known of their
 * meaning. Empty rows are left out. Memory is about the size of the text. */
#ifndef SDNSCOPE_FORMATS_TABLE_GRID_GRID_H
#define SDNSCOPE_FORMATS_TABLE_GRID_GRID_H

#include "base/text.h"
#include "formats/draft/draft.h"

enum { MAX_COLUMNS = 16384 };

/* Rows that are searched for titles and a header, and rows that are sampled to judge a column. */
enum { HEAD_ROWS = 100, SAMPLE_ROWS = 200 };

#define NO_ROW SIZE_MAX

typedef struct {
    size_t offset; /* of its first cell in the grid's text */
    uint32_t line;
    uint32_t origin; /* the file's columns that lie left of its first cell */
    uint32_t count;  /* cells, blank ones included */
    uint32_t first;  /* the first cell that is not blank */
    uint32_t end;    /* past the last cell that is not blank */
    bool comment;
    bool after_gap; /* an empty row came before it */
} Row;

typedef struct {
    Text text; /* each cell ends in a NUL */
    Row *rows;
    size_t row_count;
    size_t row_capacity;
    Row open;       /* the row being filled */
    bool exported;  /* it starts as sdnscope's own exports do */
    bool markless;  /* a worksheet's 1.204 is spelt 1204e-3, as its text may have decimal commas */
    char delimiter; /* ' ' for runs of spaces; 0 for a worksheet */
} Grid;

/* One row's cells. Past `count`, row_cell gives "". */
typedef struct {
    const char **cells;
    uint32_t count;
    const Row *row;
} Cells;

static inline bool grid_is_sheet(const Grid *grid) {
    return grid->delimiter == '\0';
}

static inline bool grid_is_spaced(const Grid *grid) {
    return grid->delimiter == ' ';
}

static inline Place grid_row_place(const Grid *grid, size_t row) {
    return (Place){grid->rows[row].line, 0};
}

static inline Place grid_place(const Grid *grid, size_t row, size_t column) {
    return (Place){grid->rows[row].line, grid->rows[row].origin + (uint32_t)column + 1};
}

MUST_CHECK Error *grid_add_cell(Grid *grid, const char *text, size_t length);
/* Fills an empty open row from a line that has no quotes, split at each delimiter. */
MUST_CHECK Error *grid_add_cells(Grid *grid, const char *line, size_t length);
MUST_CHECK Error *grid_end_row(Grid *grid, uint32_t line, bool comment);

/* A part of a grid shares its text, and its cells keep their places in the file. */
Grid grid_slice(const Grid *grid, size_t from, size_t to);
/* The columns from `left` up to `right`, without the rows that are empty there. A comment has no
 * columns, and goes whole to the part that starts at 0. Failures are remembered by the pool. */
Grid grid_crop(Pool *pool, const Grid *grid, uint32_t left, uint32_t right);
/* One row, from the column `left` on, as `size` rows of `size` cells. */
Grid grid_fold_row(Pool *pool, const Grid *grid, size_t row, uint32_t left, uint32_t size);
/* Of the widest row. */
uint32_t grid_width(const Grid *grid);

/* One cell, found by walking its row. Outside the grid it is "". */
const char *grid_cell(const Grid *grid, size_t row, size_t column);
/* Whether a cell of the row passes the test. */
bool grid_row_has(const Grid *grid, size_t row, bool (*test)(const char *cell));
/* Whether two rows have the same cells, in any case. */
bool grid_rows_match(const Grid *grid, const Row *a, const Row *b);
/* Adds the row's cells as words, after TEXT_SEPARATOR unless they are the first. */
#define TEXT_SEPARATOR "; "
void grid_row_add_text(const Grid *grid, size_t row, Text *text);
/* The share of a column's first SAMPLE_ROWS cells that pass the test; 0 where it has none. */
double grid_share(const Grid *grid, uint32_t column, bool (*test)(const char *cell));

static inline bool grid_most(const Grid *grid, uint32_t column, bool (*test)(const char *cell)) {
    return 2 * grid_share(grid, column, test) > 1;
}

/* Room for any row. Failures are remembered by the pool. */
Cells cells_make(Pool *pool);
void cells_load(Cells *cells, const Grid *grid, size_t row);

static inline const char *row_cell(const Cells *cells, size_t column) {
    return column < cells->count ? cells->cells[column] : "";
}

/* Cells are too short to repay a call of strcmp. */
static inline bool same_cell_text(const char *a, const char *b) {
    for (; *a && *a == *b; a++) {
        b++;
    }
    return *a == *b;
}

static inline Place cell_place(const Cells *cells, size_t column) {
    return (Place){cells->row->line, cells->row->origin + (uint32_t)column + 1};
}

/* "AB7" is in column 28 of line 7. What the address lacks is 0. `rest` may be NULL. */
Place place_of_address(const char *address, const char **rest);

#endif
