/* The ways to make a figure's data from a result table. */
#ifndef SDNSCOPE_REPORT_FIGURE_DATA_H
#define SDNSCOPE_REPORT_FIGURE_DATA_H

#include "report/figure.h"

/* `first`, and `second` if there is one, against `x`. Without such columns there is no figure. */
MUST_CHECK Error *gather_pairs(Plot *plot);
/* `first` and `second` for each name in `x`, in the order of `first`. */
MUST_CHECK Error *gather_ranked(Plot *plot);
/* Like gather_pairs, or gather_ranked for sites, where a simulation swept `x` or `swept`. */
MUST_CHECK Error *gather_swept(Plot *plot);
/* `first` and `second`, each sorted, against the share of the rows. */
MUST_CHECK Error *gather_shares(Plot *plot);
/* The slopes of the cumulative percentages `first` and `second`, over equal bins of `x`. */
MUST_CHECK Error *gather_density(Plot *plot);
/* `first` for each name in `x`, in the table's order. */
MUST_CHECK Error *gather_bars(Plot *plot);
/* The outages `x` with the greatest `first` above 0, from the worst down, and any `second`. */
MUST_CHECK Error *gather_worst_outages(Plot *plot);

/* Each of these knows the columns of its one table. */
MUST_CHECK Error *gather_sources(Plot *plot);
MUST_CHECK Error *gather_agreement(Plot *plot);
MUST_CHECK Error *gather_depths(Plot *plot);
MUST_CHECK Error *gather_tradeoff(Plot *plot);

/* `first` and `second`, each from the greatest down, with the bound of the table `needs`. */
MUST_CHECK Error *gather_utilisations(Plot *plot);

/* False only for a site that its table marks as no candidate. */
bool figure_row_is_candidate(const Table *table, size_t row);

#endif
