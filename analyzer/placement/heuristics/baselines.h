/* The simple rules that placement papers compare against, each a Heuristic. They ignore the
 * objective, the limits and the nodes' weights. Scores that differ only by rounding tie, and a tie
 * goes to the first name. */
#ifndef SDNSCOPE_PLACEMENT_HEURISTICS_BASELINES_H
#define SDNSCOPE_PLACEMENT_HEURISTICS_BASELINES_H

#include "placement/heuristics/walk.h"

/* Adds the site farthest from those chosen, again and again (Gonzalez, 1985). It starts from the
 * required sites, or else from the site with the least worst latency. */
MUST_CHECK Error *search_farthest_first(const HeuristicRequest *request, uint32_t *picks);
/* The sites with the most links. */
MUST_CHECK Error *search_degree(const HeuristicRequest *request, uint32_t *picks);
/* The sites with the least sum of latencies to the switches. */
MUST_CHECK Error *search_closeness(const HeuristicRequest *request, uint32_t *picks);
/* The sites that the most data routes between two other switches cross. Each ordered pair has the
 * one route in force, so tied routes do not share the count. */
MUST_CHECK Error *search_betweenness(const HeuristicRequest *request, uint32_t *picks);

#endif
