#include "analysis/describe.h"

#include "base/parallel.h"
#include "base/text.h"
#include "graph/components.h"

typedef struct {
    const Topology *topology;
    const uint32_t *component;
    const uint32_t *degree;
} Described;

static Error *produce_links(const void *source, RowVisitor visit, void *context) {
    const Topology *topology = ((const Described *)source)->topology;
    for (const Link *link = topology->links; link < topology->links + topology->link_count;
         link++) {
        const double *field = link->field;
        TRY(interruption_check());
        TRY(visit(context,
                  (const Cell[]){
                      cell_text(topology->nodes[link->source].name),
                      cell_text(topology->nodes[link->target].name),
                      cell_real(fine_value(link->length_nm)), cell_real(fine_value(link->delay_fs)),
                      cell_real(field[LINK_BANDWIDTH]), cell_whole(fmax(field[LINK_PARALLEL], 1)),
                      cell_real(field[LINK_LOAD]), cell_real(field[LINK_COST]),
                      cell_whole(field[LINK_SOURCE_PORT]), cell_whole(field[LINK_TARGET_PORT]),
                      cell_real(field[LINK_REVERSE_BANDWIDTH]), cell_real(field[LINK_REVERSE_LOAD]),
                      cell_real(field[LINK_REVERSE_COST])}));
    }
    return NULL;
}

static Error *produce_nodes(const void *source, RowVisitor visit, void *context) {
    const Described *described = source;
    for (uint32_t i = 0; i < described->topology->node_count; i++) {
        const Node *node = &described->topology->nodes[i];
        const double *field = node->field;
        TRY(visit(context,
                  (const Cell[]){
                      cell_text(node->name), cell_real(field[NODE_LATITUDE]),
                      cell_real(field[NODE_LONGITUDE]), cell_int(field[NODE_INFERRED] > 0),
                      cell_int(described->degree[i]), cell_int(described->component[i] + 1),
                      cell_real(field[NODE_WEIGHT]), cell_text(node->domain),
                      cell_real(field[NODE_CAPACITY]), cell_real(field[NODE_LOAD]),
                      cell_whole(field[NODE_FREE_ENTRIES]), cell_text(NODE_ROLE_NAMES[node->role]),
                      cell_int(node_is_candidate(node)), cell_real(field[NODE_REQUESTS]),
                      cell_real(field[NODE_CONTROLLER_CAPACITY]),
                      cell_real(field[NODE_SITE_COST])}));
    }
    return NULL;
}

static Error *produce_demands(const void *source, RowVisitor visit, void *context) {
    const Topology *topology = ((const Described *)source)->topology;
    for (size_t i = 0; i < topology->demands.count; i++) {
        const Demand *demand = &topology->demands.items[i];
        TRY(visit(context, (const Cell[]){cell_text(topology->nodes[demand->source].name),
                                          cell_text(topology->nodes[demand->target].name),
                                          cell_real(demand->rate_mbps)}));
    }
    return NULL;
}

static void add_topology(const Topology *topology, uint32_t components, Results *results) {
    double total_km = 0;
    for (uint32_t i = 0; i < topology->link_count; i++) {
        total_km += fine_value(topology->links[i].length_nm);
    }
    uint32_t located = 0;
    for (uint32_t i = 0; i < topology->node_count; i++) {
        if (node_located(&topology->nodes[i])) {
            located++;
        }
    }
    Table *table =
        results_add(results, "topology",
                    "name:text nodes:int links:int components:int located_nodes:int "
                    "inferred_nodes:int unknown_length_links:int total_length_km format:text "
                    "site_nodes:int junction_nodes:int external_nodes:int candidate_nodes:int "
                    "demands:int");
    TABLE_ROW(table, cell_text(topology->name), cell_int(topology->node_count),
              cell_int(topology->link_count), cell_int(components), cell_int(located),
              cell_int(describe_inferred_nodes(topology)),
              cell_int(topology_unmeasured_links(topology)), cell_real(total_km),
              cell_text(topology->format), cell_int(topology_role_count(topology, NODE_ROLE_SITE)),
              cell_int(topology_role_count(topology, NODE_ROLE_JUNCTION)),
              cell_int(topology_role_count(topology, NODE_ROLE_EXTERNAL)),
              cell_int(topology_candidate_count(topology)),
              cell_int((int64_t)topology->demands.count));
}

static bool says(const Notes *notes, const char *text) {
    for (size_t i = 0; i < notes->count; i++) {
        if (same_text(notes->items[i].text, text)) {
            return true;
        }
    }
    return false;
}

void describe_reading(const Topology *topology, const Notes *reading, Results *results) {
    Table *table = results_add(results, "reading", "aspect:text detail:text");
    for (size_t i = 0; i < reading->count; i++) {
        TABLE_ROW(table, cell_text(reading->items[i].id), cell_text(reading->items[i].text));
    }
    for (size_t i = 0; i < topology->notes.count; i++) {
        const Note *note = &topology->notes.items[i];
        if (note->severity == SEVERITY_WARNING) {
            TABLE_ROW(table, cell_text("warning"), cell_text(note->text));
        } else if (!says(reading, note->text)) {
            TABLE_ROW(table, cell_text("note"), cell_text(note->text));
        }
    }
}

uint32_t describe_inferred_nodes(const Topology *topology) {
    uint32_t inferred = 0;
    for (uint32_t i = 0; i < topology->node_count; i++) {
        if (topology->nodes[i].field[NODE_INFERRED] > 0) {
            inferred++;
        }
    }
    return inferred;
}

Error *describe_topology(const Topology *topology, Results *results) {
    Components components;
    uint32_t *degree = POOL_ARRAY(results->pool, uint32_t, topology->node_count);
    TRY(components_find(results->pool, topology, &components));
    for (uint32_t i = 0; i < topology->link_count; i++) {
        degree[topology->links[i].source]++;
        degree[topology->links[i].target]++;
    }
    add_topology(topology, components.count, results);
    const Described *described = pool_copy(
        results->pool, &(Described){topology, components.of_node, degree}, 1, sizeof(Described));
    table_stream(results_add(results, "links",
                             "source:text target:text length_km delay_ms bandwidth_mbps "
                             "parallel_links:int load_mbps cost source_port:int target_port:int "
                             "reverse_bandwidth_mbps reverse_load_mbps reverse_cost"),
                 produce_links, described, topology->link_count);
    table_stream(
        results_add(
            results, "nodes",
            "name:text latitude longitude inferred:int degree:int component:int "
            "weight domain:text capacity_mbps load_mbps free_entries:int role:text candidate:int "
            "requests controller_capacity site_cost"),
        produce_nodes, described, topology->node_count);
    table_stream(results_add(results, "demands", "source:text target:text rate_mbps"),
                 produce_demands, described, topology->demands.count);
    return results_check(results);
}
