/* Repaired subtrees, against a full search of what remains. */
#include "base/sort.h"
#include "routing/failure_routes.h"
#include "support/check.h"
#include "support/naive.h"

enum { SEEDS = 60, MOST_NODES = 40, OUTAGES = 4, MOST_FAILED = 3 };

static Outage random_outage(const Naive *naive, const Network *network) {
    uint32_t *links = POOL_ARRAY(&test_pool, uint32_t, MOST_FAILED);
    const uint32_t link_count = random_below(naive->random, MOST_FAILED + 1);
    for (uint32_t i = 0; i < link_count; i++) {
        links[i] = random_below(naive->random, network->graph.link_count);
    }
    uint32_t *nodes = index_range(&test_pool, network->node_count);
    const uint32_t node_count = random_below(naive->random, MOST_FAILED);
    random_choose(naive->random, nodes, network->node_count, node_count);
    return (Outage){{links, link_count}, {nodes, node_count}};
}

static bool is_broken(const Tree *tree, const bool *usable, uint32_t node) {
    for (uint32_t at = tree->step_of[node]; at > 0; at = tree->steps[at].parent) {
        if (!usable[tree->steps[at].link]) {
            return true;
        }
    }
    return false;
}

static void check_node(const Cut *cut, const Rerouter *rerouter, const TreeSearch *full,
                       uint32_t node) {
    const Tree *before = &cut->before->tree;
    const NewRoute *route = &rerouter->routes[node];
    const uint32_t at = full->tree.step_of[node];
    if (at == NO_INDEX) {
        assert_true(cut->is_cut[node]);
        assert_int_equal(route->previous, NO_INDEX);
        return;
    }
    const Step step = full->tree.steps[at];
    if (!cut->is_cut[node]) {
        assert_int_equal(before->steps[before->step_of[node]].link, step.link);
        return;
    }
    assert_int_equal(route->previous, full->tree.steps[step.parent].node);
    assert_int_equal(route->link, step.link);
    assert_int_equal(route->hops, step.hops);
    assert_int_equal(route->cost, full->cost[at]);
}

/* Returns how many of the new routes tie with another. */
static uint32_t check_source(Remainder *remainder, Outage outage, RouteOrder order,
                             uint32_t source) {
    const Network *whole = remainder->whole;
    const Graph *remaining = &remainder_after(remainder, outage)->graph;
    const uint32_t n = whole->node_count;
    uint32_t spare[2 * MOST_NODES];
    uint32_t steps[MOST_NODES];
    bool is_cut[MOST_NODES] = {false};
    TreeSearch search = tree_search_make(&test_pool, &whole->graph);
    Rerouter rerouter = rerouter_make(&test_pool, &whole->graph);
    OrderedTree *before = &ordered_trees_make(&test_pool, n, (NodeSet){&source, 1})[source];
    const Tree *tree = tree_search(&search, &whole->graph, order, source);
    ordered_tree_fill(before, &search, spare);
    const Cut cut = {before, steps, ordered_tree_cut(before, whole->topology, outage, spare, steps),
                     is_cut, remainder->usable};
    for (uint32_t i = 0; i < cut.count; i++) {
        assert_true(i == 0 || steps[i - 1] < steps[i]);
        is_cut[before->tree.steps[steps[i]].node] = true;
    }
    for (uint32_t node = 0; node < n; node++) {
        assert_int_equal(is_cut[node], is_broken(tree, remainder->usable, node));
    }
    reroute(&rerouter, &whole->graph, order, &cut);
    tree = tree_search(&search, remaining, order, source);
    assert_int_equal(n - cut.count + rerouter.reached_count, tree->step_count);
    for (uint32_t node = 0; node < n; node++) {
        check_node(&cut, &rerouter, &search, node);
    }
    uint32_t ties = 0;
    for (uint32_t i = 0; i < rerouter.reached_count; i++) {
        const uint32_t node = rerouter.reached[i];
        assert_false(is_cut[rerouter.routes[node].previous]);
        is_cut[node] = false;
        ties += search.tied[tree->step_of[node]];
    }
    return ties;
}

static void check_order(RouteOrder order) {
    uint32_t ties = 0;
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        const Naive *naive = naive_random(seed, MOST_NODES);
        Remainder remainder = remainder_make(&test_pool, naive_network(naive));
        for (int round = 0; round < OUTAGES; round++) {
            const Outage outage = random_outage(naive, remainder.whole);
            for (uint32_t source = 0; source < remainder.whole->node_count; source++) {
                ties += check_source(&remainder, outage, order, source);
            }
        }
        pool_free(&test_pool);
    }
    assert_true(ties > SEEDS);
}

TEST(repaired_routes_by_hops_are_those_of_a_full_search) {
    check_order(ROUTE_BY_HOPS);
}

TEST(repaired_routes_by_length_are_those_of_a_full_search) {
    check_order(ROUTE_BY_LENGTH);
}

static void check_remaining(FailureRoutes *routes, const Network *remaining, uint32_t root) {
    const uint32_t n = remaining->node_count;
    const OrderedTree *none_kept = POOL_ARRAY(&test_pool, OrderedTree, n);
    const OrderedTree *before = failure_routes_before(routes, none_kept, root);
    TreeSearch search = tree_search_make(&test_pool, &remaining->graph);
    const Tree *tree =
        tree_search(&search, &remaining->graph, model_route_order(&remaining->model), root);
    double by_step[MOST_NODES];
    double by_node[MOST_NODES];
    tree_sum(tree, remaining->data_ms, by_step);
    failure_routes_sum(routes, before, remaining->data_ms, by_node);
    for (uint32_t node = 0; node < n; node++) {
        if (!tree_reaches(tree, node)) {
            assert_true(isnan(by_node[node]));
        } else if (node != root) {
            assert_true(by_node[node] == by_step[tree->step_of[node]]);
            const Path expected = path_from_tree(&test_pool, tree, node);
            const Path path = failure_routes_path(&test_pool, routes, before, node);
            assert_int_equal(path.hops, expected.hops);
            assert_memory_equal(path.nodes, expected.nodes, (path.hops + 1) * sizeof(uint32_t));
            assert_memory_equal(path.links, expected.links, path.hops * sizeof(uint32_t));
        }
    }
}

TEST(one_mask_after_another_gives_the_routes_of_a_copy) {
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        const Naive *naive = naive_random(seed, MOST_NODES);
        const Network *whole = naive_network(naive);
        Remainder remainder = remainder_make(&test_pool, whole);
        FailureRoutes routes = failure_routes_make(&test_pool, whole, 2 * MOST_FAILED);
        for (int round = 0; round < OUTAGES; round++) {
            const Outage outage = random_outage(naive, whole);
            failure_routes_begin(&routes, outage);
            check_remaining(&routes, remainder_after(&remainder, outage),
                            random_below(naive->random, whole->node_count));
        }
        pool_free(&test_pool);
    }
}

RUN_TESTS(CASE(one_mask_after_another_gives_the_routes_of_a_copy),
          CASE(repaired_routes_by_hops_are_those_of_a_full_search),
          CASE(repaired_routes_by_length_are_those_of_a_full_search))
