#include "analysis/analyze.h"
#include "base/simd.h"
#include "graph/generate.h"
#include "support/check.h"
#include "support/naive.h"
#include "sweep/plan.h"
#include "sweep/sweep.h"

#include "base/sort.h"

static void naive_scores(const Naive *naive, uint32_t site, double expected[SCORE_COUNT]) {
    static double times[NAIVE_MOST * NAIVE_MOST];
    memset(expected, 0, SCORE_COUNT * sizeof(double));
    for (uint32_t node = 0; node < naive->n; node++) {
        expected[SCORE_LATENCY_MEAN] += naive->control_ms[site][node] / naive->n;
        expected[SCORE_LATENCY_WORST] =
            fmax(expected[SCORE_LATENCY_WORST], naive->control_ms[site][node]);
    }
    for (Scheme scheme = 0; scheme < SCHEME_COUNT; scheme++) {
        const size_t count = naive_times(naive, (NodeSet){&site, 1}, scheme, NO_INDEX, times);
        expected[SCORE_HOP_BY_HOP_MEAN + 2 * scheme] = mean_of(times, count);
        expected[SCORE_HOP_BY_HOP_WORST + 2 * scheme] = times[count - 1];
    }
}

TEST(every_plan_and_vector_level_matches_the_naive_model) {
    for (uint64_t seed = 0; seed < 80; seed++) {
        const Naive *naive = naive_random(seed, seed % 8 == 0 ? NAIVE_MOST : 18);
        const Network *network = naive_network(naive);
        const NodeSet all = {index_range(&test_pool, naive->n), naive->n};
        const NodeSet sites = seed % 3 ? all : naive_choose(naive, 35);
        double expected[NAIVE_MOST][SCORE_COUNT];
        for (uint32_t i = 0; i < sites.count; i++) {
            naive_scores(naive, sites.nodes[i], expected[i]);
        }
        for (unsigned variant = 0; variant < 2 * (simd_supported() + 1); variant++) {
            SiteScores scores[NAIVE_MOST];
            simd_limit((SimdLevel)(variant / 2));
            assert_ok(sweep_score(network, sites, all, variant % 2, scores));
            for (uint32_t i = 0; i < sites.count * SCORE_COUNT; i++) {
                assert_close(scores[i / SCORE_COUNT].ms[i % SCORE_COUNT],
                             expected[i / SCORE_COUNT][i % SCORE_COUNT]);
            }
        }
    }
}

static void check_against_general(const Network *network, uint32_t site, NodeSet sources,
                                  const SiteScores *scores) {
    ControlPlane control;
    SourceMoments timed;
    assert_ok(control_plane_build(&test_pool, network, (NodeSet){&site, 1}, &control));
    assert_ok(source_moments_find(&test_pool, network, &control, sources, NULL, NULL, &timed));
    const Moments hop_by_hop = source_moments_total(&timed, HOP_BY_HOP);
    const Moments source_routed = source_moments_total(&timed, SOURCE_ROUTED);
    assert_close(scores->ms[SCORE_HOP_BY_HOP_MEAN], hop_by_hop.mean);
    assert_close(scores->ms[SCORE_HOP_BY_HOP_WORST], hop_by_hop.most);
    assert_close(scores->ms[SCORE_SOURCE_ROUTED_MEAN], source_routed.mean);
    assert_close(scores->ms[SCORE_SOURCE_ROUTED_WORST], source_routed.most);
}

TEST(relays_match_analyze_at_every_vector_level) {
    for (uint64_t seed = 0; seed < 60; seed++) {
        const Naive *naive = naive_random(seed, seed % 8 == 0 ? NAIVE_MOST : 18);
        const Topology *topology = naive_network(naive)->topology;
        for (uint32_t node = 2; node < naive->n; node++) {
            topology->nodes[node].field[NODE_WEIGHT] = random_below(naive->random, 4);
        }
        Flows flows;
        Network network;
        Model model = naive->model;
        model.flows = &flows;
        model.max_depth = 1 + random_below(naive->random, 3);
        model.header = (Header)random_below(naive->random, 2);
        const FlowsRule rule = {.kind = seed % 2 ? FLOWS_GRAVITY : FLOWS_ALL_PAIRS};
        assert_ok(flows_build(&test_pool, topology, &rule, &flows));
        assert_ok(network_build(&test_pool, topology, &model, &network));
        const NodeSet all = {index_range(&test_pool, naive->n), naive->n};
        const bool sampled = seed % 5 < 2;
        const NodeSet sources = sampled ? (NodeSet){flows.sources.nodes, 2} : flows.sources;
        SiteScores scores[NAIVE_MOST];
        simd_limit((SimdLevel)(seed % 3));
        assert_ok(sweep_score(&network, all, sources, sampled, scores));
        for (uint32_t site = 0; site < naive->n; site++) {
            check_against_general(&network, site, sources, &scores[site]);
        }
    }
}

/* Too large for the naive model, so `analyze`, which that model checks, is the reference. */
TEST(large_networks_keep_nine_digits_at_every_vector_level) {
    const Model model = model_default();
    const uint32_t n = SWEEP_MOST_IN_DOUBLES + 1;
    const NodeSet sites = {(const uint32_t[]){0, 500, n - 1}, 3};
    const NodeSet all = {index_range(&test_pool, n), n};
    for (int far_outpost = 0; far_outpost < 2; far_outpost++) {
        Topology topology;
        Network network;
        SiteScores scores[SIMD_AVX512 + 1][3];
        assert_ok(generate_topology(
            &test_pool, &(Recipe){.kind = NETWORK_GRID, .nodes = n, .link_km = 0.7}, &topology));
        for (Link *link = topology.links; link < topology.links + topology.link_count; link++) {
            link->length_nm *= 1 + link->source % 3;
            if (far_outpost && link->target == 3) {
                link->length_nm = MAX_FINE;
            }
        }
        assert_ok(network_build(&test_pool, &topology, &model, &network));
        for (SimdLevel level = SIMD_PORTABLE; level <= simd_supported(); level++) {
            simd_limit(level);
            assert_ok(sweep_score(&network, sites, all, false, scores[level]));
            for (size_t i = 0; i < sites.count; i++) {
                assert_memory_equal(scores[level][i].ms, scores[0][i].ms, sizeof scores[0][i].ms);
            }
        }
        for (size_t i = 0; i < sites.count; i++) {
            check_against_general(&network, sites.nodes[i], all, &scores[0][i]);
        }
        /* A heavy outpost lifts the weighted mean latency, which must not sway the precision. */
        SiteScores weighted[3];
        topology.nodes[3].field[NODE_WEIGHT] = 1e9;
        assert_ok(network_build(&test_pool, &topology, &model, &network));
        assert_ok(sweep_score(&network, sites, all, false, weighted));
        for (size_t i = 0; i < sites.count; i++) {
            assert_memory_equal(&weighted[i].ms[SCORE_HOP_BY_HOP_MEAN],
                                &scores[0][i].ms[SCORE_HOP_BY_HOP_MEAN], sizeof(double));
        }
    }
}

TEST(gravity_keeps_nine_digits_on_a_large_network) {
    const uint32_t n = SWEEP_MOST_IN_DOUBLES + 1;
    const NodeSet sites = {(const uint32_t[]){0, 500}, 2};
    Topology topology;
    assert_ok(generate_topology(
        &test_pool, &(Recipe){.kind = NETWORK_GRID, .nodes = n, .link_km = 0.7}, &topology));
    for (uint32_t i = 0; i < topology.link_count; i++) {
        topology.links[i].length_nm *= 50 + i * i % 41;
    }
    /* With nearly all the traffic beside a site, fixed point would be too coarse for it. */
    for (int lopsided = 0; lopsided < 2; lopsided++) {
        for (uint32_t node = 0; node < n; node++) {
            topology.nodes[node].field[NODE_WEIGHT] =
                lopsided && node < 2 ? 1e12 : 0.3 * (node % 7);
        }
        Flows flows;
        Model model = model_default();
        model.flows = &flows;
        Network network;
        assert_ok(flows_build(&test_pool, &topology, &(FlowsRule){.kind = FLOWS_GRAVITY}, &flows));
        assert_ok(network_build(&test_pool, &topology, &model, &network));
        SiteScores in_doubles[2];
        SiteScores scores[SIMD_AVX512 + 1][2];
        assert_ok(sweep_score(&network, sites, flows.sources, true, in_doubles));
        for (SimdLevel level = SIMD_PORTABLE; level <= simd_supported(); level++) {
            simd_limit(level);
            assert_ok(sweep_score(&network, sites, flows.sources, false, scores[level]));
            for (size_t i = 0; i < sites.count; i++) {
                const double exact = in_doubles[i].ms[SCORE_HOP_BY_HOP_MEAN];
                assert_within(scores[level][i].ms[SCORE_HOP_BY_HOP_MEAN], exact, 1e-9 * exact);
                assert_memory_equal(scores[level][i].ms, scores[0][i].ms, sizeof scores[0][i].ms);
            }
        }
    }
}

TEST(the_kernel_matches_the_general_definition) {
    for (uint64_t seed = 100; seed < 140; seed++) {
        const Naive *naive = naive_random(seed, 30);
        const Network *network = naive_network(naive);
        const NodeSet all = {index_range(&test_pool, naive->n), naive->n};
        const NodeSet sources = seed % 2 ? all : naive_choose(naive, 5);
        SiteScores scores[NAIVE_MOST];
        assert_ok(sweep_score(network, all, sources, false, scores));
        for (uint32_t site = 0; site < naive->n; site++) {
            check_against_general(network, site, sources, &scores[site]);
        }
    }
}

static void raise_reach(const Naive *naive, const Network *network, uint32_t source,
                        uint32_t target, double *reach) {
    uint32_t route[NAIVE_MOST];
    const uint32_t length = naive_route(naive, source, target, route);
    double delay = 0;
    for (uint32_t i = 1; i < length; i++) {
        delay += network->data_ms[graph_arc(&network->graph, route[i - 1], route[i])->link];
    }
    for (uint32_t i = 1; i < length; i++) {
        reach[route[i]] = fmax(reach[route[i]], delay);
    }
}

/* The even nodes are kept and the odd ones are searched anew; two rows make the cache overflow. */
TEST(kept_routes_and_their_reach_match_the_naive_model) {
    for (uint64_t seed = 0; seed < 40; seed++) {
        const Naive *naive = naive_random(seed, 20);
        const Network *network = naive_network(naive);
        Walker *walker = walkers_make(&test_pool, network, 1);
        uint32_t even[NAIVE_MOST];
        uint32_t count = 0;
        for (uint32_t node = 0; node < naive->n; node += 2) {
            even[count++] = node;
        }
        KeptRoutes routes;
        assert_ok(kept_routes_make(&test_pool, network, (NodeSet){even, count}, &routes));
        for (uint32_t i = 0; i < count; i++) {
            kept_routes_search(&routes, &walker->search, even[i]);
        }
        const ReachCache cache = reach_cache_make(&test_pool, &routes, 2);
        for (uint32_t source = 0; source < naive->n; source++) {
            double expected[NAIVE_MOST] = {0};
            const double *latency = kept_routes_latencies(&routes, walker, source);
            for (uint32_t target = 0; target < naive->n; target++) {
                assert_close(latency[target], naive->control_ms[source][target]);
                raise_reach(naive, network, source, target, expected);
            }
            const double *reach = reach_by_node(&cache, walker, source);
            for (uint32_t node = 0; node < naive->n; node++) {
                assert_close(fmax(reach[node], 0), expected[node]);
            }
        }
    }
}

/* The example of plan.h. */
TEST(folding_a_line_leaves_nine_terms_for_its_twelve_flows) {
    const Model model = model_default();
    Network network;
    assert_ok(network_build(&test_pool, topology_of("source,target,km\nA,B,1\nB,C,1\nC,D,1\n"),
                            &model, &network));
    for (int per_source = 0; per_source < 2; per_source++) {
        SweepPlan plan;
        assert_ok(sweep_plan_make(&test_pool, &network, (NodeSet){index_range(&test_pool, 4), 4},
                                  per_source, &plan));
        size_t terms = 0;
        size_t flows = 0;
        for (const SweepProgram *program = plan.programs; program < plan.programs + 4; program++) {
            for (size_t i = 0; i < program->count; i++) {
                terms += program->ops[i].weight > 0 ? 1U : 0U;
                flows += program->ops[i].weight;
            }
        }
        sweep_plan_free(&plan);
        assert_int_equal(terms, per_source ? 12 : 9);
        assert_int_equal(flows, 12);
    }
}

TEST(a_sampled_sweep_agrees_with_a_sampled_analysis) {
    const Model model = model_default();
    const Sampling sampling = {.level = 0.9, .seed = 3, .sample = 9};
    const NodeSet site = {(const uint32_t[]){4}, 1};
    Network network;
    Results *swept = new_results();
    Results *analysed = new_results();
    assert_ok(network_build(&test_pool, bundled("os3e"), &model, &network));
    assert_ok(
        sweep_analyze(&network, &(SweepRequest){site, SCORE_HOP_BY_HOP_MEAN, 0, sampling}, swept));
    const AnalyzeRequest request = {
        .controllers = site, .detailed_source = NO_INDEX, .deadline_ms = 40, .sampling = sampling};
    assert_ok(analyze(&network, &request, analysed));
    const Table *placements = table_of(swept, "placements");
    const Table *summary = table_of(analysed, "summary");
    assert_close(table_number(placements, 0, "hop_by_hop_ci_low_ms"),
                 table_number(summary, HOP_BY_HOP, "ci_low_ms"));
    assert_close(table_number(placements, 0, "source_routed_ci_high_ms"),
                 table_number(summary, SOURCE_ROUTED, "ci_high_ms"));
    assert_close(table_number(placements, 0, "hop_by_hop_worst_ms"),
                 table_number(summary, HOP_BY_HOP, "max_ms"));
    assert_close(table_number(placements, 0, "reduction_ci_low_pct"),
                 table_number(table_of(analysed, "reduction"), 0, "ci_low_pct"));
    assert_close(table_number(placements, 0, "worst_is_lower_bound"), 1);
}

TEST(equal_sites_share_a_rank_and_the_runs) {
    const Model model = model_default();
    Network network;
    Results *results = new_results();
    assert_ok(network_build(&test_pool,
                            topology_of("source,target,km\nA,B,100.1\nB,C,100.1\nC,A,100.1\n"),
                            &model, &network));
    assert_ok(sweep_analyze(
        &network, &(SweepRequest){.sampling = {.level = 0.95, .runs = 600, .length_share = 0.1}},
        results));
    for (size_t row = 0; row < 3; row++) {
        assert_close(table_number(table_of(results, "placements"), row, "rank"), 1);
        assert_within(table_number(table_of(results, "robustness"), row, "latency_mean_best_pct"),
                      100.0 / 3, 7);
    }
}

RUN_TESTS(CASE(relays_match_analyze_at_every_vector_level),
          CASE(every_plan_and_vector_level_matches_the_naive_model),
          CASE(large_networks_keep_nine_digits_at_every_vector_level),
          CASE(gravity_keeps_nine_digits_on_a_large_network),
          CASE(the_kernel_matches_the_general_definition),
          CASE(kept_routes_and_their_reach_match_the_naive_model),
          CASE(folding_a_line_leaves_nine_terms_for_its_twelve_flows),
          CASE(a_sampled_sweep_agrees_with_a_sampled_analysis),
          CASE(equal_sites_share_a_rank_and_the_runs))
