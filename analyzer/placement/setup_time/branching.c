/* Each node of the tree opens a site, or closes it, and fills the floors again, as every decision
 * raises them. A node ends when its Lagrangian bound reaches the cutoff, and closes the sites that
 * would take it there. For a worst case the costs are first made 0 under the cutoff and 1 from it
 * on, so that any bound over 0 shows that some source is left too slow.
 *
 * A depth-first search says nothing until it ends, so under a budget it runs in rounds with rising
 * targets. With a bound of 36 and a best of 40, the first round shows that nothing is under 36.25,
 * which is far less work than the whole proof, and the last round that ends gives the bound. */
#include "placement/setup_time/branching.h"

#include "placement/branch_and_bound/median_bound.h"
#include "placement/branch_and_bound/site_tree.h"
#include "placement/setup_time/tally.h"

#include <string.h>

static const StepRule ROOT_RULE = {.steps = 200, .step_size = 1.5, .patience = 1, .shrink = 0.8};
static const StepRule NODE_RULE = {.steps = 15, .step_size = 1.5, .patience = 1, .shrink = 0.8};
static const double SURELY_OVER_ZERO = 1e-6;
static const double FIRST_SHARE_OF_GAP = 1.0 / 16;
/* Targets rise so that each round is about this many times the work of the last. */
static const double ROUND_GROWTH = 3;

typedef struct {
    Floors *floors;
    BarrierBest *best;
    Budget budget;
    BarrierTally tally;
    SiteTree sites;     /* by row */
    MedianBound median; /* its sites are positions in the floors' rows */
    double
        *kept_multipliers; /* sites wanted * node_count + source: as they were before each choice */
    uint32_t *rows;
    double target;
    uint64_t nodes; /* of this round */
} Branching;

static double cutoff_of(const Branching *tree) {
    return smaller(tree->target, goal_cutoff(tree->best));
}

static double *kept_multipliers(const Branching *tree) {
    return tree->kept_multipliers + (size_t)tree->sites.wanted * tree->floors->costs.clients;
}

static uint32_t ranked_row(const Branching *tree, uint32_t rank) {
    return tree->floors->rows[tree->median.ranking[rank].index];
}

/* Offers the open sites with as many as are lacking of those ranked from `first` on. */
static void offer_ranked(Branching *tree, uint32_t first) {
    const Floors *floors = tree->floors;
    memcpy(tree->rows, floors->rows + floors->free_count, floors->open_count * sizeof(uint32_t));
    for (uint32_t i = 0; i < tree->sites.wanted; i++) {
        tree->rows[floors->open_count + i] = ranked_row(tree, first + i);
    }
    sort_indices(tree->rows, floors->goal->k);
    barrier_tally_offer(&tree->tally, tree->rows, &tree->budget, tree->best);
}

/* A site that is nearer to a source than every master fast enough for it would take it from them.
 */
static void close_slow_masters(Branching *tree, double cutoff) {
    const Floors *floors = tree->floors;
    const Problem *problem = floors->goal->problem;
    for (uint32_t source = 0; source < problem->node_count; source++) {
        double nearest_fast_ms = INFINITY;
        for (uint32_t i = 0; i < floors->free_count + floors->open_count; i++) {
            const uint32_t row = floors->rows[i];
            if (floors_row(floors, row)[source] < cutoff) {
                nearest_fast_ms = smaller(nearest_fast_ms, problem_row(problem, row)[source]);
            }
        }
        for (uint32_t i = 0; i < floors->free_count; i++) {
            if (tying_latency_ms(problem_row(problem, floors->rows[i])[source]) < nearest_fast_ms) {
                site_tree_exclude(&tree->sites, floors->rows[i]);
            }
        }
    }
}

static void count_slow_sources(const Floors *floors, double cutoff) {
    for (size_t i = 0; i < (size_t)floors->costs.sites * floors->costs.clients; i++) {
        floors->folded[i] = floors->folded[i] >= cutoff;
    }
}

/* Bounds the node and closes what it can. Returns whether anything may be left under the cutoff. */
static bool narrow(Branching *tree) {
    Floors *floors = tree->floors;
    const double cutoff = cutoff_of(tree);
    const uint32_t left = tree->sites.wanted;
    MedianBoundRequest request = {.costs = &floors->costs,
                                  .wanted = left,
                                  .rule = tree->sites.decided == 0 ? ROOT_RULE : NODE_RULE,
                                  .target = tree->best->total,
                                  .cutoff = cutoff};
    if (!floors->goal->is_sum) {
        close_slow_masters(tree, cutoff);
        count_slow_sources(floors, cutoff);
        request.target = 1;
        request.cutoff = SURELY_OVER_ZERO;
    }
    median_bound_confine(&tree->median, &floors->costs);
    median_bound_raise(&tree->median, &request, &tree->budget);
    if (tree->median.lower_bound >= request.cutoff) {
        return false;
    }
    sort_keyed(tree->median.ranking, floors->free_count);
    for (uint32_t rank = left; rank < floors->free_count; rank++) {
        if (median_bound_with(&tree->median, tree->median.ranking[rank].index) >= request.cutoff) {
            site_tree_exclude(&tree->sites, ranked_row(tree, rank));
        }
    }
    return site_tree_has_enough(&tree->sites);
}

static void try_each_last_site(Branching *tree) {
    for (uint32_t rank = 0; rank < tree->floors->free_count && !budget_spent(&tree->budget);
         rank++) {
        if (tree->sites.state[ranked_row(tree, rank)] == SITE_UNDECIDED) {
            offer_ranked(tree, rank);
        }
    }
}

static Error *bound_node(Branching *tree, NodeResult *result) {
    const Floors *floors = tree->floors;
    const uint32_t left = tree->sites.wanted;
    /* Excluding sites raises the floors, which may exclude more. */
    do {
        tree->nodes++;
        TRY(floors_fill(tree->floors, &tree->budget));
        if (!narrow(tree)) {
            return NULL;
        }
    } while (tree->sites.undecided < floors->free_count && left > 1 &&
             !budget_spent(&tree->budget));
    if (left == 1) {
        try_each_last_site(tree);
        return NULL;
    }
    offer_ranked(tree, 0);
    if (floors->free_count > left) {
        *result = (NodeResult){NODE_BRANCHES, ranked_row(tree, 0)};
    }
    return NULL;
}

/* Both children of a node start from its multipliers. */
static Error *examine(void *context, bool after_backtrack, NodeResult *result) {
    Branching *tree = context;
    const size_t bytes = tree->floors->costs.clients * sizeof(double);
    if (after_backtrack) {
        memcpy(tree->median.multipliers, kept_multipliers(tree), bytes);
    }
    if (site_tree_has_enough(&tree->sites)) {
        TRY(bound_node(tree, result));
    }
    if (budget_spent(&tree->budget)) {
        result->action = NODE_STOPS_SEARCH;
    } else if (result->action == NODE_BRANCHES) {
        memcpy(kept_multipliers(tree), tree->median.multipliers, bytes);
    }
    return NULL;
}

static Error *run_rounds(Branching *tree, double *bound) {
    const bool is_endless = isinf(tree->budget.operations) && isinf(tree->budget.deadline_s);
    double rise = is_endless ? INFINITY : (tree->best->total - *bound) * FIRST_SHARE_OF_GAP;
    double nodes_before = 1;
    while (*bound < goal_cutoff(tree->best)) {
        tree->target = *bound + rise;
        tree->nodes = 0;
        bool is_exhausted = false;
        TRY(site_tree_search(&tree->sites, examine, tree, &is_exhausted));
        if (!is_exhausted) {
            break;
        }
        *bound = cutoff_of(tree);
        const double growth = (double)tree->nodes / nodes_before;
        if (growth < sqrt(ROUND_GROWTH)) {
            rise *= 2;
        } else if (growth > 2 * ROUND_GROWTH) {
            rise /= 2;
        }
        nodes_before = (double)tree->nodes;
    }
    return NULL;
}

Error *barrier_branch(Pool *pool, Floors *floors, Budget budget, BarrierBest *best, double *bound) {
    const Problem *problem = floors->goal->problem;
    const uint32_t k = floors->goal->k;
    const uint32_t picked = k - problem->required_rows.count;
    Branching tree = {
        .floors = floors,
        .best = best,
        .budget = budget,
        .sites = site_tree_make(pool, floors->states, problem->sites.count, picked),
        .median = median_bound_make(pool, problem->free_rows.count, problem->node_count),
        .kept_multipliers = POOL_ARRAY(pool, double, ((size_t)picked + 1) * problem->node_count),
        .rows = POOL_ARRAY(pool, uint32_t, k)};
    TRY(barrier_tally_make(pool, floors, &tree.tally));
    Stage stage;
    stage_begin(&stage, "proving", 1);
    Error *error = run_rounds(&tree, bound);
    stage_end(&stage);
    return error;
}
