#include "placement/branch_and_bound/median_bound.h"

static const double A_COST = 1.2; /* operations */
/* Of the multipliers' sum: taken off a bound, so that rounding never rules a placement out. */
static const double SAFETY_SHARE = 1e-12;

typedef struct {
    MedianBound *bound;
    const MedianBoundRequest *request;
    Budget *budget;
} Ascent;

MedianBound median_bound_make(Pool *pool, uint32_t sites, uint32_t clients) {
    const MedianBound bound = {.multipliers = POOL_ARRAY(pool, double, clients),
                               .most = POOL_ARRAY(pool, double, clients),
                               .work = subgradient_make(pool, clients),
                               .reduced_cost = POOL_ARRAY(pool, double, sites),
                               .ranking = POOL_ARRAY(pool, Keyed, sites)};
    for (uint32_t client = 0; client < clients && !pool->failed; client++) {
        bound.most[client] = INFINITY;
    }
    return bound;
}

void median_bound_confine(MedianBound *bound, const Costs *costs) {
    for (uint32_t client = 0; client < costs->clients; client++) {
        double least = INFINITY;
        double most = 0;
        for (uint32_t site = 0; site < costs->sites; site++) {
            least = smaller(least, costs_row(costs, site)[client]);
            most = larger(most, costs_row(costs, site)[client]);
        }
        bound->most[client] = most;
        bound->multipliers[client] = smaller(larger(bound->multipliers[client], least), most);
    }
}

/* Several partial sums, so that no addition waits for the one before. */
static double reduced_cost_of(const double *cost, const double *multipliers, size_t clients) {
    enum { PARTS = 4 };
    double parts[PARTS] = {0};
    size_t client = 0;
    for (; client + PARTS <= clients; client += PARTS) {
        for (size_t i = 0; i < PARTS; i++) {
            const double multiplier = multipliers[client + i];
            parts[i] += smaller(cost[client + i], multiplier) - multiplier;
        }
    }
    double sum = (parts[0] + parts[1]) + (parts[2] + parts[3]);
    for (; client < clients; client++) {
        sum += smaller(cost[client], multipliers[client]) - multipliers[client];
    }
    return sum;
}

static void serve_from(const Costs *costs, uint32_t site, const double *multipliers,
                       double *subgradient) {
    const double *cost = costs_row(costs, site);
    for (uint32_t client = 0; client < costs->clients; client++) {
        subgradient[client] -= cost[client] < multipliers[client] ? 1 : 0;
    }
}

static DualValue solve_relaxation(void *context, const double *multipliers, double *subgradient) {
    const Ascent *ascent = context;
    const MedianBoundRequest *request = ascent->request;
    const Costs *costs = request->costs;
    MedianBound *bound = ascent->bound;
    double total = 0;
    for (uint32_t client = 0; client < costs->clients; client++) {
        total += multipliers[client] * (1 - SAFETY_SHARE);
        subgradient[client] = multipliers[client] < bound->most[client] ? 1 : 0;
    }
    uint32_t rows_read = request->wanted;
    bound->undecided = 0;
    for (uint32_t site = 0; site < costs->sites; site++) {
        const SiteState state = request->state ? request->state[site] : SITE_UNDECIDED;
        if (state == SITE_EXCLUDED) {
            continue;
        }
        const double reduced = reduced_cost_of(costs_row(costs, site), multipliers, costs->clients);
        bound->reduced_cost[site] = reduced;
        rows_read++;
        if (state == SITE_UNDECIDED) {
            bound->ranking[bound->undecided++] = (Keyed){reduced, site};
        } else {
            total += reduced;
            serve_from(costs, site, multipliers, subgradient);
        }
    }
    select_keyed(bound->ranking, bound->undecided, request->wanted - 1);
    for (uint32_t i = 0; i < request->wanted; i++) {
        total += bound->ranking[i].key;
        serve_from(costs, bound->ranking[i].index, multipliers, subgradient);
    }
    ascent->budget->operations -= A_COST * rows_read * costs->clients;
    return (DualValue){.bound = total, .target = request->target, .cutoff = request->cutoff};
}

void median_bound_raise(MedianBound *bound, const MedianBoundRequest *request, Budget *budget) {
    Ascent ascent = {bound, request, budget};
    const Lagrangian lagrangian = {
        .solve = solve_relaxation, .context = &ascent, .least = 0, .most = bound->most};
    (void)subgradient_ascend(&bound->work, &lagrangian, request->rule, budget, bound->multipliers);
    bound->lower_bound =
        solve_relaxation(&ascent, bound->multipliers, bound->work.subgradient).bound;
    bound->margin = fixing_margin(bound->ranking, bound->undecided, request->wanted);
}
