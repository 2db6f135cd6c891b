/* Each method and each kind of front against brute force. */
#include "support/check.h"
#include "support/placement_trial.h"

/* Local search takes most of the time. This many seeds in a row bring each kind of trial. */
enum { SEARCHED_SEEDS = 12 };

static Objectives served_by(Method method) {
    const Objectives all = objectives_all();
    Objectives served = {.count = 0};
    for (size_t i = 0; i < all.count; i++) {
        if (method != METHOD_EXACT || objective_has_solver(all.items[i])) {
            served.items[served.count++] = all.items[i];
        }
    }
    return served;
}

static void check_method(const Trial *trial, Method method) {
    const Objectives objectives = served_by(method);
    const Table *table = placed(trial->network, trial->request, method, objectives, "best");
    for (size_t row = 0; row < objectives.count; row++) {
        const Objective *objective = objectives.items[row];
        const double best = table_number(table, row, "best");
        assert_close(best, trial_score(trial, trial_placement(trial, table, row), objective));
        const double least = trial_score(trial, trial_first_best(trial, objective), objective);
        const double bound = table_number(table, row, "bound");
        const bool is_proven = table_number(table, row, "proven") == 1;
        assert_true(bound >= 0 && !below(least, bound));
        assert_int_equal(is_proven, !below(bound, best));
        assert_true(is_proven || method != METHOD_EXACT);
        if (is_proven || method == METHOD_LOCAL_SEARCH) {
            assert_close(best, least);
        }
    }
}

TEST(every_method_against_brute_force) {
    for (uint64_t seed = 0; seed < 45; seed++) {
        const Trial *trial = brute_force(seed);
        for (Method method = METHOD_EXACT; method < METHOD_COUNT; method++) {
            if (method != METHOD_LOCAL_SEARCH || seed < SEARCHED_SEEDS) {
                check_method(trial, method);
            }
        }
        pool_free(&test_pool);
    }
}

static bool better_in_any(const Trial *trial, const Objectives *objectives, size_t a, size_t b) {
    for (size_t i = 0; i < objectives->count; i++) {
        if (below(trial_score(trial, a, objectives->items[i]),
                  trial_score(trial, b, objectives->items[i]))) {
            return true;
        }
    }
    return false;
}

static bool is_beaten(const Trial *trial, const Objectives *objectives, size_t placement) {
    for (size_t other = 0; other < trial->count; other++) {
        if (better_in_any(trial, objectives, other, placement) &&
            !better_in_any(trial, objectives, placement, other)) {
            return true;
        }
    }
    return false;
}

static size_t rows_that_tie(const Trial *trial, const Objectives *objectives, const Table *front,
                            size_t placement) {
    size_t rows = 0;
    for (size_t row = 0; row < front->row_count; row++) {
        const size_t shown = trial_placement(trial, front, row);
        if (!better_in_any(trial, objectives, shown, placement) &&
            !better_in_any(trial, objectives, placement, shown)) {
            rows++;
        }
    }
    return rows;
}

static Objectives some_objectives(uint64_t seed) {
    if (seed % 4 == 0) {
        return separable_objectives();
    }
    const Objectives all = objectives_all();
    return (Objectives){{all.items[seed % all.count], all.items[(seed + 3) % all.count],
                         all.items[(seed + 7) % all.count]},
                        2 + seed % 2};
}

TEST(fronts_against_brute_force) {
    const uint64_t first_seed = 100;
    for (uint64_t seed = first_seed; seed < first_seed + 60; seed++) {
        Trial *trial = brute_force(seed);
        const Objectives objectives = some_objectives(seed);
        trial->request.pareto = true;
        const Table *exact =
            placed(trial->network, trial->request, METHOD_AUTO, objectives, "pareto");
        double on_front = 0;
        for (size_t i = 0; i < trial->count; i++) {
            const size_t expected = is_beaten(trial, &objectives, i) ? 0 : 1;
            assert_int_equal(rows_that_tie(trial, &objectives, exact, i), expected);
            on_front += (double)expected;
        }
        double listed = 0;
        for (size_t row = 0; row < exact->row_count; row++) {
            listed += table_number(exact, row, "placements") * table_number(exact, row, "exact");
        }
        assert_close(listed, on_front);
        if (seed < first_seed + SEARCHED_SEEDS) {
            const Table *searched =
                placed(trial->network, trial->request, METHOD_LOCAL_SEARCH, objectives, "pareto");
            assert_int_equal(searched->row_count, exact->row_count);
            assert_close(table_number(searched, 0, "exact"), 0);
        }
        pool_free(&test_pool);
    }
}

RUN_TESTS(CASE(every_method_against_brute_force), CASE(fronts_against_brute_force))
