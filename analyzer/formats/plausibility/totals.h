/* Checks for a table's totals that were read as part of the network. */
#ifndef SDNSCOPE_FORMATS_PLAUSIBILITY_TOTALS_H
#define SDNSCOPE_FORMATS_PLAUSIBILITY_TOTALS_H

#include "formats/draft/draft.h"

/* A node whose link to each other node is the sum or the mean of that node's other links. */
MUST_CHECK Error *check_summary_node(Draft *draft, const Topology *topology);
/* A link, joined to no other, that is the sum or the mean of the others. */
MUST_CHECK Error *check_summary_link(Draft *draft, const Topology *topology);

#endif
