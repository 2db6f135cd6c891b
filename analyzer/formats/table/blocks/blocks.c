#include "formats/table/blocks/blocks.h"

#include "base/sort.h"
#include "formats/table/grid/statement.h"

#include <stdlib.h>

/* A list has two ends and a value, and a smaller square of numbers could be one. */
enum { LIST_WIDTH = 3 };
/* Past this, more text round a table is not searched for a unit. */
enum { MAX_TEXT_BYTES = 4000, CAPTION_BYTES = 40 };

typedef struct {
    Pool *pool;
    const NameIndex *known;
    bool literal;
    Blocks *blocks;
} Splitter;

static bool has_number(const Grid *grid, size_t row) {
    return grid_row_has(grid, row, cell_is_number);
}

static bool is_lone_text(const Grid *grid, size_t row) {
    const Row *at = &grid->rows[row];
    if (at->end != at->first + 1) {
        return false;
    }
    /* So is a year above a header. */
    const bool above_text =
        row + 1 < grid->row_count && at[1].end > at[1].first + 2 && !has_number(grid, row + 1);
    return above_text || cell_is_name(grid_cell(grid, row, at->first));
}

/* A row that can only be a title, a comment or a name. Spaces split a title into cells too. */
static bool is_prose(const Grid *grid, size_t row) {
    return grid->rows[row].comment || is_lone_text(grid, row) ||
           (grid_is_spaced(grid) && !grid_row_has(grid, row, value_like) && !has_number(grid, row));
}

static const char *row_text(Pool *pool, const Grid *grid, size_t row) {
    Text text = {.pool = pool};
    grid_row_add_text(grid, row, &text);
    return text_string(&text);
}

/* "All distances in km" or "Unit: km", but not the node "Jackson MS". */
static bool states_unit(Pool *pool, const Grid *grid, size_t row) {
    const char *text = row_text(pool, grid, row);
    const Statement statement = statement_of_prose(text);
    const bool sentence = strchr(text, ' ') != strrchr(text, ' ') || *text == '*';
    return states_any(&statement, sentence ? STATED_IN_PROSE : STATED_CLEARLY);
}

/* Whether one of the first two cells of some row, from `from` up to `to`, is this name. */
static bool is_used(const Grid *grid, size_t from, size_t to, const char *name) {
    for (size_t row = from; row < to && row < from + SAMPLE_ROWS && cell_is_name(name); row++) {
        const uint32_t first = grid->rows[row].first;
        if (same_text(name, grid_cell(grid, row, first)) ||
            same_text(name, grid_cell(grid, row, first + 1))) {
            return true;
        }
    }
    return false;
}

static bool names_source(const char *cell) {
    return cell_names_end(cell, ROLE_SOURCE);
}

static bool names_target(const char *cell) {
    return cell_names_end(cell, ROLE_TARGET);
}

static bool names_ends(const Grid *grid, size_t row) {
    return !has_number(grid, row) && grid_row_has(grid, row, names_source) &&
           grid_row_has(grid, row, names_target);
}

/* Whether the rows below repeat most of this row's cells as their labels, and go on with values. */
static bool heads_matrix(const Grid *grid, size_t header, uint32_t column) {
    const Row *top = &grid->rows[header];
    if (top->end < column + 2 || cell_is_number(grid_cell(grid, header, column)) ||
        cell_is_name(grid_cell(grid, header + 1, column + 1))) {
        return false;
    }
    Pool pool = {0};
    NameIndex labels = name_index_make(&pool);
    uint32_t count = 0;
    for (uint32_t i = column; i < top->end && i < SAMPLE_ROWS; i++) {
        const char *cell = grid_cell(grid, header, i);
        name_index_add(&labels, cell, i);
        count += *cell && i > column;
    }
    bool matched[SAMPLE_ROWS] = {false};
    uint32_t matches = 0;
    for (size_t row = header + 1; row < grid->row_count && row <= header + top->end + 1; row++) {
        const uint32_t at = name_index_find_label(&labels, grid_cell(grid, row, column));
        if (at != NO_INDEX && !matched[at] && !cell_is_name(grid_cell(grid, row, column + 1))) {
            matched[at] = true;
            matches++;
        }
    }
    pool_free(&pool);
    /* Numbers are labels only if all of them are. */
    return matches >= 2 && (has_number(grid, header) ? matches >= count : 2 * matches > count);
}

static bool heads_any_matrix(const Grid *grid, size_t row) {
    const uint32_t first = grid->rows[row].first;
    return heads_matrix(grid, row, first) || (first > 0 && heads_matrix(grid, row, first - 1));
}

static size_t next_row(const Grid *grid, size_t row) {
    do {
        row++;
    } while (row < grid->row_count && grid->rows[row].comment);
    return row;
}

/* Whether the row has words where the next has a number, or starts with a heading such as "name".
 */
static bool heads_columns(const Grid *grid, size_t row) {
    const size_t below = next_row(grid, row);
    const Row *at = &grid->rows[row];
    if (below == grid->row_count || is_lone_text(grid, row) || has_number(grid, row)) {
        return false;
    }
    if (grid_is_spaced(grid) && abs((int)at->end - (int)grid->rows[below].end) > 1) {
        return false;
    }
    for (uint32_t i = at->first + 1; i < at->end && i < SAMPLE_ROWS; i++) {
        if (cell_is_name(grid_cell(grid, row, i)) && cell_is_number(grid_cell(grid, below, i))) {
            return true;
        }
    }
    return word_in(grid_cell(grid, row, at->first), "name|node|id|switch");
}

/* The table that is being followed down a grid. */
typedef struct {
    const Grid *grid;
    size_t start;  /* of its titles */
    size_t header; /* or NO_ROW */
    size_t first;  /* its first and last rows of data; NO_ROW so far */
    size_t last;
    size_t count;
    bool gap;   /* an empty row has come since the last */
    bool title; /* and a title that is no node's name */
    bool unit;  /* which states a unit */
} Stack;

static bool is_bare_square(const Grid *grid, size_t first, size_t count) {
    const bool hollow = !cell_is_nonzero(grid_cell(grid, first, grid->rows[first].first));
    const uint32_t width = grid->rows[first].end - grid->rows[first].first;
    return width == count && (count > LIST_WIDTH || (hollow && count > 1)) &&
           !grid_row_has(grid, first, cell_is_name);
}

/* Whether a row under `header` has the label of one of the table's. */
static bool repeats_labels(const Stack *stack, size_t header) {
    const Grid *grid = stack->grid;
    for (size_t row = header + 1; row < grid->row_count && row < header + SAMPLE_ROWS; row++) {
        const char *label = grid_cell(grid, row, grid->rows[row].first);
        for (size_t above = stack->first;
             above <= stack->last && above < stack->first + SAMPLE_ROWS; above++) {
            if (same_text(label, grid_cell(grid, above, grid->rows[row].first)) &&
                !is_prose(grid, row) &&
                !grid_rows_match(grid, &grid->rows[row], &grid->rows[header])) {
                return true;
            }
        }
    }
    return false;
}

/* A long table repeats its header on each page, and a matrix then goes on with other rows. */
static bool header_starts_anew(const Stack *stack, size_t row) {
    if (!names_ends(stack->grid, row) && heads_any_matrix(stack->grid, row)) {
        return repeats_labels(stack, row);
    }
    const bool is_matrix = heads_any_matrix(stack->grid, stack->header);
    return !is_matrix && (stack->title || stack->gap);
}

/* As "Longest,392" is, set off under links between names. */
static bool is_statistic(const Stack *stack, size_t row) {
    const Grid *grid = stack->grid;
    const uint32_t first = grid->rows[row].first;
    const char *name = grid_cell(grid, row, first);
    return stack->gap && grid->rows[row].end == first + 2 &&
           grid->rows[stack->first].end > first + 2 && cell_is_name(name) &&
           cell_is_number(grid_cell(grid, row, first + 1)) &&
           cell_is_name(grid_cell(grid, stack->first, first + 1)) &&
           !is_used(grid, stack->first, row, name);
}

static bool is_new_header(const Stack *stack, size_t row) {
    const Grid *grid = stack->grid;
    const bool set_off = stack->gap || stack->title;
    if (!set_off && (grid->exported || has_number(grid, row) || row + 1 == grid->row_count ||
                     !has_number(grid, row + 1))) {
        return false;
    }
    if (heads_any_matrix(grid, row)) {
        return true;
    }
    const char *name = grid_cell(grid, row, grid->rows[row].first);
    return (names_ends(grid, row) || (set_off && heads_columns(grid, row))) &&
           !is_used(grid, stack->first, row, name) && !is_used(grid, row + 1, row + 2, name);
}

/* For a row that follows data. Sets `header` where the row is the new table's. */
static bool opens_table(const Stack *stack, size_t row, bool *header) {
    const Grid *grid = stack->grid;
    *header = true;
    if (stack->header != NO_ROW &&
        grid_rows_match(grid, &grid->rows[row], &grid->rows[stack->header])) {
        return header_starts_anew(stack, row);
    }
    if (is_new_header(stack, row)) {
        return true;
    }
    *header = false;
    if (is_statistic(stack, row)) {
        return true;
    }
    if (!(stack->gap || stack->title) || is_prose(grid, row) ||
        next_row(grid, row) == grid->row_count) {
        return false;
    }
    const bool is_titled = stack->gap && stack->title && stack->header == NO_ROW;
    const bool ends_square = stack->gap && is_bare_square(grid, stack->first, stack->count);
    return stack->unit || is_titled || ends_square;
}

static bool looks_like_data(const Grid *grid, size_t row) {
    const Row *at = &grid->rows[row];
    return !at->comment && at->end - at->first > 1 && value_like(grid_cell(grid, row, at->end - 1));
}

/* Rows such as "Version,3" above a header are its titles. Rows of numbers are not. */
static bool is_table(const Stack *stack, size_t next) {
    const Grid *grid = stack->grid;
    if (stack->header != NO_ROW && heads_columns(grid, stack->header) &&
        grid->rows[stack->header].end > 2) {
        return true;
    }
    size_t wide = 0;
    for (size_t row = stack->first; row <= stack->last && row < stack->first + SAMPLE_ROWS; row++) {
        const Row *at = &grid->rows[row];
        const bool names_nodes =
            at->first == 0 && is_used(grid, next + 1, grid->row_count, grid_cell(grid, row, 0));
        if (names_nodes && !is_prose(grid, row)) {
            return true;
        }
        const bool is_wide =
            at->end - at->first >= LIST_WIDTH || !grid_row_has(grid, row, cell_is_name);
        wide += is_wide && looks_like_data(grid, row);
    }
    return wide > 1 || (stack->header != NO_ROW && names_ends(grid, stack->header));
}

/* Text just under a table is its footnote if an empty row follows. The rest heads the next. */
static size_t start_of_titles(const Stack *stack, size_t next) {
    const Grid *grid = stack->grid;
    /* As "Table 2 latency" does, a title that spaces have split may hold a number. */
    const bool last_is_title = grid_is_spaced(grid) && grid->rows[stack->last].after_gap &&
                               stack->last > stack->first &&
                               cell_is_name(grid_cell(grid, stack->last, 0)) &&
                               grid->rows[stack->last].end != grid->rows[stack->first].end;
    if (last_is_title) {
        return stack->last;
    }
    for (size_t row = stack->last + 1; row < next; row++) {
        if (grid->rows[row].after_gap) {
            return row;
        }
    }
    return grid->rows[next].after_gap ? next : stack->last + 1;
}

/* A row with a name and nothing else is no title if the network, or the header, has that name. */
static bool starts_with_node(const Splitter *splitter, const Grid *grid, size_t header,
                             size_t row) {
    const char *name = grid_cell(grid, row, grid->rows[row].first);
    const char *heading = grid_cell(grid, header, 0);
    for (uint32_t i = 0; header < row && i < grid->rows[header].end;
         i++, heading += strlen(heading) + 1) {
        if (i > 0 && same_text(name, heading)) {
            return true;
        }
    }
    return splitter->known && name_index_find(splitter->known, name) != NO_INDEX;
}

static void note_prose(const Splitter *splitter, Stack *stack, size_t row) {
    const Grid *grid = stack->grid;
    Pool *pool = splitter->pool;
    if (stack->last == NO_ROW || row > stack->last + HEAD_ROWS ||
        starts_with_node(splitter, grid, stack->header, row)) {
        return;
    }
    if (grid->rows[row].comment) {
        stack->unit |= stack->gap && states_unit(pool, grid, row);
        stack->title |= stack->unit;
    } else if (!is_used(grid, stack->first, stack->last + 1,
                        grid_cell(grid, row, grid->rows[row].first))) {
        stack->title = true;
        stack->unit |= states_unit(pool, grid, row);
    }
}

static void note_row(const Splitter *splitter, Stack *stack, size_t row) {
    const Grid *grid = stack->grid;
    if (stack->last == NO_ROW && stack->header == NO_ROW && !grid->rows[row].comment &&
        (names_ends(grid, row) || heads_any_matrix(grid, row) || heads_columns(grid, row))) {
        stack->header = row;
    } else if (is_prose(grid, row)) {
        note_prose(splitter, stack, row);
    } else if (stack->last != NO_ROW || has_number(grid, row) || row > stack->header ||
               row > HEAD_ROWS) {
        *stack = (Stack){.grid = grid,
                         .start = stack->start,
                         .header = stack->header,
                         .first = stack->last == NO_ROW ? row : stack->first,
                         .last = row,
                         .count = stack->count + 1};
    }
}

static Error *add_part(Pool *pool, Blocks *parts, Grid grid) {
    TRY(POOL_RESERVE(pool, parts->items, parts->capacity, parts->count + 1));
    parts->items[parts->count++] = (Block){.grid = grid};
    return NULL;
}

static Error *split_stacked(const Splitter *splitter, const Grid *grid, Blocks *parts) {
    Pool *pool = splitter->pool;
    Stack stack = {.grid = grid, .header = NO_ROW, .first = NO_ROW, .last = NO_ROW};
    for (size_t row = 0; row < grid->row_count; row++) {
        bool header = false;
        stack.gap |= grid->rows[row].after_gap;
        if (stack.last != NO_ROW && !grid->rows[row].comment && opens_table(&stack, row, &header)) {
            size_t start = stack.start;
            if (is_table(&stack, row)) {
                start = start_of_titles(&stack, row);
                TRY(add_part(pool, parts, grid_slice(grid, stack.start, start)));
            }
            stack = (Stack){.grid = grid,
                            .start = start,
                            .header = header ? row : NO_ROW,
                            .first = NO_ROW,
                            .last = NO_ROW};
        }
        if (row != stack.header) {
            note_row(splitter, &stack, row);
        }
    }
    return add_part(pool, parts, grid_slice(grid, stack.start, grid->row_count));
}

/* The first row that is neither a comment nor a lone title, or the row count. */
static size_t top_row(const Grid *grid) {
    size_t row = 0;
    while (row < grid->row_count && (grid->rows[row].comment || is_lone_text(grid, row))) {
        row++;
    }
    return row;
}

/* `from,to,,km` has a spacer, and is one table. So the right side must stand on its own: it has
 * labels or ends of its own, or names the left side's nodes, or is a small table beside a long one.
 */
static bool stand_apart(const Grid *left, const Grid *right) {
    const size_t left_top = top_row(left);
    const size_t top = top_row(right);
    if (left_top + 1 >= left->row_count || top + 1 >= right->row_count) {
        return false;
    }
    if (heads_any_matrix(right, top) || is_bare_square(right, top, right->row_count - top)) {
        return true;
    }
    if (grid_row_has(right, top, names_target)) {
        const bool left_lacks_target = grid_row_has(left, left_top, names_source) &&
                                       !grid_row_has(left, left_top, names_target);
        return names_ends(right, top) && !left_lacks_target;
    }
    const uint32_t column = right->rows[top + 1].first;
    size_t shared = 0;
    for (size_t row = top; row < right->row_count && row < top + SAMPLE_ROWS; row++) {
        shared += is_used(left, left_top, left->row_count, grid_cell(right, row, column));
    }
    const bool is_aside = 2 * (right->row_count - top) < left->row_count - left_top ||
                          right->rows[top].line != left->rows[left_top].line;
    return shared > 1 || (is_aside && grid_most(right, column, cell_is_name));
}

/* Marks the columns that hold a cell of some table. Stops once all `width` of them do. */
static void mark_filled_columns(const Grid *grid, Cells *cells, uint32_t width, bool *filled) {
    uint32_t count = 0;
    for (size_t row = 0; row < grid->row_count && count < width; row++) {
        if (grid->rows[row].comment || is_lone_text(grid, row)) {
            continue;
        }
        cells_load(cells, grid, row);
        for (uint32_t i = 0; i < cells->count; i++) {
            if (*cells->cells[i] && !filled[i]) {
                filled[i] = true;
                count++;
            }
        }
    }
}

/* Whether the header starts again at this column, as in "km,A,B,ms,A,B" or "from,to,km,from,to,ms".
 */
static bool header_restarts(const Grid *grid, uint32_t left, uint32_t column) {
    for (size_t row = top_row(grid); row < grid->row_count && row < top_row(grid) + 2 &&
                                     column > left + 1 && column < SAMPLE_ROWS;
         row++) {
        const char *second = grid_cell(grid, row, left + 1);
        if (cell_is_name(second) && same_text(second, grid_cell(grid, row, column + 1)) &&
            !has_number(grid, row) && !same_text(second, grid_cell(grid, row, column)) &&
            !same_text(second, grid_cell(grid, row, left + 2)) &&
            (same_text(grid_cell(grid, row, left), grid_cell(grid, row, column)) ||
             same_text(grid_cell(grid, row, left + 2), grid_cell(grid, row, column + 2)))) {
            return !grid->exported && !grid_is_spaced(grid);
        }
    }
    return false;
}

static Error *split_beside(Pool *pool, const Grid *grid, Cells *cells, Blocks *parts) {
    enum { MOST_SPACERS = 64 };
    const uint32_t width = grid_width(grid);
    bool *filled = POOL_ARRAY(pool, bool, width + 1);
    TRY(pool_check(pool));
    mark_filled_columns(grid, cells, width, filled);
    uint32_t left = 0;
    for (uint32_t column = 1, spacers = 0; column < width && spacers < MOST_SPACERS; column++) {
        if (filled[column] && filled[column - 1] &&
            header_restarts(grid, left + !filled[left], column)) {
            TRY(add_part(pool, parts, grid_crop(pool, grid, left, column)));
            left = column;
        }
        if (filled[column] || !filled[column - 1]) {
            continue;
        }
        spacers++;
        uint32_t right = column;
        while (right < width && (!filled[right] || filled[right + 1])) {
            right++;
        }
        const Grid before = grid_crop(pool, grid, left, column);
        const Grid after = grid_crop(pool, grid, column, right + 1);
        if (stand_apart(&before, &after)) {
            TRY(add_part(pool, parts, before));
            left = column;
        }
    }
    return add_part(pool, parts, left > 0 ? grid_crop(pool, grid, left, MAX_COLUMNS) : *grid);
}

/* It needs no empty row above it: "Fuente: propia". */
static bool is_footnote(Pool *pool, const Grid *grid, size_t row) {
    const char *start = grid_cell(grid, row, grid->rows[row].first);
    const bool captioned = is_lone_text(grid, row) && (strstr(start, ": ") || strstr(start, "："));
    return captioned ||
           (is_prose(grid, row) && states_unit(pool, grid, row) && grid_width(grid) > 1);
}

static bool reads_as_remark(const Grid *grid, size_t row) {
    const char *start = grid_cell(grid, row, grid->rows[row].first);
    const bool sentence = strchr(start, ' ') && is_lone_text(grid, row);
    const bool captioned = strchr(start, ':') && text_has_word(start, "source|sources|note|notes");
    return sentence || captioned;
}

/* An export ends in the nodes that have no link, whatever their names, and has no empty row. */
static bool ends_as_export(const Grid *grid) {
    const size_t last = grid->row_count - 1;
    bool fits = grid->exported && grid->rows[last].count == grid->rows[0].count;
    for (size_t row = last; fits && row > 0 && row + HEAD_ROWS > last; row--) {
        fits = !grid->rows[row].after_gap;
    }
    return fits;
}

/* Gives the table's end. */
static size_t cut_footnotes(const Splitter *splitter, Block *block) {
    const Grid *grid = &block->grid;
    size_t end = grid->row_count;
    bool doubtful = false;
    for (size_t row = grid->row_count; row-- > 1 && !ends_as_export(grid);) {
        if (grid->rows[row].comment) {
            continue;
        }
        const bool certain = is_footnote(splitter->pool, grid, row);
        if (starts_with_node(splitter, grid, top_row(grid), row) ||
            (!certain && (splitter->literal || !reads_as_remark(grid, row)))) {
            break;
        }
        doubtful |= !certain;
        if (certain || grid->rows[row].after_gap) {
            end = row;
            block->footnote = grid_row_place(grid, row);
            block->footnote_doubtful = doubtful;
        }
    }
    return end;
}

/* A title may start further left than its table. */
static uint32_t first_column(const Grid *grid, size_t end) {
    const size_t top = top_row(grid);
    uint32_t column = MAX_COLUMNS;
    for (size_t row = top; row < end && column > 0; row++) {
        if (grid->rows[row].first < column && !grid->rows[row].comment) {
            column = grid->rows[row].first;
        }
    }
    /* An atlas starts with a name alone, and an upper one has nothing else in that column. */
    const bool under_name = top > 0 && top < end && grid->rows[top - 1].first + 1 == column &&
                            !grid->rows[top].after_gap;
    return column == MAX_COLUMNS || (under_name && is_lone_text(grid, end - 1)) ? 0 : column;
}

/* Leaves in the grid only the rows that may be the table's. The others become its text. */
static Error *trim(const Splitter *splitter, Block *block) {
    const Grid *grid = &block->grid;
    const size_t end = cut_footnotes(splitter, block);
    const size_t top = top_row(grid);
    const uint32_t left = first_column(grid, end);
    Text text = {.pool = splitter->pool};
    size_t kept = 0;
    for (size_t row = 0; row < grid->row_count; row++) {
        const Row at = grid->rows[row];
        const bool may_be_header = at.comment && row + 1 == top && left == 0;
        const bool is_outside = row >= end || (row < top && !at.comment && at.first < left);
        if (!is_outside && (!at.comment || may_be_header)) {
            grid->rows[kept++] = at;
            continue;
        }
        const bool is_disabled_row =
            row > top && row < end && kept > 0 && at.end == grid->rows[kept - 1].end && at.end > 1;
        block->commented += is_disabled_row;
        block->titles += row < top && !at.comment;
        if (!(is_disabled_row && has_number(grid, row)) && text.length < MAX_TEXT_BYTES) {
            grid_row_add_text(grid, row, &text);
        }
    }
    block->grid.row_count = kept;
    block->text = text_string(&text);
    if (left > 0) {
        block->grid = grid_crop(splitter->pool, grid, left, MAX_COLUMNS);
    }
    return pool_check(splitter->pool);
}

static Error *add_block(const Splitter *splitter, Block block) {
    TRY(trim(splitter, &block));
    const Grid *grid = &block.grid;
    if (grid->row_count == 0 || grid->rows[grid->row_count - 1].comment) {
        return NULL;
    }
    Blocks *blocks = splitter->blocks;
    TRY(POOL_RESERVE(splitter->pool, blocks->items, blocks->capacity, blocks->count + 1));
    blocks->items[blocks->count++] = block;
    return NULL;
}

/* "#1" is a node, not a comment, where the network or another row names it. */
static Error *promote_comments(Pool *pool, Grid *grid, const NameIndex *known, Cells *cells) {
    NameMap names = {.pool = pool};
    bool has_comments = false;
    for (size_t row = 0; row < grid->row_count; row++) {
        has_comments |= grid->rows[row].comment;
    }
    for (size_t row = 0; has_comments && row < grid->row_count; row++) {
        cells_load(cells, grid, row);
        for (uint32_t i = 1; i < cells->count && !cells->row->comment; i++) {
            const char *cell = cells->cells[i];
            if ((*cell == '#' || *cell == '%') && cell[1]) {
                TRY(name_map_put(&names, cell, 1));
            }
        }
    }
    for (size_t row = 0; has_comments && row < grid->row_count; row++) {
        const char *cell = grid_cell(grid, row, 0);
        if (name_map_get(&names, cell) != NO_INDEX ||
            (known && name_map_get(&known->exact, cell) != NO_INDEX)) {
            grid->rows[row].comment = false;
        }
    }
    return NULL;
}

static int in_reading_order(const void *left, const void *right) {
    const Grid *a = &((const Block *)left)->grid;
    const Grid *b = &((const Block *)right)->grid;
    const bool side_by_side = a->rows[0].line <= b->rows[b->row_count - 1].line &&
                              b->rows[0].line <= a->rows[a->row_count - 1].line;
    if (side_by_side && a->rows[0].origin != b->rows[0].origin) {
        return COMPARE(a->rows[0].origin, b->rows[0].origin);
    }
    return COMPARE(a->rows[0].line, b->rows[0].line);
}

Error *blocks_find(Pool *pool, Grid *grid, const NameIndex *known, bool literal, Blocks *blocks) {
    const Splitter splitter = {.pool = pool, .known = known, .literal = literal, .blocks = blocks};
    Cells cells = cells_make(pool);
    Blocks strips = {0};
    Blocks bands = {0};
    Blocks parts = {0};
    *blocks = (Blocks){0};
    TRY(pool_check(pool));
    TRY(promote_comments(pool, grid, known, &cells));
    TRY(split_beside(pool, grid, &cells, &strips));
    for (size_t i = 0; i < strips.count; i++) {
        TRY(split_stacked(&splitter, &strips.items[i].grid, &bands));
    }
    if (bands.count == strips.count) {
        parts = bands;
    }
    for (size_t i = 0; i < bands.count && bands.count > strips.count; i++) {
        TRY(split_beside(pool, &bands.items[i].grid, &cells, &parts));
    }
    for (size_t i = 0; i < parts.count; i++) {
        TRY(add_block(&splitter, parts.items[i]));
    }
    if (blocks->count > 1) {
        qsort(blocks->items, blocks->count, sizeof(Block), in_reading_order);
    }
    return NULL;
}

Error *blocks_from_range(Pool *pool, Grid *grid, Place first, Place last, bool literal,
                         Blocks *blocks) {
    Cells cells = cells_make(pool);
    *blocks = (Blocks){0};
    TRY(pool_check(pool));
    TRY(promote_comments(pool, grid, NULL, &cells));
    const uint32_t left = first.column - 1;
    const Grid strip = grid_crop(pool, grid, left, last.column);
    size_t from = 0;
    size_t to = 0;
    for (size_t row = 0; row < strip.row_count; row++) {
        from += strip.rows[row].line < first.line;
        to += strip.rows[row].line <= last.line;
    }
    Block block = {.grid = grid_slice(&strip, from, to)};
    block.grid.exported = false;
    TRY(add_block(&(Splitter){.pool = pool, .literal = literal, .blocks = blocks}, block));
    return pool_check(pool);
}

void block_add_titles(const Block *block, uint32_t line, Text *text) {
    const Grid *grid = &block->grid;
    for (size_t row = 0;
         row < grid->row_count && grid->rows[row].line < line && text->length < MAX_TEXT_BYTES;
         row++) {
        if (has_number(grid, row) && !is_prose(grid, row)) {
            break;
        }
        grid_row_add_text(grid, row, text);
    }
    if (*block->text && text->length < MAX_TEXT_BYTES) {
        text_join(text, TEXT_SEPARATOR, block->text);
    }
}

const char *block_range(Pool *pool, const Block *block) {
    const Grid *grid = &block->grid;
    const size_t top = top_row(grid) < grid->row_count ? top_row(grid) : 0;
    const Place last = grid_place(grid, grid->row_count - 1, grid_width(grid) - 1);
    return pool_format(pool, "%s:%s", place_address(pool, grid_place(grid, top, 0)),
                       place_address(pool, last));
}

const char *block_caption(Pool *pool, const Block *block) {
    const Grid *grid = &block->grid;
    const bool has_title = *block->text && block->footnote.line == 0 && top_row(grid) == 0;
    const char *text = has_title ? block->text : row_text(pool, grid, 0);
    const size_t line = strcspn(text, ";");
    return pool_substring(pool, text,
                          utf8_valid_length(text, line < CAPTION_BYTES ? line : CAPTION_BYTES));
}
