/* The search is that of site_tree.h. The objective is one more limit, set just under the best score
 * so far. A branch is dropped when some limit cannot be met below it, which is told in one of three
 * ways:
 * - a score that never falls with a further site is already too high;
 * - a mean has a Lagrangian lower bound that is too high (median_bound.h);
 * - a score that never rises needs more controllers than are left (cuts.c).
 * Other scores are checked on whole placements alone. */
#include "placement/side_constraints/tree.h"

#include "base/progress.h"
#include "placement/branch_and_bound/median_bound.h"
#include "placement/constraints.h"

#include <string.h>

static const double LEAST_GAIN = 1e-10;

static const StepRule ROOT_RULE = {.steps = 300, .step_size = 1, .patience = 5, .shrink = 0.5};
static const StepRule NODE_RULE = {.steps = 12, .step_size = 1, .patience = 2, .shrink = 0.5};
/* Steps aim at this many times the total that would prune the branch. */
static const double OVERSHOOT = 1.05;

enum { MOST_CONSTRAINTS = MOST_LIMITS + 1 };

/* The relaxation of a limit on a separable mean. */
typedef struct {
    Costs costs;
    MedianBound median;
    bool is_warm;
} SumBound;

typedef struct {
    Branch branch;
    const Objective *objective;
    Incumbent *incumbent;
    Limit constraints[MOST_CONSTRAINTS]; /* the limits, and then the objective's */
    size_t constraint_count;
    SumBound *sums[MOST_CONSTRAINTS]; /* NULL for a side constraint without one */
    CoverCuts *cuts;
    bool *is_candidate;
} SearchTree;

/* The separable objective that is this one or lies beneath it, or NULL. */
static const Objective *separable_part(const Objective *objective) {
    return objective->separable ? objective : objective->beneath;
}

static bool is_sum(const Problem *problem, const Objective *separable) {
    return separable && separable->separable(problem).is_sum;
}

static void tighten_cutoff(SearchTree *tree) {
    if (tree->objective) {
        tree->constraints[tree->constraint_count - 1].most =
            tree->incumbent->value * (1 - LEAST_GAIN);
    }
}

static void evaluate_leaf(SearchTree *tree) {
    Branch *branch = &tree->branch;
    const Problem *problem = branch->problem;
    branch_set_chosen(branch);
    Placed placed = branch_assign_set(branch);
    branch->budget.operations -= limits_cost(problem, placed.count);
    if (!limits_are_met(&placed)) {
        return;
    }
    double value = 0;
    if (tree->objective) {
        value = objective_score(tree->objective, &placed);
        branch->budget.operations -= objective_cost(tree->objective, problem, placed.count);
    }
    if (value < tree->incumbent->value) {
        tree->incumbent->value = value;
        memcpy(tree->incumbent->picks, branch->picks,
               (placed.count - problem->required_rows.count) * sizeof(uint32_t));
        tighten_cutoff(tree);
    }
}

/* False if every placement below the branch scores over `most`. Excludes the sites that would. */
static bool sum_bound_allows(SumBound *sum, Branch *branch, double most) {
    const double cutoff = (most * (1 + 2 * ROUNDING_SHARE) - sum->costs.offset) / sum->costs.scale;
    const MedianBoundRequest request = {.costs = &sum->costs,
                                        .state = branch->tree.state,
                                        .wanted = branch->tree.wanted,
                                        .rule = sum->is_warm ? NODE_RULE : ROOT_RULE,
                                        .target = OVERSHOOT * cutoff,
                                        .cutoff = cutoff};
    sum->is_warm = true;
    median_bound_raise(&sum->median, &request, &branch->budget);
    if (sum->median.lower_bound > cutoff) {
        return false;
    }
    for (uint32_t rank = request.wanted; rank < sum->median.undecided; rank++) {
        const uint32_t site = sum->median.ranking[rank].index;
        if (median_bound_with(&sum->median, site) > cutoff) {
            site_tree_exclude(&branch->tree, site);
        }
    }
    return true;
}

static void exclude_sites_that_exceed(Branch *branch, Limit constraint) {
    branch_set_chosen(branch);
    for (uint32_t site = 0; site < branch->sites; site++) {
        if (branch->tree.state[site] != SITE_UNDECIDED) {
            continue;
        }
        branch->in_set[site] = true;
        if (branch_set_exceeds(branch, constraint, false)) {
            site_tree_exclude(&branch->tree, site);
        }
        branch->in_set[site] = false;
    }
}

static bool cuts_allow(SearchTree *tree) {
    Limit covering[MOST_CONSTRAINTS];
    size_t count = 0;
    for (size_t i = 0; i < tree->constraint_count; i++) {
        Limit constraint = tree->constraints[i];
        if (!objective_never_rises(constraint.objective)) {
            constraint.objective = constraint.objective->beneath;
        }
        if (constraint.objective && !tree->sums[i] && isfinite(constraint.most)) {
            covering[count++] = constraint;
        }
    }
    return cover_cuts_allow(tree->cuts, &tree->branch, covering, count, tree->is_candidate);
}

static bool may_hold_better(SearchTree *tree, bool has_new_site) {
    Branch *branch = &tree->branch;
    for (size_t i = 0; has_new_site && i < tree->constraint_count; i++) {
        if (tree->constraints[i].objective->trend == NEVER_FALLS) {
            exclude_sites_that_exceed(branch, tree->constraints[i]);
        }
    }
    if (!site_tree_has_enough(&branch->tree) || !cuts_allow(tree)) {
        return false;
    }
    for (size_t i = 0; i < tree->constraint_count && site_tree_has_enough(&branch->tree); i++) {
        const double most = tree->constraints[i].most;
        if (tree->sums[i] && isfinite(most) && !sum_bound_allows(tree->sums[i], branch, most)) {
            return false;
        }
    }
    return site_tree_has_enough(&branch->tree);
}

/* The most promising site of the tightest cut, or NO_INDEX where all of them are excluded. */
static uint32_t next_site(const SearchTree *tree) {
    const double *reduced_cost = NULL;
    for (size_t i = 0; i < tree->constraint_count; i++) {
        if (tree->sums[i] && tree->sums[i]->is_warm) {
            reduced_cost = tree->sums[i]->median.reduced_cost;
        }
    }
    uint32_t incumbent = NO_INDEX;
    for (uint32_t site = 0; site < tree->branch.sites; site++) {
        if (tree->branch.tree.state[site] != SITE_UNDECIDED || !tree->is_candidate[site]) {
            continue;
        }
        if (incumbent == NO_INDEX ||
            (reduced_cost && reduced_cost[site] < reduced_cost[incumbent])) {
            incumbent = site;
        }
    }
    return incumbent;
}

/* No score is below 0. */
static bool is_unbeatable(const SearchTree *tree) {
    return tree->incumbent->value <= 0;
}

static Error *examine(void *context, bool after_backtrack, NodeResult *result) {
    SearchTree *tree = context;
    Branch *branch = &tree->branch;
    const double a_site = 10;
    branch->budget.operations -= a_site * branch->sites;
    if (branch->tree.wanted == 0) {
        evaluate_leaf(tree);
    } else if (is_unbeatable(tree) || budget_spent(&branch->budget)) {
        result->action = NODE_STOPS_SEARCH;
    } else if (may_hold_better(tree, !after_backtrack)) {
        result->site = next_site(tree);
        result->action = result->site == NO_INDEX ? NODE_PRUNED : NODE_BRANCHES;
    }
    return NULL;
}

static Error *add_constraint(Pool *pool, SearchTree *tree, Limit constraint) {
    const Problem *problem = tree->branch.problem;
    const size_t at = tree->constraint_count++;
    const Objective *separable = separable_part(constraint.objective);
    tree->constraints[at] = constraint;
    if (problem->free_rows.count == 0 || !is_sum(problem, separable)) {
        return NULL;
    }
    tree->sums[at] = POOL_ARRAY(pool, SumBound, 1);
    TRY(pool_check(pool));
    tree->sums[at]->median = median_bound_make(pool, problem->free_rows.count, problem->node_count);
    TRY(pool_check(pool));
    return costs_build(pool, problem, separable, &tree->sums[at]->costs);
}

static Error *search_with(Pool *pool, const Problem *problem, uint32_t picked, Budget budget,
                          SearchTree *tree) {
    tree->is_candidate = POOL_ARRAY(pool, bool, problem->free_rows.count);
    TRY(branch_make(pool, problem, picked, budget, &tree->branch));
    for (size_t i = 0; i < problem->limits.count; i++) {
        TRY(add_constraint(pool, tree, problem->limits.items[i]));
    }
    if (tree->objective) {
        TRY(add_constraint(pool, tree, (Limit){tree->objective, INFINITY}));
    }
    tighten_cutoff(tree);
    Stage stage;
    stage_begin(&stage, "searching within the limits", 1);
    bool is_exhausted = false;
    Error *error = site_tree_search(&tree->branch.tree, examine, tree, &is_exhausted);
    stage_end(&stage);
    tree->incumbent->is_finished = is_exhausted || is_unbeatable(tree);
    return error;
}

Error *limited_tree_search(const Problem *problem, const Objective *objective, uint32_t picked,
                           Budget budget, CoverCuts *cuts, Incumbent *incumbent) {
    Pool pool = {0};
    SearchTree tree = {.objective = objective, .incumbent = incumbent, .cuts = cuts};
    Error *error = search_with(&pool, problem, picked, budget, &tree);
    pool_free(&pool);
    return error;
}
