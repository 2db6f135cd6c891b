/* Each step chooses a site, and bans it once all below that choice is searched. The objective is
 * one more limit, set just under the best score so far. A branch is dropped when some limit cannot
 * be met below it, which is told in one of three ways:
 * - a score that never falls with a further site is already too high;
 * - a mean has a Lagrangian floor that is too high (sum_bound.c);
 * - a score that never rises needs more controllers than are left (needs.c).
 * Other scores are checked on whole placements alone. */
#include "placement/side_constraints/tree.h"

#include "base/progress.h"
#include "placement/constraints.h"
#include "placement/side_constraints/sum_bound.h"

#include <string.h>

static const double LEAST_GAIN = 1e-10;

enum { MOST_GOALS = MOST_LIMITS + 1 };

typedef struct {
    Branch branch;
    const Objective *objective;
    Incumbent *best;
    Limit goals[MOST_GOALS]; /* the limits, and then the objective's */
    size_t goal_count;
    SumBound *sums[MOST_GOALS]; /* NULL for a goal without one */
    SiteNeeds *needs;
    bool *urgent;
} SearchTree;

/* The separable objective that is this one or lies beneath it, or NULL. */
static const Objective *separable_part(const Objective *objective) {
    return objective->separable ? objective : objective->beneath;
}

static bool is_sum(const Problem *problem, const Objective *separable) {
    return separable && separable->separable(problem).is_sum;
}

static void tighten_goal(SearchTree *tree) {
    if (tree->objective) {
        tree->goals[tree->goal_count - 1].most = tree->best->value * (1 - LEAST_GAIN);
    }
}

static void offer_chosen(SearchTree *tree) {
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
    if (value < tree->best->value) {
        tree->best->value = value;
        memcpy(tree->best->picks, branch->picks,
               (placed.count - problem->required_rows.count) * sizeof(uint32_t));
        tighten_goal(tree);
    }
}

static bool has_enough_open(const Branch *branch) {
    return branch->sites - branch->decided >= branch->wanted;
}

static void ban_sites_that_exceed(Branch *branch, Limit goal) {
    branch_set_chosen(branch);
    for (uint32_t site = 0; site < branch->sites; site++) {
        if (branch->state[site] != SITE_UNDECIDED) {
            continue;
        }
        branch->in_set[site] = true;
        if (branch_set_exceeds(branch, goal, false)) {
            branch_ban(branch, site);
        }
        branch->in_set[site] = false;
    }
}

static bool needs_allow(SearchTree *tree) {
    Limit covering[MOST_GOALS];
    size_t count = 0;
    for (size_t i = 0; i < tree->goal_count; i++) {
        Limit goal = tree->goals[i];
        if (!objective_never_rises(goal.objective)) {
            goal.objective = goal.objective->beneath;
        }
        if (goal.objective && !tree->sums[i] && isfinite(goal.most)) {
            covering[count++] = goal;
        }
    }
    return site_needs_allow(tree->needs, &tree->branch, covering, count, tree->urgent);
}

static bool may_hold_better(SearchTree *tree, bool has_new_site) {
    Branch *branch = &tree->branch;
    for (size_t i = 0; has_new_site && i < tree->goal_count; i++) {
        if (tree->goals[i].objective->trend == NEVER_FALLS) {
            ban_sites_that_exceed(branch, tree->goals[i]);
        }
    }
    if (!has_enough_open(branch) || !needs_allow(tree)) {
        return false;
    }
    for (size_t i = 0; i < tree->goal_count && has_enough_open(branch); i++) {
        const double most = tree->goals[i].most;
        if (tree->sums[i] && isfinite(most) && !sum_bound_allows(tree->sums[i], branch, most)) {
            return false;
        }
    }
    return has_enough_open(branch);
}

/* The most promising site of the tightest need, or NO_INDEX where all of them are banned. */
static uint32_t next_site(const SearchTree *tree) {
    const double *worth = NULL;
    for (size_t i = 0; i < tree->goal_count; i++) {
        if (tree->sums[i] && tree->sums[i]->is_warm) {
            worth = tree->sums[i]->worth;
        }
    }
    uint32_t best = NO_INDEX;
    for (uint32_t site = 0; site < tree->branch.sites; site++) {
        if (tree->branch.state[site] != SITE_UNDECIDED || !tree->urgent[site]) {
            continue;
        }
        if (best == NO_INDEX || (worth && worth[site] < worth[best])) {
            best = site;
        }
    }
    return best;
}

/* Returns whether the whole tree was searched. No score is below 0. */
static bool explore(SearchTree *tree) {
    Branch *branch = &tree->branch;
    const double a_site = 10;
    bool has_new_site = true;
    while (tree->best->value > 0) {
        uint32_t site = NO_INDEX;
        branch->budget.operations -= a_site * branch->sites;
        if (branch->wanted == 0) {
            offer_chosen(tree);
        } else if (budget_spent(&branch->budget)) {
            return false;
        } else if (may_hold_better(tree, has_new_site)) {
            site = next_site(tree);
        }
        has_new_site = site != NO_INDEX;
        if (has_new_site) {
            branch_choose(branch, site);
        } else if (!branch_backtrack(branch)) {
            break;
        }
    }
    return true;
}

static Error *add_goal(Pool *pool, SearchTree *tree, Limit goal) {
    const Problem *problem = tree->branch.problem;
    const size_t at = tree->goal_count++;
    const Objective *separable = separable_part(goal.objective);
    tree->goals[at] = goal;
    if (problem->free_rows.count == 0 || !is_sum(problem, separable)) {
        return NULL;
    }
    tree->sums[at] = POOL_ARRAY(pool, SumBound, 1);
    TRY(pool_check(pool));
    return sum_bound_make(pool, problem, separable, tree->sums[at]);
}

static Error *search_with(Pool *pool, const Problem *problem, uint32_t picked, Budget budget,
                          SearchTree *tree) {
    tree->urgent = POOL_ARRAY(pool, bool, problem->free_rows.count);
    TRY(branch_make(pool, problem, picked, budget, &tree->branch));
    for (size_t i = 0; i < problem->limits.count; i++) {
        TRY(add_goal(pool, tree, problem->limits.items[i]));
    }
    if (tree->objective) {
        TRY(add_goal(pool, tree, (Limit){tree->objective, INFINITY}));
    }
    tighten_goal(tree);
    Stage stage;
    stage_begin(&stage, "searching within the limits", 1);
    tree->best->is_finished = explore(tree);
    stage_end(&stage);
    return NULL;
}

Error *limited_tree_search(const Problem *problem, const Objective *objective, uint32_t picked,
                           Budget budget, SiteNeeds *needs, Incumbent *best) {
    Pool pool = {0};
    SearchTree tree = {.objective = objective, .best = best, .needs = needs};
    Error *error = search_with(&pool, problem, picked, budget, &tree);
    pool_free(&pool);
    return error;
}
