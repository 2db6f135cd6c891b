/* A figure is a small table and a gnuplot template. A script holds only our own constants and
 * numbers; users' names reach gnuplot through the table, as data. */
#ifndef SDNSCOPE_REPORT_FIGURE_H
#define SDNSCOPE_REPORT_FIGURE_H

#include "base/text.h"
#include "report/folder.h"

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
    const char
        *name; /* its files are fig-NAME.*; of rows with one name, the first with data wins */
    const char *command; /* with `table`, what it is drawn from */
    const char *table;
    const char *needs;  /* another table of the command, without which there is no figure */
    const char *script; /* reports/templates/SCRIPT.gp */
    Error *(*gather)(Plot *plot); /* makes the script's data from the table */
    const char *caption;
    const char *x_title; /* NULL where there is none, or `gather` sets it */
    const char *y_title;
    /* Columns of the table. Each `gather` says which of them it reads. */
    const char *x;
    const char *first;
    const char *second;
    const char *swept; /* what a simulation must have varied, if that is not `x` */
};

#endif
