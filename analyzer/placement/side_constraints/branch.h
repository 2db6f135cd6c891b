/* A node of the search tree: the free sites that are chosen, excluded, or undecided. */
#ifndef SDNSCOPE_PLACEMENT_SIDE_CONSTRAINTS_BRANCH_H
#define SDNSCOPE_PLACEMENT_SIDE_CONSTRAINTS_BRANCH_H

#include "placement/branch_and_bound/site_tree.h"
#include "placement/budget.h"
#include "placement/limit.h"
#include "placement/scorer.h"

typedef struct {
    const Problem *problem;
    uint32_t sites;
    SiteTree tree;
    bool *in_set; /* sites to be scored together */
    uint32_t *picks;
    uint32_t *rows;
    Scorer *scorer;
    Budget budget;
} Branch;

MUST_CHECK Error *branch_make(Pool *pool, const Problem *problem, uint32_t picked, Budget budget,
                              Branch *branch);
/* Makes `in_set` the chosen sites. */
void branch_set_chosen(Branch *branch);
/* Whether `in_set` with the required sites is over the limit; `if_empty` where there is no site. */
bool branch_set_exceeds(Branch *branch, Limit limit, bool if_empty);
/* Assigns the switches to those sites, of which there is one at least. Sets `picks`. */
Placed branch_assign_set(Branch *branch);

#endif
