/* Can k sites keep every client's cost within a radius? Local search shows that they can, and
 * branch and bound that they cannot. */
#ifndef SDNSCOPE_PLACEMENT_P_CENTER_COVER_H
#define SDNSCOPE_PLACEMENT_P_CENTER_COVER_H

#include "base/random.h"
#include "placement/p_center/row_generation.h"

/* A bisection gives each question this many operations, and more in each later round. */
#define COVER_FIRST_EFFORT 5e7
#define COVER_EFFORT_GROWTH 4

/* What one question on some costs leaves for the next. */
typedef struct {
    ActiveRows rows;
    gsl_rng *random;
    uint32_t *picks; /* where the search starts: the last cover of the active clients */
    uint32_t count;
} Coverer;

typedef struct {
    double radius;
    uint32_t k;    /* from 1 to the sites */
    double effort; /* the most operations to spend */
    bool prove;    /* else only search */
    bool doubted;  /* a cover is unlikely, so the proof gets nearly all of the effort */
} CoverQuestion;

/* The coverer starts from the given picks, and grows in `pool`. */
MUST_CHECK Error *coverer_start(Pool *pool, const Costs *costs, uint64_t seed,
                                const uint32_t *picks, uint32_t count, Coverer *coverer);
/* Writes `picks` only where a cover is found. */
MUST_CHECK Error *cover_decide(Coverer *coverer, CoverQuestion question, Budget *budget,
                               uint32_t *picks, Cover *cover);
/* The next radius at which the active clients pose another question. */
double cover_next_radius(const Coverer *coverer, double radius, Budget *budget);

#endif
