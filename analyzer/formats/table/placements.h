/* A file of placements to score: a row each, with `controllers`, and perhaps `network` and `label`.
 * The rows may be of several networks, so their sites stay text; node_list.h finds the nodes. */
#ifndef SDNSCOPE_FORMATS_TABLE_PLACEMENTS_H
#define SDNSCOPE_FORMATS_TABLE_PLACEMENTS_H

#include "formats/import_options.h"
#include "formats/input_file.h"

/* What the row lacks is "". */
typedef struct {
    const char *controllers;
    const char *network;
    const char *label;
    const char *objective;
    uint32_t k;        /* as the row states it, or 0 */
    const char *place; /* "line 3" */
} PlacementRow;

typedef struct {
    PlacementRow *rows;
    size_t count;
    size_t capacity;
    bool names_networks;
    const char *metric; /* the first in a column `unit` that is no time; or NULL */
} PlacementRows;

/* Refuses a file without a placement. */
MUST_CHECK Error *placements_file_read(Pool *pool, const InputFile *file,
                                       const ImportOptions *options, Notes *notes,
                                       PlacementRows *rows);

#endif
