/* Which pair of nodes each cell of a matrix stands for. Rows and columns are paired by their labels
 * where both have some, and else by position. */
#include "formats/table/frame/steps.h"

#include <limits.h>

enum { LISTED_NAMES = 5, COMPARED_NAMES = 100, SHORTEST_MISSPELT = 5 };

typedef struct {
    Frame *frame;
    Axis rows;
    Axis columns;
    uint32_t header_shift; /* 1 where the header has no corner cell */
    uint32_t row_count;    /* without margins */
    uint32_t row_shift;    /* 1 for a lower triangle that leaves out its empty first row */
    uint32_t limit;        /* past the last column that may be filled */
    uint32_t needed;       /* past the last that is a node's */
    bool one_apart;
} Matrix;

static uint32_t past(uint32_t end, uint32_t start) {
    return end > start ? end - start : 0;
}

/* A row's cells past its label: up to the last that is not blank, or with the blank ones. */
static uint32_t filled_width(const Frame *frame, size_t row) {
    return past(frame->body.rows[row].end, frame->matrix.start);
}

static uint32_t written_width(const Frame *frame, size_t row) {
    return past(frame->body.rows[row].count, frame->matrix.start);
}

static const char *row_label(const Frame *frame, size_t row) {
    return cell_name(
        grid_cell(&frame->body, row, frame->layout.diagonal_labels ? row : frame->layout.left));
}

static Place row_label_place(const Frame *frame, size_t row) {
    return grid_place(&frame->body, row, frame->layout.diagonal_labels ? row : frame->layout.left);
}

static Error *repeated(const Frame *frame, const char *name, Place place) {
    return draft_error(frame->draft, place,
                       "the node '%s' is repeated; give each node its own name or id", name);
}

static Error *add_label(Frame *frame, NameMap *seen, const char *name, Place place) {
    if (!*name) {
        return draft_error(frame->draft, place, "a node has no name; give it one");
    }
    if (name_map_get(seen, name) != NO_INDEX) {
        return repeated(frame, name, place);
    }
    TRY(name_map_put(seen, name, 1));
    return frame_add_label(frame, name, place);
}

/* Each row is a cell shorter than the last, down to one or none. */
static bool is_packed(const Matrix *matrix) {
    const Frame *frame = matrix->frame;
    const bool sheet = grid_is_sheet(&frame->body);
    const uint32_t last = matrix->row_count - 1;
    if (last == 0 || (sheet && frame->layout.row_labels) || frame->layout.diagonal_labels ||
        filled_width(frame, last) > 1) {
        return false;
    }
    for (uint32_t row = 0; row <= last; row++) {
        const uint32_t width = sheet ? filled_width(frame, row) : written_width(frame, row);
        /* A sparse sheet can taper by chance, but not with its first column full as well. */
        if (width + row != filled_width(frame, 0) ||
            (row < last && !*grid_cell(&frame->body, row, frame->matrix.start))) {
            return false;
        }
    }
    return true;
}

/* A triangle with no diagonal starts with a value. Without row labels, it also lacks a row. */
static void find_shifts(Matrix *matrix) {
    Frame *frame = matrix->frame;
    frame->matrix.packed = is_packed(matrix);
    if (matrix->one_apart || frame->layout.diagonal_labels ||
        !cell_is_nonzero(grid_cell(&frame->body, 0, frame->matrix.start))) {
        return;
    }
    bool indented = !frame->layout.row_labels && matrix->row_count > 1;
    bool lower = indented;
    for (uint32_t row = 0; row < matrix->row_count; row++) {
        indented &=
            frame->body.rows[row].first == row && filled_width(frame, row) == matrix->row_count;
        lower &= filled_width(frame, row) == row + 1;
    }
    frame->matrix.shift = frame->matrix.packed || indented;
    matrix->row_shift = lower;
}

/* With no labels, nodes count from 1, or from 0 where the network's do. */
static Error *number_nodes(Frame *frame, uint32_t count) {
    Pool *pool = frame->draft->pool;
    const uint32_t first =
        frame_knows(frame, "0") && !frame_knows(frame, pool_format(pool, "%u", count)) ? 0 : 1;
    for (uint32_t node = 0; node < count; node++) {
        TRY(frame_add_label(frame, pool_format(pool, "%u", first + node),
                            grid_row_place(&frame->body, 0)));
    }
    DRAFT_NOTE(frame->draft, "matrix-without-labels",
               "read as a matrix without labels, so nodes are named %u to %u%s", first,
               first + count - 1, frame->known ? "" : "; --labels says otherwise");
    return NULL;
}

/* With labels on one side or none, position is all there is. */
static Error *match_by_position(Matrix *matrix) {
    Frame *frame = matrix->frame;
    const Layout *layout = &frame->layout;
    NameMap seen = {.pool = frame->draft->pool};
    find_shifts(matrix);
    const uint32_t count =
        matrix->row_count + (layout->row_labels ? 0 : matrix->row_shift + frame->matrix.shift);
    frame->matrix.named = frame_has_header(frame) || layout->row_labels || layout->diagonal_labels;
    if (frame_has_header(frame)) {
        cells_load(&frame->cells, &frame->block.grid, layout->header);
        for (uint32_t i = 0; i < frame->cells.count; i++) {
            TRY(add_label(frame, &seen, cell_name(frame->cells.cells[i]),
                          cell_place(&frame->cells, i)));
        }
        if (frame->label_count != count) {
            return error_new("the matrix has %zu column labels but %u rows; it must be square, "
                             "with any row names in its first column",
                             frame->label_count, matrix->row_count);
        }
        DRAFT_NOTE(frame->draft, "rows-named-by-columns",
                   "rows take the names of the columns, '%s' to '%s'", frame->labels[0].name,
                   frame->labels[count - 1].name);
    } else if (!frame->matrix.named) {
        TRY(number_nodes(frame, count));
    }
    for (uint32_t row = 0; row < matrix->row_count; row++) {
        if (frame->label_count < count) {
            TRY(add_label(frame, &seen, row_label(frame, row), row_label_place(frame, row)));
        }
        frame->matrix.label_of_row[row] = row + matrix->row_shift;
    }
    for (uint32_t node = 0; node < count; node++) {
        frame->matrix.label_of_column[frame->matrix.start + node] = node;
    }
    frame->matrix.size = count;
    matrix->limit = matrix->needed = frame->matrix.start + count;
    return NULL;
}

/* R's write.table leaves the corner out, so that the header starts with a label. */
static bool header_lacks_corner(const Frame *frame, const Cells *header) {
    const uint32_t left = frame->layout.left;
    NameIndex corner = name_index_make(frame->draft->pool);
    name_index_add(&corner, row_cell(header, left), 0);
    for (uint32_t i = left + 1; i < header->count; i++) {
        if (same_text(header->cells[i], header->cells[left])) {
            return false;
        }
    }
    for (size_t row = 0;
         row < frame->body.row_count && header->count - left <= frame->body.row_count; row++) {
        if (name_index_find_label(&corner, row_label(frame, row)) == 0 &&
            !grid_rows_match(&frame->body, &frame->body.rows[row], header->row)) {
            return true;
        }
    }
    return false;
}

/* Under two rows of labels the corner is several cells, and the unit may be in any. */
static const char *corner_of(const Frame *frame, const Cells *header) {
    const char *corner = row_cell(header, frame->layout.left);
    for (uint32_t column = 0; column < frame->layout.left && !*corner; column++) {
        if (text_is_unit(row_cell(header, column)) ||
            text_speaks_of_measure(row_cell(header, column))) {
            corner = row_cell(header, column);
        }
    }
    return corner;
}

/* Sets `pairs` to the number of labels that have both a row and a column. */
static Error *pair_lines(Matrix *matrix, uint32_t *pairs) {
    Frame *frame = matrix->frame;
    Cells *header = &frame->cells;
    NameIndex headings = name_index_make(frame->draft->pool);
    cells_load(header, &frame->block.grid, frame->layout.header);
    matrix->header_shift = header_lacks_corner(frame, header);
    frame->fields[FIELD_VALUE].heading = matrix->header_shift ? "" : corner_of(frame, header);
    const uint32_t width = grid_width(&frame->body);
    for (uint32_t at = frame->matrix.start; at < width || at < header->count + matrix->header_shift;
         at++) {
        const char *label = cell_name(row_cell(header, at - matrix->header_shift));
        name_index_add(&headings, label, matrix->columns.count);
        matrix->columns.lines[matrix->columns.count++] =
            (Line){.at = at, .label = label, .partner = NO_INDEX};
    }
    for (uint32_t row = 0; row < matrix->rows.count; row++) {
        const uint32_t partner =
            name_index_find_label(&headings, grid_cell(&frame->body, row, frame->layout.left));
        matrix->rows.lines[row] =
            (Line){.at = row, .label = row_label(frame, row), .partner = partner};
        if (partner != NO_INDEX && matrix->columns.lines[partner].partner == NO_INDEX) {
            matrix->columns.lines[partner].partner = row;
            ++*pairs;
        }
    }
    for (uint32_t i = 0; i < matrix->columns.count; i++) {
        Line *column = &matrix->columns.lines[i];
        const uint32_t first = name_map_get(&headings.exact, column->label);
        if (first < i && matrix->columns.lines[first].partner != NO_INDEX) {
            return repeated(frame, column->label,
                            cell_place(header, column->at - matrix->header_shift));
        }
        if (column->partner != NO_INDEX &&
            name_index_find(&headings,
                            grid_cell(&frame->body, column->partner, frame->layout.left)) != i) {
            DRAFT_EXPLAIN(frame->draft, "nodes", "the column '%s' is the row '%s'", column->label,
                          row_label(frame, column->partner));
            DRAFT_NOTE(frame->draft, "columns-named-by-rows",
                       "columns whose names differ from their rows' only in punctuation or a "
                       "leading X, as R writes them, take the rows' names");
            column->label = row_label(frame, column->partner);
        }
    }
    return pool_check(frame->draft->pool);
}

/* As R and pandas write them: from 0 or 1, under a header of names. Pairs them in that order. */
static void pair_numbered_rows(Matrix *matrix) {
    const uint32_t count = matrix->rows.count;
    const double first = same_text(matrix->rows.lines[0].label, "0") ? 0 : 1;
    bool numbered = count == matrix->columns.count;
    for (uint32_t row = 0; numbered && row < count; row++) {
        double number = 0;
        numbered = number_parse(matrix->rows.lines[row].label, &number) && number == first + row;
    }
    for (uint32_t i = 0; numbered && i < count; i++) {
        matrix->rows.lines[i].partner = i;
        matrix->columns.lines[i].partner = i;
    }
}

static bool is_unpaired(const Line *line) {
    return line->partner == NO_INDEX && !line->is_margin;
}

/* Counts them, and sets `first`. */
static uint32_t count_unpaired(const Axis *axis, const Line **first) {
    uint32_t count = 0;
    for (uint32_t i = axis->count; i-- > 0;) {
        if (is_unpaired(&axis->lines[i])) {
            count++;
            *first = &axis->lines[i];
        }
    }
    return count;
}

static bool leaves_triangle(const Matrix *matrix, const Line *row, bool lower) {
    Cells *cells = &matrix->frame->cells;
    cells_load(cells, &matrix->frame->body, row->at);
    for (uint32_t i = 0; i < matrix->columns.count; i++) {
        const Line *column = &matrix->columns.lines[i];
        const bool is_beyond = lower ? i >= row->partner : i <= row->partner;
        const char *cell = row_cell(cells, column->at);
        const bool is_filled = cell_is_nonzero(cell) || (i == row->partner && cell_is_number(cell));
        if (is_beyond && !column->is_margin && is_filled) {
            return true;
        }
    }
    return false;
}

/* A triangle that leaves out the diagonal has one row with no column, and one column with no row:
 * rows A, B, C under B, C, D (upper), or rows B, C, D under A, B, C (lower). */
static bool is_one_apart(Matrix *matrix) {
    Frame *frame = matrix->frame;
    const Line *odd_row = NULL;
    const Line *odd_column = NULL;
    if (count_unpaired(&matrix->rows, &odd_row) != 1 ||
        count_unpaired(&matrix->columns, &odd_column) != 1 || !*odd_column->label ||
        !grid_row_has(&frame->body, odd_row->at, cell_is_nonzero)) {
        return false;
    }
    const bool lower = odd_column == matrix->columns.lines;
    const Line *end = matrix->columns.lines + matrix->columns.count;
    const bool upper = odd_column + 1 == end || odd_column[1].is_margin;
    if (!(lower || upper) || is_packed(matrix)) {
        return upper && odd_row->at == 0;
    }
    for (const Line *row = matrix->rows.lines; row < matrix->rows.lines + matrix->rows.count;
         row++) {
        if (row != odd_row && !row->is_margin && leaves_triangle(matrix, row, lower)) {
            return false;
        }
    }
    /* A row of totals below an upper triangle is unpaired too, but leaves the corner empty. */
    const bool at_corners = cell_is_nonzero(grid_cell(&frame->body, odd_row->at, odd_column->at));
    return at_corners || odd_row->at == (lower ? matrix->rows.count - 1 : 0);
}

static Error *label_columns(Matrix *matrix, NameMap *seen) {
    Frame *frame = matrix->frame;
    const uint32_t header_end =
        frame->block.grid.rows[frame->layout.header].end + matrix->header_shift;
    matrix->limit = frame->matrix.start + matrix->columns.count;
    for (const Line *column = matrix->columns.lines;
         column < matrix->columns.lines + matrix->columns.count; column++) {
        if (column->is_margin) {
            continue;
        }
        if (column->at >= header_end) {
            matrix->limit = (uint32_t)column->at;
            break;
        }
        if (frame->label_count == 0) {
            frame->matrix.start = (uint32_t)column->at;
        }
        frame->matrix.label_of_column[column->at] = (uint32_t)frame->label_count;
        matrix->needed = (uint32_t)column->at + 1;
        TRY(add_label(frame, seen, column->label,
                      grid_place(&frame->block.grid, frame->layout.header,
                                 column->at - matrix->header_shift)));
    }
    frame->matrix.size = (uint32_t)frame->label_count;
    if (frame->label_count == 0) {
        return error_new("the matrix has no column labels; add them, or give --labels rows");
    }
    return NULL;
}

static Error *matches_no_column(const Matrix *matrix, const Line *row, const Line *column) {
    const Frame *frame = matrix->frame;
    return draft_error(frame->draft, row_label_place(frame, row->at),
                       "the row '%s' matches no column; rows and columns must name the same nodes "
                       "(column %u is '%s')",
                       row->label, grid_place(&frame->body, 0, column->at).column, column->label);
}

static Error *label_row(Matrix *matrix, const Line *row, NameMap *seen) {
    Frame *frame = matrix->frame;
    const Place place = row_label_place(frame, row->at);
    if (row->partner == NO_INDEX) {
        frame->matrix.label_of_row[row->at] = (uint32_t)frame->label_count;
        return add_label(frame, seen, row->label, place);
    }
    const Line *column = &matrix->columns.lines[row->partner];
    if (column->partner != row->at) {
        return draft_error(frame->draft, place,
                           "the name '%s' is repeated from %s; give each node one row", row->label,
                           frame_line(frame, column->partner));
    }
    frame->matrix.label_of_row[row->at] = frame->matrix.label_of_column[column->at];
    if (frame->matrix.packed &&
        frame->matrix.label_of_row[row->at] + matrix->one_apart != row->at) {
        return draft_error(
            frame->draft, place,
            "in a triangle with no filler, rows must come in the order of the columns");
    }
    return NULL;
}

static Error *match_by_name(Matrix *matrix) {
    Frame *frame = matrix->frame;
    NameMap seen = {.pool = frame->draft->pool};
    uint32_t pairs = 0;
    frame->matrix.named = true;
    TRY(pair_lines(matrix, &pairs));
    if (pairs == 0) {
        pair_numbered_rows(matrix);
    }
    matrix->one_apart = pairs > 0 && is_one_apart(matrix);
    if (pairs > 0 && !matrix->one_apart && !frame->body.exported &&
        !frame->draft->options->literal) {
        TRY(totals_find_in_matrix(frame, &matrix->rows, &matrix->columns));
        matrix->one_apart = is_one_apart(matrix);
    }
    TRY(label_columns(matrix, &seen));
    if (matrix->rows.lines[0].partner == NO_INDEX && pairs == 0 && !frame->known) {
        return matches_no_column(matrix, matrix->rows.lines, matrix->columns.lines);
    }
    while (matrix->row_count > 1 && matrix->rows.lines[matrix->row_count - 1].is_margin) {
        matrix->row_count--;
    }
    find_shifts(matrix);
    for (const Line *row = matrix->rows.lines; row < matrix->rows.lines + matrix->rows.count;
         row++) {
        if (!row->is_margin) {
            TRY(label_row(matrix, row, &seen));
        }
    }
    return NULL;
}

static Error *wrong_width(const Matrix *matrix, uint32_t row, uint32_t width) {
    const Frame *frame = matrix->frame;
    const uint32_t size = frame->matrix.size;
    const char *beyond = grid_cell(&frame->body, row, matrix->limit);
    if (!frame_has_header(frame) && width == size + 1 && cell_is_name(beyond)) {
        return draft_error(frame->draft, grid_place(&frame->body, row, matrix->limit),
                           "'%.60s' stands right of the matrix; move names to the first column, "
                           "and leave notes out with --range",
                           beyond);
    }
    uint32_t fitting = 0;
    for (uint32_t other = 0; other < matrix->row_count; other++) {
        const uint32_t written = written_width(frame, other);
        fitting += written == size || written == other + 1 || written + other == size;
    }
    /* Without a header, only its shape made it a matrix; and most rows do not bear that out. */
    if (!frame_has_header(frame) && 2 * fitting <= matrix->row_count + 2) {
        return draft_error(frame->draft, grid_row_place(&frame->body, row),
                           "this row has %u values and the table %u row%s, so it is no square "
                           "matrix; a list of more than three columns needs a header, such as %s",
                           width, matrix->row_count, plural(matrix->row_count),
                           frame->schema->header);
    }
    return draft_error(
        frame->draft, grid_row_place(&frame->body, row),
        "the row '%s' has %u values, but the matrix has %u nodes; give it one cell for each",
        frame->labels[frame->matrix.label_of_row[row]].name, width, size);
}

static Error *check_widths(const Matrix *matrix) {
    const Frame *frame = matrix->frame;
    const MatrixFrame *found = &frame->matrix;
    bool is_lower = true;
    for (uint32_t row = 0; row < matrix->row_count; row++) {
        const uint32_t label = found->label_of_row[row];
        is_lower &= label == NO_INDEX ||
                    (written_width(frame, row) >= label && filled_width(frame, row) <= label + 1);
    }
    const bool may_be_short = is_lower || found->packed || found->shift > 0 ||
                              frame->draft->sheet || frame->layout.diagonal_labels;
    for (uint32_t row = 0; row < matrix->row_count; row++) {
        if (found->label_of_row[row] == NO_INDEX) {
            continue;
        }
        const uint32_t reach = found->shift + (found->packed ? row : 0) + filled_width(frame, row);
        if (found->start + reach > matrix->limit) {
            return wrong_width(matrix, row, reach);
        }
        if (frame->body.rows[row].count < matrix->needed && !may_be_short) {
            return wrong_width(matrix, row, written_width(frame, row));
        }
    }
    if (frame->layout.count_total > 0 && frame->layout.counts[0] != found->size) {
        return error_new(
            "the count line says %.0f nodes, but the matrix has %u; correct one of them",
            frame->layout.counts[0], found->size);
    }
    return NULL;
}

static Error *find_pair_listed_both_ways(Frame *frame, bool *found) {
    const size_t nodes = frame->label_count;
    unsigned char *seen =
        POOL_ARRAY(frame->draft->pool, unsigned char, nodes *nodes / CHAR_BIT + 1);
    TRY(pool_check(frame->draft->pool));
    for (size_t row = 0; row < frame->body.row_count && !*found; row++) {
        const size_t from = frame->matrix.label_of_row[row];
        cells_load(&frame->cells, &frame->body, row);
        for (uint32_t column = frame->matrix.start; from != NO_INDEX && column < frame->cells.count;
             column++) {
            const size_t to = matrix_target(frame, row, column);
            if (to != NO_INDEX && to != from && cell_is_nonzero(frame->cells.cells[column])) {
                *found |= (seen[(to * nodes + from) / CHAR_BIT] &
                           (1U << ((to * nodes + from) % CHAR_BIT))) != 0;
                seen[(from * nodes + to) / CHAR_BIT] |=
                    (unsigned char)(1U << ((from * nodes + to) % CHAR_BIT));
            }
        }
    }
    return NULL;
}

/* "Node1" and "Node2" differ on purpose. */
static bool look_alike(const char *a, const char *b) {
    const bool numbered = strpbrk(a, "0123456789") && strpbrk(b, "0123456789");
    return !numbered && strlen(a) >= SHORTEST_MISSPELT && text_distance(a, b) <= 2;
}

/* A row and a column that meet in no link may be one node under two spellings. */
static Error *check_spelling(const Matrix *matrix, bool is_pivot) {
    const Frame *frame = matrix->frame;
    const bool in_step = matrix->row_count == frame->matrix.size && !is_pivot;
    uint32_t compared = 0;
    for (const Line *row = matrix->rows.lines;
         row < matrix->rows.lines + matrix->rows.count && compared < COMPARED_NAMES; row++) {
        compared += is_unpaired(row);
        for (uint32_t i = 0; is_unpaired(row) && i < matrix->columns.count; i++) {
            const Line *column = &matrix->columns.lines[i];
            if (is_unpaired(column) &&
                ((in_step && row->at == i) || look_alike(row->label, column->label)) &&
                !cell_is_nonzero(grid_cell(&frame->body, row->at, column->at))) {
                return matches_no_column(matrix, row, column);
            }
        }
    }
    return NULL;
}

/* `row` and `column` are the first with no partner, or NULL. */
static Error *check_unpaired(const Matrix *matrix, const Line *row, const Line *column,
                             bool by_source, bool both_ways) {
    const Frame *frame = matrix->frame;
    const bool one_way_allowed = frame->draft->options->asymmetric != ASYMMETRIC_ERROR;
    if (column) {
        import_use(frame->draft->options, USE_ASYMMETRIC);
    }
    if (row && column) {
        if (both_ways && !(by_source && one_way_allowed)) {
            return matches_no_column(matrix, row, column);
        }
        return check_spelling(matrix, by_source && !both_ways);
    }
    if (column && (!by_source || (both_ways && !one_way_allowed)) &&
        !frame->draft->options->literal) {
        return error_new("the column '%s' has no row; add the row, or if it is no node, leave it "
                         "out with --range (is the file cut short?)",
                         column->label);
    }
    if (row && both_ways && !one_way_allowed) {
        return draft_error(frame->draft, grid_row_place(&frame->body, row->at),
                           "the row '%s' matches no column; leave it out with --range, or if it is "
                           "a node that was measured one way only, give --asymmetric min",
                           row->label);
    }
    return NULL;
}

static void report_unpaired(const Matrix *matrix, bool certain) {
    Draft *draft = matrix->frame->draft;
    Text names = {.pool = draft->pool};
    uint32_t count = 0;
    for (uint32_t i = 0; i < matrix->rows.count + matrix->columns.count; i++) {
        const Line *line = i < matrix->rows.count ? &matrix->rows.lines[i]
                                                  : &matrix->columns.lines[i - matrix->rows.count];
        if (is_unpaired(line) && count++ < LISTED_NAMES) {
            text_join(&names, ", ", line->label);
        }
    }
    if (count > LISTED_NAMES) {
        text_format(&names, " and %u more", count - LISTED_NAMES);
    }
    DRAFT_EXPLAIN(draft, "nodes", "with only a row or only a column: %s", text_string(&names));
    notes_add(&draft->notes, draft->pool, certain ? SEVERITY_NOTE : SEVERITY_WARNING,
              "unpaired-labels",
              "labels with only a row or only a column were read as nodes: %s; remove any that is "
              "not one",
              text_string(&names));
}

/* A pivot of a list has nodes with only a row or only a column. But so has a matrix with a misspelt
 * label, an unknown margin, or its end cut off. Where the network is known, names are checked
 * against that. */
static Error *review_unpaired(const Matrix *matrix) {
    Frame *frame = matrix->frame;
    const Line *row = NULL;
    const Line *column = NULL;
    const uint32_t rows = count_unpaired(&matrix->rows, &row);
    const uint32_t columns = count_unpaired(&matrix->columns, &column);
    const bool all_paired = matrix->one_apart || rows + columns == 0;
    const char *corner = frame->fields[FIELD_VALUE].heading;
    const bool by_source =
        cell_names_end(corner, ROLE_SOURCE) || cell_names_end(corner, ROLE_TARGET);
    if (frame->known && !all_paired && columns > rows && !by_source) {
        DRAFT_WARN(frame->draft, "traffic-rows-missing",
                   "there are %u columns but %u rows, and a node with no row sends nothing; is the "
                   "file cut short?",
                   frame->matrix.size, matrix->row_count);
    }
    if (!frame->schema->undirected || frame->matrix.mirrored) {
        return NULL;
    }
    bool both_ways = false;
    TRY(find_pair_listed_both_ways(frame, &both_ways));
    frame->matrix.both_ways = both_ways;
    if (!all_paired) {
        TRY(check_unpaired(matrix, row, column, by_source, both_ways));
        report_unpaired(matrix, frame->draft->options->literal ||
                                    (by_source && row && column && !both_ways));
    }
    return NULL;
}

/* A grid's cells can only be walked along a row, so each row keeps a cursor that starts right of
 * the diagonal. Row 3 compares its first three cells with those under the cursors of rows 0, 1 and
 * 2, which then move on to column 4. */
static Error *find_mirrored(const Matrix *matrix) {
    typedef struct {
        const char *cell;
        uint32_t left; /* cells from this one to the row's last that is not blank */
    } Cursor;
    Frame *frame = matrix->frame;
    MatrixFrame *found = &frame->matrix;
    Cursor *cursors = POOL_ARRAY(frame->draft->pool, Cursor, matrix->row_count);
    TRY(pool_check(frame->draft->pool));
    bool same = frame->schema->undirected && matrix->row_count == found->size &&
                frame->label_count == found->size && matrix->needed == found->start + found->size &&
                !found->packed && found->shift == 0 && !frame->layout.diagonal_labels;
    for (uint32_t row = 0; same && row < matrix->row_count; row++) {
        cells_load(&frame->cells, &frame->body, row);
        same = found->label_of_row[row] == row;
        for (Cursor *cursor = cursors; same && cursor < cursors + row; cursor++) {
            const char *cell = row_cell(&frame->cells, found->start + (size_t)(cursor - cursors));
            same = same_cell_text(cell, cursor->left > 0 ? cursor->cell : "");
            if (cursor->left > 0) {
                *cursor = (Cursor){cursor->cell + strlen(cell) + 1, cursor->left - 1};
            }
        }
        const uint32_t next = found->start + row + 1;
        cursors[row] = (Cursor){row_cell(&frame->cells, next), past(frame->cells.count, next)};
    }
    found->mirrored = same;
    return NULL;
}

static Role other_end(Role end) {
    return end == ROLE_SOURCE ? ROLE_TARGET : ROLE_SOURCE;
}

/* A text names the rows' end first, as "to\from" does, unless it speaks of the columns first. */
static Role end_of_rows(const char *text) {
    const char *rows = strstr(text, "↓") ? strstr(text, "↓") : strcasestr(text, "row");
    const char *columns = strstr(text, "→") && rows ? strstr(text, "→") : strcasestr(text, "col");
    const Role first = text_first_end(text);
    return first != ROLE_NONE && columns && (!rows || columns < rows) ? other_end(first) : first;
}

/* Rows are the sources, unless the corner, a caption or a title says otherwise. */
static void find_direction(Frame *frame) {
    const ImportOptions *options = frame->draft->options;
    const char *corner = frame->fields[FIELD_VALUE].heading;
    const char *titles = text_string(&frame->titles);
    const Grid *grid = &frame->block.grid;
    const size_t above =
        frame_has_header(frame) && frame->layout.header > 0 ? frame->layout.header - 1 : NO_ROW;
    const char *caption = above == NO_ROW ? "" : grid_cell(grid, above, grid->rows[above].first);
    Role rows = end_of_rows(corner);
    bool doubtful = cell_names_end(corner, ROLE_TARGET);
    if (frame->matrix.label_of_row[0] == NO_INDEX &&
        link_end_named(row_label(frame, 0)) != ROLE_NONE) {
        /* pandas puts the name of the columns in the corner, and that of the rows below it. */
        rows = link_end_named(row_label(frame, 0));
        doubtful = false;
    } else if (text_has_word(titles, "row|rows|column|columns") &&
               end_of_rows(titles) != ROLE_NONE) {
        rows = end_of_rows(titles);
    } else if (cell_names_end(caption, ROLE_SOURCE) &&
               grid->rows[above].first >= frame->matrix.start) {
        rows = ROLE_TARGET;
    }
    frame->matrix.transposed = rows == ROLE_TARGET && !frame->schema->undirected;
    if (options->rows != ROWS_UNSTATED) {
        import_use(options, USE_ROWS);
        frame->matrix.transposed = options->rows == ROWS_TARGETS;
    } else if (doubtful && frame->matrix.transposed) {
        DRAFT_WARN(frame->draft, "rows-or-columns",
                   "the corner cell says '%.60s', so the rows were read as the targets; say which "
                   "they are with --flows-rows sources|targets",
                   corner);
    }
}

Error *matrix_find(Frame *frame) {
    Pool *pool = frame->draft->pool;
    const size_t rows = frame->body.row_count;
    if (rows > MAX_MATRIX_NODES) {
        return error_new("read as a matrix, this has more rows than the limit of %d; write a list "
                         "with the header %s",
                         MAX_MATRIX_NODES, frame->schema->header);
    }
    if (rows == 0) {
        return error_new("the matrix has labels but no rows; add them");
    }
    const size_t room =
        grid_width(&frame->block.grid) + frame->layout.left + 2 * rows + BARE_LIST_WIDTH;
    frame->matrix = (MatrixFrame){.label_of_row = POOL_ARRAY(pool, uint32_t, rows),
                                  .label_of_column = POOL_ARRAY(pool, uint32_t, room),
                                  .start = frame->layout.left + frame->layout.row_labels};
    Matrix matrix = {.frame = frame, .row_count = (uint32_t)rows};
    TRY(pool_check(pool));
    memset(frame->matrix.label_of_row, UCHAR_MAX, rows * sizeof(uint32_t));
    memset(frame->matrix.label_of_column, UCHAR_MAX, room * sizeof(uint32_t));
    if (frame_has_header(frame) && frame->layout.row_labels) {
        matrix.rows = (Axis){POOL_ARRAY(pool, Line, rows), (uint32_t)rows};
        matrix.columns = (Axis){POOL_ARRAY(pool, Line, room), 0};
        TRY(pool_check(pool));
        TRY(match_by_name(&matrix));
    } else {
        TRY(match_by_position(&matrix));
    }
    for (uint32_t column = 0; column < frame->layout.left; column++) {
        const uint32_t number = grid_place(&frame->body, 0, column).column;
        DRAFT_EXPLAIN(frame->draft, "skipped", "column %u, left of the table", number);
        DRAFT_NOTE(frame->draft, "margin-skipped", "column %u, left of the table, was skipped",
                   number);
    }
    TRY(check_widths(&matrix));
    TRY(find_mirrored(&matrix));
    find_direction(frame);
    return review_unpaired(&matrix);
}
