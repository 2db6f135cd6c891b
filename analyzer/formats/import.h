/* From a file of any known format to a repaired, canonical topology. */
#ifndef SDNSCOPE_FORMATS_IMPORT_H
#define SDNSCOPE_FORMATS_IMPORT_H

#include "graph/topology.h"

enum { MAX_INPUT_BYTES = 2000000000, MAX_MATRIX_NODES = 16000, MAX_NESTING = 64 };

/* Each enum follows the order of its choices. */
typedef enum {
    INPUT_AUTO,
    INPUT_MATRIX,
    INPUT_EDGES,
    INPUT_XLSX,
    INPUT_GML,
    INPUT_GRAPHML,
    INPUT_JSON,
    INPUT_SNDLIB,
    INPUT_SNDLIB_XML,
    INPUT_ROCKETFUEL
} InputFormat;
#define INPUT_FORMAT_CHOICES "auto|matrix|edges|xlsx|gml|graphml|json|sndlib|sndlib-xml|rocketfuel"
typedef enum { ASYMMETRIC_ERROR, ASYMMETRIC_MIN, ASYMMETRIC_MAX, ASYMMETRIC_MEAN } Asymmetric;
#define ASYMMETRIC_CHOICES "error|min|max|mean"
typedef enum { MISSING_INFER, MISSING_DROP, MISSING_ERROR } MissingCoordinates;
#define MISSING_COORDINATES_CHOICES "infer|drop|error"
typedef enum { LABELS_AUTO, LABELS_BOTH, LABELS_ROWS, LABELS_COLUMNS, LABELS_NONE } Labels;
#define LABELS_CHOICES "auto|both|rows|columns|none"
typedef enum { DECIMAL_AUTO, DECIMAL_POINT, DECIMAL_COMMA } DecimalMark;
#define DECIMAL_CHOICES "auto|point|comma"

/* Zeroed, it detects everything. Strings are borrowed and may be NULL. */
typedef struct {
    InputFormat format;
    Unit unit;
    Asymmetric asymmetric;
    MissingCoordinates missing_coordinates;
    Labels labels;
    DecimalMark decimal;
    bool round_trip;
    const char *no_link;
    const char *sheet;
    const char *encoding;
    const char *length_column;
    const char *nodes_path;
} ImportOptions;

typedef struct {
    const char *path;  /* for messages */
    const char *bytes; /* NULL where the file is absent */
    size_t size;
} InputFile;

typedef struct {
    InputFile network;
    InputFile nodes;
    InputFile link_columns;
} InputFiles;

#define NODES_SUFFIX ".nodes.csv"
#define LINK_COLUMNS_SUFFIX ".link-columns.csv"

/* "a/b.csv" with `suffix` in place of its extension. */
const char *path_beside(Pool *pool, const char *path, const char *suffix);

/* Reads `path` ("-" is standard input) and the files beside it. */
MUST_CHECK Error *input_files_read(Pool *pool, const char *path, const ImportOptions *options,
                                   InputFiles *files);
/* The same for a bundled name. `files->network.bytes` stays NULL where there is no such name. */
MUST_CHECK Error *input_files_bundled(Pool *pool, const char *name, const ImportOptions *options,
                                      InputFiles *files);
MUST_CHECK Error *input_file_read(Pool *pool, const char *path, InputFile *file);

/* The topology lives in `pool`, is named after the file, and borrows nothing from `files`. */
MUST_CHECK Error *import_topology(Pool *pool, const InputFiles *files, const ImportOptions *options,
                                  Topology *topology);

#endif
