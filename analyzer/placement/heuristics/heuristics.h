/* Searches that work for any objective and prove nothing. They pick among the free sites. */
#ifndef SDNSCOPE_PLACEMENT_HEURISTICS_HEURISTICS_H
#define SDNSCOPE_PLACEMENT_HEURISTICS_HEURISTICS_H

#include "placement/heuristics/walk.h"

/* Each writes `picked` positions among the free rows. */
typedef Error *(*Heuristic)(const HeuristicRequest *request, uint32_t *picks);

/* Swaps one site at a time, nearest first, while that helps; the best of the restarts. */
MUST_CHECK Error *search_swaps(const HeuristicRequest *request, uint32_t *picks);
/* Adds the most useful site, again and again. */
MUST_CHECK Error *search_greedy(const HeuristicRequest *request, uint32_t *picks);
/* Moves each site to the middle of its switches until none moves (Maranzana, 1964). */
MUST_CHECK Error *search_medoids(const HeuristicRequest *request, uint32_t *picks);
MUST_CHECK Error *search_random(const HeuristicRequest *request, uint32_t *picks);

#endif
