/* Findings that draw on several rows or tables, as the items of a list. */
#ifndef SDNSCOPE_REPORT_PAGE_FINDINGS_H
#define SDNSCOPE_REPORT_PAGE_FINDINGS_H

#include "report/folder.h"

/* Those of the section with that id, whose tables the run has. */
MUST_CHECK Error *page_write_findings(FILE *out, Folder *folder, const char *section);
/* A study's main results in brief, as a whole list. Each links to its section. */
MUST_CHECK Error *page_write_answers(FILE *out, Folder *folder);

#endif
