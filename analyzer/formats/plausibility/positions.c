#include "formats/plausibility/positions.h"

#include "base/text.h"
#include "graph/geography.h"

enum { MAX_LATITUDE = 90, FEWEST_FOR_A_REGION = 4 };
/* The nearest land to 0,0 is about 570 km away. */
static const double OPEN_SEA_KM = 500;
/* A stray node is this far from the others' centre, and this many times further than any of them.
 */
static const double STRAY_KM = 1000;
static const double STRAY_RADII = 3;
static const double HOME_RADII = 1.5;

typedef struct {
    double south, north, west, east;
} Region;

/* Where swapped coordinates put the peopled parts of the world, and no network is. */
static const Region EMPTY_REGIONS[] = {
    {-90, -56, -180, 180}, /* Antarctica, for the Americas */
    {-56, -36, -50, 15},   /* the South Atlantic, for Brazil */
    {72, 90, -180, 180},   /* the Arctic, for India */
    {-3, 11, 51, 72},      /* the Indian Ocean, for northern Europe */
    {11, 16, 55, 71},      /* the Arabian Sea, for Scandinavia */
    {-11, -1, 42, 55},     /* the sea off East Africa, for western Europe */
};

/* Whether the file gives its position. */
static bool is_placed(const Node *node) {
    const bool inferred = node->field[NODE_INFERRED] > 0;
    return node_located(node) && !inferred;
}

static Node node_at(double latitude, double longitude) {
    Node node = node_blank(NULL);
    node.field[NODE_LATITUDE] = latitude;
    node.field[NODE_LONGITUDE] = longitude;
    return node;
}

static bool can_swap(const Node *node) {
    return fabs(node->field[NODE_LONGITUDE]) <= MAX_LATITUDE;
}

static Node swapped(const Node *node) {
    return node_at(node->field[NODE_LONGITUDE], node->field[NODE_LATITUDE]);
}

Error *check_zero_positions(Draft *draft, const Topology *topology) {
    const Node origin = node_at(0, 0);
    const char *example = NULL;
    size_t count = 0;
    for (uint32_t i = topology->node_count; i-- > 0;) {
        const Node *node = &topology->nodes[i];
        if (!is_placed(node)) {
            continue;
        }
        const bool on_equator = node->field[NODE_LATITUDE] == 0;
        const bool on_meridian = node->field[NODE_LONGITUDE] == 0;
        if (on_equator && on_meridian) {
            example = node->name;
            count++;
        } else if (on_equator || great_circle_km(node, &origin) < OPEN_SEA_KM) {
            /* A made-up network, which is laid out from 0,0. */
            return NULL;
        }
    }
    if (count > 0) {
        DRAFT_WARN(draft, "zero-position",
                   "'%s'%s is at latitude 0 and longitude 0, in the Atlantic, which often stands "
                   "for an unknown place; give its coordinates, or leave them blank",
                   example,
                   count > 1 ? pool_format(draft->pool, ", like %zu more,", count - 1) : "");
    }
    return NULL;
}

static bool in_empty_region(const Node *node) {
    const double latitude = node->field[NODE_LATITUDE];
    const double longitude = node->field[NODE_LONGITUDE];
    for (size_t i = 0; i < COUNT_OF(EMPTY_REGIONS); i++) {
        const Region *region = &EMPTY_REGIONS[i];
        if (latitude > region->south && latitude < region->north && longitude > region->west &&
            longitude < region->east) {
            return true;
        }
    }
    return false;
}

Error *check_all_swapped(Draft *draft, const Topology *topology) {
    const Node *example = NULL;
    size_t placed = 0;
    size_t stranded = 0;
    for (uint32_t i = topology->node_count; i-- > 0;) {
        const Node *node = &topology->nodes[i];
        if (!is_placed(node)) {
            continue;
        }
        const Node other_way = swapped(node);
        if (!can_swap(node) || in_empty_region(&other_way)) {
            return NULL;
        }
        placed++;
        if (in_empty_region(node)) {
            example = node;
            stranded++;
        }
    }
    if (example && 2 * stranded > placed) {
        DRAFT_WARN(draft, "swapped-positions",
                   "%zu of %zu nodes lie on polar ice or open ocean, such as '%s' at latitude %g "
                   "and longitude %g; if latitude and longitude are swapped, exchange their names "
                   "in the file",
                   stranded, placed, example->name, example->field[NODE_LATITUDE],
                   example->field[NODE_LONGITUDE]);
    }
    return NULL;
}

/* The placed nodes but one, as a circle about their mean position. */
typedef struct {
    Node centre;
    const Node *farthest;
    double radius_km;
    size_t count;
} Spread;

static Spread spread_without(const Topology *topology, const Node *left_out) {
    const Node *end = topology->nodes + topology->node_count;
    Spread spread = {0};
    double latitudes = 0;
    double longitudes = 0;
    for (const Node *node = topology->nodes; node < end; node++) {
        if (node != left_out && is_placed(node)) {
            latitudes += node->field[NODE_LATITUDE];
            longitudes += node->field[NODE_LONGITUDE];
            spread.count++;
        }
    }
    if (spread.count == 0) {
        return spread;
    }
    spread.centre = node_at(latitudes / (double)spread.count, longitudes / (double)spread.count);
    for (const Node *node = topology->nodes; node < end; node++) {
        if (node == left_out || !is_placed(node)) {
            continue;
        }
        const double km = great_circle_km(node, &spread.centre);
        if (km > spread.radius_km) {
            spread.radius_km = km;
            spread.farthest = node;
        }
    }
    return spread;
}

Error *check_one_swapped(Draft *draft, const Topology *topology) {
    const Spread all = spread_without(topology, NULL);
    const Node *stray = all.farthest;
    if (all.count < FEWEST_FOR_A_REGION || !stray || !can_swap(stray)) {
        return NULL;
    }
    const Spread rest = spread_without(topology, stray);
    const Node other_way = swapped(stray);
    const double km = great_circle_km(stray, &rest.centre);
    if (km > fmax(STRAY_KM, STRAY_RADII * rest.radius_km) &&
        great_circle_km(&other_way, &rest.centre) <
            fmax(HOME_RADII * rest.radius_km, km / (STRAY_RADII * STRAY_RADII))) {
        DRAFT_WARN(draft, "swapped-position",
                   "'%s' is %.0f km from the other nodes, and would lie among them with its "
                   "latitude and longitude swapped; if they are, exchange them",
                   stray->name, km);
    }
    return NULL;
}
