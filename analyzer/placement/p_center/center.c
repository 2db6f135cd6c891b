/* Bisection on the radius, between a lower bound that no cover reaches and the best placement so
 * far. Questions near the optimum are hard either way, so the bisection passes over them. A descent
 * then asks for anything better than the best, which makes the one hard proof the last question. */
#include "placement/p_center/center.h"

#include "placement/p_center/cover.h"

#include <float.h>

/* Above any finite cost, with room for rounding. */
static const double WIDEST_RADIUS = DBL_MAX / 4;
/* In operations; a pair is a site and a client. */
static const double LEAST_PATIENCE = 5e6;
static const double PATIENCE_A_PAIR = 200;
static const double TIMED_PATIENCE_A_PAIR = 1e4;
/* Of the budget. If the descent ends unproven, the rest goes to the bound. */
static const double DESCENT_SHARE = 0.85;
/* A bisection leaves this last share of the gap to the descent. */
static const double NARROW_SHARE = 0.1;

/* Well past the rounding that cover_decide allows, so that this radius does not let the cost in
 * again. */
static double clearly_under(double cost) {
    return isinf(cost) ? WIDEST_RADIUS : cost * (1 - 4 * ROUNDING_SHARE);
}

static uint32_t cheapest_site(const Costs *costs, uint32_t client) {
    uint32_t site = 0;
    for (uint32_t other = 1; other < costs->sites; other++) {
        if (costs_row(costs, other)[client] < costs_row(costs, site)[client]) {
            site = other;
        }
    }
    return site;
}

static void open_site(const Costs *costs, uint32_t site, double *paid) {
    const double *cost = costs_row(costs, site);
    for (uint32_t client = 0; client < costs->clients; client++) {
        paid[client] = smaller(cost[client], paid[client]);
    }
}

/* `worst` keeps its place on a tie. */
static uint32_t worst_served(const Costs *costs, const double *paid, uint32_t worst) {
    for (uint32_t client = 0; client < costs->clients; client++) {
        if (paid[client] > paid[worst]) {
            worst = client;
        }
    }
    return worst;
}

/* Farthest-first (Gonzalez), and the lower bound that holds even with every site open. */
static void start(const Costs *costs, uint32_t k, double *paid, Solution *solution) {
    for (uint32_t client = 0; client < costs->clients; client++) {
        paid[client] = INFINITY;
    }
    uint32_t count = 0;
    for (uint32_t worst = 0; count < k; count++) {
        const uint32_t site = cheapest_site(costs, worst);
        if (costs_row(costs, site)[worst] >= paid[worst]) {
            break;
        }
        solution->picks[count] = site;
        open_site(costs, site, paid);
        worst = worst_served(costs, paid, worst);
    }
    picks_pad(solution->picks, count, k);
    solution->total = costs_total(costs, solution->picks, k);
    for (uint32_t site = 0; site < costs->sites; site++) {
        open_site(costs, site, paid);
    }
    /* No total is under 0, whatever the costs. */
    solution->bound = fmax(0, paid[worst_served(costs, paid, 0)]);
}

typedef struct {
    const Costs *costs;
    SolveRequest request;
    Coverer coverer;
    Solution *solution;
} Narrowing;

static bool is_open(const Narrowing *search, double low) {
    return low < clearly_under(search->solution->total) && !budget_spent(&search->request.budget);
}

static Error *ask(Narrowing *search, CoverQuestion question, Cover *cover) {
    SolveRequest *request = &search->request;
    Solution *solution = search->solution;
    question.radius = fmin(question.radius, clearly_under(solution->total));
    question.k = request->k;
    question.prove = request->prove;
    TRY(cover_decide(&search->coverer, question, &request->budget, solution->picks, cover));
    if (*cover == COVER_FOUND) {
        solution->total = costs_total(search->costs, solution->picks, request->k);
    } else if (*cover == COVER_IMPOSSIBLE) {
        solution->bound = cover_next_radius(&search->coverer, question.radius, &request->budget);
    }
    return NULL;
}

/* Radii that stay undecided are passed over. */
static Error *bisect(Narrowing *search, double effort) {
    const Solution *solution = search->solution;
    double low = solution->bound;
    while (is_open(search, low) &&
           solution->total - low > NARROW_SHARE * (solution->total - solution->bound)) {
        const double radius = (low + solution->total) / 2;
        Cover cover = COVER_UNDECIDED;
        TRY(ask(search, (CoverQuestion){.radius = radius, .effort = effort}, &cover));
        low = fmax(cover == COVER_UNDECIDED ? radius : low, solution->bound);
    }
    return NULL;
}

/* The same, but looks under a radius that stays undecided. */
static Error *raise_bound(Narrowing *search, double effort) {
    const Solution *solution = search->solution;
    double ceiling = solution->total;
    while (is_open(search, solution->bound) &&
           ceiling - solution->bound > NARROW_SHARE * (solution->total - solution->bound)) {
        const double radius = (solution->bound + ceiling) / 2;
        Cover cover = COVER_UNDECIDED;
        TRY(ask(search, (CoverQuestion){.radius = radius, .effort = effort, .doubted = true},
                &cover));
        ceiling = fmin(cover == COVER_UNDECIDED ? radius : ceiling, solution->total);
    }
    return NULL;
}

/* Asks for anything better than the best, for as long as that is found. */
static Error *descend(Narrowing *search, double effort) {
    Cover cover = COVER_FOUND;
    while (cover == COVER_FOUND && is_open(search, search->solution->bound)) {
        TRY(ask(search, (CoverQuestion){.radius = INFINITY, .effort = effort}, &cover));
    }
    return NULL;
}

static Error *descend_and_bound(Narrowing *search) {
    Budget *budget = &search->request.budget;
    Budget whole = *budget;
    *budget = budget_take_share(&whole, DESCENT_SHARE, INFINITY);
    TRY(descend(search, INFINITY));
    budget_return(&whole, *budget);
    *budget = whole;
    double effort = COVER_FIRST_EFFORT;
    while (is_open(search, search->solution->bound)) {
        TRY(raise_bound(search, effort));
        TRY(descend(search, effort));
        effort *= COVER_EFFORT_GROWTH;
    }
    return NULL;
}

/* A search alone cannot tell that it is done, so the size of the problem limits each question. */
static double patience_for(const Costs *costs, const Budget *budget) {
    const double a_pair = isfinite(budget->deadline_s) ? TIMED_PATIENCE_A_PAIR : PATIENCE_A_PAIR;
    return LEAST_PATIENCE + a_pair * costs->sites * costs->clients;
}

static Error *narrow(Pool *pool, const Costs *costs, SolveRequest request, Solution *solution) {
    double *paid = POOL_ARRAY(pool, double, costs->clients);
    TRY(pool_check(pool));
    start(costs, request.k, paid, solution);
    Narrowing search = {.costs = costs, .request = request, .solution = solution};
    TRY(coverer_start(pool, costs, request.seed, solution->picks, request.k, &search.coverer));
    const double patience = patience_for(costs, &request.budget);
    TRY(bisect(&search, request.prove ? COVER_FIRST_EFFORT : fmin(patience, COVER_FIRST_EFFORT)));
    if (request.prove) {
        TRY(descend_and_bound(&search));
    } else {
        TRY(descend(&search, patience));
    }
    solution->proven = request.prove && solution->bound >= clearly_under(solution->total);
    solution->bound = fmin(solution->bound, solution->total);
    return NULL;
}

Error *center_solve(const Costs *costs, SolveRequest request, Solution *solution) {
    Pool pool = {0};
    Error *error = narrow(&pool, costs, request, solution);
    pool_free(&pool);
    return error;
}
