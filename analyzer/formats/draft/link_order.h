/* Brings together the listings of each pair of nodes. */
#ifndef SDNSCOPE_FORMATS_DRAFT_LINK_ORDER_H
#define SDNSCOPE_FORMATS_DRAFT_LINK_ORDER_H

#include "formats/draft/draft.h"

static inline uint32_t lower_end(const Link *link) {
    return link->source < link->target ? link->source : link->target;
}
static inline uint32_t higher_end(const Link *link) {
    return link->source < link->target ? link->target : link->source;
}

/* Renumbers the ends by `rank`, and sorts by the lower end, then the higher, then the order in the
 * file. Takes linear time. */
MUST_CHECK Error *draft_sort_links(Draft *draft, const uint32_t *rank);

#endif
