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
    const char *place;  /* of the heading: "the header" */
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
    Stated stated = {unit_for(&settling->heading, quantity, true), settling->place,
                     settling->field->heading};
    if (stated.unit.emphasis == STATED_NOT) {
        return (Stated){unit_for(settling->titles, quantity, false), "the title or a footnote",
                        settling->title_text};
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

/* Without an option to settle it, a field other than the value goes on with a warning. */
static Error *doubt_unit(const Settling *settling, const char *text) {
    if (!settling->option && !settling->is_value) {
        DRAFT_WARN(settling->draft, "unit-in-doubt",
                   "'%.130s' leaves the unit of '%.60s' in doubt; state just one, in its heading",
                   text, settling->field->heading);
        return NULL;
    }
    return error_new("'%.130s' leaves the unit in doubt; remove one of its units%s%s", text,
                     settling->option ? ", or state the right one with " : "",
                     settling->option ? settling->option : "");
}

static void apply_multiplier(const Settling *settling, double of_unit) {
    FieldFrame *field = settling->field;
    double multiplier = of_unit * settling->heading.multiplier;
    if (multiplier == 1 && settling->is_value) {
        multiplier = settling->titles->multiplier;
    }
    field->factor *= multiplier;
    if (multiplier != 1) {
        DRAFT_NOTE(settling->draft, "multiplier",
                   "bare numbers%s%s%s were multiplied by %g, as the file says",
                   *field->heading ? " under '" : "", field->heading, *field->heading ? "'" : "",
                   multiplier);
        DRAFT_EXPLAIN(settling->draft, "unit", "times %g", multiplier);
    }
}

/* `reason` is NULL where the unit is only the default. */
static void note_measure_unit(const Settling *settling, const char *reason) {
    Draft *draft = settling->draft;
    const CellUnits *cells = settling->cells;
    const Unit unit = settling->field->unit;
    if (cells->carried.text && !cells->bare.text) {
        DRAFT_EXPLAIN(draft, "unit", "written in each cell");
        DRAFT_NOTE(draft, NOTE_TABLE_UNIT, "values are in the units written in their cells%s%s",
                   cells->mixed ? "" : ": ", cells->mixed ? "" : unit_name(cells->unit));
        return;
    }
    const char *why = reason ? reason : "the default; --unit changes it";
    DRAFT_EXPLAIN(draft, "unit", "%s, %s", unit_name(unit), why);
    if (!reason && unit == UNIT_MS) {
        draft->assumed_delay_unit = UNIT_MS;
    }
    if (!reason && unit == UNIT_MI && cells->bare.text) {
        draft->unit_assumed = true;
        DRAFT_WARN(draft, NOTE_TABLE_UNIT,
                   "the file states no unit, so lengths were taken as miles; give --unit km, "
                   "--unit ms or --unit mi");
    } else {
        DRAFT_NOTE(draft, NOTE_TABLE_UNIT, "%s are in %s, %s",
                   unit_is_time(unit) ? "delays" : "lengths", unit_name(unit), why);
    }
}

static void take_chosen_unit(const Settling *settling, StatedUnit stated) {
    Draft *draft = settling->draft;
    const bool is_stated = stated.emphasis != STATED_NOT && !stated.doubtful;
    settling->field->unit = draft->options->unit;
    if (!settling->cells->carried.text || settling->cells->bare.text) {
        import_use(draft->options, USE_UNIT);
    }
    if (is_stated && stated.unit != draft->options->unit) {
        DRAFT_WARN(draft, "unit-overridden", "--unit overrides %s, which the file states",
                   unit_name(stated.unit));
    }
    apply_multiplier(settling,
                     is_stated && stated.unit == draft->options->unit ? stated.factor : 1);
    note_measure_unit(settling, "as --unit says");
}

static Error *settle_measure(const Settling *settling) {
    Draft *draft = settling->draft;
    FieldFrame *field = settling->field;
    const CellUnits *cells = settling->cells;
    const Stated stated = find_stated(settling);
    const bool is_stated = stated.unit.emphasis != STATED_NOT;
    field->unit_stated = is_stated;
    if (draft->options->unit != UNIT_NONE && settling->option) {
        take_chosen_unit(settling, stated.unit);
        return NULL;
    }
    const bool in_title = stated.text == settling->title_text;
    if (settling->heading.odd_measure ||
        (in_title && settling->titles->odd_measure && stated.unit.emphasis != STATED_CLEARLY)) {
        return error_new("'%.80s' speaks of a unit that sdnscope does not read; convert the "
                         "values, or if they are in one of " UNIT_CHOICES ", give that --unit",
                         settling->heading.odd_measure ? field->heading : settling->title_text);
    }
    if (stated.unit.doubtful && (cells->bare.text || !cells->carried.text)) {
        TRY(doubt_unit(settling, stated.text));
    }
    const char *reason = is_stated ? pool_format(draft->pool, "as %s says", stated.place) : NULL;
    field->unit = stated.unit.unit;
    if (!is_stated && cells->carried.text) {
        if (cells->mixed && cells->bare.text) {
            return draft_at(
                draft, cells->bare.place,
                error_new("'%s' has no unit, and other cells use several; add one, or give --unit",
                          cells->bare.text));
        }
        reason = "as cells with a unit say";
        field->unit = cells->unit;
    }
    if (field->unit == UNIT_NONE) {
        const bool is_delay =
            field->quantity == QUANTITY_DELAY ||
            (field->quantity == QUANTITY_MEASURE &&
             (text_speaks_of_delay(field->heading) || text_speaks_of_delay(settling->title_text)));
        field->unit = is_delay ? UNIT_MS : UNIT_MI;
    }
    apply_multiplier(settling, is_stated ? stated.unit.factor : 1);
    note_measure_unit(settling, reason);
    return NULL;
}

static void take_chosen_rate(const Settling *settling, StatedUnit stated) {
    const double chosen = settling->draft->options->rate_mbps;
    const bool is_stated = stated.emphasis != STATED_NOT && !stated.doubtful;
    const bool agrees =
        is_stated && (stated.mbps == chosen || stated.mbps * stated.factor == chosen);
    if (!settling->cells->carried.text || settling->cells->bare.text) {
        import_use(settling->draft->options, USE_UNIT);
    }
    if (is_stated && !agrees) {
        DRAFT_WARN(settling->draft, "unit-overridden", "%s overrides the unit that the file states",
                   settling->option);
    }
    settling->field->factor = agrees ? stated.mbps : chosen;
    apply_multiplier(settling, agrees ? stated.factor : 1);
}

/* Whether the text states a unit that no rate has, and none that one has. */
static bool states_no_rate(const Statement *statement, bool of_measures) {
    const bool states_measure = states(statement, DIMENSION_LENGTH, STATED_CLEARLY) ||
                                states(statement, DIMENSION_TIME, STATED_CLEARLY);
    return !states(statement, DIMENSION_RATE, STATED_IN_PROSE) &&
           (statement->odd_rate || (of_measures && states_measure));
}

static Error *settle_rate(const Settling *settling, bool is_matrix) {
    Draft *draft = settling->draft;
    FieldFrame *field = settling->field;
    const CellUnits *cells = settling->cells;
    const Stated stated = find_stated(settling);
    const bool is_stated = stated.unit.emphasis != STATED_NOT;
    if (settling->option && draft->options->rate_mbps > 0) {
        take_chosen_rate(settling, stated.unit);
        return NULL;
    }
    /* Brackets after a name hold its unit, and a multiplier has been taken out of the name. */
    const bool has_unknown_unit = !is_matrix &&
                                  !states(&settling->heading, DIMENSION_RATE, STATED_CLEARLY) &&
                                  strpbrk(settling->heading.name, "([%");
    const bool odd_heading = has_unknown_unit || states_no_rate(&settling->heading, true);
    if (cells->bare.text && (odd_heading || (!is_stated && settling->is_value &&
                                             states_no_rate(settling->titles, is_matrix)))) {
        return error_new("'%.80s' leaves the unit in doubt, as it is no rate that sdnscope reads; "
                         "write one such as Mbit/s or GB/h in its place%s%s",
                         odd_heading ? field->heading : settling->title_text,
                         settling->option ? ", or give that as " : "",
                         settling->option ? settling->option : "");
    }
    if (stated.unit.doubtful && cells->bare.text) {
        TRY(doubt_unit(settling, stated.text));
    }
    const bool is_used =
        is_stated && !(stated.unit.doubtful && stated.text == settling->title_text);
    const char *under = *field->heading && !is_matrix
                            ? pool_format(draft->pool, " under '%s'", field->heading)
                            : "";
    field->factor = is_used ? stated.unit.mbps : link_column_meaning(field->heading).mbps;
    if (field->factor == 0 && cells->bare.text && cells->carried.text) {
        DRAFT_WARN(
            draft, "rate-unit",
            "'%s' was read as Mbit/s, though '%s' has a unit of its own; state one in the heading",
            cells->bare.text, cells->carried.text);
    } else if (field->factor == 0 && cells->bare.text && field->loosely_named) {
        DRAFT_WARN(draft, "rate-unit",
                   "'%s' states no unit that sdnscope knows, and was read as Mbit/s; say which it "
                   "is with %s",
                   field->heading, settling->option);
    } else if (field->factor == 0 && cells->bare.text) {
        DRAFT_NOTE(draft, "rate-unit", "bare numbers%s are in Mbit/s%s%s", under,
                   settling->option ? ", unless you give " : "",
                   settling->option ? settling->option : "");
    } else if (is_used && (is_matrix || stated.text != field->heading)) {
        DRAFT_NOTE(draft, "rate-unit", "a bare 1%s is %g Mbit/s, as %s says", under, field->factor,
                   stated.place);
    }
    field->factor = field->factor > 0 ? field->factor : 1;
    apply_multiplier(settling, is_used ? stated.unit.factor : 1);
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
    const bool by_row =
        !frame->layout.is_matrix && frame->list.unit_column != NO_INDEX && settling->is_value;
    if (by_row) {
        DRAFT_NOTE(frame->draft, NOTE_TABLE_UNIT, "values are in the unit that their row gives");
        return NULL;
    }
    if (quantity_is_measure(quantity)) {
        TRY(check_quantity(frame, settling));
        return settle_measure(settling);
    }
    if (quantity == QUANTITY_RATE) {
        return settle_rate(settling, frame->layout.is_matrix);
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
        Settling settling = {.draft = draft,
                             .field = field,
                             .cells = &by_field[i],
                             .heading = statement_of_heading(draft->pool, field->heading),
                             .titles = &titles,
                             .title_text = text_string(&frame->titles),
                             .place = frame->layout.is_matrix ? "the corner cell" : "the header",
                             .option =
                                 is_value && !option_is_for_other ? schema->options.unit : NULL,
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
    TRY(settle_measure(&(Settling){.draft = draft,
                                   .field = &field,
                                   .cells = &(CellUnits){.mixed = false},
                                   .heading = statement_of_prose(""),
                                   .titles = &titles,
                                   .title_text = text,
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
