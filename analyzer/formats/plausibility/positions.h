/* Checks of the nodes' coordinates. */
#ifndef SDNSCOPE_FORMATS_PLAUSIBILITY_POSITIONS_H
#define SDNSCOPE_FORMATS_PLAUSIBILITY_POSITIONS_H

#include "formats/draft/draft.h"

/* Nodes at 0,0, which geocoders and spreadsheets write for an unknown place. */
MUST_CHECK Error *check_zero_positions(Draft *draft, const Topology *topology);
/* A network that lies on ice or open ocean unless latitude and longitude are swapped. */
MUST_CHECK Error *check_all_swapped(Draft *draft, const Topology *topology);
/* A node far from the rest that would lie among them with its coordinates swapped. */
MUST_CHECK Error *check_one_swapped(Draft *draft, const Topology *topology);

#endif
