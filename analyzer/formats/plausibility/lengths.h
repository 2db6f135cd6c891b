/* Checks of the links' lengths and delays, mostly against the great circles between their ends. */
#ifndef SDNSCOPE_FORMATS_PLAUSIBILITY_LENGTHS_H
#define SDNSCOPE_FORMATS_PLAUSIBILITY_LENGTHS_H

#include "formats/draft/draft.h"

/* Links shorter than the great circle, or quicker than light along it. */
MUST_CHECK Error *check_too_short(Draft *draft, const Topology *topology);
/* Lengths that were taken as miles, and fit the coordinates as kilometres. */
MUST_CHECK Error *check_miles_are_km(Draft *draft, const Topology *topology);
/* Delays that are too small for a wide-area network, or for any, so that their unit is in doubt. */
MUST_CHECK Error *check_tiny_delays(Draft *draft, const Topology *topology);

#endif
