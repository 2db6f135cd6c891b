/* The nodes that each row of a list names, with what "as above" stands for. */
#include "formats/table/frame/steps.h"

#include "base/progress.h"
#include "formats/table/grid/xlsx_sheet.h"

typedef struct {
    Frame *frame;
    NameMap label_of_name;
    NameMap declared; /* the names that an export gives a row of their own */
    size_t dittos;
    Place first_ditto;
} Survey;

Error *frame_add_label(Frame *frame, const char *name, Place place) {
    if (frame->label_count == MAX_NODES) {
        return error_new("the network has more nodes than the limit of %d", MAX_NODES);
    }
    TRY(POOL_RESERVE(frame->draft->pool, frame->labels, frame->label_capacity,
                     frame->label_count + 1));
    const char *number =
        frame->body.markless ? xlsx_number_with_point(frame->draft->pool, name) : NULL;
    frame->labels[frame->label_count++] = (Label){number ? number : name, place};
    return NULL;
}

static Error *find_label(Survey *survey, const char *name, Place place, uint32_t *label) {
    *label = name_map_get(&survey->label_of_name, name);
    if (*label != NO_INDEX) {
        return NULL;
    }
    *label = (uint32_t)survey->frame->label_count;
    TRY(frame_add_label(survey->frame, name, place));
    return name_map_put(&survey->label_of_name, name, *label);
}

static bool means_above(const Survey *survey, const char *cell) {
    const Frame *frame = survey->frame;
    if (!cell_is_ditto(cell) || frame->draft->options->literal || frame_knows(frame, cell) ||
        !schema_has_pairs(frame->schema) || name_map_get(&survey->declared, cell) != NO_INDEX) {
        return false;
    }
    if (frame->body.exported && is_letter(*cell)) {
        DRAFT_WARN(frame->draft, "ditto-as-node",
                   "'%s' was read as a node, since the header is an export's; if it means 'as "
                   "above', write the name out",
                   cell);
        return false;
    }
    return true;
}

/* `above` is NULL for the first row. */
static Error *read_keys(Survey *survey, size_t index, const ListRow *above) {
    Frame *frame = survey->frame;
    ListRow *row = &frame->list.rows[index];
    for (uint32_t key = 0; key < frame->schema->key_count; key++) {
        const uint32_t column = frame->fields[key].column;
        const Place place = grid_place(&frame->body, index, column);
        /* Sites that have no names are numbered. */
        const char *cell = column == NO_INDEX ? pool_format(frame->draft->pool, "%zu", index + 1)
                                              : grid_cell(&frame->body, index, column);
        if (!*cell) {
            continue;
        }
        if (!means_above(survey, cell)) {
            TRY(find_label(survey, cell_name(cell), place, &row->keys[key]));
        } else if (!above) {
            return draft_error(
                frame->draft, place,
                "'%s' is a ditto mark with no row above it; write out what it stands for", cell);
        } else {
            row->keys[key] = above->keys[key];
            survey->first_ditto = survey->dittos++ == 0 ? place : survey->first_ditto;
        }
    }
    if (row->keys[FIELD_SOURCE] == NO_INDEX && row->keys[FIELD_TARGET] != NO_INDEX && above &&
        !frame->draft->options->literal) {
        row->keys[FIELD_SOURCE] = above->keys[FIELD_SOURCE];
        row->filled = true;
    }
    return NULL;
}

/* A list that is grouped by source leaves the source out. In one that repeats it, a blank is an
 * omission. */
static Error *review_blank_sources(const Frame *frame) {
    const uint32_t column = frame->fields[FIELD_SOURCE].column;
    const ListRow *rows = frame->list.rows;
    size_t blanks = 0;
    size_t first = 0;
    for (size_t row = frame->body.row_count; row-- > 0;) {
        if (rows[row].filled && !rows[row].skipped) {
            blanks++;
            first = row;
        }
    }
    if (blanks == 0) {
        return NULL;
    }
    const Place place = grid_place(&frame->body, first, column);
    for (size_t row = 1; row < frame->body.row_count; row++) {
        const char *source = grid_cell(&frame->body, row, column);
        if (*source && !rows[row].skipped && !cell_is_ditto(source) &&
            same_text(source, grid_cell(&frame->body, row - 1, column))) {
            return draft_error(frame->draft, place,
                               "a node has no name; give it one. A blank cannot mean 'as above' "
                               "here, since other rows repeat their source");
        }
    }
    Draft *draft = frame->draft;
    if (blanks == 1) {
        DRAFT_WARN(draft, "blank-source",
                   "the blank source at %s was read as a ditto of the one above; if it is another, "
                   "write it in",
                   draft_place(draft, place));
    } else {
        DRAFT_NOTE(draft, "blank-sources", "%zu blank sources read as the one above, from %s on",
                   blanks, draft_place(draft, place));
    }
    return NULL;
}

static void report(const Survey *survey) {
    Draft *draft = survey->frame->draft;
    if (survey->frame->list.header_repeats > 0) {
        DRAFT_NOTE(draft, "repeated-headers", "%zu repeat%s of the header skipped",
                   survey->frame->list.header_repeats, plural(survey->frame->list.header_repeats));
        DRAFT_EXPLAIN(draft, "skipped", "%zu repeat%s of the header",
                      survey->frame->list.header_repeats,
                      plural(survey->frame->list.header_repeats));
    }
    if (survey->dittos > 0) {
        DRAFT_NOTE(draft, "ditto-marks", "%zu ditto mark%s read as the cell above, from %s on",
                   survey->dittos, plural(survey->dittos), draft_place(draft, survey->first_ditto));
    }
}

Error *keys_find(Frame *frame) {
    Pool *pool = frame->draft->pool;
    const Grid *body = &frame->body;
    Survey survey = {.frame = frame, .label_of_name = {.pool = pool}, .declared = {.pool = pool}};
    frame->list.rows = POOL_ARRAY(pool, ListRow, body->row_count + 1);
    TRY(pool_check(pool));
    for (size_t row = 0; body->exported && row < body->row_count; row++) {
        if (body->rows[row].end == 1) {
            TRY(name_map_put(&survey.declared, grid_cell(body, row, 0), 1));
        }
    }
    const bool skips_headers = frame_has_header(frame) && !frame->draft->options->literal;
    const ListRow *above = NULL;
    Progress progress = progress_start("finding nodes", body->row_count);
    for (size_t index = 0; index < body->row_count; index++) {
        ListRow *row = &frame->list.rows[index];
        *row = (ListRow){.keys = {NO_INDEX, NO_INDEX}};
        if (skips_headers && grid_rows_match(body, &body->rows[index],
                                             &frame->block.grid.rows[frame->layout.header])) {
            row->skipped = true;
            frame->list.header_repeats++;
            continue;
        }
        TRY(read_keys(&survey, index, above));
        above = row;
        progress_at(&progress, index + 1);
    }
    report(&survey);
    if (!frame->draft->options->literal) {
        TRY(totals_find_in_list(frame));
    }
    return review_blank_sources(frame);
}
