/* What each result table holds, in words. */
#ifndef SDNSCOPE_REPORT_TABLE_TITLES_H
#define SDNSCOPE_REPORT_TABLE_TITLES_H

#include "base/pool.h"

/* A table without a title of its own goes by its name, as "Links". */
const char *table_title(Pool *pool, const char *command, const char *table);

#endif
