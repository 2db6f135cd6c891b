/* The rows and columns that sum others up, and are no data. There are three signs of one: a word
 * such as "Total", arithmetic, and a shape that data cannot have, such as a link with one end. No
 * sign is enough alone, none depends on the rows' order, and a name that other data use is a node.
 *
 * So under A,B,5 and B,C,7 the rows "Total,,12" and "Total,2 links,12" are skipped, and
 * "C,Total,12" is a link. */
#include "formats/table/frame/steps.h"

#include "base/sort.h"

#include <math.h>
#include <stdlib.h>

/* With fewer terms, arithmetic fits by chance. */
enum { LEAST_TERMS = 3 };
enum { SAMPLED_CROSSINGS = 30, MOST_PAIRED_MARGINS = 4, MOST_REPORTED = 10, DECIMAL_BASE = 10 };

/* Rounding may explain no more than this share of a value, or small numbers would fit by chance. */
static const long double MOST_ROUNDING = 0.01L;
static const long double FLOAT_NOISE = 1e-9L;

static const char TOTAL_WORDS[] =
    "total|totals|subtotal|grandtotal|rowtotal|sum|summe|gesamt|insgesamt|zwischensumme|"
    "gesamtergebnis|somme|totaux|suma|soma|totale|somma|totaal|totalt|summa|ialt|yhteensä|razem|"
    "łącznie|ogółem|celkem|итого|всего|сумма|toplam|合计|总计|小计|合計|總計|総計|小計|합계";
static const char MEAN_WORDS[] =
    "mean|average|avg|mittel|mittelwert|durchschnitt|moyenne|media|média|promedio|gemiddelde|"
    "gjennomsnitt|gennemsnit|medel|keskiarvo|średnia|среднее|ortalama|平均|平均值|평균";
#define OTHER_STATISTICS "min|max|minimum|maximum|median|count|std|stdev|sd"
#define ATTRIBUTE_WORDS "no|nr|code|zip|population|pop|demand|altitude|elevation|year|degree|count"

/* The ways to sum numbers up, as bits of a set. A spreadsheet's mean leaves out blank cells but
 * counts zeros, and another may count every cell, or all but the diagonal's. */
enum {
    SUM = 1U << 0U,
    MEAN_OF_NONZERO = 1U << 1U,
    MEAN_OF_NUMBERS = 1U << 2U,
    MEAN_OF_CELLS = 1U << 3U,
    MEAN_OF_OTHERS = 1U << 4U,
    LEAST = 1U << 5U,
    GREATEST = 1U << 6U,
    COUNT = 1U << 7U,
    MEDIAN_OF_NONZERO = 1U << 8U,
    MEDIAN_OF_NUMBERS = 1U << 9U,
    ANY_MEAN = MEAN_OF_NONZERO | MEAN_OF_NUMBERS | MEAN_OF_CELLS | MEAN_OF_OTHERS,
    ANY_STATISTIC = (1U << 10U) - 1,
};

/* The statistics that a label's words stand for. */
static unsigned statistics_named(const char *label) {
    /* Large networks number their nodes, and those need no search for words. */
    if (!*label || is_digit(label[strlen(label) - 1])) {
        return 0;
    }
    /* pandas calls its margins "All". */
    if (text_has_word(label, TOTAL_WORDS) || same_text(label, "All")) {
        return SUM;
    }
    if (text_has_word(label, MEAN_WORDS)) {
        return ANY_MEAN;
    }
    return word_in(label, OTHER_STATISTICS) ? ANY_STATISTIC : 0;
}

/* The cells of one line, read with one decimal mark, as that is not yet settled. */
typedef struct {
    char mark;
    double *numbers; /* room for them all */
    size_t count;
    size_t cells;
    size_t zeros;
    long double sum;
} Tally;

static void tally_add(Tally *tally, const char *cell) {
    long double number = 0;
    tally->cells++;
    if (cell_is_number(cell) && number_scan(cell, tally->mark, &number)) {
        tally->numbers[tally->count++] = (double)number;
        tally->zeros += number == 0;
        tally->sum += number;
    }
}

static long double tally_mean(const Tally *tally, size_t count) {
    return count > 0 ? tally->sum / (long double)count : 0;
}

static long double tally_median(const Tally *tally, size_t from) {
    const size_t count = tally->count - from;
    return count > 0
               ? (tally->numbers[from + (count - 1) / 2] + tally->numbers[from + count / 2]) / 2
               : 0;
}

/* Half of the last digit's worth. */
static long double rounding_of(const char *cell, char mark) {
    long double step = 1;
    const char *point = strchr(cell, mark);
    for (const char *digit = point ? point + 1 : ""; is_digit(*digit); digit++) {
        step /= DECIMAL_BASE;
    }
    return step / 2;
}

/* The statistics of the tally that `cell` could be, as far as its digits show. */
static unsigned statistics_fitting(const Tally *tally, const char *cell) {
    const size_t nonzero = tally->count - tally->zeros;
    long double number = 0;
    if (!cell_is_number(cell) || !number_scan(cell, tally->mark, &number)) {
        return nonzero == 0 ? ANY_STATISTIC : 0;
    }
    sort_doubles(tally->numbers, tally->count);
    const long double rounding = rounding_of(cell, tally->mark);
    const struct {
        long double expected;
        long double rounding;
        unsigned statistic;
    } candidates[] = {
        /* Each term of a sum with decimals may have been rounded too. */
        {tally->sum, strchr(cell, tally->mark) ? rounding * (long double)(nonzero + 1) : rounding,
         SUM},
        {tally_mean(tally, nonzero), rounding, MEAN_OF_NONZERO},
        {tally_mean(tally, tally->count), rounding, MEAN_OF_NUMBERS},
        {tally_mean(tally, tally->cells), rounding, MEAN_OF_CELLS},
        {tally_mean(tally, tally->cells - 1), rounding, MEAN_OF_OTHERS},
        {nonzero > 0 ? tally->numbers[tally->zeros] : 0, 0, LEAST},
        {nonzero > 0 ? tally->numbers[tally->count - 1] : 0, 0, GREATEST},
        {(long double)nonzero, 0, COUNT},
        {tally_median(tally, tally->zeros), 0, MEDIAN_OF_NONZERO},
        {tally_median(tally, 0), 0, MEDIAN_OF_NUMBERS},
    };
    const long double size = fabsl(number);
    unsigned fitting = 0;
    for (size_t i = 0; i < COUNT_OF(candidates); i++) {
        const long double allowed =
            fminl(candidates[i].rounding, MOST_ROUNDING * size) + FLOAT_NOISE * size;
        if (fabsl(candidates[i].expected - number) <= allowed) {
            fitting |= candidates[i].statistic;
        }
    }
    return fitting;
}

static bool tally_varies(const Tally *tally) {
    return tally->count > tally->zeros &&
           tally->numbers[tally->zeros] != tally->numbers[tally->count - 1];
}

/* A list's rows. */

typedef struct {
    uint32_t group; /* towards the root of the labels that rows join */
    uint32_t uses[2];
    unsigned named;
    bool is_node; /* of a root: some row of its group is surely data */
} LabelUse;

typedef struct {
    Frame *frame;
    LabelUse *labels;
    double *numbers; /* room for a column's */
    size_t skipped;
} ListTotals;

static uint32_t root_of(LabelUse *labels, uint32_t label) {
    while (labels[label].group != label) {
        labels[label].group = labels[labels[label].group].group;
        label = labels[label].group;
    }
    return label;
}

static const char *key_name(const Frame *frame, const ListRow *row, uint32_t key) {
    return row->keys[key] == NO_INDEX ? "" : frame->labels[row->keys[key]].name;
}

static unsigned key_named(const ListTotals *totals, const ListRow *row, uint32_t key) {
    return row->keys[key] == NO_INDEX || (key == FIELD_SOURCE && row->filled)
               ? 0
               : totals->labels[row->keys[key]].named;
}

static unsigned row_named(const ListTotals *totals, const ListRow *row) {
    return key_named(totals, row, FIELD_SOURCE) | key_named(totals, row, FIELD_TARGET);
}

/* In "Total,3,21" the 3 counts links, though a node may be called so too. */
static bool key_is_count(const ListTotals *totals, const ListRow *row, uint32_t key) {
    return key == FIELD_TARGET && key_named(totals, row, FIELD_SOURCE) &&
           is_digit(*key_name(totals->frame, row, key));
}

/* NO_INDEX where the cell names no node of its own. */
static uint32_t own_key(const ListTotals *totals, const ListRow *row, uint32_t key) {
    const bool is_borrowed = key == FIELD_SOURCE && row->filled && row_named(totals, row);
    return is_borrowed || key_is_count(totals, row, key) ? NO_INDEX : row->keys[key];
}

/* An export puts the lesser name first, and has no totals. */
static bool could_be_exported(const Frame *frame, const ListRow *row) {
    return frame->body.exported && !row->filled && row->keys[FIELD_SOURCE] != NO_INDEX &&
           strcmp(key_name(frame, row, FIELD_SOURCE), key_name(frame, row, FIELD_TARGET)) < 0;
}

/* Whether the row, taken alone, could be a total: by a word, or by names that no other row has. */
static bool is_suspect(const ListTotals *totals, size_t index) {
    const Frame *frame = totals->frame;
    const ListRow *row = &frame->list.rows[index];
    const Row *cells = &frame->body.rows[index];
    if (cells->end == cells->first + 1 && row->keys[FIELD_KEY] != NO_INDEX) {
        return false;
    }
    bool alone =
        !row->filled && (schema_has_pairs(frame->schema) || row->keys[FIELD_KEY] == NO_INDEX);
    for (uint32_t key = 0; key < 2; key++) {
        const uint32_t label = row->keys[key];
        alone &=
            label == NO_INDEX || totals->labels[label].uses[0] + totals->labels[label].uses[1] == 1;
    }
    return (alone || row_named(totals, row)) && !could_be_exported(frame, row);
}

static void join_rows(ListTotals *totals) {
    const Frame *frame = totals->frame;
    LabelUse *labels = totals->labels;
    for (size_t index = 0; index < frame->body.row_count; index++) {
        const ListRow *row = &frame->list.rows[index];
        const bool is_data = !is_suspect(totals, index);
        uint32_t earlier = NO_INDEX;
        for (uint32_t key = 0; key < 2 && !row->skipped; key++) {
            if (own_key(totals, row, key) == NO_INDEX) {
                continue;
            }
            const uint32_t root = root_of(labels, row->keys[key]);
            labels[root].is_node |= is_data;
            if (earlier != NO_INDEX) {
                labels[earlier].group = root;
                labels[root].is_node |= labels[earlier].is_node;
            }
            earlier = root;
        }
    }
}

static bool stands_apart(const ListTotals *totals, size_t index) {
    const ListRow *row = &totals->frame->list.rows[index];
    for (uint32_t key = 0; key < 2; key++) {
        const uint32_t label = own_key(totals, row, key);
        if (label != NO_INDEX && totals->labels[root_of(totals->labels, label)].is_node) {
            return false;
        }
    }
    return !row->skipped && is_suspect(totals, index);
}

static bool lacks_key(const ListTotals *totals, const ListRow *row) {
    const Frame *frame = totals->frame;
    return row->keys[FIELD_KEY] == NO_INDEX || row->filled ||
           (schema_has_pairs(frame->schema) && row->keys[FIELD_TARGET] == NO_INDEX);
}

/* The rows that a total would sum up: all but those that have a word for one, or lack a key. */
static bool is_term(const ListTotals *totals, size_t index) {
    const ListRow *row = &totals->frame->list.rows[index];
    const bool is_lone =
        totals->frame->body.rows[index].end == totals->frame->body.rows[index].first + 1;
    return !row->skipped && !is_lone &&
           !((row_named(totals, row) || lacks_key(totals, row)) && stands_apart(totals, index));
}

/* What the row's numbers could be, of the other rows'. Sets `terms` to their count. */
static unsigned statistics_of_row(const ListTotals *totals, size_t index, size_t *terms) {
    const Frame *frame = totals->frame;
    unsigned fitting = 0;
    for (size_t field = 0; field < frame->schema->field_count; field++) {
        const uint32_t column = frame->fields[field].column;
        const char *cell = grid_cell(&frame->body, index, column);
        const bool has_numbers =
            frame->fields[field].quantity >= QUANTITY_DEGREES && cell_is_nonzero(cell);
        for (const char *mark = ".,"; has_numbers && *mark; mark++) {
            Tally tally = {.mark = *mark, .numbers = totals->numbers};
            for (size_t other = 0; other < frame->body.row_count; other++) {
                if (other != index && is_term(totals, other)) {
                    tally_add(&tally, grid_cell(&frame->body, other, column));
                }
            }
            *terms = tally.cells;
            fitting |= tally.count > 1 ? statistics_fitting(&tally, cell) : 0;
        }
    }
    return fitting;
}

static void skip_row(ListTotals *totals, size_t index, bool certain) {
    Frame *frame = totals->frame;
    Draft *draft = frame->draft;
    const char *label = grid_cell(&frame->body, index, frame->body.rows[index].first);
    frame->list.rows[index].skipped = true;
    if (!certain) {
        DRAFT_WARN(draft, "summary-row-guessed",
                   "%s ('%.60s') shares no node with another row and looks like a total, so it was "
                   "skipped; --literal keeps it",
                   frame_line(frame, index), label);
    } else if (totals->skipped < MOST_REPORTED) {
        DRAFT_NOTE(draft, "summary-row",
                   "%s ('%.60s') is a total, a mean or the like, and was skipped",
                   frame_line(frame, index), label);
    } else {
        DRAFT_NOTE(draft, "summary-row", "further totals were skipped too");
        return;
    }
    totals->skipped++;
    DRAFT_EXPLAIN(draft, "skipped", "%s, which sums up other rows", frame_line(frame, index));
}

typedef enum { VERDICT_DATA, VERDICT_LIKELY, VERDICT_CERTAIN } Verdict;

/* For a row that shares no node with the data. */
static Verdict judge_row(const ListTotals *totals, size_t index) {
    const ListRow *row = &totals->frame->list.rows[index];
    const unsigned named = row_named(totals, row);
    const bool is_no_data = (lacks_key(totals, row) && !row->filled) ||
                            (totals->frame->known && !schema_has_pairs(totals->frame->schema));
    if (named && is_no_data) {
        return VERDICT_CERTAIN;
    }
    size_t terms = 0;
    const unsigned fitting = statistics_of_row(totals, index, &terms);
    const char *second = key_name(totals->frame, row, FIELD_TARGET);
    const bool counts_rows =
        key_is_count(totals, row, FIELD_TARGET) && strtoull(second, NULL, DECIMAL_BASE) == terms;
    const bool has_two_names = *second && !row->filled && !counts_rows;
    if (has_two_names && totals->labels[root_of(totals->labels, row->keys[FIELD_TARGET])].is_node) {
        return VERDICT_DATA;
    }
    if (((named & fitting) && !has_two_names) || (is_no_data && (fitting & (SUM | ANY_MEAN)))) {
        return VERDICT_CERTAIN;
    }
    const bool adds_up = (fitting & (SUM | named)) && terms >= LEAST_TERMS;
    return adds_up || (counts_rows && !value_like(second)) ? VERDICT_LIKELY : VERDICT_DATA;
}

/* "Ayr,Subtotal,49" is none by itself. But a label is no node if each of its rows, two at least, is
 * the sum of the other rows of its source. */
static Error *skip_subtotals(ListTotals *totals, uint32_t label, char mark) {
    Frame *frame = totals->frame;
    const ListRow *rows = frame->list.rows;
    /* By source: its rows to other targets, less its row to this one. */
    Tally *balances = POOL_ARRAY(frame->draft->pool, Tally, frame->label_count);
    TRY(pool_check(frame->draft->pool));
    for (size_t row = 0; row < frame->body.row_count; row++) {
        if (!rows[row].skipped && rows[row].keys[FIELD_SOURCE] != NO_INDEX) {
            const long double number =
                value_read(grid_cell(&frame->body, row, frame->fields[FIELD_VALUE].column), mark)
                    .number;
            balances[rows[row].keys[FIELD_SOURCE]].sum +=
                rows[row].keys[FIELD_TARGET] == label ? -number : number;
            balances[rows[row].keys[FIELD_SOURCE]].count += number > 0;
        }
    }
    bool fits = true;
    bool has_two_terms = false;
    bool has_grand_total = totals->labels[label].uses[FIELD_SOURCE] == 0;
    for (const ListRow *row = rows; row < rows + frame->body.row_count; row++) {
        if (row->keys[FIELD_TARGET] == label && row->keys[FIELD_SOURCE] != NO_INDEX) {
            fits &= fabsl(balances[row->keys[FIELD_SOURCE]].sum) <= FLOAT_NOISE &&
                    !could_be_exported(frame, row);
            has_two_terms |= balances[row->keys[FIELD_SOURCE]].count > 2;
            has_grand_total |= row->keys[FIELD_SOURCE] == label;
        }
    }
    for (size_t row = 0; row < frame->body.row_count && fits && has_two_terms && has_grand_total;
         row++) {
        if (!rows[row].skipped &&
            (rows[row].keys[FIELD_SOURCE] == label || rows[row].keys[FIELD_TARGET] == label)) {
            skip_row(totals, row, true);
        }
    }
    return NULL;
}

static Error *find_subtotals(ListTotals *totals) {
    enum { MOST_TRIED = 4 };
    const Frame *frame = totals->frame;
    for (uint32_t label = 0, tried = 0; label < frame->label_count && tried < MOST_TRIED; label++) {
        const LabelUse *use = &totals->labels[label];
        if (use->named == SUM && use->uses[FIELD_TARGET] > 1) {
            tried++;
            TRY(skip_subtotals(totals, label, '.'));
            TRY(skip_subtotals(totals, label, ','));
        }
    }
    return NULL;
}

/* A node that is named as a total is, and stands in one column only, may be one that did not add
 * up. */
static void warn_of_kept_total(const ListTotals *totals) {
    const Frame *frame = totals->frame;
    for (size_t index = 0; index < frame->body.row_count && !frame->known; index++) {
        const ListRow *row = &frame->list.rows[index];
        for (uint32_t key = 0; key < 2 && !row->skipped && !could_be_exported(frame, row); key++) {
            const char *name = key_name(frame, row, key);
            if (key_named(totals, row, key) == SUM &&
                totals->labels[row->keys[key]].uses[1 - key] == 0 && !strchr(name, ' ') &&
                frame->body.rows[index].end > 1) {
                DRAFT_WARN(frame->draft, "total-as-node",
                           "'%.60s' (%s) was read as a node; if it marks a total, remove its rows, "
                           "and if not, --literal says so",
                           name, frame_line(frame, index));
                return;
            }
        }
    }
}

Error *totals_find_in_list(Frame *frame) {
    /* Each costs a pass over the rows, and a list with more such rows is one of separate links. */
    enum { MOST_JUDGED = 32 };
    Pool *pool = frame->draft->pool;
    const size_t count = frame->body.row_count;
    ListTotals totals = {.frame = frame,
                         .labels = POOL_ARRAY(pool, LabelUse, frame->label_count + 1),
                         .numbers = POOL_ARRAY(pool, double, count + 1)};
    Verdict *verdicts = POOL_ARRAY(pool, Verdict, count + 1);
    TRY(pool_check(pool));
    for (uint32_t label = 0; label < frame->label_count; label++) {
        const bool is_node = frame_knows(frame, frame->labels[label].name);
        totals.labels[label] =
            (LabelUse){.group = label,
                       .named = is_node ? 0 : statistics_named(frame->labels[label].name),
                       .is_node = is_node};
    }
    for (size_t cell = 0; cell < 2 * count; cell++) {
        const uint32_t label = frame->list.rows[cell / 2].keys[cell % 2];
        totals.labels[label == NO_INDEX ? frame->label_count : label].uses[cell % 2]++;
    }
    if (schema_has_pairs(frame->schema) && frame_has(frame, FIELD_VALUE)) {
        TRY(find_subtotals(&totals));
    }
    join_rows(&totals);
    size_t apart[2] = {0, 0}; /* without a word, and with one */
    for (size_t index = 0; index < count; index++) {
        apart[row_named(&totals, &frame->list.rows[index]) != 0] += stands_apart(&totals, index);
    }
    for (size_t index = 0; index < count && apart[0] + apart[1] > 0; index++) {
        const ListRow *row = &frame->list.rows[index];
        const bool is_worded = row_named(&totals, row) != 0;
        const bool is_cheap = is_worded && lacks_key(&totals, row) && !row->filled;
        if ((is_cheap || apart[is_worded] <= MOST_JUDGED) && stands_apart(&totals, index)) {
            verdicts[index] = judge_row(&totals, index);
        }
    }
    for (size_t index = 0; index < count && apart[0] + apart[1] > 0; index++) {
        if (verdicts[index] != VERDICT_DATA) {
            skip_row(&totals, index, verdicts[index] == VERDICT_CERTAIN);
        }
    }
    warn_of_kept_total(&totals);
    return NULL;
}

/* A matrix's margins. Its core is the rows and columns whose labels pair up.
 *
 *     km     A   B   C   Sum  Notes     Notes has no row, and holds text.
 *     A      0   5   9   14   hub       Sum has a row, so it looks like a node. But each of its
 *     B      5   0   7   12             cells is the sum of the line before it, and it is not 0
 *     C      9   7   0   16   leased    from itself.
 *     Sum    14  12  16  42                                                                    */

typedef struct {
    Frame *frame;
    Axis *rows;
    Axis *columns;
    const char **cells; /* room for one line's cells across the core */
    double *numbers;
} Margins;

typedef struct {
    const char *holds; /* NULL where the line is no margin */
    bool certain;
} Margin;

static bool in_core(const Line *line) {
    return line->partner != NO_INDEX && !line->is_margin;
}

static const Axis *across(const Margins *margins, const Axis *axis) {
    return axis == margins->rows ? margins->columns : margins->rows;
}

static const char *cell_at(const Margins *margins, const Axis *axis, const Line *line,
                           const Line *crossing) {
    const Grid *body = &margins->frame->body;
    return axis == margins->rows ? grid_cell(body, line->at, crossing->at)
                                 : grid_cell(body, crossing->at, line->at);
}

/* Fills `margins->cells`, and returns their count. */
static uint32_t load_line(const Margins *margins, const Axis *axis, const Line *line) {
    const Axis *other = across(margins, axis);
    Cells *row = &margins->frame->cells;
    if (axis == margins->rows) {
        cells_load(row, &margins->frame->body, line->at);
    }
    uint32_t count = 0;
    for (const Line *crossing = other->lines; crossing < other->lines + other->count; crossing++) {
        if (in_core(crossing)) {
            margins->cells[count++] = axis == margins->rows
                                          ? row_cell(row, crossing->at)
                                          : cell_at(margins, axis, line, crossing);
        }
    }
    return count;
}

static unsigned statistics_with_mark(const Margins *margins, const Axis *axis, const Line *line,
                                     char mark) {
    const Axis *other = across(margins, axis);
    unsigned fitting = ANY_STATISTIC;
    size_t sampled = 0;
    const char *earlier = "";
    bool varied = false; /* where all links are alike, each node is the others' mean */
    for (uint32_t i = 0; i < other->count && fitting && sampled < SAMPLED_CROSSINGS; i++) {
        if (!in_core(&other->lines[i])) {
            continue;
        }
        Tally tally = {.mark = mark, .numbers = margins->numbers};
        const uint32_t count = load_line(margins, other, &other->lines[i]);
        for (uint32_t j = 0; j < count; j++) {
            tally_add(&tally, margins->cells[j]);
        }
        const char *cell = cell_at(margins, axis, line, &other->lines[i]);
        fitting &= statistics_fitting(&tally, cell);
        varied |= tally_varies(&tally);
        if (cell_is_nonzero(cell)) {
            varied |= *earlier && !same_text(cell, earlier) && tally.count - tally.zeros > 1;
            earlier = cell;
        }
        sampled++;
    }
    if (!varied) {
        fitting &= statistics_named(line->label) & SUM;
    }
    return sampled >= LEAST_TERMS ? fitting : 0;
}

static unsigned statistics_of_line(const Margins *margins, const Axis *axis, const Line *line) {
    return statistics_with_mark(margins, axis, line, '.') |
           statistics_with_mark(margins, axis, line, ',');
}

/* From 0 or 1, in any order. */
static bool holds_ids(const Margins *margins, uint32_t count) {
    bool whole = count >= LEAST_TERMS;
    for (uint32_t i = 0; whole && i < count; i++) {
        whole = cell_is_whole(margins->cells[i], &margins->numbers[i]);
    }
    sort_doubles(margins->numbers, whole ? count : 0);
    for (uint32_t i = 1; whole && i < count; i++) {
        whole = margins->numbers[i] == margins->numbers[0] + i;
    }
    return whole && margins->numbers[0] <= 1;
}

/* A pivot's line may have all its links there. */
static bool has_value_outside_core(const Margins *margins, const Axis *axis, const Line *line) {
    const Axis *other = across(margins, axis);
    for (const Line *crossing = other->lines; crossing < other->lines + other->count; crossing++) {
        if (crossing->partner == NO_INDEX && !crossing->is_margin &&
            cell_is_nonzero(cell_at(margins, axis, line, crossing))) {
            return true;
        }
    }
    return false;
}

static Margin judge_unpaired(const Margins *margins, const Axis *axis, const Line *line) {
    const Frame *frame = margins->frame;
    if (axis == margins->rows && grid_rows_match(&frame->body, &frame->body.rows[line->at],
                                                 &frame->block.grid.rows[frame->layout.header])) {
        return (Margin){"the header again", true};
    }
    const char *marker = frame->draft->options->no_link;
    const uint32_t count = load_line(margins, axis, line);
    uint32_t texts = 0;
    uint32_t values = 0;
    for (uint32_t i = 0; i < count; i++) {
        const char *cell = margins->cells[i];
        texts += cell_is_name(cell) && !(marker && strcasecmp(cell, marker) == 0);
        values += cell_is_nonzero(cell) || same_text(cell, "?");
    }
    if (texts > 0 && texts >= values) {
        return (Margin){"text", values == 0};
    }
    /* "Site 4" and "City" may well be nodes. */
    const Role role = node_column_meaning(line->label).role;
    const bool attribute =
        (role != ROLE_NONE && role != ROLE_NAME) || word_in(line->label, ATTRIBUTE_WORDS);
    if ((attribute || !*line->label || same_text(line->label, "#")) && holds_ids(margins, count)) {
        return (Margin){"ids", true};
    }
    const bool named = statistics_named(line->label) != 0;
    const unsigned fitting = statistics_of_line(margins, axis, line);
    if (fitting != 0 || named) {
        return (Margin){"totals, means or the like", (fitting & SUM) || (named && fitting)};
    }
    if (attribute) {
        return (Margin){"something other than links", false};
    }
    if (values > 0 || has_value_outside_core(margins, axis, line)) {
        return (Margin){0};
    }
    return (Margin){"no values", !*line->label || link_end_named(line->label) != ROLE_NONE};
}

static void cut_line(const Margins *margins, const Axis *axis, Line *line, Margin margin) {
    Frame *frame = margins->frame;
    Draft *draft = frame->draft;
    line->is_margin = true;
    const char *where =
        pool_format(draft->pool, "column %u", grid_place(&frame->body, 0, line->at).column);
    if (axis == margins->rows) {
        where = frame_line(frame, line->at);
    }
    if (*line->label) {
        where = pool_format(draft->pool, "%s ('%.60s')", where, line->label);
    }
    DRAFT_EXPLAIN(draft, "skipped", "%s, which holds %s", where, margin.holds);
    if (margin.certain) {
        DRAFT_NOTE(draft, "margin-skipped", "%s holds %s, and was skipped", where, margin.holds);
    } else {
        DRAFT_WARN(draft, "margin-skipped",
                   "%s seems to hold %s, and was skipped; if it is a node, give --literal", where,
                   margin.holds);
    }
}

static Line *row_of(const Margins *margins, const Line *column) {
    return &margins->rows->lines[column->partner];
}

static const char *own_cell(const Margins *margins, const Line *column) {
    return cell_at(margins, margins->columns, column, row_of(margins, column));
}

static bool is_written_zero(const char *cell) {
    return cell_is_number(cell) && !cell_is_nonzero(cell);
}

/* Of a column and its row, both set aside from the core. That all their cells add up is no chance,
 * but a true node can be the others' mean, so that takes a second sign: its label, or its cell on
 * the diagonal. A label alone is never enough. */
static Margin judge_paired(const Margins *margins, const Line *column, const Line *node) {
    const char *own = own_cell(margins, column);
    const bool named = statistics_named(column->label) != 0;
    if (is_written_zero(own) || frame_knows(margins->frame, column->label)) {
        return (Margin){0};
    }
    const char *usual = own_cell(margins, node);
    const bool odd_diagonal = cell_is_nonzero(own) != cell_is_nonzero(usual) || !*own != !*usual;
    const unsigned fitting = statistics_of_line(margins, margins->columns, column) &
                             statistics_of_line(margins, margins->rows, row_of(margins, column));
    const bool second_sign = named || odd_diagonal;
    if ((fitting & SUM) || (fitting && second_sign) || (named && odd_diagonal)) {
        return (Margin){"totals, means or the like", fitting && second_sign};
    }
    return (Margin){0};
}

static void set_aside(const Margins *margins, Line *const *columns, uint32_t count, bool aside) {
    for (uint32_t i = 0; i < count; i++) {
        columns[i]->is_margin = aside;
        row_of(margins, columns[i])->is_margin = aside;
    }
}

/* Tries the outermost nodes at one end, the most first: Total and Mean each sum up only the rest.
 */
static void cut_paired(const Margins *margins, bool from_right) {
    const Axis *columns = margins->columns;
    Line *outer[MOST_PAIRED_MARGINS + 2];
    uint32_t found = 0;
    for (uint32_t i = 0; i < columns->count && found < COUNT_OF(outer); i++) {
        Line *column = &columns->lines[from_right ? columns->count - 1 - i : i];
        if (in_core(column)) {
            outer[found++] = column;
        }
    }
    for (uint32_t count = found > 2 ? found - 2 : 0; count > 0; count--) {
        Margin judged[MOST_PAIRED_MARGINS];
        bool all_fit = true;
        set_aside(margins, outer, count, true);
        for (uint32_t i = 0; i < count && all_fit; i++) {
            judged[i] = judge_paired(margins, outer[i], outer[count]);
            all_fit = judged[i].holds != NULL;
        }
        for (uint32_t i = 0; i < count && all_fit; i++) {
            cut_line(margins, columns, outer[i], judged[i]);
            cut_line(margins, margins->rows, row_of(margins, outer[i]), judged[i]);
        }
        if (all_fit) {
            return;
        }
        set_aside(margins, outer, count, false);
    }
}

/* Arithmetic cannot know every statistic, but a margin seldom has the nodes' 0 on the diagonal. */
static void warn_of_odd_last_node(const Margins *margins) {
    const Line *last = NULL;
    uint32_t nodes = 0;
    for (const Line *column = margins->columns->lines;
         column < margins->columns->lines + margins->columns->count; column++) {
        if (!in_core(column)) {
            continue;
        }
        if (last && !is_written_zero(own_cell(margins, last))) {
            return;
        }
        last = column;
        nodes++;
    }
    const uint32_t count = nodes > LEAST_TERMS && !*own_cell(margins, last)
                               ? load_line(margins, margins->rows, row_of(margins, last))
                               : 0;
    for (uint32_t i = 0; i < count; i++) {
        if (cell_is_nonzero(margins->cells[i])) {
            DRAFT_WARN(margins->frame->draft, "margin-as-node",
                       "'%.60s' was read as a node, but it alone has no 0 on the diagonal; if it "
                       "sums up the others, leave it out with --range, and if not, give --literal",
                       last->label);
            return;
        }
    }
}

Error *totals_find_in_matrix(Frame *frame, Axis *rows, Axis *columns) {
    Pool *pool = frame->draft->pool;
    const size_t room = (size_t)rows->count + columns->count;
    const Margins margins = {.frame = frame,
                             .rows = rows,
                             .columns = columns,
                             .cells = POOL_ARRAY(pool, const char *, room),
                             .numbers = POOL_ARRAY(pool, double, room)};
    TRY(pool_check(pool));
    cut_paired(&margins, true);
    cut_paired(&margins, false);
    if (!frame->known) {
        warn_of_odd_last_node(&margins);
    }
    for (size_t i = 0; i < room; i++) {
        const Axis *axis = i < rows->count ? rows : columns;
        Line *line = i < rows->count ? &rows->lines[i] : &columns->lines[i - rows->count];
        if (line->partner != NO_INDEX || frame_knows(frame, line->label)) {
            continue;
        }
        const Margin margin = judge_unpaired(&margins, axis, line);
        if (margin.holds) {
            cut_line(&margins, axis, line, margin);
        }
        /* A row with no label may give the unit: ",km,km,km". */
        if (margin.holds && axis == rows && !grid_row_has(&frame->body, line->at, cell_is_number)) {
            grid_row_add_text(&frame->body, line->at, &frame->titles);
        }
    }
    return NULL;
}
