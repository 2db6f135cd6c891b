/* Depth-first search over which sites to choose. A node chooses a site, and excludes it once all
 * below that choice is searched. Decisions lie on a trail, so that they can be undone.
 *
 * Say A is chosen, and the bound then excludes B. Backtracking makes B undecided again, as its
 * exclusion rested on A, and excludes A. */
#ifndef SDNSCOPE_PLACEMENT_BRANCH_AND_BOUND_SITE_TREE_H
#define SDNSCOPE_PLACEMENT_BRANCH_AND_BOUND_SITE_TREE_H

#include "base/pool.h"
#include "placement/branch_and_bound/site_state.h"

#include <stdint.h>

typedef struct {
    SiteState *state; /* by site */
    uint32_t *trail;  /* the sites that the search has decided, in order */
    uint32_t decided;
    uint32_t undecided;
    uint32_t wanted; /* how many more must be chosen */
} SiteTree;

/* Works on `state` in place, and never undoes what that has decided already. Failures are
 * remembered by the pool. */
SiteTree site_tree_make(Pool *pool, SiteState *state, uint32_t sites, uint32_t wanted);
/* Variable fixing: holds for the present node and all below it. Ignores a site that is decided. */
void site_tree_exclude(SiteTree *tree, uint32_t site);

static inline bool site_tree_has_enough(const SiteTree *tree) {
    return tree->undecided >= tree->wanted;
}

typedef struct {
    enum { NODE_PRUNED, NODE_BRANCHES, NODE_STOPS_SEARCH } action;
    uint32_t site; /* to branch on; undecided */
} NodeResult;

/* Bounds the present node. `after_backtrack` is false at the root and just after a choice. `result`
 * starts as NODE_PRUNED. */
typedef Error *(*NodeExaminer)(void *context, bool after_backtrack, NodeResult *result);

/* Sets `is_exhausted` unless a node stopped the search; the tree is then back at its root. */
MUST_CHECK Error *site_tree_search(SiteTree *tree, NodeExaminer examine, void *context,
                                   bool *is_exhausted);

#endif
