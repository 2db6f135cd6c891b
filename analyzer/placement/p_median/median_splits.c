/* Closing one site of a dense network changes little, for its neighbour steps in. So a split is
 * about a neighbourhood. If a client is served half at cost 1 and half at cost 9, then either a
 * site within 5 of it is open, or all of those are closed, and both sides must give up the mix. */
#include "placement/p_median/median_splits.h"

#include "base/sort.h"
#include "placement/problem.h"

#include <stdlib.h>

static const double LEAST_DOUBT = 0.02;   /* a share this near to 0 or 1 counts as decided */
static const double DOUBTFUL_SHARE = 0.6; /* a site alone is best split at this share */
static const double READING_AN_OFFER = 3; /* in operations */

/* The offers under the client's mean cost. Its promise is how far the costs lie from that mean. */
static Split split_near(const MedianBranch *branch, uint32_t client, double to_beat, size_t *read) {
    const Offers *offers = &branch->offers;
    const size_t first = offers->first[client];
    const size_t end = offers->first[client + 1];
    const double price = branch->price[client];
    double unserved = 1;
    double mean = 0;
    size_t at = first;
    for (; at < end && offers->cost[at] < price; at++) {
        const double taken = smaller(unserved, branch->share[offers->site[at]]);
        mean += taken * offers->cost[at];
        unserved -= taken;
    }
    mean += unserved * price;
    *read += at - first;
    Split split = {.site = NO_INDEX, .client = client};
    double near = 0;
    for (at = first; at < end && offers->cost[at] < mean; at++) {
        const double share = branch->share[offers->site[at]];
        if (split.site == NO_INDEX || share > branch->share[split.site]) {
            split.site = offers->site[at];
        }
        near += share;
        split.promise += share * (mean - offers->cost[at]);
    }
    split.count = at - first;
    const bool confines = at < end || offers->cap[client] < to_beat;
    if (!confines || near < LEAST_DOUBT || near > 1 - LEAST_DOUBT) {
        split.promise = 0;
    }
    return split;
}

static Split split_of_one_site(const MedianBranch *branch) {
    uint32_t found = branch->free_sites[0];
    for (uint32_t i = 1; i < branch->free_count; i++) {
        const uint32_t site = branch->free_sites[i];
        if (fabs(branch->share[site] - DOUBTFUL_SHARE) <
            fabs(branch->share[found] - DOUBTFUL_SHARE)) {
            found = site;
        }
    }
    return (Split){.site = found, .client = NO_INDEX};
}

static int by_promise(const void *left, const void *right) {
    const Split *a = left;
    const Split *b = right;
    if (a->promise != b->promise) {
        return COMPARE(b->promise, a->promise);
    }
    return COMPARE(a->site, b->site);
}

uint32_t splits_list(const MedianBranch *branch, double to_beat, Split *splits, Budget *budget) {
    const Offers *offers = &branch->offers;
    for (uint32_t site = 0; site < offers->sites; site++) {
        splits[site].promise = 0;
    }
    size_t read = 0;
    for (uint32_t client = 0; client < offers->clients; client++) {
        const Split split = split_near(branch, client, to_beat, &read);
        if (split.promise > 0 && split.promise > splits[split.site].promise) {
            splits[split.site] = split;
        }
    }
    budget->operations -= READING_AN_OFFER * (double)read;
    uint32_t count = 0;
    for (uint32_t site = 0; site < offers->sites; site++) {
        if (splits[site].promise > 0) {
            splits[count++] = splits[site];
        }
    }
    if (count == 0) {
        splits[count++] = split_of_one_site(branch);
    }
    qsort(splits, count, sizeof *splits, by_promise);
    return count;
}

static bool is_one_site(const Split *split) {
    return split->client == NO_INDEX || split->count == 1;
}

void split_open(const Split *split, MedianBranch *branch, double to_beat, Budget *budget) {
    if (is_one_site(split)) {
        branch->state[split->site] = SITE_CHOSEN;
        median_branch_settle(branch, NULL, budget);
    } else {
        median_branch_confine(branch, split->client, split->count, to_beat);
    }
}

void split_close(const Split *split, MedianBranch *branch, Budget *budget) {
    const Offers *offers = &branch->offers;
    branch->state[split->site] = SITE_EXCLUDED;
    for (size_t i = 0; i < split->count; i++) {
        branch->state[offers->site[offers->first[split->client] + i]] = SITE_EXCLUDED;
    }
    median_branch_settle(branch, NULL, budget);
}
