/* Aligned columns for a terminal. Columns with nothing in them are left out, and a table of a few
 * rows that is too wide to read is turned on its side. */
#include "report/render.h"

#include "base/text.h"

enum { WIDEST_UPRIGHT = 120, MOST_ROWS_ON_SIDE = 3, ROWS_MEASURED = 20000 };

typedef struct {
    size_t width;
    bool is_text;
    bool used;
} Shape;

typedef struct {
    FILE *out;
    const Table *table;
    Shape *shapes;
    size_t last_used;
    size_t rows;
} Printer;

static Error *measure_row(void *context, const Cell *cells) {
    Printer *printer = context;
    for (size_t i = 0; i < printer->table->column_count; i++) {
        char buffer[CELL_TEXT_SIZE];
        Shape *shape = &printer->shapes[i];
        const size_t width = text_show(NULL, cell_for_reader(cells[i], buffer));
        shape->width = width > shape->width ? width : shape->width;
        shape->is_text |= cells[i].type == CELL_TEXT;
        shape->used |= cells[i].type != CELL_EMPTY;
    }
    return ++printer->rows == ROWS_MEASURED ? error_new("measured enough") : NULL;
}

static void print_padded(FILE *out, const char *text, size_t width, bool left, bool last) {
    const size_t used = text_show(NULL, text);
    const int padding = used < width ? (int)(width - used) : 0;
    fprintf(out, "%*s", left ? 0 : padding, "");
    text_show(out, text);
    if (last) {
        fputc('\n', out);
    } else {
        fprintf(out, "%*s", (left ? padding : 0) + 2, "");
    }
}

static Error *print_row(void *context, const Cell *cells) {
    const Printer *printer = context;
    size_t last = printer->last_used;
    while (cells && last > 0 && cells[last].type == CELL_EMPTY) {
        last--;
    }
    for (size_t i = 0; i <= last; i++) {
        char buffer[CELL_TEXT_SIZE];
        const Shape shape = printer->shapes[i];
        if (shape.used) {
            print_padded(printer->out,
                         cells ? cell_for_reader(cells[i], buffer)
                               : printer->table->columns[i].name,
                         shape.width, shape.is_text, i == last);
        }
    }
    return stream_check(printer->out);
}

static void print_on_side(const Printer *printer) {
    const Table *table = printer->table;
    size_t widths[1 + MOST_ROWS_ON_SIDE] = {0};
    for (int printing = 0; printing < 2; printing++) {
        for (size_t i = 0; i < table->column_count; i++) {
            for (size_t row = 0; row <= table->row_count && printer->shapes[i].used; row++) {
                char buffer[CELL_TEXT_SIZE];
                const char *text =
                    row == 0 ? table->columns[i].name
                             : cell_for_reader(table->cells[(row - 1) * table->column_count + i],
                                               buffer);
                const size_t width = text_show(NULL, text);
                widths[row] =
                    width > widths[row] && width < WIDEST_UPRIGHT / 2 ? width : widths[row];
                if (printing) {
                    print_padded(printer->out, text, widths[row], row == 0,
                                 row == table->row_count);
                }
            }
        }
    }
}

static Error *print_table(Printer *printer) {
    const Table *table = printer->table;
    Error *error = table_each_row(table, measure_row, printer);
    if (error && printer->rows < ROWS_MEASURED) {
        return error;
    }
    error_free(error);
    size_t total = 0;
    bool has_long_cell = false;
    for (size_t i = 0; i < table->column_count; i++) {
        Shape *shape = &printer->shapes[i];
        const size_t width = text_show(NULL, table->columns[i].name);
        shape->width = width > shape->width ? width : shape->width;
        shape->used |= i < 3 || printer->rows == 0 || printer->rows == ROWS_MEASURED;
        total += shape->used ? shape->width + 2 : 0;
        has_long_cell |= shape->width > WIDEST_UPRIGHT / 3;
        printer->last_used = shape->used ? i : printer->last_used;
    }
    if (total > WIDEST_UPRIGHT && !(has_long_cell && table->row_count > 1) && table->cells &&
        table->row_count <= MOST_ROWS_ON_SIDE) {
        print_on_side(printer);
        return NULL;
    }
    TRY(table->column_count > 0 ? print_row(printer, NULL) : NULL);
    return table_each_row(table, print_row, printer);
}

Error *render_text(FILE *out, const Table *table) {
    Pool pool = {0};
    Printer printer = {
        .out = out, .table = table, .shapes = POOL_ARRAY(&pool, Shape, table->column_count)};
    Error *error = printer.shapes ? print_table(&printer) : error_no_memory();
    pool_free(&pool);
    return error;
}
