/* A node of the search tree: the free sites that are chosen, banned, or still open. */
#ifndef SDNSCOPE_PLACEMENT_SIDE_CONSTRAINTS_BRANCH_H
#define SDNSCOPE_PLACEMENT_SIDE_CONSTRAINTS_BRANCH_H

#include "placement/branch_and_bound/site_state.h"
#include "placement/budget.h"
#include "placement/limit.h"
#include "placement/scorer.h"

typedef struct {
    const Problem *problem;
    uint32_t sites;
    SiteState *state;
    uint32_t *trail; /* the sites that are not open, in the order they were decided */
    uint32_t decided;
    uint32_t wanted; /* how many more must be chosen */
    bool *in_set;    /* sites to be scored together */
    uint32_t *picks;
    uint32_t *rows;
    Scorer *scorer;
    Budget budget;
} Branch;

MUST_CHECK Error *branch_make(Pool *pool, const Problem *problem, uint32_t picked, Budget budget,
                              Branch *branch);
void branch_choose(Branch *branch, uint32_t site);
void branch_ban(Branch *branch, uint32_t site);
/* Undoes all back to the last choice, and bans that site. False where no choice is left. */
bool branch_backtrack(Branch *branch);
/* Makes `in_set` the chosen sites. */
void branch_set_chosen(Branch *branch);
/* Whether `in_set` with the required sites is over the limit; `if_empty` where there is no site. */
bool branch_set_exceeds(Branch *branch, Limit limit, bool if_empty);
/* Assigns the switches to those sites, of which there is one at least. Sets `picks`. */
Placed branch_assign_set(Branch *branch);

#endif
