/* Each node of the tree chooses a site, or excludes it, and fills the lower bounds again, as every
 * decision raises them. A node ends when its Lagrangian bound reaches the cutoff, and excludes the
 * sites that would take it there. For a worst case the costs are first made 0 under the cutoff and
 * 1 from it on, so that any bound over 0 shows that some source is left too slow.
 *
 * A depth-first search says nothing until it ends, so under a budget it runs in rounds with rising
 * targets. With a bound of 36 and a best of 40, the first round shows that nothing is under 36.25,
 * which is far less work than the whole proof, and the last round that ends gives the bound. */
#include "placement/setup_time/tree.h"

#include "placement/branch_and_bound/median_bound.h"
#include "placement/branch_and_bound/site_tree.h"
#include "placement/setup_time/evaluation.h"

#include <string.h>

static const StepRule ROOT_RULE = {.steps = 200, .step_size = 1.5, .patience = 1, .shrink = 0.8};
static const StepRule NODE_RULE = {.steps = 15, .step_size = 1.5, .patience = 1, .shrink = 0.8};
static const double SURELY_OVER_ZERO = 1e-6;
static const double FIRST_SHARE_OF_GAP = 1.0 / 16;
/* Targets rise so that each round is about this many times the work of the last. */
static const double ROUND_GROWTH = 3;

typedef struct {
    SourceBounds *bounds;
    BarrierIncumbent *incumbent;
    Budget budget;
    Evaluation evaluation;
    SiteTree sites;     /* by row */
    MedianBound median; /* its sites are positions in the lower bounds' rows */
    /* sites wanted * node_count + source: as they were before each choice */
    double *kept_multipliers;
    uint32_t *rows;
    double target;
    uint64_t nodes; /* of this round */
} Search;

static double cutoff_of(const Search *tree) {
    return smaller(tree->target, barrier_cutoff(tree->incumbent));
}

static double *kept_multipliers(const Search *tree) {
    return tree->kept_multipliers + (size_t)tree->sites.wanted * tree->bounds->costs.clients;
}

static uint32_t ranked_row(const Search *tree, uint32_t rank) {
    return tree->bounds->rows[tree->median.ranking[rank].index];
}

/* Offers the chosen sites with as many as are lacking of those ranked from `first` on. */
static void offer_ranked(Search *tree, uint32_t first) {
    const SourceBounds *bounds = tree->bounds;
    memcpy(tree->rows, bounds->rows + bounds->undecided_count,
           bounds->chosen_count * sizeof(uint32_t));
    for (uint32_t i = 0; i < tree->sites.wanted; i++) {
        tree->rows[bounds->chosen_count + i] = ranked_row(tree, first + i);
    }
    sort_indices(tree->rows, bounds->barrier->k);
    evaluation_offer(&tree->evaluation, tree->rows, &tree->budget, tree->incumbent);
}

/* A site that is nearer to a source than every master fast enough for it would take it from them.
 */
static void exclude_slow_masters(Search *tree, double cutoff) {
    const SourceBounds *bounds = tree->bounds;
    const Problem *problem = bounds->barrier->problem;
    for (uint32_t source = 0; source < problem->node_count; source++) {
        double nearest_fast_ms = INFINITY;
        for (uint32_t i = 0; i < bounds->undecided_count + bounds->chosen_count; i++) {
            const uint32_t row = bounds->rows[i];
            if (source_bounds_row(bounds, row)[source] < cutoff) {
                nearest_fast_ms = smaller(nearest_fast_ms, problem_row(problem, row)[source]);
            }
        }
        for (uint32_t i = 0; i < bounds->undecided_count; i++) {
            if (tying_latency_ms(problem_row(problem, bounds->rows[i])[source]) < nearest_fast_ms) {
                site_tree_exclude(&tree->sites, bounds->rows[i]);
            }
        }
    }
}

static void count_slow_sources(const SourceBounds *bounds, double cutoff) {
    for (size_t i = 0; i < (size_t)bounds->costs.sites * bounds->costs.clients; i++) {
        bounds->folded[i] = bounds->folded[i] >= cutoff;
    }
}

/* Bounds the node and excludes what it can. Returns whether anything may be left under the cutoff.
 */
static bool narrow(Search *tree) {
    SourceBounds *bounds = tree->bounds;
    const double cutoff = cutoff_of(tree);
    const uint32_t left = tree->sites.wanted;
    MedianBoundRequest request = {.costs = &bounds->costs,
                                  .wanted = left,
                                  .rule = tree->sites.decided == 0 ? ROOT_RULE : NODE_RULE,
                                  .target = tree->incumbent->total,
                                  .cutoff = cutoff};
    if (!bounds->barrier->is_sum) {
        exclude_slow_masters(tree, cutoff);
        count_slow_sources(bounds, cutoff);
        request.target = 1;
        request.cutoff = SURELY_OVER_ZERO;
    }
    median_bound_confine(&tree->median, &bounds->costs);
    median_bound_raise(&tree->median, &request, &tree->budget);
    if (tree->median.lower_bound >= request.cutoff) {
        return false;
    }
    sort_keyed(tree->median.ranking, bounds->undecided_count);
    for (uint32_t rank = left; rank < bounds->undecided_count; rank++) {
        if (median_bound_with(&tree->median, tree->median.ranking[rank].index) >= request.cutoff) {
            site_tree_exclude(&tree->sites, ranked_row(tree, rank));
        }
    }
    return site_tree_has_enough(&tree->sites);
}

static void try_each_last_site(Search *tree) {
    for (uint32_t rank = 0; rank < tree->bounds->undecided_count && !budget_spent(&tree->budget);
         rank++) {
        if (tree->sites.state[ranked_row(tree, rank)] == SITE_UNDECIDED) {
            offer_ranked(tree, rank);
        }
    }
}

static Error *bound_node(Search *tree, NodeResult *result) {
    const SourceBounds *bounds = tree->bounds;
    const uint32_t left = tree->sites.wanted;
    /* Excluding sites raises the lower bounds, which may exclude more. */
    do {
        tree->nodes++;
        TRY(source_bounds_fill(tree->bounds, &tree->budget));
        if (!narrow(tree)) {
            return NULL;
        }
    } while (tree->sites.undecided < bounds->undecided_count && left > 1 &&
             !budget_spent(&tree->budget));
    if (left == 1) {
        try_each_last_site(tree);
        return NULL;
    }
    offer_ranked(tree, 0);
    if (bounds->undecided_count > left) {
        *result = (NodeResult){NODE_BRANCHES, ranked_row(tree, 0)};
    }
    return NULL;
}

/* Both children of a node start from its multipliers. */
static Error *examine(void *context, bool after_backtrack, NodeResult *result) {
    Search *tree = context;
    const size_t bytes = tree->bounds->costs.clients * sizeof(double);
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

static Error *run_rounds(Search *tree, double *bound) {
    const bool is_endless = isinf(tree->budget.operations) && isinf(tree->budget.deadline_s);
    double rise = is_endless ? INFINITY : (tree->incumbent->total - *bound) * FIRST_SHARE_OF_GAP;
    double nodes_before = 1;
    while (*bound < barrier_cutoff(tree->incumbent)) {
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

Error *barrier_branch(Pool *pool, SourceBounds *bounds, Budget budget, BarrierIncumbent *incumbent,
                      double *bound) {
    const Problem *problem = bounds->barrier->problem;
    const uint32_t k = bounds->barrier->k;
    const uint32_t picked = k - problem->required_rows.count;
    Search tree = {.bounds = bounds,
                   .incumbent = incumbent,
                   .budget = budget,
                   .sites = site_tree_make(pool, bounds->states, problem->sites.count, picked),
                   .median = median_bound_make(pool, problem->free_rows.count, problem->node_count),
                   .kept_multipliers =
                       POOL_ARRAY(pool, double, ((size_t)picked + 1) * problem->node_count),
                   .rows = POOL_ARRAY(pool, uint32_t, k)};
    TRY(evaluation_make(pool, bounds, &tree.evaluation));
    Stage stage;
    stage_begin(&stage, "proving", 1);
    Error *error = run_rounds(&tree, bound);
    stage_end(&stage);
    return error;
}
