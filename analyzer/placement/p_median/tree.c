/* The search raises a branch's bound by multipliers (relaxation.c). Where the bound stalls, it
 * tries a few splits, takes the one that lifts both sides most, and goes depth first.
 *
 * Depth first, the lowest bound would not move until the very end. So the proof goes in rounds,
 * each of which looks only for totals under a target. With a bound of 100 and a best total of 108,
 * a round that aims at 102 is quick, as it rules out most sites at the start, and it either finds
 * the optimum or lifts the bound to 102. The next aims higher. */
#include "placement/p_median/tree.h"

#include "base/sort.h"
#include "placement/branch_and_bound/granularity.h"
#include "placement/p_median/relaxation.h"

#include <stdlib.h>
#include <string.h>

/* How long to keep raising one branch's bound, in runs of steps. */
typedef struct {
    int most_runs;
    double near_enough; /* to the relaxation's optimum, as a share of the gap to the cutoff */
} Effort;

/* What the root fixes is fixed for every branch, so it is worth far more steps. */
static const Effort ROOT_EFFORT = {.most_runs = 100, .near_enough = 0.05};
static const Effort BRANCH_EFFORT = {.most_runs = 12, .near_enough = 0.5};
enum { RUNS_A_GUESS = 4, MOST_CANDIDATES = 30, MOST_TRIALS = 4 };

static const double FIRST_CLIMB = 0.25;  /* of the gap */
static const double ROUND_GROWTH = 4;    /* in effort, that each round should have on the last */
static const double SEARCH_SHARE = 0.15; /* of a round's effort, for local search after it */
static const double LEAST_LIFT = 1e-3;   /* of the gap; one idle side does not void a split */

/* Stands for an endless budget, so that effort can be measured; a double counts exactly to here. */
static const double ENDLESS_EFFORT = 4e15;

/* Either some site of a group is open, or none is. */
typedef struct {
    uint32_t site;   /* the group's most open */
    uint32_t client; /* the group is its first `count` arcs; NO_INDEX for the site alone */
    size_t count;
    double promise;
} Split;

/* What the splits about one site have done for the bound. */
typedef struct {
    double score_sum;
    double trials;
} Pseudocost;

typedef struct {
    Pool pool;
    const MedianTerms *terms;
    Budget budget;
    Solution *incumbent;
    double target; /* the round looks only for totals under this */
    MedianRelaxation *relaxation;
    MedianBranch root;
    MedianBranch sides[2]; /* of the split on trial */
    MedianBranch *stack;
    size_t depth;
    size_t capacity;
    Split *splits;
    Pseudocost *pseudocosts; /* by site */
    Keyed *ranking;
    bool *chosen; /* by site */
    uint32_t *guess;
    double started_s;
    double first_operations;
} Search;

static double cutoff(const Search *search) {
    return fmin(search->target,
                objective_cutoff(search->incumbent->total, search->terms->granularity));
}

static void report_progress(const Search *search) {
    const Budget *budget = &search->budget;
    const double almost_done = 0.999;
    const double by_time =
        (clock_seconds() - search->started_s) / (budget->deadline_s - search->started_s);
    const double by_effort = 1 - budget->operations / search->first_operations;
    progress_report("proving", fmin(fmax(by_time, by_effort), almost_done), search->started_s);
}

static double total_of_guess(Search *search, const Arcs *arcs) {
    memset(search->chosen, 0, arcs->sites);
    for (uint32_t i = 0; i < search->terms->k; i++) {
        search->chosen[search->guess[i]] = true;
    }
    double total = 0;
    for (uint32_t client = 0; client < arcs->clients; client++) {
        size_t at = arcs->first[client];
        while (at < arcs->first[client + 1] && !search->chosen[arcs->site[at]]) {
            at++;
        }
        total += at < arcs->first[client + 1] ? arcs->cost[at] : arcs->cap[client];
        search->budget.operations -= (double)(at + 1 - arcs->first[client]);
    }
    return total;
}

/* Tries the opened sites with the most open of the free ones. */
static void guess_from_shares(Search *search, const MedianBranch *branch) {
    const MedianTerms *terms = search->terms;
    const uint32_t count = median_branch_most_open(branch, search->ranking, search->guess);
    picks_pad(search->guess, count, terms->k);
    double total = 0;
    if (terms->swaps) {
        swaps_confine(terms->swaps, branch->free_sites, branch->free_count);
        total = swaps_descend(terms->swaps, search->guess, &search->budget);
    } else {
        total = total_of_guess(search, &branch->arcs);
    }
    if (total < search->incumbent->total) {
        memcpy(search->incumbent->picks, search->guess, terms->k * sizeof(uint32_t));
        search->incumbent->total = total;
    }
}

/* Gives each free site what it alone would save as its share, so that the best is most open. */
static void share_by_savings(Search *search, MedianBranch *branch) {
    const Arcs *arcs = &branch->arcs;
    memset(branch->share, 0, arcs->sites * sizeof(double));
    for (uint32_t client = 0; client < arcs->clients; client++) {
        for (size_t at = arcs->first[client]; at < arcs->first[client + 1]; at++) {
            branch->share[arcs->site[at]] += arcs->cap[client] - arcs->cost[at];
        }
    }
    search->budget.operations -= (double)arcs->first[arcs->clients];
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
static void tighten(Search *search, MedianBranch *branch, Effort effort) {
    for (int run = 1; !is_finished(search, branch) && !budget_spent(&search->budget); run++) {
        const RelaxationRange range = median_relaxation_advance(
            search->relaxation, branch, cutoff(search), search->incumbent->total);
        if (branch->bound >= cutoff(search)) {
            return;
        }
        const double gap = cutoff(search) - range.lower_bound;
        const bool stalled = run == effort.most_runs ||
                             range.upper_bound - range.lower_bound < effort.near_enough * gap;
        if (stalled || run % RUNS_A_GUESS == 0) {
            guess_from_shares(search, branch);
            report_progress(search);
        }
        median_relaxation_fix(search->relaxation, branch, cutoff(search), search->incumbent->total);
        /* The guess may have brought the cutoff within reach. */
        if (run == effort.most_runs || (stalled && range.upper_bound < cutoff(search))) {
            return;
        }
    }
}

/* Closing one site of a dense network changes little, for its neighbour steps in. So a split is
 * about a neighbourhood. If a client is served half at cost 1 and half at cost 9, then either a
 * site within 5 of it is open, or all of those are closed, and both sides must give up the mix. */
static const double LEAST_DOUBT = 0.02;   /* a share this near to 0 or 1 counts as decided */
static const double DOUBTFUL_SHARE = 0.6; /* a site alone is best split at this share */
static const double READING_AN_ARC = 3;   /* in operations */

/* The arcs under the client's mean cost. Its promise is how far the costs lie from that mean. */
static Split split_near(const MedianBranch *branch, uint32_t client, double to_beat, size_t *read) {
    const Arcs *arcs = &branch->arcs;
    const size_t first = arcs->first[client];
    const size_t end = arcs->first[client + 1];
    const double multiplier = branch->multiplier[client];
    double unserved = 1;
    double mean = 0;
    size_t at = first;
    for (; at < end && arcs->cost[at] < multiplier; at++) {
        const double taken = smaller(unserved, branch->share[arcs->site[at]]);
        mean += taken * arcs->cost[at];
        unserved -= taken;
    }
    mean += unserved * multiplier;
    *read += at - first;
    Split split = {.site = NO_INDEX, .client = client};
    double near = 0;
    for (at = first; at < end && arcs->cost[at] < mean; at++) {
        const double share = branch->share[arcs->site[at]];
        if (split.site == NO_INDEX || share > branch->share[split.site]) {
            split.site = arcs->site[at];
        }
        near += share;
        split.promise += share * (mean - arcs->cost[at]);
    }
    split.count = at - first;
    const bool confines = at < end || arcs->cap[client] < to_beat;
    if (!confines || near < LEAST_DOUBT || near > 1 - LEAST_DOUBT) {
        split.promise = 0;
    }
    return split;
}

static Split split_of_one_site(const MedianBranch *branch) {
    uint32_t found = branch->free_sites[0];
    for (uint32_t i = 1; i < branch->free_count; i++) {
        const uint32_t site = branch->free_sites[i];
        if (fabs(branch->share[site] - DOUBTFUL_SHARE) <
            fabs(branch->share[found] - DOUBTFUL_SHARE)) {
            found = site;
        }
    }
    return (Split){.site = found, .client = NO_INDEX};
}

static int by_promise(const void *left, const void *right) {
    const Split *a = left;
    const Split *b = right;
    if (a->promise != b->promise) {
        return COMPARE(b->promise, a->promise);
    }
    return COMPARE(a->site, b->site);
}

/* Writes the most promising splits first, at most one about each site, and returns how many: at
 * least 1. `splits` has room for one a site. */
static uint32_t splits_list(const MedianBranch *branch, double to_beat, Split *splits,
                            Budget *budget) {
    const Arcs *arcs = &branch->arcs;
    for (uint32_t site = 0; site < arcs->sites; site++) {
        splits[site].promise = 0;
    }
    size_t read = 0;
    for (uint32_t client = 0; client < arcs->clients; client++) {
        const Split split = split_near(branch, client, to_beat, &read);
        if (split.promise > 0 && split.promise > splits[split.site].promise) {
            splits[split.site] = split;
        }
    }
    budget->operations -= READING_AN_ARC * (double)read;
    uint32_t count = 0;
    for (uint32_t site = 0; site < arcs->sites; site++) {
        if (splits[site].promise > 0) {
            splits[count++] = splits[site];
        }
    }
    if (count == 0) {
        splits[count++] = split_of_one_site(branch);
    }
    qsort(splits, count, sizeof *splits, by_promise);
    return count;
}

static bool is_one_site(const Split *split) {
    return split->client == NO_INDEX || split->count == 1;
}

static void split_open(const Split *split, MedianBranch *branch, double to_beat, Budget *budget) {
    if (is_one_site(split)) {
        branch->state[split->site] = SITE_CHOSEN;
        median_branch_reduce(branch, NULL, budget);
    } else {
        median_branch_confine(branch, split->client, split->count, to_beat);
    }
}

static void split_close(const Split *split, MedianBranch *branch, Budget *budget) {
    const Arcs *arcs = &branch->arcs;
    branch->state[split->site] = SITE_EXCLUDED;
    for (size_t i = 0; i < split->count; i++) {
        branch->state[arcs->site[arcs->first[split->client] + i]] = SITE_EXCLUDED;
    }
    median_branch_reduce(branch, NULL, budget);
}

/* Makes the two sides of a split, and takes one run of steps in each. */
static Error *try_split(Search *search, const MedianBranch *branch, const Split *split,
                        double *score) {
    TRY(median_branch_copy(branch, &search->sides[0], &search->budget));
    TRY(median_branch_copy(branch, &search->sides[1], &search->budget));
    split_close(split, &search->sides[0], &search->budget);
    split_open(split, &search->sides[1], search->incumbent->total, &search->budget);
    const double gap = cutoff(search) - branch->bound;
    double product = 1;
    for (size_t i = 0; i < COUNT_OF(search->sides); i++) {
        MedianBranch *side = &search->sides[i];
        if (!is_finished(search, side)) {
            (void)median_relaxation_advance(search->relaxation, side, cutoff(search),
                                            search->incumbent->total);
        }
        product *= fmax(LEAST_LIFT * gap, fmin(side->bound - branch->bound, gap));
    }
    *score = sqrt(product);
    search->pseudocosts[split->site].score_sum += *score;
    search->pseudocosts[split->site].trials++;
    return NULL;
}

/* The split with the best pseudocost, once the most promising of those without one have been tried.
 */
static Error *choose_split(Search *search, const MedianBranch *branch, const Split **chosen) {
    const uint32_t count =
        splits_list(branch, search->incumbent->total, search->splits, &search->budget);
    *chosen = &search->splits[0];
    double highest = 0;
    uint32_t trials = 0;
    for (uint32_t i = 0; count > 1 && i < count && i < MOST_CANDIDATES; i++) {
        const Split *split = &search->splits[i];
        const Pseudocost *pseudocost = &search->pseudocosts[split->site];
        double score = pseudocost->score_sum / fmax(1, pseudocost->trials);
        if (pseudocost->trials == 0 && trials < MOST_TRIALS) {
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

/* Looks for totals under the target, and lifts the root's bound by what it saw. */
static Error *run_round(Search *search) {
    TRY(median_branch_copy(&search->root, &search->sides[0], &search->budget));
    TRY(push(search, &search->sides[0]));
    while (search->depth > 0 && !budget_spent(&search->budget)) {
        TRY(interruption_check());
        MedianBranch *branch = &search->stack[search->depth - 1];
        tighten(search, branch, BRANCH_EFFORT);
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
    search->target = INFINITY;
    return NULL;
}

/* Local search among the sites that the root leaves free, which a better total makes fewer. */
static void search_the_core(Search *search, double effort) {
    const MedianTerms *terms = search->terms;
    MedianBranch *root = &search->root;
    if (!terms->swaps || is_finished(search, root)) {
        return;
    }
    Budget part = budget_take(&search->budget, effort);
    swaps_confine(terms->swaps, root->free_sites, root->free_count);
    swaps_search(terms->swaps, terms->random, SIZE_MAX, &part, search->incumbent);
    budget_return(&search->budget, part);
    median_relaxation_fix(search->relaxation, root, cutoff(search), search->incumbent->total);
}

static Error *run_rounds(Search *search) {
    MedianBranch *root = &search->root;
    double climb = FIRST_CLIMB * (cutoff(search) - root->bound);
    double last_effort = 0;
    while (!is_finished(search, root) && !budget_spent(&search->budget)) {
        const double operations = search->budget.operations;
        climb = fmax(climb, search->terms->granularity);
        /* A round that stopped just short of a proof would be all but repeated. */
        if (root->bound + 2 * climb < cutoff(search)) {
            search->target = root->bound + climb;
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
    const Arcs *arcs = &root->arcs;
    search->relaxation = median_relaxation_make(pool, arcs, &search->budget);
    search->splits = POOL_ARRAY(pool, Split, arcs->sites);
    search->pseudocosts = POOL_ARRAY(pool, Pseudocost, arcs->sites);
    search->ranking = POOL_ARRAY(pool, Keyed, arcs->sites);
    search->chosen = POOL_ARRAY(pool, bool, arcs->sites);
    search->guess = POOL_ARRAY(pool, uint32_t, search->terms->k);
    TRY(pool_check(pool));
    tighten(search, root, ROOT_EFFORT);
    TRY(run_rounds(search));
    progress_report("proving", 1, search->started_s);
    return NULL;
}

Error *median_tree_search(MedianBranch *root, const MedianTerms *terms, Budget *budget,
                          Solution *incumbent) {
    const double operations = fmin(budget->operations, ENDLESS_EFFORT);
    Search search = {.terms = terms,
                     .budget = {operations, budget->deadline_s},
                     .incumbent = incumbent,
                     .target = INFINITY,
                     .root = *root,
                     .started_s = clock_seconds(),
                     .first_operations = operations};
    *root = (MedianBranch){0};
    Error *error = NULL;
    if (search.root.bound < cutoff(&search) && !budget_spent(budget)) {
        error = explore(&search);
    }
    incumbent->proven = search.root.bound >= objective_cutoff(incumbent->total, terms->granularity);
    incumbent->bound = incumbent->total;
    if (!incumbent->proven) {
        incumbent->bound =
            fmin(incumbent->total, objective_round_up(search.root.bound, terms->granularity));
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
