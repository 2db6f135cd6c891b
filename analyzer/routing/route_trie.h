/* Joins routes from one source, taken from different searches, into one tree in which they share
 * their common beginnings. S A B and S C A give the steps S, A, B, C and A again: a node may recur.
 */
#ifndef SDNSCOPE_ROUTING_ROUTE_TRIE_H
#define SDNSCOPE_ROUTING_ROUTE_TRIE_H

#include "graph/tree.h"

/* Steps; 0 for none. */
typedef struct {
    uint32_t first_child;
    uint32_t next_sibling;
} StepKin;

typedef struct {
    Pool *pool;
    uint32_t node_count;
    Tree routes; /* so far */
    size_t step_capacity;
    StepKin *kin; /* by step */
    size_t kin_capacity;
    uint32_t *trail;
    const Tree *donor;
    uint32_t *copies; /* by step of the donor: the same step here, or 0 while it is not known */
    size_t copy_capacity;
} RouteTrie;

/* One trie serves one source after another. Failures are remembered by the pool. */
RouteTrie route_trie_make(Pool *pool, uint32_t node_count);
MUST_CHECK Error *route_trie_start(RouteTrie *trie, uint32_t source);
/* Names the tree, of the same source, that routes are taken from until the next call. */
MUST_CHECK Error *route_trie_take_from(RouteTrie *trie, const Tree *donor);
/* Adds the donor's route to `target`, in the time of the steps not yet taken from it. */
MUST_CHECK Error *route_trie_add(RouteTrie *trie, uint32_t target);
/* The result lasts as long as the pool. */
MUST_CHECK Error *route_trie_finish(const RouteTrie *trie, Tree *routes);

#endif
