/* A table with a row for each node: its coordinates, its role and its other columns. It adds to a
 * network's nodes, or is a list of sites that --connect links. */
#ifndef SDNSCOPE_FORMATS_TABLE_NODES_H
#define SDNSCOPE_FORMATS_TABLE_NODES_H

#include "formats/table/document.h"

/* After names are settled and before the draft is merged. */
MUST_CHECK Error *nodes_file_read(Draft *draft, const InputFile *file);
/* The same, from another table of the network's own file: that of --nodes-sheet, or else the one
 * that lists half of the nodes or more. A fault in the latter only draws a warning. */
MUST_CHECK Error *nodes_join_from(const Document *network);

/* Whether the block of a frame that is not yet outlined has coordinates, and nothing that could be
 * links. */
bool is_site_list(const Frame *frame);
/* Reads such a block under --connect, and else refuses it. */
MUST_CHECK Error *site_list_read(Frame *frame);

#endif
