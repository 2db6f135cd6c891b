/* `sweep` and `place` under traffic and the role `site`, against sums over every pair. */
#include "base/simd.h"
#include "base/sort.h"
#include "placement/enumeration/exhaustive.h"
#include "placement/methods.h"
#include "placement/scorer.h"
#include "support/check.h"
#include "support/naive.h"
#include "support/placement_trial.h"
#include "sweep/sweep.h"

typedef struct {
    const Naive *naive;
    Network network;
    Flows flows;
    bool is_switch[NAIVE_MOST];
    double weight[NAIVE_MOST];
    double rate[NAIVE_MOST][NAIVE_MOST];
} Loaded;

/* Nodes 0 and 1 are switches with some weight, so that there is a flow. */
static void draw_nodes(Loaded *loaded, const Topology *topology, bool with_sites) {
    gsl_rng *random = loaded->naive->random;
    for (uint32_t node = 0; node < loaded->naive->n; node++) {
        const double weight = 0.7 * random_below(random, 5) + (node < 2 ? 0.01 : 0);
        topology->nodes[node].field[NODE_WEIGHT] = weight;
        loaded->is_switch[node] = node < 2 || !with_sites || random_below(random, 3) > 0;
        if (loaded->is_switch[node]) {
            loaded->weight[node] = weight;
        } else {
            topology->nodes[node].role = NODE_ROLE_SITE;
        }
    }
}

static double draw_rate(const Loaded *loaded, FlowsKind kind, uint32_t source, uint32_t target) {
    gsl_rng *random = loaded->naive->random;
    if (source == target || !loaded->is_switch[source] || !loaded->is_switch[target]) {
        return 0;
    }
    if (kind == FLOWS_GRAVITY) {
        return loaded->weight[source] * loaded->weight[target];
    }
    if (kind == FLOWS_ALL_PAIRS || (source == 0 && target == 1)) {
        return 1;
    }
    return random_below(random, 6) == 0 ? 0.3 * random_below(random, 50) : 0;
}

static const Loaded *loaded_random(uint64_t seed, uint32_t most_nodes) {
    Loaded *loaded = POOL_ARRAY(&test_pool, Loaded, 1);
    loaded->naive = naive_random(seed, most_nodes);
    const uint32_t n = loaded->naive->n;
    const Network *plain = naive_network(loaded->naive);
    FlowsRule rule = {.kind = (FlowsKind)(seed % 3),
                      .listed.items = POOL_ARRAY(&test_pool, Demand, (size_t)n * n)};
    rule.both_ways = rule.kind != FLOWS_ALL_PAIRS && seed % 5 == 0;
    draw_nodes(loaded, plain->topology, rule.kind == FLOWS_ALL_PAIRS || seed % 2);
    for (uint32_t pair = 0; pair < n * n; pair++) {
        const uint32_t source = pair / n;
        const uint32_t target = pair % n;
        const double rate = draw_rate(loaded, rule.kind, source, target);
        loaded->rate[source][target] += rate;
        loaded->rate[target][source] += rule.both_ways ? rate : 0;
        if (rule.kind == FLOWS_LISTED && rate > 0) {
            rule.listed.items[rule.listed.count++] =
                (Demand){.source = source, .target = target, .rate_mbps = rate};
        }
    }
    assert_ok(flows_build(&test_pool, plain->topology, &rule, &loaded->flows));
    Model model = plain->model;
    model.flows = &loaded->flows;
    assert_ok(network_build(&test_pool, plain->topology, &model, &loaded->network));
    return loaded;
}

/* The six scores of the sweep, which are also the first six objectives, and imbalance. */
enum { IMBALANCE = SCORE_COUNT, CHECKED };

static void expect_latencies(const Loaded *loaded, NodeSet sites, double *ms) {
    double load[NAIVE_MOST] = {0};
    double total = 0;
    for (uint32_t node = 0; node < loaded->naive->n; node++) {
        if (loaded->is_switch[node]) {
            const uint32_t master = naive_master(loaded->naive, sites, node);
            const double latency = loaded->naive->control_ms[master][node];
            ms[SCORE_LATENCY_MEAN] += loaded->weight[node] * latency;
            ms[SCORE_LATENCY_WORST] = fmax(ms[SCORE_LATENCY_WORST], latency);
            load[master] += loaded->weight[node];
            total += loaded->weight[node];
        }
    }
    ms[SCORE_LATENCY_MEAN] /= total;
    for (uint32_t pair = 0; pair < sites.count * sites.count; pair++) {
        ms[IMBALANCE] = fmax(ms[IMBALANCE], load[sites.nodes[pair / sites.count]] -
                                                load[sites.nodes[pair % sites.count]]);
    }
}

/* Returns the rate of all the flows of `sources`. */
static double expect(const Loaded *loaded, NodeSet sites, NodeSet sources, double ms[CHECKED]) {
    const uint32_t n = loaded->naive->n;
    memset(ms, 0, CHECKED * sizeof(double));
    expect_latencies(loaded, sites, ms);
    double total = 0;
    for (uint32_t pair = 0; pair < sources.count * n; pair++) {
        const uint32_t source = sources.nodes[pair / n];
        const double rate = loaded->rate[source][pair % n];
        total += rate;
        for (Scheme scheme = 0; rate > 0 && scheme < SCHEME_COUNT; scheme++) {
            const double time = naive_time(loaded->naive, sites, scheme, source, pair % n);
            const Score mean = SCORE_HOP_BY_HOP_MEAN + 2 * scheme;
            ms[mean] += rate * time;
            ms[mean + 1] = fmax(ms[mean + 1], time);
        }
    }
    ms[SCORE_HOP_BY_HOP_MEAN] /= total;
    ms[SCORE_SOURCE_ROUTED_MEAN] /= total;
    return total;
}

static NodeSet all_nodes(const Loaded *loaded) {
    return (NodeSet){index_range(&test_pool, loaded->naive->n), loaded->naive->n};
}

TEST(every_plan_and_vector_level_follows_the_traffic) {
    for (uint64_t seed = 0; seed < 90; seed++) {
        const Loaded *loaded = loaded_random(seed, seed % 31 == 0 ? NAIVE_MOST : 18);
        const NodeSet all = all_nodes(loaded);
        double expected[NAIVE_MOST][CHECKED];
        for (uint32_t site = 0; site < all.count; site++) {
            (void)expect(loaded, (NodeSet){&site, 1}, all, expected[site]);
        }
        for (unsigned variant = 0; variant < 2 * (simd_supported() + 1); variant++) {
            SiteScores scores[NAIVE_MOST];
            simd_limit((SimdLevel)(variant / 2));
            assert_ok(sweep_score(&loaded->network, all, all, variant % 2, scores));
            for (uint32_t i = 0; i < all.count * SCORE_COUNT; i++) {
                assert_close(scores[i / SCORE_COUNT].ms[i % SCORE_COUNT],
                             expected[i / SCORE_COUNT][i % SCORE_COUNT]);
            }
        }
        pool_free(&test_pool);
    }
}

TEST(a_sample_has_the_spread_of_a_ratio_estimator) {
    const NodeSet site = {(const uint32_t[]){1}, 1};
    for (uint64_t seed = 0; seed < 30; seed++) {
        const Loaded *loaded = loaded_random(seed, 20);
        const NodeSet sample = {loaded->flows.sources.nodes, loaded->flows.sources.count - 1};
        if (sample.count < 3) {
            continue;
        }
        double whole[CHECKED];
        const double mean_rate = expect(loaded, site, sample, whole) / sample.count;
        double xx = 0;
        double xy = 0;
        double yy = 0;
        for (uint32_t i = 0; i < sample.count; i++) {
            double own[CHECKED];
            const double share =
                expect(loaded, site, (NodeSet){sample.nodes + i, 1}, own) / mean_rate;
            const double x = share * (own[SCORE_HOP_BY_HOP_MEAN] - whole[SCORE_HOP_BY_HOP_MEAN]);
            const double y =
                share * (own[SCORE_SOURCE_ROUTED_MEAN] - whole[SCORE_SOURCE_ROUTED_MEAN]);
            xx += x * x / (sample.count - 1);
            xy += x * y / (sample.count - 1);
            yy += y * y / (sample.count - 1);
        }
        SiteScores scores;
        assert_ok(sweep_score(&loaded->network, site, sample, true, &scores));
        assert_close(scores.ms[SCORE_HOP_BY_HOP_MEAN], whole[SCORE_HOP_BY_HOP_MEAN]);
        assert_close(scores.sd_ms[HOP_BY_HOP], sqrt(xx));
        assert_close(scores.sd_ms[SOURCE_ROUTED], sqrt(yy));
        assert_close(scores.covariance, xy);
    }
}

static const Objective *objective_checked(size_t i) {
    return i == IMBALANCE ? objective_named("imbalance") : objectives_all().items[i];
}

/* Checks every placement of `k` sites, and finds each objective's least score. */
static void check_placements(const Loaded *loaded, const Problem *problem, uint32_t k,
                             double *least) {
    const NodeSet all = all_nodes(loaded);
    for (uint32_t members = 0; members < 1U << all.count; members++) {
        uint32_t rows[NAIVE_MOST];
        uint32_t count = 0;
        for (uint32_t node = 0; node < all.count; node++) {
            if (members >> node & 1U) {
                rows[count++] = node;
            }
        }
        if (count != k) {
            continue;
        }
        double expected[CHECKED];
        (void)expect(loaded, (NodeSet){rows, k}, all, expected);
        for (size_t i = 0; i < CHECKED; i++) {
            double value = NAN;
            assert_ok(placement_value(problem, rows, k, objective_checked(i), &value));
            assert_close(value, expected[i]);
            assert_false(below(objective_checked(i)->ceiling(problem), value));
            least[i] = fmin(least[i], expected[i]);
        }
    }
}

static void check_methods(const Problem *problem, uint32_t k, const Objective *objective,
                          double least) {
    static const Method methods[] = {METHOD_EXHAUSTIVE, METHOD_EXACT,   METHOD_LOCAL_SEARCH,
                                     METHOD_GREEDY,     METHOD_MEDOIDS, METHOD_RANDOM};
    const Attempt attempt = {.k = k, .objective = objective, .budget = {INFINITY, INFINITY}};
    double bound = NAN;
    assert_ok(method_lower_bound(problem, &attempt, &bound));
    assert_false(below(least, bound));
    for (size_t i = 0; i < COUNT_OF(methods); i++) {
        if (methods[i] == METHOD_EXACT && !objective->separable) {
            continue;
        }
        const Table *best = placed(problem->network, request_for(k), methods[i],
                                   objective_alone(objective), "best");
        assert_false(below(table_number(best, 0, "best"), least));
        if (methods[i] == METHOD_EXHAUSTIVE || methods[i] == METHOD_EXACT) {
            assert_close(table_number(best, 0, "best"), least);
        }
    }
}

TEST(placements_bounds_and_optima_follow_the_traffic) {
    for (uint64_t seed = 0; seed < 30; seed++) {
        const Loaded *loaded = loaded_random(seed, 9);
        const uint32_t k = 1 + random_below(loaded->naive->random, 1 + loaded->naive->n / 2);
        Problem problem;
        assert_ok(problem_build(&test_pool, &loaded->network, &(ProblemTerms){0}, NEEDS_FLOW_ROUTES,
                                false, &problem));
        double least[CHECKED];
        for (size_t i = 0; i < CHECKED; i++) {
            least[i] = INFINITY;
        }
        check_placements(loaded, &problem, k, least);
        for (size_t i = 0; i < CHECKED; i++) {
            check_methods(&problem, k, objective_checked(i), least[i]);
        }
        pool_free(&test_pool);
    }
}

static Error *keep_key(void *context, Pool *pool, const char *key, const void **bytes,
                       size_t *size) {
    (void)pool;
    *(const char **)context = pool_format(&test_pool, "%s", key);
    *bytes = NULL;
    *size = 0;
    return NULL;
}

static const char *checkpoint_key(const FlowsRule *rule) {
    const Topology *topology = bundled("os3e");
    Flows flows;
    Model model = model_default();
    if (rule) {
        assert_ok(flows_build(&test_pool, topology, rule, &flows));
        model.flows = &flows;
    }
    Network network;
    Problem problem;
    assert_ok(network_build(&test_pool, topology, &model, &network));
    assert_ok(problem_build(&test_pool, &network, &(ProblemTerms){0}, NEEDS_FLOW_DELAYS, false,
                            &problem));
    const ExhaustiveRequest request = {.objectives =
                                           objective_alone(objective_named("source-routed-mean")),
                                       .k = 2,
                                       .guesses = (const double[]){1},
                                       .deadline_s = INFINITY};
    const char *key = "";
    Enumerated enumerated;
    assert_ok(exhaustive_run(&test_pool, &problem, &request,
                             &(Host){.context = (void *)&key, .load = keep_key}, &enumerated));
    return key;
}

TEST(a_checkpoint_belongs_to_its_rates) {
    Demand demands[] = {{.source = 0, .target = 1, .rate_mbps = 1},
                        {.source = 2, .target = 1, .rate_mbps = 1}};
    const FlowsRule listed = {.kind = FLOWS_LISTED, .listed = {.items = demands, .count = 2}};
    const char *before = checkpoint_key(&listed);
    assert_string_equal(before, checkpoint_key(&listed));
    assert_string_not_equal(before, checkpoint_key(NULL));
    demands[1].rate_mbps = 2;
    assert_string_not_equal(before, checkpoint_key(&listed));
    assert_string_equal(checkpoint_key(NULL), checkpoint_key(&(FlowsRule){0}));
}

RUN_TESTS(CASE(a_checkpoint_belongs_to_its_rates),
          CASE(every_plan_and_vector_level_follows_the_traffic),
          CASE(a_sample_has_the_spread_of_a_ratio_estimator),
          CASE(placements_bounds_and_optima_follow_the_traffic))
