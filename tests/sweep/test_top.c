#include "graph/generate.h"
#include "support/check.h"
#include "support/naive.h"
#include "sweep/shortlist.h"

/* Every pair alike, gravity with one node that may far outweigh the rest, or a few listed flows. */
static const Network *with_traffic(const Naive *naive, FlowsKind kind) {
    enum { LISTED = 12 };
    static Flows flows;
    static Network network;
    const Topology *topology = naive_network(naive)->topology;
    for (uint32_t node = 2; node < naive->n; node++) {
        topology->nodes[node].field[NODE_WEIGHT] = random_below(naive->random, 4);
    }
    topology->nodes[0].field[NODE_WEIGHT] = random_below(naive->random, 3) ? 1 : 1e14;
    FlowsRule rule = {.kind = kind};
    Demand demands[LISTED];
    if (kind == FLOWS_LISTED) {
        for (size_t i = 0; i < LISTED; i++) {
            const uint32_t source = random_below(naive->random, naive->n);
            const uint32_t step = 1 + random_below(naive->random, naive->n - 1);
            demands[i] = (Demand){.source = source,
                                  .target = (source + step) % naive->n,
                                  .rate_mbps = 1.0 + (double)i};
        }
        rule.listed = (FlowList){.items = demands, .count = LISTED};
    }
    rule.both_ways = kind != FLOWS_ALL_PAIRS && random_below(naive->random, 2);
    Model model = naive->model;
    model.flows = &flows;
    model.max_depth = random_below(naive->random, 3);
    assert_ok(flows_build(&test_pool, topology, &rule, &flows));
    assert_ok(network_build(&test_pool, topology, &model, &network));
    return &network;
}

TEST(no_bound_is_over_its_score) {
    for (uint64_t seed = 0; seed < 180; seed++) {
        const Naive *naive = naive_random(seed, seed % 8 == 0 ? NAIVE_MOST : 18);
        const Network *network = with_traffic(naive, (FlowsKind)(seed % 3));
        const NodeSet all = {index_range(&test_pool, naive->n), naive->n};
        const bool sampled = seed % 5 < 2;
        NodeSet sources = network->flows.sources;
        sources.count = sampled ? (sources.count + 1) / 2 : sources.count;
        SiteScores scores[NAIVE_MOST];
        SweepPlan plan;
        assert_ok(sweep_score(network, all, sources, sampled, scores));
        assert_ok(sweep_plan_make(&test_pool, network, sources, sampled, &plan));
        for (Score score = 0; score < SCORE_COUNT; score++) {
            SiteBound bounds[NAIVE_MOST];
            assert_ok(bounds_find(&test_pool, &plan, all, score, bounds));
            for (uint32_t site = 0; site < naive->n; site++) {
                assert_true(bounds[site].least_ms <= scores[site].ms[score]);
            }
        }
        sweep_plan_free(&plan);
    }
}

/* The grid's corner has a long link, so sites far from the middle are summed in fixed point and
 * those near it in doubles, and the top's blocks are not the full sweep's. */
TEST(the_top_of_a_large_network_keeps_every_bit_and_spares_most_sites) {
    const Model model = model_default();
    const uint32_t n = SWEEP_MOST_IN_DOUBLES + 1;
    const NodeSet all = {index_range(&test_pool, n), n};
    Topology topology;
    Network network;
    assert_ok(generate_topology(
        &test_pool, &(Recipe){.kind = NETWORK_GRID, .nodes = n, .link_km = 70}, &topology));
    for (Link *link = topology.links; link < topology.links + topology.link_count; link++) {
        link->length_nm *= link->source == 0 ? 100 : 1;
    }
    assert_ok(network_build(&test_pool, &topology, &model, &network));
    SiteScores *full = POOL_ARRAY(&test_pool, SiteScores, n);
    SiteScores *some = POOL_ARRAY(&test_pool, SiteScores, n);
    const SweepJob job = {.sites = all, .sources = all, .top = {100, n, SCORE_HOP_BY_HOP_MEAN}};
    assert_ok(sweep_score(&network, all, all, false, full));
    assert_ok(sweep_score_job(&network, &job, some));
    uint32_t scored = 0;
    double least_spared_ms = INFINITY;
    for (uint32_t site = 0; site < n; site++) {
        if (isinf(some[site].ms[SCORE_HOP_BY_HOP_MEAN])) {
            least_spared_ms = fmin(least_spared_ms, full[site].ms[SCORE_HOP_BY_HOP_MEAN]);
        } else {
            assert_memory_equal(some[site].ms, full[site].ms, sizeof full[site].ms);
            scored++;
        }
    }
    uint32_t ahead = 0;
    for (uint32_t site = 0; site < n; site++) {
        ahead += full[site].ms[SCORE_HOP_BY_HOP_MEAN] < least_spared_ms;
    }
    assert_true(ahead >= job.top.count);
    assert_true(scored < n / 2);
}

RUN_TESTS(CASE(no_bound_is_over_its_score),
          CASE(the_top_of_a_large_network_keeps_every_bit_and_spares_most_sites))
