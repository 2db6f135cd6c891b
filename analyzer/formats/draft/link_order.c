/* Links are large, so two stable counting sorts order their indices, and then the links move
 * within the draft's own array. */
#include "formats/draft/link_order.h"

#include "base/sort.h"

enum { BLOCK_LINKS = 4096, FETCHED_AHEAD = 4 };

/* `ends` has a node for each link. */
static Error *sort_by_end(Pool *pool, const Draft *draft, const uint32_t *ends,
                          const uint32_t *order, uint32_t *sorted) {
    uint32_t *next = POOL_ARRAY(pool, uint32_t, draft->node_count + 1);
    TRY(pool_check(pool));
    for (size_t i = 0; i < draft->link_count; i++) {
        next[ends[i] + 1]++;
    }
    for (size_t node = 0; node < draft->node_count; node++) {
        next[node + 1] += next[node];
    }
    for (size_t i = 0; i < draft->link_count; i++) {
        sorted[next[ends[order[i]]]++] = order[i];
    }
    return NULL;
}

static void exchange(DraftLink *links, uint32_t *place, size_t a, size_t b) {
    const DraftLink link = links[a];
    links[a] = links[b];
    links[b] = link;
    const uint32_t to = place[a];
    place[a] = place[b];
    place[b] = to;
}

static void fetch(const Draft *draft, size_t at) {
    if (at < draft->link_count) {
        __builtin_prefetch(&draft->links[at]);
        __builtin_prefetch((const char *)&draft->links[at] + sizeof(DraftLink) / 2);
    }
}

/* Moves link i to place[i]. Going straight there would miss the cache at each move, so the links
 * are first dealt into their blocks, each of which fills from its start and fits the cache. */
static Error *rearrange(Pool *pool, Draft *draft, uint32_t *place) {
    const size_t count = draft->link_count;
    uint32_t *filled = POOL_ARRAY(pool, uint32_t, count / BLOCK_LINKS + 1);
    TRY(pool_check(pool));
    for (size_t start = 0; start < count; start += BLOCK_LINKS) {
        const size_t end = start + BLOCK_LINKS < count ? start + BLOCK_LINKS : count;
        for (size_t at = start + filled[start / BLOCK_LINKS]; at < end; at++) {
            while (place[at] >= end) {
                const size_t block = place[at] / BLOCK_LINKS;
                const size_t next = block * BLOCK_LINKS + filled[block]++;
                fetch(draft, next + FETCHED_AHEAD);
                exchange(draft->links, place, at, next);
            }
        }
        for (size_t at = start; at < end; at++) {
            fetch(draft, at);
        }
        for (size_t at = start; at < end; at++) {
            while (place[at] != at) {
                exchange(draft->links, place, at, place[at]);
            }
        }
    }
    return NULL;
}

static Error *sort_links(Pool *pool, Draft *draft, const uint32_t *rank) {
    uint32_t *order = index_range(pool, (uint32_t)draft->link_count);
    uint32_t *by_higher = POOL_ARRAY(pool, uint32_t, draft->link_count);
    uint32_t *higher = POOL_ARRAY(pool, uint32_t, draft->link_count);
    uint32_t *lower = POOL_ARRAY(pool, uint32_t, draft->link_count);
    TRY(pool_check(pool));
    for (size_t i = 0; i < draft->link_count; i++) {
        Link *link = &draft->links[i].link;
        link->source = rank[link->source];
        link->target = rank[link->target];
        higher[i] = higher_end(link);
        lower[i] = lower_end(link);
    }
    TRY(sort_by_end(pool, draft, higher, order, by_higher));
    TRY(sort_by_end(pool, draft, lower, by_higher, order));
    uint32_t *place = by_higher;
    for (uint32_t i = 0; i < draft->link_count; i++) {
        place[order[i]] = i;
    }
    return rearrange(pool, draft, place);
}

Error *draft_sort_links(Draft *draft, const uint32_t *rank) {
    Pool pool = {0};
    Error *error = sort_links(&pool, draft, rank);
    pool_free(&pool);
    return error;
}
