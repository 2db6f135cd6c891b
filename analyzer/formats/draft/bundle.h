/* The parallel links between two nodes in one direction, and the one link that stands for them. */
#ifndef SDNSCOPE_FORMATS_DRAFT_BUNDLE_H
#define SDNSCOPE_FORMATS_DRAFT_BUNDLE_H

#include "formats/draft/draft.h"

/* Starts zeroed. Rates are summed in whole bit/s, which is exact. */
typedef struct {
    size_t count;
    DraftLink kept; /* the shortest, or the widest */
    double bandwidth_bps;
    double load_bps;
    double members;
    /* A length, a delay and a cost that some member gave, to compare the next with. */
    int64_t length_nm;
    int64_t delay_fs;
    double cost;
    bool unequal; /* two members differ in one of those */
} Bundle;

static inline bool bundle_sums(ParallelRule rule) {
    return rule == PARALLEL_UNSTATED || rule == PARALLEL_SUM;
}

/* Where the rule sums, `listed` must have no reverse fields. */
void bundle_add(Bundle *bundle, DraftLink listed, ParallelRule rule);
Link bundle_link(const Bundle *bundle, ParallelRule rule);
/* Whether two lengths or delays are both given, and differ by more than rounding. */
bool measures_differ(int64_t a, int64_t b);
/* The length or delay that stands for a link's two directions. */
int64_t measures_reconcile(int64_t a, int64_t b, Asymmetric rule);

#endif
