#include "formats/table/grid/grid.h"

#include <ctype.h>
#include <stdlib.h>

enum { COLUMN_LETTERS = 26, DECIMAL_BASE = 10 };

static void count_cell(Row *row, size_t length) {
    if (length > 0) {
        if (row->end == 0) {
            row->first = row->count;
        }
        row->end = row->count + 1;
    }
    row->count++;
}

Error *grid_add_cell(Grid *grid, const char *text, size_t length) {
    Row *row = &grid->open;
    text_trim(&text, &length);
    if (row->count == MAX_COLUMNS) {
        if (length == 0) {
            return NULL;
        }
        return error_new("the row has more cells than the limit of %d; write a network this large "
                         "as an edge list",
                         MAX_COLUMNS);
    }
    if (row->count == 0) {
        row->offset = grid->text.length;
    }
    if (length > 0) {
        text_append(&grid->text, text, length);
    }
    count_cell(row, length);
    text_append(&grid->text, "", 1);
    return pool_check(grid->text.pool);
}

/* Only such a byte is sure to be no part of a space. */
static bool is_visible_ascii(char c) {
    return c > ' ' && c <= '~';
}

Error *grid_add_cells(Grid *grid, const char *line, size_t length) {
    Text *text = &grid->text;
    TRY(POOL_RESERVE(text->pool, text->data, text->capacity, text->length + length + 2));
    const char *const end = line + length;
    const char delimiter = grid->delimiter;
    Row *row = &grid->open;
    row->offset = text->length;
    for (size_t at = 0; at <= length;) {
        const char *cell = line + at;
        char *copy = text->data + text->length;
        size_t size = 0;
        for (; cell + size < end && cell[size] != delimiter; size++) {
            copy[size] = cell[size];
        }
        const bool is_trimmed =
            size == 0 || (is_visible_ascii(cell[0]) && is_visible_ascii(cell[size - 1]));
        if (is_trimmed && row->count < MAX_COLUMNS) {
            copy[size] = '\0';
            text->length += size + 1;
            count_cell(row, size);
        } else {
            TRY(grid_add_cell(grid, cell, size));
        }
        at += size + 1;
    }
    text->data[text->length] = '\0';
    return NULL;
}

Error *grid_end_row(Grid *grid, uint32_t line, bool comment) {
    Row row = grid->open;
    grid->open = (Row){.after_gap = row.end == 0};
    if (row.end == 0) {
        grid->text.length -= row.count;
        return NULL;
    }
    row.line = line;
    row.comment = comment;
    /* Leaves room for titles and comments. */
    if (grid->row_count > MAX_COLUMNS) {
        TRY(draft_check_link_count(grid->row_count - MAX_COLUMNS));
    }
    TRY(POOL_RESERVE(grid->text.pool, grid->rows, grid->row_capacity, grid->row_count + 1));
    grid->rows[grid->row_count++] = row;
    return NULL;
}

static const char *next_cell(const char *cell) {
    while (*cell) {
        cell++;
    }
    return cell + 1;
}

Grid grid_slice(const Grid *grid, size_t from, size_t to) {
    Grid part = *grid;
    part.rows = to > from ? grid->rows + from : NULL;
    part.row_count = to - from;
    return part;
}

/* Its `end` is 0 where no cell is left. */
static Row crop_row(const Grid *grid, Row row, uint32_t left, uint32_t right) {
    Row part = {.line = row.line, .origin = row.origin + left, .after_gap = row.after_gap};
    if (row.end <= left) {
        return part;
    }
    part.count = (row.count < right ? row.count : right) - left;
    const char *cell = grid->text.data + row.offset;
    for (uint32_t column = 0; column < left + part.count; column++, cell = next_cell(cell)) {
        if (column == left) {
            part.offset = (size_t)(cell - grid->text.data);
        }
        if (column < left || !*cell) {
            continue;
        }
        if (part.end == 0) {
            part.first = column - left;
        }
        part.end = column - left + 1;
    }
    return part;
}

Grid grid_crop(Pool *pool, const Grid *grid, uint32_t left, uint32_t right) {
    Grid part = *grid;
    part.rows = POOL_ARRAY(pool, Row, grid->row_count);
    part.row_count = 0;
    bool after_gap = false;
    for (size_t i = 0; part.rows && i < grid->row_count; i++) {
        Row row = grid->rows[i];
        if (!row.comment || left > 0) {
            row = crop_row(grid, row, left, row.comment ? left : right);
        }
        row.after_gap |= after_gap;
        after_gap = row.end == 0;
        if (row.end > 0) {
            part.rows[part.row_count++] = row;
        }
    }
    return part;
}

Grid grid_fold_row(Pool *pool, const Grid *grid, size_t row, uint32_t left, uint32_t size) {
    Grid square = *grid;
    square.rows = POOL_ARRAY(pool, Row, size);
    square.row_count = square.rows ? size : 0;
    for (uint32_t i = 0; i < square.row_count; i++) {
        square.rows[i] = crop_row(grid, grid->rows[row], left + i * size, left + (i + 1) * size);
        square.rows[i].count = size;
    }
    return square;
}

uint32_t grid_width(const Grid *grid) {
    uint32_t width = 0;
    for (size_t row = 0; row < grid->row_count; row++) {
        if (grid->rows[row].end > width && !grid->rows[row].comment) {
            width = grid->rows[row].end;
        }
    }
    return width;
}

const char *grid_cell(const Grid *grid, size_t row, size_t column) {
    if (row >= grid->row_count || column >= grid->rows[row].end) {
        return "";
    }
    const char *cell = grid->text.data + grid->rows[row].offset;
    for (size_t i = 0; i < column; i++) {
        cell = next_cell(cell);
    }
    return cell;
}

bool grid_row_has(const Grid *grid, size_t row, bool (*test)(const char *cell)) {
    const char *cell = grid_cell(grid, row, 0);
    for (uint32_t i = 0; i < grid->rows[row].end; i++, cell = next_cell(cell)) {
        if (*cell && test(cell)) {
            return true;
        }
    }
    return false;
}

bool grid_rows_match(const Grid *grid, const Row *a, const Row *b) {
    const char *ours = grid->text.data + a->offset;
    const char *theirs = grid->text.data + b->offset;
    if (a->end != b->end) {
        return false;
    }
    for (uint32_t i = 0; i < a->end; i++, ours = next_cell(ours), theirs = next_cell(theirs)) {
        if (strcasecmp(ours, theirs) != 0) {
            return false;
        }
    }
    return true;
}

void grid_row_add_text(const Grid *grid, size_t row, Text *text) {
    const char *separator = TEXT_SEPARATOR;
    const char *cell = grid_cell(grid, row, 0);
    for (uint32_t i = 0; i < grid->rows[row].end; i++, cell = next_cell(cell)) {
        if (*cell) {
            text_join(text, separator, cell);
            separator = " ";
        }
    }
}

double grid_share(const Grid *grid, uint32_t column, bool (*test)(const char *cell)) {
    size_t filled = 0;
    size_t passing = 0;
    for (size_t row = 0; row < grid->row_count && row < SAMPLE_ROWS; row++) {
        const char *cell = grid_cell(grid, row, column);
        if (*cell && !grid->rows[row].comment) {
            filled++;
            passing += test(cell);
        }
    }
    return filled > 0 ? (double)passing / (double)filled : 0;
}

Cells cells_make(Pool *pool) {
    return (Cells){.cells = POOL_ARRAY(pool, const char *, MAX_COLUMNS)};
}

void cells_load(Cells *cells, const Grid *grid, size_t row) {
    cells->row = &grid->rows[row];
    cells->count = cells->row->end;
    const char *cell = grid->text.data + cells->row->offset;
    for (uint32_t i = 0; i < cells->count; i++) {
        cells->cells[i] = cell;
        cell = next_cell(cell);
    }
}

Place place_of_address(const char *address, const char **rest) {
    Place place = {0};
    address += *address == '$';
    for (; is_letter(*address) && place.column <= MAX_COLUMNS; address++) {
        place.column = place.column * COLUMN_LETTERS + (uint32_t)(toupper(*address) - 'A' + 1);
    }
    address += *address == '$';
    for (; is_digit(*address) && place.line < UINT32_MAX / DECIMAL_BASE - 1; address++) {
        place.line = place.line * DECIMAL_BASE + (uint32_t)(*address - '0');
    }
    if (rest) {
        *rest = address;
    }
    return place;
}
