/* From a block to its frame: which cells are labels, values and margins, and how numbers are
 * written. All that is guessed about a table is guessed here, in steps that each have a file:
 *
 *     layout.c     list or matrix, and where its header and its data start
 *     columns.c    a list's columns          matrix.c   a matrix's nodes
 *     keys.c       the nodes of each row     totals.c   the rows and columns that sum others up
 *     notation.c   the decimal mark          units.c    each field's unit
 *
 * Reading then follows the frame literally. */
#ifndef SDNSCOPE_FORMATS_TABLE_FRAME_FRAME_H
#define SDNSCOPE_FORMATS_TABLE_FRAME_FRAME_H

#include "formats/table/blocks/blocks.h"
#include "formats/table/frame/schema.h"
#include "formats/table/grid/statement.h"

enum { MAX_COUNTS = 3 };

/* A list with no header has two keys and at most a value. */
enum { BARE_LIST_WIDTH = 3 };

typedef struct {
    bool is_matrix;
    bool by_shape;        /* no header or label proved it */
    bool diagonal_labels; /* as in a road atlas */
    bool row_labels;
    uint32_t left;             /* the column of those labels, or a list's first */
    size_t header;             /* or NO_ROW */
    size_t first;              /* the first row of data */
    double counts[MAX_COUNTS]; /* the numbers of count lines above the data */
    size_t count_total;
} Layout;

typedef struct {
    uint32_t column;      /* of a list; NO_INDEX where the table lacks the field */
    uint32_t unit_column; /* gives each row's unit; or NO_INDEX */
    Quantity quantity;
    const char *heading; /* or a matrix's corner cell */
    bool stands_in;      /* its heading does not say that it is this field */
    bool loosely_named;  /* or says more than that, as "rate_x" does */
    /* A bare number is `factor` times `unit`, or so many Mbit/s or seconds. */
    Unit unit;
    double factor;
    bool unit_stated;
} FieldFrame;

typedef struct {
    const char *name;
    Place place; /* where it first stands */
} Label;

typedef struct {
    uint32_t keys[2]; /* among the frame's labels; NO_INDEX for a blank */
    bool skipped;
    bool filled; /* its first key was blank, and is that of the row above */
} ListRow;

typedef struct {
    const char **headings; /* by column; "" where there is none */
    uint32_t *field_of;    /* by column; NO_INDEX where it is not used */
    uint32_t width;
    size_t header_repeats;
    ListRow *rows;
} ListFrame;

/* A triangle's cells need not stand in their own columns. With AB for the cell from A to B:
 *
 *     packed            packed, with a shift of 1
 *     AA AB AC          AB AC
 *     BB BC             BC
 *     CC                                                                                     */
typedef struct {
    uint32_t *label_of_row;    /* NO_INDEX for a margin */
    uint32_t *label_of_column; /* the same, by column */
    uint32_t start;            /* the first column of values */
    uint32_t size;             /* the labels that have a column, which come first */
    bool packed;
    uint32_t shift;
    bool named;      /* else its labels are numbers that were made up */
    bool transposed; /* its rows are the targets */
    bool mirrored; /* each cell below the diagonal has the text of the one above, and is not read */
    bool both_ways; /* some pair has two cells, and both are read; so it is no triangle */
} MatrixFrame;

struct Frame {
    Draft *draft; /* gives the pool and the options, and takes the notes */
    const Schema *schema;
    const NameIndex *known; /* the network's nodes, for a file beside it; else NULL */
    uint32_t known_count;
    Block block;
    const char *sheet_name; /* counts as a title where the block's own state no unit; or NULL */
    const char *other_text; /* the titles of the file's other blocks; or NULL */

    Cells cells; /* room for one row */
    Layout layout;
    Grid body;   /* the block's rows of data */
    Text titles; /* all the text round them */
    Label *labels;
    size_t label_count;
    size_t label_capacity;
    ListFrame list;
    MatrixFrame matrix;
    FieldFrame fields[MAX_FIELDS];
    char mark; /* the decimal one */
};

/* Start from a Frame with the first group of members. The first step tells what
 * kind of table it is, and costs little; the second goes through all its rows. */
MUST_CHECK Error *frame_outline(Frame *frame);
MUST_CHECK Error *frame_complete(Frame *frame);

/* For a format that is no table, but may state the unit of its lengths in comments. */
MUST_CHECK Error *unit_of_comments(Draft *draft, const char *text, Unit *unit);

/* Whether it has a column of lengths or delays, or whatever else the schema's value is. */
bool frame_has_value(const Frame *frame);
/* Whether the first cells of a list's column count up by one, in any order, as an index does. */
bool frame_column_is_index(const Frame *frame, uint32_t column);
/* Whether two of a list's columns have a cell in common, as a link's ends mostly do. */
bool frame_columns_overlap(const Frame *frame, uint32_t column, uint32_t other);
/* Makes a list's column that field, or with NO_INDEX no field. Only before frame_complete. */
void frame_assign(Frame *frame, uint32_t column, uint32_t field);

static inline bool frame_has_header(const Frame *frame) {
    return frame->layout.header != NO_ROW;
}

static inline bool frame_has(const Frame *frame, size_t field) {
    return frame->fields[field].column != NO_INDEX;
}

static inline bool frame_knows(const Frame *frame, const char *cell) {
    return frame->known && name_index_find(frame->known, cell) != NO_INDEX;
}

/* "line 3", or "row 3" in a workbook. */
static inline const char *frame_line(const Frame *frame, size_t row) {
    return draft_place(frame->draft, grid_row_place(&frame->body, row));
}

/* The label that the cell of a matrix in this row and column leads to, or NO_INDEX. */
static inline uint32_t matrix_target(const Frame *frame, size_t row, uint32_t column) {
    const MatrixFrame *matrix = &frame->matrix;
    if (frame->layout.diagonal_labels && column == row) {
        return NO_INDEX;
    }
    return matrix->label_of_column[column + matrix->shift + (matrix->packed ? row : 0)];
}

/* Where a row's cells start that say something new. */
static inline uint32_t matrix_row_start(const Frame *frame, size_t row) {
    return frame->matrix.start + (frame->matrix.mirrored ? frame->matrix.label_of_row[row] : 0);
}

#endif
