/* What one outage does to the flows, and how long they take to recover. docs/routing.md gives the
 * timing model. */
#ifndef SDNSCOPE_ROUTING_RECOVERY_H
#define SDNSCOPE_ROUTING_RECOVERY_H

#include "routing/aftermath.h"
#include "routing/ordered_tree.h"

/* The ways to recover: each scheme's new route, or detours around what failed. */
enum { LOCAL_REPAIR = SCHEME_COUNT, RECOVERY_WAYS };

/* The flows that recover in one way. */
typedef struct {
    uint64_t flows;
    double weight;
    double weighted_sum_ms;
    double worst_ms;
} Recovered;

typedef struct {
    uint64_t flows[FATE_COUNT]; /* the untouched are not counted */
    double lost_weight;
    Recovered by_way[RECOVERY_WAYS];
} OutageTally;

uint64_t outage_tally_lost(const OutageTally *tally);
/* The flows whose route broke: those rerouted and those lost. */
uint64_t outage_tally_hit(const OutageTally *tally);
void outage_tally_merge(OutageTally *all, const OutageTally *more);

/* Both are NaN where no flow recovers. */
double recovered_mean_ms(const Recovered *recovered);
double recovered_worst_ms(const Recovered *recovered);

/* One thread's memory, which borrows that thread's `routes`. NULL where the pool failed. */
typedef struct RecoverySpace RecoverySpace;
RecoverySpace *recovery_space_make(Pool *pool, FailureRoutes *routes);

/* An outage whose flows are being counted. */
typedef struct {
    Aftermath after;
    double detection_ms;
    Pool *pool;
    double **detour_ms; /* by the node that a detour leaves, then by its end; NULL until needed */
    OutageTally tally;
} Recovery;

/* Adds the flows of `sources`, in order. `kept` has their old routes, as from ordered_trees_make.
 * The time goes by the routes that break. */
MUST_CHECK Error *recovery_tally(Recovery *recovery, const OrderedTree *kept, NodeSet sources,
                                 RecoverySpace *space);

#endif
