#include "formats/table/flows.h"

#include "base/sort.h"
#include "base/string_set.h"
#include "formats/table/document.h"
#include "formats/table/rows/rows.h"

#include <stdlib.h>

enum { FIELD_RATE = FIELD_VALUE, FIELD_START, FIELD_DURATION, FIELD_TIME };

static const FieldSchema FIELDS[] = {
    [FIELD_SOURCE] = {"source", QUANTITY_TEXT, .role = ROLE_SOURCE},
    [FIELD_TARGET] = {"target", QUANTITY_TEXT, .role = ROLE_TARGET},
    [FIELD_RATE] = {"rate", QUANTITY_RATE,
                    .names = "rate|flowrate|bitrate|datarate|traffic|demand|throughput",
                    .role = ROLE_FIELD, .field = LINK_LOAD,
                    .words = "rate|bitrate|traffic|demand|throughput|load"},
    [FIELD_START] = {"start", QUANTITY_SECONDS, .names = "start|starttime", .words = "start"},
    [FIELD_DURATION] = {"duration", QUANTITY_SECONDS, .words = "duration"},
    [FIELD_TIME] = {"time stamp", QUANTITY_STAMP,
                    .words = "time|timestamp|datetime|date|ts|epoch|hour|day|week|month|year|"
                             "period|interval|slot|snapshot|zeit|datum|heure|fecha|hora|scenario"},
};

/* A capacity gives the rate only where nothing else does, but a bandwidth may be what is asked for.
 */
static Meaning flow_column_meaning(const char *heading) {
    const Meaning meaning = link_column_meaning(heading);
    return meaning.role == ROLE_FIELD && meaning.field == LINK_BANDWIDTH &&
                   text_has_word(heading, "bandwidth|bw")
               ? (Meaning){.role = ROLE_WEIGHT}
               : meaning;
}

static const Schema SCHEMA = {
    .row = "flow",
    .whole = "flows",
    .header = "source,target,rate_mbps",
    .fields = FIELDS,
    .field_count = COUNT_OF(FIELDS),
    .key_count = 2,
    .meaning_of = flow_column_meaning,
    .stand_ins = "volume|flow|capacity",
    .others = OTHERS_WARNED_OF,
    .is_side_file = true,
    .has_series = true,
    .json_member = "flows",
    .options = {.sheet = "--flows-sheet",
                .block = "--flows-block",
                .column = "--flows-column",
                .unit = "--flows-unit"},
};

typedef struct {
    const Topology *topology;
    Pool *pool;
    FlowList *flows;
    uint32_t *node_of_label; /* one more than the topology's index, or 0 so far */
    const char *stamp;       /* of the rows that are wanted; NULL for all */
    Text row_stamp;
    size_t above; /* rates, by their side of the diagonal */
    size_t below;
    size_t diagonal;
    size_t own_rows; /* of a list: those from a node to itself */
    size_t blanks;
} Reader;

static Fit flows_fit(Frame *frame) {
    const Fit fit = pairs_fit(frame);
    if (fit != FIT_LIKELY) {
        return fit;
    }
    const char *wording = frame_wording(frame);
    const Statement stated = statement_of_prose(wording);
    const bool has_rate =
        frame->layout.is_matrix && states(&stated, DIMENSION_RATE, STATED_IN_PROSE);
    const bool is_other = text_speaks_of_measure(wording) && !text_speaks_of_traffic(wording) &&
                          !has_rate && !frame_has(frame, FIELD_START);
    return is_other || !frame_has_value(frame) ? FIT_OTHER_QUANTITY : FIT_LIKELY;
}

/* Abilene's and GÉANT's series have a whole matrix on each line, perhaps after its time. */
static Error *choose_line(Document *document, Frame *frame) {
    const Grid *grid = &frame->block.grid;
    const uint32_t size = frame->known_count;
    const size_t cells = (size_t)size * size;
    const uint32_t width = grid->rows[grid->row_count - 1].end;
    /* A title, or the header 0,1,2... that pandas gives. */
    const bool is_numbered =
        word_in(grid_cell(grid, 0, width - cells), "0") &&
        word_in(grid_cell(grid, 0, width - 1), pool_format(frame->draft->pool, "%zu", cells - 1));
    const size_t first = grid->row_count > 1 && (is_numbered || grid->rows[0].end + 1 < width);
    bool fits = size > 2 && (width == cells || width == cells + 1) && grid->row_count != width;
    for (size_t row = first; fits && row < grid->row_count; row++) {
        fits = grid->rows[row].end == width && !cell_is_name(grid_cell(grid, row, 1));
    }
    if (!fits) {
        return NULL;
    }
    const size_t lines = grid->row_count - first;
    const uint32_t wanted = document->series_block;
    if (wanted > lines || (wanted == 0 && lines > 1)) {
        return error_new("each of its %zu line%s holds a whole matrix of the %u nodes; choose one "
                         "with --flows-block, from 1 to %zu",
                         lines, plural(lines), size, lines);
    }
    Text titles = {.pool = frame->draft->pool};
    text_add(&titles, frame->block.text);
    if (first > 0) {
        grid_row_add_text(grid, 0, &titles);
    }
    const size_t row = first + (wanted > 0 ? wanted - 1 : 0);
    DRAFT_NOTE(frame->draft, "matrix-line", "%s was read as a whole matrix, row by row",
               draft_place(frame->draft, grid_row_place(grid, row)));
    frame->block.grid = grid_fold_row(titles.pool, grid, row, width - (uint32_t)cells, size);
    frame->block.text = text_string(&titles);
    frame->draft->table_kind = TABLE_MATRIX;
    document->series_block = 0;
    return pool_check(titles.pool);
}

/* The cells of all its columns of time. */
static void stamp_of(const Frame *frame, const Cells *cells, Text *stamp) {
    text_clear(stamp);
    for (uint32_t i = 0; i < cells->count && i < frame->list.width; i++) {
        if (frame->list.field_of[i] == FIELD_TIME) {
            text_join(stamp, " ", cells->cells[i]);
        }
    }
}

/* Runs of digits go by their value, so that 9:55 is before 10:00. */
static int in_time_order(const void *left, const void *right) {
    const char *a = *(const char *const *)left;
    const char *b = *(const char *const *)right;
    int order = 0;
    while (order == 0 && (*a || *b)) {
        char *rest[2];
        if (is_digit(*a) && is_digit(*b)) {
            const double x = strtod(a, &rest[0]);
            const double y = strtod(b, &rest[1]);
            order = COMPARE(x, y);
            a = rest[0];
            b = rest[1];
        } else {
            order = (unsigned char)*a++ - (unsigned char)*b++;
        }
    }
    return order != 0 ? order : strcmp(*(const char *const *)left, *(const char *const *)right);
}

static Error *list_stamps(Frame *frame, StringSet *stamps) {
    Pool *pool = frame->draft->pool;
    NameMap seen = {.pool = pool};
    Text stamp = {.pool = pool};
    for (size_t row = 0; row < frame->body.row_count && frame_has(frame, FIELD_TIME); row++) {
        cells_load(&frame->cells, &frame->body, row);
        stamp_of(frame, &frame->cells, &stamp);
        if (!frame->list.rows[row].skipped &&
            name_map_get(&seen, text_string(&stamp)) == NO_INDEX) {
            TRY(POOL_RESERVE(pool, stamps->items, stamps->capacity, stamps->count + 1));
            stamps->items[stamps->count] = pool_string(pool, text_string(&stamp));
            TRY(name_map_put(&seen, stamps->items[stamps->count++], 1));
        }
    }
    if (stamps->count > 1) {
        qsort(stamps->items, stamps->count, sizeof *stamps->items, in_time_order);
    }
    return NULL;
}

static Error *choose_stamp(const Document *document, Frame *frame, Reader *flows) {
    Draft *draft = frame->draft;
    const uint32_t wanted = document->series_block;
    StringSet stamps = {0};
    TRY(list_stamps(frame, &stamps));
    if (wanted > 1 && wanted > stamps.count) {
        return error_new("there is no block %u for --flows-block; the file has only %zu", wanted,
                         stamps.count > 0 ? stamps.count : 1);
    }
    if (stamps.count < 2) {
        return NULL;
    }
    if (wanted > 0) {
        flows->stamp = stamps.items[wanted - 1];
        DRAFT_NOTE(draft, "time-stamp", "read the flows of '%.60s', time stamp %u of %zu",
                   flows->stamp, wanted, stamps.count);
        return NULL;
    }
    DRAFT_WARN(
        draft, "time-stamps-added",
        "the flows of %zu time stamps, '%.60s' to '%.60s', were added up as if all ran at once; %s",
        stamps.count, stamps.items[0], stamps.items[stamps.count - 1],
        document->sheet->blocks.count > 1
            ? "save this table alone, and choose one with --flows-block"
            : "choose one by its number with --flows-block");
    return NULL;
}

static Error *find_node(const Reader *flows, const Frame *frame, uint32_t label, uint32_t *node) {
    if (flows->node_of_label[label] == 0) {
        TRY(draft_at(frame->draft, frame->labels[label].place,
                     topology_find_node(flows->topology, frame->labels[label].name, node)));
        flows->node_of_label[label] = *node + 1;
    }
    *node = flows->node_of_label[label] - 1;
    return NULL;
}

static Error *match_labels(const Reader *flows, const Frame *frame) {
    const Topology *topology = flows->topology;
    bool *taken = POOL_ARRAY(frame->draft->pool, bool, topology->node_count);
    TRY(pool_check(frame->draft->pool));
    if (!frame->matrix.named && frame->label_count != topology->node_count) {
        return error_new("this reads as a matrix of %zu nodes without labels, but %s has %u; label "
                         "its rows and columns, or give a list the header %s",
                         frame->label_count, topology->name, topology->node_count, SCHEMA.header);
    }
    for (uint32_t label = 0; label < frame->label_count; label++) {
        uint32_t node = 0;
        Error *unknown = find_node(flows, frame, label, &node);
        TRY(frame->matrix.named
                ? unknown
                : error_wrap(unknown, "a matrix without labels is for nodes that are numbered from "
                                      "0 or 1, so add a row of names"));
        if (taken[node]) {
            return draft_error(frame->draft, frame->labels[label].place,
                               "two labels name the node '%s'; keep one of them",
                               topology->nodes[node].name);
        }
        taken[node] = true;
    }
    return NULL;
}

static Error *add_flow(void *context, const TableRow *row) {
    Reader *flows = context;
    const Frame *frame = row->frame;
    Demand flow = {.rate_mbps = row_number(row, FIELD_RATE),
                   .start_s = fmax(row_number(row, FIELD_START), 0),
                   .duration_s = fmin(row_number(row, FIELD_DURATION), INFINITY)};
    if (flows->stamp) {
        stamp_of(frame, row->cells, &flows->row_stamp);
        if (!same_text(text_string(&flows->row_stamp), flows->stamp)) {
            return NULL;
        }
    }
    TRY(find_node(flows, frame, row->keys[FIELD_SOURCE], &flow.source));
    if (row->keys[FIELD_TARGET] == NO_INDEX) {
        return NULL;
    }
    TRY(find_node(flows, frame, row->keys[FIELD_TARGET], &flow.target));
    if (flow.source == flow.target) {
        flows->own_rows++;
        flows->diagonal += flow.rate_mbps > 0;
        return NULL;
    }
    flows->blanks += isnan(flow.rate_mbps) != 0;
    if (isnan(flow.rate_mbps) || (flow.rate_mbps == 0 && frame->layout.is_matrix)) {
        return NULL;
    }
    flows->above += row->keys[FIELD_SOURCE] < row->keys[FIELD_TARGET];
    flows->below += row->keys[FIELD_SOURCE] > row->keys[FIELD_TARGET];
    TRY(POOL_RESERVE(flows->pool, flows->flows->items, flows->flows->capacity,
                     flows->flows->count + 1));
    flows->flows->items[flows->flows->count++] = flow;
    return NULL;
}

static bool repeats_pair(const Frame *frame) {
    NameMap seen = {.pool = frame->draft->pool};
    size_t count = 0;
    for (const ListRow *row = frame->list.rows; row < frame->list.rows + frame->body.row_count;
         row++) {
        if (!row->skipped) {
            error_free(name_map_put(
                &seen, pool_format(seen.pool, "%u %u", row->keys[0], row->keys[1]), 1));
            count++;
        }
    }
    return seen.count < count;
}

static void report(const Reader *flows, const Frame *frame) {
    Draft *draft = frame->draft;
    if (frame->layout.is_matrix) {
        const bool triangle = flows->above == 0 || flows->below == 0;
        DRAFT_NOTE(draft, "traffic-matrix", "each cell is a flow from its %s%s",
                   frame->matrix.transposed ? "column to its row" : "row to its column",
                   triangle ? "; only a triangle is filled, and --both-ways adds the reverse flows"
                            : "");
    } else if (flows->blanks > 0) {
        /* A list with the diagonal is a melted matrix, which has a row for every pair. */
        notes_add(&draft->notes, draft->pool,
                  flows->own_rows > 1 ? SEVERITY_NOTE : SEVERITY_WARNING, "rows-without-rate",
                  "%zu row%s with no rate read as no flow; write 0 where that is meant",
                  flows->blanks, plural(flows->blanks));
    }
    if (!frame->layout.is_matrix && frame->list.header_repeats > 0 &&
        !frame_has(frame, FIELD_TIME) && repeats_pair(frame)) {
        DRAFT_WARN(draft, "lists-added",
                   "the header and some pairs come again, and the lists were added up; to choose "
                   "one with --flows-block, put an empty row between them");
    }
    if (flows->diagonal > 0) {
        DRAFT_NOTE(draft, "traffic-diagonal",
                   "%zu rate%s from a node to itself left out, as that traffic stays at the node",
                   flows->diagonal, plural(flows->diagonal));
    }
    if (text_has_word(frame->fields[FIELD_RATE].heading, "capacity") &&
        frame->fields[FIELD_RATE].stands_in) {
        DRAFT_WARN(draft, "capacity-as-rate",
                   "'%s' sounds like what links can carry, but was read as the flows' rates; "
                   "--flows-column confirms it, or names another column",
                   frame->fields[FIELD_RATE].heading);
    }
}

static Error *read_block(Document *document, Frame *frame, Reader *flows) {
    TRY(choose_line(document, frame));
    TRY(frame_outline(frame));
    if (!frame_has_value(frame)) {
        return error_new(
            "found no column of rates under a header such as %s; name one with --flows-column",
            SCHEMA.header);
    }
    TRY(frame_complete(frame));
    TRY(choose_stamp(document, frame, flows));
    flows->node_of_label = POOL_ARRAY(frame->draft->pool, uint32_t, frame->label_count + 1);
    TRY(pool_check(frame->draft->pool));
    if (frame->layout.is_matrix) {
        TRY(match_labels(flows, frame));
    }
    TRY(rows_read(frame, add_flow, flows));
    report(flows, frame);
    return NULL;
}

Error *flows_table_read(Draft *draft, const InputFile *file, const char *text,
                        const Topology *topology, Pool *pool, FlowList *flows) {
    const NameIndex names = topology_names(draft->pool, topology);
    Document document = {
        .draft = draft, .schema = &SCHEMA, .known = &names, .known_count = topology->node_count};
    Reader reader = {
        .topology = topology, .pool = pool, .flows = flows, .row_stamp = {.pool = draft->pool}};
    Frame frame;
    TRY(text ? document_open_text(&document, text) : document_open(&document, file));
    TRY(document_choose(&document, flows_fit, &frame));
    return document_finish(&document, &frame, read_block(&document, &frame, &reader));
}
