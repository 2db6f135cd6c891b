/* Paths that keep apart, found as a minimum-cost flow of two units (Suurballe).
 *
 * Removing the shortest path and searching again can fail where a pair exists. Here the second unit
 * may instead go backward along the first, which cancels that link for both.
 *
 *     S --1-- A --3--+      The first unit takes S A B T, of cost 3, which blocks all others.
 *     |       |      |      The second takes S B A T, for 3 - 1 + 3.
 *     |       1      |      A to B cancels, which leaves the pair S A T and S B T, of cost 8.
 *     |       |      |
 *     +--3--- B --1- T
 *
 * Each node is split into a way in and a way out, and the edge between them limits how many units
 * may pass through it. */
#ifndef SDNSCOPE_ROUTING_DISJOINT_H
#define SDNSCOPE_ROUTING_DISJOINT_H

#include "routing/path.h"

/* The two paths of least total cost, the cheaper first, that share no link, or no node but their
 * ends. The list is empty where there is no such pair. All memory comes from `pool`. */
MUST_CHECK Error *disjoint_pair(Pool *pool, const Graph *graph, uint32_t source, uint32_t target,
                                bool by_node, PathList *list);
/* Whether some loopless path from `source` to `target` passes through `via`. Either of those two
 * is taken to be passable. A link with one arc counts both ways, as the question is NP-hard
 * otherwise; so with such links only a no is certain. */
MUST_CHECK Error *can_pass_through(const Graph *graph, uint32_t source, uint32_t target,
                                   uint32_t via, bool *possible);

#endif
