/* A cell lists numbers with spaces between them, and names a node by its row, from 0.
 *
 * A tree of routes (graph/tree.h) is two lists, with the node and the parent of each step. On the
 * line A - B - C, the routes from B have the nodes "1 0 2" and the parents "0 0 0". */
#include "study/explorer_table.h"

#include "base/text.h"
#include "model/header.h"

typedef enum {
    NEIGHBOURS,
    DATA_MS,
    CONTROL_MS,
    CONTROL_NODES,
    CONTROL_PARENTS,
    POLICY_NODES,
    POLICY_PARENTS,
    POLICY_ENDS,
    AFTER_RELAYS,
    RATES,
    LIST_COUNT
} List;

static void add_index(Text *list, uint32_t index) {
    text_format(list, "%s%u", list->length > 0 ? " " : "", index);
}

/* With every bit, so that the page breaks ties as the program does. */
static void add_real(Text *list, double value) {
    text_format(list, "%s%.17g", list->length > 0 ? " " : "", value);
}

static void list_links(Text *lists, const Network *network, uint32_t node) {
    const Topology *topology = network->topology;
    for (uint32_t i = 0; i < topology->link_count; i++) {
        if (topology->links[i].source == node) {
            add_index(&lists[NEIGHBOURS], topology->links[i].target);
            add_real(&lists[DATA_MS], network->data_ms[i]);
            add_real(&lists[CONTROL_MS], network->control_ms[i]);
        }
    }
}

static void list_tree(Text *nodes, Text *parents, const Tree *tree) {
    for (uint32_t at = 0; at < tree->step_count; at++) {
        add_index(nodes, tree->steps[at].node);
        add_index(parents, at == 0 ? 0 : tree->steps[at].parent);
    }
}

/* A node may recur in a policy's tree, so the step at which each flow ends is listed too. */
static void list_policy(Text *lists, const Network *network, const Tree *tree, uint32_t source) {
    list_tree(&lists[POLICY_NODES], &lists[POLICY_PARENTS], tree);
    for (uint32_t target = 0; target < network->node_count; target++) {
        const bool is_flow = flows_include(&network->flows, source, target);
        add_index(&lists[POLICY_ENDS], is_flow ? tree->step_of[target] : 0);
    }
}

static void list_relays(Text *list, const Network *network, const Tree *tree, HeaderStep *header) {
    const Model *model = &network->model;
    header_steps(network, tree, header);
    for (uint32_t at = 1; at < tree->step_count; at++) {
        if (header_leaves_relay(model->header, model->max_depth, header[at])) {
            add_index(list, at);
        }
    }
}

static void list_routes(Text *lists, const Network *network, TreeSearch *search, HeaderStep *header,
                        uint32_t source) {
    list_tree(&lists[CONTROL_NODES], &lists[CONTROL_PARENTS],
              network_control_routes(network, search, source));
    if (flows_from(&network->flows, source) == 0) {
        return;
    }
    const Tree *tree = network_data_routes(network, search, source);
    if (network->policy_routes) {
        list_policy(lists, network, tree, source);
    }
    list_relays(&lists[AFTER_RELAYS], network, tree, header);
    for (uint32_t target = 0; target < network->node_count; target++) {
        add_real(&lists[RATES], flows_weight(&network->flows, source, target));
    }
}

static Cell list_cell(const Text *list) {
    return list->length > 0 ? cell_text(text_string(list)) : cell_empty();
}

static Error *add_rows(Pool *pool, const Network *network, Table *table) {
    TreeSearch search = tree_search_make(pool, &network->graph);
    HeaderStep *header = POOL_ARRAY(pool, HeaderStep, network->most_steps);
    TRY(pool_check(pool));
    for (uint32_t node = 0; node < network->node_count; node++) {
        Text lists[LIST_COUNT];
        for (size_t i = 0; i < LIST_COUNT; i++) {
            lists[i] = (Text){.pool = pool};
        }
        list_links(lists, network, node);
        list_routes(lists, network, &search, header, node);
        TABLE_ROW(table, cell_text(network_name(network, node)),
                  cell_int(flows_is_switch(&network->flows, node)),
                  cell_real(network->flows.latency.of_node[node]),
                  cell_real(network->model.controller_delay_ms),
                  cell_real(network->model.install_delay_ms), list_cell(&lists[NEIGHBOURS]),
                  list_cell(&lists[DATA_MS]), list_cell(&lists[CONTROL_MS]),
                  list_cell(&lists[CONTROL_NODES]), list_cell(&lists[CONTROL_PARENTS]),
                  list_cell(&lists[POLICY_NODES]), list_cell(&lists[POLICY_PARENTS]),
                  list_cell(&lists[POLICY_ENDS]), list_cell(&lists[AFTER_RELAYS]),
                  list_cell(&lists[RATES]));
    }
    return pool_check(pool);
}

Error *explorer_table_add(const Network *network, Results *results) {
    if (network->node_count > MOST_EXPLORED_NODES) {
        return NULL;
    }
    Table *table = results_add(
        results, "explorer",
        "node:text is_switch:int weight controller_delay_ms install_delay_ms neighbours:text "
        "data_delays:text control_delays:text control_nodes:text control_parents:text "
        "policy_nodes:text policy_parents:text policy_ends:text after_relays:text rates:text");
    /* The table shows the order of a tree's steps, which pruning may change among equal ones. */
    Network plain = *network;
    plain.shortcuts = (Shortcuts){0};
    Pool scratch = {0};
    Error *error = add_rows(&scratch, &plain, table);
    pool_free(&scratch);
    return error;
}
