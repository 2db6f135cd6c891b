#include "placement/branch_and_bound/site_tree.h"

#include <assert.h>

SiteTree site_tree_make(Pool *pool, SiteState *state, uint32_t sites, uint32_t wanted) {
    SiteTree tree = {.trail = POOL_ARRAY(pool, uint32_t, sites), .wanted = wanted};
    tree.state = state;
    for (uint32_t site = 0; site < sites && !pool->failed; site++) {
        tree.undecided += state[site] == SITE_UNDECIDED;
    }
    return tree;
}

static void decide(SiteTree *tree, uint32_t site, SiteState state) {
    tree->state[site] = state;
    tree->trail[tree->decided++] = site;
    tree->undecided--;
}

void site_tree_exclude(SiteTree *tree, uint32_t site) {
    if (tree->state[site] == SITE_UNDECIDED) {
        decide(tree, site, SITE_EXCLUDED);
    }
}

static void choose(SiteTree *tree, uint32_t site) {
    assert(tree->state[site] == SITE_UNDECIDED && tree->wanted > 0);
    decide(tree, site, SITE_CHOSEN);
    tree->wanted--;
}

/* Undoes all back to the last choice, and excludes that site. False where no choice is left. */
static bool backtrack(SiteTree *tree) {
    while (tree->decided > 0) {
        const uint32_t site = tree->trail[--tree->decided];
        const bool was_chosen = tree->state[site] == SITE_CHOSEN;
        tree->state[site] = SITE_UNDECIDED;
        tree->undecided++;
        if (was_chosen) {
            tree->wanted++;
            site_tree_exclude(tree, site);
            return true;
        }
    }
    return false;
}

Error *site_tree_search(SiteTree *tree, NodeExaminer examine, void *context, bool *is_exhausted) {
    bool after_backtrack = false;
    *is_exhausted = false;
    while (!*is_exhausted) {
        NodeResult result = {.action = NODE_PRUNED};
        TRY(examine(context, after_backtrack, &result));
        if (result.action == NODE_STOPS_SEARCH) {
            break;
        }
        after_backtrack = result.action == NODE_PRUNED;
        if (after_backtrack) {
            *is_exhausted = !backtrack(tree);
        } else {
            choose(tree, result.site);
        }
    }
    return NULL;
}
