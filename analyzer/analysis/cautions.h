/* Says where a right number is fragile: in its range, or in the sources behind its interval. */
#ifndef SDNSCOPE_ANALYSIS_CAUTIONS_H
#define SDNSCOPE_ANALYSIS_CAUTIONS_H

#include "analysis/sampling.h"
#include "base/table.h"

#define NOTE_FEW_RUNS "few-runs"
#define NOTE_LENGTHS_FIXED "lengths-fixed"
#define NOTE_UNEVEN_SOURCES "uneven-sources"

/* A figure of the network as given, beside the range of its runs. */
typedef struct {
    const char *name;  /* "the reduction" */
    const char *place; /* "at depth 2" */
    const char *unit;
    double given;
    Interval range;
} RangedFigure;

/* Gathers one command's figures, so that all whose ranges leave them out share one warning. */
typedef struct {
    Results *results;
    size_t ranges;
    size_t outside;
    const char *first; /* as the warning words them */
    const char *furthest;
    double furthest_share;
} RangeCheck;

/* Add the main figure first. One without a value or a range is passed over. */
void range_check_add(RangeCheck *check, RangedFigure figure);
void range_check_warn(const RangeCheck *check);

/* Where ranges hold clearly less than their level, says how much, and how many runs are needed. */
void caution_few_runs(Notes *notes, Pool *pool, Severity severity, uint32_t runs, double level);

/* For an interval over all sources: warns where a few carry most of the traffic. `place` is "", or
 * names a part of the network, as " within 500 miles". */
void caution_uneven_sources(Results *results, const Flows *flows, const Sampling *sampling,
                            const char *place);

#endif
