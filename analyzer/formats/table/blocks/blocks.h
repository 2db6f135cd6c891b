/* From a grid to its blocks. A block is one table, with the text round it.
 *
 *     Distance (km)                        block 1: its title,
 *     ,A,B,,name,weight                    and a matrix in columns 1 to 3
 *     A,0,5,,A,2                           block 2: a list in columns 5 and 6
 *     B,5,0,,B,1
 *
 *     Latency (ms)                         block 3, since a title and a header follow data
 *     ,A,B
 *     A,0,3
 *     B,3,0
 *
 * An empty row or column alone splits nothing: what follows it must be a table of its own. */
#ifndef SDNSCOPE_FORMATS_TABLE_BLOCKS_BLOCKS_H
#define SDNSCOPE_FORMATS_TABLE_BLOCKS_BLOCKS_H

#include "formats/table/grid/cell.h"
#include "formats/table/grid/grid.h"

typedef struct {
    /* Its first column is the table's. Titles may still head it, the last comment among them. */
    Grid grid;
    const char *text; /* of the titles, comments and footnotes that were taken out */
    size_t titles;    /* how many rows above it were taken out, without comments */
    size_t commented; /* comments among its rows that are as wide as they are */
    Place footnote;   /* the first row below it that was taken out; line 0 where there is none */
    bool footnote_doubtful; /* that row could also be data */
} Block;

typedef struct {
    Block *items;
    size_t count;
    size_t capacity;
} Blocks;

/* In reading order. A row that starts with # is no comment if that cell is among `known`, which
 * may be NULL, or if another row names it. `literal` keeps rows that only seem to be footnotes. */
MUST_CHECK Error *blocks_find(Pool *pool, Grid *grid, const NameIndex *known, bool literal,
                              Blocks *blocks);
/* The cells from `first` to `last` as the one block. */
MUST_CHECK Error *blocks_from_range(Pool *pool, Grid *grid, Place first, Place last, bool literal,
                                    Blocks *blocks);

/* Adds its text, and its rows above its first number and above `line`. */
void block_add_titles(const Block *block, uint32_t line, Text *text);
/* Its cells in the file, as --range takes them: "B3:F8". */
const char *block_range(Pool *pool, const Block *block);
/* Its title, else its first row. */
const char *block_caption(Pool *pool, const Block *block);

#endif
