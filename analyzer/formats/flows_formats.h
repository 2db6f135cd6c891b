/* A file of flows in any format: REPETITA's demands, SNDlib's, or else a table. */
#ifndef SDNSCOPE_FORMATS_FLOWS_FORMATS_H
#define SDNSCOPE_FORMATS_FLOWS_FORMATS_H

#include "formats/import_options.h"
#include "formats/input_file.h"

/* The flows and the notes belong to `pool`. */
MUST_CHECK Error *flows_read(Pool *pool, const InputFile *file, const Topology *topology,
                             const ImportOptions *options, Notes *notes, FlowList *flows);

#endif
