/* Facility location, against brute force on arbitrary costs. */
#include "base/number.h"
#include "base/random.h"
#include "placement/facility_location/relaxation.h"
#include "placement/facility_location/solve.h"
#include "support/check.h"

enum { MOST_SITES = 13 };

typedef struct {
    Costs costs;
    double *opening;
    double *cap;
    uint32_t least_k;
    uint32_t most_k;
} Trial;

/* Few levels make ties and zeros, and 0 levels make costs that share no divisor. */
static double draw(gsl_rng *random, uint32_t levels) {
    return levels > 0 ? random_below(random, levels) : 10 * gsl_rng_uniform(random);
}

/* Each client has a few near sites among far ones, which leaves the relaxation a wide gap. */
static Trial trial_of(uint64_t seed, uint32_t sites, uint32_t clients) {
    gsl_rng *random = random_stream(&test_pool, seed, RANDOM_GENERATE, 0);
    const uint32_t levels = (const uint32_t[]){0, 0, 1, 2, 3, 10}[random_below(random, 6)];
    const double far = 20.0 * random_below(random, 2);
    const double price = (const double[]){0, 0.5, 1, 3, 30}[random_below(random, 5)];
    double *cost = POOL_ARRAY(&test_pool, double, (size_t)sites *clients);
    Trial trial = {.costs = {.sites = sites, .clients = clients, .cost = cost, .is_sum = true},
                   .opening = POOL_ARRAY(&test_pool, double, sites),
                   .least_k = seed % 2 ? 1 : random_below(random, sites + 1),
                   .most_k = sites};
    if (seed % 3 > 0) {
        trial.most_k =
            trial.least_k + (seed % 3 == 1 ? 0 : random_below(random, sites - trial.least_k + 1));
    }
    trial.cap = trial.least_k == 0 ? POOL_ARRAY(&test_pool, double, clients) : NULL;
    for (uint32_t client = 0; trial.cap && client < clients; client++) {
        trial.cap[client] = 2 * draw(random, levels);
    }
    for (uint32_t site = 0; site < sites; site++) {
        trial.opening[site] = price * (draw(random, levels) + far / 2);
        for (uint32_t client = 0; client < clients; client++) {
            const double own = draw(random, levels) + (random_below(random, 4) > 0 ? far : 0);
            cost[site * clients + client] = trial.cap ? fmin(own, trial.cap[client]) : own;
        }
    }
    return trial;
}

static Trial small_trial(uint64_t seed) {
    return trial_of(seed, 1 + (uint32_t)(seed % MOST_SITES), 1 + (uint32_t)(seed * 7 % 41));
}

static double total_of(const Trial *trial, const uint32_t *picks, uint32_t count) {
    double total = count > 0 ? costs_total(&trial->costs, picks, count) : 0;
    for (uint32_t client = 0; count == 0 && client < trial->costs.clients; client++) {
        total += trial->cap[client];
    }
    for (uint32_t i = 0; i < count; i++) {
        total += trial->opening[picks[i]];
    }
    return total;
}

/* The least total of the sets that keep to `state`, which may be NULL. */
static double brute_force(const Trial *trial, const SiteState *state) {
    double least = INFINITY;
    for (uint32_t set = 0; set < 1U << trial->costs.sites; set++) {
        uint32_t picks[MOST_SITES];
        uint32_t count = 0;
        bool allowed = true;
        for (uint32_t site = 0; site < trial->costs.sites; site++) {
            const bool has = set >> site & 1;
            allowed &= !state || state[site] != (has ? SITE_EXCLUDED : SITE_CHOSEN);
            if (has) {
                picks[count++] = site;
            }
        }
        if (allowed && count >= trial->least_k && count <= trial->most_k) {
            least = fmin(least, total_of(trial, picks, count));
        }
    }
    return least;
}

/* Also checks that the picks are a placement with the stated total. */
static Solution solved(const Trial *trial, bool prove, Budget budget) {
    Solution solution = {.picks = POOL_ARRAY(&test_pool, uint32_t, trial->most_k)};
    const SolveRequest request = {.k = trial->most_k, .seed = 1, .prove = prove, .budget = budget};
    uint32_t k = 0;
    assert_ok(facility_location_solve(&trial->costs, trial->opening, trial->cap, trial->least_k,
                                      request, &solution, &k));
    assert_true(trial->least_k <= k && k <= trial->most_k);
    for (uint32_t i = 0; i < k; i++) {
        assert_true(solution.picks[i] < (i + 1 < k ? solution.picks[i + 1] : trial->costs.sites));
    }
    assert_close(solution.total, total_of(trial, solution.picks, k));
    assert_true(solution.proven ? solution.bound == solution.total
                                : solution.bound < solution.total);
    return solution;
}

static const Budget UNLIMITED = {INFINITY, INFINITY};

TEST(proofs_agree_with_brute_force) {
    for (uint64_t seed = 0; seed < 1500; seed++) {
        const Trial trial = small_trial(seed);
        const double least = brute_force(&trial, NULL);
        const Solution proof = solved(&trial, true, UNLIMITED);
        assert_true(proof.proven);
        assert_close(proof.total, least);
        const Solution search = solved(&trial, false, UNLIMITED);
        assert_close(search.total, least);
        assert_false(clearly_less(least, search.bound));
        pool_free(&test_pool);
    }
}

/* Too large for brute force, but these branch, and their arcs are sorted in several parts. */
TEST(a_bound_holds_wherever_the_budget_ends) {
    const Budget budgets[] = {{0, INFINITY},   {1e5, INFINITY}, {1e6, INFINITY},
                              {3e6, INFINITY}, {1e7, INFINITY}, {INFINITY, 0}};
    uint32_t cut_short = 0;
    for (uint64_t seed = 0; seed < 60; seed++) {
        const Trial trial = trial_of(seed, 36, 50);
        const Solution proof = solved(&trial, true, UNLIMITED);
        assert_true(proof.proven);
        assert_false(clearly_less(solved(&trial, false, UNLIMITED).total, proof.total));
        for (size_t i = 0; i < COUNT_OF(budgets); i++) {
            const Solution solution = solved(&trial, true, budgets[i]);
            assert_false(clearly_less(proof.total, solution.bound));
            assert_false(clearly_less(solution.total, proof.total));
            cut_short += !solution.proven;
        }
        pool_free(&test_pool);
    }
    assert_true(cut_short > 0);
}

/* Local search finds most optima at once, and would hide a site that was wrongly fixed. */
TEST(variable_fixing_keeps_the_optimum_under_any_multipliers) {
    uint32_t fixed = 0;
    for (uint64_t seed = 0; seed < 1500; seed++) {
        const Trial trial = small_trial(seed);
        if (trial.least_k == 0) {
            continue;
        }
        Facilities instance = {.pool = &test_pool,
                               .costs = &trial.costs,
                               .opening = trial.opening,
                               .least_k = trial.least_k,
                               .most_k = trial.most_k,
                               .budget = UNLIMITED};
        assert_ok(facilities_prepare(&instance));
        gsl_rng *random = random_stream(&test_pool, seed, RANDOM_SEARCH, 0);
        double *multipliers = POOL_ARRAY(&test_pool, double, trial.costs.clients);
        for (uint32_t client = 0; client < trial.costs.clients; client++) {
            multipliers[client] = instance.least_cost[client] + 3 * gsl_rng_uniform(random);
        }
        SiteState states[MOST_SITES] = {SITE_UNDECIDED};
        states[random_below(random, trial.costs.sites)] = SITE_CHOSEN;
        states[random_below(random, trial.costs.sites)] = SITE_EXCLUDED;
        const double least = brute_force(&trial, states);
        FacilityRelaxation relaxation = facility_relaxation_make(&instance);
        assert_true(facility_relaxation_enter(&relaxation, states, multipliers) ==
                    (least < INFINITY));
        if (least < INFINITY) {
            const double limit = least + 1e-9;
            assert_true(facility_relaxation_solve(&relaxation, multipliers, NULL) <= limit);
            fixed += facility_relaxation_fix(&relaxation, limit);
            assert_close(brute_force(&trial, states), least);
        }
        pool_free(&test_pool);
    }
    assert_true(fixed > 0);
}

RUN_TESTS(CASE(proofs_agree_with_brute_force), CASE(a_bound_holds_wherever_the_budget_ends),
          CASE(variable_fixing_keeps_the_optimum_under_any_multipliers))
