/* The listed links are sorted by their lower end and then their higher, so that all those between
 * two nodes lie together. Each direction's listings make a bundle, which --parallel turns
 * into one link. Then the two directions are joined.
 *
 * In a directed file, A-B 5 km, A-B 7 km and B-A 6 km give a forward bundle of 5 km with two
 * members and a backward one of 6 km. These disagree, so --asymmetric must choose. In an undirected
 * file all three are one bundle, and the link is 5 km with three members.
 * With --asymmetric last, listings that disagree in any direction give way to the last: 6 km.
 *
 * A listing with reverse fields goes into both bundles, so that each direction is summed by itself.
 */
#include "formats/draft/merge.h"

#include "base/text.h"
#include "formats/draft/bundle.h"
#include "formats/draft/link_order.h"
#include "formats/draft/two_ways.h"

#include <assert.h>
#include <stdlib.h>

enum { CONFLICTS_NAMED = 6 };

typedef struct {
    Draft *draft;
    const Topology *topology;
    size_t loops;
    size_t parallels;
    size_t unequal; /* pairs of nodes whose parallel links differ */
    DraftLink first_unequal;
    size_t conflicts;
    Text named; /* the first few conflicts */
    TwoWays ways;
} Merge;

static int by_name(const void *a, const void *b) {
    return strcmp((*(const DraftNode *const *)a)->node.name,
                  (*(const DraftNode *const *)b)->node.name);
}

static const char *copy_or_null(Pool *pool, const char *text) {
    return text ? pool_string(pool, text) : NULL;
}

static const char **copy_strings(Pool *pool, const char *const *strings, size_t count) {
    if (!strings) {
        return NULL;
    }
    const char **copy = POOL_ARRAY(pool, const char *, count);
    for (size_t i = 0; copy && i < count; i++) {
        copy[i] = copy_or_null(pool, strings[i]);
    }
    return copy;
}

static Error *sort_nodes_and_links(Draft *draft, Pool *pool, Topology *topology) {
    const DraftNode **order = POOL_ARRAY(draft->pool, const DraftNode *, draft->node_count);
    uint32_t *rank = POOL_ARRAY(draft->pool, uint32_t, draft->node_count);
    topology->nodes = POOL_ARRAY(pool, Node, draft->node_count);
    TRY(pool_check(draft->pool));
    TRY(pool_check(pool));
    topology->node_count = (uint32_t)draft->node_count;
    topology->extra_count = draft->extra_count;
    topology->extra_columns = copy_strings(pool, draft->extra_columns, draft->extra_count);
    for (size_t i = 0; i < draft->node_count; i++) {
        order[i] = &draft->nodes[i];
    }
    qsort(order, draft->node_count, sizeof(const DraftNode *), by_name);
    for (uint32_t i = 0; i < topology->node_count; i++) {
        Node node = order[i]->node;
        assert(i == 0 || by_name(&order[i - 1], &order[i]) < 0);
        node.name = pool_string(pool, node.name);
        node.domain = copy_or_null(pool, node.domain);
        node.extras = copy_strings(pool, node.extras, draft->extra_count);
        topology->nodes[i] = node;
        rank[order[i] - draft->nodes] = i;
    }
    TRY(pool_check(pool));
    return draft_sort_links(draft, rank);
}

/* Forward is from the lower node to the higher. Where the file's links have no direction, all are
 * forward. */
typedef struct {
    uint32_t low;
    uint32_t high;
    Bundle forward;
    Bundle backward;
    const Link *last;  /* the last listing that has a length or a delay */
    bool relisted;     /* an earlier one had another */
    bool same_members; /* the bundles hold the two directions of the same listings */
} NodePair;

static void describe(Merge *merge, const Bundle *bundle, uint32_t from, uint32_t to) {
    const Node *nodes = merge->topology->nodes;
    text_format(&merge->named, "%s to %s", nodes[from].name, nodes[to].name);
    if (bundle->kept.place.line > 0) {
        text_format(&merge->named, " (%s)", draft_place(merge->draft, bundle->kept.place));
    }
}

static void record_conflict(Merge *merge, const NodePair *pair) {
    merge->conflicts++;
    if (merge->conflicts > CONFLICTS_NAMED) {
        return;
    }
    text_join(&merge->named, "; ", "");
    if (pair->forward.count == 0) {
        describe(merge, &pair->backward, pair->high, pair->low);
        text_add(&merge->named, " is one-way");
    } else if (pair->backward.count == 0) {
        describe(merge, &pair->forward, pair->low, pair->high);
        text_add(&merge->named, " is one-way");
    } else {
        describe(merge, &pair->forward, pair->low, pair->high);
        text_add(&merge->named, " differs from ");
        describe(merge, &pair->backward, pair->high, pair->low);
    }
}

static Link join_directions(Merge *merge, const NodePair *pair) {
    if (pair->relisted && merge->draft->options->asymmetric == ASYMMETRIC_LAST) {
        merge->conflicts++;
        Link last = *pair->last;
        link_orient(&last);
        return last;
    }
    const ParallelRule parallel = merge->draft->options->parallel;
    const Bundle *fuller =
        pair->forward.count > pair->backward.count ? &pair->forward : &pair->backward;
    assert(fuller->count > 0);
    merge->parallels += fuller->count - 1;
    if (pair->forward.unequal || pair->backward.unequal) {
        if (merge->unequal == 0) {
            merge->first_unequal = fuller->kept;
        }
        merge->unequal++;
    }
    if (pair->forward.count == 0 || pair->backward.count == 0) {
        if (merge->draft->pairs == PAIRS_REQUIRED) {
            record_conflict(merge, pair);
        }
        if (fuller->kept.one_way && merge->ways.one_way++ == 0) {
            merge->ways.first_one_way = two_ways_one(fuller->kept, fuller == &pair->backward);
        }
        return bundle_link(fuller, parallel);
    }
    Link link = bundle_link(&pair->forward, parallel);
    Link back = bundle_link(&pair->backward, parallel);
    if (pair->same_members) {
        /* Ports from two members would make a cable that does not exist. */
        back.field[LINK_SOURCE_PORT] = link.field[LINK_SOURCE_PORT];
        back.field[LINK_TARGET_PORT] = link.field[LINK_TARGET_PORT];
    }
    if (measures_differ(link.length_nm, back.length_nm) ||
        measures_differ(link.delay_fs, back.delay_fs)) {
        record_conflict(merge, pair);
    }
    const Asymmetric rule = merge->draft->options->asymmetric;
    link.length_nm = measures_reconcile(link.length_nm, back.length_nm, rule);
    link.delay_fs = measures_reconcile(link.delay_fs, back.delay_fs, rule);
    two_ways_join(merge->draft, &link, &back);
    return link;
}

static void track_last(NodePair *pair, const Link *link) {
    if (!link_measured(link)) {
        return;
    }
    if (pair->last) {
        pair->relisted |= measures_differ(pair->last->length_nm, link->length_nm) ||
                          measures_differ(pair->last->delay_fs, link->delay_fs);
    }
    pair->last = link;
}

static bool states_reverse(const DraftLink *listed) {
    return link_directions_differ(&listed->link);
}

static bool joins(const Link *link, uint32_t low, uint32_t high) {
    return lower_end(link) == low && higher_end(link) == high;
}

/* The listings of one pair of nodes. */
typedef struct {
    const DraftLink *first;
    const DraftLink *end;
} PairListings;

/* Whether the reverse fields of the listings that leave `from` only repeat the listings that
 * arrive there, as where A,B,1,5 stands beside B,A,5,1. */
static bool reverse_is_repeated(PairListings listings, uint32_t from) {
    Bundle stated = {0};
    Bundle listed_back = {0};
    for (const DraftLink *listed = listings.first; listed < listings.end; listed++) {
        if (listed->link.source != from) {
            bundle_add(&listed_back, two_ways_one(*listed, false), PARALLEL_SUM);
        } else if (states_reverse(listed)) {
            DraftLink back = two_ways_one(*listed, true);
            for (LinkField field = LINK_BANDWIDTH; field <= LINK_COST; field++) {
                back.link.field[field] = listed->link.field[link_reverse_field(field)];
            }
            bundle_add(&stated, back, PARALLEL_SUM);
        }
    }
    if (stated.count == 0 || stated.count > listed_back.count) {
        return stated.count == 0;
    }
    const Link one = bundle_link(&stated, PARALLEL_SUM);
    const Link other = bundle_link(&listed_back, PARALLEL_SUM);
    bool agree = true;
    for (LinkField field = LINK_BANDWIDTH; field <= LINK_COST; field++) {
        agree &= !islessgreater(one.field[field], other.field[field]);
    }
    return agree;
}

static void add_direction(NodePair *pair, const DraftLink *listed, bool back, ParallelRule rule) {
    DraftLink one = two_ways_one(*listed, back);
    one.one_way = listed->one_way;
    bundle_add(one.link.source == pair->low ? &pair->forward : &pair->backward, one, rule);
}

static void fill_bundles(const Draft *draft, PairListings listings, NodePair *pair) {
    const ParallelRule rule = draft->options->parallel;
    bool any_reverse = false;
    bool any_one_way = false;
    for (const DraftLink *listed = listings.first; listed < listings.end; listed++) {
        any_reverse |= states_reverse(listed);
        any_one_way |= listed->one_way;
    }
    const bool two_way = draft->pairs == PAIRS_PARALLEL ||
                         (any_reverse && !(reverse_is_repeated(listings, pair->low) &&
                                           reverse_is_repeated(listings, pair->high)));
    const bool one_bundle = two_way && !any_one_way && !(any_reverse && bundle_sums(rule));
    pair->same_members = two_way && !any_one_way;
    for (const DraftLink *listed = listings.first; listed < listings.end; listed++) {
        if (one_bundle || pair->low == pair->high) {
            bundle_add(&pair->forward, *listed, rule);
            continue;
        }
        add_direction(pair, listed, false, rule);
        if (two_way && !listed->one_way) {
            add_direction(pair, listed, true, rule);
        }
    }
}

/* Bundles the listings from `*at` on that join the same two nodes, and moves past them. */
static NodePair take_pair(const Draft *draft, size_t *at) {
    const DraftLink *first = &draft->links[*at];
    NodePair pair = {.low = lower_end(&first->link), .high = higher_end(&first->link)};
    for (; *at < draft->link_count && joins(&draft->links[*at].link, pair.low, pair.high); ++*at) {
        track_last(&pair, &draft->links[*at].link);
    }
    fill_bundles(draft, (PairListings){first, draft->links + *at}, &pair);
    return pair;
}

static void report_parallels(const Merge *merge) {
    static const char *const outcomes[] = {
        [PARALLEL_UNSTATED] = "merged into the shortest, with bandwidths summed",
        [PARALLEL_SUM] = "merged into the shortest, with bandwidths summed",
        [PARALLEL_MEDIAN] = "dropped, and the shortest kept",
        [PARALLEL_SHORTEST] = "dropped, and the shortest kept",
        [PARALLEL_WIDEST] = "dropped, and the widest kept, or of equally wide ones the shortest"};
    Draft *draft = merge->draft;
    const ParallelRule rule = draft->options->parallel;
    DRAFT_NOTE(draft, "parallel-links", "%zu parallel link%s %s", merge->parallels,
               plural(merge->parallels), outcomes[rule]);
    if (rule == PARALLEL_UNSTATED && merge->unequal > 0) {
        const Link *example = &merge->first_unequal.link;
        DRAFT_WARN(
            draft, "unequal-parallel-links",
            "parallel links differ in length, delay or cost between %zu pair%s of nodes, "
            "such as %s and %s, so the merged link may be none of the real ones; choose with "
            "--parallel " PARALLEL_CHOICES,
            merge->unequal, plural(merge->unequal), merge->topology->nodes[example->source].name,
            merge->topology->nodes[example->target].name);
    }
}

static Error *report(Merge *merge) {
    Draft *draft = merge->draft;
    if (merge->conflicts > CONFLICTS_NAMED) {
        text_format(&merge->named, "; and %zu more", merge->conflicts - CONFLICTS_NAMED);
    }
    if (merge->conflicts > 0 && draft->options->asymmetric == ASYMMETRIC_ERROR) {
        return error_new("links are undirected, but the directions disagree: %s. Correct the file, "
                         "or choose with --asymmetric min|max|mean|last",
                         text_string(&merge->named));
    }
    if (merge->conflicts > 0) {
        import_use(draft->options, USE_ASYMMETRIC);
        DRAFT_NOTE(draft, "asymmetric-links", "%zu asymmetric link%s settled by --asymmetric %s",
                   merge->conflicts, plural(merge->conflicts),
                   word_at(draft->pool, ASYMMETRIC_CHOICES, (int)draft->options->asymmetric));
    }
    if (merge->parallels > 0) {
        import_use(draft->options, USE_PARALLEL);
        report_parallels(merge);
    }
    if (merge->loops > 0) {
        DRAFT_NOTE(draft, "self-loops", "%zu self-loop%s dropped", merge->loops,
                   plural(merge->loops));
    }
    return two_ways_report(&merge->ways);
}

/* The usual case: the pair's only listing, and one that needs no second direction. */
static bool needs_no_merging(const Draft *draft, size_t at) {
    const Link *link = &draft->links[at].link;
    if (draft->pairs == PAIRS_REQUIRED || link->source == link->target ||
        draft->links[at].one_way) {
        return false;
    }
    return at + 1 == draft->link_count ||
           !joins(&draft->links[at + 1].link, lower_end(link), higher_end(link));
}

/* A link is smaller than a listing, so the merged links overwrite only listings that have been
 * read, and a large network is never held twice. Returns their count. */
static uint32_t merge_in_place(Merge *merge) {
    const Draft *draft = merge->draft;
    char *merged = (char *)draft->links;
    uint32_t count = 0;
    for (size_t at = 0; at < draft->link_count;) {
        Link link;
        if (needs_no_merging(draft, at)) {
            link = draft->links[at++].link;
            link_orient(&link);
        } else {
            const NodePair pair = take_pair(draft, &at);
            if (pair.low == pair.high) {
                merge->loops += pair.forward.count;
                continue;
            }
            link = join_directions(merge, &pair);
        }
        two_ways_settle(&merge->ways, &link, &draft->links[at - 1]);
        memcpy(merged + count * sizeof link, &link, sizeof link);
        count++;
    }
    return count;
}

/* A length is the same both ways, so costs that are not cannot stand in for lengths. */
static void withdraw_lengths(Merge *merge, Topology *topology) {
    for (uint32_t i = 0; i < topology->link_count; i++) {
        topology->links[i].length_nm = NOT_GIVEN;
    }
    merge->conflicts = 0;
    draft_forget_lengths(merge->draft);
    DRAFT_WARN(merge->draft, "costs-are-no-lengths",
               "the costs differ by direction, so they were not also read as lengths; if they are "
               "lengths, give their --unit");
    DRAFT_EXPLAIN(merge->draft, "skipped", "the costs as lengths, since they differ by direction");
}

Error *draft_merge(Draft *draft, Pool *pool, Topology *topology) {
    TRY(sort_nodes_and_links(draft, pool, topology));
    Merge merge = {.draft = draft,
                   .topology = topology,
                   .named = {.pool = draft->pool},
                   .ways = {.draft = draft, .topology = topology}};
    topology->link_count = merge_in_place(&merge);
    topology->links =
        pool_take(pool, draft->pool, draft->links, topology->link_count * sizeof(Link));
    draft->links = NULL;
    draft->link_capacity = 0;
    TRY(pool_check(pool));
    TRY(draft_check_link_count(2 * (size_t)topology->link_count));
    if (draft->costs_as_lengths && merge.ways.differs[LINK_COST] &&
        !draft->options->asymmetric_fields) {
        withdraw_lengths(&merge, topology);
    }
    return report(&merge);
}
