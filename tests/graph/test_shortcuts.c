/* Pruned graphs and cached trees, against a plain search of the whole graph. */
#include "base/random.h"
#include "graph/pruning.h"
#include "routing/outage.h"
#include "support/check.h"

enum { NODES = 48, SEEDS = 12 };

static gsl_rng *stream(uint64_t seed) {
    return random_stream(&test_pool, seed, RANDOM_SAMPLE, 0);
}

/* Nearly complete, with few distinct lengths, of which some are 0 for an odd seed. */
static Network dense_network(uint64_t seed, uint32_t nodes, Routing routing) {
    gsl_rng *random = stream(seed);
    Text file = {.pool = &test_pool};
    text_add(&file, "source,target,km\n");
    for (uint32_t a = 0; a < nodes; a++) {
        for (uint32_t b = a + 1; b < nodes; b++) {
            const unsigned long km = gsl_rng_uniform_int(random, 30) + 1 - seed % 2;
            if (b == a + 1 || gsl_rng_uniform(random) < 0.9) {
                text_add(&file, pool_format(&test_pool, "n%03u,n%03u,%lu\n", a, b, km));
            }
        }
    }
    Model model = model_default();
    model.routing = routing;
    Network network;
    assert_ok(network_build(&test_pool, topology_of(text_string(&file)), &model, &network));
    return network;
}

static Graph with_costs(const Graph *whole, uint64_t seed, uint32_t least, uint32_t choices) {
    gsl_rng *random = stream(seed);
    int64_t *costs = POOL_ARRAY(&test_pool, int64_t, graph_direction_count(whole));
    for (uint32_t i = 0; i < graph_direction_count(whole); i++) {
        costs[i] = least + (int64_t)gsl_rng_uniform_int(random, choices);
    }
    Graph graph = graph_room(&test_pool, whole);
    graph_weigh(whole, NULL, costs, &graph);
    return graph;
}

static uint32_t arc_count(const Graph *graph) {
    return graph->first_arc[graph->node_count];
}

static void assert_same_routes(const TreeSearch *actual, const TreeSearch *expected) {
    assert_int_equal(actual->tree.step_count, expected->tree.step_count);
    for (uint32_t at = 0; at < expected->tree.step_count; at++) {
        const Step step = expected->tree.steps[at];
        const uint32_t own = actual->tree.step_of[step.node];
        const Step found = actual->tree.steps[own];
        assert_int_equal(found.node, step.node);
        assert_int_equal(found.link, step.link);
        assert_int_equal(found.hops, step.hops);
        assert_int_equal(found.parent,
                         actual->tree.step_of[expected->tree.steps[step.parent].node]);
        assert_int_equal(actual->cost[own], expected->cost[at]);
        assert_int_equal(actual->tied[own], expected->tied[at]);
    }
}

/* Twice, so that any cache is both written and read. */
static void assert_plain_routes(const Network *network) {
    TreeSearch actual = tree_search_make(&test_pool, &network->graph);
    TreeSearch expected = tree_search_make(&test_pool, &network->graph);
    for (uint32_t i = 0; i < 2 * network->node_count; i++) {
        const uint32_t source = i % network->node_count;
        (void)network_control_routes(network, &actual, source);
        (void)tree_search(&expected, &network->graph, model_route_order(&network->model), source);
        assert_same_routes(&actual, &expected);
    }
}

TEST(pruning_keeps_every_arc_of_a_cheapest_path) {
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        const Network network = dense_network(seed, NODES, ROUTING_HOPS);
        const Graph whole = with_costs(&network.graph, seed, seed % 2, 30);
        Graph pruned;
        assert_ok(graph_prune(&test_pool, &whole, &pruned));
        assert_true(arc_count(&pruned) < arc_count(&whole) / 2);
        TreeSearch search = tree_search_make(&test_pool, &whole);
        for (uint32_t node = 0; node < NODES; node++) {
            const Tree *tree = tree_search(&search, &whole, ROUTE_BY_LENGTH, node);
            for (const Arc *arc = arcs_begin(&whole, node); arc < arcs_end(&whole, node); arc++) {
                const bool is_cheapest = arc->cost == search.cost[tree->step_of[arc->node]];
                assert_true(!is_cheapest || graph_arc(&pruned, node, arc->node));
            }
        }
    }
}

/* Costs are positive, so each path's last arc comes from an earlier step. */
static void count_cheapest_paths(const Graph *graph, const TreeSearch *search, double *by_step) {
    by_step[0] = 1;
    for (uint32_t at = 1; at < search->tree.step_count; at++) {
        by_step[at] = 0;
        for (uint32_t from = 0; from < at; from++) {
            const Arc *arc =
                graph_arc(graph, search->tree.steps[from].node, search->tree.steps[at].node);
            if (arc && search->cost[from] + arc->cost == search->cost[at]) {
                by_step[at] += by_step[from];
            }
        }
    }
}

TEST(sole_paths_of_a_dense_graph_match_a_count_of_paths) {
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        const Network network = dense_network(seed, NODES, ROUTING_HOPS);
        const Graph graph = with_costs(&network.graph, seed, 1, 30);
        SolePaths paths;
        assert_ok(sole_paths_build(&test_pool, &graph, &paths));
        TreeSearch search = tree_search_make(&test_pool, &graph);
        for (uint32_t source = 0; source < NODES; source++) {
            const Step *steps = tree_search(&search, &graph, ROUTE_BY_LENGTH, source)->steps;
            double counts[NODES];
            count_cheapest_paths(&graph, &search, counts);
            for (uint32_t at = 1; at < search.tree.step_count; at++) {
                const uint32_t last = steps[steps[at].parent].node;
                assert_int_equal(sole_path_arrives(&paths, source, last, steps[at].node),
                                 counts[at] == 1);
            }
        }
    }
}

TEST(a_graph_that_would_lose_little_is_not_copied) {
    const Network sparse = dense_network(0, 12, ROUTING_HOPS);
    const Network dense = dense_network(0, NODES, ROUTING_HOPS);
    const Graph graphs[] = {sparse.graph, with_costs(&dense.graph, 0, 10, 10)};
    for (size_t i = 0; i < COUNT_OF(graphs); i++) {
        Graph pruned;
        assert_ok(graph_prune(&test_pool, &graphs[i], &pruned));
        assert_ptr_equal(pruned.arcs, graphs[i].arcs);
    }
}

TEST(shortcuts_change_no_route_cost_or_tie) {
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        const Network network = dense_network(seed, NODES, ROUTING_LENGTH);
        assert_true(arc_count(&network.shortcuts.pruned) < arc_count(&network.graph));
        assert_non_null(network.shortcuts.trees);
        assert_plain_routes(&network);
    }
}

/* The larger has too many arcs to number them in two bytes. */
TEST(trees_by_hops_are_cached_on_request) {
    const uint32_t sizes[] = {NODES, 280};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        Network network = dense_network(1, sizes[i], ROUTING_HOPS);
        assert_null(network.shortcuts.trees);
        assert_ok(network_cache_routes(&test_pool, &network));
        assert_non_null(network.shortcuts.trees);
        assert_plain_routes(&network);
    }
}

TEST(a_changed_copy_gets_routes_of_its_own) {
    const Network network = dense_network(1, NODES, ROUTING_LENGTH);
    assert_plain_routes(&network);

    Network by_hops = network;
    by_hops.model.routing = ROUTING_HOPS;
    assert_plain_routes(&by_hops);

    uint32_t rank[NODES];
    for (uint32_t node = 0; node < NODES; node++) {
        rank[node] = NODES - 1 - node;
    }
    Network reranked = network;
    reranked.graph.tie_rank = rank;
    assert_plain_routes(&reranked);

    /* Node 0 is left with only the links that were pruned. */
    const Graph *pruned = &network.shortcuts.pruned;
    uint32_t links[NODES];
    uint32_t count = 0;
    for (const Arc *arc = arcs_begin(pruned, 0); arc < arcs_end(pruned, 0); arc++) {
        links[count++] = arc->link;
    }
    Remainder remainder = remainder_make(&test_pool, &network);
    assert_plain_routes(remainder_after(&remainder, (Outage){.links = {links, count}}));
}

RUN_TESTS(CASE(pruning_keeps_every_arc_of_a_cheapest_path),
          CASE(sole_paths_of_a_dense_graph_match_a_count_of_paths),
          CASE(a_graph_that_would_lose_little_is_not_copied),
          CASE(shortcuts_change_no_route_cost_or_tie), CASE(trees_by_hops_are_cached_on_request),
          CASE(a_changed_copy_gets_routes_of_its_own))
