/* The Lagrangian bound for set covering. Give each client a price, and let a site collect the
 * prices of its clients. A cover collects every price at least once. So its size is at least the
 * sum of the prices, less all that any site collects beyond 1.
 *
 * Take three clients, and a site for each pair of them. At prices of 1/2 every site collects 1, so
 * a cover has at least 3/2 sites, and one is too few.
 *
 * Any prices give a true bound. Subgradient steps with momentum look for good ones. */
#include "placement/p_center/cover_bound.h"

#include "placement/branch_and_bound/subgradient.h"

static const StepRule RULE = {.steps = 400,
                              .step_size = 1,
                              .patience = 12,
                              .shrink = 0.5,
                              .least_step_size = 0.03,
                              .momentum = 0.7};
static const double TARGET_PAST_K = 0.1;
static const double VISITING_A_MEMBER = 4; /* operations */

typedef struct {
    const CoverSets *sets;
    uint32_t k;
    double *surcharge;
    Budget *budget;
} Relaxation;

static double evaluate(const CoverSets *sets, const double *prices, double *surcharge,
                       Budget *budget) {
    const CoverLists *clients = &sets->clients;
    double bound = 0;
    size_t entries = 0;
    for (uint32_t site = 0; site < sets->sites.count; site++) {
        surcharge[site] = 1;
    }
    for (uint32_t client = 0; client < clients->count; client++) {
        const double price = prices[client];
        if (price == 0) {
            continue;
        }
        bound += price;
        entries += cover_list_size(clients, client);
        for (size_t at = clients->first[client]; at < clients->first[client + 1]; at++) {
            surcharge[clients->entry[at]] -= price;
        }
    }
    for (uint32_t site = 0; site < sets->sites.count; site++) {
        bound += surcharge[site] < 0 ? surcharge[site] : 0;
    }
    budget->operations -=
        (double)entries + VISITING_A_MEMBER * (clients->count + sets->sites.count);
    return bound;
}

/* A multiplier should rise where no site of negative reduced cost covers the client, and fall where
 * several do. */
static DualValue solve_relaxation(void *context, const double *prices, double *subgradient) {
    const Relaxation *relaxation = context;
    const CoverSets *sets = relaxation->sets;
    const CoverLists *sites = &sets->sites;
    const double bound = evaluate(sets, prices, relaxation->surcharge, relaxation->budget);
    for (uint32_t client = 0; client < sets->clients.count; client++) {
        subgradient[client] = 1;
    }
    for (uint32_t site = 0; site < sites->count; site++) {
        if (relaxation->surcharge[site] >= 0) {
            continue;
        }
        for (size_t at = sites->first[site]; at < sites->first[site + 1]; at++) {
            subgradient[sites->entry[at]]--;
        }
    }
    return (DualValue){.bound = bound,
                       .target = relaxation->k + TARGET_PAST_K,
                       .cutoff = cover_cutoff(relaxation->k)};
}

Error *cover_bound(Pool *pool, const CoverSets *sets, uint32_t k, double *prices, Budget *budget,
                   CoverBound *bound) {
    const uint32_t clients = sets->clients.count;
    const Subgradient work = subgradient_make(pool, clients);
    double *most = POOL_ARRAY(pool, double, clients);
    Relaxation relaxation = {sets, k, POOL_ARRAY(pool, double, sets->sites.count), budget};
    TRY(pool_check(pool));
    /* No multiplier needs to pass 1, and that keeps rounding small. */
    for (uint32_t client = 0; client < clients; client++) {
        most[client] = 1;
    }
    const Lagrangian lagrangian = {
        .solve = solve_relaxation, .context = &relaxation, .least = 0, .most = most};
    /* An ascent is short, and finishing it may still decide the question. */
    const Budget unlimited = {INFINITY, INFINITY};
    (void)subgradient_ascend(&work, &lagrangian, RULE, &unlimited, prices);
    *bound =
        (CoverBound){evaluate(sets, prices, relaxation.surcharge, budget), relaxation.surcharge};
    return NULL;
}
