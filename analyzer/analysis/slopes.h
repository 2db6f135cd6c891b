/* The table `slopes`: how fast each scheme's mean time grows along a series of networks. */
#ifndef SDNSCOPE_ANALYSIS_SLOPES_H
#define SDNSCOPE_ANALYSIS_SLOPES_H

#include "analysis/estimates.h"
#include "base/table.h"

/* The mean times at each point of one series. */
typedef struct Growth Growth;

/* `runs` is 0 for no ranges. Otherwise a run must have the same draws at every point. */
MUST_CHECK Error *growth_make(Pool *pool, size_t most_points, size_t runs, Growth **growth);
void growth_add_point(Growth *growth, double x, const SchemeEstimates *estimates);

Table *slopes_add_table(Results *results);
/* `noisy` leaves out the ratio, where each point has its own sample. */
void slopes_add_row(Table *slopes, const char *variable, const Growth *growth, double level,
                    bool noisy, RangeCheck *check);

#endif
