#include "formats/table/links.h"

#include "base/huge_pages.h"
#include "base/progress.h"
#include "formats/draft/merge.h"
#include "formats/draft/two_ways.h"
#include "formats/table/links_review.h"
#include "formats/table/rows/rows.h"

enum { DENSITY_SAMPLE_ROWS = 32 };
enum { FIELD_LENGTH = FIELD_VALUE, FIELD_DELAY, FIELD_TIME, FIRST_LINK_FIELD };
/* The rest of the table below is in the order of LinkField. */
#define FIELD_OF(link_field) (FIRST_LINK_FIELD + (uint32_t)(link_field))

static const FieldSchema FIELDS[] = {
    [FIELD_SOURCE] = {"source", QUANTITY_TEXT, .role = ROLE_SOURCE},
    [FIELD_TARGET] = {"target", QUANTITY_TEXT, .role = ROLE_TARGET},
    [FIELD_LENGTH] = {"length", QUANTITY_LENGTH, .role = ROLE_LENGTH},
    [FIELD_DELAY] = {"delay", QUANTITY_DELAY, .role = ROLE_DELAY},
    [FIELD_TIME] = {"time of a sample", QUANTITY_STAMP,
                    .words = "timestamp|datetime|date|time|ts|epoch|seq|sample|trial|attempt"},
    {"bandwidth_mbps", QUANTITY_RATE, .role = ROLE_FIELD, .field = LINK_BANDWIDTH,
     .negative_beside = FIELD_OF(LINK_REVERSE_BANDWIDTH)},
    {"load_mbps", QUANTITY_RATE, .role = ROLE_FIELD, .field = LINK_LOAD},
    {"cost", QUANTITY_AMOUNT, .role = ROLE_FIELD, .field = LINK_COST,
     .negative_beside = FIELD_OF(LINK_REVERSE_COST)},
    {"source_port", QUANTITY_AMOUNT, .role = ROLE_FIELD, .field = LINK_SOURCE_PORT},
    {"target_port", QUANTITY_AMOUNT, .role = ROLE_FIELD, .field = LINK_TARGET_PORT},
    {"parallel_links", QUANTITY_AMOUNT, .role = ROLE_FIELD, .field = LINK_PARALLEL},
    {"reverse_bandwidth_mbps", QUANTITY_RATE, .role = ROLE_FIELD, .field = LINK_REVERSE_BANDWIDTH,
     .negative_beside = FIELD_OF(LINK_REVERSE_BANDWIDTH)},
    {"reverse_load_mbps", QUANTITY_RATE, .role = ROLE_FIELD, .field = LINK_REVERSE_LOAD},
    {"reverse_cost", QUANTITY_AMOUNT, .role = ROLE_FIELD, .field = LINK_REVERSE_COST,
     .negative_beside = FIELD_OF(LINK_REVERSE_COST)},
};
_Static_assert(COUNT_OF(FIELDS) == FIELD_OF(LINK_FIELD_COUNT), "each link field needs a row");

const Schema LINKS_SCHEMA = {
    .row = "link",
    .whole = "network",
    .header = "source,target,length_km",
    .fields = FIELDS,
    .field_count = COUNT_OF(FIELDS),
    .key_count = 2,
    .meaning_of = link_column_meaning,
    .stand_ins = "cost|metric",
    .undirected = true,
    .options = {.sheet = "--sheet",
                .block = "--block",
                .column = "--length-column",
                .unit = "--unit"},
};

typedef struct {
    Draft *draft;
    uint32_t *node_of_label; /* one more than the draft's index, or 0 so far */
    bool zero_is_link;
    MatrixCounts cells;
    ListCounts rows;
} Links;

static Error *set_measure(const TableRow *row, size_t field, Link *link) {
    const Field *measure = &row->fields[field];
    return row_at(row, field,
                  value_set_measure(link, measure->text, measure->value, measure->value.unit,
                                    row->frame->draft->options->round_trip));
}

static void count_cell(MatrixCounts *counts, const TableRow *row, size_t weight) {
    const Field *cell = &row->fields[FIELD_VALUE];
    counts->links += weight;
    if (cell->value.number == row->frame->fields[FIELD_VALUE].factor &&
        is_digit(cell->text[strlen(cell->text) - 1])) {
        counts->ones += weight;
    }
    if (cell->value.number > counts->largest) {
        counts->largest = cell->value.number;
        counts->largest_text = cell->text;
        counts->largest_count = 0;
    }
    if (cell->value.number == counts->largest && counts->largest_text) {
        counts->largest_count += weight;
    }
}

static Error *add_cell(void *context, const TableRow *row) {
    Links *links = context;
    MatrixCounts *counts = &links->cells;
    const Field *cell = &row->fields[FIELD_VALUE];
    const bool is_own = row->keys[FIELD_SOURCE] == row->keys[FIELD_TARGET];
    const bool is_zero = cell->value.kind == VALUE_NUMBER && cell->value.number == 0;
    const size_t weight = row->frame->matrix.mirrored ? 2 : 1;
    if (cell->value.kind == VALUE_MISSING || cell->value.kind == VALUE_INFINITE ||
        (is_own && is_zero)) {
        counts->worded_gaps += !is_zero;
        return NULL;
    }
    if (is_zero && counts->zeros == 0) {
        memcpy(counts->first_zero, row->keys, sizeof row->keys);
    }
    counts->zeros += is_zero ? weight : 0;
    if (is_zero && !links->zero_is_link) {
        return NULL;
    }
    Link link = link_blank(row->keys[FIELD_SOURCE], row->keys[FIELD_TARGET]);
    if (!same_text(cell->text, "?")) {
        TRY(set_measure(row, FIELD_VALUE, &link));
    }
    if (!is_own) {
        count_cell(counts, row, weight);
        return draft_add_link(links->draft, &link, row->place);
    }
    if (counts->diagonal_count == 0) {
        counts->diagonal_text = cell->text;
    }
    counts->diagonal_varies |= !same_text(cell->text, counts->diagonal_text);
    counts->diagonal[counts->diagonal_count++] = (DraftLink){.link = link, .place = row->place};
    return NULL;
}

/* Growing a large array remaps it, so a table's links get their room at once. */
static Error *reserve_links(Draft *draft, size_t count) {
    const size_t most = 2 * (size_t)MAX_LINKS;
    TRY(POOL_RESERVE(draft->pool, draft->links, draft->link_capacity, count < most ? count : most));
    huge_pages_advise(draft->links, draft->link_capacity * sizeof *draft->links);
    return NULL;
}

/* From a sample of the rows. It need not be right. */
static size_t expected_links(Frame *frame) {
    const size_t stride = frame->body.row_count / DENSITY_SAMPLE_ROWS + 1;
    size_t count = 0;
    for (size_t row = 0; row < frame->body.row_count; row += stride) {
        cells_load(&frame->cells, &frame->body, row);
        for (uint32_t column = 0; column < frame->cells.count; column++) {
            count += cell_is_nonzero(frame->cells.cells[column]) ? stride : 0;
        }
    }
    count += count / 8; /* to err on the large side */
    return frame->matrix.mirrored ? count / 2 : count;
}

static Error *read_matrix(Links *links, Frame *frame) {
    Draft *draft = links->draft;
    draft->format = "matrix";
    links->zero_is_link = zero_is_link(frame);
    links->cells.diagonal = POOL_ARRAY(draft->pool, DraftLink, frame->label_count);
    TRY(pool_check(draft->pool));
    for (const Label *label = frame->labels; label < frame->labels + frame->label_count; label++) {
        uint32_t node = 0;
        TRY(draft_at(draft, label->place,
                     draft_declare_node(draft, label->name, label->place.line, &node)));
    }
    TRY(reserve_links(draft, expected_links(frame)));
    TRY(rows_read(frame, add_cell, links));
    return matrix_review(frame, &links->cells);
}

static Error *find_node(Links *links, const TableRow *row, size_t key, uint32_t *node) {
    uint32_t *known = &links->node_of_label[row->keys[key]];
    if (*known == 0) {
        TRY(row_at(row, key, draft_node(links->draft, row_name(row, key), row->place.line, node)));
        *known = *node + 1;
    }
    *node = *known - 1;
    return NULL;
}

static bool cost_is_length(const Frame *frame) {
    return frame_has(frame, FIELD_LENGTH) &&
           frame->fields[FIELD_LENGTH].column == frame->fields[FIELD_OF(LINK_COST)].column;
}

/* Where the cost gives the length and its direction is closed, that of the open one does. */
static Error *set_row_measure(const TableRow *row, size_t field, Link *link) {
    const Field *measure = &row->fields[field];
    if (field != FIELD_LENGTH || !cost_is_length(row->frame) ||
        !(row_number(row, FIELD_OF(LINK_COST)) < 0)) {
        return set_measure(row, field, link);
    }
    if (isnan(link->field[LINK_COST])) {
        return NULL;
    }
    Value open = measure->value;
    open.number = link->field[LINK_COST];
    const size_t reverse = FIELD_OF(LINK_REVERSE_COST);
    return row_at(row, reverse,
                  value_set_measure(link, row->fields[reverse].text, open, open.unit,
                                    row->frame->draft->options->round_trip));
}

static Error *add_row(void *context, const TableRow *row) {
    Links *links = context;
    ListCounts *counts = &links->rows;
    DraftLink listed = {.link = link_blank(0, 0), .place = row->place};
    Link *link = &listed.link;
    TRY(find_node(links, row, FIELD_SOURCE, &link->source));
    if (row->keys[FIELD_TARGET] == NO_INDEX) {
        counts->lone_nodes++;
        return NULL;
    }
    TRY(find_node(links, row, FIELD_TARGET, &link->target));
    counts->links++;
    counts->lone_above_links = counts->lone_nodes;
    counts->loops += link->source == link->target;
    if (row->fields[FIELD_LENGTH].value.kind == VALUE_INFINITE ||
        row->fields[FIELD_DELAY].value.kind == VALUE_INFINITE) {
        counts->no_link++;
        return NULL;
    }
    for (LinkField field = 0; field < LINK_FIELD_COUNT; field++) {
        link_set_field(link, field, row_number(row, FIELD_OF(field)));
    }
    if (!two_ways_open(links->draft, &listed)) {
        return NULL;
    }
    for (size_t field = FIELD_LENGTH; field <= FIELD_DELAY; field++) {
        if (row->fields[field].value.kind == VALUE_MISSING) {
            counts->missing = row->fields[field].text;
        } else if (row->fields[field].value.kind != VALUE_BLANK) {
            TRY(set_row_measure(row, field, link));
        }
    }
    if (link->source != link->target) {
        const bool is_positive = link->length_nm > 0 || link->delay_fs > 0;
        counts->measured += is_positive;
        counts->zeros += !is_positive && link_measured(link);
        counts->unknown += !link_measured(link);
    }
    return draft_add_listing(links->draft, &listed);
}

static bool is_surely_link(const Frame *frame, size_t index, const Marker *marker) {
    const ListRow *row = &frame->list.rows[index];
    for (size_t field = FIELD_LENGTH; field <= FIELD_DELAY; field++) {
        const char *cell = grid_cell(&frame->body, index, frame->fields[field].column);
        const bool positive = is_digit(*cell) && strpbrk(cell, "123456789");
        if (frame_has(frame, field) &&
            (!positive || (marker->text && marker_matches(marker, cell, value_read(cell, '.'))))) {
            return false;
        }
    }
    return !row->skipped && row->keys[FIELD_TARGET] != NO_INDEX &&
           row->keys[FIELD_SOURCE] != row->keys[FIELD_TARGET];
}

/* Counting rows is not enough, since a list may give each link in both directions. So distinct
 * pairs are counted, in a hash set with open addressing whose free slots are 0. */
Error *links_check_limit(const Frame *frame, size_t most) {
    static const uint64_t GOLDEN_RATIO = 0x9E3779B97F4A7C15U;
    if (frame->body.row_count <= most) {
        return NULL;
    }
    Pool pool = {0};
    const size_t size = 2 * most + 1;
    uint64_t *slots = POOL_ARRAY(&pool, uint64_t, size);
    const Marker marker = marker_of(frame->draft->options);
    size_t count = 0;
    Progress progress = progress_start("counting links", frame->body.row_count);
    for (size_t index = 0; slots && index < frame->body.row_count && count <= most; index++) {
        const uint64_t a = frame->list.rows[index].keys[FIELD_SOURCE];
        const uint64_t b = frame->list.rows[index].keys[FIELD_TARGET];
        const uint64_t pair = a < b ? a * MAX_NODES + b : b * MAX_NODES + a;
        size_t at = pair * GOLDEN_RATIO % size;
        while (slots[at] != 0 && slots[at] != pair) {
            at = (at + 1) % size;
        }
        if (slots[at] == 0 && is_surely_link(frame, index, &marker)) {
            slots[at] = pair;
            count++;
        }
        progress_at(&progress, index + 1);
    }
    Error *error = count > most ? draft_too_many_links() : pool_check(&pool);
    pool_free(&pool);
    return error;
}

/* Rocketfuel's names read "San+Jose,+CA4062" or "London,+UK". */
static bool is_rocketfuel(const Frame *frame) {
    if (frame->layout.is_matrix || frame_has_header(frame) || !frame_has(frame, FIELD_VALUE)) {
        return false;
    }
    bool found = frame->draft->table_kind == TABLE_ROCKETFUEL;
    for (size_t row = 0; !found && grid_is_spaced(&frame->body) && row < frame->body.row_count;
         row++) {
        found = strstr(grid_cell(&frame->body, row, 0), ",+") ||
                strstr(grid_cell(&frame->body, row, 1), ",+");
    }
    return found;
}

/* Gives whether the delays' heading speaks of round trips. */
static bool warn_of_round_trips(const Frame *frame) {
    const FieldFrame *delay =
        &frame->fields[frame_has(frame, FIELD_DELAY) ? FIELD_DELAY : FIELD_VALUE];
    const char *wording = delay->heading;
    if (!text_speaks_of_round_trips(wording) && unit_is_time(delay->unit)) {
        wording = frame_wording(frame);
    }
    const bool from_ping = delay->quantity == QUANTITY_DELAY && text_has_word(wording, "mdev");
    const bool in_heading = delay->column != NO_INDEX && text_speaks_of_round_trips(delay->heading);
    const bool in_title =
        unit_is_time(delay->unit) && text_speaks_of_round_trips(text_string(&frame->titles));
    if ((in_heading || in_title || from_ping) && !frame->draft->options->round_trip &&
        !frame->draft->options->literal) {
        DRAFT_WARN(frame->draft, "round-trips-as-one-way",
                   "'%.60s' sounds like round trips, but was taken as one-way; --round-trip halves "
                   "the values, and --literal keeps them",
                   in_title && !in_heading ? text_string(&frame->titles) : delay->heading);
    }
    return in_heading || from_ping;
}

static bool has_own_unit(const FieldFrame *rate) {
    return rate->unit_stated || rate->unit_column != NO_INDEX;
}

/* Beside "bw_gbps", a bare "reverse_bw" is hardly in Mbit/s. */
static Error *check_units_of_directions(const Frame *frame) {
    for (LinkField field = LINK_BANDWIDTH; field <= LINK_LOAD; field++) {
        const FieldFrame *there = &frame->fields[FIELD_OF(field)];
        const FieldFrame *back = &frame->fields[FIELD_OF(link_reverse_field(field))];
        const FieldFrame *stated = has_own_unit(there) ? there : back;
        const FieldFrame *other = has_own_unit(there) ? back : there;
        if (there->column != NO_INDEX && back->column != NO_INDEX && !has_own_unit(other) &&
            (stated->factor != other->factor || stated->unit_column != NO_INDEX)) {
            return two_ways_unit_missing(stated->heading, other->heading);
        }
    }
    return NULL;
}

Error *links_read(Frame *frame) {
    Draft *draft = frame->draft;
    Links links = {.draft = draft};
    TRY(frame_outline(frame));
    draft->format = "edges";
    if (is_rocketfuel(frame)) {
        draft->format = "rocketfuel";
        frame->fields[FIELD_VALUE].heading = "Rocketfuel's latency (ms)";
    }
    TRY(frame_complete(frame));
    links.rows.is_log = warn_of_round_trips(frame) || frame_has(frame, FIELD_TIME);
    if (frame->layout.is_matrix) {
        return read_matrix(&links, frame);
    }
    for (size_t field = FIRST_LINK_FIELD; field < COUNT_OF(FIELDS); field++) {
        links.rows.has_fields |= frame_has(frame, field);
    }
    TRY(check_units_of_directions(frame));
    draft->costs_as_lengths =
        cost_is_length(frame) && frame->fields[FIELD_LENGTH].stands_in && draft->unit_assumed;
    TRY(links_check_limit(frame, MAX_LINKS));
    links.node_of_label = POOL_ARRAY(draft->pool, uint32_t, frame->label_count + 1);
    TRY(pool_check(draft->pool));
    TRY(reserve_links(draft, frame->body.row_count));
    TRY(rows_read(frame, add_row, &links));
    return list_review(frame, &links.rows);
}

/* Gives `given` the ends that these names have in the topology. */
static Error *find_link(const Topology *topology, const char *source, const char *target,
                        Link *given, uint32_t *index) {
    TRY(topology_find_node(topology, source, &given->source));
    TRY(topology_find_node(topology, target, &given->target));
    *index = topology_find_link(topology, given->source, given->target);
    return *index == NO_INDEX ? error_new("the matrix has no such link; remove this row") : NULL;
}

/* The rows are merged as an edge list's are, so each direction may have its own. */
static Error *fill_links(Draft *side, Topology *topology, uint32_t *filled) {
    uint32_t index = 0;
    for (size_t i = 0; i < side->link_count; i++) {
        Link given = side->links[i].link;
        TRY(draft_at(side, side->links[i].place,
                     find_link(topology, side->nodes[given.source].id, side->nodes[given.target].id,
                               &given, &index)));
    }
    if (side->link_count == 0) {
        return NULL;
    }
    Topology merged = {0};
    TRY(draft_settle_names(side));
    TRY(draft_merge(side, side->pool, &merged));
    for (uint32_t i = 0; i < merged.link_count; i++) {
        Link given = merged.links[i];
        TRY(find_link(topology, merged.nodes[given.source].name, merged.nodes[given.target].name,
                      &given, &index));
        Link *link = &topology->links[index];
        link_orient(&given);
        memcpy(link->field, given.field, sizeof link->field);
        if (link->delay_fs == NOT_GIVEN) {
            link->delay_fs = given.delay_fs;
        }
    }
    *filled = merged.link_count;
    return NULL;
}

Error *link_columns_read(Draft *draft, const InputFile *file, Topology *topology) {
    bool used[USE_COUNT] = {false};
    const ImportOptions options = {.literal = draft->options->literal,
                                   .parallel = PARALLEL_SUM,
                                   .asymmetric = draft->options->asymmetric,
                                   .asymmetric_fields = draft->options->asymmetric_fields,
                                   .used = used};
    const NameIndex names = topology_names(draft->pool, topology);
    Schema schema = LINKS_SCHEMA;
    schema.stand_ins = NULL; /* the matrix gives the lengths */
    schema.options = (SchemaOptions){0};
    Draft side = side_draft(draft->pool, &options);
    side.table_kind = TABLE_EDGES;
    Document document = {
        .draft = &side, .schema = &schema, .known = &names, .known_count = topology->node_count};
    Frame frame;
    TRY(document_open(&document, file));
    if (document.sheets->cells.grid.row_count < 2) {
        return NULL;
    }
    TRY(document_choose(&document, pairs_fit, &frame));
    TRY(links_read(&frame));
    uint32_t filled = 0;
    TRY(fill_links(&side, topology, &filled));
    if (used[USE_ASYMMETRIC]) {
        import_use(draft->options, USE_ASYMMETRIC);
    }
    side_draft_pass_on(&side, "the " LINK_COLUMNS_SUFFIX " file", draft->pool, &draft->notes);
    DRAFT_NOTE(draft, "link-columns-file",
               "columns for %u links come from the " LINK_COLUMNS_SUFFIX " file beside the matrix",
               filled);
    return NULL;
}
