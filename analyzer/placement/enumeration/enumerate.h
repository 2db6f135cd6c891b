/* Visits placements by rank, a chunk at a time.
 *
 * Ranks count subsets of the free sites in colexicographic order of the reversed list, so the
 * highest rank is the first placement by name. A placement is a beginning and an ending of its last
 * few sites. For separable objectives every ending's costs are tabled once; a beginning's valid
 * endings are then the first rows of that table, and one vector loop scores them all. Under
 * limits, placements are scored one by one, and only those that meet them are tallied. */
#ifndef SDNSCOPE_PLACEMENT_ENUMERATION_ENUMERATE_H
#define SDNSCOPE_PLACEMENT_ENUMERATION_ENUMERATE_H

#include "placement/costs.h"
#include "placement/enumeration/tally.h"

typedef struct Enumeration Enumeration;

/* The ways to choose k of n, as a double so that it cannot overflow. */
double choices(uint32_t n, uint32_t k);
/* About how many operations all placements of k would take. */
double enumeration_cost(const Problem *problem, const Objectives *objectives, uint32_t k);

/* Fails past 2^63 placements. */
MUST_CHECK Error *enumeration_make(Pool *pool, const Problem *problem, const Objectives *objectives,
                                   uint32_t k, size_t workers, Enumeration **enumeration);
uint64_t enumeration_placements(const Enumeration *enumeration);
/* Each takes some milliseconds. */
uint64_t enumeration_chunks(const Enumeration *enumeration);
void enumeration_visit(const Enumeration *enumeration, uint64_t chunk, size_t worker, Tally *tally);
/* Writes the k rows of the placement with this rank. */
void enumeration_placement(const Enumeration *enumeration, uint64_t rank, uint32_t *rows);

#endif
