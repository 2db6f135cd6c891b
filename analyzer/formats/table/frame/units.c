/* What a bare number is, for each field. A unit comes from the option, else the heading or the
 * corner cell, else the text round the table, else the cells that carry one, else the default.
 * Whatever the file states is used, or the file is refused. */
#include "formats/table/frame/steps.h"

#include <math.h>

/* One field, and all that is said of its unit. */
typedef struct {
    Draft *draft;
    FieldFrame *field;
    const CellUnits *cells;
    Statement heading;
    const Statement *titles;
    const char *title_text;
    const char *other_text;
    const char *numbers; /* what notes call them */
    bool is_matrix;
    const char *option; /* that overrules the file; NULL where there is none */
    bool is_value; /* a title's multiplier, and its lack of a fitting unit, are about this field */
} Settling;

/* What the file states, and where. */
typedef struct {
    StatedUnit unit;
    const char *place;
    const char *text;
} Stated;

static StatedUnit unit_for(const Statement *statement, Quantity quantity, bool of_any_measure) {
    const StatedUnit length = statement->units[DIMENSION_LENGTH];
    const StatedUnit time = statement->units[DIMENSION_TIME];
    if (quantity == QUANTITY_RATE) {
        return statement->units[DIMENSION_RATE];
    }
    if (quantity != QUANTITY_MEASURE && !of_any_measure) {
        return quantity == QUANTITY_LENGTH ? length : time;
    }
    StatedUnit stronger = time.emphasis > length.emphasis ? time : length;
    stronger.doubtful |= time.emphasis == length.emphasis && time.emphasis != STATED_NOT;
    return stronger;
}

/* A heading counts for more than a title, but a title that clearly says otherwise casts doubt. */
static Stated find_stated(const Settling *settling) {
    const Quantity quantity = settling->field->quantity;
    Stated stated = {unit_for(&settling->heading, quantity, true),
                     settling->is_matrix ? "the corner cell" : "the header",
                     settling->field->heading};
    if (stated.unit.emphasis == STATED_NOT) {
        stated = (Stated){unit_for(settling->titles, quantity, false), "the title or a footnote",
                          settling->title_text};
        /* As in "Latency of links under 500 km". */
        if (stated.unit.emphasis == STATED_IN_PASSING && stated.unit.unit != UNIT_NONE &&
            !unit_is_time(stated.unit.unit) && text_speaks_of_delay(stated.text)) {
            stated.unit = (StatedUnit){0};
        }
        return stated;
    }
    Dimension dimension = unit_is_time(stated.unit.unit) ? DIMENSION_TIME : DIMENSION_LENGTH;
    dimension = quantity == QUANTITY_RATE ? DIMENSION_RATE : dimension;
    const StatedUnit titled = settling->titles->units[dimension];
    if (titled.emphasis != STATED_CLEARLY || titled.doubtful) {
        return stated;
    }
    if (titled.unit != stated.unit.unit || titled.mbps != stated.unit.mbps) {
        stated.unit.doubtful = true;
        stated.text = pool_format(settling->draft->pool, "%.60s' beside '%.60s", stated.text,
                                  settling->title_text);
    } else if (stated.unit.factor == 1) {
        stated.unit.factor = titled.factor;
    }
    return stated;
}

static void apply_multiplier(const Settling *settling, double of_unit) {
    FieldFrame *field = settling->field;
    double multiplier = of_unit * settling->heading.multiplier;
    if (multiplier == 1 && settling->is_value) {
        multiplier = settling->titles->multiplier;
    }
    field->factor *= multiplier;
    if (multiplier != 1) {
        DRAFT_NOTE(settling->draft, "multiplier", "bare %s were multiplied by %g, as the file says",
                   settling->numbers, multiplier);
    }
}

/* Whether the text states a unit that the field cannot have, and none that it can. */
static bool states_odd_unit(const Settling *settling, const Statement *statement) {
    const bool is_heading = statement == &settling->heading;
    if (settling->field->quantity != QUANTITY_RATE) {
        return statement->odd_measure;
    }
    const bool states_measure = states(statement, DIMENSION_LENGTH, STATED_CLEARLY) ||
                                states(statement, DIMENSION_TIME, STATED_CLEARLY);
    /* Brackets after a column's name hold its unit. A title over a list may be about another
     * column. */
    const bool has_unknown_unit =
        is_heading && !settling->is_matrix && strpbrk(statement->name, "([%");
    return !states(statement, DIMENSION_RATE, STATED_IN_PROSE) &&
           (statement->odd_rate || has_unknown_unit ||
            (states_measure && (is_heading || settling->is_matrix)));
}

/* Fails where the file's word on the unit cannot be used. */
static Error *check_stated(const Settling *settling, Stated *stated) {
    const char *option = settling->option
                             ? pool_format(settling->draft->pool,
                                           ", or state the right one with %s", settling->option)
                             : "";
    const bool odd_heading = states_odd_unit(settling, &settling->heading);
    if (odd_heading || (stated->unit.emphasis < STATED_CLEARLY && settling->is_value &&
                        states_odd_unit(settling, settling->titles))) {
        return error_new("'%.80s' leaves the unit in doubt, as it speaks of one that sdnscope does "
                         "not read here; convert the values%s",
                         odd_heading ? settling->field->heading : settling->title_text, option);
    }
    if (!stated->unit.doubtful) {
        return NULL;
    }
    if (settling->is_value || stated->text == settling->field->heading) {
        return error_new(
            "'%.130s' leaves the unit in doubt; write just one and remove one that is wrong%s",
            stated->text, option);
    }
    /* "A 10 Gbps backbone" must not keep the lengths from being read. */
    DRAFT_WARN(settling->draft, "unit-in-doubt",
               "'%.130s' leaves the unit of '%.60s' in doubt; state it in that heading",
               stated->text, settling->field->heading);
    stated->unit = unit_for(&settling->heading, settling->field->quantity, true);
    return NULL;
}

/* The option's unit keeps the file's multiplier where the two name the same unit. */
static void overrule(const Settling *settling, StatedUnit chosen, StatedUnit *stated) {
    const bool is_stated = stated->emphasis != STATED_NOT && !stated->doubtful;
    const bool agrees =
        stated->unit == chosen.unit &&
        (stated->mbps == chosen.mbps || stated->mbps * stated->factor == chosen.mbps);
    if (!settling->cells->carried.text || settling->cells->bare.text) {
        import_use(settling->draft->options, USE_UNIT);
    }
    if (is_stated && !agrees) {
        DRAFT_WARN(settling->draft, "unit-overridden", "%s overrides %s, which the file states",
                   settling->option, stated->mbps > 0 ? "the rate" : unit_name(stated->unit));
    }
    if (!is_stated || !agrees) {
        *stated = chosen;
    }
}

static Error *default_measure(const Settling *settling, StatedUnit *unit, const char **reason) {
    Draft *draft = settling->draft;
    const FieldFrame *field = settling->field;
    const CellUnits *cells = settling->cells;
    if (cells->mixed && cells->bare.text) {
        return draft_error(draft, cells->bare.place,
                           "'%s' has no unit, and other cells use several; add one, or give --unit",
                           cells->bare.text);
    }
    const bool speaks_of_delay =
        text_speaks_of_delay(field->heading) || text_speaks_of_delay(settling->title_text);
    *reason = "the default; --unit changes it";
    if (cells->unit != UNIT_NONE) {
        *reason = "as cells with a unit say";
        unit->unit = cells->unit;
    } else if (field->quantity == QUANTITY_DELAY ||
               (field->quantity == QUANTITY_MEASURE && speaks_of_delay)) {
        unit->unit = draft->assumed_delay_unit = UNIT_MS;
    } else {
        unit->unit = UNIT_MI;
        draft->unit_assumed = cells->bare.text != NULL;
    }
    return NULL;
}

static void default_rate(const Settling *settling, StatedUnit *unit, const char **reason) {
    const CellUnits *cells = settling->cells;
    const double in_name = link_column_meaning(settling->field->heading).mbps;
    unit->mbps = in_name > 0 ? in_name : 1;
    *reason = settling->option ? "the default; --flows-unit changes it" : "the default";
    if (cells->bare.text && (cells->carried.text || settling->field->loosely_named)) {
        DRAFT_WARN(
            settling->draft, "rate-unit",
            "'%s' was read as Mbit/s, though '%s' may have another unit; state one in the heading",
            cells->bare.text, cells->carried.text ? cells->carried.text : settling->field->heading);
    }
}

static void note_unit(const Settling *settling, const char *reason) {
    Draft *draft = settling->draft;
    const CellUnits *cells = settling->cells;
    const FieldFrame *field = settling->field;
    if (field->quantity == QUANTITY_RATE) {
        if (cells->bare.text &&
            (settling->is_matrix || !states(&settling->heading, DIMENSION_RATE, STATED_CLEARLY))) {
            DRAFT_NOTE(draft, "rate-unit", "bare %s are in %s, %s", settling->numbers,
                       field->factor == 1
                           ? "Mbit/s"
                           : pool_format(draft->pool, "units of %g Mbit/s", field->factor),
                       reason);
        }
    } else if (cells->carried.text && !cells->bare.text) {
        DRAFT_EXPLAIN(draft, "unit", "written in each cell");
        DRAFT_NOTE(draft, NOTE_TABLE_UNIT, "values are in the units written in their cells: %s",
                   cells->mixed ? "several" : unit_name(cells->unit));
    } else if (draft->unit_assumed && field->unit == UNIT_MI) {
        DRAFT_EXPLAIN(draft, "unit", "%s, %s", unit_name(field->unit), reason);
        DRAFT_WARN(draft, NOTE_TABLE_UNIT,
                   "the file states no unit, so lengths were taken as miles; give --unit km, "
                   "--unit ms or --unit mi");
    } else {
        DRAFT_EXPLAIN(draft, "unit", "%s, %s", unit_name(field->unit), reason);
        DRAFT_NOTE(draft, NOTE_TABLE_UNIT, "%s are in %s, %s",
                   unit_is_time(field->unit) ? "delays" : "lengths", unit_name(field->unit),
                   reason);
    }
}

/* Of a length, a delay or a rate. */
static Error *settle_unit(const Settling *settling) {
    const ImportOptions *options = settling->draft->options;
    FieldFrame *field = settling->field;
    const StatedUnit chosen = {.unit = options->unit, .mbps = options->rate_mbps, .factor = 1};
    const bool is_chosen = settling->option && (chosen.unit != UNIT_NONE || chosen.mbps > 0);
    Stated stated = find_stated(settling);
    if (!is_chosen && (settling->cells->bare.text || !settling->cells->carried.text)) {
        TRY(check_stated(settling, &stated));
    }
    const char *reason = pool_format(settling->draft->pool, "as %s says",
                                     is_chosen ? settling->option : stated.place);
    field->unit_stated = stated.unit.emphasis != STATED_NOT;
    if (is_chosen) {
        overrule(settling, chosen, &stated.unit);
    } else if (!field->unit_stated && field->quantity == QUANTITY_RATE) {
        default_rate(settling, &stated.unit, &reason);
    } else if (!field->unit_stated) {
        TRY(default_measure(settling, &stated.unit, &reason));
    }
    const Statement elsewhere =
        statement_of_prose(settling->other_text ? settling->other_text : "");
    const StatedUnit other =
        elsewhere.units[stated.unit.mbps > 0 ? DIMENSION_RATE : DIMENSION_TIME];
    if (!is_chosen && !field->unit_stated && settling->cells->bare.text &&
        other.emphasis == STATED_CLEARLY && !settling->draft->unit_assumed &&
        (other.unit != stated.unit.unit || other.mbps != stated.unit.mbps) && settling->option) {
        DRAFT_WARN(settling->draft, "unit-elsewhere",
                   "this table states no unit, and another is stated elsewhere in the file; say "
                   "which it has with %s",
                   settling->option);
    }
    field->unit = stated.unit.unit;
    field->factor = field->quantity == QUANTITY_RATE ? stated.unit.mbps : 1;
    note_unit(settling, reason);
    apply_multiplier(settling, stated.unit.factor > 0 ? stated.unit.factor : 1);
    return NULL;
}

static Error *settle_seconds(const Settling *settling) {
    FieldFrame *field = settling->field;
    const StatedUnit stated = settling->heading.units[DIMENSION_TIME];
    const bool has_unknown_unit = strpbrk(field->heading, "([") || settling->heading.odd_measure ||
                                  states_any(&settling->heading, STATED_CLEARLY);
    if (stated.emphasis != STATED_NOT) {
        field->factor = (double)(unit_fine(stated.unit) / unit_fine(UNIT_S));
        apply_multiplier(settling, stated.factor);
    } else if (settling->heading.clock_s > 0) {
        field->factor = settling->heading.clock_s;
    } else if (has_unknown_unit || !text_ends_in_word(field->heading, "start|duration|time")) {
        return error_new("the unit of '%.60s' is not known; convert the column to seconds, and end "
                         "its heading in _s",
                         field->heading);
    }
    return NULL;
}

/* A corner or a heading speaks of the cells, but a title may speak of the network: "A 10 Gbps
 * backbone". */
static Error *check_quantity(const Frame *frame, const Settling *settling) {
    Draft *draft = frame->draft;
    const FieldFrame *field = settling->field;
    const char *heading = field->heading;
    if (settling->cells->carried.text || text_speaks_of_measure(heading)) {
        return NULL;
    }
    const bool in_heading = text_speaks_of_other_quantity(heading);
    if (in_heading && frame->layout.is_matrix && draft->options->unit == UNIT_NONE) {
        return error_new("the corner cell says '%.80s', but a matrix is read as lengths or delays; "
                         "give bandwidths in a column of an edge list, or if these are lengths or "
                         "delays, give their --unit",
                         heading);
    }
    if (in_heading && !frame->layout.is_matrix) {
        DRAFT_WARN(draft, "other-quantity",
                   "'%s' sounds like neither a length nor a delay, but was read as one; "
                   "--length-column names another column, or rename this one for what it holds",
                   heading);
    } else if (in_heading || (field->quantity == QUANTITY_MEASURE &&
                              text_speaks_of_other_quantity(settling->title_text))) {
        DRAFT_WARN(draft, "other-quantity",
                   "'%.80s' speaks of something else, but the cells were read as lengths or "
                   "delays; give bandwidths in a column of an edge list",
                   in_heading ? heading : settling->title_text);
    }
    return NULL;
}

static Error *settle_field(Frame *frame, Settling *settling) {
    const Quantity quantity = settling->field->quantity;
    if (settling->field->unit_column != NO_INDEX) {
        DRAFT_NOTE(frame->draft, NOTE_TABLE_UNIT, "values are in the unit that their row gives");
        return NULL;
    }
    if (quantity_is_measure(quantity)) {
        TRY(check_quantity(frame, settling));
    }
    if (quantity_is_measure(quantity) || quantity == QUANTITY_RATE) {
        return settle_unit(settling);
    }
    if (quantity == QUANTITY_SECONDS) {
        return settle_seconds(settling);
    }
    apply_multiplier(settling, 1);
    return NULL;
}

Error *units_find(Frame *frame, const CellUnits by_field[MAX_FIELDS]) {
    Draft *draft = frame->draft;
    const Schema *schema = frame->schema;
    const Statement titles = statement_of_prose(text_string(&frame->titles));
    size_t measures = 0;
    for (size_t i = 0; i < schema->field_count; i++) {
        measures += frame_has(frame, i) && quantity_is_measure(frame->fields[i].quantity);
    }
    if (titles.multiplier != 1 && !frame_has_value(frame)) {
        DRAFT_WARN(draft, "multiplier-unused",
                   "'%.80s' has a multiplier, which was not used; put it in the heading that it is "
                   "for, as in 'requests (thousands)'",
                   text_string(&frame->titles));
    }
    for (size_t i = 0; i < schema->field_count; i++) {
        FieldFrame *field = &frame->fields[i];
        const bool is_measure = quantity_is_measure(field->quantity);
        /* With a length and a delay, --unit is for the one of its kind. */
        const bool option_is_for_other =
            measures > 1 && draft->options->unit != UNIT_NONE &&
            unit_is_time(draft->options->unit) != (field->quantity == QUANTITY_DELAY);
        const bool is_value = is_measure || (schema_has_pairs(schema) && i == FIELD_VALUE);
        Settling settling = {
            .draft = draft,
            .field = field,
            .cells = &by_field[i],
            .heading = statement_of_heading(draft->pool, field->heading),
            .titles = &titles,
            .title_text = text_string(&frame->titles),
            .other_text = frame->other_text,
            .numbers = *field->heading && !frame->layout.is_matrix
                           ? pool_format(draft->pool, "numbers under '%s'", field->heading)
                           : "numbers",
            .is_matrix = frame->layout.is_matrix,
            .option = is_value && !option_is_for_other ? schema->options.unit : NULL,
            .is_value = is_value};
        if (frame_has(frame, i) && quantity_is_number(field->quantity)) {
            TRY(settle_field(frame, &settling));
        }
    }
    return NULL;
}

Error *unit_of_comments(Draft *draft, const char *text, Unit *unit) {
    const Statement titles = statement_of_prose(text);
    FieldFrame field = {.quantity = QUANTITY_MEASURE, .heading = "", .factor = 1};
    TRY(settle_unit(&(Settling){.draft = draft,
                                .field = &field,
                                .cells = &(CellUnits){.mixed = false},
                                .heading = statement_of_prose(""),
                                .titles = &titles,
                                .title_text = text,
                                .numbers = "numbers",
                                .option = "--unit",
                                .is_value = true}));
    if (field.factor != 1) {
        return error_new(
            "'%.80s' has a multiplier, which this format does not take; apply it to the values",
            text);
    }
    *unit = field.unit;
    return NULL;
}
