/* The bandwidth, the load and the cost of a link whose two directions differ. */
#ifndef SDNSCOPE_FORMATS_DRAFT_TWO_WAYS_H
#define SDNSCOPE_FORMATS_DRAFT_TWO_WAYS_H

#include "formats/draft/draft.h"

/* Starts zeroed but for its first two members, and counts what was done, for the report. */
typedef struct {
    Draft *draft;
    const Topology *topology;
    size_t differing; /* links */
    bool differs[LINK_COST + 1];
    const char *example;
    size_t one_way; /* links that the file closes in one direction */
    DraftLink first_one_way;
} TwoWays;

/* Readies a listing as its reader made it. A negative cost or bandwidth closes that direction, as
 * in pgRouting, and leaves a one-way listing of the other. False where both are closed. */
bool two_ways_open(Draft *draft, DraftLink *listed);
/* One direction of a listing, as a one-way listing. */
DraftLink two_ways_one(DraftLink listed, bool backward);
/* For two headings of one rate, of which only `stated` gives a unit other than Mbit/s. */
MAKES_ERROR Error *two_ways_unit_missing(const char *stated, const char *bare);

/* Gives `link` the fields of its way back. Both have the same source. */
void two_ways_join(Draft *draft, Link *link, const Link *back);
/* Applies --asymmetric, where it is given. `last` is the link's last listing. */
void two_ways_settle(TwoWays *ways, Link *link, const DraftLink *last);
MUST_CHECK Error *two_ways_report(const TwoWays *ways);

#endif
