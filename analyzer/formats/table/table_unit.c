#include "formats/table/table_unit.h"

static Error *find_stated(const Draft *draft, const char *text, bool prose, const char *reason,
                          StatedUnit *stated) {
    if (stated->reason) {
        return NULL;
    }
    if (draft->options->unit == UNIT_NONE && text_has_odd_unit(text)) {
        return error_new("'%.80s' speaks of a unit that sdnscope does not read; convert the "
                         "values, or give their --unit: " UNIT_CHOICES,
                         text);
    }
    const Unit unit = unit_in_text(text, prose);
    if (unit != UNIT_NONE) {
        *stated = (StatedUnit){unit, reason};
    } else if (text_has_word(text, "latency|latencies|delay|delays|rtt|rtts|ping") &&
               !text_has_word(text, "distance|distances|length|lengths")) {
        stated->unit = UNIT_MS;
    }
    return NULL;
}

Error *unit_stated_in_label(const Draft *draft, const char *label, const char *reason,
                            StatedUnit *stated) {
    return find_stated(draft, label, false, reason, stated);
}

Error *unit_stated_in_titles(const Draft *draft, const char *titles, StatedUnit *stated) {
    return find_stated(draft, titles, true, "as the title or a footnote says", stated);
}

static void note_unit(const Notation *notation, Draft *draft, StatedUnit settled) {
    const bool all_cells_have_units = notation->cell_unit != UNIT_NONE && !notation->bare.text;
    if (!all_cells_have_units) {
        const char *measures = unit_is_time(settled.unit) ? "delays" : "lengths";
        const char *reason = settled.reason ? settled.reason : "the default; --unit changes it";
        const bool assumed = !settled.reason && settled.unit == UNIT_MI && notation->bare.text;
        draft->unit_assumed |= assumed;
        if (!settled.reason && unit_is_time(settled.unit) && notation->bare.text) {
            draft->assumed_delay_unit = settled.unit;
        }
        DRAFT_EXPLAIN(draft, "unit", "%s, %s", unit_name(settled.unit), reason);
        if (assumed) {
            DRAFT_WARN(draft, NOTE_TABLE_UNIT,
                       "the file states no unit, so lengths were taken as miles; give --unit km, "
                       "--unit ms or --unit mi");
        } else {
            DRAFT_NOTE(draft, NOTE_TABLE_UNIT, "%s are in %s, %s", measures,
                       unit_name(settled.unit), reason);
        }
        return;
    }
    DRAFT_EXPLAIN(draft, "unit", "written in each cell");
    if (notation->mixed_units) {
        DRAFT_NOTE(draft, NOTE_TABLE_UNIT, "values are in the units written in their cells");
    } else {
        DRAFT_NOTE(draft, NOTE_TABLE_UNIT, "values are in the units written in their cells: %s",
                   unit_name(notation->cell_unit));
    }
}

Error *unit_settle(const Notation *notation, Draft *draft, StatedUnit stated, Unit *unit) {
    const Unit chosen = draft->options->unit;
    if (chosen != UNIT_NONE) {
        if (notation->cell_unit == UNIT_NONE || notation->bare.text) {
            import_heed(draft->options, HEED_UNIT);
        }
        if (stated.reason && stated.unit != chosen) {
            DRAFT_WARN(draft, "unit-overridden", "--unit overrides %s, which the file states",
                       unit_name(stated.unit));
        }
        stated = (StatedUnit){chosen, "as --unit says"};
    } else if (!stated.reason && notation->cell_unit != UNIT_NONE) {
        if (notation->mixed_units && notation->bare.text) {
            return draft_at(
                draft, notation->bare.place,
                error_new("'%s' has no unit, and other cells use several; add one, or give --unit",
                          notation->bare.text));
        }
        stated = (StatedUnit){notation->cell_unit, "as cells with a unit say"};
    }
    *unit = stated.unit;
    note_unit(notation, draft, stated);
    return NULL;
}
