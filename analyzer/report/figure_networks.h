/* The figure of `compare`: each network's reductions, with as many names as fit. */
#ifndef SDNSCOPE_REPORT_FIGURE_NETWORKS_H
#define SDNSCOPE_REPORT_FIGURE_NETWORKS_H

#include "report/figure.h"

/* `first` and `second` against `x`, on a logarithmic axis. */
MUST_CHECK Error *gather_networks(Plot *plot);

#endif
