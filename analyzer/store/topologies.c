#include "store/topologies.h"

#include "base/parallel.h"
#include "base/text.h"
#include "store/note_rows.h"
#include "store/write.h"

/* The values of insert-node and insert-link that come before the numeric fields. */
enum { NODE_LEADING_CELLS = 4, LINK_LEADING_CELLS = 5 };
/* In insert-node and select-nodes, the role, candidacy and file order follow the numeric fields. */
enum {
    ROLE_CELL = NODE_LEADING_CELLS + NODE_FIELD_COUNT,
    CANDIDATE_CELL,
    FILE_ORDER_CELL,
    NODE_CELLS
};
enum {
    FIRST_FIELD_COLUMN = 3,
    ROLE_COLUMN = FIRST_FIELD_COLUMN + NODE_FIELD_COUNT,
    CANDIDATE_COLUMN,
    FILE_ORDER_COLUMN
};
enum { FIRST_FORMAT_WITH_ROLES = 2, FIRST_FORMAT_WITH_SITE_COSTS = 3 };

typedef struct {
    int64_t id;
    Checksum content;
    int64_t format;
} Found;

static Checksum column_checksum(sqlite3_stmt *row, int column) {
    Checksum checksum;
    snprintf(checksum.hex, sizeof checksum.hex, "%s",
             (const char *)sqlite3_column_text(row, column));
    return checksum;
}

static Error *read_found(void *found, sqlite3_stmt *row) {
    *(Found *)found = (Found){sqlite3_column_int64(row, 0), column_checksum(row, 1),
                              sqlite3_column_int64(row, 2)};
    return NULL;
}

Error *store_find_topology(Store *store, const char *name, int64_t *id) {
    *id = 0;
    return statement_run(store, "find-topology", CELLS(cell_text(name)), read_integer, id);
}

static Cell fine_cell(int64_t fine) {
    return fine == NOT_GIVEN ? cell_empty() : cell_int(fine);
}

static Error *insert_nodes(Store *store, const Topology *topology, int64_t id) {
    for (uint32_t index = 0; index < topology->node_count; index++) {
        const Node *node = &topology->nodes[index];
        Cell cells[NODE_CELLS] = {cell_int(id), cell_int(index), cell_text(node->name),
                                  cell_text(node->domain)};
        for (size_t i = 0; i < NODE_FIELD_COUNT; i++) {
            cells[NODE_LEADING_CELLS + i] = cell_real(node->field[i]);
        }
        cells[ROLE_CELL] = cell_text(NODE_ROLE_NAMES[node->role]);
        cells[CANDIDATE_CELL] = cell_empty();
        if (node->candidacy != CANDIDATE_BY_ROLE) {
            cells[CANDIDATE_CELL] = cell_int(node_is_candidate(node));
        }
        cells[FILE_ORDER_CELL] = cell_int(node->file_order);
        TRY(statement_run(store, "insert-node", cells, COUNT_OF(cells), NULL, NULL));
        for (uint32_t i = 0; node->extras && i < topology->extra_count; i++) {
            if (node->extras[i]) {
                TRY(STATEMENT_DO(store, "insert-node-attribute", cell_int(id), cell_int(index),
                                 cell_text(topology->extra_columns[i]),
                                 cell_text(node->extras[i])));
            }
        }
    }
    return NULL;
}

static Error *insert_links(Store *store, const Topology *topology, int64_t id) {
    Progress progress = progress_start("storing links", topology->link_count);
    for (uint32_t index = 0; index < topology->link_count; index++) {
        const Link *link = &topology->links[index];
        Cell cells[LINK_LEADING_CELLS + LINK_FIELD_COUNT] = {
            cell_int(id), cell_int(link->source), cell_int(link->target),
            fine_cell(link->length_nm), fine_cell(link->delay_fs)};
        for (size_t i = 0; i < LINK_FIELD_COUNT; i++) {
            cells[LINK_LEADING_CELLS + i] = cell_real(link->field[i]);
        }
        TRY(interruption_check());
        TRY(statement_run(store, "insert-link", cells, COUNT_OF(cells), NULL, NULL));
        progress_at(&progress, index + 1);
    }
    return NULL;
}

static Error *insert_demands(Store *store, const FlowList *demands, int64_t id) {
    Progress progress = progress_start("storing demands", demands->count);
    for (size_t index = 0; index < demands->count; index++) {
        const Demand *demand = &demands->items[index];
        TRY(interruption_check());
        TRY(STATEMENT_DO(store, "insert-demand", cell_int(id), cell_int((int64_t)index),
                         cell_int(demand->source), cell_int(demand->target),
                         cell_real(demand->rate_mbps)));
        progress_at(&progress, index + 1);
    }
    return NULL;
}

static Error *insert_topology(Store *store, const Topology *topology, const Checksum *content,
                              int64_t *id) {
    TRY(STATEMENT_DO(store, "insert-topology", cell_text(topology->name), cell_text(content->hex),
                     cell_text(topology->input.hex), cell_text(topology->origin),
                     cell_text(topology->format)));
    *id = sqlite3_last_insert_rowid(store->database);
    TRY(notes_save(store, "insert-topology-note", *id, &topology->notes));
    TRY(insert_nodes(store, topology, *id));
    TRY(insert_links(store, topology, *id));
    return insert_demands(store, &topology->demands, *id);
}

static Error *load_topology(Store *store, Pool *pool, int64_t id, Topology *topology);

/* A checksum from format 1 knows no roles, requests or demands, and one from format 2 no site
 * costs, so the stored network itself is compared. `outcome` stays where the two differ in more
 * than that. */
static Error *compare_with_older(Store *store, Pool *pool, const Found *found,
                                 const Topology *topology, SaveOutcome *outcome) {
    Topology stored;
    TRY(load_topology(store, pool, found->id, &stored));
    const Checksum held = topology_checksum(&stored);
    const Checksum whole = topology_checksum_with_traffic(topology);
    Topology plain = *topology;
    plain.nodes = pool_copy(pool, topology->nodes, topology->node_count, sizeof(Node));
    TRY(pool_check(pool));
    for (uint32_t i = 0; i < plain.node_count; i++) {
        plain.nodes[i].field[NODE_SITE_COST] = NAN;
    }
    const Checksum without_costs = topology_checksum_with_traffic(&plain);
    for (uint32_t i = 0; i < plain.node_count; i++) {
        plain.nodes[i].role = NODE_ROLE_SWITCH;
        plain.nodes[i].candidacy = CANDIDATE_BY_ROLE;
        plain.nodes[i].field[NODE_REQUESTS] = NAN;
        plain.nodes[i].field[NODE_CONTROLLER_CAPACITY] = NAN;
    }
    const Checksum without_roles = topology_checksum(&plain);
    const Checksum without_demands = topology_checksum(topology);
    if (same_text(held.hex, whole.hex)) {
        *outcome = SAVED_ALREADY;
    } else if (same_text(held.hex, without_costs.hex) ||
               (found->format < FIRST_FORMAT_WITH_ROLES &&
                (same_text(held.hex, without_roles.hex) ||
                 same_text(held.hex, without_demands.hex)))) {
        *outcome = SAVED_WITH_ROLES;
    }
    return NULL;
}

static Error *find_or_insert(Store *store, const Topology *topology, bool replace, int64_t *id,
                             SaveOutcome *outcome) {
    const Checksum content = topology_checksum_with_traffic(topology);
    Found current = {0};
    TRY(statement_run(store, "find-topology", CELLS(cell_text(topology->name)), read_found,
                      &current));
    *id = 0;
    if (current.id == 0) {
        *outcome = SAVED_NEW;
        return insert_topology(store, topology, &content, id);
    }
    *outcome = SAVED_REPLACING;
    if (same_text(current.content.hex, content.hex)) {
        *outcome = SAVED_ALREADY;
    } else if (current.format < FIRST_FORMAT_WITH_SITE_COSTS) {
        Pool pool = {0};
        Error *error = compare_with_older(store, &pool, &current, topology, outcome);
        pool_free(&pool);
        TRY(error);
    }
    if (*outcome == SAVED_ALREADY) {
        *id = current.id;
        return NULL;
    }
    if (*outcome == SAVED_REPLACING && !replace) {
        return error_new("%s already holds a different '%s'; give --replace (earlier runs keep "
                         "the old one), or another --name",
                         store->path, topology->name);
    }
    TRY(STATEMENT_DO(store, "set-current", cell_int(current.id), cell_int(0)));
    TRY(statement_run(store, "find-earlier-topology",
                      CELLS(cell_text(topology->name), cell_text(content.hex)), read_integer, id));
    if (*id != 0) {
        return STATEMENT_DO(store, "set-current", cell_int(*id), cell_int(1));
    }
    return insert_topology(store, topology, &content, id);
}

/* A file that gives the same content has answered the doubt. */
static Error *settle_doubt(Store *store, const Topology *topology, int64_t id, const char *doubt) {
    const Cell note[] = {cell_int(id), cell_text(doubt)};
    int64_t count = 0;
    TRY(statement_run(store, "count-topology-notes", note, COUNT_OF(note), read_integer, &count));
    if (count == 0 || notes_find(&topology->notes, doubt)) {
        return NULL;
    }
    return statement_run(store, "delete-topology-notes", note, COUNT_OF(note), NULL, NULL);
}

typedef struct {
    const Topology *topology;
    bool replace;
    int64_t *id;
    SaveOutcome *outcome;
} Saving;

static Error *save(Store *store, void *context) {
    const Saving *saving = context;
    TRY(find_or_insert(store, saving->topology, saving->replace, saving->id, saving->outcome));
    TRY(settle_doubt(store, saving->topology, *saving->id, NOTE_NODE_COLUMNS_IN_DOUBT));
    return settle_doubt(store, saving->topology, *saving->id, NOTE_DIRECTIONS_LOST);
}

Error *store_save_topology(Store *store, const Topology *topology, bool replace, int64_t *id,
                           SaveOutcome *outcome) {
    return store_write(store, save, &(Saving){topology, replace, id, outcome});
}

typedef struct {
    Pool *pool;
    Topology *topology;
    uint32_t most_extras;
} Loading;

static Error *damaged(void) {
    return error_new("the stored topology is damaged; import it again under another --name");
}

static Error *read_header(void *context, sqlite3_stmt *row) {
    Loading *loading = context;
    Pool *pool = loading->pool;
    loading->most_extras = (uint32_t)sqlite3_column_int(row, 6);
    *loading->topology =
        (Topology){.name = column_string(pool, row, 0),
                   .input = column_checksum(row, 1),
                   .origin = column_string(pool, row, 2),
                   .format = column_string(pool, row, 3),
                   .nodes = POOL_ARRAY(pool, Node, (size_t)sqlite3_column_int64(row, 4)),
                   .links = POOL_ARRAY(pool, Link, (size_t)sqlite3_column_int64(row, 5)),
                   .extra_columns = POOL_ARRAY(pool, const char *, loading->most_extras)};
    return pool_check(pool);
}

static void read_fields(sqlite3_stmt *row, int first, double *fields, int count) {
    for (int i = 0; i < count; i++) {
        fields[i] = NAN;
        if (sqlite3_column_type(row, first + i) != SQLITE_NULL) {
            fields[i] = sqlite3_column_double(row, first + i);
        }
    }
}

static Error *read_node(void *context, sqlite3_stmt *row) {
    const Loading *loading = context;
    Topology *topology = loading->topology;
    Node *node = &topology->nodes[topology->node_count];
    *node = (Node){.name = column_string(loading->pool, row, 1),
                   .domain = column_string(loading->pool, row, 2)};
    read_fields(row, FIRST_FIELD_COLUMN, node->field, NODE_FIELD_COUNT);
    const char *role = (const char *)sqlite3_column_text(row, ROLE_COLUMN);
    if (!role || !node_role_named(role, &node->role)) {
        return damaged();
    }
    if (sqlite3_column_type(row, CANDIDATE_COLUMN) != SQLITE_NULL) {
        node->candidacy = sqlite3_column_int(row, CANDIDATE_COLUMN) ? CANDIDATE_YES : CANDIDATE_NO;
    }
    node->file_order = (uint32_t)sqlite3_column_int64(row, FILE_ORDER_COLUMN);
    const bool in_order = sqlite3_column_int64(row, 0) == topology->node_count &&
                          (topology->node_count == 0 || strcmp(node[-1].name, node->name) < 0);
    topology->node_count++;
    TRY(pool_check(loading->pool));
    if (!in_order) {
        return damaged();
    }
    return NULL;
}

static Error *read_attribute(void *context, sqlite3_stmt *row) {
    const Loading *loading = context;
    Topology *topology = loading->topology;
    const char *name = (const char *)sqlite3_column_text(row, 1);
    if ((uint64_t)sqlite3_column_int64(row, 0) >= topology->node_count) {
        return damaged();
    }
    if (topology->extra_count == 0 ||
        !same_text(name, topology->extra_columns[topology->extra_count - 1])) {
        if (topology->extra_count == loading->most_extras) {
            return damaged();
        }
        topology->extra_columns[topology->extra_count++] = pool_string(loading->pool, name);
    }
    Node *node = &topology->nodes[sqlite3_column_int64(row, 0)];
    if (!node->extras) {
        node->extras = POOL_ARRAY(loading->pool, const char *, loading->most_extras);
    }
    TRY(pool_check(loading->pool));
    node->extras[topology->extra_count - 1] = column_string(loading->pool, row, 2);
    return NULL;
}

static int64_t column_fine(sqlite3_stmt *row, int column) {
    if (sqlite3_column_type(row, column) == SQLITE_NULL) {
        return NOT_GIVEN;
    }
    return sqlite3_column_int64(row, column);
}

static Error *read_link(void *context, sqlite3_stmt *row) {
    Topology *topology = ((const Loading *)context)->topology;
    Link *link = &topology->links[topology->link_count++];
    *link = (Link){.source = (uint32_t)sqlite3_column_int64(row, 0),
                   .target = (uint32_t)sqlite3_column_int64(row, 1),
                   .length_nm = column_fine(row, 2),
                   .delay_fs = column_fine(row, 3)};
    read_fields(row, 4, link->field, LINK_FIELD_COUNT);
    if (link->source >= link->target || link->target >= topology->node_count) {
        return damaged();
    }
    return NULL;
}

static Error *read_demand(void *context, sqlite3_stmt *row) {
    const Loading *loading = context;
    const uint64_t source = (uint64_t)sqlite3_column_int64(row, 0);
    const uint64_t target = (uint64_t)sqlite3_column_int64(row, 1);
    if (source >= loading->topology->node_count || target >= loading->topology->node_count) {
        return damaged();
    }
    FlowList *demands = &loading->topology->demands;
    TRY(POOL_RESERVE(loading->pool, demands->items, demands->capacity, demands->count + 1));
    demands->items[demands->count++] = (Demand){.source = (uint32_t)source,
                                                .target = (uint32_t)target,
                                                .rate_mbps = sqlite3_column_double(row, 2),
                                                .duration_s = INFINITY};
    return NULL;
}

static Error *load_topology(Store *store, Pool *pool, int64_t id, Topology *topology) {
    Loading *loading = &(Loading){pool, topology, 0};
    *loading->topology = (Topology){0};
    TRY(statement_run(store, "select-topology", CELLS(cell_int(id)), read_header, loading));
    if (!loading->topology->name) {
        return error_new("%s: the topology has been removed", store->path);
    }
    TRY(statement_run(store, "select-topology-notes", CELLS(cell_int(id)), read_note,
                      &(NotesReader){loading->pool, &loading->topology->notes}));
    TRY(statement_run(store, "select-nodes", CELLS(cell_int(id)), read_node, loading));
    TRY(statement_run(store, "select-node-attributes", CELLS(cell_int(id)), read_attribute,
                      loading));
    TRY(statement_run(store, "select-links", CELLS(cell_int(id)), read_link, loading));
    TRY(statement_run(store, "select-demands", CELLS(cell_int(id)), read_demand, loading));
    if (loading->topology->node_count == 0) {
        return damaged();
    }
    return pool_check(loading->pool);
}

Error *store_load_topology(Store *store, Pool *pool, int64_t id, Topology *topology) {
    TRY(store_script(store, "begin-read"));
    return transaction_end(store, load_topology(store, pool, id, topology));
}

static Error *read_names(void *names, sqlite3_stmt *row) {
    const unsigned char *text = sqlite3_column_text(row, 0);
    text_add(names, text ? (const char *)text : "");
    return NULL;
}

Error *store_topology_names(Store *store, Pool *pool, const char **names) {
    Text text = {.pool = pool};
    TRY(statement_run(store, "topology-names", NULL, 0, read_names, &text));
    *names = text_string(&text);
    return NULL;
}

typedef struct {
    Pool *pool;
    const char *name;
    int64_t *runs;
} Removal;

static Error *remove_named(Store *store, void *context) {
    const Removal *removal = context;
    const char *name = removal->name;
    int64_t id = 0;
    TRY(store_find_topology(store, name, &id));
    if (id == 0) {
        const char *names = "";
        TRY(store_topology_names(store, removal->pool, &names));
        return error_new("%s holds no topology '%s'; it holds %s", store->path, name,
                         *names ? names : "none");
    }
    TRY(statement_run(store, "count-topology-runs", CELLS(cell_text(name)), read_integer,
                      removal->runs));
    TRY(STATEMENT_DO(store, "delete-topology-links", cell_text(name)));
    return STATEMENT_DO(store, "delete-topology", cell_text(name));
}

Error *store_remove_topology(Store *store, const char *name, int64_t *runs) {
    Pool pool = {0};
    Error *error = store_write(store, remove_named, &(Removal){&pool, name, runs});
    pool_free(&pool);
    return error;
}
