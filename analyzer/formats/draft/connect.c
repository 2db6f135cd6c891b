#include "formats/draft/connect.h"

#include "base/text.h"
#include "graph/proximity.h"

static Error *check_request(const Draft *draft, const Topology *topology) {
    const ImportOptions *options = draft->options;
    if (draft->link_count > 0) {
        return error_new("--connect is for a list of sites with no links, but this file was read "
                         "as having %u; leave it out, or head a list name,latitude,longitude",
                         topology->link_count);
    }
    if (options->round_trip || options->value_column || options->no_link ||
        options->unit != UNIT_NONE) {
        return error_usage("--connect measures links on the globe, so it cannot go with --unit, "
                           "--round-trip, --length-column or --no-link");
    }
    for (uint32_t i = 0; i < topology->node_count; i++) {
        if (!node_located(&topology->nodes[i])) {
            return error_new("--connect needs every site's coordinates, and '%s' has none; supply "
                             "them, or give --missing-coordinates drop",
                             topology->nodes[i].name);
        }
    }
    return NULL;
}

static Error *choose_pairs(const Draft *draft, const Topology *topology, NodePairs *pairs) {
    const uint32_t count = topology->node_count;
    if (draft->options->connect == CONNECT_COMPLETE) {
        return proximity_complete(draft->pool, count, pairs);
    }
    Point *points = POOL_ARRAY(draft->pool, Point, count);
    TRY(pool_check(draft->pool));
    for (uint32_t i = 0; i < count; i++) {
        points[i] = globe_point(&topology->nodes[i]);
    }
    return proximity_gabriel(draft->pool, points, count, pairs);
}

Error *draft_connect(Draft *draft, Pool *pool, Topology *topology) {
    const Connect rule = draft->options->connect;
    if (draft->links_made) {
        return NULL;
    }
    if (rule == CONNECT_NONE) {
        if (draft->link_count == 0 && topology->node_count > 1 && topology_located(topology)) {
            DRAFT_NOTE(draft, "no-links",
                       "the sites have no links; --connect " CONNECT_CHOICES " makes them");
        }
        return NULL;
    }
    TRY(check_request(draft, topology));
    NodePairs pairs;
    TRY(choose_pairs(draft, topology, &pairs));
    topology->links = POOL_ARRAY(pool, Link, pairs.count);
    TRY(pool_check(pool));
    topology->link_count = (uint32_t)pairs.count;
    for (size_t i = 0; i < pairs.count; i++) {
        topology->links[i] = link_blank(pairs.pairs[i].a, pairs.pairs[i].b);
    }
    DRAFT_NOTE(draft, "links-made", "%zu link%s made by --connect %s", pairs.count,
               plural(pairs.count),
               word_at(draft->pool, CONNECT_CHOICES, (int)rule - CONNECT_COMPLETE));
    return NULL;
}
