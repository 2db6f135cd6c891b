/* A table as a booktabs tabular. */
#ifndef SDNSCOPE_REPORT_RENDER_LATEX_H
#define SDNSCOPE_REPORT_RENDER_LATEX_H

#include "base/table.h"

#include <stdio.h>

MUST_CHECK Error *render_latex(FILE *out, const Table *table);
/* The same, in smaller type where it would be wider than a page. */
MUST_CHECK Error *render_latex_fitted(FILE *out, const Table *table);
/* Text that LaTeX sets as itself. */
void write_latex_text(FILE *out, const char *text);

#endif
