/* Aligned columns. Columns with nothing in them are left out, and a table of a few
 * rows that is too wide to read is turned on its side. */
#include "report/render_text.h"

#include "base/text.h"
#include "report/readable.h"
#include "report/stream.h"

enum { WIDEST_UPRIGHT = 120, ROWS_MEASURED = 20000, COLUMNS_ALWAYS_SHOWN = 3 };

typedef struct {
    FILE *out;
    const Table *table;
    const ColumnStyle *styles;
    size_t last_used;
} Printer;

typedef struct {
    const Table *table;
    ColumnStyle *styles;
    size_t rows;
} Survey;

static Error *measure_row(void *context, const Cell *cells) {
    Survey *survey = context;
    for (size_t i = 0; i < survey->table->column_count; i++) {
        char buffer[CELL_TEXT_SIZE];
        ColumnStyle *style = &survey->styles[i];
        const size_t width = text_show(NULL, cell_for_reader(cells[i], buffer));
        if (width > style->cell_width) {
            style->cell_width = width;
        }
        style->is_text |= cells[i].type == CELL_TEXT;
        style->used |= cells[i].type != CELL_EMPTY;
    }
    survey->rows++;
    if (survey->rows == ROWS_MEASURED) {
        return error_new("measured enough"); /* only to stop the walk */
    }
    return NULL;
}

static void print_padded(FILE *out, const char *text, size_t width, bool left, bool last) {
    const size_t used = text_show(NULL, text);
    const int padding = used < width ? (int)(width - used) : 0;
    fprintf(out, "%*s", left ? 0 : padding, "");
    text_show(out, text);
    if (last) {
        fputc('\n', out);
    } else {
        fprintf(out, "%*s", (left ? padding : 0) + COLUMN_GAP, "");
    }
}

/* With NULL for `cells`, the columns' names. */
static Error *print_row(void *context, const Cell *cells) {
    const Printer *printer = context;
    size_t last = printer->last_used;
    while (cells && last > 0 && cells[last].type == CELL_EMPTY) {
        last--;
    }
    for (size_t i = 0; i <= last; i++) {
        char buffer[CELL_TEXT_SIZE];
        const ColumnStyle style = printer->styles[i];
        if (style.used) {
            const char *text = printer->table->columns[i].name;
            if (cells) {
                text = cell_for_reader(cells[i], buffer);
            }
            print_padded(printer->out, text, style.width, style.is_text, i == last);
        }
    }
    return stream_check(printer->out);
}

const char *text_on_side(const Table *table, size_t column, size_t place,
                         char buffer[CELL_TEXT_SIZE]) {
    if (place == 0) {
        return table->columns[column].name;
    }
    return cell_for_reader(table->cells[(place - 1) * table->column_count + column], buffer);
}

/* A very long cell sticks out, and does not push the others aside. */
static size_t width_on_side(const Printer *printer, size_t place) {
    size_t widest = 0;
    for (size_t i = 0; i < printer->table->column_count; i++) {
        char buffer[CELL_TEXT_SIZE];
        const size_t width = text_show(NULL, text_on_side(printer->table, i, place, buffer));
        if (printer->styles[i].used && width > widest && width < WIDEST_UPRIGHT / 2) {
            widest = width;
        }
    }
    return widest;
}

static void print_on_side(const Printer *printer) {
    const Table *table = printer->table;
    size_t widths[1 + MOST_ROWS_ON_SIDE] = {0};
    for (size_t place = 0; place <= table->row_count; place++) {
        widths[place] = width_on_side(printer, place);
    }
    for (size_t i = 0; i < table->column_count; i++) {
        if (!printer->styles[i].used) {
            continue;
        }
        for (size_t place = 0; place <= table->row_count; place++) {
            char buffer[CELL_TEXT_SIZE];
            print_padded(printer->out, text_on_side(table, i, place, buffer), widths[place],
                         place == 0, place == table->row_count);
        }
    }
}

Error *text_measure_columns(const Table *table, ColumnStyle *styles) {
    Survey survey = {.table = table, .styles = styles};
    Error *error = table_each_row(table, measure_row, &survey);
    if (error && survey.rows < ROWS_MEASURED) {
        return error;
    }
    error_free(error);
    const bool may_hide_columns = survey.rows > 0 && survey.rows < ROWS_MEASURED;
    for (size_t i = 0; i < table->column_count; i++) {
        ColumnStyle *style = &styles[i];
        const size_t width = text_show(NULL, table->columns[i].name);
        style->width = width > style->cell_width ? width : style->cell_width;
        style->used |= i < COLUMNS_ALWAYS_SHOWN || !may_hide_columns;
    }
    return NULL;
}

static bool reads_better_on_side(const Printer *printer) {
    const Table *table = printer->table;
    if (!table->cells || table->row_count > MOST_ROWS_ON_SIDE) {
        return false;
    }
    size_t total = 0;
    for (size_t i = 0; i < table->column_count; i++) {
        const ColumnStyle style = printer->styles[i];
        const bool long_cells_side_by_side =
            style.width > WIDEST_UPRIGHT / 3 && table->row_count > 1;
        if (long_cells_side_by_side) {
            return false;
        }
        if (style.used) {
            total += style.width + COLUMN_GAP;
        }
    }
    return total > WIDEST_UPRIGHT;
}

Error *render_text_upright(FILE *out, const Table *table, const ColumnStyle *styles) {
    Printer printer = {.out = out, .table = table, .styles = styles};
    for (size_t i = 0; i < table->column_count; i++) {
        if (styles[i].used) {
            printer.last_used = i;
        }
    }
    if (table->column_count > 0) {
        TRY(print_row(&printer, NULL));
    }
    return table_each_row(table, print_row, &printer);
}

static Error *print_table(FILE *out, const Table *table, ColumnStyle *styles) {
    TRY(text_measure_columns(table, styles));
    const Printer printer = {.out = out, .table = table, .styles = styles};
    if (reads_better_on_side(&printer)) {
        print_on_side(&printer);
        return NULL;
    }
    return render_text_upright(out, table, styles);
}

Error *render_text(FILE *out, const Table *table) {
    Pool pool = {0};
    ColumnStyle *styles = POOL_ARRAY(&pool, ColumnStyle, table->column_count);
    Error *error = pool_check(&pool);
    if (!error) {
        error = print_table(out, table, styles);
    }
    pool_free(&pool);
    return error;
}
