#include "placement/heuristics/heuristics.h"

#include "placement/objectives/list.h"

#include <string.h>

/* Nearing the limits comes first. Mean latency breaks ties, which leads a search across the
 * plateaus of worst-case objectives. */
typedef struct {
    double excess;
    double main;
    double tie;
} Merit;

static bool better(Merit a, Merit b) {
    if (a.excess != b.excess) {
        return a.excess < b.excess;
    }
    return a.main < b.main || (a.main == b.main && a.tie < b.tie);
}

static Merit merit_of(Walk *walk, uint32_t count) {
    double keys[2];
    (void)walk_score_picks(
        walk, count, &(Objectives){{walk->request->objective, &OBJECTIVE_LATENCY_MEAN}, 2}, keys);
    return (Merit){walk->excess, keys[0], keys[1]};
}

static void draw(Walk *walk, size_t restart) {
    (void)restart;
    walk_draw(walk);
}

static void descend(Walk *walk, size_t restart) {
    const uint32_t picked = walk->request->picked;
    const size_t sites = walk->request->problem->free_rows.count;
    walk_draw(walk);
    walk_take_picks(walk, restart == 0 ? walk->request->start : walk->picks);
    Merit best = merit_of(walk, picked);
    for (size_t move = 0; move < sites * picked && !budget_spent(&walk->budget);) {
        const uint32_t position = (uint32_t)(move % picked);
        const uint32_t out = walk->picks[position];
        const uint32_t in = walk_neighbour(walk, position, move / picked);
        move++;
        if (walk->is_picked[in]) {
            continue;
        }
        walk->picks[position] = in;
        const Merit merit = merit_of(walk, picked);
        if (better(merit, best)) {
            best = merit;
            walk->is_picked[out] = false;
            walk->is_picked[in] = true;
            walk_list_nearest(walk, position);
            move = 0;
        } else {
            walk->picks[position] = out;
        }
    }
}

static void add_greedily(Walk *walk, size_t restart) {
    (void)restart;
    for (uint32_t count = 0; count < walk->request->picked; count++) {
        Merit best = {INFINITY, INFINITY, INFINITY};
        uint32_t chosen = NO_INDEX;
        for (uint32_t site = 0; site < walk->request->problem->free_rows.count &&
                                (chosen == NO_INDEX || !budget_spent(&walk->budget));
             site++) {
            if (walk->is_picked[site]) {
                continue;
            }
            walk->picks[count] = site;
            const Merit merit = merit_of(walk, count + 1);
            if (better(merit, best)) {
                best = merit;
                chosen = site;
            }
        }
        walk->picks[count] = chosen;
        walk->is_picked[chosen] = true;
    }
}

/* Returns whether the pick at `position` moved to the best site among its own switches. */
static bool move_to_medoid(Walk *walk, uint32_t position, const uint32_t *master,
                           uint32_t *members) {
    const Problem *problem = walk->request->problem;
    uint32_t own = 0;
    while (walk->rows[own] != problem->free_rows.rows[walk->picks[position]]) {
        own++;
    }
    uint32_t count = 0;
    for (uint32_t node = 0; node < problem->node_count; node++) {
        if (master[node] == own) {
            members[count++] = node;
        }
    }
    const uint32_t before = walk->picks[position];
    double least = INFINITY;
    /* The present site goes first, so that it keeps its place on a tie. */
    for (uint32_t tried = 0; tried <= problem->free_rows.count; tried++) {
        const uint32_t site = tried == 0 ? before : tried - 1;
        const uint32_t row = problem->free_rows.rows[site];
        if (tried > 0 && (walk->is_picked[site] || master[problem->sites.nodes[row]] != own)) {
            continue;
        }
        double sum = 0;
        for (uint32_t i = 0; i < count; i++) {
            sum += problem->weight[members[i]] * problem_row(problem, row)[members[i]];
        }
        if (clearly_less(sum, least)) {
            least = sum;
            walk->picks[position] = site;
        }
    }
    walk->is_picked[before] = false;
    walk->is_picked[walk->picks[position]] = true;
    return walk->picks[position] != before;
}

static void settle_medoids(Walk *walk, size_t restart) {
    (void)restart;
    const uint32_t picked = walk->request->picked;
    walk_draw(walk);
    walk_take_picks(walk, walk->picks);
    for (bool moved = true; moved && !budget_spent(&walk->budget);) {
        /* Scored for the masters alone, which the scorer keeps. */
        double unused = 0;
        const uint32_t k =
            walk_score_picks(walk, picked, &(Objectives){{&OBJECTIVE_LATENCY_MEAN}, 1}, &unused);
        const Placed placed = scorer_assign(walk->scorer, walk->rows, k);
        moved = false;
        for (uint32_t position = 0; position < picked; position++) {
            moved |= move_to_medoid(walk, position, placed.master, walk->members);
        }
    }
}

typedef struct {
    const HeuristicRequest *request;
    void (*run)(Walk *walk, size_t restart);
    uint32_t *picks;
    Merit *merits;
} Restarts;

static Error *run_restart(void *context, size_t restart, size_t worker) {
    (void)worker;
    const Restarts *work = context;
    const uint32_t picked = work->request->picked;
    work->merits[restart] = (Merit){INFINITY, INFINITY, INFINITY};
    if (restart > 0 && budget_spent(&work->request->budget)) {
        return NULL;
    }
    Pool pool = {0};
    Walk walk;
    Error *error = walk_make(&pool, work->request, restart, &walk);
    if (!error) {
        work->run(&walk, restart);
        work->merits[restart] = merit_of(&walk, picked);
        memcpy(work->picks + restart * picked, walk.picks, picked * sizeof(uint32_t));
    }
    pool_free(&pool);
    return error;
}

static Error *run_restarts(Pool *pool, Restarts *work, uint32_t *picks) {
    const HeuristicRequest *request = work->request;
    const Problem *problem = request->problem;
    work->picks = POOL_ARRAY(pool, uint32_t, (size_t)request->restarts * request->picked);
    work->merits = POOL_ARRAY(pool, Merit, request->restarts);
    TRY(pool_check(pool));
    const double operations_a_pair = 100;
    const size_t workers = parallel_workers(operations_a_pair * request->restarts *
                                            problem->node_count * problem->free_rows.count);
    TRY(parallel_for("searching", request->restarts, workers, run_restart, work));
    size_t best = 0;
    for (size_t i = 1; i < request->restarts; i++) {
        if (better(work->merits[i], work->merits[best])) {
            best = i;
        }
    }
    memcpy(picks, work->picks + best * request->picked, request->picked * sizeof(uint32_t));
    return NULL;
}

static Error *best_of_restarts(const HeuristicRequest *request, void (*run)(Walk *, size_t),
                               uint32_t *picks) {
    Pool pool = {0};
    Error *error = run_restarts(&pool, &(Restarts){.request = request, .run = run}, picks);
    pool_free(&pool);
    return error;
}

Error *search_swaps(const HeuristicRequest *request, uint32_t *picks) {
    return best_of_restarts(request, descend, picks);
}

Error *search_greedy(const HeuristicRequest *request, uint32_t *picks) {
    HeuristicRequest once = *request;
    once.restarts = 1;
    return best_of_restarts(&once, add_greedily, picks);
}

Error *search_medoids(const HeuristicRequest *request, uint32_t *picks) {
    return best_of_restarts(request, settle_medoids, picks);
}

Error *search_random(const HeuristicRequest *request, uint32_t *picks) {
    return best_of_restarts(request, draw, picks);
}
