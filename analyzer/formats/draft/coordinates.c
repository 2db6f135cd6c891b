#include "formats/draft/coordinates.h"

#include "base/text.h"
#include "formats/draft/connect.h"
#include "graph/geography.h"

enum {
    MAX_LATITUDE = 90,
    MAX_LONGITUDE = 180,
    FEWEST_TO_JUDGE = 3,  /* fewer positions do not show whether they are a drawing's */
    COLLAPSED_ONE_IN = 4, /* a larger share of links shrunk to nothing gets a warning */
};

static void forget_position(Node *node) {
    node->field[NODE_LATITUDE] = NAN;
    node->field[NODE_LONGITUDE] = NAN;
    node->field[NODE_INFERRED] = NAN;
}

void draft_check_coordinates(Draft *draft) {
    size_t located = 0;
    bool in_range = true;
    bool in_unit_box = true;
    bool whole = true;
    for (size_t i = 0; i < draft->node_count; i++) {
        Node *node = &draft->nodes[i].node;
        const double latitude = node->field[NODE_LATITUDE];
        const double longitude = node->field[NODE_LONGITUDE];
        if (isnan(latitude) || isnan(longitude)) {
            forget_position(node);
            continue;
        }
        located++;
        in_range &= fabs(latitude) <= MAX_LATITUDE && fabs(longitude) <= MAX_LONGITUDE;
        in_unit_box &= fabs(latitude) <= 1 && fabs(longitude) <= 1;
        whole &= latitude == round(latitude) && longitude == round(longitude);
    }
    const bool doubtful = draft->bare_positions && located >= FEWEST_TO_JUDGE;
    /* NetworkX's drawing layouts fill the box from -1 to 1. */
    const bool is_drawing = doubtful && in_unit_box && !whole;
    if (!in_range || is_drawing) {
        DRAFT_NOTE(draft, "not-degrees",
                   "the coordinates of %zu nodes are not degrees (a drawing's, or latitude and "
                   "longitude swapped) and were not used",
                   located);
        for (size_t i = 0; i < draft->node_count; i++) {
            forget_position(&draft->nodes[i].node);
        }
    } else if (doubtful && whole) {
        DRAFT_WARN(draft, "whole-degrees",
                   "every coordinate is a whole number; they were read as degrees, "
                   "but may be a drawing's");
    }
}

static Error *handle_missing(Draft *draft, Pool *pool, Topology *topology) {
    bool *located = POOL_ARRAY(draft->pool, bool, topology->node_count);
    TRY(pool_check(draft->pool));
    uint32_t missing = 0;
    const char *example = "";
    for (uint32_t i = topology->node_count; i-- > 0;) {
        located[i] = node_located(&topology->nodes[i]);
        if (!located[i]) {
            missing++;
            example = topology->nodes[i].name;
        }
    }
    const bool none = missing == topology->node_count;
    const MissingCoordinates rule = draft->options->missing_coordinates;
    if (missing == 0) {
        return NULL;
    }
    if (none && (rule == MISSING_INFER || topology_unmeasured_links(topology) == 0)) {
        return NULL;
    }
    import_use(draft->options, USE_MISSING_COORDINATES);
    if (rule == MISSING_ERROR || none) {
        return error_new("%u of %u nodes have no coordinates, '%s' among them; supply them with "
                         "--nodes FILE, or give --missing-coordinates infer",
                         missing, topology->node_count, example);
    }
    if (rule == MISSING_DROP) {
        DRAFT_NOTE(draft, "unlocated-dropped", "%u node%s without coordinates dropped", missing,
                   plural(missing));
        return topology_subset(pool, topology, located, topology);
    }
    uint32_t placed = 0;
    TRY(geography_infer(topology, &placed));
    if (placed > 0) {
        DRAFT_NOTE(draft, "unlocated-inferred",
                   "%u node%s without coordinates placed from neighbours and marked inferred",
                   placed, plural(placed));
    }
    return NULL;
}

Error *draft_measure(Draft *draft, Pool *pool, Topology *topology) {
    TRY(handle_missing(draft, pool, topology));
    TRY(draft_connect(draft, pool, topology));
    size_t measured = 0;
    size_t collapsed = 0;
    for (uint32_t i = 0; i < topology->link_count; i++) {
        Link *link = &topology->links[i];
        const Node *source = &topology->nodes[link->source];
        const Node *target = &topology->nodes[link->target];
        if (!link_measured(link) && node_located(source) && node_located(target)) {
            link->length_nm = great_circle_nm(source, target);
            measured++;
            const bool inferred =
                source->field[NODE_INFERRED] > 0 || target->field[NODE_INFERRED] > 0;
            if (inferred && link->length_nm == 0) {
                collapsed++;
            }
        }
    }
    const uint32_t unknown = topology_unmeasured_links(topology);
    if (measured > 0) {
        DRAFT_NOTE(draft, "great-circle-lengths",
                   "%zu link length%s taken as the great circle between coordinates", measured,
                   plural(measured));
    }
    if (COLLAPSED_ONE_IN * collapsed > measured) {
        DRAFT_WARN(draft, "collapsed-lengths",
                   "%zu of those are 0 km, as too few nodes have coordinates; times will "
                   "be too low until --nodes supplies more",
                   collapsed);
    }
    if (unknown > 0) {
        DRAFT_NOTE(draft, NOTE_UNKNOWN_LENGTHS,
                   "%u link%s of unknown length; timed analyses need --default-length", unknown,
                   plural(unknown));
    }
    return NULL;
}
