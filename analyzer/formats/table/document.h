/* The one path from a file to a table, for links, flows, nodes and masters alike:
 *
 *     file → grid/ → blocks/ → frame/ → rows/ → what the caller builds
 *
 * A document is a file's sheets and their blocks, and chooses the block that a caller means. */
#ifndef SDNSCOPE_FORMATS_TABLE_DOCUMENT_H
#define SDNSCOPE_FORMATS_TABLE_DOCUMENT_H

#include "formats/table/frame/frame.h"
#include "formats/table/grid/xlsx_sheet.h"

typedef struct {
    const char *name; /* NULL for a text */
    Worksheet cells;
    Blocks blocks;
    const char *failure; /* why its cells cannot be read; or NULL */
} Sheet;

/* Start from the first four members. */
typedef struct {
    Draft *draft;
    const Schema *schema;
    const NameIndex *known; /* the network's nodes, for a file beside it; else NULL */
    uint32_t known_count;

    Sheet *sheets; /* the one that the user named, or else the first visible one, comes first */
    size_t sheet_count;
    size_t tab_count;
    const char *tab_names;
    bool incomplete;    /* there are more sheets than were looked at */
    Sheet *nodes_sheet; /* the one that --nodes-sheet names in the network's file; or NULL */
    Sheet *sheet;       /* the chosen ones */
    const Block *block;
    uint32_t series_block; /* the user's number, where the caller has to find that block; else 0 */
} Document;

/* How likely a block is to be the one that is wanted. */
typedef enum {
    FIT_NOT,
    FIT_OTHER_KIND,     /* a list of sites, where links are wanted */
    FIT_POSSIBLE,       /* by its shape alone */
    FIT_OTHER_QUANTITY, /* traffic, where distances are wanted */
    FIT_LIKELY,         /* even if a fault keeps it from being read */
} Fit;

/* The frame is not yet outlined, and its notes are thrown away. */
typedef Fit (*FitTest)(Frame *frame);

/* Outlines the frame, and judges it as a matrix or a list of pairs. */
Fit pairs_fit(Frame *frame);
/* What an outlined frame says of its values: its titles, with its header or its corner cell. */
const char *frame_wording(const Frame *frame);

MUST_CHECK Error *document_open(Document *document, const InputFile *file);
/* `text` is decoded. */
MUST_CHECK Error *document_open_text(Document *document, const char *text);
/* Goes by the options, else by the test, and refuses a choice among equals. */
MUST_CHECK Error *document_choose(Document *document, FitTest test, Frame *frame);
/* A frame for any of its blocks, not yet outlined. */
Frame document_frame(const Document *document, const Sheet *sheet, const Block *block);
/* Runs the test on that frame. */
Fit document_fit(const Document *document, const Sheet *sheet, const Block *block, FitTest test);
/* Takes the outcome of reading the chosen block, and adds what only a workbook's cells show. */
MUST_CHECK Error *document_finish(const Document *document, const Frame *frame, Error *error);

/* A draft that takes the notes on a file beside the network. */
Draft side_draft(Pool *pool, const ImportOptions *options);
/* Copies them to `notes`, each after "in SOURCE, ". */
void side_draft_pass_on(const Draft *side, const char *source, Pool *pool, Notes *notes);
NameIndex topology_names(Pool *pool, const Topology *topology);

#endif
