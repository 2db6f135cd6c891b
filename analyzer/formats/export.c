#include "formats/export.h"

#include "base/parallel.h"
#include "base/text.h"
#include "formats/draft/dpids.h"
#include "formats/draft/roles.h"
#include "formats/input_file.h"
#include "formats/table/grid/cell.h"
#include "formats/table/grid/delimited.h"
#include "formats/text/quoting.h"
#include "graph/graph.h"

#include <string.h>

/* A link's values as one list: its length, its delay, then its fields. */
enum { VALUE_LENGTH, VALUE_DELAY, FIRST_FIELD, LINK_VALUES = FIRST_FIELD + LINK_FIELD_COUNT };

static const char *link_value_name(size_t value) {
    if (value >= FIRST_FIELD) {
        return LINK_FIELD_NAMES[value - FIRST_FIELD];
    }
    return value == VALUE_LENGTH ? "length_km" : "delay_ms";
}

static const char *field_text(double field, char text[NUMBER_TEXT_SIZE]) {
    return isnan(field) ? "" : number_format_exact(text, field);
}

/* "" where the link has no such value. */
static const char *link_value_text(const Link *link, size_t value, char text[NUMBER_TEXT_SIZE]) {
    if (value >= FIRST_FIELD) {
        return field_text(link->field[value - FIRST_FIELD], text);
    }
    const int64_t fine = value == VALUE_LENGTH ? link->length_nm : link->delay_fs;
    return fine == NOT_GIVEN ? "" : number_format_fine(text, fine);
}

typedef struct {
    bool link[LINK_VALUES];
    bool node[NODE_FIELD_COUNT];
    bool domain;
    bool role;
    bool candidate;
} Used;

static Used columns_used(const Topology *topology) {
    Used used = {0};
    for (const Link *link = topology->links; link < topology->links + topology->link_count;
         link++) {
        used.link[VALUE_LENGTH] |= link->length_nm != NOT_GIVEN;
        used.link[VALUE_DELAY] |= link->delay_fs != NOT_GIVEN;
        for (size_t i = 0; i < LINK_FIELD_COUNT; i++) {
            used.link[FIRST_FIELD + i] |= !isnan(link->field[i]);
        }
    }
    for (const Node *node = topology->nodes; node < topology->nodes + topology->node_count;
         node++) {
        used.domain |= node->domain != NULL;
        used.role |= node->role != NODE_ROLE_SWITCH;
        used.candidate |= node->candidacy != CANDIDATE_BY_ROLE;
        for (size_t i = 0; i < NODE_FIELD_COUNT; i++) {
            used.node[i] |= !isnan(node->field[i]);
        }
    }
    if (!used.link[VALUE_DELAY]) {
        used.link[VALUE_LENGTH] = true;
    }
    return used;
}

static bool any(const bool *flags, size_t count) {
    return memchr(flags, true, count) != NULL;
}

bool export_needs_nodes(const Topology *topology) {
    const Used used = columns_used(topology);
    return used.domain || used.role || used.candidate || topology->extra_count > 0 ||
           any(used.node, NODE_FIELD_COUNT);
}

bool export_needs_link_columns(const Topology *topology) {
    const Used used = columns_used(topology);
    return (used.link[VALUE_LENGTH] && used.link[VALUE_DELAY]) ||
           any(used.link + FIRST_FIELD, LINK_FIELD_COUNT);
}

static void write_next_text(FILE *out, const char *text) {
    fputc(',', out);
    write_csv_text(out, text ? text : "");
}

/* "" where the role decides. */
static const char *candidate_text(const Node *node) {
    static const char *const texts[] = {
        [CANDIDATE_BY_ROLE] = "", [CANDIDATE_NO] = "0", [CANDIDATE_YES] = "1"};
    return texts[node->candidacy];
}

/* An unused column called "role" must not share its heading with the nodes' real roles. */
static const char *extra_heading(const char *name, const Used *used) {
    const RoleColumn column = role_column_named(name);
    if (column == ROLE_COLUMN_ROLE && used->role) {
        return "role (unused)";
    }
    if (column == ROLE_COLUMN_CANDIDATE && used->candidate) {
        return "candidate (unused)";
    }
    return name;
}

static void write_node_header(FILE *out, const Topology *topology, const Used *used) {
    fputs("name", out);
    for (size_t i = 0; i < NODE_FIELD_COUNT; i++) {
        if (used->node[i]) {
            write_next_text(out, NODE_FIELD_NAMES[i]);
        }
    }
    if (used->domain) {
        fputs(",domain", out);
    }
    for (size_t i = 0; i < topology->extra_count; i++) {
        write_next_text(out, extra_heading(topology->extra_columns[i], used));
    }
    if (used->role) {
        fputs(",role", out);
    }
    if (used->candidate) {
        fputs(",candidate", out);
    }
    fputc('\n', out);
}

static void write_node_row(FILE *out, const Topology *topology, const Used *used,
                           const Node *node) {
    char text[NUMBER_TEXT_SIZE];
    write_csv_text(out, node->name);
    for (size_t i = 0; i < NODE_FIELD_COUNT; i++) {
        if (used->node[i]) {
            fprintf(out, ",%s", field_text(node->field[i], text));
        }
    }
    if (used->domain) {
        write_next_text(out, node->domain);
    }
    for (size_t i = 0; i < topology->extra_count; i++) {
        write_next_text(out, node->extras ? node->extras[i] : NULL);
    }
    if (used->role) {
        write_next_text(out, NODE_ROLE_NAMES[node->role]);
    }
    if (used->candidate) {
        fprintf(out, ",%s", candidate_text(node));
    }
    fputc('\n', out);
}

Error *export_nodes(FILE *out, const Topology *topology) {
    Used used = columns_used(topology);
    used.node[NODE_LATITUDE] = true;
    used.node[NODE_LONGITUDE] = true;
    write_node_header(out, topology, &used);
    for (uint32_t node = 0; node < topology->node_count; node++) {
        write_node_row(out, topology, &used, &topology->nodes[node]);
    }
    return NULL;
}

static Error *write_link_rows(FILE *out, const Topology *topology, const Used *used) {
    char text[NUMBER_TEXT_SIZE];
    fputs("source,target", out);
    for (size_t i = 0; i < LINK_VALUES; i++) {
        if (used->link[i]) {
            write_next_text(out, link_value_name(i));
        }
    }
    fputc('\n', out);
    Progress progress = progress_start("writing links", topology->link_count);
    for (const Link *link = topology->links; link < topology->links + topology->link_count;
         link++) {
        TRY(interruption_check());
        progress_at(&progress, (size_t)(link - topology->links) + 1);
        write_csv_text(out, topology->nodes[link->source].name);
        write_next_text(out, topology->nodes[link->target].name);
        for (size_t i = 0; i < LINK_VALUES; i++) {
            if (used->link[i]) {
                fprintf(out, ",%s", link_value_text(link, i, text));
            }
        }
        fputc('\n', out);
    }
    return NULL;
}

Error *export_link_columns(FILE *out, const Topology *topology) {
    Used used = columns_used(topology);
    /* The matrix holds the lengths, or the delays where there are no lengths. */
    used.link[VALUE_DELAY] &= used.link[VALUE_LENGTH];
    used.link[VALUE_LENGTH] = false;
    return write_link_rows(out, topology, &used);
}

/* A row with no target. pandas refuses one that is wider than the header. */
static void write_lone_node(FILE *out, const char *name, const Used *used) {
    write_csv_text(out, name);
    fputc(',', out);
    for (size_t i = 0; i < LINK_VALUES; i++) {
        if (used->link[i]) {
            fputc(',', out);
        }
    }
    fputc('\n', out);
}

static Error *write_edge_list(Pool *pool, FILE *out, const Topology *topology) {
    const Used used = columns_used(topology);
    Graph graph;
    TRY(graph_build(pool, topology, NULL, &graph));
    TRY(write_link_rows(out, topology, &used));
    for (uint32_t node = 0; node < topology->node_count; node++) {
        /* A row of its own keeps a name such as "idem" from being read as the one above. */
        if (arcs_begin(&graph, node) == arcs_end(&graph, node) ||
            cell_is_ditto(topology->nodes[node].name)) {
            write_lone_node(out, topology->nodes[node].name, &used);
        }
    }
    return NULL;
}

Error *export_edges(FILE *out, const Topology *topology) {
    Pool pool = {0};
    Error *error = write_edge_list(&pool, out, topology);
    pool_free(&pool);
    return error;
}

Error *export_matrix(FILE *out, const Topology *topology) {
    if (topology->node_count > MAX_MATRIX_NODES) {
        return error_new("a matrix holds at most %d nodes; export an edge list", MAX_MATRIX_NODES);
    }
    const size_t shown = columns_used(topology).link[VALUE_LENGTH] ? VALUE_LENGTH : VALUE_DELAY;
    char text[NUMBER_TEXT_SIZE];
    fprintf(out, "%s " BLANK_IS_NO_LINK, shown == VALUE_LENGTH ? "km" : "ms");
    for (uint32_t node = 0; node < topology->node_count; node++) {
        write_next_text(out, topology->nodes[node].name);
    }
    Progress progress = progress_start("writing rows", topology->node_count);
    for (uint32_t row = 0; row < topology->node_count; row++) {
        TRY(interruption_check());
        progress_at(&progress, row + 1);
        fputc('\n', out);
        write_csv_text(out, topology->nodes[row].name);
        for (uint32_t column = 0; column < topology->node_count; column++) {
            const uint32_t link = topology_find_link(topology, row, column);
            fputc(',', out);
            if (link != NO_INDEX) {
                const char *value = link_value_text(&topology->links[link], shown, text);
                fputs(*value ? value : "?", out);
            }
        }
    }
    fputc('\n', out);
    return NULL;
}

/* NO_INDEX where the nodes have no datapath ids. */
static uint32_t dpid_column(const Topology *topology) {
    for (uint32_t i = 0; i < topology->extra_count; i++) {
        if (word_in(topology->extra_columns[i], DPID_COLUMN)) {
            return i;
        }
    }
    return NO_INDEX;
}

static const char *dpid_of(const Topology *topology, const Node *node) {
    const uint32_t column = dpid_column(topology);
    return column != NO_INDEX && node->extras ? node->extras[column] : NULL;
}

static void write_key(FILE *out, const char *owner, const char *name, const char *type) {
    fprintf(out, "  <key id=\"%s_%s\" for=\"%s\" attr.name=\"%s\" attr.type=\"%s\"/>\n", owner,
            name, owner, name, type);
}

static void write_data(FILE *out, const char *owner, const char *name, const char *value) {
    if (value && *value) {
        fprintf(out, "<data key=\"%s_%s\">", owner, name);
        write_xml_text(out, value);
        fputs("</data>", out);
    }
}

Error *export_graphml(FILE *out, const Topology *topology) {
    char text[NUMBER_TEXT_SIZE];
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml "
          "xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n",
          out);
    write_key(out, "node", "label", "string");
    write_key(out, "node", "domain", "string");
    for (size_t i = 0; i < NODE_FIELD_COUNT; i++) {
        write_key(out, "node", NODE_FIELD_NAMES[i], "double");
    }
    const Used used = columns_used(topology);
    if (used.role) {
        write_key(out, "node", "role", "string");
    }
    if (used.candidate) {
        write_key(out, "node", "candidate", "int");
    }
    if (dpid_column(topology) != NO_INDEX) {
        write_key(out, "node", DPID_COLUMN, "string");
    }
    for (size_t i = 0; i < LINK_VALUES; i++) {
        if (i < FIRST_FIELD + LINK_REVERSE_BANDWIDTH || used.link[i]) {
            write_key(out, "edge", link_value_name(i), "double");
        }
    }
    fputs("  <graph edgedefault=\"undirected\">\n", out);
    for (uint32_t index = 0; index < topology->node_count; index++) {
        const Node *node = &topology->nodes[index];
        fprintf(out, "    <node id=\"n%u\">", index);
        write_data(out, "node", "label", node->name);
        write_data(out, "node", "domain", node->domain);
        for (size_t i = 0; i < NODE_FIELD_COUNT; i++) {
            write_data(out, "node", NODE_FIELD_NAMES[i], field_text(node->field[i], text));
        }
        if (used.role) {
            write_data(out, "node", "role", NODE_ROLE_NAMES[node->role]);
        }
        write_data(out, "node", "candidate", candidate_text(node));
        write_data(out, "node", DPID_COLUMN, dpid_of(topology, node));
        fputs("</node>\n", out);
    }
    Progress progress = progress_start("writing links", topology->link_count);
    for (const Link *link = topology->links; link < topology->links + topology->link_count;
         link++) {
        TRY(interruption_check());
        progress_at(&progress, (size_t)(link - topology->links) + 1);
        fprintf(out, "    <edge source=\"n%u\" target=\"n%u\">", link->source, link->target);
        for (size_t i = 0; i < LINK_VALUES; i++) {
            write_data(out, "edge", link_value_name(i), link_value_text(link, i, text));
        }
        fputs("</edge>\n", out);
    }
    fputs("  </graph>\n</graphml>\n", out);
    return NULL;
}

static void write_member(FILE *out, const char *name, const char *number) {
    if (*number) {
        fprintf(out, ", \"%s\": %s", name, number);
    }
}

static Error *write_json_links(FILE *out, const Topology *topology, const char *key) {
    char text[NUMBER_TEXT_SIZE];
    fprintf(out, ",\n\"%s\": [", key);
    Progress progress = progress_start("writing links", topology->link_count);
    for (const Link *link = topology->links; link < topology->links + topology->link_count;
         link++) {
        TRY(interruption_check());
        progress_at(&progress, (size_t)(link - topology->links) + 1);
        fputs(link == topology->links ? "\n{\"source\": " : ",\n{\"source\": ", out);
        write_json_text(out, topology->nodes[link->source].name);
        fputs(", \"target\": ", out);
        write_json_text(out, topology->nodes[link->target].name);
        for (size_t i = 0; i < LINK_VALUES; i++) {
            write_member(out, link_value_name(i), link_value_text(link, i, text));
        }
        fputc('}', out);
    }
    fputc(']', out);
    return NULL;
}

static Error *write_json_demands(FILE *out, const Topology *topology) {
    char text[NUMBER_TEXT_SIZE];
    if (topology->demands.count == 0) {
        return NULL;
    }
    fputs("\"demands\": [", out);
    for (size_t i = 0; i < topology->demands.count; i++) {
        const Demand *demand = &topology->demands.items[i];
        TRY(interruption_check());
        fputs(i == 0 ? "\n{\"source\": " : ",\n{\"source\": ", out);
        write_json_text(out, topology->nodes[demand->source].name);
        fputs(", \"target\": ", out);
        write_json_text(out, topology->nodes[demand->target].name);
        write_member(out, "rate_mbps", field_text(demand->rate_mbps, text));
        fputc('}', out);
    }
    fputc(']', out);
    return NULL;
}

Error *export_json(FILE *out, const Topology *topology) {
    char text[NUMBER_TEXT_SIZE];
    const Used used = columns_used(topology);
    fputs("{\"directed\": false, \"multigraph\": false, \"graph\": {", out);
    TRY(write_json_demands(out, topology));
    fputs("},\n\"nodes\": [", out);
    for (const Node *node = topology->nodes; node < topology->nodes + topology->node_count;
         node++) {
        fputs(node == topology->nodes ? "\n{\"id\": " : ",\n{\"id\": ", out);
        write_json_text(out, node->name);
        if (node->domain) {
            fputs(", \"domain\": ", out);
            write_json_text(out, node->domain);
        }
        for (size_t i = 0; i < NODE_FIELD_COUNT; i++) {
            write_member(out, NODE_FIELD_NAMES[i], field_text(node->field[i], text));
        }
        if (used.role) {
            fprintf(out, ", \"role\": \"%s\"", NODE_ROLE_NAMES[node->role]);
        }
        write_member(out, "candidate", candidate_text(node));
        if (dpid_of(topology, node)) {
            fputs(", \"" DPID_COLUMN "\": ", out);
            write_json_text(out, dpid_of(topology, node));
        }
        fputc('}', out);
    }
    fputc(']', out);
    /* NetworkX 3.6 reads "edges"; its earlier versions and D3 read "links". */
    TRY(write_json_links(out, topology, "links"));
    TRY(write_json_links(out, topology, "edges"));
    fputs("}\n", out);
    return NULL;
}
