#include "formats/flows_formats.h"

#include "base/text.h"
#include "formats/benchmarks/repetita_demands.h"
#include "formats/graphs/sndlib_demands.h"
#include "formats/table/flows_file.h"
#include "formats/text/decode.h"

typedef struct {
    bool (*recognise)(const char *text);
    /* The flows belong to `pool`, and the notes go to the draft. */
    Error *(*read)(Draft *draft, const char *text, const Topology *topology, Pool *pool,
                   FlowList *flows);
} FlowsFormat;

static Error *find_ends(const Topology *topology, const DraftDemand *named, Demand *flow) {
    TRY(topology_find_node(topology, named->source, &flow->source));
    return topology_find_node(topology, named->target, &flow->target);
}

static Error *read_sndlib(Draft *draft, const char *text, const Topology *topology, Pool *pool,
                          FlowList *flows) {
    bool states_unit = false;
    TRY(sndlib_demands_read(draft, text, 0, &states_unit));
    TRY(POOL_RESERVE(pool, flows->items, flows->capacity, draft->demand_count));
    for (size_t i = 0; i < draft->demand_count; i++) {
        const DraftDemand *named = &draft->demands[i];
        Demand flow = {.rate_mbps = named->rate_mbps, .duration_s = INFINITY};
        TRY(draft_at(draft, (Place){named->line, 0}, find_ends(topology, named, &flow)));
        if (flow.source != flow.target) {
            flows->items[flows->count++] = flow;
        }
    }
    const size_t loops = draft->demand_count - flows->count;
    if (loops > 0) {
        DRAFT_NOTE(draft, "demand-loops", "%zu demand%s from a node to itself left out", loops,
                   plural(loops));
    }
    return NULL;
}

static const FlowsFormat FORMATS[] = {
    {text_is_repetita_demands, repetita_demands_read},
    {sndlib_has_demands, read_sndlib},
};

/* `*format` stays NULL for a table. */
static Error *find_format(Draft *draft, const InputFile *file, const FlowsFormat **format,
                          char **text) {
    if (input_is_zip(file)) {
        return NULL;
    }
    TRY(decode_text(draft->pool, file, draft->options->encoding, &draft->notes, text));
    for (size_t i = 0; !*format && i < COUNT_OF(FORMATS); i++) {
        if (FORMATS[i].recognise(*text)) {
            *format = &FORMATS[i];
        }
    }
    return NULL;
}

static Error *pass_on(const Draft *draft, const FlowList *flows, Pool *pool, Notes *notes) {
    TRY(pool_check(draft->pool));
    for (size_t i = 0; i < draft->notes.count; i++) {
        const Note *note = &draft->notes.items[i];
        notes_add(notes, pool, note->severity, "flows-file", "in the flows' file, %s", note->text);
    }
    if (flows->count == 0) {
        return error_new("there is no rate between two different nodes; add some");
    }
    return NULL;
}

Error *flows_read(Pool *pool, const InputFile *file, const Topology *topology,
                  const ImportOptions *options, Notes *notes, FlowList *flows) {
    Pool scratch = {0};
    Draft draft = {.pool = &scratch, .options = options, .node_of_id = {.pool = &scratch}};
    const FlowsFormat *format = NULL;
    char *text = NULL;
    *flows = (FlowList){0};
    Error *error = find_format(&draft, file, &format, &text);
    if (!error && format) {
        error = format->read(&draft, text, topology, pool, flows);
    }
    if (!error && format) {
        error = pass_on(&draft, flows, pool, notes);
    }
    pool_free(&scratch);
    if (error || format) {
        return error_wrap(error, "%s", file->path);
    }
    return flows_file_read(pool, file, topology, options, notes, flows);
}
