#include "formats/graphs/directions.h"

#include "base/text.h"
#include "formats/draft/two_ways.h"

Direction direction_named(const char *text) {
    if (word_in(text, "true|1")) {
        return DIRECTION_ONE_WAY;
    }
    return word_in(text, "false|0") ? DIRECTION_BOTH_WAYS : DIRECTION_AS_GRAPH;
}

Error *directions_keep(Directions *own, Direction direction) {
    if (direction == DIRECTION_AS_GRAPH) {
        return NULL;
    }
    const size_t link = own->draft->link_count;
    TRY(POOL_RESERVE(own->draft->pool, own->of_link, own->capacity, link + 1));
    while (own->count < link) {
        own->of_link[own->count++] = DIRECTION_AS_GRAPH;
    }
    own->of_link[own->count++] = (uint8_t)direction;
    return NULL;
}

static bool is_one_way(const Directions *own, size_t link) {
    if (link >= own->count || own->of_link[link] == DIRECTION_AS_GRAPH) {
        return own->draft->pairs != PAIRS_PARALLEL;
    }
    return own->of_link[link] == DIRECTION_ONE_WAY;
}

static Error *add_reverse(Draft *draft, size_t index) {
    const DraftLink listed = draft->links[index];
    if (listed.one_way || listed.link.source == listed.link.target) {
        return NULL;
    }
    const DraftLink back = two_ways_one(listed, true);
    draft->links[index] = two_ways_one(listed, false);
    return draft_add_listing(draft, &back);
}

/* A draft is directed or not as a whole. So in a mixed graph, an undirected link is listed once in
 * each direction. */
Error *directions_settle(const Directions *own) {
    Draft *draft = own->draft;
    const size_t listed = draft->link_count;
    if (own->count == 0) {
        return NULL;
    }
    bool any_one_way = false;
    for (size_t i = 0; i < listed; i++) {
        any_one_way |= is_one_way(own, i);
    }
    for (size_t i = 0; any_one_way && i < listed; i++) {
        if (!is_one_way(own, i)) {
            TRY(add_reverse(draft, i));
        }
    }
    draft->pairs = any_one_way ? PAIRS_MIRRORED : PAIRS_PARALLEL;
    return NULL;
}
