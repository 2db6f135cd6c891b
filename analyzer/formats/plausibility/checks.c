#include "formats/plausibility/checks.h"

#include "formats/plausibility/lengths.h"
#include "formats/plausibility/names.h"
#include "formats/plausibility/positions.h"
#include "formats/plausibility/totals.h"

typedef Error *(*PlausibilityCheck)(Draft *draft, const Topology *topology);

/* Each takes time in proportion to the network, warns at most once, and names the way out. */
static const PlausibilityCheck CHECKS[] = {
    check_summary_node,   check_summary_link, check_coordinate_names, check_twin_names,
    check_zero_positions, check_all_swapped,  check_one_swapped,      check_too_short,
    check_miles_are_km,   check_tiny_delays,
};

Error *draft_check_plausibility(Draft *draft, const Topology *topology) {
    for (size_t i = 0; i < COUNT_OF(CHECKS); i++) {
        TRY(CHECKS[i](draft, topology));
    }
    return pool_check(draft->pool);
}
