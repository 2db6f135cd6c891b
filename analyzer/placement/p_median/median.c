/* Local search for a good solution, then branch and bound for the proof. */
#include "placement/p_median/median.h"

#include "base/sort.h"
#include "placement/branch_and_bound/granularity.h"
#include "placement/heuristics/swaps.h"
#include "placement/p_median/core.h"

/* The relaxation finds good solutions too, so before a proof the search is brief. */
enum { PATIENCE_ALONE = 200, PATIENCE_BEFORE_PROOF = 6 };
static const double EFFORT_BEFORE_PROOF = 4e8;
/* A proof starts from a sample of the sites, where that is a small part of them. */
enum { LEAST_SAMPLE = 100, SAMPLE_FOR_EACH_PICK = 12, SITES_FOR_EACH_SAMPLED = 4 };

static uint32_t sample_size(const Costs *costs, const SolveRequest *request) {
    const size_t size = LEAST_SAMPLE + (size_t)SAMPLE_FOR_EACH_PICK * request->k;
    const bool pays = request->prove && size * SITES_FOR_EACH_SAMPLED <= costs->sites;
    return pays ? (uint32_t)size : costs->sites;
}

static Error *solve_with(Pool *pool, const Costs *costs, SolveRequest *request,
                         Solution *solution) {
    Swaps *swaps = swaps_make(pool, costs, request->k);
    gsl_rng *random = random_stream(pool, request->seed, RANDOM_SEARCH, request->k);
    const uint32_t sample = sample_size(costs, request);
    uint32_t *sampled = POOL_ARRAY(pool, uint32_t, sample);
    TRY(pool_check(pool));
    core_sample(costs, sample, sampled);
    swaps_confine(swaps, sampled, sample);
    swaps_greedy(swaps, solution->picks);
    solution->total = swaps_descend(swaps, solution->picks, &request->budget);
    solution->bound = 0;
    solution->proven = false;
    Budget searching =
        budget_take(&request->budget, request->prove ? EFFORT_BEFORE_PROOF : INFINITY);
    swaps_search(swaps, random, request->prove ? PATIENCE_BEFORE_PROOF : PATIENCE_ALONE, &searching,
                 solution);
    budget_return(&request->budget, searching);
    if (!request->prove || budget_spent(&request->budget)) {
        return NULL;
    }
    const MedianTerms terms = {.k = request->k,
                               .granularity = objective_granularity(costs, NULL),
                               .swaps = swaps,
                               .random = random};
    MedianBranch root;
    Error *error = core_root(costs, &terms, sample, &request->budget, solution, &root);
    if (error) {
        pool_free(&root.pool);
        return error;
    }
    return median_tree_search(&root, &terms, &request->budget, solution);
}

Error *median_solve(const Costs *costs, SolveRequest request, Solution *solution) {
    Pool pool = {0};
    Error *error = solve_with(&pool, costs, &request, solution);
    pool_free(&pool);
    return error;
}
