#include "formats/table/document.h"

#include "formats/table/grid/delimited.h"
#include "formats/table/grid/printed.h"
#include "formats/text/decode.h"

enum { MOST_SHEETS = 64, MOST_BLOCKS_JUDGED = 64, MOST_LISTED = 8 };

Draft side_draft(Pool *pool, const ImportOptions *options) {
    return (Draft){.pool = pool, .options = options, .node_of_id = {.pool = pool}};
}

void side_draft_pass_on(const Draft *side, const char *source, Pool *pool, Notes *notes) {
    for (size_t i = 0; i < side->notes.count; i++) {
        const Note *note = &side->notes.items[i];
        notes_add(notes, pool, note->severity, "side-file", "in %s, %s", source, note->text);
    }
}

NameIndex topology_names(Pool *pool, const Topology *topology) {
    NameIndex names = name_index_make(pool);
    for (uint32_t node = 0; node < topology->node_count; node++) {
        name_index_add(&names, topology->nodes[node].name, node);
    }
    return names;
}

/* Splitting rearranges the rows, and --range may still need them. */
static Error *split_sheet(const Document *document, Sheet *sheet) {
    const Draft *draft = document->draft;
    Grid grid = sheet->cells.grid;
    if (draft->options->range && grid.row_count > 0) {
        grid.rows = pool_copy(draft->pool, grid.rows, grid.row_count, sizeof *grid.rows);
        TRY(pool_check(draft->pool));
    }
    return blocks_find(draft->pool, &grid, document->known, draft->options->literal,
                       &sheet->blocks);
}

Error *document_open_text(Document *document, const char *text) {
    Draft *draft = document->draft;
    const Schema *schema = document->schema;
    if (draft->options->sheet) {
        return error_usage("%s is for .xlsx workbooks, and this is not one", schema->options.sheet);
    }
    document->sheets = POOL_ARRAY(draft->pool, Sheet, 1);
    TRY(pool_check(draft->pool));
    document->sheet_count = 1;
    Grid *grid = &document->sheets->cells.grid;
    if (schema->json_member && text_is_json_rows(text)) {
        TRY(grid_from_json(draft->pool, text, schema->json_member, grid));
    } else if (schema->list_headings) {
        TRY(grid_from_text_with_lists(draft->pool, text, schema->list_headings, grid));
    } else {
        TRY(grid_from_text(draft->pool, text, grid));
    }
    draft->sheet = grid_is_sheet(grid);
    return split_sheet(document, document->sheets);
}

static Error *add_sheet(Document *document, const XlsxBook *book, const XlsxTab *tab) {
    Sheet *sheet = &document->sheets[document->sheet_count++];
    sheet->name = tab->name;
    Error *error = worksheet_read(book, tab, document->draft->options, &sheet->cells);
    if (!error) {
        return split_sheet(document, sheet);
    }
    sheet->failure = pool_string(book->pool, error_message(error));
    error_free(error);
    return pool_check(book->pool);
}

static Error *read_sheets(Document *document, const XlsxBook *book) {
    const ImportOptions *options = document->draft->options;
    const XlsxTab *first = NULL;
    const XlsxTab *of_nodes = NULL;
    TRY(xlsx_find_tab(book, options->sheet, document->schema->options.sheet, &first));
    if (options->nodes_sheet && !options->nodes_path) {
        TRY(xlsx_find_tab(book, options->nodes_sheet, "--nodes-sheet", &of_nodes));
    }
    document->sheets = POOL_ARRAY(book->pool, Sheet, MOST_SHEETS);
    document->tab_count = book->tab_count;
    document->tab_names = xlsx_tab_names(book);
    TRY(pool_check(book->pool));
    TRY(add_sheet(document, book, first));
    if (of_nodes && of_nodes != first) {
        TRY(add_sheet(document, book, of_nodes));
    }
    document->nodes_sheet = of_nodes ? &document->sheets[document->sheet_count - 1] : NULL;
    size_t bytes = 0;
    for (const XlsxTab *tab = book->tabs; tab < book->tabs + book->tab_count; tab++) {
        if (tab == first || tab == of_nodes || tab->hidden || !tab->has_cells) {
            continue;
        }
        bytes += document->sheets[document->sheet_count - 1].cells.grid.text.length;
        if (document->sheet_count == MOST_SHEETS || bytes > book->most_bytes) {
            document->incomplete = true;
            break;
        }
        TRY(add_sheet(document, book, tab));
    }
    return NULL;
}

Error *document_open(Document *document, const InputFile *file) {
    Draft *draft = document->draft;
    if (!input_is_zip(file)) {
        char *text = NULL;
        import_use(draft->options, USE_ENCODING);
        TRY(decode_text(draft->pool, file, draft->options->encoding, &draft->notes, &text));
        return document_open_text(document, text);
    }
    XlsxBook book;
    draft->sheet = true;
    Error *error = xlsx_open(draft->pool, file, &book);
    if (!error) {
        error = read_sheets(document, &book);
    }
    xlsx_close(&book);
    return error;
}

Frame document_frame(const Document *document, const Sheet *sheet, const Block *block) {
    Frame frame = {.draft = document->draft,
                   .schema = document->schema,
                   .known = document->known,
                   .known_count = document->known_count,
                   .block = *block};
    /* A sheet's name may be its only title. */
    frame.sheet_name = sheet->blocks.count == 1 ? sheet->name : NULL;
    return frame;
}

Fit document_fit(const Document *document, const Sheet *sheet, const Block *block, FitTest test) {
    Pool pool = {0};
    ImportOptions options = *document->draft->options;
    options.used = NULL;
    options.value_column = NULL;
    Draft scratch = side_draft(&pool, &options);
    scratch.sheet = document->draft->sheet;
    scratch.table_kind = document->draft->table_kind;
    Frame frame = document_frame(document, sheet, block);
    frame.draft = &scratch;
    const Fit fit = test(&frame);
    document->draft->pool->failed |= pool.failed;
    pool_free(&pool);
    return fit;
}

const char *frame_wording(const Frame *frame) {
    Text text = {.pool = frame->draft->pool};
    if (frame_has_header(frame) && frame->layout.is_matrix) {
        text_add(&text,
                 frame->layout.row_labels
                     ? grid_cell(&frame->block.grid, frame->layout.header, frame->layout.left)
                     : "");
    } else if (frame_has_header(frame)) {
        grid_row_add_text(&frame->block.grid, frame->layout.header, &text);
    }
    text_join(&text, TEXT_SEPARATOR, text_string(&frame->titles));
    return text_string(&text);
}

Fit pairs_fit(Frame *frame) {
    Error *error = frame_outline(frame);
    const bool failed = error != NULL;
    error_free(error);
    const Grid *body = &frame->body;
    if (!frame->layout.by_shape) {
        return FIT_LIKELY;
    }
    /* Names with one number each are a list of statistics, not a triangle. */
    const size_t width = grid_width(body);
    if (failed || body->row_count < 2 || (frame->layout.row_labels && width <= 2)) {
        return FIT_NOT;
    }
    if (frame->layout.is_matrix) {
        return width <= body->row_count + 1 && body->row_count <= width + 1 ? FIT_LIKELY
                                                                            : FIT_POSSIBLE;
    }
    /* Any two names and a number read as a link. In a network some site is found at both ends, as a
     * city is not in the column of countries. */
    const uint32_t source = frame->fields[FIELD_SOURCE].column;
    if (frame_columns_overlap(frame, source, frame->fields[FIELD_TARGET].column)) {
        return FIT_LIKELY;
    }
    return frame_has_value(frame) &&
                   grid_most(body, frame->fields[FIELD_VALUE].column, cell_is_number)
               ? FIT_POSSIBLE
               : FIT_NOT;
}

/* The best fit among a sheet's blocks, or among a document's sheets. */
typedef struct {
    Fit fits[MOST_BLOCKS_JUDGED];
    size_t count;
    size_t first; /* of those that fit best */
    size_t equals;
} Ranking;

static void ranking_add(Ranking *ranking, Fit fit) {
    ranking->fits[ranking->count] = fit;
    if (ranking->count == 0 || fit > ranking->fits[ranking->first]) {
        ranking->first = ranking->count;
        ranking->equals = 0;
    }
    ranking->equals += fit == ranking->fits[ranking->first];
    ranking->count++;
}

static Ranking rank_blocks(const Document *document, const Sheet *sheet, FitTest test) {
    Ranking ranking = {0};
    for (size_t i = 0; i < sheet->blocks.count && i < MOST_BLOCKS_JUDGED; i++) {
        ranking_add(&ranking, document_fit(document, sheet, &sheet->blocks.items[i], test));
    }
    return ranking;
}

/* How to name another sheet or block: "; choose with --sheet". */
static const char *advice(const Document *document, const char *option, const char *verb) {
    return option ? pool_format(document->draft->pool, "; %s with %s", verb, option)
                  : "; give that one in a file of its own";
}

/* The first sheet is read if it fits as well as any. A fault in a sheet never passes the choice on.
 */
static Error *choose_sheet(Document *document, FitTest test) {
    Draft *draft = document->draft;
    const char *option = document->schema->options.sheet;
    Ranking ranking = {0};
    for (const Sheet *sheet = document->sheets; sheet < document->sheets + document->sheet_count;
         sheet++) {
        const Ranking blocks = rank_blocks(document, sheet, test);
        ranking_add(&ranking, sheet->failure ? FIT_LIKELY : blocks.fits[blocks.first]);
    }
    const Fit best = ranking.fits[ranking.first];
    Text rivals = {.pool = draft->pool};
    for (size_t i = 0; i < ranking.count; i++) {
        const bool was_passed_over = ranking.fits[i] == FIT_POSSIBLE && i < ranking.first;
        if (i != ranking.first && best != FIT_NOT && (ranking.fits[i] == best || was_passed_over)) {
            text_join(&rivals, ", ", pool_format(draft->pool, "'%s'", document->sheets[i].name));
        }
    }
    document->sheet = &document->sheets[ranking.first];
    if (ranking.first > 0 && ranking.equals > 1) {
        return error_new("the sheets '%s', %s could each be the %s%s", document->sheet->name,
                         text_string(&rivals), document->schema->whole,
                         advice(document, option, "choose one"));
    }
    if (rivals.length > 0) {
        DRAFT_WARN(draft, "rival-sheets", "read the sheet '%s', but %s could also be the %s%s",
                   document->sheet->name, text_string(&rivals), document->schema->whole,
                   advice(document, option, "choose"));
    }
    if (document->incomplete) {
        DRAFT_WARN(draft, "sheets-unseen", "only the first %zu sheets were looked at%s",
                   document->sheet_count, advice(document, option, "choose one"));
    }
    return NULL;
}

/* "1 at A2:D5 ('Distance (km)'), 2 at A8:D11 ('Latency (ms)')". */
static const char *list_blocks(const Document *document, const Block *except) {
    Pool *pool = document->draft->pool;
    const Blocks *blocks = &document->sheet->blocks;
    Text list = {.pool = pool};
    for (size_t i = 0; i < blocks->count && i < MOST_LISTED; i++) {
        const Block *block = &blocks->items[i];
        if (block != except) {
            text_join(&list, ", ",
                      pool_format(pool, "%zu at %s ('%s')", i + 1, block_range(pool, block),
                                  block_caption(pool, block)));
        }
    }
    if (blocks->count > MOST_LISTED) {
        text_format(&list, " and %zu more", blocks->count - MOST_LISTED);
    }
    return text_string(&list);
}

static Error *choose_among_blocks(Document *document, FitTest test) {
    Draft *draft = document->draft;
    const Blocks *blocks = &document->sheet->blocks;
    const char *option = document->schema->options.block;
    const Ranking ranking = rank_blocks(document, document->sheet, test);
    if ((ranking.equals > 1 && ranking.fits[ranking.first] > FIT_OTHER_KIND) ||
        ranking.count < blocks->count) {
        return error_new("there are %zu tables, and several could be the %s: %s%s%s", blocks->count,
                         document->schema->whole, list_blocks(document, NULL),
                         advice(document, option, "choose one by its number"),
                         document->schema->is_side_file ? "" : ", or any cells with --range");
    }
    bool has_rival = ranking.equals > 1;
    for (size_t i = 0; i < ranking.count; i++) {
        has_rival |= i != ranking.first && ranking.fits[i] == FIT_POSSIBLE;
    }
    document->block = &blocks->items[ranking.first];
    notes_add(&draft->notes, draft->pool, has_rival ? SEVERITY_WARNING : SEVERITY_NOTE,
              "block-chosen", "read table %zu of %zu as the %s, and not %s%s", ranking.first + 1,
              blocks->count, document->schema->whole, list_blocks(document, document->block),
              advice(document, option, "choose another"));
    return NULL;
}

static Error *choose_range(Document *document) {
    const Draft *draft = document->draft;
    const char *range = draft->options->range;
    const char *rest = NULL;
    const Place first = place_of_address(range, &rest);
    const bool is_row_zero = first.line == 0 && rest > range && is_digit(rest[-1]);
    Place last = *rest == ':' ? place_of_address(rest + 1, &rest) : (Place){0};
    last.line = last.line > 0 ? last.line : UINT32_MAX;
    const bool is_in_order = first.column <= last.column && first.line <= last.line;
    if (*rest || first.column == 0 || is_row_zero || !is_in_order) {
        return error_usage("--range takes the first and the last cell, such as B3:AJ37, or B3:AJ "
                           "for all rows from the third, not '%s'",
                           range);
    }
    Blocks chosen;
    TRY(blocks_from_range(draft->pool, &document->sheet->cells.grid, first, last,
                          draft->options->literal, &chosen));
    if (chosen.count == 0) {
        return error_new("the cells %s are empty; the tables are %s", range,
                         list_blocks(document, NULL));
    }
    import_use(draft->options, USE_RANGE);
    document->block = chosen.items;
    /* The cells are in the unit of the table that they start in, unless the user says otherwise. */
    Text titles = {.pool = draft->pool};
    const Blocks *tables = &document->sheet->blocks;
    for (const Block *table = tables->items;
         table < tables->items + tables->count && draft->options->unit == UNIT_NONE; table++) {
        const Place end =
            grid_place(&table->grid, table->grid.row_count - 1, grid_width(&table->grid) - 1);
        if (end.line >= first.line && end.column >= first.column) {
            block_add_titles(table, first.line, &titles);
            chosen.items->text = text_string(&titles);
            break;
        }
    }
    return NULL;
}

static Error *choose_block(Document *document, FitTest test) {
    const Blocks *blocks = &document->sheet->blocks;
    const ImportOptions *options = document->draft->options;
    if (document->sheet->failure) {
        return error_new("%s", document->sheet->failure);
    }
    if (blocks->count == 0) {
        return error_new("the file is empty; it should hold a table, such as one headed %s",
                         document->schema->header);
    }
    if (options->range) {
        return choose_range(document);
    }
    if (options->block > 0) {
        import_use(options, USE_BLOCK);
    }
    document->block = blocks->items;
    if (blocks->count == 1 && document->schema->has_series) {
        document->series_block = options->block;
    } else if (options->block > blocks->count) {
        return error_new("there is no table %u for %s; there %s %s", options->block,
                         document->schema->options.block, blocks->count == 1 ? "is only" : "are",
                         list_blocks(document, NULL));
    } else if (options->block > 0) {
        document->block += options->block - 1;
    } else if (blocks->count > 1) {
        return choose_among_blocks(document, test);
    }
    return NULL;
}

static Error *name_sheet(const Document *document, Error *error) {
    const char *option = document->schema->options.sheet;
    if (!error || document->tab_count < 2 || error_exit_status(error) != 1) {
        return error;
    }
    const char *others = option ? pool_format(document->draft->pool, " (%s takes one of %s)",
                                              option, document->tab_names)
                                : "";
    Error *named =
        error_new("sheet '%s': %s%s", document->sheet->name, error_message(error), others);
    error_free(error);
    return named;
}

Error *document_choose(Document *document, FitTest test, Frame *frame) {
    Draft *draft = document->draft;
    document->sheet = document->sheets;
    if (document->sheet_count > 1 && !draft->options->sheet) {
        TRY(choose_sheet(document, test));
    }
    if (document->sheet->name) {
        DRAFT_EXPLAIN(draft, "sheet", "'%s', of %s", document->sheet->name, document->tab_names);
    }
    if (document->tab_count > 1) {
        DRAFT_NOTE(draft, "sheet-chosen", "read the sheet '%s' of %zu%s", document->sheet->name,
                   document->tab_count,
                   advice(document, document->schema->options.sheet, "choose another"));
    }
    TRY(name_sheet(document, choose_block(document, test)));
    if (document->sheet->blocks.count > 1 || draft->options->range) {
        DRAFT_EXPLAIN(draft, "block", "the cells %s; the tables are %s",
                      block_range(draft->pool, document->block), list_blocks(document, NULL));
    }
    *frame = document_frame(document, document->sheet, document->block);
    Text others = {.pool = draft->pool};
    for (const Sheet *sheet = document->sheets; sheet < document->sheets + document->sheet_count;
         sheet++) {
        for (const Block *block = sheet->blocks.items;
             block < sheet->blocks.items + sheet->blocks.count; block++) {
            block_add_titles(block, UINT32_MAX, &others);
        }
    }
    frame->other_text =
        document->sheet_count + document->sheet->blocks.count > 2 ? text_string(&others) : NULL;
    return NULL;
}

static bool is_formula(const OddCell *cell) {
    return same_text(cell->text, UNCOMPUTED_FORMULA);
}

static const char *remedy_for(const OddCell *cell) {
    if (is_formula(cell)) {
        return "have a spreadsheet recalculate the workbook and save it";
    }
    return "retype the cell as a number or as text";
}

static Error *check_labels(const Frame *frame, const Worksheet *sheet) {
    for (size_t i = 0; i < frame->label_count && sheet->odd_count > 0; i++) {
        const Label *label = &frame->labels[i];
        for (size_t j = 0; strchr("(TF", *label->name) && j < sheet->odd_count; j++) {
            const OddCell *cell = &sheet->odd_cells[j];
            if (cell->place.line == label->place.line &&
                cell->place.column == label->place.column) {
                return draft_error(frame->draft, cell->place, "'%s' cannot be a node's name; %s",
                                   cell->text, remedy_for(cell));
            }
        }
    }
    return NULL;
}

/* A column of dates is ordinary. But an odd cell among numbers that caused no error may have made
 * its row pass for a header, or its column for notes. */
static void warn_of_odd_cells(const Frame *frame, const Worksheet *sheet) {
    const Grid *grid = &frame->block.grid;
    const Row *top = &grid->rows[frame->layout.first - frame_has_header(frame)];
    for (size_t i = 0; i < sheet->odd_count && i < HEAD_ROWS; i++) {
        const OddCell *cell = &sheet->odd_cells[i];
        const bool in_table = cell->place.line >= top->line &&
                              cell->place.line <= grid->rows[grid->row_count - 1].line &&
                              cell->place.column > top->origin;
        const bool may_be_values = is_formula(cell) && !frame_has_value(frame);
        if (in_table && (may_be_values || grid_share(grid, cell->place.column - 1 - top->origin,
                                                     cell_is_nonzero) > 0)) {
            DRAFT_WARN(frame->draft, "odd-cell",
                       "%s holds %s, and was not used; if it should be, %s",
                       draft_place(frame->draft, cell->place), cell->text, remedy_for(cell));
            return;
        }
    }
}

/* Takes a reader's error, and adds the odd cell that it quotes or that may have caused it. */
static Error *blame_odd_cell(const Draft *draft, const Worksheet *sheet, Error *error) {
    if (sheet->odd_count == 0 || error_exit_status(error) != 1) {
        return error;
    }
    const char *message = pool_string(draft->pool, error_message(error));
    error_free(error);
    for (size_t i = 0; i < sheet->odd_count; i++) {
        const OddCell *cell = &sheet->odd_cells[i];
        const char *quoted = strstr(message, cell->text);
        if (quoted) {
            const int kept = (int)(quoted - message) + (int)strcspn(quoted, ";");
            return error_new("%.*s; %s", kept, message, remedy_for(cell));
        }
    }
    const OddCell *first = &sheet->odd_cells[0];
    return error_new("%s; note that %s holds %s", message, draft_place(draft, first->place),
                     first->text);
}

Error *document_finish(const Document *document, const Frame *frame, Error *error) {
    const Worksheet *sheet = &document->sheet->cells;
    if (error) {
        return name_sheet(document, blame_odd_cell(document->draft, sheet, error));
    }
    TRY(name_sheet(document, check_labels(frame, sheet)));
    if (sheet->hidden_rows > 0) {
        DRAFT_NOTE(document->draft, "hidden-rows",
                   "the sheet has %zu hidden row%s, read like the others", sheet->hidden_rows,
                   plural(sheet->hidden_rows));
    }
    warn_of_odd_cells(frame, sheet);
    return pool_check(document->draft->pool);
}
