/* Decoded text into a grid, by whichever way suits it. */
#ifndef SDNSCOPE_FORMATS_TABLE_GRID_DELIMITED_H
#define SDNSCOPE_FORMATS_TABLE_GRID_DELIMITED_H

#include "formats/table/grid/grid.h"

/* In a matrix's corner, these words keep links of length 0 from being read as gaps. */
#define BLANK_IS_NO_LINK "(blank = no link)"

/* Whether it starts as sdnscope's exports of a table do. */
bool text_is_export(const char *text);

/* Splits text at the delimiter that fits it, or reads MATLAB's and Python's brackets. */
MUST_CHECK Error *grid_from_text(Pool *pool, const char *text, Grid *grid);
/* The same where the cells under one of `headings` are lists. Their separators would outvote the
 * delimiter, so the header alone shows it. */
MUST_CHECK Error *grid_from_text_with_lists(Pool *pool, const char *text, const char *headings,
                                            Grid *grid);

#endif
