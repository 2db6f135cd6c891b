/* What an enumeration has seen. Tallies merge in any order to the same bits, which is why threads,
 * ranks and a resumed run all agree. */
#ifndef SDNSCOPE_PLACEMENT_ENUMERATION_TALLY_H
#define SDNSCOPE_PLACEMENT_ENUMERATION_TALLY_H

#include "base/text.h"
#include "placement/enumeration/enumerate_kernel.h"
#include "placement/front.h"

typedef struct {
    double best;
    uint64_t best_rank; /* the highest of those that tie */
    double worst;
    uint64_t sum_low; /* of the scores, as a 128-bit count of 2^-44 of the ceiling */
    uint64_t sum_high;
    uint64_t within; /* 10 % of `guess` */
    double guess;    /* at the best, made beforehand */
    double ceiling;
    double bin_width;
    uint64_t histogram[HISTOGRAM_BINS][HISTOGRAM_COPIES];
} ScoreTally;

typedef struct {
    uint64_t chunks_done;
    uint64_t placements;
    bool stop; /* the time is up */
    size_t width;
    ScoreTally *scores; /* one for each objective */
    bool keeps_front;
    Front front;
} Tally;

/* An empty tally; failures are remembered by the pool. */
Tally tally_make(Pool *pool, size_t width, bool keeps_front);
void tally_set_scale(Tally *tally, size_t objective, double guess, double ceiling,
                     bool whole_numbers);
/* Empties `tally` and gives it the scales of `model`, which may be itself. */
void tally_reset(Tally *tally, const Tally *model);
void tally_merge(Tally *into, const Tally *from);

typedef struct {
    const double *raw;
    double scale;
    double offset;
    double *values; /* filled in */
} BatchColumn;

/* Adds `count` placements of consecutive ranks, with a column for each objective. */
void tally_add(Tally *tally, const EnumerateKernel *kernel, const BatchColumn *columns,
               size_t count, uint64_t first_rank);
double tally_mean(const Tally *tally, size_t objective);

/* For checkpoints and other ranks. Unpacking checks the size against the tally's width. */
void tally_pack(const Tally *tally, Text *bytes);
bool tally_unpack(const void *bytes, size_t size, Tally *tally);

#endif
