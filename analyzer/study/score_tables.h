/* The tables of `score`: each placement beside the best, and each label's gaps summed up. */
#ifndef SDNSCOPE_STUDY_SCORE_TABLES_H
#define SDNSCOPE_STUDY_SCORE_TABLES_H

#include "base/table.h"

/* One placement on one objective. NaN stands for "no value". */
typedef struct {
    size_t position; /* its row in the file; the methods' placements come after those */
    const char *network;
    uint32_t sample; /* networks with the same content share one, and count once in an interval */
    bool is_repeat;  /* of a score on such a twin, so the summaries leave it out */
    const char *label;
    uint32_t k;
    const char *objective;
    const char *unit;
    const char *controllers;
    const char *status;
    bool is_feasible;
    double value;
    double value_bound; /* under capacities, other masters might bring the value down to this */
    double best;
    double bound;
    bool proven;
} ScoreRow;

typedef struct {
    ScoreRow *items;
    size_t count;
    size_t capacity;
    bool used_restarts; /* some search did */
} ScoreRows;

/* Whether two values differ by no more than the order of a sum's terms could explain. */
bool score_ties(double value, double best);

/* Adds scores, summary and sizes. `level` is 0.95 for 95 %. */
MUST_CHECK Error *score_tables_add(Results *results, const ScoreRows *scores, double level);

#endif
