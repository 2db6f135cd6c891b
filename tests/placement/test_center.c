/* The covering proof and the p-center solver, against plain searches that share no code with them.
 */
#include "base/random.h"
#include "placement/p_center/center.h"
#include "placement/p_center/tree.h"
#include "support/check.h"

enum { MOST_SITES = 90, MOST_CLIENTS = 90 };

static bool is_covered(const Costs *costs, double radius, const uint32_t *picks, uint32_t count,
                       uint32_t client) {
    for (uint32_t i = 0; i < count; i++) {
        if (costs_row(costs, picks[i])[client] <= radius) {
            return true;
        }
    }
    return false;
}

/* Tries every site of the first client that is left. */
/* NOLINTNEXTLINE(misc-no-recursion): it is k deep. */
static bool can_cover(const Costs *costs, double radius, uint32_t *picks, uint32_t count,
                      uint32_t k) {
    uint32_t client = 0;
    while (client < costs->clients && is_covered(costs, radius, picks, count, client)) {
        client++;
    }
    if (client == costs->clients) {
        return true;
    }
    for (uint32_t site = 0; count < k && site < costs->sites; site++) {
        picks[count] = site;
        if (costs_row(costs, site)[client] <= radius &&
            can_cover(costs, radius, picks, count + 1, k)) {
            return true;
        }
    }
    return false;
}

/* Costs are 0 where a site covers. Sites and clients of different islands never meet. */
static Costs random_islands(gsl_rng *random, uint32_t islands) {
    const uint32_t sites = islands * (6 + random_below(random, 24 / islands));
    const uint32_t clients = islands * (6 + random_below(random, 66 / islands));
    double *cost = POOL_ARRAY(&test_pool, double, (size_t)sites *clients);
    for (uint32_t site = 0; site < sites; site++) {
        for (uint32_t client = 0; client < clients; client++) {
            const bool near = site % islands == client % islands && random_below(random, 3) == 0;
            cost[site * clients + client] = near || site == client % sites ? 0 : 1;
        }
    }
    return (Costs){.sites = sites, .clients = clients, .cost = cost};
}

static uint32_t fewest_on_island(const Costs *costs, uint32_t island, uint32_t islands) {
    const uint32_t clients = costs->clients / islands;
    double *cost = POOL_ARRAY(&test_pool, double, (size_t)clients * costs->sites);
    for (uint32_t site = 0; site < costs->sites; site++) {
        for (uint32_t i = 0; i < clients; i++) {
            cost[site * clients + i] = costs_row(costs, site)[i * islands + island];
        }
    }
    const Costs alone = {.sites = costs->sites, .clients = clients, .cost = cost};
    uint32_t picks[MOST_SITES];
    uint32_t k = 1;
    while (!can_cover(&alone, 0, picks, 0, k)) {
        k++;
    }
    return k;
}

static CoverAnswer proof_for(const Costs *costs, uint32_t k, double operations) {
    CoverLists lists = {.count = costs->clients,
                        .first = POOL_ARRAY(&test_pool, size_t, MOST_CLIENTS + 1),
                        .entry =
                            POOL_ARRAY(&test_pool, uint32_t, (size_t)MOST_SITES * MOST_CLIENTS)};
    for (uint32_t client = 0, end = 0; client < costs->clients; client++) {
        for (uint32_t site = 0; site < costs->sites; site++) {
            if (costs_row(costs, site)[client] == 0) {
                lists.entry[end++] = site;
            }
        }
        lists.first[client + 1] = end;
    }
    Budget budget = {operations, INFINITY};
    CoverSets sets;
    CoverAnswer answer = {.picks = POOL_ARRAY(&test_pool, uint32_t, k)};
    assert_ok(
        cover_sets_reduce(&test_pool, &lists, costs->sites, (CoverOmissions){0}, &budget, &sets));
    assert_ok(cover_prove(&sets, k, &budget, &answer));
    for (uint32_t i = 0; answer.cover == COVER_FOUND && i < answer.count; i++) {
        answer.picks[i] = sets.sites.origin[answer.picks[i]];
    }
    return answer;
}

/* With no local search to find a cover first, a wrong cut would lose it. */
TEST(the_proof_alone_finds_the_fewest_sites) {
    const double too_few_operations = 3e4;
    for (uint64_t seed = 0; seed < 150; seed++) {
        gsl_rng *random = random_stream(&test_pool, seed, RANDOM_GENERATE, 0);
        const uint32_t islands = 1 + (uint32_t)seed % 3;
        const Costs costs = random_islands(random, islands);
        uint32_t k = 0;
        for (uint32_t island = 0; island < islands; island++) {
            k += fewest_on_island(&costs, island, islands);
        }
        assert_int_equal(proof_for(&costs, k - 1, INFINITY).cover, COVER_IMPOSSIBLE);
        const CoverAnswer answer = proof_for(&costs, k, INFINITY);
        assert_int_equal(answer.cover, COVER_FOUND);
        assert_int_equal(answer.count, k);
        assert_true(costs_total(&costs, answer.picks, k) == 0);
        assert_true(proof_for(&costs, k, too_few_operations).cover != COVER_IMPOSSIBLE);
        pool_free(&test_pool);
    }
}

/* Not symmetric, and by turns with ties, with costs under 0 and with sites that cannot serve. */
static Costs random_costs(gsl_rng *random, uint64_t seed) {
    const uint32_t sites = 5 + random_below(random, MOST_SITES - 5);
    const uint32_t clients = 1 + random_below(random, MOST_CLIENTS);
    double *cost = POOL_ARRAY(&test_pool, double, (size_t)sites *clients);
    for (size_t i = 0; i < (size_t)sites * clients; i++) {
        cost[i] = seed % 2 == 0 ? random_below(random, 12) : gsl_rng_uniform(random);
        if (seed % 5 == 0) {
            cost[i] -= 0.25;
        }
        if (seed % 7 == 0 && random_below(random, 3) == 0) {
            cost[i] = INFINITY;
        }
    }
    return (Costs){.sites = sites, .clients = clients, .cost = cost, .scale = 1};
}

static Solution solved(const Costs *costs, SolveRequest request) {
    Solution solution = {.picks = POOL_ARRAY(&test_pool, uint32_t, request.k)};
    assert_ok(center_solve(costs, request, &solution));
    assert_true(solution.total == costs_total(costs, solution.picks, request.k));
    for (uint32_t i = 0; i < request.k; i++) {
        for (uint32_t j = 0; j < i; j++) {
            assert_true(solution.picks[i] != solution.picks[j]);
        }
    }
    return solution;
}

TEST(no_placement_beats_a_proven_radius) {
    for (uint64_t seed = 0; seed < 120; seed++) {
        const Costs costs = random_costs(random_stream(&test_pool, seed, RANDOM_GENERATE, 1), seed);
        SolveRequest request = {.k = 1 + (uint32_t)seed % 3 + (costs.sites < 40 ? 2 : 0),
                                .seed = seed,
                                .prove = true,
                                .budget = {INFINITY, INFINITY}};
        const Solution best = solved(&costs, request);
        uint32_t picks[MOST_SITES];
        assert_true(best.proven);
        assert_true(best.total == 0 ||
                    !can_cover(&costs, nextafter(best.total, 0), picks, 0, request.k));

        request.budget.operations = 2e4 * (double)seed;
        const Solution hurried = solved(&costs, request);
        assert_true(hurried.bound <= best.total);
        assert_true(!hurried.proven || hurried.total == best.total);
        request.prove = false;
        assert_false(solved(&costs, request).proven);
        pool_free(&test_pool);
    }
}

RUN_TESTS(CASE(the_proof_alone_finds_the_fewest_sites), CASE(no_placement_beats_a_proven_radius))
