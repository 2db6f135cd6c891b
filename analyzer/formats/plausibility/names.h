/* Checks of the nodes' names. */
#ifndef SDNSCOPE_FORMATS_PLAUSIBILITY_NAMES_H
#define SDNSCOPE_FORMATS_PLAUSIBILITY_NAMES_H

#include "formats/draft/draft.h"

/* Names such as 59.91, from a list of sites that was read as links. */
MUST_CHECK Error *check_coordinate_names(Draft *draft, const Topology *topology);
/* Two names that differ only in case, accents, spaces, punctuation or a number's zeros. */
MUST_CHECK Error *check_twin_names(Draft *draft, const Topology *topology);

#endif
