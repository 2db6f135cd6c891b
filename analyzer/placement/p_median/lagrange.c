/* The search raises a branch's bound by prices (median_prices.c). Where the bound stalls, it tries
 * a few splits (median_splits.c), takes the one that lifts both sides most, and goes depth first.
 *
 * Depth first, the lowest bound would not move until the very end. So the proof goes in rounds,
 * each of which looks only for totals under an aim. With a bound of 100 and a best total of 108, a
 * round that aims at 102 is quick, as it rules out most sites at the start, and it either finds the
 * optimum or lifts the bound to 102. The next aims higher. */
#include "placement/p_median/lagrange.h"

#include "base/sort.h"
#include "placement/p_median/median_prices.h"
#include "placement/p_median/median_splits.h"

#include <string.h>

/* How long to keep raising one branch's bound, in runs of steps. */
typedef struct {
    int most_runs;
    double near_enough; /* to the relaxation's optimum, as a share of the gap to the cutoff */
} Pace;

/* What the root settles is settled for every branch, so it is worth far more steps. */
static const Pace ROOT_PACE = {.most_runs = 100, .near_enough = 0.05};
static const Pace BRANCH_PACE = {.most_runs = 12, .near_enough = 0.5};
enum { RUNS_A_GUESS = 4, MOST_CANDIDATES = 30, MOST_TRIALS = 4 };

static const double FIRST_CLIMB = 0.25;  /* of the gap */
static const double ROUND_GROWTH = 4;    /* in effort, that each round should have on the last */
static const double SEARCH_SHARE = 0.15; /* of a round's effort, for local search after it */
static const double LEAST_LIFT = 1e-3;   /* of the gap; one idle side does not void a split */

/* Stands for an endless budget, so that effort can be measured; a double counts exactly to here. */
static const double ENDLESS_EFFORT = 4e15;

/* What the splits about one site have done for the bound. */
typedef struct {
    double score_sum;
    double trials;
} Record;

typedef struct {
    Pool pool;
    const LagrangeTerms *terms;
    Budget budget;
    Solution *best;
    double aim; /* the round looks only for totals under this */
    Pricing *pricing;
    MedianBranch root;
    MedianBranch sides[2]; /* of the split on trial */
    MedianBranch *stack;
    size_t depth;
    size_t capacity;
    Split *splits;
    Record *records; /* by site */
    Keyed *ranking;
    bool *chosen; /* by site */
    uint32_t *guess;
    double started_s;
    double first_operations;
} Search;

static double cutoff(const Search *search) {
    return fmin(search->aim, median_cutoff(search->best->total, search->terms->grain));
}

static void report_progress(const Search *search) {
    const Budget *budget = &search->budget;
    const double almost_done = 0.999;
    const double by_time =
        (clock_seconds() - search->started_s) / (budget->deadline_s - search->started_s);
    const double by_effort = 1 - budget->operations / search->first_operations;
    progress_report("proving", fmin(fmax(by_time, by_effort), almost_done), search->started_s);
}

static double total_of_guess(Search *search, const Offers *offers) {
    memset(search->chosen, 0, offers->sites);
    for (uint32_t i = 0; i < search->terms->k; i++) {
        search->chosen[search->guess[i]] = true;
    }
    double total = 0;
    for (uint32_t client = 0; client < offers->clients; client++) {
        size_t at = offers->first[client];
        while (at < offers->first[client + 1] && !search->chosen[offers->site[at]]) {
            at++;
        }
        total += at < offers->first[client + 1] ? offers->cost[at] : offers->cap[client];
        search->budget.operations -= (double)(at + 1 - offers->first[client]);
    }
    return total;
}

/* Tries the opened sites with the most open of the free ones. */
static void guess_from_shares(Search *search, const MedianBranch *branch) {
    const LagrangeTerms *terms = search->terms;
    const uint32_t count = median_branch_most_open(branch, search->ranking, search->guess);
    picks_pad(search->guess, count, terms->k);
    double total = 0;
    if (terms->swaps) {
        swaps_confine(terms->swaps, branch->free_sites, branch->free_count);
        total = swaps_descend(terms->swaps, search->guess, &search->budget);
    } else {
        total = total_of_guess(search, &branch->offers);
    }
    if (total < search->best->total) {
        memcpy(search->best->picks, search->guess, terms->k * sizeof(uint32_t));
        search->best->total = total;
    }
}

/* Gives each free site what it alone would save as its share, so that the best is most open. */
static void share_by_savings(Search *search, MedianBranch *branch) {
    const Offers *offers = &branch->offers;
    memset(branch->share, 0, offers->sites * sizeof(double));
    for (uint32_t client = 0; client < offers->clients; client++) {
        for (size_t at = offers->first[client]; at < offers->first[client + 1]; at++) {
            branch->share[offers->site[at]] += offers->cap[client] - offers->cost[at];
        }
    }
    search->budget.operations -= (double)offers->first[offers->clients];
}

/* Whether the branch needs no more work. One with a single site to pick, or no choice, is solved.
 */
static bool is_finished(Search *search, MedianBranch *branch) {
    const bool is_plain = branch->wanted <= 1 || branch->free_count <= branch->wanted;
    if (is_plain && branch->bound < cutoff(search)) {
        share_by_savings(search, branch);
        guess_from_shares(search, branch);
        branch->bound = INFINITY;
    }
    return branch->bound >= cutoff(search);
}

/* Raises the branch's bound until it closes or stalls. */
static void tighten(Search *search, MedianBranch *branch, Pace pace) {
    for (int run = 1; !is_finished(search, branch) && !budget_spent(&search->budget); run++) {
        const PriceRange range =
            pricing_advance(search->pricing, branch, cutoff(search), search->best->total);
        if (branch->bound >= cutoff(search)) {
            return;
        }
        const double gap = cutoff(search) - range.floor;
        const bool stalled =
            run == pace.most_runs || range.ceiling - range.floor < pace.near_enough * gap;
        if (stalled || run % RUNS_A_GUESS == 0) {
            guess_from_shares(search, branch);
            report_progress(search);
        }
        pricing_settle(search->pricing, branch, cutoff(search), search->best->total);
        /* The guess may have brought the cutoff within reach. */
        if (run == pace.most_runs || (stalled && range.ceiling < cutoff(search))) {
            return;
        }
    }
}

/* Makes the two sides of a split, and takes one run of steps in each. */
static Error *try_split(Search *search, const MedianBranch *branch, const Split *split,
                        double *score) {
    TRY(median_branch_copy(branch, &search->sides[0], &search->budget));
    TRY(median_branch_copy(branch, &search->sides[1], &search->budget));
    split_close(split, &search->sides[0], &search->budget);
    split_open(split, &search->sides[1], search->best->total, &search->budget);
    const double gap = cutoff(search) - branch->bound;
    double product = 1;
    for (size_t i = 0; i < COUNT_OF(search->sides); i++) {
        MedianBranch *side = &search->sides[i];
        if (!is_finished(search, side)) {
            (void)pricing_advance(search->pricing, side, cutoff(search), search->best->total);
        }
        product *= fmax(LEAST_LIFT * gap, fmin(side->bound - branch->bound, gap));
    }
    *score = sqrt(product);
    search->records[split->site].score_sum += *score;
    search->records[split->site].trials++;
    return NULL;
}

/* The split with the best record, once the most promising of those without one have been tried. */
static Error *choose_split(Search *search, const MedianBranch *branch, const Split **chosen) {
    const uint32_t count =
        splits_list(branch, search->best->total, search->splits, &search->budget);
    *chosen = &search->splits[0];
    double highest = 0;
    uint32_t trials = 0;
    for (uint32_t i = 0; count > 1 && i < count && i < MOST_CANDIDATES; i++) {
        const Split *split = &search->splits[i];
        const Record *record = &search->records[split->site];
        double score = record->score_sum / fmax(1, record->trials);
        if (record->trials == 0 && trials < MOST_TRIALS) {
            TRY(try_split(search, branch, split, &score));
            trials++;
        }
        if (score > highest) {
            highest = score;
            *chosen = split;
        }
    }
    return NULL;
}

/* Moves `branch` onto the stack. */
static Error *push(Search *search, MedianBranch *branch) {
    TRY(POOL_RESERVE(&search->pool, search->stack, search->capacity, search->depth + 1));
    search->stack[search->depth++] = *branch;
    *branch = (MedianBranch){0};
    return NULL;
}

static void pop(Search *search) {
    pool_free(&search->stack[--search->depth].pool);
}

/* Replaces the top branch with its two sides, the one with the lower bound on top. */
static Error *divide(Search *search) {
    const MedianBranch *branch = &search->stack[search->depth - 1];
    const Split *split = NULL;
    double score = 0;
    TRY(choose_split(search, branch, &split));
    TRY(try_split(search, branch, split, &score));
    pop(search);
    const size_t lower = search->sides[0].bound < search->sides[1].bound ? 0 : 1;
    TRY(push(search, &search->sides[1 - lower]));
    return push(search, &search->sides[lower]);
}

/* Looks for totals under the aim, and lifts the root's bound by what it saw. */
static Error *run_round(Search *search) {
    TRY(median_branch_copy(&search->root, &search->sides[0], &search->budget));
    TRY(push(search, &search->sides[0]));
    while (search->depth > 0 && !budget_spent(&search->budget)) {
        TRY(interruption_check());
        MedianBranch *branch = &search->stack[search->depth - 1];
        tighten(search, branch, BRANCH_PACE);
        if (is_finished(search, branch)) {
            pop(search);
        } else if (!budget_spent(&search->budget)) {
            TRY(divide(search));
        }
    }
    double bound = cutoff(search);
    for (; search->depth > 0; pop(search)) {
        bound = fmin(bound, search->stack[search->depth - 1].bound);
    }
    search->root.bound = fmax(search->root.bound, bound);
    search->aim = INFINITY;
    return NULL;
}

/* Local search among the sites that the root leaves free, which a better total makes fewer. */
static void search_the_core(Search *search, double effort) {
    const LagrangeTerms *terms = search->terms;
    MedianBranch *root = &search->root;
    if (!terms->swaps || is_finished(search, root)) {
        return;
    }
    Budget part = budget_take(&search->budget, effort);
    swaps_confine(terms->swaps, root->free_sites, root->free_count);
    swaps_search(terms->swaps, terms->random, SIZE_MAX, &part, search->best);
    budget_return(&search->budget, part);
    pricing_settle(search->pricing, root, cutoff(search), search->best->total);
}

static Error *run_rounds(Search *search) {
    MedianBranch *root = &search->root;
    double climb = FIRST_CLIMB * (cutoff(search) - root->bound);
    double last_effort = 0;
    while (!is_finished(search, root) && !budget_spent(&search->budget)) {
        const double operations = search->budget.operations;
        climb = fmax(climb, search->terms->grain);
        /* A round that stopped just short of a proof would be all but repeated. */
        if (root->bound + 2 * climb < cutoff(search)) {
            search->aim = root->bound + climb;
        }
        TRY(run_round(search));
        const double effort = operations - search->budget.operations;
        if (last_effort > 0) {
            climb *= fmax(1.0 / 2, fmin(2, sqrt(ROUND_GROWTH * last_effort / effort)));
        }
        last_effort = effort;
        search_the_core(search, SEARCH_SHARE * effort);
    }
    return NULL;
}

static Error *explore(Search *search) {
    Pool *pool = &search->pool;
    MedianBranch *root = &search->root;
    const Offers *offers = &root->offers;
    search->pricing = pricing_make(pool, offers, &search->budget);
    search->splits = POOL_ARRAY(pool, Split, offers->sites);
    search->records = POOL_ARRAY(pool, Record, offers->sites);
    search->ranking = POOL_ARRAY(pool, Keyed, offers->sites);
    search->chosen = POOL_ARRAY(pool, bool, offers->sites);
    search->guess = POOL_ARRAY(pool, uint32_t, search->terms->k);
    TRY(pool_check(pool));
    tighten(search, root, ROOT_PACE);
    TRY(run_rounds(search));
    progress_report("proving", 1, search->started_s);
    return NULL;
}

Error *lagrange_search(MedianBranch *root, const LagrangeTerms *terms, Budget *budget,
                       Solution *best) {
    const double operations = fmin(budget->operations, ENDLESS_EFFORT);
    Search search = {.terms = terms,
                     .budget = {operations, budget->deadline_s},
                     .best = best,
                     .aim = INFINITY,
                     .root = *root,
                     .started_s = clock_seconds(),
                     .first_operations = operations};
    *root = (MedianBranch){0};
    Error *error = NULL;
    if (search.root.bound < cutoff(&search) && !budget_spent(budget)) {
        error = explore(&search);
    }
    best->proven = search.root.bound >= median_cutoff(best->total, terms->grain);
    best->bound = best->total;
    if (!best->proven) {
        best->bound = fmin(best->total, median_round_up(search.root.bound, terms->grain));
    }
    budget->operations -= operations - search.budget.operations;
    while (search.depth > 0) {
        pop(&search);
    }
    pool_free(&search.sides[0].pool);
    pool_free(&search.sides[1].pool);
    pool_free(&search.root.pool);
    pool_free(&search.pool);
    return error;
}
