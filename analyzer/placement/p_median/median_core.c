/* Sorting every site for every client can cost more than the proof. But prices found on a small
 * core of sites give a bound for all of them, after one pass over the table for their gains. The
 * sites that gain most then join the core, and those that gain too little to be in a better
 * solution leave for good. Of 3,000 sites, a few such rounds may leave 100 to be sorted. */
#include "placement/p_median/median_core.h"

#include "placement/p_median/median_prices.h"

#include <string.h>

enum { MOST_ROUNDS = 10, MOST_RUNS_A_ROUND = 6, SAMPLE_FOR_EACH_NEWCOMER = 2 };
static const double NEAR_ENOUGH = 0.2;    /* as a share of the gap to the cutoff */
static const double CLOSE_PRICES = 0.002; /* as a share of the best total */
/* In operations. */
static const double SORTING_A_COST = 100;
static const double READING_A_COST = 1;

typedef struct {
    const Costs *costs;
    const LagrangeTerms *terms;
    Budget *budget;
    Solution *best;
    Pricing *pricing;
    Keyed *living; /* the sites not ruled out, by falling gain */
    uint32_t living_count;
    uint32_t *members;
    uint32_t member_count;
    bool *is_member; /* by site */
    Keyed *ranking;
    uint32_t *guess;
    double bound; /* for all sites */
} Core;

typedef struct {
    const Core *core;
    Offers *offers;
    Keyed **columns;
} Sorting;

void core_sample(const Costs *costs, uint32_t count, uint32_t *sites) {
    for (uint32_t i = 0; i < count; i++) {
        sites[i] = (uint32_t)((uint64_t)i * costs->sites / count);
    }
}

static Error *sort_client(void *context, size_t client, size_t worker) {
    const Sorting *work = context;
    const uint32_t count = work->core->member_count;
    Keyed *column = work->columns[worker];
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t site = work->core->members[i];
        column[i] = (Keyed){costs_row(work->core->costs, site)[client], site};
    }
    sort_keyed(column, count);
    /* Some site is open, so no client pays more than for its dearest, which serves as its cap. */
    work->offers->cap[client] = column[count - 1].key;
    work->offers->first[client + 1] = (client + 1) * (count - 1);
    for (uint32_t i = 0; i + 1 < count; i++) {
        work->offers->site[client * (count - 1) + i] = column[i].index;
        work->offers->cost[client * (count - 1) + i] = column[i].key;
    }
    return NULL;
}

static Error *list_offers(Pool *pool, const Core *core, Offers *offers) {
    const Costs *costs = core->costs;
    const size_t entries = (size_t)core->member_count * costs->clients;
    const size_t workers = parallel_workers(SORTING_A_COST * (double)entries);
    *offers = (Offers){.sites = costs->sites,
                       .clients = costs->clients,
                       .first = POOL_ARRAY(pool, size_t, costs->clients + 1),
                       .site = pool_alloc_aligned(pool, entries, sizeof(uint32_t)),
                       .cost = pool_alloc_aligned(pool, entries, sizeof(double)),
                       .cap = POOL_ARRAY(pool, double, costs->clients)};
    Sorting work = {core, offers, POOL_ARRAY(pool, Keyed *, workers)};
    for (size_t i = 0; work.columns && i < workers; i++) {
        work.columns[i] = POOL_ARRAY(pool, Keyed, core->member_count);
    }
    TRY(pool_check(pool));
    return parallel_for("sorting sites", costs->clients, workers, sort_client, &work);
}

/* Makes `root` the problem of the members alone, and keeps the relaxation that it had, if any. */
static Error *rebuild(const Core *core, MedianBranch *root) {
    MedianBranch old = *root;
    *root = (MedianBranch){0};
    Offers offers;
    Error *error = list_offers(&root->pool, core, &offers);
    if (!error) {
        error = median_branch_root(&offers, core->terms->k, root);
    }
    if (!error) {
        memcpy(root->free_sites, core->members, core->member_count * sizeof(uint32_t));
        root->free_count = core->member_count;
        if (old.price) {
            pricing_resume(root, &old);
        } else {
            pricing_start(root);
        }
    }
    pool_free(&old.pool);
    return error;
}

static double cutoff(const Core *core) {
    return median_cutoff(core->best->total, core->terms->grain);
}

static void guess_from_shares(Core *core, const MedianBranch *root) {
    median_branch_most_open(root, core->ranking, core->guess);
    swaps_confine(core->terms->swaps, core->members, core->member_count);
    const double total = swaps_descend(core->terms->swaps, core->guess, core->budget);
    if (total < core->best->total) {
        memcpy(core->best->picks, core->guess, core->terms->k * sizeof(uint32_t));
        core->best->total = total;
    }
}

/* Returns a floor for the members alone. */
static double price_members(Core *core, MedianBranch *root) {
    for (int run = 0; run < MOST_RUNS_A_ROUND && !budget_spent(core->budget); run++) {
        const PriceRange range = pricing_advance(core->pricing, root, INFINITY, core->best->total);
        const double gap = cutoff(core) - core->bound;
        if (range.ceiling - range.floor <
            fmin(NEAR_ENOUGH * gap, CLOSE_PRICES * core->best->total)) {
            break;
        }
    }
    guess_from_shares(core, root);
    return root->bound;
}

/* Ranks the living sites at these prices, and rules out those that would lift the bound too far. */
static void price_living(Core *core, const double *price) {
    const uint32_t clients = core->costs->clients;
    const uint32_t k = core->terms->k;
    for (uint32_t i = 0; i < core->living_count; i++) {
        const double *cost = costs_row(core->costs, core->living[i].index);
        double gain = 0;
        for (uint32_t client = 0; client < clients; client++) {
            gain += price[client] - smaller(cost[client], price[client]);
        }
        core->living[i].key = -gain;
    }
    core->budget->operations -= READING_A_COST * core->living_count * clients;
    sort_keyed(core->living, core->living_count);
    double bound = 0;
    for (uint32_t client = 0; client < clients; client++) {
        bound += price[client];
    }
    for (uint32_t i = 0; i < k; i++) {
        bound += core->living[i].key;
    }
    core->bound = fmax(core->bound, bound);
    const double too_little = core->living[k - 1].key + (cutoff(core) - bound);
    while (core->living_count > k && core->living[core->living_count - 1].key >= too_little) {
        core->living_count--;
    }
}

/* The living members stay, and up to `newcomers` of the other living sites join them. */
static void admit(Core *core, uint32_t newcomers) {
    core->member_count = 0;
    for (uint32_t i = 0; i < core->living_count; i++) {
        const uint32_t site = core->living[i].index;
        if (!core->is_member[site] && newcomers > 0) {
            core->is_member[site] = true;
            newcomers--;
        }
        if (core->is_member[site]) {
            core->members[core->member_count++] = site;
        }
    }
}

static Error *narrow(Core *core, uint32_t sample, MedianBranch *root) {
    core_sample(core->costs, sample, core->members);
    for (uint32_t i = 0; i < sample; i++) {
        core->is_member[core->members[i]] = true;
    }
    for (uint32_t i = 0; i < core->terms->k; i++) {
        core->is_member[core->best->picks[i]] = true;
    }
    admit(core, 0);
    for (int round = 0; round < MOST_ROUNDS && core->living_count > core->member_count; round++) {
        TRY(rebuild(core, root));
        const double floor = price_members(core, root);
        price_living(core, root->price);
        const double gap = cutoff(core) - core->bound;
        if (gap <= 0 || floor - core->bound < NEAR_ENOUGH * gap || budget_spent(core->budget)) {
            break;
        }
        /* With k + 1 newcomers, either there is a choice to price or all the living are members. */
        admit(core, sample / SAMPLE_FOR_EACH_NEWCOMER + core->terms->k + 1);
    }
    return NULL;
}

static Error *root_with(Pool *pool, Core *core, uint32_t sample, MedianBranch *root) {
    const uint32_t sites = core->costs->sites;
    const Offers shape = {.sites = sites, .clients = core->costs->clients};
    core->pricing = pricing_make(pool, &shape, core->budget);
    core->living = POOL_ARRAY(pool, Keyed, sites);
    core->members = POOL_ARRAY(pool, uint32_t, sites);
    core->is_member = POOL_ARRAY(pool, bool, sites);
    core->ranking = POOL_ARRAY(pool, Keyed, sites);
    core->guess = POOL_ARRAY(pool, uint32_t, core->terms->k);
    TRY(pool_check(pool));
    for (uint32_t site = 0; site < sites; site++) {
        core->living[core->living_count++].index = site;
    }
    if (core->best->total > 0) {
        TRY(narrow(core, sample, root));
    }
    /* With nothing left to do or to do it with, the search needs only the bound. */
    if (core->bound < cutoff(core) && !budget_spent(core->budget)) {
        admit(core, sites);
        TRY(rebuild(core, root));
    }
    root->bound = core->bound;
    return NULL;
}

Error *core_root(const Costs *costs, const LagrangeTerms *terms, uint32_t sample, Budget *budget,
                 Solution *best, MedianBranch *root) {
    Pool pool = {0};
    Core core = {.costs = costs, .terms = terms, .budget = budget, .best = best};
    *root = (MedianBranch){0};
    Error *error = root_with(&pool, &core, sample, root);
    pool_free(&pool);
    return error;
}
