/* A network from a table or a workbook: its links or its sites, with any table of its nodes. */
#ifndef SDNSCOPE_FORMATS_TABLE_NETWORK_H
#define SDNSCOPE_FORMATS_TABLE_NETWORK_H

#include "formats/draft/draft.h"
#include "formats/input_file.h"

/* `text` is decoded: delimited, aligned with spaces, or in brackets. */
MUST_CHECK Error *table_read_text(Draft *draft, const char *text);
MUST_CHECK Error *workbook_read(Draft *draft, const InputFile *file);

#endif
