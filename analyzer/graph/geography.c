#include "graph/geography.h"

#include "graph/graph.h"

#define EARTH_RADIUS_KM 6371.0088
#define RADIANS (M_PI / 180)

static Point unit_vector_of(const Node *node) {
    const double latitude = node->field[NODE_LATITUDE] * RADIANS;
    const double longitude = node->field[NODE_LONGITUDE] * RADIANS;
    return (Point){cos(latitude) * cos(longitude), cos(latitude) * sin(longitude), sin(latitude)};
}

Point globe_point(const Node *node) {
    enum { POLE = 90, DATE_LINE = 180 };
    Node same_place = *node;
    if (fabs(node->field[NODE_LATITUDE]) == POLE) {
        same_place.field[NODE_LONGITUDE] = 0;
    } else if (node->field[NODE_LONGITUDE] == -DATE_LINE) {
        same_place.field[NODE_LONGITUDE] = DATE_LINE;
    }
    return unit_vector_of(&same_place);
}

/* The angle from both its sine and its cosine is accurate at every distance, antipodes included. */
double great_circle_km(const Node *a, const Node *b) {
    const Point u = unit_vector_of(a);
    const Point v = unit_vector_of(b);
    const double sine =
        hypot(hypot(u.y * v.z - u.z * v.y, u.z * v.x - u.x * v.z), u.x * v.y - u.y * v.x);
    return EARTH_RADIUS_KM * atan2(sine, u.x * v.x + u.y * v.y + u.z * v.z);
}

int64_t great_circle_nm(const Node *a, const Node *b) {
    return llround(great_circle_km(a, b) * 1e9) * 1000;
}

typedef struct {
    Graph graph;
    Point *position;
    uint32_t *wave;  /* links from the nearest located node; NO_INDEX where there is none */
    uint32_t *queue; /* the located nodes, then the others by wave */
    uint32_t located;
    uint32_t reached;
} Placing;

static Point neighbours_mean(const Placing *placing, uint32_t node, uint32_t before_wave) {
    Point sum = {0};
    double count = 0;
    for (const Arc *arc = arcs_begin(&placing->graph, node); arc < arcs_end(&placing->graph, node);
         arc++) {
        if (placing->wave[arc->node] < before_wave) {
            const Point other = placing->position[arc->node];
            sum = (Point){sum.x + other.x, sum.y + other.y, sum.z + other.z};
            count++;
        }
    }
    return (Point){sum.x / count, sum.y / count, sum.z / count};
}

static void spread_outward(Placing *placing) {
    for (uint32_t i = 0; i < placing->reached; i++) {
        const uint32_t node = placing->queue[i];
        if (i >= placing->located) {
            placing->position[node] = neighbours_mean(placing, node, placing->wave[node]);
        }
        for (const Arc *arc = arcs_begin(&placing->graph, node);
             arc < arcs_end(&placing->graph, node); arc++) {
            if (placing->wave[arc->node] == NO_INDEX) {
                placing->wave[arc->node] = placing->wave[node] + 1;
                placing->queue[placing->reached++] = arc->node;
            }
        }
    }
}

/* Gauss-Seidel sweeps. The work is capped so that import time stays linear in the file. */
static void settle(Placing *placing) {
    enum { FEWEST_SWEEPS = 20, MOST_ARC_VISITS = 100000000, OVERHEAD_A_SWEEP = 1000 };
    const double at_rest = 1e-13; /* in Earth radii */
    const size_t visits_a_sweep = (size_t)placing->graph.link_count * 2 + OVERHEAD_A_SWEEP;
    const size_t most_sweeps = FEWEST_SWEEPS + MOST_ARC_VISITS / visits_a_sweep;
    double moved = 1;
    for (size_t sweep = 0; sweep < most_sweeps && moved > at_rest; sweep++) {
        moved = 0;
        for (uint32_t i = placing->located; i < placing->reached; i++) {
            Point *position = &placing->position[placing->queue[i]];
            const Point mean = neighbours_mean(placing, placing->queue[i], NO_INDEX);
            moved = fmax(moved, fabs(mean.x - position->x) + fabs(mean.y - position->y) +
                                    fabs(mean.z - position->z));
            *position = mean;
        }
    }
}

static double rounded_degrees(double radians) {
    return round(radians / RADIANS * 1e8) / 1e8;
}

static Error *infer(Pool *pool, Topology *topology, uint32_t *placed) {
    const uint32_t n = topology->node_count;
    Placing placing = {.position = POOL_ARRAY(pool, Point, n),
                       .wave = POOL_ARRAY(pool, uint32_t, n),
                       .queue = POOL_ARRAY(pool, uint32_t, n)};
    TRY(graph_build(pool, topology, NULL, &placing.graph));
    for (uint32_t node = 0; node < n; node++) {
        placing.wave[node] = NO_INDEX;
        if (node_located(&topology->nodes[node])) {
            placing.wave[node] = 0;
            placing.position[node] = unit_vector_of(&topology->nodes[node]);
            placing.queue[placing.located++] = node;
        }
    }
    placing.reached = placing.located;
    spread_outward(&placing);
    settle(&placing);
    for (uint32_t i = placing.located; i < placing.reached; i++) {
        const Point position = placing.position[placing.queue[i]];
        double *field = topology->nodes[placing.queue[i]].field;
        field[NODE_LATITUDE] = rounded_degrees(atan2(position.z, hypot(position.x, position.y)));
        field[NODE_LONGITUDE] = rounded_degrees(atan2(position.y, position.x));
        field[NODE_INFERRED] = 1;
    }
    *placed = placing.reached - placing.located;
    return NULL;
}

Error *geography_infer(Topology *topology, uint32_t *placed) {
    Pool pool = {0};
    Error *error = infer(&pool, topology, placed);
    pool_free(&pool);
    return error;
}
