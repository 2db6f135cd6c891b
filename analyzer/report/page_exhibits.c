#include "report/page_exhibits.h"

#include "base/text.h"
#include "formats/import.h"
#include "formats/text/quoting.h"
#include "report/readable.h"

#include <nettle/base64.h>

enum { MOST_ROWS_SHOWN = 1000 };

/* The columns in which 1 means yes and 0 no. */
static const char FLAG_COLUMNS[] =
    "proven|exact|bridge|candidate|chosen|could_be_best|inferred|is_controller|"
    "is_switch|max_is_lower_bound|worst_is_lower_bound";

/* As images, the figures cannot clash with each other's ids or with the page's styles. */
Error *page_write_figure(FILE *out, Folder *folder, const StagedFigure *figure) {
    const char *name = pool_format(folder->pool, "%s.svg", figure->name);
    InputFile file;
    TRY(input_file_read(folder->pool, staging_path(folder->staging, name), &file));
    char *encoded = POOL_ARRAY(folder->pool, char, BASE64_ENCODE_RAW_LENGTH(file.size) + 1);
    TRY(pool_check(folder->pool));
    base64_encode_raw(encoded, file.size, (const uint8_t *)file.bytes);
    fprintf(out, "<figure id=\"%s\"><img alt=\"", figure->name);
    write_xml_text(out, figure->caption);
    fprintf(out, "\" src=\"data:image/svg+xml;base64,%s\">\n<figcaption>", encoded);
    write_xml_text(out, figure->caption);
    fprintf(out, " <code>%s.pdf</code></figcaption></figure>\n", figure->name);
    return NULL;
}

typedef struct {
    Table rows;
    bool is_full;
} Excerpt;

/* Only an error stops a streamed table, whose other rows may take long to produce. */
static Error *keep_row(void *context, const Cell *cells) {
    Excerpt *excerpt = context;
    if (excerpt->rows.row_count == MOST_ROWS_SHOWN) {
        excerpt->is_full = true;
        return error_new("the page has enough rows");
    }
    table_add_row(&excerpt->rows, cells, excerpt->rows.column_count);
    return NULL;
}

static Error *take_first_rows(Pool *pool, const Table *table, Table *rows) {
    Excerpt excerpt = {.rows = {.pool = pool,
                                .name = table->name,
                                .columns = table->columns,
                                .column_count = table->column_count}};
    Error *error = table_each_row(table, keep_row, &excerpt);
    *rows = excerpt.rows;
    if (error && !excerpt.is_full) {
        return error;
    }
    error_free(error);
    return pool_check(pool);
}

static bool is_flag(const Column *column) {
    return column->type == CELL_INT && word_in(column->name, FLAG_COLUMNS);
}

static void write_cell(FILE *out, const Column *column, Cell cell) {
    char buffer[CELL_TEXT_SIZE];
    if (is_flag(column) && cell.type == CELL_INT) {
        cell = cell_text(cell.integer ? "yes" : "no");
    }
    fputs(cell.type == CELL_TEXT ? "<td class=\"text\">" : "<td>", out);
    if (cell.type == CELL_REAL && same_text(column->name, "confidence_pct")) {
        fprintf(out, "%g&nbsp;%%", cell.real);
    } else {
        write_xml_text(out, cell_for_reader(cell, buffer));
    }
}

/* `is_used` says which columns hold anything. */
static void write_rows(FILE *out, const Table *rows, const bool *is_used) {
    fputs("<table><thead><tr>", out);
    for (size_t i = 0; i < rows->column_count; i++) {
        if (is_used[i]) {
            const bool is_text = rows->columns[i].type == CELL_TEXT || is_flag(&rows->columns[i]);
            fputs(is_text ? "<th class=\"text\">" : "<th>", out);
            fputs("<button>", out);
            write_xml_text(out, column_title(rows->pool, rows->columns[i].name));
            fputs("</button>\n", out);
        }
    }
    fputs("<tbody>\n", out);
    for (size_t row = 0; row < rows->row_count; row++) {
        const Cell *cells = rows->cells + row * rows->column_count;
        fputs("<tr>", out);
        for (size_t i = 0; i < rows->column_count; i++) {
            if (is_used[i]) {
                write_cell(out, &rows->columns[i], cells[i]);
            }
        }
        fputc('\n', out);
    }
    fputs("</table>", out);
}

Error *page_write_table(FILE *out, Pool *pool, const char *title, const char *label,
                        const Table *table, bool starts_open) {
    Table rows;
    TRY(take_first_rows(pool, table, &rows));
    bool *is_used = POOL_ARRAY(pool, bool, rows.column_count);
    TRY(pool_check(pool));
    for (size_t i = 0; i < rows.row_count * rows.column_count; i++) {
        is_used[i % rows.column_count] |= rows.cells[i].type != CELL_EMPTY;
    }
    fprintf(out, "<details id=\"table-%s\"%s><summary>", label, starts_open ? " open" : "");
    write_xml_text(out, title);
    fprintf(out, " <small><code>%s.csv</code>, %zu row%s", label, table->row_count,
            plural(table->row_count));
    if (table->row_count > MOST_ROWS_SHOWN) {
        fprintf(out, "; only the first %d are here", MOST_ROWS_SHOWN);
    }
    fputs("</small></summary><div class=\"scroll\">", out);
    write_rows(out, &rows, is_used);
    fputs("</div></details>\n", out);
    return NULL;
}
