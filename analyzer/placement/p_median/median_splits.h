/* The ways to divide a p-median branch in two. */
#ifndef SDNSCOPE_PLACEMENT_P_MEDIAN_MEDIAN_SPLITS_H
#define SDNSCOPE_PLACEMENT_P_MEDIAN_MEDIAN_SPLITS_H

#include "placement/p_median/median_branch.h"

/* Either some site of a group is open, or none is. */
typedef struct {
    uint32_t site;   /* the group's most open */
    uint32_t client; /* the group is its first `count` offers; NO_INDEX for the site alone */
    size_t count;
    double promise;
} Split;

/* Writes the most promising splits first, at most one about each site, and returns how many: at
 * least 1. `splits` has room for one a site. */
uint32_t splits_list(const MedianBranch *branch, double to_beat, Split *splits, Budget *budget);
void split_open(const Split *split, MedianBranch *branch, double to_beat, Budget *budget);
void split_close(const Split *split, MedianBranch *branch, Budget *budget);

#endif
