/* What the user says about a file. All of formats/ may include this. */
#ifndef SDNSCOPE_FORMATS_IMPORT_OPTIONS_H
#define SDNSCOPE_FORMATS_IMPORT_OPTIONS_H

#include "graph/topology.h"

/* The names of the rows in input_formats.c that a user may choose. Each gets a fuzz target. */
#define INPUT_FORMAT_CHOICES                                                                       \
    "auto|matrix|edges|xlsx|gml|graphml|json|sndlib|sndlib-xml|rocketfuel|"                        \
    "repetita|brite|inet|or-library|pmedcap|tsplib|rocketfuel-weights|onos|opendaylight|ryu|"      \
    "floodlight"

/* Each enum follows the order of its choices. */
typedef enum {
    ASYMMETRIC_ERROR,
    ASYMMETRIC_MIN,
    ASYMMETRIC_MAX,
    ASYMMETRIC_MEAN,
    ASYMMETRIC_LAST
} Asymmetric;
#define ASYMMETRIC_CHOICES "error|min|max|mean|last"
typedef enum { MISSING_INFER, MISSING_DROP, MISSING_ERROR } MissingCoordinates;
#define MISSING_COORDINATES_CHOICES "infer|drop|error"
typedef enum { LABELS_AUTO, LABELS_BOTH, LABELS_ROWS, LABELS_COLUMNS, LABELS_NONE } Labels;
#define LABELS_CHOICES "auto|both|rows|columns|none"
typedef enum { DECIMAL_AUTO, DECIMAL_POINT, DECIMAL_COMMA } DecimalMark;
#define DECIMAL_CHOICES "auto|point|comma"
/* CONNECT_NONE is the option's absence, and no choice. */
typedef enum { CONNECT_NONE, CONNECT_COMPLETE, CONNECT_GABRIEL } Connect;
#define CONNECT_CHOICES "complete|gabriel"
/* PARALLEL_UNSTATED is the option's absence: it sums, and warns where the links differ. */
typedef enum {
    PARALLEL_UNSTATED,
    PARALLEL_SUM,
    PARALLEL_SHORTEST,
    PARALLEL_WIDEST,
    PARALLEL_MEDIAN
} ParallelRule;
#define PARALLEL_CHOICES "sum|shortest|widest|median"
/* What a traffic matrix's rows are. ROWS_UNSTATED is the option's absence. */
typedef enum { ROWS_UNSTATED, ROWS_SOURCES, ROWS_TARGETS } MatrixRows;
#define ROWS_CHOICES "sources|targets"
typedef enum { ROUNDING_NEAREST, ROUNDING_DOWN, ROUNDING_NONE } Rounding;
#define ROUNDING_CHOICES "nearest|down|none"

/* The options that only some files have a use for. */
typedef enum {
    USE_UNIT,
    USE_ASYMMETRIC,
    USE_MISSING_COORDINATES,
    USE_LABELS,
    USE_DECIMAL,
    USE_ROUND_TRIP,
    USE_NO_LINK,
    USE_ENCODING,
    USE_VALUE_COLUMN,
    USE_PARALLEL,
    USE_ROUNDING,
    USE_BLOCK,
    USE_RANGE,
    USE_LITERAL,
    USE_ROWS,
    USE_NODES_TABLE,
    USE_COUNT
} ImportUse;

/* Zeroed, it detects everything. Strings are borrowed and may be NULL. */
typedef struct {
    const char *format_name; /* one of INPUT_FORMAT_CHOICES */
    Unit unit;
    Asymmetric asymmetric;
    MissingCoordinates missing_coordinates;
    Labels labels;
    DecimalMark decimal;
    Connect connect;
    ParallelRule parallel;
    Rounding rounding;
    MatrixRows rows;
    bool asymmetric_fields; /* `asymmetric` also applies to bandwidths, loads and costs */
    bool round_trip;
    bool literal;
    uint32_t block;   /* from 1 */
    double rate_mbps; /* in a bare 1 of a file of flows */
    const char *range;
    const char *no_link;
    const char *sheet;
    const char *encoding;
    const char *value_column; /* of lengths, or of a file of flows' rates */
    const char *nodes_path;
    const char *nodes_sheet;
    uint32_t nodes_block;
    bool *used; /* by ImportUse, for the readers to fill in; or NULL */
} ImportOptions;

/* A reader calls this where the option bears on what it reads. */
static inline void import_use(const ImportOptions *options, ImportUse option) {
    if (options->used) {
        options->used[option] = true;
    }
}

#endif
