#include "formats/input_formats.h"

#include "base/text.h"
#include "formats/refused/binaries.h"
#include "formats/refused/texts.h"
#include "formats/table/grid/delimited.h"
#include "formats/table/network.h"
#include "formats/text/decode.h"

/* Each is defined in its file in graphs/. */
extern const InputFormat GML_FORMAT;
extern const InputFormat GRAPHML_FORMAT;
extern const InputFormat NETWORKX_EDGES_FORMAT;
extern const InputFormat NODE_LINK_FORMAT;
extern const InputFormat SNDLIB_FORMAT;
extern const InputFormat SNDLIB_XML_FORMAT;

/* And these in benchmarks/. */
extern const InputFormat BRITE_FORMAT;
extern const InputFormat INET_FORMAT;
extern const InputFormat OR_LIBRARY_FORMAT;
extern const InputFormat PMEDCAP_FORMAT;
extern const InputFormat REPETITA_FORMAT;
extern const InputFormat ROCKETFUEL_WEIGHTS_FORMAT;
extern const InputFormat TABLE_LIKE_OR_LIBRARY;
extern const InputFormat TABLE_LIKE_WEIGHTS;
extern const InputFormat TSPLIB_FORMAT;

/* And these in controllers/. */
extern const InputFormat FLOODLIGHT_FORMAT;
extern const InputFormat ONOS_FORMAT;
extern const InputFormat OPENDAYLIGHT_FORMAT;
extern const InputFormat RYU_FORMAT;

static const InputFormat WORKBOOK = {
    .name = "xlsx",
    .recognise_bytes = input_is_zip,
    .read_bytes = workbook_read,
    .tabular = true,
};

static const InputFormat MATRIX = {
    .name = "matrix",
    .read = table_read_text,
    .tabular = true,
    .table_kind = TABLE_MATRIX,
};

static const InputFormat EDGES = {
    .name = "edges",
    .read = table_read_text,
    .tabular = true,
    .table_kind = TABLE_EDGES,
};

static const InputFormat ROCKETFUEL = {
    .name = "rocketfuel",
    .read = table_read_text,
    .tabular = true,
    .table_kind = TABLE_ROCKETFUEL,
};

/* An export is recognised ahead of the rest, since a node's name in it could look like another
 * format's signature. */
static const InputFormat ANY_TABLE = {
    .name = "table",
    .detected_only = true,
    .recognise = text_is_export,
    .read = table_read_text,
    .tabular = true,
};

/* A test holds INPUT_FORMAT_CHOICES to these rows, and the fuzz targets follow from the choices. */
const InputFormat *const INPUT_FORMATS[] = {
    &WORKBOOK,
    &ANY_TABLE,
    &GRAPHML_FORMAT,
    &SNDLIB_XML_FORMAT,
    &OPENDAYLIGHT_FORMAT,
    &ONOS_FORMAT,
    &FLOODLIGHT_FORMAT,
    &RYU_FORMAT,
    &NODE_LINK_FORMAT,
    &SNDLIB_FORMAT,
    &GML_FORMAT,
    &OTHER_MARKUP,
    &NETWORKX_EDGES_FORMAT,
    &REPETITA_FORMAT,
    &BRITE_FORMAT,
    &TSPLIB_FORMAT,
    &INET_FORMAT,
    &PMEDCAP_FORMAT,
    &OR_LIBRARY_FORMAT,
    &ROCKETFUEL_WEIGHTS_FORMAT,
    &TABLE_LIKE_OR_LIBRARY,
    &TABLE_LIKE_WEIGHTS,
    &MATRIX,
    &EDGES,
    &ROCKETFUEL,
};
const size_t INPUT_FORMAT_COUNT = COUNT_OF(INPUT_FORMATS);

Error *input_format_named(const char *name, const InputFormat **format) {
    *format = NULL;
    if (!name || word_in(name, "auto")) {
        return NULL;
    }
    for (size_t i = 0; i < INPUT_FORMAT_COUNT; i++) {
        if (!INPUT_FORMATS[i]->detected_only && word_in(name, INPUT_FORMATS[i]->name)) {
            *format = INPUT_FORMATS[i];
            return NULL;
        }
    }
    return error_usage("there is no input format '%s'; choose from " INPUT_FORMAT_CHOICES, name);
}

static bool overruled(const InputFormat *format, const InputFormat *named) {
    return named && format->overruled_by && word_in(named->name, format->overruled_by);
}

const InputFormat *input_format_of_bytes(const InputFile *file, const InputFormat *named) {
    const InputFormat *refused = refused_binary(file);
    if (refused) {
        return refused;
    }
    for (size_t i = 0; i < INPUT_FORMAT_COUNT; i++) {
        const InputFormat *format = INPUT_FORMATS[i];
        if (format->recognise_bytes && !overruled(format, named) && format->recognise_bytes(file)) {
            return format;
        }
    }
    return named && named->read_bytes ? named : NULL;
}

const InputFormat *input_format_of_text(const char *text, const InputFormat *named) {
    if (named && !named->tabular) {
        return named;
    }
    const InputFormat *refused = text_is_export(text) ? NULL : refused_text(text);
    if (refused && !overruled(refused, named)) {
        return refused;
    }
    for (size_t i = 0; i < INPUT_FORMAT_COUNT; i++) {
        const InputFormat *format = INPUT_FORMATS[i];
        /* Naming a kind of table rules out the graph formats, but not a refusal. */
        const bool possible = !named || format->tabular || format->refusal;
        if (possible && !overruled(format, named) && format->recognise && format->recognise(text)) {
            return format;
        }
    }
    return named ? named : &ANY_TABLE;
}
