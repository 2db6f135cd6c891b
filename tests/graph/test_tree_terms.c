#include "base/random.h"
#include "graph/tree.h"
#include "support/check.h"
#include "support/naive.h"

#include <stdio.h>

enum { MOST_NODES = 30, MOST_DIRECTIONS = MOST_NODES * MOST_NODES };

/* A chain with a share of all other links, from few to all. */
static Graph random_graph(gsl_rng *random) {
    static char text[16 * MOST_DIRECTIONS];
    const uint32_t n = 2 + random_below(random, MOST_NODES - 1);
    const uint32_t tenths = random_below(random, 11);
    size_t used = (size_t)snprintf(text, sizeof text, "source,target,km\n");
    for (uint32_t a = 0; a < n; a++) {
        for (uint32_t b = a + 1; b < n; b++) {
            if (b == a + 1 || random_below(random, 10) < tenths) {
                used += (size_t)snprintf(text + used, sizeof text - used, "n%02u,n%02u,1\n", a, b);
            }
        }
    }
    Graph graph;
    assert_ok(graph_build(&test_pool, topology_of(text), NULL, &graph));
    return graph;
}

static void assert_part_of(const TreeSearch *part, const TreeSearch *whole) {
    for (uint32_t at = 0; at < part->tree.step_count; at++) {
        const Step step = part->tree.steps[at];
        assert_true(tree_reaches(&whole->tree, step.node));
        const uint32_t same = whole->tree.step_of[step.node];
        assert_int_equal(part->tree.step_of[step.node], at);
        assert_int_equal(step.link, whole->tree.steps[same].link);
        assert_int_equal(step.hops, whole->tree.steps[same].hops);
        assert_int_equal(part->tree.steps[step.parent].node,
                         whole->tree.steps[whole->tree.steps[same].parent].node);
        assert_int_equal(part->cost[at], whole->cost[same]);
        assert_int_equal(part->tied[at], whole->tied[same]);
    }
}

TEST(terms_give_the_routes_of_a_changed_copy) {
    for (uint64_t seed = 0; seed < 200; seed++) {
        gsl_rng *random = random_stream(&test_pool, seed, 0, 0);
        const Graph graph = random_graph(random);
        int64_t costs[MOST_DIRECTIONS];
        int64_t widths[MOST_DIRECTIONS];
        bool kept[MOST_DIRECTIONS];
        bool both[MOST_DIRECTIONS];
        TreeTerms terms = {
            .costs = costs, .kept = kept, .widths = widths, .least_width = random_below(random, 4)};
        for (uint32_t i = 0; i < graph_direction_count(&graph); i++) {
            costs[i] = random_below(random, 4);
            widths[i] = random_below(random, 4);
            kept[i] = random_below(random, 4) > 0;
            both[i] = kept[i] && widths[i] >= terms.least_width;
        }
        Graph copy = graph_room(&test_pool, &graph);
        graph_weigh(&graph, both, costs, &copy);
        TreeSearch plain = tree_search_make(&test_pool, &graph);
        TreeSearch under = tree_search_make(&test_pool, &graph);
        const RouteOrder order = seed % 2 ? ROUTE_BY_HOPS : ROUTE_BY_LENGTH;
        const uint32_t source = random_below(random, graph.node_count);
        const Tree *whole = tree_search(&plain, &copy, order, source);
        assert_int_equal(tree_search_under(&under, &graph, order, source, &terms)->step_count,
                         whole->step_count);
        assert_part_of(&under, &plain);
        terms.stops_at_target = true;
        for (terms.target = 0; terms.target < graph.node_count; terms.target++) {
            const Tree *part = tree_search_under(&under, &graph, order, source, &terms);
            assert_int_equal(tree_reaches(part, terms.target), tree_reaches(whole, terms.target));
            assert_part_of(&under, &plain);
        }
    }
}

RUN_TESTS(CASE(terms_give_the_routes_of_a_changed_copy))
