/* The shortcuts of routing by policy, against plain searches and full refreshes. */
#include "base/sort.h"
#include "routing/router.h"
#include "support/check.h"
#include "support/naive.h"

enum { SEEDS = 60, MOST_NODES = 24, ROUTES = 40 };

/* Few distinct values, so that routes tie on each criterion. The two directions differ. */
static Topology *loaded_topology(const Naive *naive, uint64_t seed) {
    gsl_rng *random = naive->random;
    Topology *topology = pool_copy(&test_pool, topology_of(naive_file(naive)), 1, sizeof(Topology));
    for (uint32_t i = 0; i < topology->link_count; i++) {
        double *field = topology->links[i].field;
        field[LINK_BANDWIDTH] = 100;
        field[LINK_LOAD] = 20 * random_below(random, 6);
        field[LINK_REVERSE_LOAD] = 20 * random_below(random, 6);
        if (seed % 2 == 0) {
            field[LINK_COST] = random_below(random, 2);
            field[LINK_REVERSE_COST] = random_below(random, 2);
        }
    }
    for (uint32_t i = 0; i < topology->node_count; i++) {
        double *field = topology->nodes[i].field;
        field[NODE_CAPACITY] = 1000;
        field[NODE_LOAD] = 100 * random_below(random, 3);
        field[NODE_FREE_ENTRIES] = seed % 4 < 2 ? (double)random_below(random, 4) : NAN;
    }
    return topology;
}

static Network *policy_network(const Naive *naive, uint64_t seed, Routing routing) {
    Network *network = POOL_ARRAY(&test_pool, Network, 1);
    Model model = model_default();
    model.routing = routing;
    model.route_data = policy_route_data;
    if (seed % 5 == 0) {
        uint32_t *rank = index_range(&test_pool, naive->n);
        random_choose(naive->random, rank, naive->n, naive->n);
        model.tie_rank = rank;
    }
    assert_ok(network_build(&test_pool, loaded_topology(naive, seed), &model, network));
    return network;
}

static void assert_same_route(const Tree *a, const Tree *b, uint32_t target) {
    uint32_t of_a[MOST_NODES];
    uint32_t of_b[MOST_NODES];
    const uint32_t count = tree_route(a, target, of_a);
    assert_int_equal(tree_route(b, target, of_b), count);
    assert_memory_equal(of_a, of_b, count * sizeof *of_a);
}

static void check_every_pair(const Network *network) {
    Metrics metrics;
    assert_ok(metrics_build(&test_pool, network, &metrics));
    Router *router = router_make(&test_pool, &metrics, NULL);
    for (uint32_t source = 0; source < network->node_count; source++) {
        for (uint32_t target = 0; target < network->node_count; target++) {
            assert_same_route(&network->policy_routes[source],
                              router_route(router, network->model.routing, source, target), target);
        }
    }
}

TEST(routes_of_a_repaired_tree_are_those_of_a_search_for_each_pair) {
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        for (Routing routing = ROUTING_SPF; routing <= ROUTING_EXTENDED; routing++) {
            check_every_pair(policy_network(naive_random(seed, MOST_NODES), seed, routing));
        }
        pool_free(&test_pool);
    }
}

static void add_load(const Metrics *metrics, const Tree *tree, uint32_t target, double mbps) {
    for (uint32_t at = tree->step_of[target]; at > 0; at = tree->steps[at].parent) {
        metrics->load_mbps[tree_direction(tree, at)] += mbps;
        metrics->node_load_mbps[tree->steps[at].node] += mbps;
    }
    metrics->node_load_mbps[tree->steps[0].node] += mbps;
}

/* The loads grow until their unit must be coarsened. */
TEST(refreshing_one_route_equals_refreshing_all) {
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        const Naive *naive = naive_random(seed, MOST_NODES);
        const Network *network = policy_network(naive, seed, ROUTING_EXTENDED);
        const size_t bytes = graph_direction_count(&network->graph) * sizeof(int64_t);
        Metrics part;
        Metrics all;
        assert_ok(metrics_build(&test_pool, network, &part));
        assert_ok(metrics_build(&test_pool, network, &all));
        const double first_units = part.load_units;
        for (int i = 0; i < ROUTES; i++) {
            const Tree *tree = &network->policy_routes[random_below(naive->random, naive->n)];
            const uint32_t target = random_below(naive->random, naive->n);
            add_load(&part, tree, target, ldexp(1, i));
            add_load(&all, tree, target, ldexp(1, i));
            metrics_refresh_route(&part, tree, target);
            metrics_refresh(&all);
            assert_memory_equal(part.free_bps, all.free_bps, bytes);
            assert_memory_equal(part.link_load, all.link_load, bytes);
            assert_memory_equal(part.extended, all.extended, bytes);
        }
        assert_true(part.load_units < first_units);
        pool_free(&test_pool);
    }
}

TEST(routes_are_borrowed_only_where_they_cannot_change) {
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        const Naive *naive = naive_random(seed, MOST_NODES);
        const Network *known = policy_network(naive, seed, ROUTING_BAR);
        Topology topology = *known->topology;
        Model model = known->model;
        Network like;
        model.scale = 3;
        assert_ok(network_build_like(&test_pool, &topology, &model, known, &like));
        assert_ptr_equal(like.policy_routes, known->policy_routes);
        check_every_pair(&like);

        topology.links = pool_copy(&test_pool, topology.links, topology.link_count, sizeof(Link));
        topology.links[0].length_nm += (int64_t)FINE_PER_UNIT;
        assert_ok(network_build_like(&test_pool, &topology, &model, known, &like));
        const bool has_costs = !isnan(topology.links[0].field[LINK_COST]);
        assert_int_equal(like.policy_routes == known->policy_routes, has_costs);
        check_every_pair(&like);

        model.tie_rank = index_range(&test_pool, naive->n);
        assert_ok(network_build_like(&test_pool, known->topology, &model, known, &like));
        assert_ptr_not_equal(like.policy_routes, known->policy_routes);
        pool_free(&test_pool);
    }
}

RUN_TESTS(CASE(routes_of_a_repaired_tree_are_those_of_a_search_for_each_pair),
          CASE(refreshing_one_route_equals_refreshing_all),
          CASE(routes_are_borrowed_only_where_they_cannot_change))
