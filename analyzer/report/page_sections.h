/* The body of the page: a section for each question that the run answers. */
#ifndef SDNSCOPE_REPORT_PAGE_SECTIONS_H
#define SDNSCOPE_REPORT_PAGE_SECTIONS_H

#include "report/folder.h"

/* A link to each section, where there are several. */
MUST_CHECK Error *page_write_contents(FILE *out, Folder *folder);
MUST_CHECK Error *page_write_sections(FILE *out, Folder *folder);
/* The figures and tables that belong to no question. */
MUST_CHECK Error *page_write_unclaimed(FILE *out, Folder *folder);

#endif
