/* A network as its file tells it: nodes and links in file order, with their places, before any
 * repair. Every reader fills a draft, and one path turns a draft into a topology:
 * its names are settled, then come merge.h and coordinates.h. */
#ifndef SDNSCOPE_FORMATS_DRAFT_DRAFT_H
#define SDNSCOPE_FORMATS_DRAFT_DRAFT_H

#include "formats/import_options.h"
#include "formats/input_file.h"

typedef struct {
    uint32_t line;
    uint32_t column; /* 0 where there is none */
} Place;

typedef enum { ROLE_COLUMN_ROLE, ROLE_COLUMN_CANDIDATE, ROLE_COLUMN_COUNT } RoleColumn;

typedef struct {
    Node node;        /* its name is the label, or NULL until names are settled */
    const char *id;   /* what the file's links call it */
    const char *dpid; /* or NULL; see dpids.h */
    const char *role_words[ROLE_COLUMN_COUNT]; /* a graph file's, until all have been seen */
    uint32_t line;
    bool declared;
} DraftNode;

typedef struct {
    Link link; /* source and target as written; a reverse field is set wherever it is stated */
    Place place;
    bool one_way; /* the file says that this listing has no way back */
} DraftLink;

typedef struct {
    const char *source; /* a node's id */
    const char *target;
    double rate_mbps;
    uint32_t line;
} DraftDemand;

/* What A-B and B-A in one file mean. */
typedef enum {
    PAIRS_PARALLEL, /* two links */
    PAIRS_MIRRORED, /* the two directions of one link */
    PAIRS_REQUIRED, /* the same, and a link that lacks one is a fault */
} Pairs;

/* What --input-format says that a table is. */
typedef enum { TABLE_ANY, TABLE_MATRIX, TABLE_EDGES, TABLE_ROCKETFUEL } TableKind;

typedef struct {
    Pool *pool; /* released when the import ends */
    const ImportOptions *options;
    const char *format;
    TableKind table_kind;
    Notes notes;
    Notes reading;         /* for `info --explain`; an id is the aspect, such as "layout" */
    bool unit_assumed;     /* nothing said what bare lengths are in, so they were taken as miles */
    bool costs_as_lengths; /* for want of any, and with no unit to confirm it */
    bool sheet;            /* places are a workbook's cells */
    Pairs pairs;
    bool bare_positions; /* coordinates came as x and y, with no word that they are degrees */
    bool links_made;     /* the reader has itself linked the sites, as --connect asks */
    /* The unit of bare delays where only custom says so, and --unit would overrule it. */
    Unit assumed_delay_unit;
    DraftNode *nodes;
    size_t node_count;
    size_t node_capacity;
    NameMap node_of_id;
    DraftLink *links;
    size_t link_count;
    size_t link_capacity;
    DraftDemand *demands;
    size_t demand_count;
    size_t demand_capacity;
    const char *more_replies; /* a controller's, given to --nodes; or NULL */
    const char **extra_columns;
    uint32_t extra_count;
} Draft;

#define DRAFT_NOTE(draft, id, ...)                                                                 \
    notes_add(&(draft)->notes, (draft)->pool, SEVERITY_NOTE, id, __VA_ARGS__)
#define DRAFT_WARN(draft, id, ...)                                                                 \
    notes_add(&(draft)->notes, (draft)->pool, SEVERITY_WARNING, id, __VA_ARGS__)
/* `aspect` is "format", "sheet", "block", "layout", "skipped", "column", "unit" or "nodes". */
#define DRAFT_EXPLAIN(draft, aspect, ...)                                                          \
    notes_add(&(draft)->reading, (draft)->pool, SEVERITY_NOTE, aspect, __VA_ARGS__)

/* The id of the note that says which unit a table's lengths were given. */
#define NOTE_TABLE_UNIT "table-unit"
/* And of the note that names the column which stands in for them. */
#define NOTE_COLUMN_AS_VALUE "column-as-value"
/* Takes both back, where the numbers turn out to be no lengths. */
void draft_forget_lengths(Draft *draft);

/* "D3". */
const char *place_address(Pool *pool, Place place);
/* "line 3, column 4", or in a workbook "cell D3". */
const char *draft_place(const Draft *draft, Place place);
/* Takes `error` and puts the place in front. NULL stays NULL. */
MUST_CHECK Error *draft_at(const Draft *draft, Place place, Error *error);

MAKES_ERROR Error *draft_error(const Draft *draft, Place place, const char *format, ...)
    PRINTF_LIKE(3);

/* Trims a name, turns line breaks and tabs into spaces, and refuses other control characters. */
MUST_CHECK Error *draft_clean_name(Draft *draft, const char *text, const char **name);
/* Finds the node with this id, or adds it. */
MUST_CHECK Error *draft_node(Draft *draft, const char *id, uint32_t line, uint32_t *index);
/* The same, but a second declaration is an error. */
MUST_CHECK Error *draft_declare_node(Draft *draft, const char *id, uint32_t line, uint32_t *index);
MUST_CHECK Error *draft_add_link(Draft *draft, const Link *link, Place place);
MUST_CHECK Error *draft_add_listing(Draft *draft, const DraftLink *listed);
MAKES_ERROR Error *draft_too_many_links(void);
/* Refuses a file that lists more links than the limit, counting both directions. */
MUST_CHECK Error *draft_check_link_count(size_t listed);

/* Gives every node a unique name: its label or id, with "#id" added where labels repeat. */
MUST_CHECK Error *draft_settle_names(Draft *draft);

#endif
