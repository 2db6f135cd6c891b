/* The parts of index.html. Each fills one {{slot}} of reports/templates/page.html. */
#ifndef SDNSCOPE_REPORT_PAGE_H
#define SDNSCOPE_REPORT_PAGE_H

#include "report/report.h"

MUST_CHECK Error *page_write_findings(FILE *out, Folder *folder);
MUST_CHECK Error *page_write_map(FILE *out, Folder *folder);

#endif
