/* Checks that what was read is plausible as a network, whatever its format. */
#ifndef SDNSCOPE_FORMATS_PLAUSIBILITY_CHECKS_H
#define SDNSCOPE_FORMATS_PLAUSIBILITY_CHECKS_H

#include "formats/draft/draft.h"

/* Adds warnings to the draft and changes nothing else. `topology` is merged but not yet measured,
 * so that its lengths and coordinates are all the file's own. */
MUST_CHECK Error *draft_check_plausibility(Draft *draft, const Topology *topology);

#endif
