/* A figure is a small table and a gnuplot template. A script holds only our own constants and
 * numbers; users' names reach gnuplot through the table, as data. */
#ifndef SDNSCOPE_REPORT_FIGURE_H
#define SDNSCOPE_REPORT_FIGURE_H

#include "base/text.h"
#include "report/report.h"

typedef struct Figure Figure;

typedef struct {
    Folder *folder;
    const Figure *figure;
    const Table *from;
    const char *file; /* the name of its files */
    Results data;     /* its one table; without rows there is no figure */
    Text settings;    /* gnuplot variables beyond the figure's own */
} Plot;

struct Figure {
    const char *name;
    const char *command;
    const char *table;
    const char *script; /* in reports/templates/ */
    Error *(*gather)(Plot *plot);
    const char *caption;
    const char *x_title;
    const char *y_title;
    const char *x; /* columns of the table; for a ranked figure, x holds the names */
    const char *first;
    const char *second;
};

/* A name as gnuplot's CSV reader must be given it to show it unchanged: cut to a length that fits,
 * with octal escapes for what it would misread. Map labels are decoded twice. */
const char *gnuplot_label(Pool *pool, const char *name, bool on_map);

MUST_CHECK Error *gather_pairs(Plot *plot);
MUST_CHECK Error *gather_ranked(Plot *plot);
MUST_CHECK Error *gather_sources(Plot *plot);
MUST_CHECK Error *gather_agreement(Plot *plot);
/* Like gather_pairs, or gather_ranked for sites, where a simulation swept the figure's x. */
MUST_CHECK Error *gather_swept(Plot *plot);
MUST_CHECK Error *gather_tradeoff(Plot *plot);
MUST_CHECK Error *gather_shares(Plot *plot);
MUST_CHECK Error *gather_gains(Plot *plot);
MUST_CHECK Error *gather_front(Plot *plot);
MUST_CHECK Error *gather_site_map(Plot *plot);
MUST_CHECK Error *gather_master_map(Plot *plot);

#endif
