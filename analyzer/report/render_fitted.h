/* A table as aligned columns that fit a terminal's width. */
#ifndef SDNSCOPE_REPORT_RENDER_FITTED_H
#define SDNSCOPE_REPORT_RENDER_FITTED_H

#include "base/table.h"

#include <stdio.h>

typedef struct {
    size_t width;
    const char *main_columns; /* "a|b|c", which go first where not all fit; or "" */
    bool every_column;        /* those that do not fit follow below, in further blocks */
} Fit;

MUST_CHECK Error *render_fitted(FILE *out, Pool *pool, const Table *table, Fit fit);

#endif
