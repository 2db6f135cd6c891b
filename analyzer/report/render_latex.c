#include "report/render_latex.h"

#include "base/text.h"
#include "report/readable.h"
#include "report/stream.h"

#include <math.h>

enum { LONGEST_UNBROKEN_TITLE = 12 };

/* Of LaTeX's article class at 10 pt. A character is a generous mean. */
static const double PAGE_PT = 345;
static const double CHARACTER_PT = 4.9;

typedef struct {
    const char *command;
    double scale;      /* of a character's width */
    double padding_pt; /* on each side of a column */
} TypeSize;

static const TypeSize USUAL_SIZE = {NULL, 1, 6};
static const TypeSize SMALLER_SIZES[] = {
    {"\\small", 0.93, 4}, {"\\footnotesize", 0.85, 3}, {"\\scriptsize", 0.8, 2}};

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
        if (strchr("#$%&_{}", *text)) {
            fputc('\\', out);
        }
        fputc((unsigned char)*text < ' ' ? ' ' : *text, out);
        /* "--" and ",," are ligatures. */
        if (text[1] == text[0] && strchr("-,", *text)) {
            fputs("{}", out);
        }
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
        if (cells[i].type != CELL_TEXT && *text == '-') {
            fputs("$-$", writer->out);
            text++;
        }
        write_latex_text(writer->out, text);
        fputs(i + 1 < writer->table->column_count ? " & " : " \\\\\n", writer->out);
    }
    return stream_check(writer->out);
}

/* The place of the space nearest the middle, the earlier of two as near; 0 where there is none. */
static size_t middle_space(const char *title) {
    const size_t middle = strlen(title) / 2;
    size_t nearest = 0;
    size_t least_distance = SIZE_MAX;
    for (size_t at = 1; title[at]; at++) {
        const size_t distance = at > middle ? at - middle : middle - at;
        if (title[at] == ' ' && distance < least_distance) {
            nearest = at;
            least_distance = distance;
        }
    }
    return nearest;
}

/* Where a title goes on to a second line, or 0. */
static size_t title_split(const char *title, size_t longest_unbroken) {
    return strlen(title) > longest_unbroken ? middle_space(title) : 0;
}

static void write_title(FILE *out, Pool *pool, const char *title, char align,
                        size_t longest_unbroken) {
    const size_t split = title_split(title, longest_unbroken);
    if (split == 0) {
        write_latex_text(out, title);
        return;
    }
    fprintf(out, "\\begin{tabular}[b]{@{}%c@{}}", align);
    write_latex_text(out, pool_substring(pool, title, split));
    fputs("\\\\", out);
    write_latex_text(out, title + split + 1);
    fputs("\\end{tabular}", out);
}

static char alignment(const Column *column) {
    return column->type == CELL_TEXT ? 'l' : 'r';
}

static Error *write_tabular(FILE *out, const Table *table, size_t longest_unbroken) {
    Pool pool = {0};
    fputs("\\begin{tabular}{", out);
    for (size_t i = 0; i < table->column_count; i++) {
        fputc(alignment(&table->columns[i]), out);
    }
    fputs("}\n\\toprule\n", out);
    for (size_t i = 0; i < table->column_count; i++) {
        write_title(out, &pool, column_title(&pool, table->columns[i].name),
                    alignment(&table->columns[i]), longest_unbroken);
        fputs(i + 1 < table->column_count ? " & " : " \\\\\n", out);
    }
    fputs("\\midrule\n", out);
    Error *error = pool_check(&pool);
    if (!error) {
        error = table_each_row(table, write_row, &(Writer){out, table});
    }
    fputs("\\bottomrule\n\\end{tabular}", out);
    pool_free(&pool);
    return error;
}

Error *render_latex(FILE *out, const Table *table) {
    TRY(write_tabular(out, table, LONGEST_UNBROKEN_TITLE));
    fputc('\n', out);
    return NULL;
}

typedef struct {
    const Table *table;
    size_t *longest; /* cell, by column */
} Widths;

static Error *measure_row(void *context, const Cell *cells) {
    const Widths *widths = context;
    for (size_t i = 0; i < widths->table->column_count; i++) {
        char buffer[CELL_TEXT_SIZE];
        const size_t length = strlen(cell_for_reader(cells[i], buffer));
        if (length > widths->longest[i]) {
            widths->longest[i] = length;
        }
    }
    return NULL;
}

static bool fits_page(Pool *pool, Widths widths, TypeSize size, size_t longest_unbroken) {
    double width_pt = 0;
    for (size_t i = 0; i < widths.table->column_count; i++) {
        const char *title = column_title(pool, widths.table->columns[i].name);
        const size_t split = title_split(title, longest_unbroken);
        const size_t last_line = strlen(split > 0 ? title + split + 1 : title);
        const double characters =
            fmax((double)widths.longest[i], fmax((double)split, (double)last_line));
        width_pt += characters * CHARACTER_PT * size.scale + 2 * size.padding_pt;
    }
    return width_pt <= PAGE_PT;
}

static Error *write_fitted(Pool *pool, FILE *out, const Table *table) {
    Widths widths = {table, POOL_ARRAY(pool, size_t, table->column_count)};
    TRY(pool_check(pool));
    TRY(table_each_row(table, measure_row, &widths));
    if (fits_page(pool, widths, USUAL_SIZE, LONGEST_UNBROKEN_TITLE)) {
        return render_latex(out, table);
    }
    const TypeSize *size = SMALLER_SIZES;
    while (size < SMALLER_SIZES + COUNT_OF(SMALLER_SIZES) - 1 &&
           !fits_page(pool, widths, *size, 0)) {
        size++;
    }
    fprintf(out, "{%s\\setlength{\\tabcolsep}{%gpt}%%\n", size->command, size->padding_pt);
    TRY(write_tabular(out, table, 0));
    fputs("}\n", out);
    return NULL;
}

Error *render_latex_fitted(FILE *out, const Table *table) {
    Pool pool = {0};
    Error *error = write_fitted(&pool, out, table);
    pool_free(&pool);
    return error;
}
