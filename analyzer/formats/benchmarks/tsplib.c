/* Reinelt's TSPLIB: lines of "KEY : value", then sections of numbers. Distances are either listed,
 * as a matrix whose line breaks mean nothing, or follow from the nodes' coordinates. */
#include "base/text.h"
#include "formats/benchmarks/entries.h"
#include "formats/benchmarks/tsplib_metrics.h"
#include "formats/draft/input_format.h"

#define SECTIONS                                                                                   \
    "NODE_COORD_SECTION|EDGE_WEIGHT_SECTION|EDGE_DATA_SECTION|DISPLAY_DATA_SECTION|TOUR_SECTION|"  \
    "FIXED_EDGES_SECTION|DEMAND_SECTION|DEPOT_SECTION"

enum { POINT_WORDS = 3, LONGEST_HEADING = 100 };

typedef struct {
    Draft *draft;
    WordLine line;
    Unit unit;
    uint32_t dimension;
    char weight_type[SHORT_WORD_SIZE];
    char weight_format[SHORT_WORD_SIZE];
} Tsplib;

/* The cells that a row of the matrix holds. A triangle by columns is the other one by rows. */
typedef struct {
    const char *names;
    bool below;
    bool diagonal;
    bool above;
} MatrixShape;

static const MatrixShape SHAPES[] = {
    {"FULL_MATRIX", true, true, true},
    {"UPPER_ROW|LOWER_COL", false, false, true},
    {"LOWER_ROW|UPPER_COL", true, false, false},
    {"UPPER_DIAG_ROW|LOWER_DIAG_COL", false, true, true},
    {"LOWER_DIAG_ROW|UPPER_DIAG_COL", true, true, false},
};

static Word key_of(const WordLine *line) {
    return (Word){line->word[0].start, strcspn(line->word[0].start, ": \t\n")};
}

static Word value_of(const WordLine *line) {
    Word key = key_of(line);
    key.length += strspn(key.start + key.length, ": \t");
    return word_after(key);
}

static bool shape_holds(const MatrixShape *shape, uint32_t row, uint32_t column) {
    if (row == column) {
        return shape->diagonal;
    }
    return column < row ? shape->below : shape->above;
}

/* `word` is the last one read, and moves on. */
static Error *read_cell(Tsplib *file, Word *word, uint32_t row, uint32_t column) {
    WordLine *line = &file->line;
    *word = word_after(*word);
    if (word->length == 0) {
        line_advance(line);
        *word = line->word[0];
    }
    double number = 0;
    if (!word_number(*word, &number)) {
        return entry_expected(line, "another distance");
    }
    if (row == column) {
        return NULL;
    }
    Link link = link_blank(row, column);
    TRY(entry_measure(file->draft, line, *word, file->unit, &link));
    return draft_add_link(file->draft, &link, (Place){line->number, 0});
}

static Error *read_matrix(Tsplib *file, const char *text) {
    Draft *draft = file->draft;
    const MatrixShape *shape = NULL;
    for (size_t i = 0; i < COUNT_OF(SHAPES); i++) {
        if (word_in(file->weight_format, SHAPES[i].names)) {
            shape = &SHAPES[i];
        }
    }
    if (!shape) {
        return error_new("TSPLIB has no matrix with the EDGE_WEIGHT_FORMAT '%s'; name one such as "
                         "FULL_MATRIX or UPPER_ROW",
                         file->weight_format);
    }
    TRY(points_check_count(file->dimension));
    TRY(entries_unit(draft, text, &file->unit));
    for (uint32_t id = 1; id <= file->dimension; id++) {
        uint32_t index = 0;
        TRY(entry_declare(draft, id, &file->line, &index));
    }
    Word word = {value_of(&file->line).start, 0};
    for (uint32_t row = 0; row < file->dimension; row++) {
        for (uint32_t column = 0; column < file->dimension; column++) {
            if (shape_holds(shape, row, column)) {
                TRY(read_cell(file, &word, row, column));
            }
        }
    }
    if (word_after(word).length > 0) {
        return entry_expected(&file->line, "the end of the matrix");
    }
    DRAFT_EXPLAIN(draft, "layout", "a %s of %u nodes; a 0 off the diagonal is a link",
                  file->weight_format, file->dimension);
    return NULL;
}

static void note_metric(Draft *draft, const TsplibMetric *metric) {
    const bool takes_rounding = same_text(metric->name, "EUC_2D");
    if (takes_rounding) {
        import_use(draft->options, USE_ROUNDING);
    }
    if (takes_rounding && draft->options->rounding != ROUNDING_NEAREST) {
        DRAFT_NOTE(draft, "complete-graph", "as --rounding asks, every pair is linked at its %s",
                   metric->description);
        return;
    }
    DRAFT_NOTE(draft, "complete-graph", "as TSPLIB's %s defines, every pair is linked at its %s",
               metric->name, metric->description);
}

static Error *read_points(Tsplib *file, const char *text, const TsplibMetric *metric) {
    Draft *draft = file->draft;
    Point *points = NULL;
    TRY(points_read(draft, &file->line, file->dimension, POINT_WORDS, &points));
    note_metric(draft, metric);
    if (!metric->geographic) {
        TRY(entries_unit(draft, text, &file->unit));
        return points_link_all(draft, points, metric->distance, file->unit);
    }
    for (uint32_t i = 0; i < file->dimension; i++) {
        draft->nodes[i].node.field[NODE_LATITUDE] = tsplib_degrees(points[i].x);
        draft->nodes[i].node.field[NODE_LONGITUDE] = tsplib_degrees(points[i].y);
    }
    DRAFT_EXPLAIN(draft, "unit", "TSPLIB's GEO distances are in km");
    return points_link_all(draft, points, metric->distance, UNIT_KM);
}

static void skip_section(Tsplib *file, const char *name) {
    DRAFT_NOTE(file->draft, pool_format(file->draft->pool, "unused-%s", name),
               "the %s was not used", name);
    DRAFT_EXPLAIN(file->draft, "skipped", "the %s, from line %u", name, file->line.number);
    WordLine next = file->line;
    while (line_advance(&next) && !is_letter(*next.word[0].start)) {
        file->line = next;
    }
}

static Error *read_section(Tsplib *file, const char *text, const char *name) {
    if (word_in(name, "EDGE_DATA_SECTION")) {
        return error_new("TSPLIB's EDGE_DATA_SECTION is not read; write its links as a CSV file "
                         "with the header source,target,length_km");
    }
    const TsplibMetric *metric = tsplib_metric(file->weight_type, file->draft->options->rounding);
    if (!word_in(name, metric ? "NODE_COORD_SECTION" : "EDGE_WEIGHT_SECTION")) {
        skip_section(file, name);
        return NULL;
    }
    if (file->dimension == 0 || file->draft->node_count > 0) {
        return entry_at(&file->line, error_new("the %s must come once, below a DIMENSION", name));
    }
    return metric ? read_points(file, text, metric) : read_matrix(file, text);
}

static Error *read_key(Tsplib *file) {
    const Word key = key_of(&file->line);
    char value[SHORT_WORD_SIZE];
    word_copy(value, value_of(&file->line));
    if (!is_letter(*key.start)) {
        return entry_expected(&file->line, "a TSPLIB keyword or EOF");
    }
    if (word_is(key, "TYPE") && word_in(value, "TOUR|SOP|HCP")) {
        return error_new("a TSPLIB file of TYPE %s holds no plain distances; use one of TYPE TSP, "
                         "ATSP or CVRP",
                         value);
    }
    if (word_is(key, "DIMENSION") && !word_whole(value_of(&file->line), &file->dimension)) {
        return entry_expected(&file->line, "the number of nodes");
    }
    if (word_is(key, "EDGE_WEIGHT_FORMAT")) {
        memcpy(file->weight_format, value, sizeof value);
    }
    if (word_is(key, "EDGE_WEIGHT_TYPE")) {
        if (!word_in(value, "EXPLICIT") && !tsplib_metric(value, ROUNDING_NEAREST)) {
            return error_new(
                "TSPLIB's EDGE_WEIGHT_TYPE %s is not read, only EXPLICIT, EUC_2D, "
                "CEIL_2D, ATT and GEO; compute the distances and save them as a matrix",
                value);
        }
        memcpy(file->weight_type, value, sizeof value);
    }
    return NULL;
}

static Error *tsplib_read(Draft *draft, const char *text) {
    Tsplib file = {.draft = draft, .line = {.rest = text}};
    draft->pairs = PAIRS_MIRRORED;
    while (line_advance(&file.line) && !word_is(key_of(&file.line), "EOF")) {
        char key[SHORT_WORD_SIZE];
        if (word_in(word_copy(key, key_of(&file.line)), SECTIONS)) {
            TRY(read_section(&file, text, key));
        } else {
            TRY(read_key(&file));
        }
    }
    if (draft->node_count == 0) {
        return error_new("this TSPLIB file gives no distances; it needs an EDGE_WEIGHT_TYPE, and "
                         "below it a NODE_COORD_SECTION or an EDGE_WEIGHT_SECTION");
    }
    return NULL;
}

static bool is_tsplib(const char *text) {
    WordLine line = {.rest = text};
    bool has_dimension = false;
    while (line_advance(&line) && line.number < LONGEST_HEADING) {
        uint32_t dimension = 0;
        const Word key = key_of(&line);
        if (has_dimension && word_is(key, SECTIONS)) {
            return true;
        }
        if (!is_letter(*key.start)) {
            return false;
        }
        const Word value = value_of(&line);
        has_dimension |= word_is(key, "DIMENSION") && word_whole(value, &dimension) &&
                         word_after(value).length == 0;
    }
    return false;
}

const InputFormat TSPLIB_FORMAT = {.name = "tsplib", .recognise = is_tsplib, .read = tsplib_read};
