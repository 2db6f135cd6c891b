#include "formats/table/masters.h"

#include "formats/table/document.h"
#include "formats/table/rows/rows.h"

enum { FIELD_CONTROLLER = FIELD_KEY + 1, FIELD_K, FIELD_OBJECTIVE };

#define HOW_TO_WRITE "`place --table assignment --format csv` writes such a file"

static const FieldSchema FIELDS[] = {
    [FIELD_KEY] = {"switch", QUANTITY_TEXT, .names = "switch|node|name"},
    [FIELD_CONTROLLER] = {"controller", QUANTITY_TEXT, .names = "controller|master"},
    [FIELD_K] = {"k", QUANTITY_TEXT, .names = "k"},
    [FIELD_OBJECTIVE] = {"objective", QUANTITY_TEXT, .names = "objective"},
};

static const Schema SCHEMA = {
    .row = "switch",
    .whole = "masters",
    .header = "switch,controller",
    .fields = FIELDS,
    .field_count = COUNT_OF(FIELDS),
    .key_count = 1,
    .meaning_of = node_column_meaning,
    .others = OTHERS_LEFT_TO_CALLER,
    .is_side_file = true,
    .json_member = "assignment",
};

typedef struct {
    const Topology *topology;
    uint32_t *master_of_node;
    const char *placement; /* the k and objective of the first row */
} MastersFile;

static Error *set_master(MastersFile *file, const TableRow *row) {
    const char *controller = cell_name(row->fields[FIELD_CONTROLLER].text);
    const char *placement =
        pool_format(row->frame->draft->pool, "k = %.20s, %.60s", row->fields[FIELD_K].text,
                    row->fields[FIELD_OBJECTIVE].text);
    if (!file->placement) {
        file->placement = placement;
    }
    if (!same_text(placement, file->placement)) {
        return error_new("the file holds several placements (%s; %s); keep the rows of one, or run "
                         "place with one -k and one --objective",
                         file->placement, placement);
    }
    if (!*controller) {
        return error_new("a row needs a switch and its controller; correct this one");
    }
    uint32_t node = 0;
    TRY(topology_find_node(file->topology, row_name(row, FIELD_KEY), &node));
    if (file->master_of_node[node] != NO_INDEX) {
        return error_new("the switch '%s' is listed again; give each switch one row",
                         file->topology->nodes[node].name);
    }
    return topology_find_node(file->topology, controller, &file->master_of_node[node]);
}

static Error *add_row(void *context, const TableRow *row) {
    return draft_at(row->frame->draft, row->place, set_master(context, row));
}

static Error *outline(Frame *frame) {
    TRY(frame_outline(frame));
    if (!frame_has(frame, FIELD_CONTROLLER)) {
        return error_new("found no header such as switch,controller; " HOW_TO_WRITE);
    }
    return NULL;
}

static Fit masters_fit(Frame *frame) {
    Error *error = outline(frame);
    const Fit fit = error ? FIT_NOT : FIT_LIKELY;
    error_free(error);
    return fit;
}

static Error *read_block(MastersFile *file, Frame *frame) {
    TRY(outline(frame));
    TRY(frame_complete(frame));
    return rows_read(frame, add_row, file);
}

static Error *collect(MastersFile *file, Pool *pool, Masters *masters) {
    const Topology *topology = file->topology;
    bool *is_controller = POOL_ARRAY(pool, bool, topology->node_count);
    uint32_t *controllers = POOL_ARRAY(pool, uint32_t, topology->node_count);
    TRY(pool_check(pool));
    if (!file->placement) {
        return error_new("there are no switches in it; " HOW_TO_WRITE);
    }
    for (uint32_t node = 0; node < topology->node_count; node++) {
        if (file->master_of_node[node] != NO_INDEX) {
            is_controller[file->master_of_node[node]] = true;
        } else if (topology->nodes[node].role != NODE_ROLE_SITE) {
            return error_new("the switch '%s' has no master; list every switch of %s, as `place "
                             "--table assignment --format csv` does",
                             topology->nodes[node].name, topology->name);
        }
    }
    *masters = (Masters){file->master_of_node, {controllers, 0}};
    for (uint32_t node = 0; node < topology->node_count; node++) {
        if (is_controller[node]) {
            controllers[masters->controllers.count++] = node;
        }
    }
    return NULL;
}

static Error *read_masters(Draft *draft, const InputFile *input, MastersFile *file) {
    const NameIndex names = topology_names(draft->pool, file->topology);
    Document document = {.draft = draft,
                         .schema = &SCHEMA,
                         .known = &names,
                         .known_count = file->topology->node_count};
    Frame frame;
    TRY(document_open(&document, input));
    TRY(document_choose(&document, masters_fit, &frame));
    return document_finish(&document, &frame, read_block(file, &frame));
}

Error *masters_file_read(Pool *pool, const InputFile *file, const Topology *topology,
                         const ImportOptions *options, Notes *notes, Masters *masters) {
    MastersFile reader = {.topology = topology,
                          .master_of_node = POOL_ARRAY(pool, uint32_t, topology->node_count)};
    *masters = (Masters){0};
    TRY(pool_check(pool));
    for (uint32_t node = 0; node < topology->node_count; node++) {
        reader.master_of_node[node] = NO_INDEX;
    }
    Pool scratch = {0};
    Draft draft = side_draft(&scratch, options);
    Error *error = read_masters(&draft, file, &reader);
    if (!error) {
        side_draft_pass_on(&draft, "the masters' file", pool, notes);
        error = collect(&reader, pool, masters);
    }
    pool_free(&scratch);
    return error_wrap(error, "%s", file->path);
}
