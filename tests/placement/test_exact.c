/* The proofs, against enumeration and against brute force on arbitrary costs. */
#include "base/sort.h"
#include "placement/p_center/center.h"
#include "placement/p_median/core.h"
#include "placement/p_median/median.h"
#include "placement/p_median/relaxation.h"
#include "support/check.h"
#include "support/naive.h"
#include "support/placement_trial.h"

static void check_fewest(const Network *network, uint32_t k, double limit_ms) {
    const Objectives worst = objective_alone(&OBJECTIVE_LATENCY_WORST);
    PlaceRequest request = request_for(k);
    request.max_latency_ms = limit_ms;
    const Table *fewest = placed(network, request, METHOD_AUTO, worst, "best");
    const uint32_t needed = (uint32_t)table_number(fewest, 0, "k");
    assert_true(needed <= k && !below(limit_ms, table_number(fewest, 0, "best")));
    if (needed > 1) {
        const Table *fewer =
            placed(network, request_for(needed - 1), METHOD_EXHAUSTIVE, worst, "best");
        assert_true(below(limit_ms, table_number(fewer, 0, "best")));
    }
}

/* Large enough to branch, and to enumerate in many chunks. */
TEST(proofs_agree_with_enumeration) {
    const Objectives separable = separable_objectives();
    for (uint64_t seed = 0; seed < 40; seed++) {
        const Naive *naive = naive_random(seed, 40);
        const Network *network = naive_network(naive);
        const uint32_t k = naive->n < 6 ? 1 : 2 + (uint32_t)seed % 5;
        const Table *listed = placed(network, request_for(k), METHOD_EXHAUSTIVE, separable, "best");
        const Table *proved = placed(network, request_for(k), METHOD_EXACT, separable, "best");
        for (size_t row = 0; row < separable.count; row++) {
            assert_close(table_number(proved, row, "bound"), table_number(listed, row, "best"));
        }
        assert_close(table_number(listed, 0, "placements"), round(choices(naive->n, k)));
        check_fewest(network, k, number_where(listed, "objective", "latency-worst", "best"));
        pool_free(&test_pool);
    }
}

/* With no local search to find the optimum first, a wrong cut would lose it. */
static double unaided_optimum(const Costs *costs, uint32_t k, double granularity) {
    const size_t entries = (size_t)costs->sites * costs->clients;
    Arcs arcs = {.sites = costs->sites,
                 .clients = costs->clients,
                 .first = POOL_ARRAY(&test_pool, size_t, costs->clients + 1),
                 .site = POOL_ARRAY(&test_pool, uint32_t, entries),
                 .cost = POOL_ARRAY(&test_pool, double, entries),
                 .cap = POOL_ARRAY(&test_pool, double, costs->clients)};
    Keyed *column = POOL_ARRAY(&test_pool, Keyed, costs->sites);
    for (uint32_t client = 0; client < costs->clients; client++) {
        for (uint32_t site = 0; site < costs->sites; site++) {
            column[site] = (Keyed){costs_row(costs, site)[client], site};
        }
        sort_keyed(column, costs->sites);
        for (uint32_t i = 0; i < costs->sites; i++) {
            arcs.site[arcs.first[client] + i] = column[i].index;
            arcs.cost[arcs.first[client] + i] = column[i].key;
        }
        arcs.first[client + 1] = arcs.first[client] + costs->sites;
        arcs.cap[client] = column[costs->sites - 1].key;
    }
    Solution solution = {.picks = index_range(&test_pool, k)};
    solution.total = costs_total(costs, solution.picks, k);
    MedianBranch root = {0};
    assert_ok(median_branch_root(&arcs, k, &root));
    median_relaxation_start(&root);
    assert_ok(median_tree_search(&root, &(MedianTerms){.k = k, .granularity = granularity},
                                 &(Budget){INFINITY, INFINITY}, &solution));
    return costs_total(costs, solution.picks, k);
}

enum { SITES = 14, CLIENTS = 40 };

static double least_total(const Costs *costs, uint32_t k) {
    double least = INFINITY;
    for (uint32_t set = 0; set < 1U << SITES; set++) {
        if ((uint32_t)__builtin_popcount(set) != k) {
            continue;
        }
        uint32_t picks[SITES];
        uint32_t count = 0;
        for (uint32_t site = 0; site < SITES; site++) {
            if (set & 1U << site) {
                picks[count++] = site;
            }
        }
        least = fmin(least, costs_total(costs, picks, k));
    }
    return least;
}

static void check_solver(const Costs *costs, uint32_t k, uint64_t seed, double operations,
                         double least) {
    uint32_t picks[SITES];
    Solution solution = {.picks = picks};
    const SolveRequest request = {
        .k = k, .seed = seed, .prove = true, .budget = {operations, INFINITY}};
    if (costs->is_sum) {
        assert_ok(median_solve(costs, request, &solution));
    } else {
        assert_ok(center_solve(costs, request, &solution));
    }
    assert_close(solution.total, costs_total(costs, picks, k));
    assert_false(below(least, solution.bound));
    assert_true(solution.proven || isfinite(operations));
    assert_false(solution.proven && below(least, solution.total));
}

/* Random costs are far from a metric, so the relaxation is weak and a poor start must be beaten. */
TEST(branch_and_bound_is_exact_on_arbitrary_costs) {
    const double too_few_operations = 4e4;
    for (uint64_t seed = 0; seed < 200; seed++) {
        gsl_rng *random = random_stream(&test_pool, seed, RANDOM_GENERATE, 0);
        const bool whole = seed % 4 < 2;
        double cost[SITES * CLIENTS];
        for (size_t i = 0; i < COUNT_OF(cost); i++) {
            cost[i] = whole ? random_below(random, 30) : gsl_rng_uniform(random);
        }
        const Costs costs = {
            .sites = SITES, .clients = CLIENTS, .cost = cost, .is_sum = seed % 2 == 1, .scale = 1};
        const uint32_t k = 2 + (uint32_t)seed % 5;
        const double least = least_total(&costs, k);
        if (costs.is_sum) {
            assert_close(unaided_optimum(&costs, k, whole ? 1 : 0), least);
        }
        check_solver(&costs, k, seed, INFINITY, least);
        check_solver(&costs, k, seed, too_few_operations, least);
    }
}

/* Blocks of a small city, so that many costs tie, with clients of weights 0 to 3. */
static void fill_city(gsl_rng *random, double unit, double *cost) {
    enum { BLOCKS = 7 };
    int x[CLIENTS];
    int y[CLIENTS];
    for (size_t client = 0; client < CLIENTS; client++) {
        x[client] = (int)random_below(random, BLOCKS);
        y[client] = (int)random_below(random, BLOCKS);
    }
    for (size_t client = 0; client < CLIENTS; client++) {
        const double weight = unit * random_below(random, 4);
        for (size_t site = 0; site < SITES; site++) {
            cost[site * CLIENTS + client] =
                weight * (abs(x[site] - x[client]) + abs(y[site] - y[client]));
        }
    }
}

/* Each client has a few cheap sites, which makes the relaxation weak and the tree deep. */
static void fill_patchy(gsl_rng *random, double unit, double *cost) {
    for (size_t i = 0; i < (size_t)SITES * CLIENTS; i++) {
        const double base = random_below(random, 4) == 0 ? 0 : 100;
        cost[i] = unit * (base + random_below(random, 5));
    }
}

/* From a poor start, and a sample so small that it must be renewed. */
static Solution solved_from_core(const Costs *costs, uint32_t k, double granularity,
                                 double operations) {
    const MedianTerms terms = {.k = k,
                               .granularity = granularity,
                               .swaps = swaps_make(&test_pool, costs, k),
                               .random = random_stream(&test_pool, 1, RANDOM_SEARCH, k)};
    Solution solution = {.picks = index_range(&test_pool, k)};
    solution.total = costs_total(costs, solution.picks, k);
    Budget budget = {operations, INFINITY};
    MedianBranch root;
    assert_ok(core_root(costs, &terms, k + 1, &budget, &solution, &root));
    assert_ok(median_tree_search(&root, &terms, &budget, &solution));
    assert_close(solution.total, costs_total(costs, solution.picks, k));
    return solution;
}

TEST(a_bound_holds_wherever_the_effort_ends) {
    const double efforts[] = {1e4, 1e5, 3e5, 1e6, 3e6, INFINITY};
    unsigned cut_short = 0;
    for (uint64_t seed = 0; seed < 120; seed++) {
        gsl_rng *random = random_stream(&test_pool, seed, RANDOM_GENERATE, 0);
        const double granularity = seed % 4 < 2 ? 1 : 0;
        const double unit = granularity > 0 ? granularity : M_PI;
        double cost[SITES * CLIENTS];
        if (seed % 2 == 0) {
            fill_city(random, unit, cost);
        } else {
            fill_patchy(random, unit, cost);
        }
        const Costs costs = {.sites = SITES, .clients = CLIENTS, .cost = cost, .is_sum = true};
        const uint32_t k = 1 + (uint32_t)seed % 7;
        const double least = least_total(&costs, k);
        assert_close(unaided_optimum(&costs, k, granularity), least);
        for (size_t i = 0; i < COUNT_OF(efforts); i++) {
            const Solution solution = solved_from_core(&costs, k, granularity, efforts[i]);
            assert_false(below(least, solution.bound));
            assert_true(solution.proven || isfinite(efforts[i]));
            assert_false(solution.proven && below(least, solution.total));
            cut_short += !solution.proven && solution.bound > 0;
        }
        pool_free(&test_pool);
    }
    assert_true(cut_short > 0);
}

RUN_TESTS(CASE(a_bound_holds_wherever_the_effort_ends), CASE(proofs_agree_with_enumeration),
          CASE(branch_and_bound_is_exact_on_arbitrary_costs))
