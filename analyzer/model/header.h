/* The one definition of a route's labels and relays (docs/depth.md).
 *
 * Ports: the ingress sends on its own port, and each later switch but the egress has a label.
 * Segments: from a node, one label reaches as far as the route is the only cheapest path, or else
 * takes one link. Next-hop segments: the ingress sends on its own port, and the segments start at
 * the next node.
 *
 * A header holds max_depth labels. Where it runs out before the egress, that switch
 * is a relay: it has an entry for the flow, and acts as the ingress of the rest.
 *
 * On a line A - B - C - D - E with one port label, A pushes B's port, and the relay C pushes D's.
 * The same route is one segment.
 *
 * Whether a segment ends at a switch depends on where the route goes next. So a relay is a property
 * of the link that leaves it, and in a tree of the step after it. */
#ifndef SDNSCOPE_MODEL_HEADER_H
#define SDNSCOPE_MODEL_HEADER_H

#include "model/network.h"

/* The note that says how deep a run's headers were: its id, and the words that it starts with. */
#define NOTE_HEADER "model-header"
#define NOTE_HEADER_OPENING "a source route's header holds at most "

/* How a route's last link is written. Only next-hop segments depend on the model's depth. */
typedef struct {
    uint32_t labels; /* of the route so far; a relay's own port counts as one */
    uint32_t start;  /* the node at which the last label is read */
    bool opens;      /* this link is the first of that label */
    bool one_link;   /* the label is a port or an adjacency segment */
} HeaderStep;

/* Of a route that has not left its ingress. */
#define HEADER_AT_INGRESS ((HeaderStep){.start = NO_INDEX, .one_link = true})

/* As --header spells it. */
const char *header_name(Header header);
/* The reverse, for the cell of a table; the default where it names none. */
Header header_named(const char *name);
/* What one label is called in a sentence: "port label". */
const char *header_label_noun(Header header);

/* Whether a switch that pushes labels needs none for the link on which it sends. */
static inline bool header_sends_on_own_port(Header header) {
    return header != HEADER_SEGMENTS;
}

/* Whether a route's labels under a limit may be other than those without one. */
static inline bool header_restarts_at_relays(Header header) {
    return header == HEADER_NEXT_HOP_SEGMENTS;
}

/* The first relay reads label max_depth + 1, and the others follow at this many labels. A relay
 * that sends on its own port gets one label further than it pushes. */
static inline uint32_t header_relay_spacing(Header header, uint32_t max_depth) {
    return header_sends_on_own_port(header) ? max_depth + 1 : max_depth;
}

/* How many relays a route has, from the `labels` of its last step at this depth. */
static inline uint32_t header_relay_count(Header header, uint32_t max_depth, uint32_t labels) {
    if (max_depth == NO_DEPTH_LIMIT || labels <= max_depth) {
        return 0;
    }
    return 1 + (labels - max_depth - 1) / header_relay_spacing(header, max_depth);
}

/* Whether the switch that this link leaves is a relay of the routes that take the link. */
static inline bool header_leaves_relay(Header header, uint32_t max_depth, HeaderStep step) {
    if (max_depth == NO_DEPTH_LIMIT || !step.opens || step.labels <= max_depth) {
        return false;
    }
    return (step.labels - max_depth - 1) % header_relay_spacing(header, max_depth) == 0;
}

/* Extends a route by the link between two nodes. */
static inline HeaderStep header_extend(const Network *network, HeaderStep route, uint32_t from,
                                       uint32_t to) {
    const Header header = network->model.header;
    if (route.start == NO_INDEX && header_sends_on_own_port(header)) {
        return (HeaderStep){.start = from, .one_link = true};
    }
    HeaderStep next = {.labels = route.labels + 1, .start = from, .opens = true, .one_link = true};
    if (header == HEADER_PORTS) {
        return next;
    }
    const SolePaths *paths = &network->sole_paths;
    if (!route.one_link && sole_path_arrives(paths, route.start, from, to)) {
        route.opens = false;
        return route;
    }
    const bool is_own_port = header_sends_on_own_port(header) &&
                             header_leaves_relay(header, network->model.max_depth, next);
    next.one_link = is_own_port || !sole_path_arrives(paths, from, from, to);
    return next;
}

/* Fills `by_step` for a source's routes. O(steps). */
void header_steps(const Network *network, const Tree *tree, HeaderStep *by_step);

typedef enum { LABEL_PORT, LABEL_NODE_SEGMENT, LABEL_ADJACENCY_SEGMENT } LabelKind;

/* Positions count links from the ingress. */
typedef struct {
    LabelKind kind;
    uint32_t from;      /* the position at which it is first read */
    uint32_t to;        /* the position that it leads to */
    uint32_t pushed_at; /* 0, or a relay's position */
} Label;

/* The caller gives both arrays room for one item a node of the path. */
typedef struct {
    Label *labels; /* all that are pushed, in the order of use; a relay's own port is not */
    uint32_t label_count;
    uint32_t *relays; /* positions, rising */
    uint32_t relay_count;
} PathHeader;

/* Failures are remembered by the pool. */
PathHeader path_header_make(Pool *pool, size_t most_nodes);
/* Of any walk over the network's links, ingress first, under the model's header and depth. */
void path_header_find(PathHeader *header, const Network *network, const uint32_t *nodes,
                      uint32_t node_count);

#endif
