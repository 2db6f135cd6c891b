#include "placement/p_center/fewest.h"

#include "placement/objectives/list.h"
#include "placement/p_center/cover.h"

const Objective *const LIMITED_OBJECTIVE = &OBJECTIVE_LATENCY_WORST;

static Error *require_reachable(const Problem *problem, double limit_ms, bool *required_suffice) {
    *required_suffice = true;
    for (uint32_t node = 0; node < problem->node_count; node++) {
        if (!problem->is_switch[node]) {
            continue;
        }
        const double to_required = problem_nearest_ms(problem, problem->required_rows, node);
        const double nearest =
            fmin(to_required, problem_nearest_ms(problem, problem->free_rows, node));
        if (clearly_less(limit_ms, to_required)) {
            *required_suffice = false;
        }
        if (clearly_less(limit_ms, nearest)) {
            return error_new("no allowed site is within %g ms of %s (the nearest is %g ms away); "
                             "raise --max-latency or allow more sites",
                             limit_ms, network_name(problem->network, node), nearest);
        }
    }
    return NULL;
}

/* Counts are of free sites alone. */
typedef struct {
    Costs costs;
    double limit_ms;
    uint64_t seed;
    Budget budget;
    uint32_t least;
    uint32_t most;
    uint32_t *picks; /* `most` sites that meet the limit */
} Bisection;

static uint32_t newly_covered(const Costs *costs, uint32_t site, double limit_ms,
                              const bool *is_covered) {
    const double *cost = costs_row(costs, site);
    uint32_t count = 0;
    for (uint32_t client = 0; client < costs->clients; client++) {
        count += !is_covered[client] && !clearly_less(limit_ms, cost[client]);
    }
    return count;
}

/* A first answer, whatever the budget: each client left gets the site that covers most with it. */
static void cover_greedily(Bisection *search, bool *is_covered) {
    const Costs *costs = &search->costs;
    search->most = 0;
    for (uint32_t client = 0; client < costs->clients; client++) {
        if (is_covered[client]) {
            continue;
        }
        uint32_t best = 0;
        uint32_t most_covered = 0;
        for (uint32_t site = 0; site < costs->sites; site++) {
            if (clearly_less(search->limit_ms, costs_row(costs, site)[client])) {
                continue;
            }
            const uint32_t covered = newly_covered(costs, site, search->limit_ms, is_covered);
            if (covered > most_covered) {
                most_covered = covered;
                best = site;
            }
        }
        search->picks[search->most++] = best;
        for (uint32_t other = 0; other < costs->clients; other++) {
            is_covered[other] |= !clearly_less(search->limit_ms, costs_row(costs, best)[other]);
        }
    }
}

static Error *bisect(Bisection *search, Coverer *coverer, double effort) {
    uint32_t low = search->least;
    while (low < search->most && !budget_spent(&search->budget)) {
        const CoverQuestion probe = {.radius = search->limit_ms,
                                     .k = low + (search->most - low) / 2,
                                     .effort = effort,
                                     .prove = true};
        Cover cover = COVER_UNDECIDED;
        TRY(cover_decide(coverer, probe, &search->budget, search->picks, &cover));
        if (cover == COVER_FOUND) {
            search->most = probe.k;
        } else {
            low = probe.k + 1;
        }
        if (cover == COVER_IMPOSSIBLE) {
            search->least = low;
        }
    }
    return NULL;
}

/* As in the p-center search, counts that stay undecided get another round with more effort. */
static Error *narrow(Pool *pool, const Problem *problem, Bisection *search) {
    TRY(costs_build(pool, problem, LIMITED_OBJECTIVE, &search->costs));
    bool *is_covered = POOL_ARRAY(pool, bool, search->costs.clients);
    TRY(pool_check(pool));
    cover_greedily(search, is_covered);
    Coverer coverer;
    TRY(coverer_start(pool, &search->costs, search->seed, search->picks, search->most, &coverer));
    double effort = COVER_FIRST_EFFORT;
    do {
        TRY(bisect(search, &coverer, effort));
        effort *= COVER_EFFORT_GROWTH;
    } while (search->least < search->most && !budget_spent(&search->budget));
    return NULL;
}

Error *fewest_controllers(Pool *pool, const Problem *problem, double limit_ms, uint64_t seed,
                          Budget budget, Fewest *fewest) {
    Bisection search = {.limit_ms = limit_ms,
                        .seed = seed,
                        .budget = budget,
                        .picks = POOL_ARRAY(pool, uint32_t, problem->sites.count)};
    TRY(pool_check(pool));
    bool required_suffice = false;
    TRY(require_reachable(problem, limit_ms, &required_suffice));
    if (!required_suffice) {
        search.least = 1;
        search.most = problem->free_rows.count;
    }
    if (search.least < search.most) {
        Pool scratch = {0};
        Error *error = narrow(&scratch, problem, &search);
        pool_free(&scratch);
        TRY(error);
    }
    *fewest = (Fewest){.k = search.most + problem->required_rows.count,
                       .least_k = search.least + problem->required_rows.count,
                       .picks = search.picks};
    return NULL;
}
