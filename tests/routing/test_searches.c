/* The tree, spur, k-shortest and disjoint searches, and sole paths, against a list of every
 * loopless path. */
#include "base/random.h"
#include "graph/sole_paths.h"
#include "routing/disjoint.h"
#include "routing/k_shortest.h"
#include "routing/outage.h"
#include "routing/spur.h"
#include "support/check.h"

#include <assert.h>
#include <stdlib.h>

/* A complete network of 8 nodes has 28 links, and 1,957 paths between two nodes. */
enum { MOST_NODES = 8, MOST_LINKS = 28, MOST_PATHS = 1957, SEEDS = 4000 };

/* A path as brute force sees it. The sets have a bit for each node or link. */
typedef struct {
    uint32_t nodes[MOST_NODES];
    uint32_t links[MOST_NODES];
    uint32_t hops;
    uint32_t node_set;
    uint32_t link_set;
    int64_t cost;
    double delay_ms;
} Listed;

/* A seeded network, perhaps disconnected, whose costs of 0 to 3 make many paths tie. */
typedef struct {
    gsl_rng *random;
    Topology topology;
    Link links[MOST_LINKS];
    int64_t costs[2 * MOST_LINKS]; /* by direction, as is the next */
    bool open[2 * MOST_LINKS];
    double delay_ms[MOST_LINKS];
    Graph graph;
    PathTerms terms;
    uint32_t via_nodes[MOST_NODES];
    uint32_t via_links[MOST_LINKS];
    Listed paths[MOST_PATHS]; /* from the terms' source to their target, best first */
    size_t path_count;
} Sample;

static uint32_t bit(uint32_t index) {
    return 1U << index;
}

static uint32_t below(const Sample *sample, uint32_t bound) {
    return random_below(sample->random, bound);
}

/* False where the link does not lead on from the path's end to a new node. */
static bool extend(const Sample *sample, uint32_t link, Listed *path) {
    const Link *ends = &sample->links[link];
    const uint32_t here = path->nodes[path->hops];
    const uint32_t there = ends->source == here ? ends->target : ends->source;
    if ((ends->source != here && ends->target != here) || path->node_set & bit(there)) {
        return false;
    }
    const uint32_t direction = 2 * link + (here == ends->target ? 1 : 0);
    if (!sample->open[direction]) {
        return false;
    }
    path->links[path->hops++] = link;
    path->nodes[path->hops] = there;
    path->node_set |= bit(there);
    path->link_set |= bit(link);
    path->cost += sample->costs[direction];
    path->delay_ms += sample->delay_ms[link];
    return true;
}

static Listed at_source(const Sample *sample) {
    return (Listed){.nodes = {sample->terms.source}, .node_set = bit(sample->terms.source)};
}

static int by_cost_then_hops(const void *left, const void *right) {
    const Listed *a = left;
    const Listed *b = right;
    if (a->cost != b->cost) {
        return (int)(a->cost - b->cost);
    }
    return (int)a->hops - (int)b->hops;
}

static void list_every_path(Sample *sample) {
    Listed open[MOST_NODES * MOST_NODES] = {at_source(sample)};
    for (size_t count = 1; count > 0;) {
        const Listed path = open[--count];
        if (path.nodes[path.hops] == sample->terms.target) {
            sample->paths[sample->path_count++] = path;
            continue;
        }
        for (uint32_t link = 0; link < sample->topology.link_count; link++) {
            open[count] = path;
            if (extend(sample, link, &open[count])) {
                count++;
            }
        }
    }
    qsort(sample->paths, sample->path_count, sizeof(Listed), by_cost_then_hops);
}

static void add_link(Sample *sample, uint32_t a, uint32_t b, int64_t cost, double delay_ms) {
    const uint32_t link = sample->topology.link_count++;
    sample->links[link] = link_blank(a, b);
    for (uint32_t direction = 2 * link; direction < 2 * link + 2; direction++) {
        sample->costs[direction] = cost;
        sample->open[direction] = true;
    }
    sample->delay_ms[link] = delay_ms;
}

/* Releases the sample before it. */
static Sample *empty_sample(uint64_t seed) {
    static Sample sample;
    pool_free(&test_pool);
    sample.random = random_stream(&test_pool, seed, RANDOM_GENERATE, 0);
    sample.topology = (Topology){.links = sample.links};
    sample.path_count = 0;
    return &sample;
}

static void finish_sample(Sample *sample, uint32_t nodes, uint32_t source, uint32_t target) {
    sample->topology.node_count = nodes;
    Graph whole;
    assert_ok(graph_build(&test_pool, &sample->topology, NULL, &whole));
    sample->graph = graph_room(&test_pool, &whole);
    graph_weigh(&whole, sample->open, sample->costs, &sample->graph);
    sample->terms = (PathTerms){.graph = &sample->graph,
                                .source = source,
                                .target = target,
                                .via_nodes = {sample->via_nodes, 0},
                                .via_links = {sample->via_links, 0},
                                .max_hops = NO_INDEX,
                                .max_delay_ms = INFINITY,
                                .delay_ms = sample->delay_ms};
    list_every_path(sample);
}

typedef enum { ALIKE, TWO_COSTS, SOME_ONE_WAY } Directions;

static void part_directions(Sample *sample, Directions directions) {
    for (uint32_t i = 0; directions != ALIKE && i < 2 * sample->topology.link_count; i++) {
        sample->costs[i] = below(sample, 2) == 0 ? 0 : below(sample, 4);
        sample->open[i] = directions == TWO_COSTS || below(sample, 5) > 0;
    }
}

static Sample *sample_with(uint64_t seed, Directions directions) {
    Sample *sample = empty_sample(seed);
    const uint32_t n = 4 + below(sample, MOST_NODES - 3);
    assert(n >= 4);
    const uint32_t percent_linked = 35 + below(sample, 45);
    for (uint32_t a = 0; a < n; a++) {
        for (uint32_t b = a + 1; b < n; b++) {
            if (below(sample, 100) < percent_linked) {
                const int64_t cost = below(sample, 4);
                add_link(sample, a, b, cost, 1 + below(sample, 4));
            }
        }
    }
    part_directions(sample, directions);
    const uint32_t source = below(sample, n);
    const uint32_t other = below(sample, n - 1);
    finish_sample(sample, n, source, other < source ? other : other + 1);
    return sample;
}

static Sample *random_sample(uint64_t seed) {
    static const Directions mix[] = {ALIKE, TWO_COSTS, ALIKE, SOME_ONE_WAY};
    return sample_with(seed, mix[seed % COUNT_OF(mix)]);
}

/* Whole delays and limits, so that paths often lie exactly on a limit. */
static void constrain(Sample *sample) {
    PathTerms *terms = &sample->terms;
    for (uint32_t node = 0; node < sample->topology.node_count; node++) {
        if (below(sample, 5) == 0) {
            sample->via_nodes[terms->via_nodes.count++] = node;
        }
    }
    for (uint32_t link = 0; link < sample->topology.link_count; link++) {
        if (terms->via_links.count < 2 && below(sample, 25) == 0) {
            sample->via_links[terms->via_links.count++] = link;
        }
    }
    if (below(sample, 3) == 0) {
        terms->max_hops = 2 + below(sample, 4);
    }
    if (below(sample, 3) == 0) {
        terms->max_delay_ms = 4 + below(sample, 10);
    }
}

static bool fits(const Listed *path, const PathTerms *terms) {
    uint32_t nodes = 0;
    uint32_t links = 0;
    for (uint32_t i = 0; i < terms->via_nodes.count; i++) {
        nodes |= bit(terms->via_nodes.nodes[i]);
    }
    for (uint32_t i = 0; i < terms->via_links.count; i++) {
        links |= bit(terms->via_links.links[i]);
    }
    const bool passes_vias = (path->node_set & nodes) == nodes && (path->link_set & links) == links;
    return passes_vias && path->hops <= terms->max_hops && path->delay_ms <= terms->max_delay_ms;
}

static Path path_of(Listed *listed) {
    return (Path){listed->nodes, listed->links, listed->hops};
}

/* Also checks that it is a loopless path between the sample's ends. */
static Listed retraced(const Sample *sample, const Path *path) {
    Listed listed = at_source(sample);
    for (uint32_t i = 0; i < path->hops; i++) {
        assert_true(extend(sample, path->links[i], &listed));
    }
    assert_memory_equal(listed.nodes, path->nodes, (path->hops + 1) * sizeof(uint32_t));
    assert_int_equal(listed.nodes[listed.hops], sample->terms.target);
    return listed;
}

static bool begins_with(const Listed *path, const Beginning *beginning) {
    if (path->hops <= beginning->hops ||
        memcmp(path->links, beginning->path->links, beginning->hops * sizeof(uint32_t)) != 0) {
        return false;
    }
    return !beginning->barred || path->links[beginning->hops] != beginning->barred->link;
}

/* Returns whether there is a path. */
static bool check_spur(const Sample *sample, Spurs *spurs, const Beginning *beginning) {
    const Listed *best = sample->paths;
    const Listed *const end = sample->paths + sample->path_count;
    while (best < end && !(fits(best, &sample->terms) && begins_with(best, beginning))) {
        best++;
    }
    uint64_t steps = UINT64_MAX;
    Spur spur;
    assert_ok(spurs_finish(spurs, beginning, &steps, &spur));
    assert_int_equal(spur.outcome, best < end ? SPUR_FOUND : SPUR_NONE);
    if (best == end) {
        return false;
    }
    const Listed found = retraced(sample, &spur.path);
    assert_true(fits(&found, &sample->terms) && begins_with(&found, beginning));
    assert_int_equal(by_cost_then_hops(&found, best), 0);
    assert_int_equal(spur.key.cost, best->cost);
    assert_int_equal(spur.key.hops, best->hops);
    PathKey floor;
    assert_true(spurs_floor(spurs, beginning, &floor));
    assert_false(path_key_before(spur.key, floor));
    return true;
}

TEST(a_spur_is_the_best_path_with_its_beginning) {
    size_t found = 0;
    size_t none = 0;
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        Sample *sample = random_sample(seed);
        if (sample->path_count == 0) {
            continue;
        }
        constrain(sample);
        Spurs *spurs = NULL;
        assert_ok(spurs_make(&test_pool, &sample->terms, &spurs));
        const Path path = path_of(&sample->paths[below(sample, (uint32_t)sample->path_count)]);
        for (uint32_t hops = 0; hops < path.hops; hops++) {
            const Barred barred = {path.links[hops], NULL};
            const Beginning beginning = {&path, hops, below(sample, 2) == 0 ? &barred : NULL};
            if (check_spur(sample, spurs, &beginning)) {
                found++;
            } else {
                none++;
            }
        }
    }
    assert_true(found > SEEDS / 2 && none > SEEDS / 2);
}

TEST(the_worked_spur_gives_up_the_walk_that_turns_back) {
    enum { S, A, T, V, NODES };
    Sample *sample = empty_sample(0);
    add_link(sample, S, A, 1, 1);
    add_link(sample, A, T, 1, 1);
    add_link(sample, A, V, 1, 1);
    add_link(sample, T, V, 5, 1);
    finish_sample(sample, NODES, S, T);
    sample->via_nodes[sample->terms.via_nodes.count++] = V;
    const Path any = path_of(&sample->paths[0]);
    const Beginning beginning = {&any, 0, NULL};
    Spurs *spurs = NULL;
    PathKey floor;
    Spur spur;
    uint64_t steps = 100;
    assert_ok(spurs_make(&test_pool, &sample->terms, &spurs));
    assert_true(spurs_floor(spurs, &beginning, &floor));
    assert_int_equal(floor.cost, 4);
    assert_ok(spurs_finish(spurs, &beginning, &steps, &spur));
    const uint32_t expected[] = {S, A, V, T};
    assert_int_equal(spur.key.cost, 7);
    assert_memory_equal(spur.path.nodes, expected, sizeof expected);
}

/* Checks that the list is a start of the ranking, and returns how many paths fit in all. */
static size_t check_ranking(const Sample *sample, const PathList *list) {
    uint32_t link_sets[MOST_PATHS];
    size_t rank = 0;
    for (const Listed *path = sample->paths; path < sample->paths + sample->path_count; path++) {
        if (!fits(path, &sample->terms)) {
            continue;
        }
        if (rank < list->count) {
            const Listed found = retraced(sample, &list->paths[rank]);
            assert_true(fits(&found, &sample->terms));
            assert_int_equal(by_cost_then_hops(&found, path), 0);
            for (size_t earlier = 0; earlier < rank; earlier++) {
                assert_int_not_equal(link_sets[earlier], found.link_set);
            }
            link_sets[rank] = found.link_set;
        }
        rank++;
    }
    assert_true(list->count <= rank);
    return rank;
}

TEST(the_k_shortest_are_the_start_of_the_ranking) {
    size_t complete = 0;
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        Sample *sample = random_sample(seed);
        if (seed % 4 != 0) {
            constrain(sample);
        }
        const size_t k = 1 + below(sample, 20);
        PathList list;
        assert_ok(k_shortest(&test_pool, &sample->terms, k, UINT64_MAX, NULL, &list));
        const size_t fitting = check_ranking(sample, &list);
        assert_int_equal(list.count, fitting < k ? fitting : k);
        assert_int_equal(list.end, fitting < k ? SEARCH_NO_MORE : SEARCH_COMPLETE);
        complete += list.end == SEARCH_COMPLETE;
    }
    assert_in_range(complete, SEEDS / 10, SEEDS - SEEDS / 10);
}

TEST(a_given_best_path_comes_first_if_it_fits) {
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        Sample *sample = random_sample(seed);
        if (sample->path_count == 0) {
            continue;
        }
        constrain(sample);
        const Path first = path_of(&sample->paths[0]);
        const bool first_fits = fits(&sample->paths[0], &sample->terms);
        PathList list;
        assert_int_equal(path_meets(&first, &sample->terms), first_fits);
        assert_ok(k_shortest(&test_pool, &sample->terms, 5, UINT64_MAX, &first, &list));
        const size_t fitting = check_ranking(sample, &list);
        assert_int_equal(list.count, fitting < 5 ? fitting : 5);
        if (first_fits) {
            assert_ptr_equal(list.paths[0].nodes, first.nodes);
        }
    }
}

TEST(a_spent_budget_keeps_the_best_and_claims_no_more) {
    size_t spent = 0;
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        Sample *sample = random_sample(seed);
        constrain(sample);
        const uint64_t budget = 1 + below(sample, 60);
        PathList list;
        assert_ok(k_shortest(&test_pool, &sample->terms, MOST_PATHS, budget, NULL, &list));
        const size_t fitting = check_ranking(sample, &list);
        if (list.end == SEARCH_BUDGET_SPENT) {
            assert_int_equal(list.steps, budget);
            spent++;
        } else {
            assert_int_equal(list.count, fitting);
        }
    }
    assert_true(spent > SEEDS / 10);
}

static bool apart(const Sample *sample, const Listed *a, const Listed *b, bool by_node) {
    const uint32_t ends = bit(sample->terms.source) | bit(sample->terms.target);
    return (a->link_set & b->link_set) == 0 && (!by_node || (a->node_set & b->node_set) == ends);
}

static PathKey pair_key(const Listed *a, const Listed *b) {
    return (PathKey){a->cost + b->cost, a->hops + b->hops};
}

static PathKey best_pair(const Sample *sample, bool by_node) {
    const Listed *const end = sample->paths + sample->path_count;
    PathKey best = {NO_PATH_COST, 0};
    for (const Listed *a = sample->paths; a < end; a++) {
        for (const Listed *b = a + 1; b < end && path_key_before(pair_key(a, b), best); b++) {
            if (apart(sample, a, b, by_node)) {
                best = pair_key(a, b);
            }
        }
    }
    return best;
}

/* Returns the pair's cost. */
static int64_t check_pair(const Sample *sample, bool by_node) {
    const PathKey best = best_pair(sample, by_node);
    const bool exists = best.cost != NO_PATH_COST;
    PathList list;
    assert_ok(disjoint_pair(&test_pool, &sample->graph, sample->terms.source, sample->terms.target,
                            by_node, &list));
    assert_int_equal(list.count, exists ? 2 : 0);
    assert_int_equal(list.end, exists ? SEARCH_COMPLETE : SEARCH_NO_MORE);
    if (list.count > 0) {
        const Listed one = retraced(sample, &list.paths[0]);
        const Listed other = retraced(sample, &list.paths[1]);
        assert_true(apart(sample, &one, &other, by_node));
        assert_true(one.cost <= other.cost);
        assert_int_equal(one.cost + other.cost, best.cost);
        assert_int_equal(one.hops + other.hops, best.hops);
    }
    return best.cost;
}

TEST(a_disjoint_pair_has_the_least_total) {
    size_t kinds_differ = 0;
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        const Sample *sample = random_sample(seed);
        kinds_differ += check_pair(sample, false) != check_pair(sample, true);
    }
    assert_true(kinds_differ > SEEDS / 100);
}

TEST(the_worked_pair_undoes_the_shortest_path) {
    enum { S, A, B, T, NODES };
    Sample *sample = empty_sample(0);
    add_link(sample, S, A, 1, 1);
    add_link(sample, S, B, 3, 1);
    add_link(sample, A, B, 1, 1);
    add_link(sample, A, T, 3, 1);
    add_link(sample, B, T, 1, 1);
    finish_sample(sample, NODES, S, T);
    assert_int_equal(check_pair(sample, true), 8);
}

TEST(a_via_is_passable_where_some_path_holds_it) {
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        const Directions directions = seed % 2 == 0 ? ALIKE : SOME_ONE_WAY;
        const Sample *sample = sample_with(seed, directions);
        const PathTerms *terms = &sample->terms;
        uint32_t passable = bit(terms->source) | bit(terms->target);
        for (size_t i = 0; i < sample->path_count; i++) {
            passable |= sample->paths[i].node_set;
        }
        for (uint32_t via = 0; via < sample->topology.node_count; via++) {
            bool possible = false;
            assert_ok(can_pass_through(terms->graph, terms->source, terms->target, via, &possible));
            if (directions == ALIKE || !possible) {
                assert_int_equal(possible, (passable & bit(via)) != 0);
            }
        }
    }
}

static void check_best_route(const Sample *sample, const Graph *graph, uint32_t from, uint32_t to) {
    TreeSearch search = tree_search_make(&test_pool, graph);
    const Tree *tree = tree_search(&search, graph, ROUTE_BY_LENGTH, from);
    assert_int_equal(tree_reaches(tree, to), sample->path_count > 0);
    if (sample->path_count > 0) {
        assert_int_equal(search.cost[tree->step_of[to]], sample->paths[0].cost);
        assert_int_equal(tree->steps[tree->step_of[to]].hops, sample->paths[0].hops);
    }
}

TEST(the_best_route_is_found_from_either_end) {
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        const Sample *sample = random_sample(seed);
        const Graph reversed = graph_reversed(&test_pool, &sample->graph);
        check_best_route(sample, &sample->graph, sample->terms.source, sample->terms.target);
        check_best_route(sample, &reversed, sample->terms.target, sample->terms.source);
    }
}

static bool is_connected(const Graph *graph) {
    TreeSearch search = tree_search_make(&test_pool, graph);
    return tree_search(&search, graph, ROUTE_BY_HOPS, 0)->step_count == graph->node_count;
}

TEST(a_sole_path_is_cheaper_than_every_other) {
    size_t sole = 0;
    size_t rivalled = 0;
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        const Sample *sample = sample_with(seed, seed % 4 == 0 ? ALIKE : TWO_COSTS);
        if (!is_connected(&sample->graph)) {
            continue;
        }
        const Listed *best = &sample->paths[0];
        const bool alone = sample->path_count == 1 || best->cost < sample->paths[1].cost;
        SolePaths paths;
        assert_ok(sole_paths_build(&test_pool, &sample->graph, &paths));
        assert_true(sole_path_arrives(&paths, sample->terms.source,
                                      alone ? best->nodes[best->hops - 1] : NO_INDEX,
                                      sample->terms.target));
        sole += alone;
        rivalled += !alone;
    }
    assert_true(sole > SEEDS / 10 && rivalled > SEEDS / 10);
}

static void check_outage(const Sample *sample, Remainder *remainder) {
    const uint32_t link_count = sample->topology.link_count;
    const uint32_t links[] = {below(sample, link_count / 2), link_count - 1};
    const uint32_t node = below(sample, sample->topology.node_count);
    const Network *rest = remainder_after(remainder, (Outage){{links, 2}, {&node, 1}});
    for (uint32_t link = 0; link < link_count; link++) {
        const Link *ends = &sample->links[link];
        const bool out =
            link == links[0] || link == links[1] || ends->source == node || ends->target == node;
        const Arc *arc = graph_arc(&rest->graph, ends->source, ends->target);
        assert_int_equal(!arc, out);
        assert_int_equal(!graph_arc(&rest->graph, ends->target, ends->source), out);
        assert_true(!arc || (arc->link == link && arc->cost == sample->costs[2 * (size_t)link]));
    }
}

TEST(an_outage_takes_its_own_links_and_forgets_the_last_ones) {
    for (uint64_t seed = 0; seed < 100; seed++) {
        const Sample *sample = sample_with(seed, ALIKE);
        const Network whole = {.graph = sample->graph};
        Remainder remainder = remainder_make(&test_pool, &whole);
        for (int round = 0; round < 3 && sample->topology.link_count >= 2; round++) {
            check_outage(sample, &remainder);
        }
    }
}

RUN_TESTS(CASE(a_spur_is_the_best_path_with_its_beginning),
          CASE(the_worked_spur_gives_up_the_walk_that_turns_back),
          CASE(the_k_shortest_are_the_start_of_the_ranking),
          CASE(a_given_best_path_comes_first_if_it_fits),
          CASE(a_spent_budget_keeps_the_best_and_claims_no_more),
          CASE(a_disjoint_pair_has_the_least_total), CASE(the_worked_pair_undoes_the_shortest_path),
          CASE(a_via_is_passable_where_some_path_holds_it),
          CASE(the_best_route_is_found_from_either_end),
          CASE(a_sole_path_is_cheaper_than_every_other),
          CASE(an_outage_takes_its_own_links_and_forgets_the_last_ones))
