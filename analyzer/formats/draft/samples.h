/* A log of pings lists a pair many times, as samples of one link and not as parallel links. */
#ifndef SDNSCOPE_FORMATS_DRAFT_SAMPLES_H
#define SDNSCOPE_FORMATS_DRAFT_SAMPLES_H

#include "formats/draft/draft.h"

/* How often the pairs are listed, in one direction. */
typedef struct {
    size_t least;
    size_t most;
} Listings;

MUST_CHECK Error *draft_count_listings(Draft *draft, Listings *listings);
/* Where a pair is listed again, keeps each pair's median. Both directions are pooled, unless
 * --asymmetric is to choose between them. */
MUST_CHECK Error *draft_keep_medians(Draft *draft);

#endif
