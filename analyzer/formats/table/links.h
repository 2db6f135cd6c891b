/* A network's links, from a distance matrix or an edge list. Rocketfuel's latencies are one too. */
#ifndef SDNSCOPE_FORMATS_TABLE_LINKS_H
#define SDNSCOPE_FORMATS_TABLE_LINKS_H

#include "formats/table/document.h"

extern const Schema LINKS_SCHEMA;

/* Outlines and completes the frame, and adds its nodes and links to its draft. */
MUST_CHECK Error *links_read(Frame *frame);
/* Fails, before any link is built, where a completed list surely joins more than `most` pairs. */
MUST_CHECK Error *links_check_limit(const Frame *frame, size_t most);

/* An edge list beside a matrix, whose columns fill in what a matrix cannot hold. */
MUST_CHECK Error *link_columns_read(Draft *draft, const InputFile *file, Topology *topology);

#endif
