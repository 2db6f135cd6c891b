/* Which column of a list holds which field: by its heading, else by its place and its cells. */
#include "formats/table/frame/steps.h"

#include "base/sort.h"
#include "formats/draft/degrees.h"

#include <stdlib.h>

enum { FIT_NONE, FIT_STAND_IN, FIT_WORD, FIT_SYNONYM, FIT_NAME };

/* Past this many, columns have no use. */
enum { MOST_HEADINGS = 200 };

#define STATISTICS "min|avg|max|mean|average|median|best|worst|wrst"
#define UNIT_HEADINGS "unit|units|einheit|unité|unidad|unidade|unità|eenheid|enhet"

static Quantity value_quantity(const Schema *schema) {
    return schema_has_pairs(schema) ? schema->fields[FIELD_VALUE].quantity : QUANTITY_TEXT;
}

/* From 0 for the best; -1 where the heading is none. A weight or a value suits any schema. */
static int stand_in_rank(const Frame *frame, const char *const *headings, uint32_t column) {
    Pool *pool = frame->draft->pool;
    const char *name = statement_of_heading(pool, headings[column]).name;
    if (!frame->schema->stand_ins) {
        return -1;
    }
    const Meaning meaning = frame->schema->meaning_of(name);
    const int rank = word_index(column_base_name(pool, name), frame->schema->stand_ins);
    /* A matrix's values, which pandas calls "0" and R "Freq", follow the keys that these name. */
    const bool is_stacked =
        column > 0 && word_in(headings[column - 1], "level_1|var2") && word_in(name, "0|freq");
    if (meaning.role == ROLE_WEIGHT || is_stacked) {
        return 0;
    }
    return rank < 0 || meaning.unit != UNIT_NONE ? -1 : rank + 1;
}

int heading_fit(const Frame *frame, const char *const *headings, uint32_t column, uint32_t *field) {
    const Schema *schema = frame->schema;
    const char *heading = headings[column];
    /* After "de" or "da", "a" is Spanish or Italian for "to". */
    if (schema_has_pairs(schema) && column > 0 && word_in(heading, "a") &&
        link_end_named(headings[column - 1]) == ROLE_SOURCE) {
        *field = FIELD_TARGET;
        return FIT_WORD;
    }
    const Statement statement = statement_of_heading(frame->draft->pool, heading);
    const Meaning meaning = schema->meaning_of(statement.name);
    const char *base = column_base_name(frame->draft->pool, statement.name);
    const bool stands_in = stand_in_rank(frame, headings, column) >= 0;
    int best = stands_in ? FIT_STAND_IN : FIT_NONE;
    *field = stands_in ? FIELD_VALUE : NO_INDEX;
    for (uint32_t i = 0; i < schema->field_count; i++) {
        const FieldSchema *wanted = &schema->fields[i];
        const bool has_its_unit = i == FIELD_VALUE && value_quantity(schema) == QUANTITY_RATE &&
                                  states(&statement, DIMENSION_RATE, STATED_CLEARLY);
        int fit = FIT_NONE;
        if (wanted->names && *base && word_in(base, wanted->names)) {
            fit = FIT_NAME;
        } else if (wanted->role != ROLE_NONE && wanted->role == meaning.role &&
                   wanted->field == meaning.field) {
            fit = strlen(heading) > 1 ? FIT_SYNONYM : FIT_WORD;
        } else if (!stands_in &&
                   (has_its_unit || (wanted->words && text_has_word(heading, wanted->words)))) {
            fit = FIT_WORD;
        }
        if (fit > best) {
            best = fit;
            *field = i;
        }
    }
    return best;
}

void frame_assign(Frame *frame, uint32_t column, uint32_t field) {
    const uint32_t earlier = frame->list.field_of[column];
    if (earlier != NO_INDEX && frame->fields[earlier].column == column) {
        frame->fields[earlier].column = NO_INDEX;
    }
    frame->list.field_of[column] = field;
    if (field != NO_INDEX && !frame_has(frame, field)) {
        frame->fields[field].column = column;
        frame->fields[field].heading = frame->list.headings[column];
    }
}

bool frame_has_value(const Frame *frame) {
    bool found = schema_has_pairs(frame->schema) && frame_has(frame, FIELD_VALUE);
    for (size_t field = 0; field < frame->schema->field_count; field++) {
        found |= frame_has(frame, field) && quantity_is_measure(frame->fields[field].quantity);
    }
    return found;
}

static bool holds_units(const Frame *frame, uint32_t column) {
    bool found = false;
    for (size_t field = 0; field < MAX_FIELDS; field++) {
        found |= frame->fields[field].unit_column == column;
    }
    return found;
}

static bool is_free(const Frame *frame, uint32_t column) {
    return column < frame->list.width && frame->list.field_of[column] == NO_INDEX &&
           !holds_units(frame, column);
}

static bool holds_names(const Frame *frame, uint32_t column) {
    return grid_most(&frame->body, column, cell_is_name);
}

static Place heading_place(const Frame *frame, uint32_t column) {
    return grid_place(&frame->block.grid,
                      frame_has_header(frame) ? frame->layout.header : frame->layout.first, column);
}

/* As 0, 1, 2 and L1, L2, L3 do. Totals and repeats of the header have no number. */
bool frame_column_is_index(const Frame *frame, uint32_t column) {
    enum { MOST_UNNUMBERED = 3, DECIMAL_BASE = 10 };
    double numbers[SAMPLE_ROWS];
    size_t count = 0;
    size_t row = 0;
    for (; row < frame->body.row_count && row < SAMPLE_ROWS; row++) {
        const char *cell = grid_cell(&frame->body, row, column);
        const char *digits = cell + strcspn(cell, "0123456789");
        char *rest = NULL;
        numbers[count] = (double)strtoull(digits, &rest, DECIMAL_BASE);
        count += *digits && (!*rest || same_text(rest, "."));
    }
    sort_doubles(numbers, count);
    bool distinct = count > 1 && count + MOST_UNNUMBERED >= row && 2 * count > row;
    for (size_t i = 1; distinct && i < count; i++) {
        distinct = numbers[i] > numbers[i - 1];
    }
    return distinct && numbers[count - 1] - numbers[0] <
                           (double)(row < SAMPLE_ROWS ? count : frame->body.row_count);
}

bool frame_columns_overlap(const Frame *frame, uint32_t column, uint32_t other) {
    const Grid *body = &frame->body;
    for (size_t i = 0; i < body->row_count && i < SAMPLE_ROWS; i++) {
        const char *cell = grid_cell(body, i, column);
        for (size_t j = 0; *cell && j < body->row_count && j < SAMPLE_ROWS; j++) {
            if (same_text(cell, grid_cell(body, j, other))) {
                return true;
            }
        }
    }
    return false;
}

/* Headers split at spaces can hold "#" or "(km)" as cells of their own. */
static void load_headings(Frame *frame) {
    ListFrame *list = &frame->list;
    const Grid *grid = &frame->block.grid;
    cells_load(&frame->cells, grid, frame->layout.header);
    bool in_brackets = false;
    for (uint32_t i = 0; i < frame->cells.count; i++) {
        const char *cell = frame->cells.cells[i];
        in_brackets |= grid_is_spaced(grid) && list->width > 0 && (*cell == '(' || *cell == '[');
        if (in_brackets) {
            list->headings[list->width - 1] =
                pool_format(frame->draft->pool, "%s %s", list->headings[list->width - 1], cell);
            in_brackets = !strpbrk(cell, ")]");
        } else if (i > 0 || !grid_is_spaced(grid) || !word_in(cell, "#|%|//")) {
            list->headings[list->width++] = cell;
        }
    }
}

static bool is_no_unit(const char *cell) {
    const bool is_degrees = strstr(cell, "°") || text_has_word(cell, "deg|degrees") ||
                            compass_named(cell) != COMPASS_NONE;
    return !same_text(cell, "-") &&
           (cell_is_number(cell) ||
            !(text_is_unit(cell) || (is_degrees && !strpbrk(cell, "0123456789"))));
}

/* A row such as ",,km" under the header is part of it. */
static void join_unit_row(Frame *frame) {
    const Grid *body = &frame->body;
    bool fits =
        frame->schema->key_count > 0 && body->row_count > 1 && !grid_row_has(body, 0, is_no_unit);
    for (uint32_t key = 0; fits && key < frame->schema->key_count; key++) {
        fits = word_in(grid_cell(body, 0, key), "|-");
    }
    for (uint32_t i = 0; fits && i < frame->list.width; i++) {
        const char *unit = grid_cell(body, 0, i);
        if (!word_in(unit, "|-")) {
            const bool bracketed = *unit == '(' || *unit == '[';
            frame->list.headings[i] = pool_format(
                frame->draft->pool, bracketed ? "%s %s" : "%s (%s)", frame->list.headings[i], unit);
        }
    }
    if (fits) {
        frame->body = grid_slice(body, 1, body->row_count);
    }
}

static bool is_row_number(const char *cell) {
    return cell[strspn(cell, "0123456789")] == '\0';
}

/* R writes no name above its row numbers, so that its header is one cell short. */
static void pad_short_header(Frame *frame) {
    ListFrame *list = &frame->list;
    const Grid *body = &frame->body;
    const bool last_name_blank =
        !grid_is_spaced(body) && frame->block.grid.rows[frame->layout.header].count > list->width;
    if (last_name_blank || grid_width(body) != list->width + 1 ||
        grid_share(body, 0, is_row_number) < 1) {
        return;
    }
    for (size_t row = 0; row < body->row_count && row < SAMPLE_ROWS; row++) {
        if (body->rows[row].count <= list->width) {
            return;
        }
    }
    const bool named_keys = holds_names(frame, 1) && holds_names(frame, frame->schema->key_count);
    /* Among commas, "1,2,7,5" may as well hold a decimal comma. */
    if (!named_keys && (body->delimiter == ',' || !frame_column_is_index(frame, 0) ||
                        !frame_columns_overlap(frame, 1, 2))) {
        return;
    }
    memmove(list->headings + 1, list->headings, list->width++ * sizeof *list->headings);
    list->headings[0] = "";
    if (!named_keys) {
        DRAFT_WARN(frame->draft, "short-header",
                   "the header is one name short, so the first column was read as row numbers, as "
                   "R writes them; if it is not, name every column");
    }
}

static bool adds_nothing(const Frame *frame, uint32_t twin, uint32_t column) {
    for (size_t row = 0; row < frame->body.row_count; row++) {
        const char *cell = grid_cell(&frame->body, row, twin);
        if (*cell && !same_text(cell, grid_cell(&frame->body, row, column))) {
            return false;
        }
    }
    return true;
}

static bool is_value_field(const Frame *frame, uint32_t field) {
    return schema_has_pairs(frame->schema) &&
           (field == FIELD_VALUE || quantity_is_measure(frame->fields[field].quantity));
}

/* A second column for one field stays unused if it is blank, a copy, or in another unit of length
 * or time. */
static Error *check_twin(const Frame *frame, uint32_t twin, uint32_t field) {
    const uint32_t column = frame->fields[field].column;
    const char *const *headings = frame->list.headings;
    const bool in_other_unit =
        quantity_is_measure(frame->fields[field].quantity) &&
        link_column_meaning(headings[twin]).unit != link_column_meaning(headings[column]).unit;
    if (in_other_unit || adds_nothing(frame, twin, column)) {
        return NULL;
    }
    const bool has_option = is_value_field(frame, field) && frame->schema->options.column;
    return draft_error(frame->draft, heading_place(frame, twin),
                       "the columns '%s' and '%s' mean the same, as each could be the %s; rename "
                       "or remove one%s%s",
                       headings[column], headings[twin], frame->schema->fields[field].name,
                       has_option ? ", or choose with " : "",
                       has_option ? frame->schema->options.column : "");
}

/* As in "2021-01-01 08:30", but not in a hardware address. */
static bool has_time_of_day(const char *cell) {
    const char *colon = strchr(cell, ':');
    return colon && strlen(colon) != strlen(":00:00:00:00:00") && is_digit(*cell) &&
           is_digit(colon[-1]) && is_digit(colon[1]) && is_digit(colon[2]) && !is_digit(colon[3]);
}

/* The heading's fit, as far as its place and the cells below bear it out. */
static int column_fit(const Frame *frame, uint32_t column, uint32_t *field) {
    const Schema *schema = frame->schema;
    const char *heading = frame->list.headings[column];
    const int fit = heading_fit(frame, frame->list.headings, column, field);
    for (uint32_t i = 0; fit == FIT_NONE && i < schema->field_count; i++) {
        if (schema->fields[i].quantity == QUANTITY_STAMP &&
            !frame_knows(frame, grid_cell(&frame->body, 0, column)) &&
            (column > 1 || frame->list.width > BARE_LIST_WIDTH) &&
            grid_most(&frame->body, column, has_time_of_day)) {
            *field = i;
            return FIT_WORD;
        }
    }
    const bool wants_numbers =
        fit == FIT_WORD && quantity_is_number(schema->fields[*field].quantity);
    if (wants_numbers && (holds_names(frame, column) || text_has_word(heading, "id|no|nr"))) {
        return FIT_NONE;
    }
    const bool is_chosen_elsewhere =
        fit != FIT_NONE && frame->draft->options->value_column && is_value_field(frame, *field);
    return is_chosen_elsewhere ? FIT_NONE : fit;
}

/* Each field gets the column that fits it best. A lone key is chosen later, by its cells. */
static Error *assign_by_headings(Frame *frame) {
    int best[MAX_FIELDS] = {FIT_NONE};
    int fits[MOST_HEADINGS];
    uint32_t fields[MOST_HEADINGS];
    const uint32_t width = frame->list.width < MOST_HEADINGS ? frame->list.width : MOST_HEADINGS;
    for (uint32_t i = 0; i < width; i++) {
        fits[i] = column_fit(frame, i, &fields[i]);
        if (fits[i] > FIT_STAND_IN && fits[i] > best[fields[i]]) {
            best[fields[i]] = fits[i];
        }
    }
    for (uint32_t i = 0; i < width; i++) {
        const uint32_t field = fields[i];
        if (fits[i] <= FIT_STAND_IN || (field == FIELD_KEY && frame->schema->key_count == 1)) {
            continue;
        }
        if (frame->fields[field].quantity == QUANTITY_STAMP ||
            (fits[i] == best[field] && !frame_has(frame, field))) {
            frame_assign(frame, i, field);
            frame->fields[field].loosely_named = fits[i] == FIT_WORD;
        } else if (fits[i] == best[field]) {
            TRY(check_twin(frame, i, field));
        }
    }
    return NULL;
}

static bool header_has_word(const Frame *frame, const char *words) {
    for (uint32_t i = 0; i < frame->list.width && i < MOST_HEADINGS; i++) {
        if (text_has_word(frame->list.headings[i], words)) {
            return true;
        }
    }
    return false;
}

static bool has_stamps(const Frame *frame) {
    bool found = false;
    for (size_t field = 0; field < frame->schema->field_count; field++) {
        found |= frame->fields[field].quantity == QUANTITY_STAMP && frame_has(frame, field);
    }
    return found;
}

/* The column may serve another field too, as a cost does. */
static void take_as_value(Frame *frame, uint32_t column, bool stands_in) {
    FieldFrame *value = &frame->fields[FIELD_VALUE];
    value->column = column;
    value->heading = frame->list.headings[column];
    value->stands_in = stands_in;
    const uint32_t other = frame->list.field_of[column];
    if (other == NO_INDEX || frame->fields[other].quantity == QUANTITY_STAMP) {
        frame_assign(frame, column, FIELD_VALUE);
    }
    if (!quantity_is_measure(value->quantity)) {
        return;
    }
    /* A ping's summary calls its delays just "min", "avg" and "max". */
    const bool in_log = text_has_word(value->heading, STATISTICS) &&
                        (has_stamps(frame) || header_has_word(frame, "mdev|rtt|ping"));
    value->quantity = in_log || link_column_meaning(value->heading).role == ROLE_DELAY
                          ? QUANTITY_DELAY
                          : QUANTITY_MEASURE;
}

static Error *take_named_value(Frame *frame) {
    const char *name = frame->draft->options->value_column;
    Text headings = {.pool = frame->draft->pool};
    import_use(frame->draft->options, USE_VALUE_COLUMN);
    for (uint32_t i = 0; i < frame->list.width; i++) {
        if (strcasecmp(frame->list.headings[i], name) == 0) {
            take_as_value(frame, i, false);
            return NULL;
        }
        text_join(&headings, ", ", frame->list.headings[i]);
    }
    return error_new("%s: the header has no column '%s'; it has %.200s",
                     frame->schema->options.column, name, text_string(&headings));
}

/* Names such as "avg_rtt" only hint at a delay, so one is taken only where it has no rival. */
static void take_hinted_delay(Frame *frame) {
    Text names = {.pool = frame->draft->pool};
    uint32_t last = NO_INDEX;
    size_t count = 0;
    for (uint32_t i = 0; i < frame->list.width && i < MOST_HEADINGS; i++) {
        const char *heading = frame->list.headings[i];
        const bool hints =
            text_has_word(heading, STATISTICS "|ms") || text_speaks_of_delay(heading);
        if (hints && is_free(frame, i) && grid_most(&frame->body, i, value_like)) {
            text_join(&names, ", ", heading);
            last = i;
            count++;
        }
    }
    if (count > 1) {
        DRAFT_WARN(frame->draft, "several-measures",
                   "no lengths were read, since several columns could hold them (%.200s); choose "
                   "one with %s",
                   text_string(&names), frame->schema->options.column);
    } else if (count == 1 && text_has_word(frame->list.headings[last], STATISTICS) &&
               text_speaks_of_measure(frame->list.headings[last])) {
        take_as_value(frame, last, true);
    }
}

static void take_stand_in(Frame *frame) {
    uint32_t best = NO_INDEX;
    int best_rank = 0;
    for (uint32_t i = 0; i < frame->list.width && i < MOST_HEADINGS; i++) {
        const int rank = stand_in_rank(frame, frame->list.headings, i);
        if (rank >= 0 && (best == NO_INDEX || rank < best_rank)) {
            best = i;
            best_rank = rank;
        }
    }
    if (best != NO_INDEX) {
        take_as_value(frame, best, true);
    } else if (quantity_is_measure(value_quantity(frame->schema)) &&
               frame->schema->options.column) {
        take_hinted_delay(frame);
    }
}

static bool could_be_key(const Frame *frame, uint32_t column) {
    return is_free(frame, column) ||
           (column < frame->list.width && frame->list.field_of[column] < FIELD_VALUE) ||
           (column < frame->list.width &&
            link_end_named(frame->list.headings[column]) != ROLE_NONE);
}

/* Whether the column numbers or names the rows, and stands before their keys. */
static bool precedes_keys(const Frame *frame, uint32_t column) {
    const char *heading = frame->list.headings[column];
    if (!could_be_key(frame, column + 1) || !could_be_key(frame, column + 2) ||
        link_end_named(heading) != ROLE_NONE) {
        return false;
    }
    const bool counts = frame_column_is_index(frame, column);
    const bool names_follow = holds_names(frame, column + 1) && holds_names(frame, column + 2);
    const bool keys_follow = frame_columns_overlap(frame, column + 1, column + 2);
    const bool is_made_up =
        frame_has_header(frame) && (!*heading || starts_with(heading, "Unnamed: "));
    if (!is_free(frame, column) || (names_follow && !holds_names(frame, column))) {
        return counts || frame_has_header(frame);
    }
    if (frame->list.width - column == BARE_LIST_WIDTH) {
        return counts && keys_follow && (names_follow || is_made_up);
    }
    const bool named_so = is_made_up || same_text(heading, "#") ||
                          text_has_word(heading, "id|no|nr|index|link|edge|flow|demand");
    return (counts && named_so) || (keys_follow && (named_so || (counts && names_follow)));
}

/* Where the headings do not say, the first two columns after any index are the keys. */
static Error *assume_pair(Frame *frame) {
    Draft *draft = frame->draft;
    const char *row = frame->schema->row;
    uint32_t first = frame->layout.left;
    while (first < MOST_HEADINGS && precedes_keys(frame, first)) {
        first++;
    }
    const uint32_t third = first + 2;
    const uint32_t width = frame->list.width;
    const bool is_wide = width > third + 1;
    const char *separator = grid_is_spaced(&frame->body) ? "space" : "separator";
    if (!frame_has_header(frame) && (is_wide || draft->options->value_column)) {
        return draft_error(
            draft, (Place){heading_place(frame, 0).line, 0},
            "a list of %u columns needs a header, such as %s; and a name with a %s needs quotes",
            width - first, frame->schema->header, separator);
    }
    const bool value_follows = third < width && frame->list.field_of[third] != NO_INDEX &&
                               is_value_field(frame, frame->list.field_of[third]);
    if (!could_be_key(frame, first) || !could_be_key(frame, first + 1) ||
        (is_wide && !value_follows)) {
        return draft_error(
            draft, heading_place(frame, first),
            "cannot tell which columns hold a %s's ends; name them source and target", row);
    }
    if (width == third && grid_share(&frame->body, first, cell_is_name) == 1 &&
        grid_share(&frame->body, first + 1, value_like) == 1) {
        return draft_error(draft, heading_place(frame, first + 1),
                           "each row has one name and a number; give a %s's two ends columns of "
                           "their own, headed source and target",
                           row);
    }
    for (uint32_t key = 0; key < 2; key++) {
        if (frame_has(frame, key)) {
            frame_assign(frame, frame->fields[key].column, NO_INDEX);
        }
    }
    /* As in "dst_name,src_name". */
    const bool reversed = text_first_end(frame->list.headings[first]) == ROLE_TARGET ||
                          text_first_end(frame->list.headings[first + 1]) == ROLE_SOURCE;
    frame_assign(frame, first + reversed, FIELD_SOURCE);
    frame_assign(frame, first + !reversed, FIELD_TARGET);
    if (width == third + 1 && is_free(frame, third) && !frame_has_value(frame)) {
        take_as_value(frame, third, frame_has_header(frame));
    }
    if (frame_has_header(frame)) {
        DRAFT_NOTE(draft, "columns-as-ends",
                   "the columns '%s' and '%s' were read as a %s's source and target",
                   frame->fields[FIELD_SOURCE].heading, frame->fields[FIELD_TARGET].heading, row);
    } else {
        DRAFT_NOTE(draft, "edges-without-header",
                   "read as a list without a header: source, target%s%s", width > third ? ", " : "",
                   width > third ? frame->schema->fields[FIELD_VALUE].name : "");
    }
    return NULL;
}

/* "delay_unit" gives the unit of that field, and "unit" that of the values. */
static void find_unit_columns(Frame *frame) {
    for (uint32_t i = 0; i < frame->list.width && i < MOST_HEADINGS; i++) {
        const Words words = split_words(frame->list.headings[i]);
        const char *const name[] = {words.word[0]};
        uint32_t named = NO_INDEX;
        if (!is_free(frame, i) || !text_ends_in_word(frame->list.headings[i], UNIT_HEADINGS) ||
            (words.count > 1 && heading_fit(frame, name, 0, &named) == FIT_NONE)) {
            continue;
        }
        for (uint32_t field = FIELD_VALUE; field < frame->schema->field_count; field++) {
            if (field == named || (named == NO_INDEX && is_value_field(frame, field))) {
                frame->fields[field].unit_column = i;
            }
        }
    }
}

static Error *find_pair(Frame *frame) {
    find_unit_columns(frame);
    if (frame->draft->options->value_column && frame_has_header(frame)) {
        TRY(take_named_value(frame));
    }
    if (!frame_has_value(frame)) {
        take_stand_in(frame);
    }
    if (!frame_has(frame, FIELD_SOURCE) || !frame_has(frame, FIELD_TARGET)) {
        TRY(assume_pair(frame));
    }
    return NULL;
}

/* With a network, the column that names most of its nodes. Without one, ids that have names beside
 * them; then names, other text, and numbers. */
static size_t key_score(const Frame *frame, uint32_t column, bool has_names) {
    enum { OF_INDEX = 1, OF_NUMBERED_IDS, OF_TEXT, OF_NAMES, OF_IDS };
    uint32_t field = NO_INDEX;
    const bool is_headed =
        heading_fit(frame, frame->list.headings, column, &field) > FIT_NONE && field == FIELD_KEY;
    const bool is_id =
        is_headed && node_column_meaning(frame->list.headings[column]).role == ROLE_ID;
    size_t matches = 0;
    for (size_t row = 0; frame->known && row < frame->body.row_count; row++) {
        matches += frame_knows(frame, grid_cell(&frame->body, row, column));
    }
    if (matches > 0 && (is_headed || column == 0)) {
        matches += frame->body.row_count;
    }
    if (frame->known) {
        return 2 * matches + (matches > 0 && is_headed && !is_id);
    }
    if (is_id) {
        return has_names || holds_names(frame, column) ? OF_IDS : OF_NUMBERED_IDS;
    }
    if (is_headed) {
        return OF_NAMES;
    }
    return holds_names(frame, column) ? OF_TEXT : (column == 0) * OF_INDEX;
}

static Error *find_key(Frame *frame) {
    enum { MOST_TRIED = 8 };
    bool has_names = false;
    for (uint32_t i = 0; i < frame->list.width && i < MOST_HEADINGS; i++) {
        has_names |= node_column_meaning(frame->list.headings[i]).role == ROLE_NAME;
    }
    uint32_t key = NO_INDEX;
    size_t best = 0;
    for (uint32_t i = 0, tried = 0; i < frame->list.width && i < MOST_HEADINGS; i++) {
        const bool is_headed = node_column_meaning(frame->list.headings[i]).role != ROLE_NONE;
        if (is_free(frame, i) && (is_headed || tried++ < MOST_TRIED)) {
            const size_t score = key_score(frame, i, has_names);
            key = score > best ? i : key;
            best = score > best ? score : best;
        }
    }
    if (key != NO_INDEX) {
        frame_assign(frame, key, FIELD_KEY);
    } else if (frame->known) {
        return error_new("found no column with the network's node names under a header such as %s; "
                         "check the header and the names",
                         frame->schema->header);
    }
    return NULL;
}

/* Without a header, the width that most rows have, so that a flawed row is refused as one. */
static uint32_t usual_width(const Frame *frame) {
    const Grid *body = &frame->body;
    size_t rows_of_width[MOST_HEADINGS + 1] = {0};
    const uint32_t least = frame->layout.left + frame->schema->key_count;
    uint32_t usual = 0;
    for (size_t row = 0; row < body->row_count; row++) {
        const uint32_t width =
            body->rows[row].end < MOST_HEADINGS ? body->rows[row].end : MOST_HEADINGS;
        rows_of_width[width]++;
        const bool is_commoner = rows_of_width[width] > rows_of_width[usual] ||
                                 (rows_of_width[width] == rows_of_width[usual] && width < usual);
        if (width > least && is_commoner) {
            usual = width;
        }
    }
    return usual > 0 ? usual : least;
}

Error *columns_find(Frame *frame) {
    ListFrame *list = &frame->list;
    Pool *pool = frame->draft->pool;
    const size_t room = (size_t)grid_width(&frame->block.grid) + MOST_HEADINGS;
    *list = (ListFrame){.headings = POOL_ARRAY(pool, const char *, room + 2 * BARE_LIST_WIDTH),
                        .field_of = POOL_ARRAY(pool, uint32_t, room + 2 * BARE_LIST_WIDTH)};
    TRY(pool_check(pool));
    for (size_t i = 0; i < room + 2 * BARE_LIST_WIDTH; i++) {
        list->headings[i] = "";
        list->field_of[i] = NO_INDEX;
    }
    if (frame_has_header(frame)) {
        load_headings(frame);
        join_unit_row(frame);
        pad_short_header(frame);
        TRY(assign_by_headings(frame));
    } else {
        list->width = usual_width(frame);
    }
    if (frame->schema->find_columns) {
        frame->schema->find_columns(frame);
    }
    if (frame->schema->key_count == 0) {
        return NULL;
    }
    return schema_has_pairs(frame->schema) ? find_pair(frame) : find_key(frame);
}

/* Whether the heading speaks of a length, a delay or a bandwidth, and no column gave one. */
static bool text_speaks_of_missing(const Frame *frame, const char *heading) {
    bool has_rate = false;
    for (size_t field = 0; field < frame->schema->field_count; field++) {
        has_rate |= frame->fields[field].quantity == QUANTITY_RATE && frame_has(frame, field);
    }
    return (!has_rate && text_has_word(heading, "bandwidth|bw|capacity")) ||
           (!frame_has_value(frame) && text_speaks_of_measure(heading) &&
            !notes_find(&frame->draft->notes, "several-measures"));
}

static void report_unused(const Frame *frame, uint32_t column, const char *name, Text *unused) {
    const bool is_index = frame_column_is_index(frame, column);
    const bool was_chosen = frame->draft->options->value_column != NULL;
    const bool may_matter = (frame->schema->others == OTHERS_WARNED_OF && !was_chosen) ||
                            text_speaks_of_missing(frame, name);
    if (is_index && !frame_has_header(frame)) {
        DRAFT_NOTE(frame->draft, "unused-columns", "column %u numbers the rows, and was not used",
                   heading_place(frame, column).column);
    } else if (may_matter && !is_index && grid_most(&frame->body, column, cell_is_number)) {
        DRAFT_WARN(frame->draft, "unused-numbers", "the column '%s' was not used", name);
    } else {
        text_join(unused, ", ", name);
    }
}

void columns_report(const Frame *frame) {
    Draft *draft = frame->draft;
    const ListFrame *list = &frame->list;
    Text unused = {.pool = draft->pool};
    for (uint32_t i = 0;
         i < list->width && i < MOST_HEADINGS && frame->schema->others != OTHERS_LEFT_TO_CALLER;
         i++) {
        const char *name = list->headings[i];
        const char *use = holds_units(frame, i) ? "unit" : NULL;
        if (list->field_of[i] != NO_INDEX) {
            use = frame->schema->fields[list->field_of[i]].name;
        }
        if (!*name && !use &&
            grid_share(&frame->body, i, cell_is_name) + grid_share(&frame->body, i, value_like) ==
                0) {
            continue;
        }
        if (!*name) {
            name = pool_format(draft->pool, "column %u (no name)", heading_place(frame, i).column);
        }
        DRAFT_EXPLAIN(draft, "column", "%s: %s", name, use ? use : "not used");
        if (!use) {
            report_unused(frame, i, name, &unused);
        }
    }
    if (unused.length > 0) {
        const char *advice = frame_has_value(frame) || !frame->schema->options.column
                                 ? ""
                                 : pool_format(draft->pool, "; %s names the one to read",
                                               frame->schema->options.column);
        DRAFT_NOTE(draft, "unused-columns", "columns not used: %.200s%s", text_string(&unused),
                   advice);
    }
    const FieldFrame *value = &frame->fields[FIELD_VALUE];
    if (schema_has_pairs(frame->schema) && value->stands_in) {
        DRAFT_NOTE(
            draft, NOTE_COLUMN_AS_VALUE, "the column '%s' was read as the %s", value->heading,
            value->quantity == QUANTITY_DELAY ? "delay" : frame->schema->fields[FIELD_VALUE].name);
    }
}
