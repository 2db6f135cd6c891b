#include "report/render.h"

#include "base/digits.h"
#include "base/name_map.h"
#include "formats/text/quoting.h"
#include "report/render_latex.h"
#include "report/render_text.h"
#include "report/stream.h"

/* Twelve digits keep more than any input has and hide the rounding of long sums. */
static void write_number(FILE *out, Cell cell) {
    char digits[DIGITS_SIZE];
    size_t length = 0;
    if (cell.type == CELL_INT) {
        length = digits_of_integer(digits, cell.integer);
    } else {
        length = digits_of_real(digits, cell.real == 0 ? 0 : cell.real);
    }
    (void)fwrite_unlocked(digits, 1, length, out);
}

typedef struct {
    FILE *out;
    const Table *table;
    size_t rows;
    const char **keys; /* for JSON, by column */
} Writer;

static Error *write_csv_row(void *context, const Cell *cells) {
    const Writer *writer = context;
    for (size_t i = 0; i < writer->table->column_count; i++) {
        if (cells[i].type == CELL_TEXT) {
            write_csv_text(writer->out, cells[i].text);
        } else if (cells[i].type != CELL_EMPTY) {
            write_number(writer->out, cells[i]);
        }
        putc_unlocked(i + 1 < writer->table->column_count ? ',' : '\n', writer->out);
    }
    return stream_check(writer->out);
}

static Error *write_json_row(void *context, const Cell *cells) {
    Writer *writer = context;
    fputs(writer->rows++ > 0 ? ",\n{" : "\n{", writer->out);
    for (size_t i = 0; i < writer->table->column_count; i++) {
        fputs(i > 0 ? ", " : "", writer->out);
        write_json_text(writer->out, writer->keys[i]);
        fputs(": ", writer->out);
        if (cells[i].type == CELL_TEXT) {
            write_json_text(writer->out, cells[i].text);
        } else if (cells[i].type == CELL_EMPTY) {
            fputs("null", writer->out);
        } else {
            write_number(writer->out, cells[i]);
        }
    }
    fputc('}', writer->out);
    return stream_check(writer->out);
}

static Error *render_csv(FILE *out, const Table *table) {
    for (size_t i = 0; i < table->column_count; i++) {
        write_csv_text(out, table->columns[i].name);
        fputc(i + 1 < table->column_count ? ',' : '\n', out);
    }
    return table_each_row(table, write_csv_row, &(Writer){.out = out, .table = table});
}

/* Readers keep one value for each key, so a repeated name gets a number: id, id_2, id_3. */
static Error *distinct_keys(Pool *pool, const Table *table, const char **keys) {
    NameMap first_column = {.pool = pool};
    for (size_t i = table->column_count; i-- > 0;) {
        TRY(name_map_put(&first_column, table->columns[i].name, (uint32_t)i));
    }
    for (size_t i = 0; i < table->column_count; i++) {
        keys[i] = table->columns[i].name;
        for (unsigned number = 2; name_map_get(&first_column, keys[i]) != i; number++) {
            keys[i] = pool_format(pool, "%s_%u", table->columns[i].name, number);
            TRY(pool_check(pool));
            if (name_map_get(&first_column, keys[i]) == NO_INDEX) {
                TRY(name_map_put(&first_column, keys[i], (uint32_t)i));
            }
        }
    }
    return NULL;
}

static Error *write_json(Pool *pool, FILE *out, const Table *table) {
    const char **keys = POOL_ARRAY(pool, const char *, table->column_count);
    TRY(pool_check(pool));
    TRY(distinct_keys(pool, table, keys));
    fputc('[', out);
    TRY(table_each_row(table, write_json_row, &(Writer){.out = out, .table = table, .keys = keys}));
    fputs("\n]\n", out);
    return NULL;
}

static Error *render_json(FILE *out, const Table *table) {
    Pool pool = {0};
    Error *error = write_json(&pool, out, table);
    pool_free(&pool);
    return error;
}

Error *render_table(FILE *out, const Table *table, TableFormat format) {
    switch (format) {
    case FORMAT_TEXT:
        TRY(render_text(out, table));
        break;
    case FORMAT_CSV:
        TRY(render_csv(out, table));
        break;
    case FORMAT_JSON:
        TRY(render_json(out, table));
        break;
    case FORMAT_LATEX:
        TRY(render_latex(out, table));
        break;
    }
    (void)fflush(out);
    return stream_check(out);
}
