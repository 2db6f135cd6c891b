/* The lower bounds, the tree and the whole solver of the objectives with a barrier, against a
 * enumeration of all placements. The networks have ties, links of their own rates, traffic and site
 * roles. */
#include "base/simd.h"
#include "base/sort.h"
#include "placement/objectives/list.h"
#include "placement/scorer.h"
#include "placement/setup_time/solve.h"
#include "placement/setup_time/tree.h"
#include "support/check.h"
#include "support/naive.h"

#include <gsl/gsl_combination.h>

enum { MOST_K = 6, SMALL = 12, OVER_ONE_BLOCK = 22 };
static const double ROUNDING = 1e-10;

typedef struct {
    Problem problem;
    const Objective *objective;
    BarrierProblem barrier;
    uint32_t picked;
    double least;
} Case;

static FlowList some_demands(const Naive *naive, const Topology *topology) {
    FlowList list = {.items = POOL_ARRAY(&test_pool, Demand, (size_t)naive->n * naive->n)};
    for (uint32_t pair = 1; pair < naive->n * naive->n; pair++) {
        const Demand demand = {.source = pair / naive->n,
                               .target = pair % naive->n,
                               .rate_mbps = 1 + random_below(naive->random, 9)};
        const bool joins_switches = topology->nodes[demand.source].role != NODE_ROLE_SITE &&
                                    topology->nodes[demand.target].role != NODE_ROLE_SITE;
        const bool is_drawn = pair == 1 || random_below(naive->random, 6) == 0;
        if (demand.source != demand.target && joins_switches && is_drawn) {
            list.items[list.count++] = demand;
        }
    }
    return list;
}

/* Nodes 0 and 1 stay switches of weight 1, so that there is a flow. */
static const Network *with_traffic(const Naive *naive, uint64_t seed) {
    const Network *plain = naive_network(naive);
    const Topology *topology = plain->topology;
    for (uint32_t node = 2; node < naive->n; node++) {
        topology->nodes[node].field[NODE_WEIGHT] = random_below(naive->random, 4);
        if (seed % 5 < 2 && random_below(naive->random, 4) == 0) {
            topology->nodes[node].role = NODE_ROLE_SITE;
        }
    }
    FlowsRule rule = {.kind = (FlowsKind)(seed % 3)};
    if (rule.kind == FLOWS_LISTED) {
        rule.listed = some_demands(naive, topology);
    }
    Flows *flows = POOL_ARRAY(&test_pool, Flows, 1);
    Network *network = POOL_ARRAY(&test_pool, Network, 1);
    Model model = plain->model;
    model.flows = flows;
    if (random_below(naive->random, 2) == 0) {
        model.max_depth = 1 + random_below(naive->random, 2);
        model.header = (Header)random_below(naive->random, 2);
    }
    assert_ok(flows_build(&test_pool, topology, &rule, flows));
    assert_ok(network_build(&test_pool, topology, &model, network));
    return network;
}

static double score_of(const Case *trial, const uint32_t *picks) {
    uint32_t rows[MOST_K];
    double value = NAN;
    const uint32_t k = problem_placement(&trial->problem, picks, trial->picked, rows);
    assert_int_equal(sort_distinct(rows, k), trial->barrier.k);
    assert_ok(placement_value(&trial->problem, rows, k, trial->objective, &value));
    return value;
}

/* Finds the least score, and holds each placement to its lower bounds on the way. */
static void list_placements(Case *trial) {
    SourceBounds bounds;
    assert_ok(source_bounds_make(&test_pool, &trial->barrier, &bounds));
    assert_ok(source_bounds_fill(&bounds, &(Budget){INFINITY, INFINITY}));
    gsl_combination *choice = gsl_combination_calloc(trial->problem.free_rows.count, trial->picked);
    trial->least = INFINITY;
    do {
        uint32_t picks[MOST_K];
        for (uint32_t i = 0; i < trial->picked; i++) {
            picks[i] = (uint32_t)choice->data[i];
        }
        const double score = score_of(trial, picks);
        const double lower_bound = costs_total(&bounds.costs, picks, trial->picked);
        assert_true(barrier_score(&trial->barrier, lower_bound) <= score * (1 + ROUNDING));
        trial->least = fmin(trial->least, score);
    } while (gsl_combination_next(choice) == 0);
    gsl_combination_free(choice);
}

static Case *case_of(uint64_t seed) {
    const Naive *naive = naive_random(seed, seed % 11 == 0 ? OVER_ONE_BLOCK : SMALL);
    const NodeSet two = naive_choose(naive, 2);
    ProblemTerms terms = {0};
    if (naive->n > 3) {
        terms.required = (NodeSet){two.nodes, random_below(naive->random, 2)};
        terms.excluded = (NodeSet){two.nodes + 1, random_below(naive->random, 2)};
        terms.evaluated = terms.excluded;
    }
    Case *trial = POOL_ARRAY(&test_pool, Case, 1);
    const Network *network = with_traffic(naive, seed);
    trial->objective = seed % 2 == 0 ? &OBJECTIVE_HOP_BY_HOP_MEAN : &OBJECTIVE_HOP_BY_HOP_WORST;
    if (network->model.max_depth != NO_DEPTH_LIMIT) {
        trial->objective = seed % 2 == 0 ? &OBJECTIVE_RELAYED_MEAN : &OBJECTIVE_RELAYED_WORST;
    }
    assert_ok(problem_build(&test_pool, network, &terms, trial->objective->needs, false,
                            &trial->problem));
    const uint32_t most_picked = naive->n > SMALL ? 3 : MOST_K - 1;
    const uint32_t sites = trial->problem.free_rows.count;
    trial->picked = 1 + random_below(naive->random, sites < most_picked ? sites : most_picked);
    trial->barrier =
        (BarrierProblem){.problem = &trial->problem,
                         .scheme = trial->objective->barrier->scheme,
                         .is_sum = trial->objective->barrier->is_sum,
                         .k = trial->picked + terms.required.count,
                         .least_branch_share = seed % 13 < 4 ? gsl_rng_uniform(naive->random) : 0};
    simd_limit((SimdLevel)(seed % 7 % 3));
    list_placements(trial);
    return trial;
}

/* The tree starts with no placement and no bound, so it must find the optimum by itself. Returns
 * whether it ended. */
static bool check_tree(const Case *trial, double operations) {
    const double no_placement_ms =
        trial->objective->ceiling(&trial->problem) * trial->problem.node_count + 1;
    uint32_t rows[MOST_K];
    BarrierIncumbent incumbent = {rows, no_placement_ms};
    double bound = 0;
    SourceBounds bounds;
    assert_ok(source_bounds_make(&test_pool, &trial->barrier, &bounds));
    assert_ok(
        barrier_branch(&test_pool, &bounds, (Budget){operations, INFINITY}, &incumbent, &bound));
    assert_true(barrier_score(&trial->barrier, bound) <= trial->least * (1 + ROUNDING));
    if (bound < barrier_cutoff(&incumbent)) {
        return false;
    }
    uint32_t picks[MOST_K];
    problem_picks(&trial->problem, rows, trial->barrier.k, picks);
    assert_close(barrier_score(&trial->barrier, incumbent.total), trial->least);
    assert_close(score_of(trial, picks), trial->least);
    return true;
}

TEST(the_tree_alone_finds_the_optimum) {
    uint32_t cut_short = 0;
    for (uint64_t seed = 0; seed < 600; seed++) {
        const Case *trial = case_of(seed);
        assert_true(check_tree(trial, INFINITY));
        assert_true(check_tree(trial, 1e12));
        cut_short += !check_tree(trial, 3e4);
        pool_free(&test_pool);
    }
    assert_true(cut_short > 0);
}

TEST(bounds_and_proofs_hold_under_any_budget) {
    const Budget budgets[] = {{0, INFINITY},   {1e3, INFINITY}, {3e4, INFINITY},
                              {1e6, INFINITY}, {INFINITY, 0},   {INFINITY, INFINITY}};
    for (uint64_t seed = 1000; seed < 1220; seed++) {
        const Case *trial = case_of(seed);
        uint32_t picks[MOST_K];
        Solution solution = {.picks = picks};
        for (size_t i = 0; i < sizeof budgets / sizeof *budgets; i++) {
            const SolveRequest request = {
                .k = trial->picked, .seed = seed, .prove = true, .budget = budgets[i]};
            assert_ok(barrier_solve(&trial->problem, trial->objective, request, 1, &solution));
            assert_close(solution.total, score_of(trial, picks));
            assert_true(solution.bound <= trial->least * (1 + ROUNDING));
            if (solution.proven) {
                assert_close(solution.total, trial->least);
            }
        }
        assert_true(solution.proven);
        pool_free(&test_pool);
    }
}

RUN_TESTS(CASE(the_tree_alone_finds_the_optimum), CASE(bounds_and_proofs_hold_under_any_budget))
