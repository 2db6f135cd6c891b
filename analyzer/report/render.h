/* A result table as text, CSV, JSON or LaTeX. */
#ifndef SDNSCOPE_REPORT_RENDER_H
#define SDNSCOPE_REPORT_RENDER_H

#include "base/table.h"

#include <stdio.h>

typedef enum { FORMAT_TEXT, FORMAT_CSV, FORMAT_JSON, FORMAT_LATEX } TableFormat;
#define TABLE_FORMAT_CHOICES "text|csv|json|latex"

/* Fails as soon as the stream does. */
MUST_CHECK Error *render_table(FILE *out, const Table *table, TableFormat format);
MUST_CHECK Error *render_text(FILE *out, const Table *table);
MUST_CHECK Error *render_latex(FILE *out, const Table *table);
MUST_CHECK Error *stream_check(FILE *out);

enum { CELL_TEXT_SIZE = 40 };
/* Rounded for a reader. Text is returned as it is, and anything else in `buffer`. */
const char *cell_for_reader(Cell cell, char buffer[CELL_TEXT_SIZE]);
/* For a sentence: a percentage to one decimal, anything else to three digits or to a whole number.
 */
const char *number_for_prose(double value, bool percentage, char buffer[CELL_TEXT_SIZE]);
/* Text that LaTeX sets as itself. */
void write_latex_text(FILE *out, const char *text);
/* "hop_by_hop_mean_ms" as "Hop by hop mean (ms)". */
const char *column_title(Pool *pool, const char *name);

#endif
