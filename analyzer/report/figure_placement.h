/* The data of the figures of `place` that are not maps. */
#ifndef SDNSCOPE_REPORT_FIGURE_PLACEMENT_H
#define SDNSCOPE_REPORT_FIGURE_PLACEMENT_H

#include "report/figure.h"

/* Each objective's best score against k. */
MUST_CHECK Error *gather_gains(Plot *plot);
/* The front's first two objectives, with a series for each k, over the table `cloud`. */
MUST_CHECK Error *gather_front(Plot *plot);
/* The first labels of `score`, on its first objective. */
MUST_CHECK Error *gather_gaps(Plot *plot);

#endif
