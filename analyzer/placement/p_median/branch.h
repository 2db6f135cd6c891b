/* A branch of the search for a p-median is a smaller problem of the same form. A closed site leaves
 * the arcs, and an opened one becomes part of the caps. A client that must take one of its arcs
 * gets the total to beat as its cap. */
#ifndef SDNSCOPE_PLACEMENT_P_MEDIAN_BRANCH_H
#define SDNSCOPE_PLACEMENT_P_MEDIAN_BRANCH_H

#include "base/sort.h"
#include "placement/branch_and_bound/site_state.h"
#include "placement/budget.h"

/* The problem "choose k sites; each client pays for its cheapest arc to one, or its cap". */
typedef struct {
    uint32_t sites;
    uint32_t clients;
    size_t *first; /* clients + 1 offsets into the two lists */
    uint32_t *site;
    double *cost; /* each client's in rising order, and none above its cap */
    double *cap;
} Arcs;

typedef struct {
    Pool pool;
    Arcs arcs;
    uint32_t *free_sites;
    uint32_t free_count;
    uint32_t *opened; /* room for k */
    uint32_t opened_count;
    uint32_t wanted; /* how many more to open */
    uint8_t *state;  /* a SiteState by site; takes effect in median_branch_reduce */
    double bound;
    /* Where the relaxation stands. */
    double *multiplier; /* by client */
    double *share;      /* by site: how far it is open, from 0 to 1 */
    double balance;     /* how far multipliers move in a step, against shares */
} MedianBranch;

/* What multipliers say of the arcs: taking one lifts the bound by its site's rise, and by as much
 * as it costs over the client's multiplier. */
typedef struct {
    const double *rise; /* by site */
    double slack;       /* no better solution lifts the bound this much */
    double to_beat;
} ArcTest;

/* Makes an empty branch the whole problem, which works on `arcs` in place. */
MUST_CHECK Error *median_branch_root(const Arcs *arcs, uint32_t k, MedianBranch *root);
/* Frees what `to` held. */
MUST_CHECK Error *median_branch_copy(const MedianBranch *from, MedianBranch *to, Budget *budget);
/* Applies the states, and drops the arcs that fail `test`, unless that is NULL. */
void median_branch_reduce(MedianBranch *branch, const ArcTest *test, Budget *budget);
/* Makes `client` take one of its first `count` arcs. */
void median_branch_confine(MedianBranch *branch, uint32_t client, size_t count, double to_beat);
/* Writes the opened sites and the most open of the free ones, up to k, and returns how many.
 * `ranking` is room for one item a site. */
uint32_t median_branch_most_open(const MedianBranch *branch, Keyed *ranking, uint32_t *picks);

#endif
