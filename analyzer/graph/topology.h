/* A network in memory. Nodes are sorted by the bytes of their names and links by their ends, so an
 * index is a tie-break and the order of a file's rows cannot reach a result. There are no loops
 * and no parallel links. Its memory belongs to the pool that it was made in. */
#ifndef SDNSCOPE_GRAPH_TOPOLOGY_H
#define SDNSCOPE_GRAPH_TOPOLOGY_H

#include "base/checksum.h"
#include "base/name_map.h"
#include "base/notes.h"
#include "base/number.h"
#include "graph/demand.h"

#include <math.h>

enum { MAX_NODES = 1000000, MAX_LINKS = 10000000, MAX_NAME_BYTES = 1000 };

/* Optional numbers; NaN where absent. */
typedef enum {
    NODE_LATITUDE,
    NODE_LONGITUDE,
    NODE_INFERRED,
    NODE_WEIGHT,
    NODE_CAPACITY,
    NODE_LOAD,
    NODE_FREE_ENTRIES,
    NODE_REQUESTS,
    NODE_CONTROLLER_CAPACITY,
    NODE_SITE_COST,
    NODE_FIELD_COUNT
} NodeField;
typedef enum {
    LINK_BANDWIDTH,
    LINK_LOAD,
    LINK_COST,
    LINK_SOURCE_PORT,
    LINK_TARGET_PORT,
    LINK_PARALLEL,
    /* From the target to the source, and NaN unless that differs. See link_value. */
    LINK_REVERSE_BANDWIDTH,
    LINK_REVERSE_LOAD,
    LINK_REVERSE_COST,
    LINK_FIELD_COUNT
} LinkField;

/* Their column names, in files, tables and the store. */
extern const char *const NODE_FIELD_NAMES[NODE_FIELD_COUNT];
extern const char *const LINK_FIELD_NAMES[LINK_FIELD_COUNT];

/* A junction is where cables meet; an external node belongs to another network. */
typedef enum {
    NODE_ROLE_SWITCH,
    NODE_ROLE_SITE,
    NODE_ROLE_JUNCTION,
    NODE_ROLE_EXTERNAL,
    NODE_ROLE_COUNT
} NodeRole;
extern const char *const NODE_ROLE_NAMES[NODE_ROLE_COUNT];

/* What a node's `candidate` column says. Without one, its role decides. */
typedef enum { CANDIDATE_BY_ROLE, CANDIDATE_NO, CANDIDATE_YES } Candidacy;

typedef struct {
    const char *name;
    const char *domain;  /* or NULL */
    const char **extras; /* NULL, or a value or NULL for each of the topology's extra columns */
    double field[NODE_FIELD_COUNT];
    NodeRole role;
    Candidacy candidacy;
    uint32_t file_order; /* from 1, in a REPETITA file, whose demands go by it; else 0 */
} Node;

#define NOT_GIVEN (-1)

typedef struct {
    uint32_t source; /* less than target */
    uint32_t target;
    int64_t length_nm; /* or NOT_GIVEN */
    int64_t delay_fs;  /* or NOT_GIVEN; where given, it is the link's delay whatever its length */
    double field[LINK_FIELD_COUNT];
} Link;

typedef struct {
    const char *name;
    Node *nodes;
    Link *links;
    uint32_t node_count;
    uint32_t link_count;
    const char **extra_columns; /* node columns that no analysis reads */
    uint32_t extra_count;
    FlowList demands;   /* those that its own file holds */
    const char *origin; /* the file that it was read from */
    const char *format;
    Checksum input;
    Notes notes;   /* how the file was read and repaired */
    Notes reading; /* its layout and the like, by aspect; the store does not keep this */
} Topology;

/* The id of the note that links lack lengths, which goes once they are given one. */
#define NOTE_UNKNOWN_LENGTHS "unknown-lengths"
/* The id of the note that takes its place. */
#define NOTE_DEFAULT_LENGTH "default-length"

/* Sorted and distinct, unless their holder says otherwise. */
typedef struct {
    const uint32_t *nodes;
    uint32_t count;
} NodeSet;

typedef struct {
    const uint32_t *links;
    uint32_t count;
} LinkSet;

/* Ignores case. False, and `role` stays, where the word names none. */
bool node_role_named(const char *word, NodeRole *role);
Node node_blank(const char *name);
Link link_blank(uint32_t source, uint32_t target);
/* Where needed to put the lower end first, swaps a link's ends, ports and directions. */
void link_orient(Link *link);

/* The order of a topology's links, for qsort. */
int link_compare_ends(const void *left, const void *right);

static inline bool node_located(const Node *node) {
    return !isnan(node->field[NODE_LATITUDE]);
}
/* Whether a controller may be put there without the user naming it. */
static inline bool node_is_candidate(const Node *node) {
    if (node->candidacy != CANDIDATE_BY_ROLE) {
        return node->candidacy == CANDIDATE_YES;
    }
    return node->role == NODE_ROLE_SWITCH || node->role == NODE_ROLE_SITE;
}
static inline bool link_measured(const Link *link) {
    return link->length_nm != NOT_GIVEN || link->delay_fs != NOT_GIVEN;
}
/* Where the bandwidth, the load or the cost keeps its value for the way back. */
static inline LinkField link_reverse_field(LinkField field) {
    return (LinkField)(LINK_REVERSE_BANDWIDTH + (field - LINK_BANDWIDTH));
}
/* The bandwidth, the load or the cost, from the source to the target or `backward`. */
static inline double link_value(const Link *link, LinkField field, bool backward) {
    const double reverse = link->field[link_reverse_field(field)];
    if (backward && !isnan(reverse)) {
        return reverse;
    }
    return link->field[field];
}
/* Where only one of the two values is given, it holds for both directions. */
static inline void link_set_values(Link *link, LinkField field, double forward, double backward) {
    link->field[field] = isnan(forward) ? backward : forward;
    link->field[link_reverse_field(field)] = islessgreater(forward, backward) ? backward : NAN;
}
static inline bool link_directions_differ(const Link *link) {
    return !isnan(link->field[LINK_REVERSE_BANDWIDTH]) || !isnan(link->field[LINK_REVERSE_LOAD]) ||
           !isnan(link->field[LINK_REVERSE_COST]);
}
/* Each link has two directions: 2 i runs from link i's source to its target, and 2 i + 1 back. */
static inline uint32_t direction_of(uint32_t link, uint32_t from, uint32_t to) {
    return from < to ? 2 * link : 2 * link + 1;
}
static inline double direction_value(const Topology *topology, size_t direction, LinkField field) {
    return link_value(&topology->links[direction / 2], field, direction % 2 == 1);
}
/* Km of nanometres or ms of femtoseconds; NaN where not given. */
static inline double fine_value(int64_t fine) {
    return fine == NOT_GIVEN ? NAN : (double)fine / FINE_PER_UNIT;
}

bool topology_located(const Topology *topology);
uint32_t topology_candidate_count(const Topology *topology);
uint32_t topology_role_count(const Topology *topology, NodeRole role);
uint32_t topology_unmeasured_links(const Topology *topology);

/* Matches exactly, else ignoring case; the error lists the nearest names. */
MUST_CHECK Error *topology_find_node(const Topology *topology, const char *name, uint32_t *node);
/* Whether topology_find_node finds it. */
bool topology_has_node(const Topology *topology, const char *name);
/* NO_INDEX where the two are not neighbours. O(log links). */
uint32_t topology_find_link(const Topology *topology, uint32_t a, uint32_t b);
/* The nodes' names joined by `|`. */
const char *topology_node_list(Pool *pool, const Topology *topology, const uint32_t *nodes,
                               size_t count);

/* The nodes marked in `keep` and the links and demands between them. Strings are borrowed from
 * `whole`. */
MUST_CHECK Error *topology_subset(Pool *pool, const Topology *whole, const bool *keep,
                                  Topology *part);
/* Of the nodes and links alone: equal for the same network however its file was written. */
Checksum topology_checksum(const Topology *topology);
/* Also of the demands and the nodes' file order. Without those it equals topology_checksum. */
Checksum topology_checksum_with_traffic(const Topology *topology);

#endif
