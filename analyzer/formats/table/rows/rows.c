#include "formats/table/rows/rows.h"

#include "base/progress.h"

typedef struct {
    Frame *frame;
    Marker marker;
    TableRow row;
    const char *above[MAX_FIELDS]; /* each field's text in the row before */
    uint32_t last_needed;          /* the column that a list's row must reach */
    uint32_t reported_width;       /* cells up to here have a heading, or have been reported */
} Reader;

Error *row_at(const TableRow *row, size_t field, Error *error) {
    const Draft *draft = row->frame->draft;
    if (!error || !row->frame->layout.is_matrix) {
        return draft_at(draft, row->fields[field].place, error);
    }
    return error_wrap(error, "%s (%s to %s)", draft_place(draft, row->place),
                      row_name(row, FIELD_SOURCE), row_name(row, FIELD_TARGET));
}

/* NULL where the field has no column of units. */
static const char *unit_of_row(const Reader *reader, const FieldFrame *found) {
    return found->unit_column == NO_INDEX ? NULL
                                          : row_cell(&reader->frame->cells, found->unit_column);
}

static Error *read_measure(const Reader *reader, const FieldFrame *found, Field *field) {
    Value *value = &field->value;
    *value = value_read(field->text, reader->frame->mark);
    if (value->kind == VALUE_TEXT && unit_is_time(found->unit) &&
        word_in(field->text, "*|timeout|timed out|lost")) {
        value->kind = VALUE_MISSING;
    }
    if (reader->marker.text && marker_matches(&reader->marker, field->text, *value)) {
        value->kind = VALUE_INFINITE;
    }
    if (value->kind != VALUE_NUMBER || value->unit != UNIT_NONE) {
        return NULL;
    }
    value->number *= found->factor;
    value->unit = unit_of_row(reader, found) ? unit_named(unit_of_row(reader, found)) : found->unit;
    if (value->unit == UNIT_NONE) {
        return error_new("the row's unit must be one of " UNIT_CHOICES);
    }
    return NULL;
}

static Error *read_rate(const Reader *reader, size_t index, double *mbps) {
    const Frame *frame = reader->frame;
    const FieldFrame *found = &frame->fields[index];
    double factor = found->factor;
    if (unit_of_row(reader, found)) {
        const StatedUnit stated =
            statement_of_heading(frame->draft->pool, unit_of_row(reader, found))
                .units[DIMENSION_RATE];
        factor = stated.doubtful ? 0 : stated.mbps * stated.factor;
    }
    TRY(value_read_rate(reader->row.fields[index].text, frame->mark, factor, mbps));
    if (factor == 0 && *mbps > 0) {
        return error_new("the row's unit must be a rate, such as Mbit/s");
    }
    return NULL;
}

static Error *read_seconds(const Frame *frame, size_t index, const char *text, double *seconds) {
    const Value value = value_read(text, frame->mark);
    if (value.kind != VALUE_NUMBER || value.number < 0 ||
        (value.unit != UNIT_NONE && !unit_is_time(value.unit))) {
        return error_new("'%.60s' is not a time; write seconds, from 0", text);
    }
    const long double unit_s = value.unit == UNIT_NONE ? frame->fields[index].factor
                                                       : unit_fine(value.unit) / unit_fine(UNIT_S);
    *seconds = (double)(value.number * unit_s);
    return NULL;
}

static Error *read_field(Reader *reader, size_t index) {
    const Frame *frame = reader->frame;
    const FieldFrame *found = &frame->fields[index];
    Field *field = &reader->row.fields[index];
    field->value = (Value){.kind = *field->text ? VALUE_TEXT : VALUE_BLANK};
    if (!*field->text || !quantity_is_number(found->quantity)) {
        return NULL;
    }
    if (quantity_is_measure(found->quantity)) {
        return read_measure(reader, found, field);
    }
    const uint32_t beside = frame->schema->fields[index].negative_beside;
    if (beside > 0 && frame_has(frame, beside) && value_is_negative(field->text, frame->mark)) {
        field->value = value_read(field->text, frame->mark);
        return NULL;
    }
    double number = NAN;
    if (found->quantity == QUANTITY_RATE) {
        TRY(read_rate(reader, index, &number));
    } else if (found->quantity == QUANTITY_SECONDS) {
        TRY(read_seconds(frame, index, field->text, &number));
    } else {
        TRY(value_read_amount(field->text, frame->mark, frame->schema->fields[index].name,
                              &number));
        number *= found->factor;
    }
    field->value = (Value){.kind = isnan(number) ? VALUE_MISSING : VALUE_NUMBER, .number = number};
    return NULL;
}

static Error *read_matrix_row(Reader *reader, size_t index, RowHandler handle, void *context) {
    const Frame *frame = reader->frame;
    const uint32_t from = frame->matrix.label_of_row[index];
    TableRow *row = &reader->row;
    row->fields[FIELD_VALUE].text = "";
    for (uint32_t column = matrix_row_start(frame, index); column < frame->cells.count; column++) {
        const char *cell = frame->cells.cells[column];
        const uint32_t to = matrix_target(frame, index, column);
        if (!*cell || to == NO_INDEX || (from == to && cell_is_crossed_out(cell))) {
            continue;
        }
        row->keys[FIELD_SOURCE] = frame->matrix.transposed ? to : from;
        row->keys[FIELD_TARGET] = frame->matrix.transposed ? from : to;
        row->place = cell_place(&frame->cells, column);
        /* A sparse matrix repeats one cell, whose value is still there. */
        const bool is_repeat = same_cell_text(cell, row->fields[FIELD_VALUE].text);
        row->fields[FIELD_VALUE].text = cell;
        if (!is_repeat) {
            TRY(row_at(row, FIELD_VALUE, read_field(reader, FIELD_VALUE)));
        }
        TRY(handle(context, row));
    }
    return NULL;
}

/* Whether the cells past the header are remarks, and not what a stray separator has pushed there.
 * They are where the header leaves room for them, or where they are words after a number. */
static bool ends_in_remarks(const Frame *frame) {
    const uint32_t width = frame->list.width;
    const char *first = row_cell(&frame->cells, width);
    if (!frame_has_header(frame) || grid_is_spaced(&frame->body) || text_is_unit(first)) {
        return false;
    }
    const bool has_room = frame->draft->sheet ||
                          frame->block.grid.rows[frame->layout.header].count >= frame->cells.count;
    const bool after_number = frame->list.field_of[width - 1] != NO_INDEX &&
                              value_like(row_cell(&frame->cells, width - 1));
    return (has_room || after_number) && !is_digit(*first) && !value_like(first);
}

static Error *check_width(Reader *reader) {
    const Frame *frame = reader->frame;
    Draft *draft = frame->draft;
    const Cells *cells = &frame->cells;
    const bool too_long = cells->count > frame->list.width && !ends_in_remarks(frame);
    /* A worksheet does not store the blank cells at a row's end. */
    if (too_long || (cells->row->count <= reader->last_needed && !draft->sheet)) {
        return draft_error(draft, (Place){cells->row->line, 0},
                           "the row has %u cells where %u are expected; add what is missing, or "
                           "put quotes round a cell that holds the separator",
                           too_long ? cells->count : cells->row->count, frame->list.width);
    }
    if (cells->count > reader->reported_width) {
        reader->reported_width = cells->count;
        const Place place = cell_place(cells, cells->count - 1);
        DRAFT_NOTE(draft, "unused-cells",
                   "'%.60s' (%s) is in a column with no name, which was not used",
                   cells->cells[cells->count - 1], draft_place(draft, place));
        DRAFT_EXPLAIN(draft, "column", "column %u (no name): not used", place.column);
    }
    return NULL;
}

/* Sets `filled` to the number of fields that have a cell. */
static Error *read_list_fields(Reader *reader, size_t *filled) {
    const Frame *frame = reader->frame;
    for (size_t i = 0; i < frame->schema->field_count; i++) {
        const FieldFrame *found = &frame->fields[i];
        Field *field = &reader->row.fields[i];
        if (found->column == NO_INDEX) {
            continue;
        }
        field->text = row_cell(&frame->cells, found->column);
        field->place = cell_place(&frame->cells, found->column);
        if (quantity_is_number(found->quantity) && reader->above[i] && cell_is_ditto(field->text) &&
            !frame->draft->options->literal) {
            field->text = reader->above[i];
        }
        reader->above[i] = field->text;
        *filled += *field->text != '\0';
        TRY(row_at(&reader->row, i, read_field(reader, i)));
    }
    return NULL;
}

static Error *read_list_row(Reader *reader, size_t index, RowHandler handle, void *context) {
    const Frame *frame = reader->frame;
    TableRow *row = &reader->row;
    size_t filled = 0;
    memcpy(row->keys, frame->list.rows[index].keys, sizeof row->keys);
    row->place = grid_row_place(&frame->body, index);
    TRY(check_width(reader));
    TRY(read_list_fields(reader, &filled));
    /* Notes beside a list may run on below it. */
    if (filled == 0) {
        return NULL;
    }
    for (uint32_t key = 0; key < frame->schema->key_count; key++) {
        const bool is_lone_name = key == FIELD_TARGET && filled == 1;
        if (row->keys[key] == NO_INDEX && !is_lone_name) {
            return row_at(row, key, error_new("a node has no name; give it one"));
        }
    }
    return handle(context, row);
}

Error *rows_read(Frame *frame, RowHandler handle, void *context) {
    Reader reader = {.frame = frame,
                     .marker = marker_of(frame->draft->options),
                     .row = {.frame = frame, .cells = &frame->cells},
                     .reported_width = frame->list.width};
    for (size_t i = 0; i < MAX_FIELDS; i++) {
        const FieldFrame *found = &frame->fields[i];
        const bool is_needed = i < frame->schema->key_count || quantity_is_measure(found->quantity);
        reader.row.fields[i].text = "";
        if (is_needed && found->column != NO_INDEX && found->column > reader.last_needed) {
            reader.last_needed = found->column;
        }
    }
    Progress progress = progress_start("reading rows", frame->body.row_count);
    for (size_t index = 0; index < frame->body.row_count; index++) {
        cells_load(&frame->cells, &frame->body, index);
        if (frame->layout.is_matrix && frame->matrix.label_of_row[index] != NO_INDEX) {
            TRY(read_matrix_row(&reader, index, handle, context));
        } else if (!frame->layout.is_matrix && !frame->list.rows[index].skipped) {
            TRY(read_list_row(&reader, index, handle, context));
        }
        progress_at(&progress, index + 1);
    }
    return pool_check(frame->draft->pool);
}
