/* Sorting every site for every client can cost more than the proof. But multipliers found on a
 * small core of sites give a bound for all of them, after one pass over the table for their gains.
 * The sites that gain most then join the core, and those that gain too little to be in a better
 * solution leave for good. Of 3,000 sites, a few such rounds may leave 100 to be sorted. */
#include "placement/p_median/core.h"

#include "placement/branch_and_bound/granularity.h"
#include "placement/p_median/relaxation.h"

#include <string.h>

enum { MOST_ROUNDS = 10, MOST_RUNS_A_ROUND = 6, SAMPLE_FOR_EACH_NEWCOMER = 2 };
static const double NEAR_ENOUGH = 0.2;         /* as a share of the gap to the cutoff */
static const double CLOSE_MULTIPLIERS = 0.002; /* as a share of the best total */
/* In operations. */
static const double SORTING_A_COST = 100;
static const double READING_A_COST = 1;

typedef struct {
    const Costs *costs;
    const MedianTerms *terms;
    Budget *budget;
    Solution *incumbent;
    MedianRelaxation *relaxation;
    Keyed *survivors; /* the sites not ruled out, by falling gain */
    uint32_t survivor_count;
    uint32_t *members;
    uint32_t member_count;
    bool *is_member; /* by site */
    Keyed *ranking;
    uint32_t *guess;
    double bound; /* for all sites */
} Core;

typedef struct {
    const Core *core;
    Arcs *arcs;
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
    /* Some site is open, so no client pays more than for its costliest, which serves as its cap. */
    work->arcs->cap[client] = column[count - 1].key;
    work->arcs->first[client + 1] = (client + 1) * (count - 1);
    for (uint32_t i = 0; i + 1 < count; i++) {
        work->arcs->site[client * (count - 1) + i] = column[i].index;
        work->arcs->cost[client * (count - 1) + i] = column[i].key;
    }
    return NULL;
}

static Error *list_arcs(Pool *pool, const Core *core, Arcs *arcs) {
    const Costs *costs = core->costs;
    const size_t entries = (size_t)core->member_count * costs->clients;
    const size_t workers = parallel_workers(SORTING_A_COST * (double)entries);
    *arcs = (Arcs){.sites = costs->sites,
                   .clients = costs->clients,
                   .first = POOL_ARRAY(pool, size_t, costs->clients + 1),
                   .site = pool_alloc_aligned(pool, entries, sizeof(uint32_t)),
                   .cost = pool_alloc_aligned(pool, entries, sizeof(double)),
                   .cap = POOL_ARRAY(pool, double, costs->clients)};
    Sorting work = {core, arcs, POOL_ARRAY(pool, Keyed *, workers)};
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
    Arcs arcs;
    Error *error = list_arcs(&root->pool, core, &arcs);
    if (!error) {
        error = median_branch_root(&arcs, core->terms->k, root);
    }
    if (!error) {
        memcpy(root->free_sites, core->members, core->member_count * sizeof(uint32_t));
        root->free_count = core->member_count;
        if (old.multiplier) {
            median_relaxation_resume(root, &old);
        } else {
            median_relaxation_start(root);
        }
    }
    pool_free(&old.pool);
    return error;
}

static double cutoff(const Core *core) {
    return objective_cutoff(core->incumbent->total, core->terms->granularity);
}

static void guess_from_shares(Core *core, const MedianBranch *root) {
    median_branch_most_open(root, core->ranking, core->guess);
    swaps_confine(core->terms->swaps, core->members, core->member_count);
    const double total = swaps_descend(core->terms->swaps, core->guess, core->budget);
    if (total < core->incumbent->total) {
        memcpy(core->incumbent->picks, core->guess, core->terms->k * sizeof(uint32_t));
        core->incumbent->total = total;
    }
}

/* Returns a lower bound for the members alone. */
static double relax_members(Core *core, MedianBranch *root) {
    for (int run = 0; run < MOST_RUNS_A_ROUND && !budget_spent(core->budget); run++) {
        const RelaxationRange range =
            median_relaxation_advance(core->relaxation, root, INFINITY, core->incumbent->total);
        const double gap = cutoff(core) - core->bound;
        if (range.upper_bound - range.lower_bound <
            fmin(NEAR_ENOUGH * gap, CLOSE_MULTIPLIERS * core->incumbent->total)) {
            break;
        }
    }
    guess_from_shares(core, root);
    return root->bound;
}

/* Ranks the surviving sites at these multipliers, and rules out those that would lift the bound too
 * far. */
static void fix_survivors(Core *core, const double *multiplier) {
    const uint32_t clients = core->costs->clients;
    const uint32_t k = core->terms->k;
    for (uint32_t i = 0; i < core->survivor_count; i++) {
        const double *cost = costs_row(core->costs, core->survivors[i].index);
        double gain = 0;
        for (uint32_t client = 0; client < clients; client++) {
            gain += multiplier[client] - smaller(cost[client], multiplier[client]);
        }
        core->survivors[i].key = -gain;
    }
    core->budget->operations -= READING_A_COST * core->survivor_count * clients;
    sort_keyed(core->survivors, core->survivor_count);
    double bound = 0;
    for (uint32_t client = 0; client < clients; client++) {
        bound += multiplier[client];
    }
    for (uint32_t i = 0; i < k; i++) {
        bound += core->survivors[i].key;
    }
    core->bound = fmax(core->bound, bound);
    const double too_little = core->survivors[k - 1].key + (cutoff(core) - bound);
    while (core->survivor_count > k &&
           core->survivors[core->survivor_count - 1].key >= too_little) {
        core->survivor_count--;
    }
}

/* The surviving members stay, and up to `newcomers` of the other surviving sites join them. */
static void admit(Core *core, uint32_t newcomers) {
    core->member_count = 0;
    for (uint32_t i = 0; i < core->survivor_count; i++) {
        const uint32_t site = core->survivors[i].index;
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
        core->is_member[core->incumbent->picks[i]] = true;
    }
    admit(core, 0);
    for (int round = 0; round < MOST_ROUNDS && core->survivor_count > core->member_count; round++) {
        TRY(rebuild(core, root));
        const double lower_bound = relax_members(core, root);
        fix_survivors(core, root->multiplier);
        const double gap = cutoff(core) - core->bound;
        if (gap <= 0 || lower_bound - core->bound < NEAR_ENOUGH * gap ||
            budget_spent(core->budget)) {
            break;
        }
        /* With k + 1 newcomers, either there is a choice to make or all the survivors are members.
         */
        admit(core, sample / SAMPLE_FOR_EACH_NEWCOMER + core->terms->k + 1);
    }
    return NULL;
}

static Error *root_with(Pool *pool, Core *core, uint32_t sample, MedianBranch *root) {
    const uint32_t sites = core->costs->sites;
    const Arcs shape = {.sites = sites, .clients = core->costs->clients};
    core->relaxation = median_relaxation_make(pool, &shape, core->budget);
    core->survivors = POOL_ARRAY(pool, Keyed, sites);
    core->members = POOL_ARRAY(pool, uint32_t, sites);
    core->is_member = POOL_ARRAY(pool, bool, sites);
    core->ranking = POOL_ARRAY(pool, Keyed, sites);
    core->guess = POOL_ARRAY(pool, uint32_t, core->terms->k);
    TRY(pool_check(pool));
    for (uint32_t site = 0; site < sites; site++) {
        core->survivors[core->survivor_count++].index = site;
    }
    if (core->incumbent->total > 0) {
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

Error *core_root(const Costs *costs, const MedianTerms *terms, uint32_t sample, Budget *budget,
                 Solution *incumbent, MedianBranch *root) {
    Pool pool = {0};
    Core core = {.costs = costs, .terms = terms, .budget = budget, .incumbent = incumbent};
    *root = (MedianBranch){0};
    Error *error = root_with(&pool, &core, sample, root);
    pool_free(&pool);
    return error;
}
