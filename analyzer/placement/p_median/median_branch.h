/* A branch of the search for a p-median is a smaller problem of the same form. A closed site leaves
 * the offers, and an opened one becomes part of the caps. A client that must take one of its offers
 * gets the total to beat as its cap. */
#ifndef SDNSCOPE_PLACEMENT_P_MEDIAN_MEDIAN_BRANCH_H
#define SDNSCOPE_PLACEMENT_P_MEDIAN_MEDIAN_BRANCH_H

#include "base/sort.h"
#include "placement/branch_and_bound/site_state.h"
#include "placement/budget.h"
#include "placement/p_median/offers.h"

typedef struct {
    Pool pool;
    Offers offers;
    uint32_t *free_sites;
    uint32_t free_count;
    uint32_t *opened; /* room for k */
    uint32_t opened_count;
    uint32_t wanted; /* how many more to open */
    uint8_t *state;  /* a SiteState by site; takes effect in median_branch_settle */
    double bound;
    /* Where the relaxation stands. */
    double *price;  /* by client */
    double *share;  /* by site: how far it is open, from 0 to 1 */
    double balance; /* how far prices move in a step, against shares */
} MedianBranch;

/* What prices say of the offers: taking one lifts the bound by its site's rise, and by as much as
 * it costs over the client's price. */
typedef struct {
    const double *rise; /* by site */
    double slack;       /* no better solution lifts the bound this much */
    double to_beat;
} OfferTest;

/* A bound at or above this rules out any total under `total`, if all are multiples of `grain`. */
double median_cutoff(double total, double grain);
/* No total lies between a bound and the next multiple of the grain. */
double median_round_up(double bound, double grain);

/* Makes an empty branch the whole problem, which works on `offers` in place. */
MUST_CHECK Error *median_branch_root(const Offers *offers, uint32_t k, MedianBranch *root);
/* Frees what `to` held. */
MUST_CHECK Error *median_branch_copy(const MedianBranch *from, MedianBranch *to, Budget *budget);
/* Applies the states, and drops the offers that fail `test`, unless that is NULL. */
void median_branch_settle(MedianBranch *branch, const OfferTest *test, Budget *budget);
/* Makes `client` take one of its first `count` offers. */
void median_branch_confine(MedianBranch *branch, uint32_t client, size_t count, double to_beat);
/* Writes the opened sites and the most open of the free ones, up to k, and returns how many.
 * `ranking` is room for one item a site. */
uint32_t median_branch_most_open(const MedianBranch *branch, Keyed *ranking, uint32_t *picks);

#endif
