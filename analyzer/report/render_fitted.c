/* A table that fits as render_text prints it stays so. Otherwise its headings wrap at underscores,
 * long texts wrap in their cells, and columns are taken in order of importance until the line is
 * full. A table of a few rows is instead turned on its side, where it loses no column. */
#include "report/render_fitted.h"

#include "base/text.h"
#include "report/readable.h"
#include "report/render_text.h"
#include "report/screen.h"
#include "report/stream.h"

enum { HEADING_LINES = 3, LEAST_WRAPPED_TEXT = 20 };
static const char HEADING_JOINTS[] = "_";
static const char CELL_JOINTS[] = "|";

/* One column on the screen. */
typedef struct {
    size_t column; /* of the table */
    size_t width;
    size_t unwrapped; /* the width at which no cell wraps */
    bool left;
    const char *rest; /* what the row in hand has yet to print */
    char buffer[CELL_TEXT_SIZE];
} Slot;

typedef struct {
    FILE *out;
    const Table *table;
    Slot *slots;
    size_t count;
} Block;

static size_t larger(size_t a, size_t b) {
    return a > b ? a : b;
}

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

static size_t heading_lines(const char *heading, size_t width, bool *splits_word) {
    size_t count = 0;
    for (; *heading; count++) {
        const ScreenLine line = screen_line(heading, width, HEADING_JOINTS);
        *splits_word |= line.splits_word;
        heading = line.rest;
    }
    return count;
}

/* The least width from `width` to `most` at which the heading reads well. */
static size_t width_for_heading(const char *heading, size_t width, size_t most) {
    for (; width < most; width++) {
        bool splits_word = false;
        if (heading_lines(heading, width, &splits_word) <= HEADING_LINES && !splits_word) {
            break;
        }
    }
    return width;
}

static Slot slot_of(const Table *table, size_t column, ColumnStyle style, size_t line_width) {
    /* The first column names the row, and may take half the line. */
    const size_t most = larger(LEAST_WRAPPED_TEXT, column == 0 ? line_width / 2 : line_width / 4);
    const size_t for_cells = larger(1, smaller(style.cell_width, most));
    const size_t width = width_for_heading(table->columns[column].name, for_cells, most);
    return (Slot){.column = column,
                  .width = width,
                  .unwrapped = larger(width, style.cell_width),
                  .left = style.is_text};
}

/* Prints the next line of each slot, and says whether any has more. */
static bool print_line(const Block *block, const char *joints) {
    bool has_more = false;
    size_t blanks = 0; /* held back, so that no line ends in them */
    for (Slot *slot = block->slots; slot < block->slots + block->count; slot++) {
        /* A number that is wider than the rows that were measured sticks out, but stays whole. */
        const size_t room = slot->rest == slot->buffer ? CELL_TEXT_SIZE : slot->width;
        const ScreenLine line = screen_line(slot->rest, room, joints);
        const size_t padding = slot->width - smaller(line.width, slot->width);
        blanks += slot->left ? 0 : padding;
        if (line.length > 0) {
            fprintf(block->out, "%*s", (int)blanks, "");
            screen_show_line(block->out, line);
            blanks = 0;
        }
        blanks += (slot->left ? padding : 0) + COLUMN_GAP;
        slot->rest = line.rest;
        has_more |= *line.rest != '\0';
    }
    fputc('\n', block->out);
    return has_more;
}

static void print_rests(const Block *block) {
    for (bool has_more = true; has_more;) {
        has_more = print_line(block, CELL_JOINTS);
    }
}

static Error *print_row(void *context, const Cell *cells) {
    const Block *block = context;
    for (Slot *slot = block->slots; slot < block->slots + block->count; slot++) {
        slot->rest = cell_for_reader(cells[slot->column], slot->buffer);
    }
    print_rests(block);
    return stream_check(block->out);
}

static const char *heading_of(const Block *block, const Slot *slot) {
    return block->table->columns[slot->column].name;
}

static size_t height_of(const Block *block, const Slot *slot) {
    bool splits_word = false;
    return heading_lines(heading_of(block, slot), slot->width, &splits_word);
}

/* All headings end on the line above the rows. */
static void print_headings(const Block *block) {
    size_t lines = 0;
    for (Slot *slot = block->slots; slot < block->slots + block->count; slot++) {
        lines = larger(lines, height_of(block, slot));
        slot->rest = "";
    }
    for (; lines > 0; lines--) {
        for (Slot *slot = block->slots; slot < block->slots + block->count; slot++) {
            if (height_of(block, slot) == lines) {
                slot->rest = heading_of(block, slot);
            }
        }
        print_line(block, HEADING_JOINTS);
    }
}

static size_t width_of(const Slot *slots, size_t count) {
    size_t width = 0;
    for (size_t i = 0; i < count; i++) {
        width += slots[i].width + (i > 0 ? COLUMN_GAP : 0);
    }
    return width;
}

/* Half an interval would mislead, so its ends stay together. */
static bool opens_interval(const Table *table, const Slot *slot) {
    const char *name = table->columns[slot->column].name;
    return starts_with(name, "ci_low") || starts_with(name, "range_low");
}

static size_t count_that_fit(const Table *table, const Slot *slots, size_t count, size_t width) {
    size_t taken = 1;
    while (taken < count && width_of(slots, taken + 1) <= width) {
        taken++;
    }
    if (taken > 2 && taken < count && opens_interval(table, &slots[taken - 1])) {
        taken--;
    }
    return taken;
}

/* What is left of the line goes to the texts that wrap. */
static void share_spare_width(const Block *block, size_t width) {
    size_t spare = width - smaller(width, width_of(block->slots, block->count));
    for (Slot *slot = block->slots; slot < block->slots + block->count; slot++) {
        const size_t extra = smaller(spare, larger(slot->unwrapped, slot->width) - slot->width);
        slot->width += extra;
        spare -= extra;
    }
}

static Error *print_block(Block *block, size_t width) {
    share_spare_width(block, width);
    print_headings(block);
    return table_each_row(block->table, print_row, block);
}

static void name_the_rest(FILE *out, Pool *pool, const Table *table, const Slot *slots,
                          size_t count) {
    Text names = {.pool = pool};
    for (size_t i = 0; i < count; i++) {
        text_join(&names, ", ", table->columns[slots[i].column].name);
    }
    fputc('\n', out);
    screen_paragraph(out, 0, 0,
                     pool_format(pool,
                                 "No room for %s. Pick with --columns\xC2\xA0"
                                 "A,B, or get all with --format\xC2\xA0"
                                 "csv.",
                                 text_string(&names)));
}

/* The used columns, with those of `first` in front, in its order. Returns their number. */
static size_t order_slots(const Table *table, const ColumnStyle *styles, size_t width,
                          const char *first, Slot *slots) {
    int last_rank = -1;
    for (size_t i = 0; i < table->column_count; i++) {
        const int rank = word_index(table->columns[i].name, first);
        last_rank = rank > last_rank ? rank : last_rank;
    }
    size_t count = 0;
    for (int turn = 0; turn <= last_rank + 1; turn++) {
        const int wanted = turn <= last_rank ? turn : -1;
        for (size_t i = 0; i < table->column_count; i++) {
            if (styles[i].used && word_index(table->columns[i].name, first) == wanted) {
                slots[count++] = slot_of(table, i, styles[i], width);
            }
        }
    }
    return count;
}

static Error *print_upright(FILE *out, Pool *pool, const Table *table, const ColumnStyle *styles,
                            Fit fit) {
    Slot *slots = POOL_ARRAY(pool, Slot, table->column_count);
    TRY(pool_check(pool));
    size_t count = order_slots(table, styles, fit.width, "", slots);
    if (width_of(slots, count) > fit.width) {
        count = order_slots(table, styles, fit.width, fit.main_columns, slots);
    }
    const Slot key = slots[0];
    for (;;) {
        Block block = {out, table, slots, count_that_fit(table, slots, count, fit.width)};
        TRY(print_block(&block, fit.width));
        slots += block.count;
        count -= block.count;
        if (count == 0) {
            return NULL;
        }
        if (!fit.every_column) {
            name_the_rest(out, pool, table, slots, count);
            return pool_check(pool);
        }
        fputc('\n', out);
        /* Each block repeats the first column, to tell its rows apart. */
        if (key.width + COLUMN_GAP + slots[0].width <= fit.width) {
            *--slots = key;
            count++;
        }
    }
}

/* Slot 0 has the names, and each further one a row. False where the rows would be too narrow. */
static bool plan_on_side(const Block *block, const ColumnStyle *styles, size_t width) {
    const Table *table = block->table;
    for (size_t i = 0; i < table->column_count; i++) {
        for (size_t place = 0; styles[i].used && place < block->count; place++) {
            Slot *slot = &block->slots[place];
            const char *text = text_on_side(table, i, place, slot->buffer);
            slot->width = larger(slot->width, text_show(NULL, text));
        }
    }
    block->slots[0].left = true;
    if (width_of(block->slots, block->count) <= width) {
        return true;
    }
    const size_t for_rows = width - smaller(width, block->slots[0].width);
    const size_t each = for_rows / table->row_count;
    if (each < LEAST_WRAPPED_TEXT + COLUMN_GAP) {
        return false;
    }
    for (size_t place = 1; place < block->count; place++) {
        block->slots[place].width = smaller(block->slots[place].width, each - COLUMN_GAP);
    }
    return true;
}

static void print_on_side(const Block *block, const ColumnStyle *styles) {
    for (size_t i = 0; i < block->table->column_count; i++) {
        if (!styles[i].used) {
            continue;
        }
        for (size_t place = 0; place < block->count; place++) {
            Slot *slot = &block->slots[place];
            slot->rest = text_on_side(block->table, i, place, slot->buffer);
        }
        print_rests(block);
    }
}

Error *render_fitted(FILE *out, Pool *pool, const Table *table, Fit fit) {
    ColumnStyle *styles = POOL_ARRAY(pool, ColumnStyle, table->column_count);
    TRY(pool_check(pool));
    TRY(text_measure_columns(table, styles));
    size_t upright = 0;
    for (size_t i = 0; i < table->column_count; i++) {
        upright += styles[i].used ? styles[i].width + COLUMN_GAP : 0;
    }
    if (upright <= fit.width + COLUMN_GAP) {
        return render_text_upright(out, table, styles);
    }
    Slot places[1 + MOST_ROWS_ON_SIDE] = {0};
    const Block side = {out, table, places, 1 + table->row_count};
    const bool is_short =
        table->cells && table->row_count > 0 && table->row_count <= MOST_ROWS_ON_SIDE;
    if (is_short && plan_on_side(&side, styles, fit.width)) {
        print_on_side(&side, styles);
        return NULL;
    }
    return print_upright(out, pool, table, styles, fit);
}
