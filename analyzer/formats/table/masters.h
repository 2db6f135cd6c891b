/* Each switch's master, as the `assignment` table of `place` gives them. */
#ifndef SDNSCOPE_FORMATS_TABLE_MASTERS_H
#define SDNSCOPE_FORMATS_TABLE_MASTERS_H

#include "formats/import_options.h"
#include "formats/input_file.h"

typedef struct {
    /* The node of each node's controller. Only a node of role `site` may have NO_INDEX. */
    const uint32_t *master_of_node;
    NodeSet controllers; /* those that the file names */
} Masters;

/* Refuses a file that leaves a switch out, or holds several placements. */
MUST_CHECK Error *masters_file_read(Pool *pool, const InputFile *file, const Topology *topology,
                                    const ImportOptions *options, Notes *notes, Masters *masters);

#endif
