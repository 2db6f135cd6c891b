/* A block does not say whether it is a matrix or a list, nor where its titles end. So the evidence
 * is tried from the strongest to the weakest:
 *
 *   1. the first line of an export, or the user's options;
 *   2. names down the diagonal, labels that repeat a header, or a header that names its columns;
 *   3. the shape and kinds of the cells under any titles and count lines.
 *
 * ",Oslo,Alta" above "Oslo,0,1750" and "Alta,1750,0" is settled by step 2. Without the labels, the
 * rows reach step 3, and are a matrix as a square with an empty diagonal. */
#include "formats/table/frame/steps.h"

#include "formats/draft/degrees.h"
#include "formats/table/grid/delimited.h"

#include <math.h>

enum { MOST_INDEX_COLUMNS = 6, MOST_HEADER_ROWS = 30, SAMPLE_COLUMNS = 100, LEAST_NODES = 3 };

#define TITLE_WORDS                                                                                \
    "table|matrix|distances|latencies|topology|network|nodes|links|edges|miles|km|of"

/* Of the rows from some row on. */
typedef struct {
    size_t first;
    size_t rows;
    uint32_t width;  /* the greatest */
    size_t named[2]; /* sampled rows whose first cell is a name, and those whose second is */
    size_t sampled;
    bool staircase; /* each row is one cell longer, or each one shorter, than the last */
} Shape;

static const char *cell_at(const Frame *frame, size_t row, size_t column) {
    return grid_cell(&frame->block.grid, row, column);
}

static uint32_t width_of(const Frame *frame, size_t row) {
    return row < frame->block.grid.row_count ? frame->block.grid.rows[row].end : 0;
}

static Shape shape_from(const Frame *frame, size_t first) {
    const size_t end = frame->block.grid.row_count;
    Shape shape = {.first = first, .rows = end > first ? end - first : 0};
    bool rising = true;
    bool falling = true;
    /* A table with more rows than a matrix may have is a list, whatever follows. */
    for (size_t row = first; row < end && row <= first + MAX_COLUMNS; row++) {
        const uint32_t width = width_of(frame, row);
        rising &= row == first || width == width_of(frame, row - 1) + 1;
        falling &= row == first || width + 1 == width_of(frame, row - 1);
        shape.width = width > shape.width ? width : shape.width;
        if (shape.sampled < SAMPLE_ROWS) {
            shape.sampled++;
            shape.named[0] += cell_is_name(cell_at(frame, row, 0));
            shape.named[1] += cell_is_name(cell_at(frame, row, 1));
        }
    }
    shape.staircase = shape.rows > 1 && (rising || falling);
    return shape;
}

/* Whether no cell on the diagonal that starts at this cell could be a link. */
static bool is_hollow(const Frame *frame, size_t row, size_t column) {
    const char *marker = frame->draft->options->no_link;
    for (size_t i = 0; row + i < frame->block.grid.row_count && i < SAMPLE_ROWS; i++) {
        const char *cell = cell_at(frame, row + i, column + i);
        if (cell_is_nonzero(cell) && !(marker && same_text(cell, marker))) {
            return false;
        }
    }
    return true;
}

static bool is_symmetric(const Frame *frame, const Shape *body) {
    bool symmetric = body->rows == body->width && body->rows >= LEAST_NODES;
    for (size_t i = 1; symmetric && i < body->sampled; i++) {
        symmetric = same_text(cell_at(frame, body->first + i, 0), cell_at(frame, body->first, i)) &&
                    same_text(cell_at(frame, body->first + i, i - 1),
                              cell_at(frame, body->first + i - 1, i));
    }
    return symmetric;
}

/* Whether `count` cells, two or more, count up by one: down a column, or else along a row. */
static bool counts_up(const Frame *frame, size_t row, size_t column, size_t count, bool down) {
    double first = 0;
    bool follows = count > 1 && cell_is_whole(cell_at(frame, row, column), &first);
    for (size_t i = 1; follows && i < count && i < SAMPLE_ROWS; i++) {
        double number = 0;
        const char *cell = down ? cell_at(frame, row + i, column) : cell_at(frame, row, column + i);
        follows = cell_is_whole(cell, &number) && number == first + (double)i;
    }
    return follows;
}

static bool holds_value(const char *cell) {
    return value_like(cell) || cell_is_number(cell) || text_is_coordinates(cell);
}

/* Only titles may stand above a header, so the search for one ends at such a row. Spaces split a
 * title such as "Backbone of 1991" too. */
static bool starts_data(const Frame *frame, size_t row) {
    const Grid *grid = &frame->block.grid;
    const uint32_t width = width_of(frame, row);
    if (grid->rows[row].comment || grid->rows[row].first > 0 || width < BARE_LIST_WIDTH) {
        return false;
    }
    const bool runs_on = width == width_of(frame, row + 1) && !grid->rows[row + 1].after_gap;
    return runs_on && holds_value(cell_at(frame, row, width - 1)) &&
           grid_row_has(grid, row + 1, holds_value);
}

/* A header is weak where its names could be nodes: "A,B,km" or "DE,FR,TO". */
typedef enum { HEADER_NONE, HEADER_WEAK, HEADER_STRONG } HeaderStrength;

typedef struct {
    size_t row;
    HeaderStrength strength;
    bool complete; /* each of its cells names a field */
    uint32_t named;
} ListHeader;

static bool could_name_node(const char *end) {
    const size_t length = strlen(end);
    return (length <= 2 && !word_in(end, "to")) || is_digit(end[length - 1]);
}

/* As in "here,there,km": a known value stands above numbers that follow names. */
static bool names_value(const Frame *frame, size_t row, uint32_t column) {
    const Grid *grid = &frame->block.grid;
    const Grid below = grid_slice(grid, row + 1, grid->row_count);
    return column >= 2 && !grid_is_spaced(grid) && !grid->rows[row].comment &&
           *cell_at(frame, row, column - 1) && grid_most(&below, column, holds_value) &&
           grid_most(&below, column - 1, cell_is_name);
}

static HeaderStrength strength_of_ends(const Frame *frame, size_t row, const char *const ends[2],
                                       bool names_more) {
    const Shape below = shape_from(frame, row + 1);
    const Grid *grid = &frame->block.grid;
    /* A sentence with "from" and "to" is wider than the table, even with room for a unit and a #.
     */
    const uint32_t spare_cells = grid->rows[row].comment ? 2 : 1;
    if (grid_is_spaced(grid) && width_of(frame, row) > below.width + spare_cells) {
        return HEADER_NONE;
    }
    if (!could_name_node(ends[0]) && !could_name_node(ends[1])) {
        return HEADER_STRONG;
    }
    /* Two rows of two numbers could be a matrix. */
    const bool numbered_pairs = below.named[0] == 0 && below.width == 2 && below.rows != 2;
    const bool both_like_nodes = could_name_node(ends[0]) && could_name_node(ends[1]);
    return !both_like_nodes || names_more || numbered_pairs ? HEADER_WEAK : HEADER_NONE;
}

static ListHeader judge_header(Frame *frame, size_t row) {
    const Schema *schema = frame->schema;
    const Cells *cells = &frame->cells;
    ListHeader header = {.row = row};
    const char *ends[2] = {NULL, NULL};
    bool names_more = false;
    bool over_value = false;
    cells_load(&frame->cells, &frame->block.grid, row);
    for (uint32_t i = 0; i < cells->count && i < SAMPLE_COLUMNS; i++) {
        uint32_t field = NO_INDEX;
        if (heading_fit(frame, cells->cells, i, &field) == 0 && holds_value(cells->cells[i])) {
            return (ListHeader){.row = row};
        }
        header.named += field != NO_INDEX;
        if (field < schema->key_count) {
            ends[field] = cells->cells[i];
        } else if (field != NO_INDEX) {
            /* A single letter counts only as the third of three, as in "u,v,w". */
            names_more |= strlen(cells->cells[i]) > 1 || cells->count == BARE_LIST_WIDTH;
            over_value |=
                quantity_is_number(schema->fields[field].quantity) && names_value(frame, row, i);
        }
    }
    header.complete = header.named == cells->count;
    if (ends[FIELD_SOURCE] && ends[FIELD_TARGET]) {
        header.strength = strength_of_ends(frame, row, ends, names_more);
    } else if (schema_has_pairs(schema) ? over_value : header.named > cells->row->comment) {
        header.strength = HEADER_WEAK;
    }
    return header;
}

/* Of the rows above the data, the one that names the most fields. A comment comes last, since a
 * remark may well say "from" and "to". */
static ListHeader find_list_header(Frame *frame) {
    const Grid *grid = &frame->block.grid;
    ListHeader best = {.row = NO_ROW};
    for (size_t row = 0; row + 1 < grid->row_count && row < HEAD_ROWS; row++) {
        const ListHeader header = judge_header(frame, row);
        const bool replaces =
            best.row == NO_ROW || grid->rows[best.row].comment ||
            (header.named > best.named && !frame_knows(frame, cell_at(frame, row, 0)));
        if (header.strength != HEADER_NONE && replaces) {
            best = header;
        }
        const bool settled = best.strength == HEADER_STRONG ||
                             (best.row != NO_ROW && row > best.row + 1 && best.named > 1);
        if ((settled && !grid->rows[best.row].comment) || starts_data(frame, row)) {
            break;
        }
    }
    return best;
}

/* How the labels in one column bear out a row as a matrix's header. */
typedef struct {
    size_t header;
    uint32_t column;
    size_t rows;
    size_t matches;     /* rows whose label heads a column, and has no name there */
    size_t on_diagonal; /* those with no link there either */
    size_t plain;       /* rows of a label and then no name */
    size_t known;       /* rows whose label is a node of the network */
    bool complete;      /* each row has its column, and each column its row */
} Crossing;

static Crossing cross(const Frame *frame, size_t header, uint32_t column, const NameIndex *headings,
                      bool *matched) {
    Crossing crossing = {.header = header, .column = column};
    size_t flawed = 0; /* rows whose label heads a column, but which have a name there */
    memset(matched, 0, width_of(frame, header) * sizeof *matched);
    for (size_t row = header + 1; row < frame->block.grid.row_count && crossing.rows < SAMPLE_ROWS;
         row++) {
        const char *label = cell_at(frame, row, column);
        const uint32_t at = name_index_find_label(headings, label);
        crossing.rows++;
        crossing.plain += *label && !cell_is_name(cell_at(frame, row, column + 1));
        crossing.known += frame_knows(frame, label);
        if (at == NO_INDEX || at < column || matched[at]) {
            continue;
        }
        /* R leaves the corner out, so that the first heading stands above the labels. */
        const char *own = cell_at(frame, row, at > column ? at : at + 1);
        const char *marker = frame->draft->options->no_link;
        if (!cell_is_name(own) || cell_is_crossed_out(own) || (marker && same_text(own, marker))) {
            matched[at] = true;
            crossing.matches++;
            crossing.on_diagonal += !cell_is_nonzero(own);
        } else {
            flawed++;
        }
    }
    /* Where every label heads a column, a bad diagonal is a fault to report, not another layout.
     */
    if (crossing.rows >= LEAST_NODES && crossing.matches + flawed == crossing.rows) {
        crossing.matches = crossing.rows;
    }
    const size_t columns = width_of(frame, header) - column - (matched[column] ? 0 : 1);
    crossing.complete = crossing.matches == crossing.rows &&
                        (columns == crossing.rows || crossing.rows == SAMPLE_ROWS);
    return crossing;
}

static bool is_numeric_header(const Frame *frame, const Crossing *crossing) {
    const char *corner = cell_at(frame, crossing->header, crossing->column);
    if (cell_is_number(corner) &&
        !cell_is_name(cell_at(frame, crossing->header, crossing->column + 1))) {
        return true;
    }
    for (uint32_t i = crossing->column + 1;
         i < width_of(frame, crossing->header) && i < SAMPLE_ROWS; i++) {
        if (cell_is_name(cell_at(frame, crossing->header, i))) {
            return false;
        }
    }
    return true;
}

/* An edge list pivoted has a row for each source and a column for each target, so only some labels
 * are both. With none in common it will be refused, but must not pass for links to numbers. */
static bool is_pivot(const Frame *frame, const Crossing *crossing) {
    const size_t header = crossing->header;
    const uint32_t width = width_of(frame, header);
    const bool by_source = cell_names_end(cell_at(frame, header, 0), ROLE_SOURCE);
    if (crossing->column > 0 || crossing->rows == 0 || crossing->plain < crossing->rows) {
        return false;
    }
    if (crossing->known == crossing->rows &&
        frame_knows(frame, cell_at(frame, header, width - 1)) &&
        frame_knows(frame, cell_at(frame, header, 1)) &&
        !frame_knows(frame, cell_at(frame, header, 0))) {
        return true;
    }
    if (width < BARE_LIST_WIDTH || (!by_source && value_like(cell_at(frame, header, width - 1)))) {
        return false;
    }
    if (crossing->matches > 0) {
        return 2 * crossing->on_diagonal > crossing->matches;
    }
    uint32_t field = NO_INDEX;
    const Shape body = shape_from(frame, header + 1);
    const char *const headings[] = {cell_at(frame, header, 1), cell_at(frame, header, 2)};
    return by_source && body.named[0] == body.sampled && body.width == BARE_LIST_WIDTH &&
           width == BARE_LIST_WIDTH &&
           heading_fit(frame, headings, 0, &field) + heading_fit(frame, headings, 1, &field) == 0;
}

static bool is_borne_out(const Frame *frame, const Crossing *crossing) {
    if (crossing->matches < 2 || 2 * crossing->matches <= crossing->rows) {
        return is_pivot(frame, crossing);
    }
    /* "EU,NA,392" seems to repeat "EU,AS,305", as NA may be no value. But no row is labelled 305.
     */
    const char *third = cell_at(frame, crossing->header, crossing->column + 2);
    const bool is_link = cell_is_name(cell_at(frame, crossing->header, crossing->column + 1)) &&
                         cell_is_nonzero(third) &&
                         *cell_at(frame, crossing->header, crossing->column);
    return crossing->complete || !is_link;
}

/* Tries each of the first few columns as the labels. Of two sets of labels, the one next to the
 * values wins. */
static void cross_header(Frame *frame, size_t header, bool *matched, Crossing *best) {
    Pool pool = {0};
    NameIndex headings = name_index_make(&pool);
    cells_load(&frame->cells, &frame->block.grid, header);
    /* From the right, so that a corner of 0 does not hide the label 0. */
    for (uint32_t i = frame->cells.count; i-- > 0;) {
        name_index_add(&headings, frame->cells.cells[i], i);
    }
    for (uint32_t column = 0; column <= MOST_INDEX_COLUMNS && column + 1 < frame->cells.count;
         column++) {
        const Crossing crossing = cross(frame, header, column, &headings, matched);
        const bool in_corner = column == 0 && best->header == NO_ROW;
        const bool has_corner = cell_is_name(cell_at(frame, header, column));
        if (crossing.matches >= best->matches && is_borne_out(frame, &crossing) &&
            (in_corner || has_corner || !is_numeric_header(frame, &crossing))) {
            *best = crossing;
        }
    }
    frame->draft->pool->failed |= pool.failed;
    pool_free(&pool);
}

static Error *find_crossing(Frame *frame, const ListHeader *list, Crossing *best) {
    const Grid *grid = &frame->block.grid;
    bool *matched = POOL_ARRAY(frame->draft->pool, bool, MAX_COLUMNS);
    TRY(pool_check(frame->draft->pool));
    for (size_t row = 0, tried = 0; row + 1 < grid->row_count && tried < MOST_HEADER_ROWS; row++) {
        if (width_of(frame, row) < 2) {
            continue;
        }
        tried++;
        cross_header(frame, row, matched, best);
        const bool under_header = best->header != NO_ROW && row > best->header;
        if (starts_data(frame, row) || under_header ||
            (row == list->row && list->strength == HEADER_STRONG)) {
            break;
        }
    }
    return NULL;
}

/* Whether the square that starts at (row, 1) is filled on one side of its diagonal only. */
static bool is_one_sided(const Frame *frame, size_t row, size_t size) {
    bool above = false;
    bool below = false;
    for (size_t i = 0; i < size && i < SAMPLE_COLUMNS; i++) {
        for (size_t j = 0; j < i; j++) {
            above |= cell_is_nonzero(cell_at(frame, row + j, 1 + i));
            below |= cell_is_nonzero(cell_at(frame, row + i, 1 + j));
        }
    }
    return above != below;
}

/* "0,1,2,3" over "1,0,1,2" could be hops from a chain's first node as well as labels. */
static bool could_be_hop_counts(const Frame *frame, size_t header) {
    bool close =
        same_text(cell_at(frame, header, 0), "0") && same_text(cell_at(frame, header, 1), "1");
    for (size_t column = 2; close && column < width_of(frame, header) && column < SAMPLE_ROWS;
         column++) {
        double hops = 0;
        close = cell_is_whole(cell_at(frame, header + 1, column), &hops) &&
                fabs(hops - (double)column) <= 1;
    }
    return close;
}

/* What the numbers of ",701,1239,3356" show. As distances from a first node they could not differ
 * by more than the distance between their own nodes. */
typedef struct {
    bool whole;
    bool rising;
    bool has_zero;
    size_t pairs;
    size_t broken; /* pairs that break the triangle inequality */
} Ids;

static Ids judge_ids(const Frame *frame, size_t header) {
    static const double SLACK = 1.5; /* measured delays break the triangle inequality a little */
    Ids ids = {.whole = true, .rising = true};
    double previous = NAN;
    for (uint32_t i = 1; ids.whole && i < width_of(frame, header) && i < SAMPLE_COLUMNS; i++) {
        double id = 0;
        ids.whole = cell_is_whole(cell_at(frame, header, i), &id);
        ids.rising &= !(id <= previous);
        ids.has_zero |= id == 0;
        previous = id;
        for (uint32_t j = 1; j < i; j++) {
            const double other = (double)value_read(cell_at(frame, header, j), '.').number;
            const double between = (double)value_read(cell_at(frame, header + j, i), '.').number;
            ids.pairs++;
            ids.broken += between > 0 &&
                          (fabs(id - other) > SLACK * between || between > SLACK * (id + other));
        }
    }
    return ids;
}

/* With a blank corner and a blank diagonal, labels and distances make the same picture. */
static bool ids_are_labels(const Frame *frame, size_t header) {
    enum { LONG_RISE = 4 };
    const Ids ids = judge_ids(frame, header);
    const uint32_t count = width_of(frame, header) - 1;
    const bool no_distances = ids.has_zero || ids.broken > 0;
    const bool labelled = ids.whole &&
                          ((ids.rising && no_distances) || 2 * ids.broken > ids.pairs) &&
                          count >= LEAST_NODES;
    const bool doubtful =
        no_distances ||
        (ids.rising && (count >= LONG_RISE || same_text(cell_at(frame, header, 1), "1")));
    if (ids.whole && doubtful && count >= LEAST_NODES) {
        DRAFT_WARN(frame->draft, "numbers-or-labels",
                   "the first row and column were read as %s, but could be %s; say which with "
                   "--labels both or --labels none",
                   labelled ? "node numbers" : "distances",
                   labelled ? "distances" : "node numbers");
    }
    return labelled;
}

/* Every symmetric matrix's first row repeats its first column, so numbers need more to be labels:
 * a corner that is no distance, or that they count up. */
static Error *numbers_are_labels(const Frame *frame, const Crossing *crossing, bool *labelled) {
    const size_t header = crossing->header;
    const char *corner = cell_at(frame, header, crossing->column);
    const Shape body = shape_from(frame, header + 1);
    const uint32_t width = width_of(frame, header);
    const bool square = width == body.rows + 1;
    const bool in_sequence = counts_up(frame, header, 1, width - 1, false) ||
                             counts_up(frame, header + 1, 0, body.rows, true);
    const bool no_corner = width == body.rows && body.width == width + 1;
    if (cell_is_name(corner) || no_corner) {
        *labelled = no_corner || crossing->complete || body.width > BARE_LIST_WIDTH ||
                    cell_names_end(corner, ROLE_SOURCE);
    } else if (*corner == '\0') {
        const bool all_known = crossing->known == crossing->rows && frame->known_count != width;
        *labelled = in_sequence || all_known || *cell_at(frame, header + 1, 1) != '\0' ||
                    body.named[0] > 0 ||
                    (square &&
                     (is_one_sided(frame, header + 1, body.rows) || ids_are_labels(frame, header)));
    } else {
        *labelled = in_sequence && square && frame->known_count != width &&
                    (width > BARE_LIST_WIDTH || (word_in(cell_at(frame, header, 1), "0|1") &&
                                                 is_hollow(frame, header + 1, 1)));
        if (*labelled && could_be_hop_counts(frame, header)) {
            return draft_error(frame->draft, grid_row_place(&frame->block.grid, header),
                               "these numbers could be labels or distances; say which with "
                               "--labels both or --labels none");
        }
        if (*labelled) {
            DRAFT_NOTE(frame->draft, "numbers-as-labels",
                       "the first row and column were read as node numbers; --labels none reads "
                       "them as distances");
        }
    }
    return NULL;
}

/* What the rows below say of "0,1,2" as a link from 0 to 1 of length 2. */
static Error *judge_numbered_row(const Frame *frame, bool *is_header) {
    static const long double FAR_FROM_TWO = 20;
    Draft *draft = frame->draft;
    bool mirrored = false;
    bool out_of_place = true;
    for (size_t row = 1; row < frame->block.grid.row_count; row++) {
        const char *length = cell_at(frame, row, 2);
        const bool forth =
            word_in(cell_at(frame, row, 0), "0|0.0") && word_in(cell_at(frame, row, 1), "1|1.0");
        const bool back =
            word_in(cell_at(frame, row, 0), "1|1.0") && word_in(cell_at(frame, row, 1), "0|0.0");
        mirrored |= back && same_text(length, "2");
        *is_header |= (forth || back) && !same_text(length, "2");
        out_of_place &= strchr(length, '.') || value_read(length, '.').number >= FAR_FROM_TWO;
    }
    if (mirrored || draft->table_kind != TABLE_ANY || draft->options->literal) {
        *is_header = false;
    } else if (*is_header) {
        DRAFT_WARN(draft, "numbered-header",
                   "0,1,2 was taken as a header, since the link from 0 to 1 follows with another "
                   "length; --literal reads it as a link");
    } else if (out_of_place && !frame->known) {
        return draft_error(draft, grid_row_place(&frame->block.grid, 0),
                           "0,1,2 could be a header, as pandas writes it, or a link; leave it out "
                           "with --range A2:C, or give --input-format edges to read it as a link");
    } else {
        DRAFT_WARN(draft, "numbered-header",
                   "the first row, 0,1,2, was read as a link; if it is a header, write %s in its "
                   "place, and if not, give --literal",
                   frame->schema->header);
    }
    return NULL;
}

/* pandas heads columns that have no names with 0,1,2. */
static Error *find_numbered_header(Frame *frame, bool *found) {
    const uint32_t index = *cell_at(frame, 0, 0) ? 0 : 1;
    const uint32_t width = width_of(frame, 0) - index;
    if (width > BARE_LIST_WIDTH || !same_text(cell_at(frame, 0, index), "0") ||
        !counts_up(frame, 0, index, width, false)) {
        return NULL;
    }
    const Shape body = shape_from(frame, 1);
    const bool like_matrix = body.rows == width &&
                             (is_hollow(frame, 1, index) || frame->known_count == width) &&
                             !cell_is_name(cell_at(frame, 1, 1));
    if (body.rows < 2 || body.width != width + index || like_matrix) {
        return NULL;
    }
    if (index > 0) {
        *found = body.named[1] == body.sampled ||
                 (body.rows > width && counts_up(frame, 1, 0, body.rows, true));
    } else if (body.named[0] == body.sampled && body.named[1] == body.sampled) {
        *found = true;
    } else if (width == BARE_LIST_WIDTH && !grid_is_spaced(&frame->block.grid) &&
               !(body.rows == 2 && (is_hollow(frame, 0, 0) || frame->known))) {
        TRY(judge_numbered_row(frame, found));
    }
    if (*found) {
        frame->layout = (Layout){.header = NO_ROW, .first = 1, .left = index};
    }
    return NULL;
}

/* Oslo                 Oslo,305,303
 * 305,Bergen     or    ,Bergen,160
 * 303,160,Bryne        ,,Bryne */
static bool is_atlas(Frame *frame, size_t first) {
    const Grid *grid = &frame->block.grid;
    size_t nodes = 0;
    for (size_t row = first; row < grid->row_count && nodes < SAMPLE_ROWS; row++, nodes++) {
        cells_load(&frame->cells, grid, row);
        const char *own = row_cell(&frame->cells, nodes);
        /* A diagonal of "x" is crossed out. */
        if ((!cell_is_name(own) && !same_text(own, "NA")) ||
            (nodes > 0 && same_text(own, cell_at(frame, first, 0)))) {
            return false;
        }
        for (uint32_t i = 0; i < frame->cells.count; i++) {
            if (i != nodes && cell_is_name(frame->cells.cells[i])) {
                return false;
            }
        }
    }
    return nodes >= LEAST_NODES && !grid->rows[first].comment;
}

static bool find_atlas(Frame *frame) {
    for (size_t row = 0; row < frame->block.grid.row_count && row < HEAD_ROWS; row++) {
        if (is_atlas(frame, row)) {
            frame->layout = (Layout){
                .is_matrix = true, .diagonal_labels = true, .header = NO_ROW, .first = row};
            return true;
        }
        if (starts_data(frame, row)) {
            break;
        }
    }
    return false;
}

/* Whether either of a row's first two cells is a name that another row has there, or a known node.
 */
static bool names_nodes(const Frame *frame, size_t row) {
    for (size_t column = 0; column < 2; column++) {
        const char *name = cell_at(frame, row, column);
        if (!cell_is_name(name)) {
            continue;
        }
        for (size_t later = row + 1; later < frame->block.grid.row_count; later++) {
            if (same_text(name, cell_at(frame, later, 0)) ||
                same_text(name, cell_at(frame, later, 1))) {
                return true;
            }
        }
    }
    return !schema_has_pairs(frame->schema) && frame_knows(frame, cell_at(frame, row, 0));
}

static bool is_title_word(const char *cell) {
    return text_has_word(cell, TITLE_WORDS);
}

/* Text that spaces have split, or that ends in numbers, has to be known by its words. */
static bool reads_as_title(const Frame *frame, size_t row) {
    const Grid *grid = &frame->block.grid;
    const Shape below = shape_from(frame, row + 1);
    if (below.rows == 0 || !cell_is_name(cell_at(frame, row, grid->rows[row].first))) {
        return false;
    }
    const bool set_off = grid->rows[row + 1].after_gap && grid_row_has(grid, row, holds_value) &&
                         width_of(frame, row) != width_of(frame, grid->row_count - 1);
    if (set_off || !grid_is_spaced(grid)) {
        return set_off ||
               (width_of(frame, row) < below.width && is_title_word(cell_at(frame, row, 0)));
    }
    /* As in "NSFNET 14 21". */
    const bool above_numbers = value_like(cell_at(frame, row, 1)) && below.sampled > 1 &&
                               below.named[0] + below.named[1] == 0;
    return above_numbers || grid_row_has(grid, row, is_title_word);
}

/* An edge list with no lengths. */
static bool has_only_pairs(const Frame *frame) {
    size_t pairs = 0;
    for (size_t row = 0; row < frame->block.grid.row_count && row < SAMPLE_ROWS; row++) {
        const uint32_t width = width_of(frame, row);
        if (width == 2 && cell_is_name(cell_at(frame, row, 0)) &&
            cell_is_name(cell_at(frame, row, 1))) {
            pairs++;
        } else if (row > 0 && holds_value(cell_at(frame, row, width - 1))) {
            return false;
        }
    }
    return pairs > 0 && schema_has_pairs(frame->schema);
}

/* The last row of text above the data is a header if it fits them. A lower triangle with no
 * diagonal starts with a label and nothing else: "A", "B,5", "C,9,7". */
static void attach_heading(Frame *frame, size_t row) {
    Layout *layout = &frame->layout;
    const Shape body = shape_from(frame, layout->first);
    const uint32_t width = width_of(frame, row);
    const bool is_triangle = body.named[0] == body.sampled && body.named[1] == 0 &&
                             body.width <= body.rows + 1 && width_of(frame, layout->first) <= 2 &&
                             !is_hollow(frame, layout->first, 1);
    if (width == 1 && is_triangle && schema_has_pairs(frame->schema)) {
        layout->first = row;
    } else if (width > 1 && (width == body.width || width == body.rows || width == body.rows + 1)) {
        layout->header = row;
    }
}

/* For a table whose header, if it has one, did not prove itself. */
static Error *skip_titles(Frame *frame) {
    const Grid *grid = &frame->block.grid;
    const bool only_pairs = has_only_pairs(frame);
    size_t heading = NO_ROW;
    for (size_t row = 0; row < grid->row_count; row++) {
        const bool is_judged = row < HEAD_ROWS && width_of(frame, row) > 1;
        if (grid->rows[row].comment ||
            (is_judged && reads_as_title(frame, row) && !names_nodes(frame, row))) {
            heading = NO_ROW;
            continue;
        }
        /* A flawed row must be refused as one, not skipped as a title. */
        const bool is_flawed =
            is_judged && (cell_is_name(cell_at(frame, row + 1, 1)) || frame->known) &&
            !cell_is_number(cell_at(frame, row + 1, 0)) && names_nodes(frame, row);
        if (is_flawed ||
            (only_pairs ? width_of(frame, row) == 2 : grid_row_has(grid, row, holds_value))) {
            frame->layout.first = row;
            if (heading != NO_ROW) {
                attach_heading(frame, heading);
            }
            return NULL;
        }
        heading = row;
    }
    if (frame->known) {
        return error_new("found no rows that name the network's nodes; write them under a header "
                         "such as %s",
                         frame->schema->header);
    }
    return error_new("found no matrix or edge list here; `man sdnscope` lists the formats, and "
                     "--input-format names one");
}

/* OR-Library's "nodes links p" is as wide as a link, but no node has so high a number. */
static bool counts_links(const Frame *frame, const Shape *rest, const double *numbers) {
    bool fits = numbers[1] == (double)rest->rows && numbers[1] > numbers[0] + 1 &&
                rest->width <= BARE_LIST_WIDTH;
    for (size_t cell = 0; fits && cell < 2 * rest->rows; cell++) {
        double end = 0;
        fits = cell_is_whole(cell_at(frame, rest->first + cell / 2, cell % 2), &end) &&
               end <= numbers[0];
    }
    return fits;
}

/* Short rows of whole numbers above the data give the counts of nodes and links. */
static void skip_count_lines(Frame *frame) {
    Layout *layout = &frame->layout;
    while (layout->count_total < 2 && !frame_has_header(frame)) {
        const uint32_t width = width_of(frame, layout->first);
        double numbers[MAX_COUNTS] = {0};
        bool whole = width + layout->count_total <= MAX_COUNTS;
        for (uint32_t i = 0; whole && i < width; i++) {
            whole = cell_is_whole(cell_at(frame, layout->first, i), &numbers[i]) && numbers[i] > 0;
        }
        if (!whole || shape_from(frame, layout->first).staircase) {
            return;
        }
        const Shape rest = shape_from(frame, layout->first + 1);
        const bool unlike_the_rest =
            width < BARE_LIST_WIDTH && (width < rest.width || 2 * rest.named[0] > rest.sampled);
        if (rest.rows == 0 || !(unlike_the_rest || counts_links(frame, &rest, numbers))) {
            return;
        }
        memcpy(layout->counts + layout->count_total, numbers, width * sizeof(double));
        layout->count_total += width;
        layout->first++;
    }
}

/* Three rows of three numbers are a list of links too, unless their would-be ends are no nodes. */
static bool ends_are_no_nodes(const Frame *frame, const Shape *body) {
    bool fractions = false;
    for (size_t cell = 0; cell < 2 * body->rows; cell++) {
        const char *end = cell_at(frame, body->first + cell / 2, cell % 2);
        if (frame->known && !frame_knows(frame, end)) {
            return true;
        }
        fractions |= strpbrk(end, ".,") != NULL;
    }
    return fractions && !frame->known && body->rows >= LEAST_NODES;
}

static bool numbers_make_matrix(const Frame *frame, const Shape *body) {
    if (body->width > BARE_LIST_WIDTH || body->staircase) {
        return true;
    }
    /* With a blank diagonal, the last column may be blank too. */
    if (body->rows == body->width + 1 && !*cell_at(frame, body->first, 0)) {
        return is_hollow(frame, body->first, 0);
    }
    const bool is_indented_triangle = !*cell_at(frame, body->first + 1, 0);
    return body->rows == body->width &&
           (is_hollow(frame, body->first, 0) || is_symmetric(frame, body) || is_indented_triangle ||
            ends_are_no_nodes(frame, body));
}

static bool names_and_numbers_make_matrix(const Frame *frame, const Shape *body) {
    /* A mistyped value or two leave it a matrix, so that the reader can point at them. */
    if (body->named[1] > 0) {
        return body->width > BARE_LIST_WIDTH && body->named[0] == body->sampled &&
               body->width >= body->rows;
    }
    const bool blank_corner = frame_has_header(frame) && !*cell_at(frame, frame->layout.header, 0);
    const bool small_square = body->rows <= BARE_LIST_WIDTH && body->rows + 1 >= body->width;
    return body->width > BARE_LIST_WIDTH || blank_corner || body->staircase ||
           (small_square && is_hollow(frame, body->first, 1));
}

static void find_matrix_by_shape(Frame *frame) {
    Layout *layout = &frame->layout;
    const Shape body = shape_from(frame, layout->first);
    if (2 * body.named[1] > body.sampled) {
        return;
    }
    if (2 * body.named[0] > body.sampled) {
        layout->is_matrix = names_and_numbers_make_matrix(frame, &body);
        layout->row_labels = layout->is_matrix;
        return;
    }
    const Shape below = shape_from(frame, body.first + 1);
    const bool numbered_columns =
        !frame_has_header(frame) && body.rows == body.width + 1 &&
        (counts_up(frame, body.first, 0, body.width, false) ||
         (*cell_at(frame, body.first, 0) && is_symmetric(frame, &below))) &&
        is_hollow(frame, body.first + 1, 0);
    if (numbered_columns) {
        layout->header = layout->first++;
    }
    layout->row_labels = body.width == body.rows + 1 &&
                         counts_up(frame, body.first, 0, body.rows, true) &&
                         is_hollow(frame, body.first, 1);
    layout->is_matrix = numbered_columns || layout->row_labels || numbers_make_matrix(frame, &body);
}

/* "DE,FR,TO" has words for "from" and "to". But under them stands a matrix. */
static bool heads_square(const Frame *frame, const ListHeader *header) {
    const Shape body = shape_from(frame, header->row + 1);
    const uint32_t width = width_of(frame, header->row);
    if (body.rows != width || body.width > width || body.named[0] + body.named[1] > 0) {
        return false;
    }
    bool all_known = true;
    for (uint32_t i = 0; all_known && i < width; i++) {
        all_known = frame_knows(frame, cell_at(frame, header->row, i));
    }
    const bool is_plain_header = header->complete && header->strength == HEADER_STRONG;
    return all_known ||
           (!is_plain_header && (is_hollow(frame, body.first, 0) || is_symmetric(frame, &body)));
}

/* Sets `found` where a header or labels prove the layout. */
static Error *find_proven(Frame *frame, bool may_be_list, bool may_be_matrix, bool *found) {
    ListHeader list = {.row = NO_ROW};
    Crossing crossing = {.header = NO_ROW};
    if (may_be_list) {
        TRY(find_numbered_header(frame, found));
        list = *found ? list : find_list_header(frame);
    }
    *found = *found || (may_be_matrix && list.row == NO_ROW && find_atlas(frame));
    if (may_be_matrix && !*found) {
        TRY(find_crossing(frame, &list, &crossing));
    }
    /* Rows under a list's header repeat one another's names by chance, but hardly three of them. */
    const bool beats_list = crossing.header > list.row
                                ? crossing.complete && crossing.matches >= LEAST_NODES
                                : crossing.complete || list.strength != HEADER_STRONG;
    bool labelled = crossing.header != NO_ROW && beats_list;
    if (labelled && is_numeric_header(frame, &crossing)) {
        TRY(numbers_are_labels(frame, &crossing, &labelled));
    }
    if (labelled) {
        frame->layout = (Layout){.is_matrix = true,
                                 .row_labels = true,
                                 .left = crossing.column,
                                 .header = crossing.header,
                                 .first = crossing.header + 1};
    } else if (list.row != NO_ROW) {
        frame->layout = (Layout){.is_matrix = may_be_matrix && heads_square(frame, &list),
                                 .header = list.row,
                                 .first = list.row + 1};
    }
    *found = *found || labelled || list.row != NO_ROW;
    return NULL;
}

static void apply_stated_labels(Frame *frame, Labels labels) {
    Layout *layout = &frame->layout;
    layout->is_matrix = true;
    layout->row_labels = labels == LABELS_BOTH || labels == LABELS_ROWS;
    if (labels == LABELS_ROWS || labels == LABELS_NONE) {
        layout->header = NO_ROW;
    } else if (!frame_has_header(frame)) {
        layout->header = layout->first++;
    }
}

static Error *find_pairs(Frame *frame) {
    const Draft *draft = frame->draft;
    const Labels labels = draft->options->labels;
    const bool may_be_matrix = draft->table_kind == TABLE_ANY || draft->table_kind == TABLE_MATRIX;
    bool found = false;
    if (labels == LABELS_AUTO) {
        TRY(find_proven(frame, draft->table_kind != TABLE_MATRIX, may_be_matrix, &found));
    }
    if (found) {
        return NULL;
    }
    frame->layout.by_shape = true;
    TRY(skip_titles(frame));
    if (labels != LABELS_AUTO) {
        apply_stated_labels(frame, labels);
        return NULL;
    }
    skip_count_lines(frame);
    if (may_be_matrix) {
        find_matrix_by_shape(frame);
    }
    if (draft->table_kind == TABLE_MATRIX && !frame->layout.is_matrix) {
        frame->layout.is_matrix = true;
        frame->layout.row_labels = cell_is_name(cell_at(frame, frame->layout.first, 0));
    }
    return NULL;
}

Error *layout_find(Frame *frame) {
    const Grid *grid = &frame->block.grid;
    frame->layout = (Layout){.header = NO_ROW};
    if (grid->exported && grid->rows[0].line == 1 && grid->rows[0].origin == 0) {
        const bool is_matrix = strstr(cell_at(frame, 0, 0), BLANK_IS_NO_LINK) != NULL &&
                               schema_has_pairs(frame->schema);
        frame->layout = (Layout){.is_matrix = is_matrix, .row_labels = is_matrix, .first = 1};
        return NULL;
    }
    if (schema_has_pairs(frame->schema)) {
        return find_pairs(frame);
    }
    const ListHeader header = find_list_header(frame);
    if (header.row != NO_ROW) {
        frame->layout = (Layout){.header = header.row, .first = header.row + 1};
        return NULL;
    }
    frame->layout.by_shape = true;
    return skip_titles(frame);
}
