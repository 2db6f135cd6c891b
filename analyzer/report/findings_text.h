/* A run's main findings as plain sentences. They are the page's, without its markup. */
#ifndef SDNSCOPE_REPORT_FINDINGS_TEXT_H
#define SDNSCOPE_REPORT_FINDINGS_TEXT_H

#include "report/folder.h"

/* A blank line, and then a paragraph for each; nothing where the run has none. */
MUST_CHECK Error *findings_print(FILE *out, Pool *pool, const Report *report);

#endif
