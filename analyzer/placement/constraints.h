/* How a placement stands against its problem's limits. */
#ifndef SDNSCOPE_PLACEMENT_CONSTRAINTS_H
#define SDNSCOPE_PLACEMENT_CONSTRAINTS_H

#include "placement/limit.h"
#include "placement/scorer.h"

Objectives limited_objectives(const Limits *limits);
/* Whether every limited objective is defined for k sites. */
bool limits_have_scores(const Problem *problem, uint32_t k);
bool limits_are_met(Placed *placed);
/* 0 where all are met; else the sum of the overshoots, each as a share of its ceiling. */
double limits_excess(Placed *placed);
/* About how many operations either takes. */
double limits_cost(const Problem *problem, uint32_t k);
/* With no scorer at hand. */
MUST_CHECK Error *placement_excess(const Problem *problem, const uint32_t *rows, uint32_t k,
                                   double *excess);
/* As " ms"; empty for a unit that is no word to put after a number. */
const char *limit_unit_suffix(Pool *pool, const Problem *problem, Limit limit);
/* As "cut-off at most 0 switches and latency-worst at most 5 ms". */
const char *limits_text(Pool *pool, const Problem *problem);

#endif
