/* Every objective's row is whole, and each part holds against brute force. */
#include "base/simd.h"
#include "placement/scorer.h"
#include "support/check.h"
#include "support/naive_objectives.h"
#include "support/placement_trial.h"

TEST(every_row_is_whole) {
    const Objectives all = objectives_all();
    for (size_t i = 0; i < all.count; i++) {
        const Objective *row = all.items[i];
        assert_non_null(row->name);
        assert_ptr_equal(objective_named(row->name), row);
        assert_int_equal(strspn(row->name, "abcdefghijklmnopqrstuvwxyz0123456789-"),
                         strlen(row->name));
        assert_in_range(row->unit, MEASURED_IN_MS, MEASURED_IN_COST);
        assert_non_null(row->title);
        assert_true(row->score && row->cost && row->ceiling);
        assert_true(!row->beneath || row->beneath->separable);
        assert_true(!row->sites_lost || row->beneath);
        assert_true(!row->caveat ||
                    (row->caveat->applies && row->caveat->note_id && row->caveat->note));
    }
}

/* The refusal of --method exact, and the manual, name these families. */
TEST(the_exact_method_serves_what_its_refusal_says) {
    const Objectives all = objectives_all();
    for (size_t i = 0; i < all.count; i++) {
        const char *name = all.items[i]->name;
        assert_int_equal(objective_has_solver(all.items[i]),
                         starts_with(name, "latency-") || starts_with(name, "hop-by-hop-") ||
                             starts_with(name, "source-routed-"));
    }
}

TEST(released_objectives_keep_their_numbers) {
    assert_true(starts_with(objective_names(&test_pool),
                            "latency-mean|latency-worst|hop-by-hop-mean|hop-by-hop-worst|"
                            "source-routed-mean|source-routed-worst|inter-controller-mean|"
                            "inter-controller-worst|imbalance|failover-worst|cut-off"));
}

static void check_enumeration(const Trial *trial, Objectives objectives) {
    const Table *table =
        placed(trial->network, trial->request, METHOD_EXHAUSTIVE, objectives, "best");
    for (size_t row = 0; row < objectives.count; row++) {
        const Objective *objective = objectives.items[row];
        const size_t best = trial_first_best(trial, objective);
        const double least = trial_score(trial, best, objective);
        double sum = 0;
        double worst = 0;
        double within = 0;
        for (size_t i = 0; i < trial->count; i++) {
            const double score = trial_score(trial, i, objective);
            sum += score;
            worst = fmax(worst, score);
            if (!below(1.1 * least, score)) {
                within++;
            }
        }
        assert_string_equal(table_text(table, row, "controllers"), trial->names[best]);
        assert_close(table_number(table, row, "best"), least);
        assert_close(table_number(table, row, "placements"), (double)trial->count);
        assert_close(table_number(table, row, "mean"), sum / (double)trial->count);
        assert_close(table_number(table, row, "worst"), worst);
        assert_close(table_number(table, row, "within_10_pct"),
                     100 * within / (double)trial->count);
    }
}

/* The problem is built for this objective alone, so that a need left out of its row shows. */
static void check_row(const Trial *trial, const Objective *objective) {
    Problem problem;
    assert_ok(problem_build(&test_pool, trial->network, &trial->request.terms, objective->needs,
                            false, &problem));
    const Attempt attempt = {.k = trial->request.first_k,
                             .objective = objective,
                             .method = METHOD_RANDOM,
                             .budget = {INFINITY, INFINITY}};
    Answer answer;
    assert_ok(method_run(&test_pool, &problem, &attempt, &answer));
    double bound = NAN;
    assert_ok(method_lower_bound(&problem, &attempt, &bound));
    assert_true(bound >= 0 && objective->cost(&problem, attempt.k) >= 0);
    bool drawn = false;
    for (size_t i = 0; i < trial->count; i++) {
        const double score = trial_score(trial, i, objective);
        assert_false(below(score, bound) || below(objective->ceiling(&problem), score));
        drawn |= !below(score, answer.value) && !below(answer.value, score);
    }
    assert_true(drawn);
}

TEST(scores_bounds_and_ceilings_against_brute_force) {
    const Objectives all = objectives_all();
    for (uint64_t seed = 0; seed < 45; seed++) {
        const Trial *trial = brute_force(seed);
        simd_limit((SimdLevel)(seed / 3 % 3));
        for (size_t i = 0; i < all.count; i++) {
            check_row(trial, all.items[i]);
        }
        check_enumeration(trial, all);
        check_enumeration(trial, separable_objectives());
        pool_free(&test_pool);
    }
}

static double score_on(const Topology *topology, const Objective *objective) {
    const Model model = model_default();
    const ProblemTerms terms = {.controller_failures = 1,
                                .outages = {.count = 1, .failing = FAILING_BOTH}};
    Network network;
    Problem problem;
    double score = NAN;
    assert_ok(network_build(&test_pool, topology, &model, &network));
    assert_ok(problem_build(&test_pool, &network, &terms, objective->needs, false, &problem));
    assert_ok(placement_value(&problem, (const uint32_t[]){1, 5, 9}, 3, objective, &score));
    return score;
}

TEST(node_weights_count_where_the_row_says) {
    const Objectives all = objectives_all();
    const Topology *plain = bundled("os3e");
    const Topology *weighted = bundled("os3e");
    weighted->nodes[0].field[NODE_WEIGHT] = 100;
    for (size_t i = 0; i < all.count; i++) {
        assert_int_equal(score_on(plain, all.items[i]) != score_on(weighted, all.items[i]),
                         all.items[i]->counts_node_weights);
    }
}

TEST(cut_off_by_search_on_larger_networks) {
    for (uint64_t seed = 0, tried = 0; tried < 6; seed++) {
        const Naive *naive = naive_random(seed, NAIVE_MOST);
        if (naive->n > 64) {
            const Outages outages = {.count = 1 + (uint32_t)(tried % 2),
                                     .failing = (Failing)(tried / 2)};
            const NodeSet sites = naive_choose(naive, 3 + (uint32_t)tried++);
            CutOff *cut_off = NULL;
            assert_ok(cut_off_prepare(&test_pool, &naive_network(naive)->graph, outages, &cut_off));
            assert_close(
                cut_off_most(cut_off_search_make(&test_pool, cut_off), sites.nodes, sites.count),
                naive_cut_off(naive, sites, outages));
        }
    }
}

RUN_TESTS(CASE(every_row_is_whole), CASE(the_exact_method_serves_what_its_refusal_says),
          CASE(released_objectives_keep_their_numbers),
          CASE(scores_bounds_and_ceilings_against_brute_force),
          CASE(node_weights_count_where_the_row_says), CASE(cut_off_by_search_on_larger_networks))
