/* The routes from one source before any outage, with the steps in depth-first order. A subtree is
 * then one stretch of steps, so what an outage cuts off is found without a look at the rest.
 *
 *     A - B - C      The steps are A B C D E. A failure of the link from A to B cuts off B and
 *     |   |          the steps after it, up to the first that has no more hops than B.
 *     E   D
 */
#ifndef SDNSCOPE_ROUTING_ORDERED_TREE_H
#define SDNSCOPE_ROUTING_ORDERED_TREE_H

#include "routing/outage.h"

typedef struct {
    Tree tree;
    int64_t *cost; /* by step */
} OrderedTree;

enum { ORDERED_TREE_BYTES_A_NODE = sizeof(Step) + sizeof(uint32_t) + sizeof(int64_t) };

/* By node, with room for a tree from each of `sources` and no steps for the others; NULL where the
 * pool failed. */
OrderedTree *ordered_trees_make(Pool *pool, uint32_t node_count, NodeSet sources);
/* From the last tree of `search`, which reaches every node. `spare` has room for two numbers a
 * node. */
void ordered_tree_fill(OrderedTree *ordered, const TreeSearch *search, uint32_t *spare);

/* The step that `link` leads to, or NO_INDEX where no route takes it. */
static inline uint32_t ordered_tree_step_over(const OrderedTree *ordered, const Topology *topology,
                                              uint32_t link) {
    const uint32_t at_source = ordered->tree.step_of[topology->links[link].source];
    const uint32_t at_target = ordered->tree.step_of[topology->links[link].target];
    const uint32_t later = at_source > at_target ? at_source : at_target;
    return ordered->tree.steps[later].link == link ? later : NO_INDEX;
}

/* Whether the outage breaks any route. Inline, as most links of a dense network break none. */
static inline bool ordered_tree_is_cut(const OrderedTree *ordered, const Topology *topology,
                                       Outage outage) {
    for (uint32_t i = 0; i < outage.links.count; i++) {
        if (ordered_tree_step_over(ordered, topology, outage.links.links[i]) != NO_INDEX) {
            return true;
        }
    }
    return outage.nodes.count > 0;
}

/* Lists in order the steps whose routes the outage breaks, and returns how many. `steps` has room
 * for a number a node, and `spare` for one for each link and node of the outage. */
uint32_t ordered_tree_cut(const OrderedTree *ordered, const Topology *topology, Outage outage,
                          uint32_t *spare, uint32_t *steps);

#endif
