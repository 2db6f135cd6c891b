#include "report/latex_files.h"

#include "base/text.h"
#include "report/readable.h"
#include "report/render_latex.h"
#include "study/headline.h"

#include <ctype.h>

/* More would not fit across a page, or on one. */
enum { MOST_COLUMNS = 7, MOST_ROWS = 60 };

static Error *write_table(FILE *out, const void *table) {
    return render_latex(out, table);
}

static Error *write_fitted_table(FILE *out, const void *table) {
    return render_latex_fitted(out, table);
}

static void write_macro(FILE *out, const char *key, const char *suffix, Cell value,
                        const char *unit) {
    if (value.type == CELL_EMPTY) {
        return;
    }
    fputs("\\newcommand{\\sdn", out);
    for (const char *at = key; *at; at++) {
        if (is_letter(*at)) {
            const bool starts_word = at == key || at[-1] == '_';
            fputc(starts_word ? toupper((unsigned char)*at) : *at, out);
        }
    }
    fprintf(out, "%s}{", suffix);
    char buffer[CELL_TEXT_SIZE];
    if (value.type == CELL_REAL) {
        write_latex_text(out, number_for_prose(value.real, same_text(unit, "%"), buffer));
    } else {
        write_latex_text(out, cell_for_reader(value, buffer));
    }
    fputs("}\n", out);
}

static Error *write_macros(FILE *out, const void *context) {
    const Table *headline = context;
    fputs("% Written by sdnscope. Numbers come without their units.\n"
          "% RangeLow to RangeHigh says how far a result may be off; Low to High is the interval "
          "of a mean.\n",
          out);
    for (size_t row = 0; row < headline->row_count; row++) {
        const char *key = table_text(headline, row, "key");
        if (strstr(key, HEADLINE_RANGE_MARK)) {
            continue;
        }
        const char *unit = table_text(headline, row, "unit");
        fprintf(out, "%% %s%s%s\n", table_text(headline, row, "finding"), *unit ? ", in " : "",
                unit);
        write_macro(out, key, "", table_cell(headline, row, "value"), unit);
        write_macro(out, key, "RangeLow", table_cell(headline, row, "range_low"), unit);
        write_macro(out, key, "RangeHigh", table_cell(headline, row, "range_high"), unit);
        write_macro(out, key, "Low", table_cell(headline, row, "ci_low"), unit);
        write_macro(out, key, "High", table_cell(headline, row, "ci_high"), unit);
        write_macro(out, key, "Site", table_cell(headline, row, "site"), unit);
    }
    return NULL;
}

static bool suits_a_paper(const Results *part, const Table *table) {
    if (same_text(table->name, "flows") ||
        word_in(part->command, "info|import|query|list|remove")) {
        return false;
    }
    return table->row_count > 0 && table->row_count <= MOST_ROWS;
}

static bool column_used(const Table *table, size_t column) {
    if (table->produce) {
        return true;
    }
    for (size_t row = 0; row < table->row_count; row++) {
        if (table->cells[row * table->column_count + column].type != CELL_EMPTY) {
            return true;
        }
    }
    return false;
}

static bool same_cell(Cell a, Cell b) {
    char first[CELL_TEXT_SIZE];
    char second[CELL_TEXT_SIZE];
    return same_text(cell_for_reader(a, first), cell_for_reader(b, second));
}

/* Whether the column is a setting of a simulation, and the rows differ in it. */
static bool tells_rows_apart(const Results *part, const Table *table, const char *column) {
    if (!same_text(part->command, "simulate") ||
        !word_in(column, "routing|load_mbps|sources|controllers")) {
        return false;
    }
    for (size_t row = 1; row < table->row_count; row++) {
        if (!same_cell(table_cell(table, 0, column), table_cell(table, row, column))) {
            return true;
        }
    }
    return false;
}

/* These are what a table of `score` is for, though they come late in it. So are those that qualify
 * its gaps, wherever some row has other than the usual value. */
static bool states_gap(const Results *part, const Table *table, const char *column) {
    if (!same_text(part->command, "score")) {
        return false;
    }
    const bool qualifies = word_in(column, "without_gap|proven_pct");
    const double usual = same_text(column, "proven_pct") ? 100 : 0;
    for (size_t row = 0; qualifies && row < table->row_count; row++) {
        if (table_number(table, row, column) != usual) {
            return true;
        }
    }
    return word_in(column, "gap_pct|ci_low_pct|ci_high_pct");
}

/* With the first few columns that hold anything, and those that say which row is which. */
static Error *stage_table(Folder *folder, const Results *part, const Table *table) {
    const char *label = folder_table_label(folder->report->run_results, part, table);
    Text shown = {.pool = folder->pool};
    size_t count = 0;
    for (size_t i = 0; i < table->column_count; i++) {
        const char *name = table->columns[i].name;
        const bool is_wanted = count < MOST_COLUMNS || states_gap(part, table, name);
        if ((is_wanted && column_used(table, i)) || tells_rows_apart(part, table, name)) {
            text_join(&shown, ",", name);
            count++;
        }
    }
    Table narrow;
    TRY(table_select(folder->pool, table, text_string(&shown), &narrow));
    /* The names of objectives and lists of sites make these wide. */
    const bool is_fitted = word_in(part->command, "place|score");
    return staging_write(folder->staging, pool_format(folder->pool, "%s.tex", label),
                         is_fitted ? write_fitted_table : write_table, &narrow);
}

static Error *stage_macros(Folder *folder) {
    Results picked = {.pool = folder->pool};
    headline_add(folder->report->run_results, folder->report->assumptions, &picked);
    TRY(results_check(&picked));
    if (picked.tables[0].row_count == 0) {
        return NULL;
    }
    return staging_write(folder->staging, "macros.tex", write_macros, &picked.tables[0]);
}

Error *latex_stage(Folder *folder) {
    const RunResults *run_results = folder->report->run_results;
    for (const Results *part = run_results->parts; part < run_results->parts + run_results->count;
         part++) {
        for (const Table *table = part->tables; table < part->tables + part->table_count; table++) {
            if (suits_a_paper(part, table)) {
                TRY(stage_table(folder, part, table));
            }
        }
    }
    return stage_macros(folder);
}
