/* What a sweep has found, and the figures that its tables and notes share. */
#ifndef SDNSCOPE_SWEEP_FINDINGS_H
#define SDNSCOPE_SWEEP_FINDINGS_H

#include "analysis/cautions.h"
#include "base/sort.h"
#include "sweep/request.h"

typedef struct {
    const Network *network;
    const SweepRequest *request;
    Results *results;
    NodeSet listed; /* the candidates, then the other nodes; each part is sorted */
    NodeSet sites;  /* the candidates alone, which are all that is summed up */
    NodeSet sources;
    uint32_t population; /* the nodes that start flows, of which `sources` may be a sample */
    SiteScores *scores;  /* by position in `listed` */
    Interval *gaps;      /* to the best candidate, where a sampled mean ranks the sites; or NULL */
    SiteScores *run_scores; /* run * sites + position */
    Keyed *ranking;
    uint32_t shown; /* the first of `ranking`; only they are sure to have scores and gaps */
    double *column; /* room for a value of every site */
    double *before; /* room for a reduction's terms in every run */
    double *after;
    double *spare;
    RangeCheck *check;
} Sweep;

/* A position is one in `listed`. */
const char *sweep_site_name(const Sweep *sweep, size_t position);

/* Of sites that tie, the first. */
size_t scores_best(const SiteScores *scores, size_t count, Score score);
/* Fills and returns `column`. */
const double *scores_column(const SiteScores *scores, size_t count, Score score, double *column);
/* The source-routed score that matches a hop-by-hop one. */
Score score_counterpart(Score hop_by_hop);
double scores_reduction(const SiteScores *site, Score hop_by_hop);

Interval sweep_sample_interval(const Sweep *sweep, double value, double sd);
Interval sweep_sample_reduction(const Sweep *sweep, const SiteScores *site);
bool sweep_can_judge_ranks(const Sweep *sweep);
bool sweep_could_be_best(const Sweep *sweep, size_t position);

#endif
