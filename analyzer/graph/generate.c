#include "graph/generate.h"

#include "base/random.h"
#include "base/sort.h"
#include "base/text.h"

#include <stdlib.h>

typedef struct {
    Pool *pool;
    const Recipe *recipe;
    Topology *topology;
    size_t link_capacity;
    const double *points;
} Maker;

static Error *join(Maker *maker, uint32_t a, uint32_t b, double km) {
    Topology *topology = maker->topology;
    TRY(POOL_RESERVE(maker->pool, topology->links, maker->link_capacity,
                     (size_t)topology->link_count + 1));
    Link link = link_blank(a, b);
    link.length_nm = llround(km * 1e6) * 1000000;
    link_orient(&link);
    topology->links[topology->link_count++] = link;
    return NULL;
}

double *generate_points(Pool *pool, const Recipe *recipe) {
    double *points = POOL_ARRAY(pool, double, 2 * (size_t)recipe->nodes);
    gsl_rng *random = random_stream(pool, recipe->seed, RANDOM_GENERATE, 0);
    for (size_t i = 0; points && random && i < 2 * (size_t)recipe->nodes; i++) {
        points[i] = recipe->side_km * gsl_rng_uniform(random);
    }
    return points;
}

static double x_of(const Maker *maker, size_t node) {
    return maker->points[2 * node];
}
static double y_of(const Maker *maker, size_t node) {
    return maker->points[2 * node + 1];
}
static double distance(const Maker *maker, uint32_t a, uint32_t b) {
    return hypot(x_of(maker, a) - x_of(maker, b), y_of(maker, a) - y_of(maker, b));
}

/* Waxman's rule grown node by node, as BRITE does: each new node picks earlier ones with odds
 * exp(-distance / (alpha * diagonal)). The first few see them all; later ones draw and reject. */
static Error *make_waxman(Maker *maker) {
    enum { SEE_ALL_BELOW = 2000 };
    const Recipe *recipe = maker->recipe;
    const double reach = recipe->alpha * recipe->side_km * M_SQRT2;
    gsl_rng *random = random_stream(maker->pool, recipe->seed, RANDOM_GENERATE, 1);
    uint32_t *picked_by = POOL_ARRAY(maker->pool, uint32_t, recipe->nodes);
    TRY(pool_check(maker->pool));
    for (uint32_t node = 1; node < recipe->nodes; node++) {
        for (uint32_t made = 0; made < recipe->degree && made < node; made++) {
            uint32_t other = NO_INDEX;
            double total = 0;
            for (uint32_t earlier = 0; node < SEE_ALL_BELOW && earlier < node; earlier++) {
                const double odds =
                    picked_by[earlier] == node ? 0 : exp(-distance(maker, node, earlier) / reach);
                total += odds;
                other = gsl_rng_uniform(random) * total < odds ? earlier : other;
            }
            while (other == NO_INDEX) {
                const uint32_t drawn = random_below(random, node);
                other = picked_by[drawn] != node &&
                                gsl_rng_uniform(random) < exp(-distance(maker, node, drawn) / reach)
                            ? drawn
                            : NO_INDEX;
            }
            picked_by[other] = node;
            TRY(join(maker, node, other, distance(maker, node, other)));
        }
    }
    return NULL;
}

typedef struct {
    int across;
    double cell_km;
    uint32_t *first;
    uint32_t *next;
    Keyed *near;
} Cells;

static size_t nodes_within(const Maker *maker, const Cells *cells, uint32_t node, int rings) {
    const int column = (int)(x_of(maker, node) / cells->cell_km);
    const int row = (int)(y_of(maker, node) / cells->cell_km);
    size_t count = 0;
    for (int y = row > rings ? row - rings : 0; y <= row + rings && y < cells->across; y++) {
        for (int x = column > rings ? column - rings : 0; x <= column + rings && x < cells->across;
             x++) {
            for (uint32_t other = cells->first[y * cells->across + x]; other != NO_INDEX;
                 other = cells->next[other]) {
                const double away = distance(maker, node, other);
                if (other != node && away <= rings * cells->cell_km) {
                    cells->near[count++] = (Keyed){away, other};
                }
            }
        }
    }
    sort_keyed(cells->near, count);
    return count;
}

/* A link's disc holds no third node. A quarter of a disc at least lies in the square, so with two
 * nodes a cell, an empty one ten cells across has odds of about e^-39, and no search goes further.
 */
static Error *make_gabriel(Maker *maker) {
    enum { RINGS = 10 };
    const uint32_t n = maker->recipe->nodes;
    Cells cells = {.across = (int)ceil(sqrt(n / 2.0)),
                   .next = POOL_ARRAY(maker->pool, uint32_t, n),
                   .near = POOL_ARRAY(maker->pool, Keyed, n)};
    const size_t cell_count = (size_t)cells.across * (size_t)cells.across;
    cells.cell_km = maker->recipe->side_km / cells.across;
    cells.first = POOL_ARRAY(maker->pool, uint32_t, cell_count);
    TRY(pool_check(maker->pool));
    memset(cells.first, 0xFF, cell_count * sizeof(uint32_t));
    for (uint32_t node = 0; node < n; node++) {
        uint32_t *first = &cells.first[(int)(y_of(maker, node) / cells.cell_km) * cells.across +
                                       (int)(x_of(maker, node) / cells.cell_km)];
        cells.next[node] = *first;
        *first = node;
    }
    for (uint32_t a = 0; a < n; a++) {
        /* Away from the edge the whole disc lies inside, so half the reach gives the same odds. */
        const double margin = fmin(fmin(x_of(maker, a), y_of(maker, a)),
                                   maker->recipe->side_km - fmax(x_of(maker, a), y_of(maker, a)));
        const size_t count =
            nodes_within(maker, &cells, a, margin > RINGS * cells.cell_km ? RINGS / 2 : RINGS);
        for (size_t i = 0; i < count; i++) {
            const uint32_t b = cells.near[i].index;
            bool blocked = b < a;
            for (size_t j = 0; j < i && !blocked; j++) {
                const uint32_t c = cells.near[j].index;
                blocked =
                    (x_of(maker, a) - x_of(maker, c)) * (x_of(maker, b) - x_of(maker, c)) +
                        (y_of(maker, a) - y_of(maker, c)) * (y_of(maker, b) - y_of(maker, c)) <
                    0;
            }
            TRY(blocked ? NULL : join(maker, a, b, cells.near[i].key));
        }
    }
    return NULL;
}

static Error *make_grid(Maker *maker) {
    const uint32_t n = maker->recipe->nodes;
    const uint32_t width = (uint32_t)ceil(sqrt(n));
    for (uint32_t node = 1; node < n; node++) {
        TRY(node % width > 0 ? join(maker, node - 1, node, maker->recipe->link_km) : NULL);
        TRY(node >= width ? join(maker, node - width, node, maker->recipe->link_km) : NULL);
    }
    return NULL;
}

static Error *make_ring(Maker *maker) {
    const uint32_t n = maker->recipe->nodes;
    for (uint32_t node = 0; node < (n > 2 ? n : 1); node++) {
        TRY(join(maker, node, (node + 1) % n, maker->recipe->link_km));
    }
    return NULL;
}

/* Al-Fares et al., 2008, without hosts: aggregation, core and edge switches, in that order. */
static Error *make_fat_tree(Maker *maker) {
    const uint32_t half = (uint32_t)lround(sqrt(maker->topology->node_count / 5.0));
    const uint32_t first_core = 2 * half * half;
    const uint32_t first_edge = 3 * half * half;
    for (uint32_t aggregation = 0; aggregation < first_core; aggregation++) {
        for (uint32_t port = 0; port < half; port++) {
            TRY(join(maker, aggregation, first_core + aggregation % half * half + port,
                     maker->recipe->link_km));
            TRY(join(maker, aggregation, first_edge + aggregation / half * half + port,
                     maker->recipe->link_km));
        }
    }
    return NULL;
}

Error *generate_topology(Pool *pool, const Recipe *recipe, Topology *topology) {
    static Error *(*const makers[])(Maker *) = {make_waxman, make_gabriel, make_grid, make_ring,
                                                make_fat_tree};
    const bool fat_tree = recipe->kind == NETWORK_FAT_TREE;
    const uint32_t half =
        recipe->ports > 0 ? recipe->ports / 2 : (uint32_t)ceil(sqrt(recipe->nodes / 5.0));
    if (fat_tree && (recipe->ports % 2 != 0 || 4.0 * half * half * half > MAX_LINKS)) {
        return error_usage("a fat tree needs an even number of --ports, and at most %d links",
                           MAX_LINKS);
    }
    const uint32_t n = fat_tree ? 5 * half * half : recipe->nodes;
    *topology =
        (Topology){.name = pool_format(pool, "%s-%u",
                                       word_at(pool, NETWORK_KIND_CHOICES, (int)recipe->kind), n),
                   .nodes = POOL_ARRAY(pool, Node, n),
                   .node_count = n,
                   .origin = "generated",
                   .format = "generated"};
    Maker maker = {pool, recipe, topology, 0, generate_points(pool, recipe)};
    TRY(pool_check(pool));
    /* Padded numbers keep the names in order. */
    const int digits = snprintf(NULL, 0, "%u", n);
    for (uint32_t node = 0; node < n; node++) {
        const char *role = !fat_tree                ? "n"
                           : node < 2 * half * half ? "agg"
                           : node < 3 * half * half ? "core"
                                                    : "edge";
        topology->nodes[node] = node_blank(pool_format(pool, "%s%0*u", role, digits, node + 1));
    }
    TRY(makers[recipe->kind](&maker));
    qsort(topology->links, topology->link_count, sizeof(Link), link_compare_ends);
    topology->input = topology_checksum(topology);
    return pool_check(pool);
}
