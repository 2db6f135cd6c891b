/* What a node of a search tree has decided about a site. */
#ifndef SDNSCOPE_PLACEMENT_BRANCH_AND_BOUND_SITE_STATE_H
#define SDNSCOPE_PLACEMENT_BRANCH_AND_BOUND_SITE_STATE_H

/* Zeroed memory is undecided. */
typedef enum { SITE_UNDECIDED, SITE_CHOSEN, SITE_EXCLUDED } SiteState;

#endif
