#include "formats/plausibility/lengths.h"

#include "base/text.h"
#include "graph/geography.h"

/* Coordinates are often a town's centre and lengths are rounded, so a link may fall a little short.
 */
static const double SHORT_SHARE = 0.9;
static const double SHORT_BY_KM = 20;
static const double LIGHT_KM_PER_MS = 299.792458;
/* Kilometres read as miles are 1.609 times too long, and a route's detours add up to half again. */
static const double LEAST_MILE_RATIO = 1.55;
static const double MOST_MILE_RATIO = 2.6;
static const double CONVINCING_SHARE = 0.75;
/* A wide-area network's links average 20 km of fibre, or one of them spans 100 km. */
static const double WIDE_MEAN_MS = 0.1;
static const double WIDE_LONGEST_MS = 0.5;
/* Even in one rack, some cable is 2 m long. */
static const double RACK_LONGEST_MS = 1e-5;
/* Units differ by 1000, so coordinates bear out a delay that is within its root of theirs. */
static const double BORNE_OUT_WITHIN = 30;

/* NaN unless the file gives the positions of both ends. */
static double direct_km(const Topology *topology, const Link *link) {
    const Node *source = &topology->nodes[link->source];
    const Node *target = &topology->nodes[link->target];
    if (!link_measured(link) || !node_located(source) || !node_located(target) ||
        source->field[NODE_INFERRED] > 0 || target->field[NODE_INFERRED] > 0) {
        return NAN;
    }
    return great_circle_km(source, target);
}

/* How far apart the link's ends can be. */
static double reach_km(const Link *link) {
    return fmin(fine_value(link->length_nm), fine_value(link->delay_fs) * LIGHT_KM_PER_MS);
}

Error *check_too_short(Draft *draft, const Topology *topology) {
    const Link *worst = NULL;
    double worst_gap_km = 0;
    size_t count = 0;
    for (uint32_t i = 0; i < topology->link_count; i++) {
        const Link *link = &topology->links[i];
        const double direct = direct_km(topology, link);
        if (isnan(direct)) {
            continue;
        }
        const double gap_km = direct - reach_km(link);
        if (gap_km > SHORT_BY_KM && reach_km(link) < SHORT_SHARE * direct) {
            count++;
            if (gap_km > worst_gap_km) {
                worst = link;
                worst_gap_km = gap_km;
            }
        }
    }
    if (!worst) {
        return NULL;
    }
    const bool by_length = reach_km(worst) == fine_value(worst->length_nm);
    DRAFT_WARN(draft, "shorter-than-great-circle",
               "%zu link%s too short for the great circle between the ends: '%s' to '%s' is %g %s, "
               "but they are %.0f km apart; check --unit, and whether latitude and longitude are "
               "wrong or swapped",
               count, count == 1 ? " is" : "s are", topology->nodes[worst->source].name,
               topology->nodes[worst->target].name,
               fine_value(by_length ? worst->length_nm : worst->delay_fs), by_length ? "km" : "ms",
               direct_km(topology, worst));
    return NULL;
}

Error *check_miles_are_km(Draft *draft, const Topology *topology) {
    size_t compared = 0;
    size_t fitting = 0;
    double ratios = 0;
    for (uint32_t i = 0; draft->unit_assumed && i < topology->link_count; i++) {
        const Link *link = &topology->links[i];
        const double ratio = fine_value(link->length_nm) / direct_km(topology, link);
        if (!isfinite(ratio)) {
            continue;
        }
        compared++;
        if (ratio >= LEAST_MILE_RATIO && ratio <= MOST_MILE_RATIO) {
            fitting++;
            ratios += ratio;
        }
    }
    if (fitting > 0 && (double)fitting >= CONVINCING_SHARE * (double)compared) {
        DRAFT_WARN(draft, "miles-look-like-km",
                   "read as miles, the links are about %.1f times the great circles between their "
                   "ends, so they are probably in kilometres; if so, give --unit km",
                   ratios / (double)fitting);
    }
    return NULL;
}

typedef struct {
    double mean_ms;
    double longest_ms;
    bool borne_out; /* by the coordinates */
} Delays;

static Delays survey_delays(const Topology *topology) {
    Delays delays = {0};
    size_t count = 0;
    double sum_ms = 0;
    double located_ms = 0;
    double light_ms = 0;
    for (uint32_t i = 0; i < topology->link_count; i++) {
        const Link *link = &topology->links[i];
        if (link->delay_fs == NOT_GIVEN) {
            continue;
        }
        const double ms = fine_value(link->delay_fs);
        const double direct = direct_km(topology, link);
        count++;
        sum_ms += ms;
        delays.longest_ms = fmax(delays.longest_ms, ms);
        if (!isnan(direct)) {
            located_ms += ms;
            light_ms += direct / LIGHT_KM_PER_MS;
        }
    }
    delays.mean_ms = count > 0 ? sum_ms / (double)count : 0;
    delays.borne_out = light_ms > 0 && BORNE_OUT_WITHIN * located_ms >= light_ms;
    return delays;
}

/* The larger unit in which the same numbers would suit a wide-area network. */
static Unit likelier_unit(Unit assumed, double mean_ms) {
    const long double in_ms = mean_ms * unit_fine(UNIT_MS) / unit_fine(assumed);
    return assumed == UNIT_US && in_ms >= WIDE_MEAN_MS ? UNIT_MS : UNIT_S;
}

/* As --unit spells it. */
static const char *unit_choice(Pool *pool, Unit unit) {
    return word_at(pool, UNIT_CHOICES, (int)unit - UNIT_MI);
}

Error *check_tiny_delays(Draft *draft, const Topology *topology) {
    const Delays delays = survey_delays(topology);
    if (unit_is_time(draft->options->unit) || delays.longest_ms == 0 || delays.borne_out) {
        return NULL;
    }
    const Unit assumed = draft->assumed_delay_unit;
    const bool is_wide = delays.mean_ms >= WIDE_MEAN_MS || delays.longest_ms >= WIDE_LONGEST_MS;
    if (assumed != UNIT_NONE && !is_wide) {
        const Unit likelier = likelier_unit(assumed, delays.mean_ms);
        DRAFT_WARN(draft, "tiny-delays",
                   "read as %s, the longest delay is %g ms, which is too small for a wide-area "
                   "network; if the delays are in %s, give --unit %s, and if they are right, "
                   "--unit %s",
                   unit_name(assumed), delays.longest_ms, unit_name(likelier),
                   unit_choice(draft->pool, likelier), unit_choice(draft->pool, assumed));
    } else if (delays.longest_ms < RACK_LONGEST_MS) {
        DRAFT_WARN(draft, "tiny-delays",
                   "the longest delay is %g ms, which is too small for any network; check that "
                   "the file's delays are in the unit that it or its format states",
                   delays.longest_ms);
    }
    return NULL;
}
