#include "formats/table/frame/frame.h"

#include "formats/table/frame/steps.h"

static const char *layout_name(const Frame *frame) {
    const Layout *layout = &frame->layout;
    const bool headed = frame_has_header(frame);
    if (!layout->is_matrix) {
        return headed ? "a list with a header" : "a list without a header";
    }
    if (layout->diagonal_labels) {
        return "a matrix with labels on its diagonal, as in a road atlas";
    }
    if (layout->row_labels) {
        return headed ? "a matrix with row and column labels" : "a matrix with row labels";
    }
    return headed ? "a matrix with column labels" : "a matrix without labels";
}

/* Whether a row that stands above the table could as well be one of its own. */
static bool could_be_data(const Frame *frame, size_t row) {
    const Grid *grid = &frame->block.grid;
    const Row *at = &grid->rows[row];
    const bool is_numbered_header =
        !frame->layout.by_shape && !frame->layout.is_matrix && !frame_has_header(frame);
    const bool is_count_line = frame->layout.count_total > 0 || is_numbered_header;
    if (at->comment || at->first > 0 || at->end < 2 || grid_is_spaced(grid) || is_count_line) {
        return false;
    }
    const bool above_bare_list = !frame_has_header(frame) && !frame->layout.is_matrix &&
                                 row + 1 == frame->layout.first && !grid->rows[row + 1].after_gap &&
                                 cell_is_name(grid_cell(grid, row, 0));
    return above_bare_list ||
           (at->end >= BARE_LIST_WIDTH && grid_row_has(grid, row, cell_is_nonzero));
}

static void collect_titles(Frame *frame) {
    enum { MAX_TITLE_BYTES = 4000 };
    Draft *draft = frame->draft;
    const Grid *grid = &frame->block.grid;
    const size_t top = frame_has_header(frame) ? frame->layout.header : frame->layout.first;
    size_t skipped = frame->block.titles;
    frame->titles = (Text){.pool = draft->pool};
    for (size_t row = 0; row < top && frame->titles.length <= MAX_TITLE_BYTES; row++) {
        const char *place = draft_place(draft, grid_row_place(grid, row));
        grid_row_add_text(grid, row, &frame->titles);
        if (!grid->rows[row].comment) {
            skipped++;
            DRAFT_EXPLAIN(draft, "skipped", "%s, above the table", place);
        }
        if (could_be_data(frame, row)) {
            DRAFT_WARN(draft, "title-or-data",
                       "%s was taken as a title, and not read; if it is data, give the table a "
                       "header such as %s above it",
                       place, frame->schema->header);
        }
    }
    if (*frame->block.text) {
        text_join(&frame->titles, TEXT_SEPARATOR, frame->block.text);
    }
    const Statement titled = statement_of_prose(text_string(&frame->titles));
    if (frame->sheet_name && !states_any(&titled, STATED_IN_PROSE)) {
        text_join(&frame->titles, TEXT_SEPARATOR, frame->sheet_name);
    }
    if (skipped > 0) {
        DRAFT_NOTE(draft, "titles-skipped", "%zu title or count line%s above the table skipped",
                   skipped, plural(skipped));
    }
    DRAFT_EXPLAIN(draft, "layout", "%s, from %s", layout_name(frame),
                  draft_place(draft, grid_row_place(grid, top)));
}

static void report_trimmed_rows(const Frame *frame) {
    Draft *draft = frame->draft;
    const Block *block = &frame->block;
    if (block->commented > 0) {
        DRAFT_NOTE(draft, "commented-links",
                   "%zu comment line%s shaped like a %s skipped; a name that starts with # or %% "
                   "needs quotes",
                   block->commented, plural(block->commented), frame->schema->row);
    }
    if (block->footnote.line == 0) {
        return;
    }
    const char *place = draft_place(draft, block->footnote);
    DRAFT_EXPLAIN(draft, "skipped", "remarks, from %s on", place);
    if (block->footnote_doubtful) {
        DRAFT_WARN(draft, "remark-skipped",
                   "the text from %s on was taken as a remark, and not read; --literal reads it",
                   place);
    } else {
        DRAFT_NOTE(draft, "remark-skipped", "the text from %s on was taken as a footnote", place);
    }
}

Error *frame_outline(Frame *frame) {
    const Grid *grid = &frame->block.grid;
    frame->cells = cells_make(frame->draft->pool);
    TRY(pool_check(frame->draft->pool));
    for (size_t field = 0; field < MAX_FIELDS; field++) {
        const bool declared = field < frame->schema->field_count;
        frame->fields[field] = (FieldFrame){
            .column = NO_INDEX,
            .unit_column = NO_INDEX,
            .quantity = declared ? frame->schema->fields[field].quantity : QUANTITY_TEXT,
            .heading = "",
            .factor = 1};
    }
    TRY(layout_find(frame));
    frame->body = grid_slice(grid, frame->layout.first, grid->row_count);
    collect_titles(frame);
    report_trimmed_rows(frame);
    if (!frame->layout.is_matrix) {
        return columns_find(frame);
    }
    FieldFrame *value = &frame->fields[FIELD_VALUE];
    value->column = 0;
    if (quantity_is_measure(value->quantity)) {
        value->quantity = QUANTITY_MEASURE;
    }
    return pool_check(frame->draft->pool);
}

Error *frame_complete(Frame *frame) {
    CellUnits cell_units[MAX_FIELDS] = {0};
    import_use(frame->draft->options, USE_LITERAL);
    if (frame->layout.is_matrix) {
        import_use(frame->draft->options, USE_LABELS);
        TRY(matrix_find(frame));
    } else {
        columns_report(frame);
        TRY(keys_find(frame));
    }
    TRY(notation_find(frame, cell_units));
    TRY(units_find(frame, cell_units));
    return pool_check(frame->draft->pool);
}
