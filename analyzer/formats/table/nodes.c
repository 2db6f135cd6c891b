#include "formats/table/nodes.h"

#include "formats/draft/dpids.h"
#include "formats/draft/roles.h"
#include "formats/table/coordinates.h"
#include "formats/table/rows/rows.h"

enum { MAX_EXTRA_COLUMNS = 100 };

/* Extra columns that `sdnscope rules` reads. */
#define RULES_COLUMNS DPID_COLUMN "|prefix|host_address|host_mac|host_port"
/* Words of a heading that seems meant to limit where controllers go, or what they serve. */
#define CONSTRAINT_WORDS                                                                           \
    "candidate|candidates|eligible|allowed|forbidden|excluded|controller|controllers|capacity|"    \
    "request|requests|ctrl|cap|host|hosting"

enum {
    FIELD_LATITUDE = FIELD_KEY + 1,
    FIELD_LONGITUDE,
    FIELD_INFERRED,
    FIELD_DOMAIN,
    FIELD_ROLE,
    FIELD_CANDIDATE,
    FIELD_CAPACITY,
    FIELD_LOAD,
    FIELD_REQUESTS,
    FIELD_CONTROLLER_CAPACITY,
    FIELD_SITE_COST,
    FIRST_NUMBER = FIELD_CAPACITY
};

static const FieldSchema FIELDS[] = {
    [FIELD_KEY] = {"name", QUANTITY_TEXT, .names = "id|nodeid|index", .role = ROLE_NAME},
    [FIELD_LATITUDE] = {"latitude", QUANTITY_DEGREES, .role = ROLE_FIELD, .field = NODE_LATITUDE},
    [FIELD_LONGITUDE] = {"longitude", QUANTITY_DEGREES, .role = ROLE_FIELD,
                         .field = NODE_LONGITUDE},
    [FIELD_INFERRED] = {"inferred", QUANTITY_TEXT, .role = ROLE_FIELD, .field = NODE_INFERRED},
    [FIELD_DOMAIN] = {"domain", QUANTITY_TEXT, .role = ROLE_DOMAIN},
    [FIELD_ROLE] = {"role", QUANTITY_TEXT, .names = "role"},
    [FIELD_CANDIDATE] = {"candidate", QUANTITY_TEXT, .names = "candidate"},
    [FIELD_CAPACITY] = {"capacity_mbps", QUANTITY_RATE, .role = ROLE_FIELD, .field = NODE_CAPACITY},
    [FIELD_LOAD] = {"load_mbps", QUANTITY_RATE, .role = ROLE_FIELD, .field = NODE_LOAD},
    [FIELD_REQUESTS] = {"requests", QUANTITY_AMOUNT, .role = ROLE_FIELD, .field = NODE_REQUESTS},
    [FIELD_CONTROLLER_CAPACITY] = {"controller_capacity", QUANTITY_AMOUNT, .role = ROLE_FIELD,
                                   .field = NODE_CONTROLLER_CAPACITY},
    [FIELD_SITE_COST] = {"site_cost", QUANTITY_AMOUNT, .role = ROLE_FIELD, .field = NODE_SITE_COST},
    {"weight", QUANTITY_AMOUNT, .role = ROLE_FIELD, .field = NODE_WEIGHT},
    {"free_entries", QUANTITY_AMOUNT, .role = ROLE_FIELD, .field = NODE_FREE_ENTRIES},
};

static PositionColumns position_of(const Frame *frame) {
    return frame_has_header(frame) ? position_columns_headed(frame) : position_columns_bare(frame);
}

static void find_coordinates(Frame *frame) {
    const PositionColumns position = position_of(frame);
    for (uint32_t i = 0; i < frame->list.width && position.kind != POSITION_NONE; i++) {
        if (position_columns_include(&position, i)) {
            frame_assign(frame, i,
                         axis_includes(position.latitude, i) ? FIELD_LATITUDE : FIELD_LONGITUDE);
        }
    }
}

static const Schema SCHEMA = {
    .row = "node",
    .whole = "nodes",
    .header = "name,latitude,longitude",
    .fields = FIELDS,
    .field_count = COUNT_OF(FIELDS),
    .key_count = 1,
    .meaning_of = node_column_meaning,
    .others = OTHERS_LEFT_TO_CALLER,
    .is_side_file = true,
    .find_columns = find_coordinates,
    .json_member = "nodes",
    .options = {.sheet = "--nodes-sheet", .block = "--nodes-block"},
};

typedef struct {
    Draft *network;
    Frame *frame;
    const char *source; /* names the table in notes */
    PositionColumns position;
    uint32_t new_name;  /* a column of names for nodes that the key numbers, or NO_INDEX */
    uint32_t *extra_of; /* by column; NO_INDEX where it is not kept as text */
    bool *seen;         /* by node; NULL for a list of sites */
    size_t matched;
    size_t located;
    size_t strangers; /* rows that match no node */
    const char *first_stranger;
} Nodes;

/* These columns often hold other things, such as "core" or "high", and are then not used at all. */
static void leave_wordy_columns_unused(Draft *network, Frame *frame) {
    for (uint32_t field = FIELD_ROLE; field < COUNT_OF(FIELDS); field++) {
        const uint32_t column = frame->fields[field].column;
        const Meaning meaning = {.role = FIELDS[field].role, .field = FIELDS[field].field};
        RoleSurvey survey = {.column =
                                 field == FIELD_ROLE ? ROLE_COLUMN_ROLE : ROLE_COLUMN_CANDIDATE};
        bool usable = true;
        for (size_t row = 0; column != NO_INDEX && usable && row < frame->body.row_count; row++) {
            const char *cell = grid_cell(&frame->body, row, column);
            if (frame->list.rows[row].skipped) {
                continue;
            }
            if (field <= FIELD_CANDIDATE) {
                role_survey_add(&survey, cell);
            } else {
                usable = !load_column_rejects(network, meaning, cell);
            }
        }
        if (column != NO_INDEX && !(usable && role_survey_accepts(&survey, network))) {
            frame_assign(frame, column, NO_INDEX);
        } else if (field == FIELD_CANDIDATE && survey.filled > 0 &&
                   survey.filled < network->node_count && !survey.restricts &&
                   !frame_has(frame, FIELD_ROLE)) {
            DRAFT_WARN(network, "candidates-only-marked",
                       "the column 'candidate' rules out no node, as a blank leaves a switch a "
                       "candidate; write 0 for those that are none");
        }
    }
}

/* A later table's extra columns replace an earlier one's. */
static Error *collect_extras(Nodes *nodes) {
    Draft *network = nodes->network;
    const Frame *frame = nodes->frame;
    const bool key_is_id = node_column_meaning(frame->fields[FIELD_KEY].heading).role == ROLE_ID;
    NameMap seen = {.pool = network->pool};
    network->extra_columns = POOL_ARRAY(network->pool, const char *, MAX_EXTRA_COLUMNS);
    nodes->extra_of = POOL_ARRAY(network->pool, uint32_t, frame->list.width);
    TRY(pool_check(network->pool));
    network->extra_count = 0;
    for (size_t i = 0; i < network->node_count; i++) {
        network->nodes[i].node.extras = NULL;
    }
    for (uint32_t i = 0; i < frame->list.width; i++) {
        const char *name = cell_name(frame->list.headings[i]);
        nodes->extra_of[i] = NO_INDEX;
        if (*name && name_map_get(&seen, name) != NO_INDEX &&
            !position_columns_include(&nodes->position, i)) {
            return draft_error(frame->draft,
                               grid_place(&frame->block.grid, frame->layout.header, i),
                               "the column '%s' repeats an earlier one; remove or rename it", name);
        }
        TRY(name_map_put(&seen, name, i));
        if (!*name || frame->list.field_of[i] != NO_INDEX) {
            continue;
        }
        if (key_is_id && nodes->new_name == NO_INDEX &&
            node_column_meaning(name).role == ROLE_NAME) {
            nodes->new_name = i;
        } else if (network->extra_count == MAX_EXTRA_COLUMNS) {
            return error_new("there are more columns than the limit of %d", MAX_EXTRA_COLUMNS);
        } else {
            nodes->extra_of[i] = network->extra_count;
            network->extra_columns[network->extra_count++] = name;
        }
    }
    return NULL;
}

static Error *set_texts(const Nodes *nodes, const TableRow *row, Node *node) {
    Draft *network = nodes->network;
    const char *name = cell_name(row_cell(row->cells, nodes->new_name));
    if (*name) {
        TRY(draft_at(row->frame->draft, cell_place(row->cells, nodes->new_name),
                     draft_clean_name(network, name, &node->name)));
    }
    if (*row->fields[FIELD_DOMAIN].text) {
        TRY(row_at(
            row, FIELD_DOMAIN,
            draft_clean_name(network, cell_name(row->fields[FIELD_DOMAIN].text), &node->domain)));
    }
    TRY(value_set_node_field(node, (Meaning){.field = NODE_INFERRED},
                             row->fields[FIELD_INFERRED].text, '.'));
    role_column_set(ROLE_COLUMN_ROLE, row->fields[FIELD_ROLE].text, node);
    role_column_set(ROLE_COLUMN_CANDIDATE, row->fields[FIELD_CANDIDATE].text, node);
    for (uint32_t i = 0; i < row->cells->count && i < row->frame->list.width; i++) {
        if (nodes->extra_of[i] == NO_INDEX || !*row->cells->cells[i]) {
            continue;
        }
        if (!node->extras) {
            node->extras = POOL_ARRAY(network->pool, const char *, network->extra_count);
            TRY(pool_check(network->pool));
        }
        node->extras[nodes->extra_of[i]] = cell_name(row->cells->cells[i]);
    }
    return NULL;
}

static Error *set_position(Nodes *nodes, const TableRow *row, Node *node) {
    const Draft *draft = row->frame->draft;
    for (size_t field = FIELD_LATITUDE;
         field <= FIELD_LONGITUDE && nodes->position.kind == POSITION_NONE; field++) {
        if (!value_is_absent(row->fields[field].text)) {
            return row_at(
                row, field,
                error_new("only one of latitude and longitude has a column; head the two so"));
        }
    }
    Node place = node_blank(NULL);
    TRY(position_read(draft, &nodes->position, row->cells, &place));
    if (isnan(place.field[NODE_LATITUDE]) != isnan(place.field[NODE_LONGITUDE])) {
        return draft_error(draft, row->place,
                           "'%s' has only one of latitude and longitude; give both or neither",
                           node->name);
    }
    if (node_located(&place)) {
        node->field[NODE_LATITUDE] = place.field[NODE_LATITUDE];
        node->field[NODE_LONGITUDE] = place.field[NODE_LONGITUDE];
        nodes->located++;
    }
    return NULL;
}

/* Gives NO_INDEX for a row that matches no node of the network. */
static Error *find_node(Nodes *nodes, const TableRow *row, uint32_t *index) {
    Draft *network = nodes->network;
    const char *name = row_name(row, FIELD_KEY);
    if (!nodes->seen) {
        TRY(draft_at(row->frame->draft, row->place,
                     draft_declare_node(network, name, row->place.line, index)));
        network->nodes[*index].node.name = network->nodes[*index].id;
        return NULL;
    }
    *index = name_map_get(&row->frame->known->exact, name);
    *index = *index == NO_INDEX ? name_index_find(row->frame->known, name) : *index;
    if (*index == NO_INDEX) {
        nodes->first_stranger = nodes->strangers++ == 0 ? name : nodes->first_stranger;
    } else if (nodes->seen[*index]) {
        return row_at(row, FIELD_KEY,
                      error_new("the node '%s' is repeated; give it one row", name));
    } else {
        nodes->seen[*index] = true;
    }
    return NULL;
}

static Error *add_row(void *context, const TableRow *row) {
    Nodes *nodes = context;
    uint32_t index = 0;
    TRY(find_node(nodes, row, &index));
    if (index == NO_INDEX) {
        return NULL;
    }
    Node *node = &nodes->network->nodes[index].node;
    nodes->matched++;
    for (size_t field = FIRST_NUMBER; field < COUNT_OF(FIELDS); field++) {
        if (!isnan(row_number(row, field))) {
            node->field[FIELDS[field].field] = row_number(row, field);
        }
    }
    TRY(set_texts(nodes, row, node));
    return set_position(nodes, row, node);
}

static const char *column_label(const Frame *frame, uint32_t column) {
    const char *heading = frame->list.headings[column];
    if (*heading) {
        return pool_format(frame->draft->pool, "'%.60s'", heading);
    }
    return pool_format(frame->draft->pool, "column %u",
                       grid_place(&frame->block.grid, 0, column).column);
}

/* NULL where nothing reads the column. */
static const char *use_of(const Nodes *nodes, uint32_t column) {
    const ListFrame *list = &nodes->frame->list;
    if (nodes->position.kind == POSITION_IN_ONE_CELL && column == nodes->position.latitude.first) {
        return "latitude and longitude";
    }
    if (list->field_of[column] != NO_INDEX) {
        return FIELDS[list->field_of[column]].name;
    }
    if (column == nodes->new_name) {
        return "new name";
    }
    return word_in(list->headings[column], RULES_COLUMNS) ? "for rules" : NULL;
}

static bool is_filled(const char *cell) {
    return *cell != '\0';
}

static void report_columns(const Nodes *nodes) {
    Draft *network = nodes->network;
    const Frame *frame = nodes->frame;
    Text unused = {.pool = network->pool};
    for (uint32_t i = 0; i < frame->list.width; i++) {
        const char *use = use_of(nodes, i);
        const char *heading = frame->list.headings[i];
        if (!use && grid_share(&frame->body, i, is_filled) == 0) {
            continue;
        }
        DRAFT_EXPLAIN(network, "nodes", "%s of %s: %s", column_label(frame, i), nodes->source,
                      use ? use : "not used");
        /* Those that hold words have had their warning. */
        if (!use && text_has_word(heading, CONSTRAINT_WORDS) &&
            !word_in(heading, "candidate|requests|controller_capacity")) {
            DRAFT_WARN(network, "constraint-unused",
                       "the column %s of %s was not used, so it limits no placement; the columns "
                       "that do are candidate, role, requests and controller_capacity, with no "
                       "unit after them",
                       column_label(frame, i), nodes->source);
        } else if (!use) {
            text_join(&unused, ", ", column_label(frame, i));
        }
    }
    if (unused.length > 0) {
        DRAFT_NOTE(network, "unused-node-columns", "columns of %s that are not used: %s",
                   nodes->source, text_string(&unused));
    }
}

static void report_doubts(const Nodes *nodes) {
    Draft *network = nodes->network;
    const Frame *frame = nodes->frame;
    const char *capacity = frame->fields[FIELD_CAPACITY].heading;
    const Statement stated = statement_of_heading(network->pool, capacity);
    const bool is_for_routing = states(&stated, DIMENSION_RATE, STATED_CLEARLY) ||
                                (frame_has(frame, FIELD_LOAD) && !frame_has(frame, FIELD_REQUESTS));
    if (frame_has(frame, FIELD_CAPACITY) && !is_for_routing &&
        !frame_has(frame, FIELD_CONTROLLER_CAPACITY)) {
        DRAFT_WARN(network, "capacity-of-switch",
                   "the column '%s' of %s was read as a switch's own throughput, so it limits no "
                   "controller; head it controller_capacity, or else capacity_mbps",
                   capacity, nodes->source);
    }
    if (nodes->position.order_assumed) {
        DRAFT_WARN(network, "coordinate-order",
                   "%s does not say which coordinate comes first, and latitude was assumed; a "
                   "header that names latitude and longitude settles it",
                   nodes->source);
    }
    if (nodes->position.doubtful) {
        DRAFT_NOTE(network, "coordinate-columns", "%s and %s were read as the coordinates",
                   column_label(frame, nodes->position.latitude.first),
                   column_label(frame, nodes->position.longitude.first));
    }
}

/* The frame is outlined. */
static Error *read_rows(Nodes *nodes) {
    nodes->position = position_of(nodes->frame);
    nodes->new_name = NO_INDEX;
    TRY(frame_complete(nodes->frame));
    leave_wordy_columns_unused(nodes->network, nodes->frame);
    TRY(collect_extras(nodes));
    TRY(rows_read(nodes->frame, add_row, nodes));
    report_columns(nodes);
    report_doubts(nodes);
    return NULL;
}

/* Whether an outlined frame's header or cells show it to be about nodes at all. */
static bool describes_nodes(const Frame *frame) {
    return !frame->layout.by_shape || frame_has(frame, FIELD_LATITUDE);
}

static Error *join_frame(Draft *network, Frame *frame, const char *source) {
    Nodes nodes = {.network = network,
                   .frame = frame,
                   .source = source,
                   .seen = POOL_ARRAY(network->pool, bool, network->node_count)};
    TRY(pool_check(network->pool));
    TRY(frame_outline(frame));
    if (!describes_nodes(frame)) {
        return error_new(
            "found no column that sdnscope reads, under a header such as %s; check the header",
            SCHEMA.header);
    }
    TRY(read_rows(&nodes));
    DRAFT_NOTE(network, "nodes-file",
               "columns for %zu of %zu nodes come from %s, which locates %zu", nodes.matched,
               network->node_count, source, nodes.located);
    if (nodes.strangers > 0) {
        DRAFT_WARN(network, "unmatched-node-rows",
                   "%zu row%s of %s matched no node, '%.60s' among them", nodes.strangers,
                   plural(nodes.strangers), source, nodes.first_stranger);
    }
    return nodes.new_name != NO_INDEX ? draft_settle_names(network) : NULL;
}

/* By name, and else by the id that the network's file gave. */
static NameIndex names_of(const Draft *network) {
    NameIndex names = name_index_make(network->pool);
    for (uint32_t node = 0; node < network->node_count; node++) {
        name_index_add(&names, network->nodes[node].node.name, node);
    }
    for (uint32_t node = 0; node < network->node_count; node++) {
        name_index_add(&names, network->nodes[node].id, node);
    }
    return names;
}

/* Likely where it lists half of the nodes or more, with few repeats. */
static Fit nodes_fit(Frame *frame) {
    Error *error = frame_outline(frame);
    const bool readable = !error && describes_nodes(frame);
    error_free(error);
    bool *seen = POOL_ARRAY(frame->draft->pool, bool, frame->known_count + 1);
    size_t named = 0;
    size_t repeats = 0;
    for (size_t row = 0; readable && seen && row < frame->body.row_count; row++) {
        const uint32_t node = name_index_find(
            frame->known, grid_cell(&frame->body, row, frame->fields[FIELD_KEY].column));
        if (node != NO_INDEX) {
            *(seen[node] ? &repeats : &named) += 1;
            seen[node] = true;
        }
    }
    if (repeats >= named || frame_knows(frame, frame->list.headings[frame->list.width - 1])) {
        return FIT_NOT;
    }
    return 2 * named >= frame->known_count && frame_has_header(frame) ? FIT_LIKELY : FIT_POSSIBLE;
}

static ImportOptions options_for_nodes(const ImportOptions *options) {
    return (ImportOptions){.decimal = options->decimal,
                           .encoding = options->encoding,
                           .literal = options->literal,
                           .sheet = options->nodes_sheet,
                           .block = options->nodes_block,
                           .used = options->used};
}

static Error *join_chosen(Draft *network, Document *document, const char *source) {
    Frame frame;
    TRY(document_choose(document, nodes_fit, &frame));
    TRY(document_finish(document, &frame, join_frame(network, &frame, source)));
    side_draft_pass_on(document->draft, source, network->pool, &network->notes);
    return NULL;
}

Error *nodes_file_read(Draft *draft, const InputFile *file) {
    const ImportOptions options = options_for_nodes(draft->options);
    const NameIndex names = names_of(draft);
    Draft side = side_draft(draft->pool, &options);
    Document document = {.draft = &side,
                         .schema = &SCHEMA,
                         .known = &names,
                         .known_count = (uint32_t)draft->node_count};
    import_use(draft->options, USE_NODES_TABLE);
    TRY(document_open(&document, file));
    const char *slash = strrchr(file->path, '/');
    return join_chosen(draft, &document, slash ? slash + 1 : file->path);
}

/* Works on a copy of the nodes, so that a faulty table leaves the network whole. */
static Error *try_to_join(Draft *draft, Document *document, const char *source) {
    Draft joined = *draft;
    joined.nodes = pool_copy(draft->pool, draft->nodes, draft->node_count, sizeof *draft->nodes);
    joined.node_capacity = draft->node_count;
    joined.notes = (Notes){0};
    joined.reading = (Notes){0};
    notes_add_all(&joined.notes, draft->pool, &draft->notes);
    notes_add_all(&joined.reading, draft->pool, &draft->reading);
    TRY(pool_check(draft->pool));
    Error *error = join_chosen(&joined, document, source);
    if (error) {
        DRAFT_WARN(draft, "nodes-sheet-unused", "%s lists the nodes, but was not used: %s", source,
                   error_message(error));
        error_free(error);
    } else {
        *draft = joined;
    }
    return pool_check(draft->pool);
}

static const char *table_name(Pool *pool, const Sheet *sheet, size_t block) {
    if (sheet->blocks.count == 1 || block == 0) {
        return sheet->name ? pool_format(pool, "the sheet '%s'", sheet->name) : "the file";
    }
    return sheet->name ? pool_format(pool, "table %zu of the sheet '%s'", block, sheet->name)
                       : pool_format(pool, "table %zu", block);
}

/* Makes `nodes` a document of the one table that lists the nodes. Gives how many do. */
static size_t find_listing(const Document *network, Document *nodes, ImportOptions *options,
                           Text *names) {
    enum { MOST_TRIED = 64 };
    size_t found = 0;
    for (Sheet *sheet = network->sheets; sheet < network->sheets + network->sheet_count; sheet++) {
        for (uint32_t i = 0; i < sheet->blocks.count && i < MOST_TRIED; i++) {
            const Block *block = &sheet->blocks.items[i];
            const bool is_read = block == network->block ||
                                 (sheet == network->sheet && network->draft->options->range);
            if (!is_read && document_fit(network, sheet, block, pairs_fit) != FIT_LIKELY &&
                document_fit(nodes, sheet, block, nodes_fit) == FIT_LIKELY) {
                nodes->sheets = sheet;
                options->block = i + 1;
                text_join(names, " and ", table_name(names->pool, sheet, i + 1));
                found++;
            }
        }
    }
    return found;
}

Error *nodes_join_from(const Document *network) {
    Draft *draft = network->draft;
    ImportOptions options = options_for_nodes(draft->options);
    const bool is_named = network->nodes_sheet || options.block > 0;
    if (draft->options->nodes_path || draft->node_count == 0 ||
        (!is_named && network->sheet_count == 1 && network->sheet->blocks.count == 1)) {
        return NULL;
    }
    TRY(draft_settle_names(draft));
    const NameIndex names = names_of(draft);
    Draft side = side_draft(draft->pool, &options);
    side.sheet = draft->sheet;
    Document nodes = {.draft = &side,
                      .schema = &SCHEMA,
                      .known = &names,
                      .known_count = (uint32_t)draft->node_count,
                      .sheets = network->nodes_sheet ? network->nodes_sheet : network->sheet,
                      .sheet_count = 1};
    if (is_named) {
        const char *source = table_name(draft->pool, nodes.sheets, options.block);
        import_use(draft->options, USE_NODES_TABLE);
        return error_wrap(join_chosen(draft, &nodes, source), "%s", source);
    }
    Text found = {.pool = draft->pool};
    const size_t count = find_listing(network, &nodes, &options, &found);
    if (count > 1) {
        DRAFT_WARN(draft, "nodes-sheet-unused",
                   "%s each list the nodes, so none was used; choose one with %s",
                   text_string(&found),
                   network->sheet_count > 1 ? "--nodes-sheet" : "--nodes-block");
    }
    return count == 1 ? try_to_join(draft, &nodes, text_string(&found)) : NULL;
}

/* Whether the header, or much of another column, names other rows' sites. */
static bool refers_to_sites(const Frame *frame) {
    enum { SEARCHED_COLUMNS = 32 };
    const uint32_t key = frame->fields[FIELD_KEY].column;
    const size_t rows = frame->body.row_count < SAMPLE_ROWS ? frame->body.row_count : SAMPLE_ROWS;
    NameMap sites = {.pool = frame->draft->pool};
    NameMap labels = {.pool = frame->draft->pool};
    bool names_end[2] = {false, false};
    for (size_t row = 0; row < rows; row++) {
        error_free(name_map_put(&sites, grid_cell(&frame->body, row, key), 1));
        error_free(name_map_put(&labels, grid_cell(&frame->body, row, 0), 1));
    }
    for (uint32_t i = 0; i < frame->list.width && i < SEARCHED_COLUMNS; i++) {
        const char *heading = frame->list.headings[i];
        names_end[0] |= link_end_named(heading) == ROLE_SOURCE;
        names_end[1] |= link_end_named(heading) == ROLE_TARGET;
        size_t references = 0;
        for (size_t row = 0; row < rows && frame->list.field_of[i] == NO_INDEX; row++) {
            const char *cell = grid_cell(&frame->body, row, i);
            references += *cell && !same_text(cell, grid_cell(&frame->body, row, key)) &&
                          name_map_get(&sites, cell) != NO_INDEX;
        }
        if (3 * references > rows ||
            (*heading && i > 0 && i != key && name_map_get(&labels, heading) != NO_INDEX)) {
            return true;
        }
    }
    return names_end[0] && names_end[1];
}

static bool is_marked_position(const char *cell) {
    AnglePair pair;
    return text_is_coordinates(cell) && (!angle_pair_parse(cell, &pair) || pair.order_stated);
}

static bool is_fraction(const char *cell) {
    return value_like(cell) && strpbrk(cell, ".,");
}

static bool has_nonzero_digit(const char *cell) {
    return strpbrk(cell, "123456789") != NULL;
}

/* With no header, "Oslo,59.91,10.75" is a site since no node is called 59.91. "Oslo,Bergen,3.5,1.5"
 * could be a link, so it takes --connect or compass points to make it a site. */
static bool cells_are_sites(const Frame *frame, const PositionColumns *position) {
    const Grid *body = &frame->body;
    const uint32_t key = frame->fields[FIELD_KEY].column;
    const uint32_t width = frame->list.width;
    const bool asked = frame->draft->options->connect != CONNECT_NONE;
    if (grid_most(body, position->latitude.first, is_marked_position)) {
        return true;
    }
    if (key == NO_INDEX) {
        return asked && width == 2;
    }
    /* A small matrix has zeros on its diagonal, and names such as 1.2 may be a link's ends. */
    const uint32_t names = width - (position->kind == POSITION_APART ? 2 : 1);
    const bool is_plain =
        key + 1 == names && names <= 2 && position_columns_include(position, names) &&
        body->row_count > 1 && (names == 1 || !grid_most(body, 0, cell_is_name)) &&
        !grid_most(body, key, is_fraction) && grid_most(body, names, has_nonzero_digit) &&
        grid_most(body, width - 1, has_nonzero_digit);
    const bool is_square = width == body->row_count + 1 && value_like(grid_cell(body, 0, 1));
    return is_plain || (asked && grid_most(body, key, cell_is_name) && !is_square);
}

bool is_site_list(const Frame *frame) {
    enum { MOST_COLUMNS = 128 };
    const Draft *draft = frame->draft;
    const Grid *grid = &frame->block.grid;
    if (draft->table_kind != TABLE_ANY || draft->options->labels != LABELS_AUTO || grid->exported ||
        grid_width(grid) > MOST_COLUMNS) {
        return false;
    }
    Pool pool = {0};
    const ImportOptions options = {.connect = draft->options->connect};
    Draft scratch = side_draft(&pool, &options);
    Frame sites = {.draft = &scratch, .schema = &SCHEMA, .block = frame->block};
    Error *error = frame_outline(&sites);
    bool found = false;
    if (!error) {
        const PositionColumns bare = position_columns_bare(&sites);
        const bool is_headed =
            frame_has_header(&sites) && position_of(&sites).kind != POSITION_NONE;
        for (uint32_t i = 0; i < sites.list.width && !is_headed; i++) {
            if (position_columns_include(&bare, i)) {
                frame_assign(&sites, i, FIELD_LATITUDE);
            }
        }
        found = (is_headed || (bare.kind != POSITION_NONE && cells_are_sites(&sites, &bare))) &&
                !refers_to_sites(&sites);
    }
    error_free(error);
    pool_free(&pool);
    return found;
}

Error *site_list_read(Frame *frame) {
    Draft *draft = frame->draft;
    if (draft->options->connect == CONNECT_NONE) {
        return error_new("this is a list of sites with coordinates, and has no links; make them "
                         "with --connect " CONNECT_CHOICES
                         ", or give it as --nodes beside a file of links. If it is an edge list, "
                         "give --input-format edges");
    }
    Nodes nodes = {.network = draft, .frame = frame, .source = "the list"};
    frame->schema = &SCHEMA;
    draft->format = "sites";
    TRY(frame_outline(frame));
    if (position_of(frame).kind == POSITION_NONE) {
        return error_new("the header does not say which columns are degrees of latitude and "
                         "longitude; head them so");
    }
    TRY(read_rows(&nodes));
    DRAFT_NOTE(draft, "sites-located", "%zu of %zu sites are located", nodes.located,
               draft->node_count);
    return NULL;
}
