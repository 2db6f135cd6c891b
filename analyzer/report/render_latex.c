/* A booktabs tabular. */
#include "report/render.h"

#include "base/text.h"

void write_latex_text(FILE *out, const char *text) {
    static const char special[] = "\\~^<>|\"`'[]*";
    static const char *const commands[] = {"\\textbackslash{}",
                                           "\\textasciitilde{}",
                                           "\\textasciicircum{}",
                                           "\\textless{}",
                                           "\\textgreater{}",
                                           "\\textbar{}",
                                           "\\texttt{\\char34}",
                                           "\\textasciigrave{}",
                                           "\\textquotesingle{}",
                                           "{[}",
                                           "{]}",
                                           "{*}"};
    for (; *text; text++) {
        const char *found = strchr(special, *text);
        if (found) {
            fputs(commands[found - special], out);
            continue;
        }
        fputs(strchr("#$%&_{}", *text) ? "\\" : "", out);
        fputc((unsigned char)*text < ' ' ? ' ' : *text, out);
        /* "--" and ",," are ligatures. */
        fputs(text[1] == text[0] && strchr("-,", *text) ? "{}" : "", out);
    }
}

typedef struct {
    FILE *out;
    const Table *table;
} Writer;

static Error *write_row(void *context, const Cell *cells) {
    const Writer *writer = context;
    for (size_t i = 0; i < writer->table->column_count; i++) {
        char buffer[CELL_TEXT_SIZE];
        const char *text = cell_for_reader(cells[i], buffer);
        const bool minus = cells[i].type != CELL_TEXT && *text == '-';
        fputs(minus ? "$-$" : "", writer->out);
        write_latex_text(writer->out, text + minus);
        fputs(i + 1 < writer->table->column_count ? " & " : " \\\\\n", writer->out);
    }
    return stream_check(writer->out);
}

/* A long title goes on two lines, broken at the space nearest its middle. */
static void write_title(FILE *out, Pool *pool, const char *title, char align) {
    const size_t length = strlen(title);
    size_t split = 0;
    for (size_t at = 1; at < length && length > 12; at++) {
        split = title[at] == ' ' &&
                        (split == 0 || 2 * at <= length || at - length / 2 < length / 2 - split) &&
                        split <= length / 2
                    ? at
                    : split;
    }
    if (split > 0) {
        fprintf(out, "\\begin{tabular}[b]{@{}%c@{}}", align);
        write_latex_text(out, pool_substring(pool, title, split));
        fputs("\\\\", out);
    }
    write_latex_text(out, split > 0 ? title + split + 1 : title);
    fputs(split > 0 ? "\\end{tabular}" : "", out);
}

static char alignment(const Column *column) {
    return column->type == CELL_TEXT ? 'l' : 'r';
}

Error *render_latex(FILE *out, const Table *table) {
    Pool pool = {0};
    fputs("\\begin{tabular}{", out);
    for (size_t i = 0; i < table->column_count; i++) {
        fputc(alignment(&table->columns[i]), out);
    }
    fputs("}\n\\toprule\n", out);
    for (size_t i = 0; i < table->column_count; i++) {
        write_title(out, &pool, column_title(&pool, table->columns[i].name),
                    alignment(&table->columns[i]));
        fputs(i + 1 < table->column_count ? " & " : " \\\\\n", out);
    }
    fputs("\\midrule\n", out);
    Error *error =
        pool.failed ? error_no_memory() : table_each_row(table, write_row, &(Writer){out, table});
    fputs("\\bottomrule\n\\end{tabular}\n", out);
    pool_free(&pool);
    return error;
}
