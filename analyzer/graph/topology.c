#include "graph/topology.h"

#include "base/sort.h"
#include "base/text.h"

#include <stdlib.h>

const char *const NODE_FIELD_NAMES[NODE_FIELD_COUNT] = {
    "latitude",     "longitude",     "inferred",
    "weight",       "capacity_mbps", "load_mbps",
    "free_entries", "requests",      "controller_capacity",
    "site_cost"};
const char *const LINK_FIELD_NAMES[LINK_FIELD_COUNT] = {"bandwidth_mbps",
                                                        "load_mbps",
                                                        "cost",
                                                        "source_port",
                                                        "target_port",
                                                        "parallel_links",
                                                        "reverse_bandwidth_mbps",
                                                        "reverse_load_mbps",
                                                        "reverse_cost"};
const char *const NODE_ROLE_NAMES[NODE_ROLE_COUNT] = {"switch", "site", "junction", "external"};

bool node_role_named(const char *word, NodeRole *role) {
    for (NodeRole each = NODE_ROLE_SWITCH; each < NODE_ROLE_COUNT; each++) {
        if (word_in(word, NODE_ROLE_NAMES[each])) {
            *role = each;
            return true;
        }
    }
    return false;
}

Node node_blank(const char *name) {
    Node node = {.name = name};
    for (size_t i = 0; i < NODE_FIELD_COUNT; i++) {
        node.field[i] = NAN;
    }
    return node;
}

Link link_blank(uint32_t source, uint32_t target) {
    Link link = {.source = source, .target = target, .length_nm = NOT_GIVEN, .delay_fs = NOT_GIVEN};
    for (size_t i = 0; i < LINK_FIELD_COUNT; i++) {
        link.field[i] = NAN;
    }
    return link;
}

void link_orient(Link *link) {
    if (link->source > link->target) {
        const Link given = *link;
        link->source = given.target;
        link->target = given.source;
        link->field[LINK_SOURCE_PORT] = given.field[LINK_TARGET_PORT];
        link->field[LINK_TARGET_PORT] = given.field[LINK_SOURCE_PORT];
        for (LinkField field = LINK_BANDWIDTH; field <= LINK_COST; field++) {
            if (!isnan(given.field[link_reverse_field(field)])) {
                link->field[field] = given.field[link_reverse_field(field)];
                link->field[link_reverse_field(field)] = given.field[field];
            }
        }
    }
}

bool topology_located(const Topology *topology) {
    for (uint32_t i = 0; i < topology->node_count; i++) {
        if (!node_located(&topology->nodes[i])) {
            return false;
        }
    }
    return true;
}

uint32_t topology_candidate_count(const Topology *topology) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < topology->node_count; i++) {
        count += node_is_candidate(&topology->nodes[i]);
    }
    return count;
}

uint32_t topology_role_count(const Topology *topology, NodeRole role) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < topology->node_count; i++) {
        count += topology->nodes[i].role == role;
    }
    return count;
}

uint32_t topology_unmeasured_links(const Topology *topology) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < topology->link_count; i++) {
        count += !link_measured(&topology->links[i]);
    }
    return count;
}

/* Of folded names; lower is nearer. A name that begins with the wanted one beats any misspelling.
 */
static double name_distance(const char *name, const char *wanted) {
    if (same_text(name, wanted)) {
        return 0;
    }
    if (starts_with(name, wanted)) {
        return 0.5;
    }
    return (double)text_distance(name, wanted);
}

static Error *find_loosely(Pool *pool, const Topology *topology, const char *name, uint32_t *node) {
    enum { SUGGESTED = 3 };
    const char *wanted = text_fold(pool, name);
    Keyed *nearness = POOL_ARRAY(pool, Keyed, topology->node_count);
    TRY(pool_check(pool));
    uint32_t matches = 0;
    for (uint32_t i = 0; i < topology->node_count; i++) {
        const char *key = text_fold(pool, topology->nodes[i].name);
        if (same_text(key, wanted)) {
            matches++;
        }
        nearness[i] = (Keyed){name_distance(key, wanted), i};
    }
    sort_keyed(nearness, topology->node_count);
    if (matches == 1) {
        *node = nearness[0].index;
        return pool_check(pool);
    }
    const uint32_t shown = matches > 1 ? matches : SUGGESTED;
    Text nearest = {.pool = pool};
    for (uint32_t i = 0; i < topology->node_count && i < shown; i++) {
        text_join(&nearest, ", ", topology->nodes[nearness[i].index].name);
    }
    if (matches > 1) {
        return error_new("'%s' could be any of %s; write the name exactly", name,
                         text_string(&nearest));
    }
    return error_new("%s has no node '%s'; the nearest names are %s", topology->name, name,
                     text_string(&nearest));
}

static int name_against_node(const void *name, const void *node) {
    return strcmp(name, ((const Node *)node)->name);
}

Error *topology_find_node(const Topology *topology, const char *name, uint32_t *node) {
    const Node *exact =
        bsearch(name, topology->nodes, topology->node_count, sizeof(Node), name_against_node);
    if (exact) {
        *node = (uint32_t)(exact - topology->nodes);
        return NULL;
    }
    Pool pool = {0};
    Error *error = find_loosely(&pool, topology, name, node);
    pool_free(&pool);
    return error;
}

bool topology_has_node(const Topology *topology, const char *name) {
    uint32_t node = 0;
    Error *error = topology_find_node(topology, name, &node);
    const bool found = !error;
    error_free(error);
    return found;
}

int link_compare_ends(const void *left, const void *right) {
    const Link *a = left;
    const Link *b = right;
    if (a->source != b->source) {
        return COMPARE(a->source, b->source);
    }
    return COMPARE(a->target, b->target);
}

uint32_t topology_find_link(const Topology *topology, uint32_t a, uint32_t b) {
    Link wanted = {.source = a, .target = b};
    link_orient(&wanted);
    const Link *link =
        bsearch(&wanted, topology->links, topology->link_count, sizeof(Link), link_compare_ends);
    return link ? (uint32_t)(link - topology->links) : NO_INDEX;
}

const char *topology_node_list(Pool *pool, const Topology *topology, const uint32_t *nodes,
                               size_t count) {
    Text list = {.pool = pool};
    for (size_t i = 0; i < count; i++) {
        text_join_node(&list, topology->nodes[nodes[i]].name);
    }
    return text_string(&list);
}

static Error *keep_demands(Pool *pool, const FlowList *whole, const bool *keep,
                           const uint32_t *new_index, FlowList *kept) {
    *kept = (FlowList){0};
    for (size_t i = 0; i < whole->count; i++) {
        Demand demand = whole->items[i];
        if (keep[demand.source] && keep[demand.target]) {
            demand.source = new_index[demand.source];
            demand.target = new_index[demand.target];
            TRY(POOL_RESERVE(pool, kept->items, kept->capacity, kept->count + 1));
            kept->items[kept->count++] = demand;
        }
    }
    return NULL;
}

Error *topology_subset(Pool *pool, const Topology *whole, const bool *keep, Topology *part) {
    Topology kept = *whole;
    uint32_t *new_index = POOL_ARRAY(pool, uint32_t, whole->node_count);
    kept.nodes = POOL_ARRAY(pool, Node, whole->node_count);
    kept.links = POOL_ARRAY(pool, Link, whole->link_count);
    kept.notes = (Notes){0};
    notes_add_all(&kept.notes, pool, &whole->notes);
    TRY(pool_check(pool));
    kept.node_count = 0;
    kept.link_count = 0;
    for (uint32_t i = 0; i < whole->node_count; i++) {
        if (keep[i]) {
            new_index[i] = kept.node_count;
            kept.nodes[kept.node_count++] = whole->nodes[i];
        }
    }
    for (uint32_t i = 0; i < whole->link_count; i++) {
        Link link = whole->links[i];
        if (keep[link.source] && keep[link.target]) {
            link.source = new_index[link.source];
            link.target = new_index[link.target];
            kept.links[kept.link_count++] = link;
        }
    }
    TRY(keep_demands(pool, &whole->demands, keep, new_index, &kept.demands));
    *part = kept;
    return NULL;
}

/* Bytes are added lowest first, and every NaN alike, so that machines agree. */
static void add_integer(ChecksumState *state, uint64_t value) {
    uint8_t bytes[8];
    for (size_t i = 0; i < sizeof bytes; i++) {
        bytes[i] = (uint8_t)(value >> (8 * i));
    }
    checksum_add(state, bytes, sizeof bytes);
}

static void add_fields(ChecksumState *state, const double *fields, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (!isnan(fields[i])) {
            const double value = fields[i] == 0 ? 0 : fields[i]; /* -0 is 0 */
            uint64_t bits = 0;
            memcpy(&bits, &value, sizeof bits);
            add_integer(state, i);
            add_integer(state, bits);
        }
    }
    add_integer(state, UINT64_MAX);
}

/* A plain switch adds nothing, so a network without roles has the checksum that stores hold. */
static void add_role(ChecksumState *state, const Node *node) {
    if (node->role != NODE_ROLE_SWITCH || !node_is_candidate(node)) {
        checksum_add_text(state, NODE_ROLE_NAMES[node->role]);
        add_integer(state, node_is_candidate(node));
    }
}

Checksum topology_checksum(const Topology *topology) {
    ChecksumState state = checksum_start();
    add_integer(&state, topology->node_count);
    for (uint32_t i = 0; i < topology->node_count; i++) {
        const Node *node = &topology->nodes[i];
        checksum_add_text(&state, node->name);
        checksum_add_text(&state, node->domain);
        for (uint32_t extra = 0; node->extras && extra < topology->extra_count; extra++) {
            if (node->extras[extra]) {
                checksum_add_text(&state, topology->extra_columns[extra]);
                checksum_add_text(&state, node->extras[extra]);
            }
        }
        add_fields(&state, node->field, NODE_FIELD_COUNT);
        add_role(&state, node);
    }
    for (uint32_t i = 0; i < topology->link_count; i++) {
        const Link *link = &topology->links[i];
        add_integer(&state, (uint64_t)link->source << 32 | link->target);
        add_integer(&state, (uint64_t)link->length_nm);
        add_integer(&state, (uint64_t)link->delay_fs);
        add_fields(&state, link->field, LINK_FIELD_COUNT);
    }
    return checksum_finish(&state);
}

Checksum topology_checksum_with_traffic(const Topology *topology) {
    const Checksum network = topology_checksum(topology);
    const bool has_file_order = topology->node_count > 0 && topology->nodes[0].file_order > 0;
    if (topology->demands.count == 0 && !has_file_order) {
        return network;
    }
    ChecksumState state = checksum_start();
    checksum_add_text(&state, network.hex);
    for (uint32_t i = 0; i < topology->node_count; i++) {
        add_integer(&state, topology->nodes[i].file_order);
    }
    for (size_t i = 0; i < topology->demands.count; i++) {
        const Demand *demand = &topology->demands.items[i];
        add_integer(&state, (uint64_t)demand->source << 32 | demand->target);
        add_fields(&state, &demand->rate_mbps, 1);
    }
    return checksum_finish(&state);
}
