/* The maps' data: where the figure's own table has the nodes, one beside it has the links. */
#ifndef SDNSCOPE_REPORT_FIGURE_MAPS_H
#define SDNSCOPE_REPORT_FIGURE_MAPS_H

#include "report/figure.h"

/* Each controller's site, with its value of `first`. */
MUST_CHECK Error *gather_site_map(Plot *plot);
/* Each switch, with the number of its master. */
MUST_CHECK Error *gather_master_map(Plot *plot);
/* Each link, with the load and the utilisation of its busier direction. */
MUST_CHECK Error *gather_traffic_map(Plot *plot);
/* The same before steering. */
MUST_CHECK Error *gather_direct_traffic_map(Plot *plot);

#endif
