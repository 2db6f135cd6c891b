/* Runs an enumeration to its end, in rounds: over threads, over a cluster's ranks, and across
 * kills. */
#ifndef SDNSCOPE_PLACEMENT_ENUMERATION_EXHAUSTIVE_H
#define SDNSCOPE_PLACEMENT_ENUMERATION_EXHAUSTIVE_H

#include "placement/enumeration/enumerate.h"

/* What a long job needs from the program. Any function may be NULL. */
typedef struct {
    void *context;
    void (*announce)(void *context, const char *line);
    /* `*bytes` stays NULL where there is no checkpoint; else it comes from `pool`. */
    Error *(*load)(void *context, Pool *pool, const char *key, const void **bytes, size_t *size);
    Error *(*save)(void *context, const char *key, const void *bytes, size_t size);
    double checkpoint_every_s;
    /* In a cluster: gives every rank the bytes of rank `from`, allocated from `pool`. */
    Error *(*broadcast)(void *context, Pool *pool, uint32_t from, const void **bytes, size_t *size);
    uint32_t rank;
    uint32_t ranks; /* 0 or 1 outside a cluster */
} Host;

typedef struct {
    Objectives objectives;
    uint32_t k;
    const double *guesses; /* at each objective's best; a wrong one costs a second pass */
    bool keeps_front;
    double deadline_s;
} ExhaustiveRequest;

typedef struct {
    Enumeration *enumeration;
    Tally tally;
    bool complete;
    bool shares_known; /* those within 10 % of the best */
} Enumerated;

/* The result lives in `pool`. Memory does not grow with the placements, a front apart. */
MUST_CHECK Error *exhaustive_run(Pool *pool, const Problem *problem,
                                 const ExhaustiveRequest *request, const Host *host,
                                 Enumerated *enumerated);

#endif
