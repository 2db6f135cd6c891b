#include "formats/flows_formats.h"

#include "base/text.h"
#include "formats/benchmarks/repetita_demands.h"
#include "formats/graphs/sndlib_demands.h"
#include "formats/table/document.h"
#include "formats/table/flows.h"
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
    import_use(draft->options, USE_UNIT);
    TRY(sndlib_demands_read(draft, text, draft->options->rate_mbps, &states_unit));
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

static Error *read_any(Draft *draft, const InputFile *file, const Topology *topology, Pool *pool,
                       FlowList *flows) {
    if (input_is_zip(file)) {
        return flows_table_read(draft, file, NULL, topology, pool, flows);
    }
    char *text = NULL;
    TRY(decode_text(draft->pool, file, draft->options->encoding, &draft->notes, &text));
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++) {
        if (FORMATS[i].recognise(text) && draft->options->sheet) {
            return error_usage("--flows-sheet is for .xlsx workbooks, and this is not one");
        }
        if (FORMATS[i].recognise(text)) {
            return FORMATS[i].read(draft, text, topology, pool, flows);
        }
    }
    return flows_table_read(draft, file, text, topology, pool, flows);
}

Error *flows_read(Pool *pool, const InputFile *file, const Topology *topology,
                  const ImportOptions *options, Notes *notes, FlowList *flows) {
    Pool scratch = {0};
    Draft draft = side_draft(&scratch, options);
    *flows = (FlowList){0};
    Error *error = read_any(&draft, file, topology, pool, flows);
    error = error_first(error, pool_check(&scratch));
    if (!error && flows->count == 0) {
        error = error_new("there is no rate between two different nodes; add some");
    }
    if (!error) {
        side_draft_pass_on(&draft, "the flows' file", pool, notes);
    }
    pool_free(&scratch);
    return error_wrap(error, "%s", file->path);
}
