/* One figure or one table on the page. */
#ifndef SDNSCOPE_REPORT_PAGE_EXHIBITS_H
#define SDNSCOPE_REPORT_PAGE_EXHIBITS_H

#include "report/folder.h"

/* The figure has been drawn. */
MUST_CHECK Error *page_write_figure(FILE *out, Folder *folder, const StagedFigure *figure);
/* `label` is the name of the table's files. */
MUST_CHECK Error *page_write_table(FILE *out, Pool *pool, const char *title, const char *label,
                                   const Table *table, bool starts_open);

#endif
