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
typedef enum { PARALLEL_UNSTATED, PARALLEL_SUM, PARALLEL_SHORTEST, PARALLEL_WIDEST } ParallelRule;
#define PARALLEL_CHOICES "sum|shortest|widest"
typedef enum { ROUNDING_NEAREST, ROUNDING_DOWN, ROUNDING_NONE } Rounding;
#define ROUNDING_CHOICES "nearest|down|none"

/* The options that only some files have a use for. */
typedef enum {
    HEED_UNIT,
    HEED_ASYMMETRIC,
    HEED_MISSING_COORDINATES,
    HEED_LABELS,
    HEED_DECIMAL,
    HEED_ROUND_TRIP,
    HEED_NO_LINK,
    HEED_ENCODING,
    HEED_LENGTH_COLUMN,
    HEED_PARALLEL,
    HEED_ROUNDING,
    HEED_COUNT
} Heed;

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
    bool round_trip;
    const char *no_link;
    const char *sheet;
    const char *encoding;
    const char *length_column;
    const char *nodes_path;
    bool *heeded; /* by Heed, for the readers to fill in; or NULL */
} ImportOptions;

/* A reader calls this where the option bears on what it reads. */
static inline void import_heed(const ImportOptions *options, Heed option) {
    if (options->heeded) {
        options->heeded[option] = true;
    }
}

#endif
