#include "cli/file_options.h"

#include "base/text.h"
#include "formats/table/grid/statement.h"

Unit unit_given(const Session *session) {
    if (!option_given(session, OPT_UNIT)) {
        return UNIT_NONE;
    }
    return (Unit)(UNIT_MI + option_whole(session, OPT_UNIT));
}

static Connect connect_given(const Session *session) {
    if (!option_given(session, OPT_CONNECT)) {
        return CONNECT_NONE;
    }
    return (Connect)(CONNECT_COMPLETE + option_whole(session, OPT_CONNECT));
}

static ParallelRule parallel_given(const Session *session) {
    if (!option_given(session, OPT_PARALLEL)) {
        return PARALLEL_UNSTATED;
    }
    return (ParallelRule)(PARALLEL_SUM + option_whole(session, OPT_PARALLEL));
}

static uint32_t block_given(const Session *session, OptionId id) {
    return option_given(session, id) ? (uint32_t)option_whole(session, id) : 0;
}

Error *network_options(const Session *session, bool used[USE_COUNT], ImportOptions *options) {
    if (option_given(session, OPT_BLOCK) && option_given(session, OPT_RANGE)) {
        return error_usage("--block and --range each choose the table; give one of them");
    }
    const bool keeps_directions = option_given(session, OPT_KEEP_DIRECTIONS);
    *options = (ImportOptions){
        .format_name = option_text(session, OPT_INPUT_FORMAT),
        .unit = unit_given(session),
        .asymmetric = (Asymmetric)option_whole(session, OPT_ASYMMETRIC),
        .asymmetric_fields = option_given(session, OPT_ASYMMETRIC) && !keeps_directions,
        .missing_coordinates = (MissingCoordinates)option_whole(session, OPT_MISSING_COORDINATES),
        .labels = (Labels)option_whole(session, OPT_LABELS),
        .decimal = (DecimalMark)option_whole(session, OPT_DECIMAL),
        .connect = connect_given(session),
        .parallel = parallel_given(session),
        .rounding = (Rounding)option_whole(session, OPT_ROUNDING),
        .round_trip = option_given(session, OPT_ROUND_TRIP),
        .no_link = option_text(session, OPT_NO_LINK),
        .sheet = option_text(session, OPT_SHEET),
        .encoding = option_text(session, OPT_ENCODING),
        .value_column = option_text(session, OPT_LENGTH_COLUMN),
        .nodes_path = option_text(session, OPT_NODES),
        .nodes_sheet = option_text(session, OPT_NODES_SHEET),
        .nodes_block = block_given(session, OPT_NODES_BLOCK),
        .block = block_given(session, OPT_BLOCK),
        .range = option_text(session, OPT_RANGE),
        .literal = option_given(session, OPT_LITERAL),
        .used = used,
    };
    return NULL;
}

bool option_is_for_side_file(const Session *session, OptionId id) {
    const bool is_shared = id == OPT_DECIMAL || id == OPT_ENCODING || id == OPT_LITERAL;
    return is_shared && (option_given(session, OPT_FLOWS) ||
                         (id != OPT_DECIMAL && (option_given(session, OPT_MASTERS) ||
                                                option_given(session, OPT_PLACEMENTS))));
}

typedef struct {
    ImportUse use;
    OptionId option;
    const char *need;
} Need;

static void state_needs(const Session *session, const bool used[USE_COUNT], const Need *needs,
                        size_t count) {
    for (const Need *need = needs; need < needs + count; need++) {
        option_needs(session, need->option,
                     used[need->use] || option_is_for_side_file(session, need->option), need->need);
    }
}

void network_options_need(const Session *session, const bool used[USE_COUNT]) {
    static const Need needs[] = {
        {USE_UNIT, OPT_UNIT, "lengths or delays whose unit the file leaves open"},
        {USE_ASYMMETRIC, OPT_ASYMMETRIC, "a link whose two directions disagree"},
        {USE_MISSING_COORDINATES, OPT_MISSING_COORDINATES,
         "some nodes with coordinates and some without"},
        {USE_LABELS, OPT_LABELS, "a matrix"},
        {USE_DECIMAL, OPT_DECIMAL, "a table"},
        {USE_ROUND_TRIP, OPT_ROUND_TRIP, "a file that gives lengths or delays"},
        {USE_NO_LINK, OPT_NO_LINK, "a matrix or an edge list"},
        {USE_ENCODING, OPT_ENCODING, "a text file"},
        {USE_VALUE_COLUMN, OPT_LENGTH_COLUMN, "named columns or attributes"},
        {USE_PARALLEL, OPT_PARALLEL, "a file with parallel links"},
        {USE_ROUNDING, OPT_ROUNDING, "a TSPLIB file of EUC_2D coordinates"},
        {USE_BLOCK, OPT_BLOCK, "a table"},
        {USE_RANGE, OPT_RANGE, "a table"},
        {USE_LITERAL, OPT_LITERAL, "a table"},
        {USE_NODES_TABLE, OPT_NODES_SHEET, "a workbook"},
        {USE_NODES_TABLE, OPT_NODES_BLOCK, "a table of nodes"},
    };
    state_needs(session, used, needs, COUNT_OF(needs));
    option_needs(session, OPT_KEEP_DIRECTIONS, option_given(session, OPT_ASYMMETRIC),
                 "--asymmetric");
}

ImportOptions side_file_options(const Session *session) {
    return (ImportOptions){.decimal = (DecimalMark)option_whole(session, OPT_DECIMAL),
                           .encoding = option_text(session, OPT_ENCODING),
                           .literal = option_given(session, OPT_LITERAL)};
}

Error *flows_options(const Session *session, Pool *pool, bool used[USE_COUNT],
                     ImportOptions *options) {
    *options = side_file_options(session);
    options->sheet = option_text(session, OPT_FLOWS_SHEET);
    options->block = block_given(session, OPT_FLOWS_BLOCK);
    options->value_column = option_text(session, OPT_FLOWS_COLUMN);
    options->used = used;
    if (option_given(session, OPT_FLOWS_ROWS)) {
        options->rows = (MatrixRows)(ROWS_SOURCES + option_whole(session, OPT_FLOWS_ROWS));
    }
    if (!option_given(session, OPT_FLOWS_UNIT)) {
        return NULL;
    }
    const char *text = option_text(session, OPT_FLOWS_UNIT);
    const Statement stated = statement_of_heading(pool, pool_format(pool, "(%s)", text));
    const StatedUnit unit = stated.units[DIMENSION_RATE];
    if (unit.emphasis == STATED_NOT || unit.doubtful || !word_in(stated.name, "Mbps")) {
        return error_usage(
            "--flows-unit takes a rate such as kbps, Gbit/s, MB/s or '100 bytes/5min', not '%s'",
            text);
    }
    options->rate_mbps = unit.mbps * unit.factor;
    return NULL;
}

void flows_options_need(const Session *session, const bool used[USE_COUNT]) {
    static const Need needs[] = {
        {USE_BLOCK, OPT_FLOWS_BLOCK, "a table of flows"},
        {USE_VALUE_COLUMN, OPT_FLOWS_COLUMN, "a list of flows with a header"},
        {USE_UNIT, OPT_FLOWS_UNIT, "a file of rates that have no unit of their own"},
        {USE_ROWS, OPT_FLOWS_ROWS, "a traffic matrix"},
    };
    state_needs(session, used, needs, COUNT_OF(needs));
}
