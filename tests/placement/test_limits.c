/* --at-most, lone nodes and leaders, against brute force and known values. */
#include "base/random.h"
#include "placement/placer.h"
#include "placement/side_constraints/solve.h"
#include "support/check.h"
#include "support/naive_objectives.h"
#include "support/placement_trial.h"

static bool meets(const Trial *trial, size_t placement, const Limits *limits) {
    for (size_t i = 0; i < limits->count; i++) {
        const Limit limit = limits->items[i];
        if (below(limit.most, trial_score(trial, placement, limit.objective))) {
            return false;
        }
    }
    return true;
}

/* Each is some placement's own score, so that ties with a limit are common. */
static Limits draw_limits(const Trial *trial, gsl_rng *random) {
    const Objectives all = objectives_all();
    const uint32_t first = random_below(random, (uint32_t)all.count);
    Limits limits = {.count = 1 + random_below(random, 3)};
    for (size_t i = 0; i < limits.count; i++) {
        const Objective *objective = all.items[(first + 5 * i) % all.count];
        size_t placement = random_below(random, (uint32_t)trial->count);
        if (random_below(random, 3) == 0) {
            placement = trial_first_best(trial, objective);
        }
        const double share = random_below(random, 8) == 0 ? 0.97 : 1;
        limits.items[i] = (Limit){objective, share * trial_score(trial, placement, objective)};
    }
    return limits;
}

static void check_method(const Trial *trial, PlaceRequest request) {
    const Objective *objective = request.objectives.items[0];
    const bool proves = request.method <= METHOD_EXACT;
    double least = INFINITY;
    double count = 0;
    for (size_t i = 0; i < trial->count; i++) {
        if (meets(trial, i, &request.limits)) {
            least = fmin(least, trial_score(trial, i, objective));
            count++;
        }
    }
    Results *results = new_results();
    Error *error = place(trial->network, &request, results);
    if (error || count == 0) {
        assert_true(count == 0 || !proves);
        assert_fails(error, proves ? "impossible" : "none found");
        return;
    }
    const Table *best = results_find(results, "best");
    const size_t found = trial_placement(trial, best, 0);
    assert_true(meets(trial, found, &request.limits));
    assert_close(table_number(best, 0, "best"), trial_score(trial, found, objective));
    const bool is_proven = table_number(best, 0, "proven") == 1;
    assert_true(is_proven || !proves);
    assert_false(below(least, table_number(best, 0, "bound")));
    if (is_proven) {
        assert_close(table_number(best, 0, "best"), least);
    }
    if (request.method == METHOD_EXHAUSTIVE) {
        assert_close(table_number(best, 0, "placements"), count);
    }
}

static bool is_beaten(const Trial *trial, size_t placement, const PlaceRequest *request) {
    for (size_t other = 0; other < trial->count; other++) {
        bool is_better = false;
        bool is_worse = false;
        for (size_t i = 0; i < request->objectives.count; i++) {
            const double own = trial_score(trial, placement, request->objectives.items[i]);
            const double theirs = trial_score(trial, other, request->objectives.items[i]);
            is_better |= below(theirs, own);
            is_worse |= below(own, theirs);
        }
        if (is_better && !is_worse && meets(trial, other, &request->limits)) {
            return true;
        }
    }
    return false;
}

static void check_fronts(const Trial *trial, PlaceRequest request) {
    request.pareto = true;
    request.objectives = (Objectives){{&OBJECTIVE_LATENCY_MEAN, &OBJECTIVE_REACTION_MEAN}, 2};
    double unbeaten = 0;
    for (size_t i = 0; i < trial->count; i++) {
        unbeaten += meets(trial, i, &request.limits) && !is_beaten(trial, i, &request);
    }
    if (unbeaten == 0) {
        return;
    }
    const Table *listed =
        placed(trial->network, request, METHOD_EXHAUSTIVE, request.objectives, "pareto");
    for (size_t row = 0; row < listed->row_count; row++) {
        const size_t point = trial_placement(trial, listed, row);
        assert_true(meets(trial, point, &request.limits) && !is_beaten(trial, point, &request));
        unbeaten -= table_number(listed, row, "placements");
    }
    assert_close(unbeaten, 0);
    const Table *searched =
        placed(trial->network, request, METHOD_EXACT, request.objectives, "pareto");
    assert_true(searched->row_count > 0);
    for (size_t row = 0; row < searched->row_count; row++) {
        assert_true(meets(trial, trial_placement(trial, searched, row), &request.limits));
    }
}

TEST(every_method_against_brute_force) {
    const Objectives all = objectives_all();
    for (uint64_t seed = 0; seed < 40; seed++) {
        const Trial *trial = brute_force(seed);
        gsl_rng *random = random_stream(&test_pool, seed, RANDOM_SEARCH, 0);
        PlaceRequest request = trial->request;
        request.restarts = 2;
        for (size_t i = 0; i < all.count; i++) {
            request.limits = draw_limits(trial, random);
            request.objectives = objective_alone(all.items[i]);
            request.method = METHOD_EXACT;
            check_method(trial, request);
            request.method = (Method)random_below(random, METHOD_RANDOM + 1);
            check_method(trial, request);
        }
        check_fronts(trial, request);
        pool_free(&test_pool);
    }
}

TEST(the_tree_serves_any_objective_without_limits) {
    const Objectives all = objectives_all();
    for (uint64_t seed = 0; seed < 20; seed++) {
        const Trial *trial = brute_force(seed);
        Problem problem;
        assert_ok(problem_build(&test_pool, trial->network, &trial->request.terms,
                                objectives_needs(&all), false, &problem));
        for (size_t i = 0; i < all.count; i++) {
            const Objective *objective = all.items[i];
            const Attempt attempt = {.k = trial->request.first_k,
                                     .objective = objective,
                                     .method = METHOD_EXACT,
                                     .budget = {INFINITY, INFINITY}};
            if (!objective_is_defined(objective, &problem.terms, attempt.k)) {
                continue;
            }
            Answer answer;
            assert_ok(limited_run(&test_pool, &problem, &attempt, NULL, &answer));
            assert_true(answer.proven);
            assert_close(answer.value,
                         trial_score(trial, trial_first_best(trial, objective), objective));
        }
        pool_free(&test_pool);
    }
}

/* The least k at which enumeration, which the test above checks, finds a placement; or 0. */
static uint32_t least_by_enumeration(const Trial *trial, PlaceRequest request) {
    request.method = METHOD_EXHAUSTIVE;
    for (uint32_t k = 1; k <= trial->network->node_count; k++) {
        request.first_k = k;
        request.last_k = k;
        Error *error = place(trial->network, &request, new_results());
        if (!error) {
            return k;
        }
        error_free(error);
    }
    return 0;
}

TEST(the_fewest_controllers_against_enumeration) {
    for (uint64_t seed = 0; seed < 40; seed++) {
        const Trial *trial = brute_force(seed);
        PlaceRequest request = trial->request;
        request.objectives = objective_alone(&OBJECTIVE_LATENCY_MEAN);
        request.limits = draw_limits(trial, random_stream(&test_pool, seed, RANDOM_SEARCH, 1));
        const uint32_t least = least_by_enumeration(trial, request);
        request.first_k = 0;
        request.last_k = 0;
        if (least == 0) {
            assert_fails(place(trial->network, &request, new_results()), "impossible");
        } else {
            const Table *best =
                placed(trial->network, request, METHOD_AUTO, request.objectives, "best");
            assert_close(table_number(best, 0, "k"), least);
            assert_close(table_number(best, 0, "proven"), 1);
        }
        pool_free(&test_pool);
    }
}

TEST(cut_off_with_lone_nodes_and_mere_sites) {
    for (uint64_t seed = 0, large = 0; large < 5; seed++) {
        const Naive *naive = naive_random(seed, seed % 3 == 0 ? 12 : NAIVE_MOST);
        if (naive->n > 12 && naive->n <= 64) {
            continue;
        }
        large += naive->n > 64;
        const Outages outages = {1 + random_below(naive->random, 2),
                                 (Failing)random_below(naive->random, 3), seed % 4 > 0};
        const NodeSet sites =
            naive_choose(naive, 1 + random_below(naive->random, naive->n < 5 ? naive->n : 5));
        bool is_switch[NAIVE_MOST] = {false};
        bool is_mere_site[NAIVE_MOST] = {false};
        for (uint32_t node = 0; node < naive->n; node++) {
            is_mere_site[node] = random_below(naive->random, 4) == 0;
            is_switch[node] = !is_mere_site[node];
        }
        CutOff *cut_off = NULL;
        assert_ok(cut_off_prepare(&test_pool, &naive_network(naive)->graph, outages, &cut_off));
        cut_off_count_only(cut_off, is_switch);
        assert_close(
            cut_off_most(cut_off_search_make(&test_pool, cut_off), sites.nodes, sites.count),
            naive_cut_off_without(naive, sites, outages, is_mere_site));
    }
}

static const Network *os3e(void) {
    const Model model = model_default();
    Network *network = POOL_ARRAY(&test_pool, Network, 1);
    assert_ok(network_build(&test_pool, bundled("os3e"), &model, network));
    return network;
}

TEST(os3e_needs_7_or_20_to_cut_off_nothing) {
    for (int ignores = 0; ignores < 2; ignores++) {
        PlaceRequest request = request_for(0);
        request.terms.outages = (Outages){2, FAILING_BOTH, ignores};
        request.limits = (Limits){{{&OBJECTIVE_CUT_OFF, 0}}, 1};
        const Table *best =
            placed(os3e(), request, METHOD_AUTO, objective_alone(&OBJECTIVE_LATENCY_MEAN), "best");
        assert_close(table_number(best, 0, "k"), ignores ? 7 : 20);
        assert_close(table_number(best, 0, "proven"), 1);
    }
}

TEST(os3e_reacts_fastest_around_chicago) {
    const Table *best = placed(os3e(), request_for(3), METHOD_AUTO,
                               objective_alone(&OBJECTIVE_REACTION_MEAN), "best");
    assert_within(table_number(best, 0, "best"), 18.303598, 1e-6);
    assert_non_null(strstr(table_text(best, 0, "controllers"), "Indianapolis"));
}

TEST(the_leader_gives_the_score) {
    for (uint64_t seed = 0; seed < 20; seed++) {
        const Naive *naive = naive_random(seed, 12);
        const Network *network = naive_network(naive);
        const uint32_t k = 1 + random_below(naive->random, naive->n);
        PlaceRequest request = request_for(k);
        request.terms.required = naive_choose(naive, k);
        const NaivePlacement placement = {naive, network->topology, &request.terms,
                                          request.terms.required};
        const Table *best = placed(network, request, METHOD_AUTO,
                                   objective_alone(&OBJECTIVE_REACTION_MEAN), "best");
        double score = NAN;
        for (uint32_t i = 0; i < k; i++) {
            const uint32_t site = placement.sites.nodes[i];
            if (same_text(network_name(network, site), table_text(best, 0, "leader"))) {
                score = naive_reaction_under(&placement, site);
            }
        }
        assert_close(table_number(best, 0, "best"), score);
    }
}

TEST(an_overdue_search_gives_way_to_a_quick_placement) {
    for (uint64_t seed = 0; seed < 20; seed++) {
        const Trial *trial = brute_force(seed);
        PlaceRequest request = trial->request;
        request.objectives = objective_alone(&OBJECTIVE_HOP_BY_HOP_MEAN);
        const Table *quick =
            placed(trial->network, request, METHOD_FARTHEST_FIRST, request.objectives, "best");
        const double score =
            trial_score(trial, trial_placement(trial, quick, 0), &OBJECTIVE_HOP_BY_HOP_MEAN);
        Results *notes = new_results();
        Placer *placer = NULL;
        assert_ok(placer_open(notes->pool, trial->network, &request, notes, &placer));
        placer->schedule.overdue_s = -INFINITY;
        for (Method method = METHOD_AUTO; method <= METHOD_LOCAL_SEARCH; method++) {
            Answer answer;
            assert_ok(placer_solve(placer, notes->pool, request.first_k,
                                   placer->request.objectives.items[0], method, &answer));
            assert_true(answer.method == METHOD_FARTHEST_FIRST);
            assert_close(answer.value, score);
            assert_true(answer.bound == 0 && answer.proven == (score == 0));
        }
    }
}

RUN_TESTS(CASE(an_overdue_search_gives_way_to_a_quick_placement),
          CASE(every_method_against_brute_force),
          CASE(the_tree_serves_any_objective_without_limits),
          CASE(the_fewest_controllers_against_enumeration),
          CASE(cut_off_with_lone_nodes_and_mere_sites), CASE(os3e_needs_7_or_20_to_cut_off_nothing),
          CASE(the_leader_gives_the_score), CASE(os3e_reacts_fastest_around_chicago))
