/* How a table writes its numbers. The decimal mark is settled for the whole table before any cell
 * is read, since "1,204" alone could mean two things: beside "7.5" it is a thousand and more, and
 * beside "7,5" little over one. */
#include "formats/table/frame/steps.h"

/* The whole numbers of one field, other than 0. */
typedef struct {
    bool small; /* under 1000 */
    bool large; /* with no separator */
} Integers;

typedef struct {
    Example proof;           /* a cell that makes sense only with this as the decimal mark */
    Example ambiguous;       /* a cell in which it could also set off thousands */
    const Integers *company; /* that cell's */
} MarkEvidence;

typedef struct {
    MarkEvidence point;
    MarkEvidence comma;
    Integers integers[MAX_FIELDS];
    CellUnits *units;
    bool has_units;
    size_t nonzero;
} Notation;

/* A cell's number under one decimal mark. */
typedef struct {
    long double number;
    const char *rest; /* NULL where it has none */
} Scan;

static void keep_first(Example *kept, Example example) {
    if (!kept->text) {
        *kept = example;
    }
}

static void observe_unit(Notation *notation, CellUnits *units, const char *suffix,
                         Example example) {
    const Unit unit = *suffix ? unit_named(suffix) : UNIT_NONE;
    if (!*suffix || (unit == UNIT_NONE && rate_unit_bps(suffix) == 0)) {
        keep_first(&units->bare, example);
        return;
    }
    notation->has_units = true;
    units->mixed |= units->carried.text && units->unit != unit;
    units->carried = example;
    units->unit = unit;
}

/* The cell is scanned with each mark, and the one that reads further is proven. */
static void observe(Notation *notation, uint32_t field, const char *cell, Place place) {
    if (cell[0] == '\0' || (cell[0] == '0' && cell[1] == '\0')) {
        return;
    }
    const char *separator = strpbrk(cell, ".,");
    Scan point = {0};
    Scan comma = {0};
    point.rest = number_scan(cell, '.', &point.number);
    if (separator) {
        comma.rest = number_scan(cell, ',', &comma.number);
    }
    if (!point.rest && !comma.rest) {
        return;
    }
    const bool comma_reads_further = !point.rest || (comma.rest && comma.rest > point.rest);
    const Example example = {cell, place};
    Integers *integers = &notation->integers[field];
    if (separator && point.rest != comma.rest) {
        keep_first(comma_reads_further ? &notation->comma.proof : &notation->point.proof, example);
    } else if (separator && point.number != comma.number) {
        MarkEvidence *doubted = *separator == ',' ? &notation->comma : &notation->point;
        doubted->ambiguous = example;
        doubted->company = integers;
    } else if (point.number != 0) {
        integers->small |= point.number < 1000;
        integers->large |= point.number >= 1000;
    }
    const Scan *best = comma_reads_further ? &comma : &point;
    if (best->number != 0) {
        notation->nonzero++;
        observe_unit(notation, &notation->units[field], best->rest, example);
    }
}

static Error *undecided(const Draft *draft, Example example) {
    return draft_error(draft, example.place,
                       "'%s' could be thousands or a fraction; say which mark is the decimal one "
                       "with --decimal point or --decimal comma",
                       example.text);
}

/* "1,204" beside "335" looks like thousands, unless "1500" shows that they are not set off. */
static bool could_be_grouped(const Integers *company) {
    return company->small && !company->large;
}

static Error *settle_ambiguous_comma(const Notation *notation, Draft *draft, char delimiter,
                                     char *mark) {
    const Example comma = notation->comma.ambiguous;
    const Integers *company = notation->comma.company;
    if (notation->point.ambiguous.text && delimiter != ',') {
        return undecided(draft, comma);
    }
    /* Semicolons are the custom where the comma is the decimal mark. */
    if (delimiter == ';') {
        if (could_be_grouped(company)) {
            return undecided(draft, comma);
        }
        *mark = ',';
        DRAFT_NOTE(draft, "decimal-mark",
                   "the comma in '%s' was read as a decimal mark; --decimal point says otherwise",
                   comma.text);
        return NULL;
    }
    const bool thousands_usual = delimiter == ',' || notation->has_units;
    if (company->large || !(company->small || thousands_usual)) {
        return undecided(draft, comma);
    }
    DRAFT_NOTE(
        draft, "decimal-mark",
        "the comma in '%s' was read as a thousands separator; --decimal comma says otherwise",
        comma.text);
    return NULL;
}

static Error *settle_ambiguous_point(const Notation *notation, Draft *draft, char delimiter) {
    const Example point = notation->point.ambiguous;
    const Integers *company = notation->point.company;
    if (delimiter == ';' && could_be_grouped(company)) {
        return undecided(draft, point);
    }
    if (delimiter == ';' || (delimiter == '\t' && could_be_grouped(company))) {
        DRAFT_NOTE(draft, "decimal-mark",
                   "the point in '%s' was read as a decimal mark; --decimal comma says otherwise",
                   point.text);
    }
    return NULL;
}

static void note_thousands(Draft *draft, Example grouped, Example proof) {
    if (grouped.text) {
        DRAFT_NOTE(draft, "decimal-mark",
                   "'%s' was read as thousands, since '%s' shows the decimal mark", grouped.text,
                   proof.text);
    }
}

static Error *settle_mark(const Notation *notation, Draft *draft, char delimiter, char *mark) {
    const MarkEvidence *point = &notation->point;
    const MarkEvidence *comma = &notation->comma;
    import_use(draft->options, USE_DECIMAL);
    *mark = draft->options->decimal == DECIMAL_COMMA ? ',' : '.';
    if (draft->options->decimal != DECIMAL_AUTO) {
        return NULL;
    }
    if (point->proof.text && comma->proof.text) {
        return draft_error(
            draft, comma->proof.place,
            "'%s' has a decimal comma, but '%s' (%s) has a decimal point; use one mark throughout",
            comma->proof.text, point->proof.text, draft_place(draft, point->proof.place));
    }
    if (point->proof.text) {
        note_thousands(draft, comma->ambiguous, point->proof);
        return NULL;
    }
    if (comma->proof.text) {
        /* A worksheet's own numbers always use the point, whatever its text cells use. */
        if (point->ambiguous.text && draft->sheet) {
            return undecided(draft, point->ambiguous);
        }
        *mark = ',';
        note_thousands(draft, point->ambiguous, comma->proof);
        return NULL;
    }
    /* No cell proves either mark, so the delimiter and the company that the cells keep must. */
    if (comma->ambiguous.text) {
        return settle_ambiguous_comma(notation, draft, delimiter, mark);
    }
    if (point->ambiguous.text) {
        return settle_ambiguous_point(notation, draft, delimiter);
    }
    return NULL;
}

static Error *observe_matrix(Frame *frame, Notation *notation) {
    const char *marker = frame->draft->options->no_link;
    for (size_t row = 0; row < frame->body.row_count; row++) {
        if (frame->matrix.label_of_row[row] == NO_INDEX) {
            continue;
        }
        cells_load(&frame->cells, &frame->body, row);
        for (uint32_t column = matrix_row_start(frame, row); column < frame->cells.count;
             column++) {
            const char *cell = frame->cells.cells[column];
            if (*cell && matrix_target(frame, row, column) != NO_INDEX &&
                !(marker && same_text(cell, marker))) {
                observe(notation, FIELD_VALUE, cell, cell_place(&frame->cells, column));
            }
        }
        /* A marker may be spelt in other ways too, so with one the count proves nothing. */
        if (!marker && frame->schema->undirected) {
            const size_t off_diagonal = notation->nonzero > row ? notation->nonzero - row - 1 : 0;
            TRY(draft_check_link_count(frame->matrix.mirrored ? 2 * off_diagonal : off_diagonal));
        }
    }
    return NULL;
}

/* Coordinates need no mark themselves, so what they show is kept apart. */
static void observe_list(Frame *frame, Notation *notation, Notation *degrees) {
    for (size_t row = 0; row < frame->body.row_count; row++) {
        cells_load(&frame->cells, &frame->body, row);
        for (uint32_t field = 0;
             field < frame->schema->field_count && !frame->list.rows[row].skipped; field++) {
            const FieldFrame *found = &frame->fields[field];
            if (found->column != NO_INDEX && found->quantity >= QUANTITY_DEGREES) {
                observe(found->quantity == QUANTITY_DEGREES ? degrees : notation, field,
                        row_cell(&frame->cells, found->column),
                        cell_place(&frame->cells, found->column));
            }
        }
    }
}

Error *notation_find(Frame *frame, CellUnits by_field[MAX_FIELDS]) {
    Notation notation = {.units = by_field};
    Notation degrees = {.units = by_field};
    if (frame->layout.is_matrix) {
        TRY(observe_matrix(frame, &notation));
    } else {
        observe_list(frame, &notation, &degrees);
    }
    const bool shows_point = notation.point.proof.text || degrees.point.proof.text;
    const bool shows_comma = notation.comma.proof.text || degrees.comma.proof.text;
    const bool has_option = frame->draft->options->decimal != DECIMAL_AUTO;
    const bool by_degrees = !notation.point.proof.text && !notation.comma.proof.text;
    if (shows_point != shows_comma && (has_option ? frame->schema->is_side_file : by_degrees)) {
        frame->mark = shows_point ? '.' : ',';
        return NULL;
    }
    return settle_mark(&notation, frame->draft, frame->body.delimiter, &frame->mark);
}
