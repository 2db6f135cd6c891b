/* The order in which a reader wants the outages. */
#ifndef SDNSCOPE_REPORT_OUTAGE_ORDER_H
#define SDNSCOPE_REPORT_OUTAGE_ORDER_H

#include "base/table.h"

/* A copy of the table `outages`, by the traffic lost and then by the slowest recovery. */
MUST_CHECK Error *outages_worst_first(Pool *pool, const Table *outages, Table *ordered);

#endif
