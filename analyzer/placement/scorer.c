#include "placement/scorer.h"

#include <assert.h>
#include <string.h>

struct Scorer {
    const Problem *problem;
    uint32_t most_sites;
    /* Level i holds the masters among the first i + 1 sites of the last placement, so a placement
     * that shares a prefix with it redoes only the rest. */
    uint32_t levels;
    uint32_t *rows;
    uint32_t *nodes;
    double *latency_ms; /* level * node_count + node */
    uint32_t *master;
    double *given_latency_ms; /* by node, from a master that was given */
    Scratch scratch;
};

Scorer *scorer_make(Pool *pool, const Problem *problem, uint32_t most_sites) {
    const size_t entries = (size_t)most_sites * problem->node_count;
    Scorer scorer = {.problem = problem,
                     .most_sites = most_sites,
                     .rows = POOL_ARRAY(pool, uint32_t, most_sites),
                     .latency_ms = POOL_ARRAY(pool, double, entries),
                     .master = POOL_ARRAY(pool, uint32_t, entries),
                     .given_latency_ms = POOL_ARRAY(pool, double, problem->node_count),
                     .scratch = {.by_site = POOL_ARRAY(pool, double, most_sites + 1),
                                 .by_node = POOL_ARRAY(pool, double, problem->node_count),
                                 .by_step = POOL_ARRAY(pool, double, problem->network->most_steps)},
                     .nodes = POOL_ARRAY(pool, uint32_t, most_sites)};
    if (problem->cut_off) {
        scorer.scratch.cut_off = cut_off_search_make(pool, problem->cut_off);
    }
    Scorer *made = pool_alloc_aligned(pool, 1, sizeof scorer);
    if (pool->failed) {
        return NULL;
    }
    *made = scorer;
    return made;
}

/* The site of this level takes the switches that it is clearly nearer to. */
static void add_level(Scorer *scorer, uint32_t level, uint32_t row) {
    const size_t n = scorer->problem->node_count;
    const double *offer = problem_row(scorer->problem, row);
    double *latency = scorer->latency_ms + level * n;
    uint32_t *master = scorer->master + level * n;
    const double *held = level > 0 ? latency - n : offer;
    const uint32_t *holder = level > 0 ? master - n : master;
    for (size_t node = 0; node < n; node++) {
        /* A mask of all ones or none, as a branch here could not be predicted. */
        const uint32_t taken = 0 - (uint32_t)(offer[node] < held[node] * (1 - ROUNDING_SHARE));
        master[node] = (level & taken) | (holder[node] & ~taken);
        latency[node] = smaller(offer[node], held[node]);
    }
    scorer->rows[level] = row;
    scorer->nodes[level] = scorer->problem->sites.nodes[row];
}

Placed scorer_assign(Scorer *scorer, const uint32_t *rows, uint32_t count) {
    assert(count >= 1 && count <= scorer->most_sites);
    uint32_t level = 0;
    while (level < count && level < scorer->levels && scorer->rows[level] == rows[level]) {
        level++;
    }
    for (; level < count; level++) {
        assert(level == 0 || rows[level - 1] < rows[level]);
        add_level(scorer, level, rows[level]);
    }
    scorer->levels = count;
    const size_t last_level = (size_t)(count - 1) * scorer->problem->node_count;
    return (Placed){.problem = scorer->problem,
                    .count = count,
                    .rows = scorer->rows,
                    .nodes = scorer->nodes,
                    .latency_ms = scorer->latency_ms + last_level,
                    .master = scorer->master + last_level,
                    .scratch = &scorer->scratch,
                    .hop_by_hop = {NAN, NAN},
                    .relayed = {NAN, NAN}};
}

Placed scorer_assign_to(Scorer *scorer, const uint32_t *rows, uint32_t count,
                        const uint32_t *master) {
    Placed placed = scorer_assign(scorer, rows, count);
    if (!master) {
        return placed;
    }
    const Problem *problem = scorer->problem;
    for (uint32_t node = 0; node < problem->node_count; node++) {
        scorer->given_latency_ms[node] = problem_row(problem, rows[master[node]])[node];
    }
    placed.latency_ms = scorer->given_latency_ms;
    placed.master = master;
    return placed;
}

void scorer_score(Scorer *scorer, const uint32_t *rows, uint32_t count,
                  const Objectives *objectives, double *values) {
    Placed placed = scorer_assign(scorer, rows, count);
    for (size_t i = 0; i < objectives->count; i++) {
        values[i] = objective_score(objectives->items[i], &placed);
    }
}

double scoring_cost(const Problem *problem, const Objectives *objectives, uint32_t k) {
    const double to_start = 40;
    const double to_assign_a_node = 3;
    double cost = to_start + to_assign_a_node * problem->node_count;
    for (size_t i = 0; i < objectives->count; i++) {
        cost += objective_cost(objectives->items[i], problem, k);
    }
    return cost;
}

Error *placement_value(const Problem *problem, const uint32_t *rows, uint32_t k,
                       const Objective *objective, double *value) {
    Pool pool = {0};
    Scorer *scorer = scorer_make(&pool, problem, k);
    if (!scorer) {
        pool_free(&pool);
        return error_no_memory();
    }
    Placed placed = scorer_assign(scorer, rows, k);
    const double score = objective_score(objective, &placed);
    *value = isfinite(score) ? score : NAN;
    pool_free(&pool);
    return NULL;
}

double score_key(double value) {
    const uint64_t dropped = UINT64_C(1) << 18;
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    bits = (bits + dropped / 2) & ~(dropped - 1);
    memcpy(&value, &bits, sizeof value);
    return value;
}
