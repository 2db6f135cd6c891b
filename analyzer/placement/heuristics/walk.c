#include "placement/heuristics/walk.h"

#include "base/progress.h"
#include "placement/constraints.h"

#include <string.h>

Error *walk_make(Pool *pool, const HeuristicRequest *request, size_t restart, Walk *walk) {
    const Problem *problem = request->problem;
    const uint32_t sites = problem->free_rows.count;
    const uint32_t k = request->picked + problem->required_rows.count;
    *walk = (Walk){
        .request = request,
        .budget = {request->budget.operations / request->restarts, request->budget.deadline_s},
        .scorer = scorer_make(pool, problem, k),
        .random = random_stream(pool, request->seed, RANDOM_SEARCH, (uint64_t)restart << 32 | k),
        .picks = index_range(pool, sites),
        .rows = POOL_ARRAY(pool, uint32_t, k),
        .is_picked = POOL_ARRAY(pool, bool, sites),
        .members = POOL_ARRAY(pool, uint32_t, problem->node_count),
        .nearest = POOL_ARRAY(pool, Keyed, (size_t)request->picked * sites)};
    return pool_check(pool);
}

void walk_draw(Walk *walk) {
    random_choose(walk->random, walk->picks, walk->request->problem->free_rows.count,
                  walk->request->picked);
}

uint32_t walk_score_picks(Walk *walk, uint32_t count, const Objectives *objectives, double *keys) {
    const Problem *problem = walk->request->problem;
    const uint32_t k = problem_placement(problem, walk->picks, count, walk->rows);
    scorer_score(walk->scorer, walk->rows, k, objectives, keys);
    for (size_t i = 0; i < objectives->count; i++) {
        keys[i] = score_key(keys[i]);
    }
    if (problem->limits.count > 0) {
        Placed placed = scorer_assign(walk->scorer, walk->rows, k);
        walk->excess = score_key(limits_excess(&placed));
        walk->budget.operations -= limits_cost(problem, k);
    }
    walk->budget.operations -=
        scoring_cost(problem, objectives, k) + (double)k * problem->node_count;
    const double allowed = walk->request->budget.operations / walk->request->restarts;
    progress_within(1 - walk->budget.operations / allowed);
    return k;
}

static double latency_between(const Problem *problem, uint32_t from, uint32_t to) {
    return problem_row(
        problem, problem->free_rows.rows[from])[problem->sites.nodes[problem->free_rows.rows[to]]];
}

void walk_list_nearest(Walk *walk, uint32_t position) {
    const uint32_t sites = walk->request->problem->free_rows.count;
    Keyed *nearest = walk->nearest + (size_t)position * sites;
    for (uint32_t site = 0; site < sites; site++) {
        nearest[site] =
            (Keyed){latency_between(walk->request->problem, walk->picks[position], site), site};
    }
    sort_keyed(nearest, sites);
    const double sorting_a_site = 100;
    walk->budget.operations -= sorting_a_site * sites;
}

void walk_take_picks(Walk *walk, const uint32_t *picks) {
    memmove(walk->picks, picks, walk->request->picked * sizeof(uint32_t));
    memset(walk->is_picked, 0, walk->request->problem->free_rows.count);
    for (uint32_t i = 0; i < walk->request->picked; i++) {
        walk->is_picked[picks[i]] = true;
        walk_list_nearest(walk, i);
    }
}
