/* A table of flows: a traffic matrix, a matrix on each line, or a list of source, target,
 * rate_mbps, and optionally start_s, duration_s and a time stamp. */
#ifndef SDNSCOPE_FORMATS_TABLE_FLOWS_H
#define SDNSCOPE_FORMATS_TABLE_FLOWS_H

#include "formats/draft/draft.h"
#include "formats/input_file.h"

/* `text` is the decoded file, or NULL for a workbook. The flows belong to `pool`, and the notes go
 * to the draft. */
MUST_CHECK Error *flows_table_read(Draft *draft, const InputFile *file, const char *text,
                                   const Topology *topology, Pool *pool, FlowList *flows);

#endif
