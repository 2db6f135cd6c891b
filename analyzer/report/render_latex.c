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

Error *render_latex(FILE *out, const Table *table) {
    Pool pool = {0};
    fputs("\\begin{tabular}{", out);
    for (size_t i = 0; i < table->column_count; i++) {
        fputc(table->columns[i].type == CELL_INT || table->columns[i].type == CELL_REAL ? 'r' : 'l',
              out);
    }
    fputs("}\n\\toprule\n", out);
    for (size_t i = 0; i < table->column_count; i++) {
        write_latex_text(out, column_title(&pool, table->columns[i].name));
        fputs(i + 1 < table->column_count ? " & " : " \\\\\n", out);
    }
    fputs("\\midrule\n", out);
    Error *error =
        pool.failed ? error_no_memory() : table_each_row(table, write_row, &(Writer){out, table});
    fputs("\\bottomrule\n\\end{tabular}\n", out);
    pool_free(&pool);
    return error;
}
