/* An approximate Pareto front, where placements are too many to list. */
#ifndef SDNSCOPE_PLACEMENT_HEURISTICS_FRONT_SEARCH_H
#define SDNSCOPE_PLACEMENT_HEURISTICS_FRONT_SEARCH_H

#include "placement/front.h"
#include "placement/heuristics/walk.h"

/* Placements as `picked` picks each; a front's tags count them from 0. */
typedef struct {
    uint32_t *picks;
    size_t count;
    size_t capacity;
} Archive;

/* Pareto local search: from the archive's placements, tries every swap of each member of the front.
 */
MUST_CHECK Error *search_front(const HeuristicRequest *request, const Objectives *objectives,
                               Archive *archive, Front *front);

#endif
