/* What one cell is, going by its text alone, and finding a name among others. */
#ifndef SDNSCOPE_FORMATS_TABLE_GRID_CELL_H
#define SDNSCOPE_FORMATS_TABLE_GRID_CELL_H

#include "base/name_map.h"
#include "formats/draft/values.h"

/* Neither blank, nor a number, nor a word for none. */
bool cell_is_name(const char *cell);
/* With either decimal mark, and perhaps a unit of length, time or rate. */
bool cell_is_number(const char *cell);
bool cell_is_nonzero(const char *cell);
/* A whole number from 0. */
bool cell_is_whole(const char *cell, double *number);
/* An "x" or the like, as people put on a matrix's diagonal. */
bool cell_is_crossed_out(const char *cell);
/* A mark or a word for "as above". */
bool cell_is_ditto(const char *cell);
/* As "source" or "From" does, and a lone letter does not. */
bool cell_names_end(const char *cell, Role end);

/* A name without the apostrophe that keeps a spreadsheet from running it as a formula. */
const char *cell_name(const char *cell);

/* Start from name_index_make. */
typedef struct {
    NameMap exact;
    NameMap folded;
    NameMap unpunctuated;
} NameIndex;

NameIndex name_index_make(Pool *pool);
/* Borrows the name, and keeps the first index that it is given. The pool remembers failures. */
void name_index_add(NameIndex *names, const char *name, uint32_t index);
/* By the cell's exact name, else in another case or spacing; NO_INDEX unless that gives one. */
uint32_t name_index_find(const NameIndex *names, const char *cell);
/* The same, or else as R rewrites a header: "Oslo S" as "Oslo.S", and "10" as "X10". */
uint32_t name_index_find_label(const NameIndex *names, const char *cell);

#endif
