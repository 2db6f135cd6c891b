/* Tables as programs print them: Markdown, R, MATLAB, NumPy and JSON. */
#ifndef SDNSCOPE_FORMATS_TABLE_GRID_PRINTED_H
#define SDNSCOPE_FORMATS_TABLE_GRID_PRINTED_H

#include "formats/table/grid/grid.h"

/* A Markdown table's cells, quoted, without their markup and split by '|'. NULL for other text. */
const char *printed_markdown(Pool *pool, const char *text);
/* A matrix as R prints it, with spaces in place of "[,1]" and "[1,]". Other text is returned as it
 * is. */
const char *printed_r_matrix(Pool *pool, const char *text);

/* Whether it is a matrix typed as in MATLAB, `D = [0 5; 5 0];`, as Python's list of lists, or as
 * NumPy prints it. */
bool text_is_bracketed(const char *text);
/* Adds the rows of such text to the grid. */
MUST_CHECK Error *grid_from_brackets(const char *text, Grid *grid);

/* Whether it starts as a JSON object, or an array of them. */
bool text_is_json_rows(const char *text);
/* An array of objects, or that under the key `member`, as a sheet with their keys in row 1. */
MUST_CHECK Error *grid_from_json(Pool *pool, const char *text, const char *member, Grid *grid);

#endif
