#include "routing/ordered_tree.h"

#include "base/sort.h"

OrderedTree *ordered_trees_make(Pool *pool, uint32_t node_count, NodeSet sources) {
    const size_t pairs = (size_t)sources.count * node_count;
    OrderedTree *trees = POOL_ARRAY(pool, OrderedTree, node_count);
    Step *steps = pool_alloc_aligned(pool, pairs, sizeof(Step));
    uint32_t *step_of = pool_alloc_aligned(pool, pairs, sizeof(uint32_t));
    int64_t *costs = pool_alloc_aligned(pool, pairs, sizeof(int64_t));
    if (pool->failed) {
        return NULL;
    }
    for (size_t i = 0; i < sources.count; i++) {
        const size_t first = i * node_count;
        trees[sources.nodes[i]] = (OrderedTree){
            .tree = {steps + first, node_count, step_of + first}, .cost = costs + first};
    }
    return trees;
}

void ordered_tree_fill(OrderedTree *ordered, const TreeSearch *search, uint32_t *spare) {
    const Tree *found = &search->tree;
    const uint32_t count = found->step_count;
    /* Both by step of the search. */
    uint32_t *size = spare;
    uint32_t *next_child = spare + count; /* where its next child's subtree is to start */
    for (uint32_t at = 0; at < count; at++) {
        size[at] = 1;
    }
    for (uint32_t at = count; at-- > 1;) {
        size[found->steps[at].parent] += size[at];
    }
    for (uint32_t at = 0; at < count; at++) {
        Step step = found->steps[at];
        uint32_t place = 0;
        if (at > 0) {
            place = next_child[step.parent];
            next_child[step.parent] += size[at];
            step.parent = ordered->tree.step_of[found->steps[step.parent].node];
        }
        next_child[at] = place + 1;
        ordered->tree.steps[place] = step;
        ordered->tree.step_of[step.node] = place;
        ordered->cost[place] = search->cost[at];
    }
}

/* The steps that failed themselves, or whose link from their parent did. */
static uint32_t list_breaks(const OrderedTree *ordered, const Topology *topology, Outage outage,
                            uint32_t *breaks) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < outage.links.count; i++) {
        const uint32_t at = ordered_tree_step_over(ordered, topology, outage.links.links[i]);
        if (at != NO_INDEX) {
            breaks[count++] = at;
        }
    }
    for (uint32_t i = 0; i < outage.nodes.count; i++) {
        breaks[count++] = ordered->tree.step_of[outage.nodes.nodes[i]];
    }
    if (count > 1) {
        sort_indices(breaks, count);
    }
    return count;
}

uint32_t ordered_tree_cut(const OrderedTree *ordered, const Topology *topology, Outage outage,
                          uint32_t *spare, uint32_t *steps) {
    const Tree tree = ordered->tree;
    const uint32_t break_count = list_breaks(ordered, topology, outage, spare);
    uint32_t count = 0;
    uint32_t at = 0;
    for (uint32_t i = 0; i < break_count; i++) {
        const uint32_t top = spare[i];
        if (top < at) {
            continue; /* it lies in the subtree before */
        }
        /* The source has no route to break, even where it fails. */
        if (top > 0) {
            steps[count++] = top;
        }
        const uint32_t top_hops = tree.steps[top].hops;
        for (at = top + 1; at < tree.step_count && tree.steps[at].hops > top_hops; at++) {
            steps[count++] = at;
        }
    }
    return count;
}
