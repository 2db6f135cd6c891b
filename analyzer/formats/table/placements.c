#include "formats/table/placements.h"

#include "formats/table/document.h"
#include "formats/table/rows/rows.h"

enum {
    FIELD_CONTROLLERS,
    FIELD_NETWORK,
    FIELD_LABEL,
    FIELD_METHOD,
    FIELD_K,
    FIELD_OBJECTIVE,
    FIELD_STATUS,
    FIELD_UNIT
};

#define LIST_HEADINGS "controllers|controller|sites"

static const FieldSchema FIELDS[] = {
    [FIELD_CONTROLLERS] = {"controllers", QUANTITY_TEXT, .names = LIST_HEADINGS},
    [FIELD_NETWORK] = {"network", QUANTITY_TEXT, .names = "network|topology|graph"},
    [FIELD_LABEL] = {"label", QUANTITY_TEXT, .names = "label"},
    [FIELD_METHOD] = {"method", QUANTITY_TEXT, .names = "method|algorithm|heuristic"},
    [FIELD_K] = {"k", QUANTITY_TEXT, .names = "k"},
    [FIELD_OBJECTIVE] = {"objective", QUANTITY_TEXT, .names = "objective"},
    [FIELD_STATUS] = {"status", QUANTITY_TEXT, .names = "status"},
    [FIELD_UNIT] = {"unit", QUANTITY_TEXT, .names = "unit"},
};

static const Schema SCHEMA = {
    .row = "placement",
    .whole = "placements",
    .header = "network,label,controllers",
    .fields = FIELDS,
    .field_count = COUNT_OF(FIELDS),
    .meaning_of = node_column_meaning,
    .others = OTHERS_NOTED,
    .is_side_file = true,
    .list_headings = LIST_HEADINGS,
    .json_member = "placements",
};

typedef struct {
    Pool *pool;
    PlacementRows *rows;
} PlacementsFile;

static const char *kept_text(Pool *pool, const TableRow *row, size_t field) {
    const char *text = cell_name(row->fields[field].text);
    const char *number = row->frame->body.markless ? xlsx_number_with_point(pool, text) : NULL;
    return number ? number : pool_string(pool, text);
}

static Error *add_row(void *context, const TableRow *row) {
    const PlacementsFile *file = context;
    Draft *draft = row->frame->draft;
    const char *place = draft_place(draft, row->place);
    if (!*row->fields[FIELD_CONTROLLERS].text) {
        /* `place` writes such a row for a k that cannot meet its limits. */
        if (word_in(row->fields[FIELD_STATUS].text, "impossible|none found")) {
            DRAFT_NOTE(draft, "no-placement", "%s has no placement, and was skipped", place);
            return NULL;
        }
        return draft_error(draft, row->place,
                           "the row names no controllers; list them as A|B|C, or remove the row");
    }
    double k = 0;
    const bool states_k = cell_is_whole(row->fields[FIELD_K].text, &k) && k <= MAX_NODES;
    /* Under this heading a heuristic may as well report the value that it reached. */
    const bool names_objective = cell_is_name(row->fields[FIELD_OBJECTIVE].text);
    const size_t label = frame_has(row->frame, FIELD_LABEL) ? FIELD_LABEL : FIELD_METHOD;
    PlacementRows *rows = file->rows;
    if (!rows->metric && word_in(row->fields[FIELD_UNIT].text, "hops|km|mi")) {
        rows->metric = kept_text(file->pool, row, FIELD_UNIT);
    }
    TRY(POOL_RESERVE(file->pool, rows->rows, rows->capacity, rows->count + 1));
    rows->rows[rows->count++] = (PlacementRow){
        .controllers = kept_text(file->pool, row, FIELD_CONTROLLERS),
        .network = kept_text(file->pool, row, FIELD_NETWORK),
        .label = kept_text(file->pool, row, label),
        .objective = names_objective ? kept_text(file->pool, row, FIELD_OBJECTIVE) : "",
        .k = states_k ? (uint32_t)k : 0,
        .place = pool_string(file->pool, place)};
    return NULL;
}

static Error *outline(Frame *frame) {
    Error *error = frame_outline(frame);
    if (frame_has_header(frame) && (error || frame_has(frame, FIELD_CONTROLLERS))) {
        return error;
    }
    error_free(error);
    return error_new("found no rows under a header with the column controllers, such as %s",
                     SCHEMA.header);
}

static Fit placements_fit(Frame *frame) {
    Error *error = outline(frame);
    const Fit fit = error ? FIT_NOT : FIT_LIKELY;
    error_free(error);
    return fit;
}

static Error *read_block(PlacementsFile *file, Frame *frame) {
    TRY(outline(frame));
    TRY(frame_complete(frame));
    /* In a table of one column, a placement looks much like a remark. */
    if (frame->list.width == 1 && frame->block.footnote.line > 0) {
        DRAFT_WARN(frame->draft, "placement-or-footnote",
                   "the text from %s on was not read; if it holds placements, add a column label",
                   draft_place(frame->draft, frame->block.footnote));
    }
    file->rows->names_networks = frame_has(frame, FIELD_NETWORK);
    TRY(rows_read(frame, add_row, file));
    if (file->rows->count == 0) {
        return error_new("there are no placements in it; give each a row under the header");
    }
    return pool_check(file->pool);
}

static Error *read_placements(Draft *draft, const InputFile *input, PlacementsFile *file) {
    Document document = {.draft = draft, .schema = &SCHEMA};
    Frame frame;
    TRY(document_open(&document, input));
    TRY(document_choose(&document, placements_fit, &frame));
    return document_finish(&document, &frame, read_block(file, &frame));
}

Error *placements_file_read(Pool *pool, const InputFile *file, const ImportOptions *options,
                            Notes *notes, PlacementRows *rows) {
    *rows = (PlacementRows){0};
    Pool scratch = {0};
    Draft draft = side_draft(&scratch, options);
    Error *error = read_placements(&draft, file, &(PlacementsFile){pool, rows});
    if (!error) {
        side_draft_pass_on(&draft, "the placements' file", pool, notes);
    }
    pool_free(&scratch);
    return error_wrap(error, "%s", file->path);
}
