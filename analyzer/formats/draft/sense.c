#include "formats/draft/sense.h"

#include "formats/draft/sense_lengths.h"
#include "formats/draft/sense_names.h"
#include "formats/draft/sense_positions.h"
#include "formats/draft/sense_totals.h"

typedef Error *(*SenseCheck)(Draft *draft, const Topology *topology);

/* Each takes time in proportion to the network, warns at most once, and names the way out. */
static const SenseCheck CHECKS[] = {
    sense_summary_node,   sense_summary_link, sense_coordinate_names, sense_twin_names,
    sense_zero_positions, sense_all_swapped,  sense_one_swapped,      sense_too_short,
    sense_miles_are_km,   sense_tiny_delays,
};

Error *draft_check_sense(Draft *draft, const Topology *topology) {
    for (size_t i = 0; i < COUNT_OF(CHECKS); i++) {
        TRY(CHECKS[i](draft, topology));
    }
    return pool_check(draft->pool);
}
