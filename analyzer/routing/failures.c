/* The routes of all sources are far larger than the processor's cache, and an outage reads a little
 * of each. So the outages go in batches, and a whole batch visits a few sources before the next
 * few. Each outage still meets the sources in order, so its sums do not depend on its batch.
 *
 * Either the routes of all sources are kept while the batches come and go, or all batches stay open
 * while the sources are routed in rounds. A few outages take far less memory in the second way. */
#include "routing/failures.h"

#include "analysis/controllers.h"
#include "base/parallel.h"
#include "base/sort.h"
#include "routing/failure_lists.h"
#include "routing/failure_tables.h"
#include "routing/path.h"

enum { MOST_IN_BATCH = 128, BATCHES_A_WORKER = 4, SOURCES_AT_ONCE = 16 };
static const double MOST_BATCH_BYTES = 32e6;
static const double ROUND_BYTES = 8e6;

/* One thread's memory. */
typedef struct {
    _Alignas(64) Pool kept;
    FailureRoutes routes;
    RecoverySpace *recovery;
} Workspace;

/* Outages that are counted together. It is open from the first round to the last. */
typedef struct {
    Pool pool;
    Recovery *outages;
} Batch;

/* The sources whose routes are kept at one time. */
typedef struct {
    NodeSet sources;
    OrderedTree *routes; /* by source, before any failure */
    bool is_last;
} Round;

typedef struct {
    DamageList *list;
    double detection_ms;
    Intact intact;
    Workspace *workspaces;
    size_t workers;
    Batch *batches;
    size_t batch_count;
    size_t batch_size;
    uint32_t round_size;
    Round round;
} Failing;

static void count_control_damage(const Aftermath *after, const ControlPlane *before,
                                 Damage *damage) {
    for (uint32_t i = 0; i < before->sites.count; i++) {
        damage->controllers_lost += !aftermath_works(after, before->sites.nodes[i]);
    }
    for (uint32_t node = 0; node < after->network->node_count; node++) {
        if (!aftermath_changes_master(after, before, node)) {
            continue;
        }
        if (aftermath_orphans(after, node)) {
            damage->orphans++;
        } else {
            damage->masters_changed++;
        }
    }
}

static Error *find_detour(const Failing *work, Workspace *space, Damage *damage) {
    const Link *ends = &work->list->network->topology->links[damage->outage.links.links[0]];
    const OrderedTree *before =
        failure_routes_before(&space->routes, work->round.routes, ends->source);
    damage->detour = failure_routes_path(&space->kept, &space->routes, before, ends->target);
    return pool_check(&space->kept);
}

/* Finds all of an outage's damage but that to its flows, and prepares for those. */
static Error *open_outage(Pool *pool, const Failing *work, Workspace *space, size_t outage,
                          Recovery *recovery) {
    const DamageList *list = work->list;
    Damage *damage = &list->outages[outage];
    *recovery = (Recovery){.detection_ms = work->detection_ms, .pool = pool};
    Aftermath *after = &recovery->after;
    TRY(aftermath_find(pool, &space->routes, &work->intact, damage->outage, after));
    damage->parts = after->part_count;
    if (!after->as_intact) {
        count_control_damage(after, &list->control, damage);
    }
    if (outage < list->lone_links && after->part_count == 1) {
        TRY(find_detour(work, space, damage));
    }
    return NULL;
}

static Error *open_batch(Batch *batch, const Failing *work, Workspace *space, size_t first,
                         size_t count) {
    batch->outages = POOL_ARRAY(&batch->pool, Recovery, count);
    TRY(pool_check(&batch->pool));
    for (size_t i = 0; i < count; i++) {
        TRY(open_outage(&batch->pool, work, space, first + i, &batch->outages[i]));
    }
    return NULL;
}

/* Up to `most` of the nodes, from position `first`. */
static NodeSet some_of(NodeSet all, uint32_t first, uint32_t most) {
    const uint32_t left = all.count - first;
    return (NodeSet){all.nodes + first, left < most ? left : most};
}

static Error *tally_batch(const Round *round, Recovery *outages, size_t count,
                          RecoverySpace *space) {
    for (uint32_t first = 0; first < round->sources.count; first += SOURCES_AT_ONCE) {
        const NodeSet sources = some_of(round->sources, first, SOURCES_AT_ONCE);
        TRY(interruption_check());
        progress_within((double)first / round->sources.count);
        for (size_t i = 0; i < count; i++) {
            TRY(recovery_tally(&outages[i], round->routes, sources, space));
        }
    }
    return NULL;
}

static Error *assess_batch(void *context, size_t item, size_t worker) {
    const Failing *work = context;
    Workspace *space = &work->workspaces[worker];
    Batch *batch = &work->batches[item];
    const size_t first = item * work->batch_size;
    const size_t left = work->list->count - first;
    const size_t count = left < work->batch_size ? left : work->batch_size;
    if (!batch->outages) {
        TRY(open_batch(batch, work, space, first, count));
    }
    TRY(tally_batch(&work->round, batch->outages, count, space->recovery));
    if (work->round.is_last) {
        for (size_t i = 0; i < count; i++) {
            work->list->outages[first + i].tally = batch->outages[i].tally;
        }
        pool_free(&batch->pool);
    }
    return NULL;
}

static Error *list_outages(Pool *pool, const FailureRequest *request, DamageList *list) {
    LinkSet links = request->failing.links;
    const NodeSet nodes = request->failing.nodes;
    if (links.count == 0 && nodes.count == 0) {
        links.count = list->network->graph.link_count;
        links.links = index_range(pool, links.count);
    }
    list->count = request->together ? 1 : links.count + nodes.count;
    list->outages = POOL_ARRAY(pool, Damage, list->count);
    TRY(pool_check(pool));
    if (request->together) {
        list->outages[0].outage = (Outage){links, nodes};
        return NULL;
    }
    list->lone_links = links.count;
    for (uint32_t i = 0; i < links.count; i++) {
        list->outages[i].outage.links = (LinkSet){&links.links[i], 1};
    }
    for (uint32_t i = 0; i < nodes.count; i++) {
        list->outages[links.count + i].outage.nodes = (NodeSet){&nodes.nodes[i], 1};
    }
    return NULL;
}

static Error *keep_routes(void *context, size_t item, size_t worker) {
    const Failing *work = context;
    const uint32_t source = work->round.sources.nodes[item];
    FailureRoutes *routes = &work->workspaces[worker].routes;
    (void)network_data_routes(work->list->network, &routes->search, source);
    ordered_tree_fill(&work->round.routes[source], &routes->search, routes->spare);
    return NULL;
}

/* The labels are those of parallel_for. */
static Error *assess_round(Failing *work, uint32_t first, const char *routing_label,
                           const char *failing_label) {
    const Network *network = work->list->network;
    const NodeSet sources = some_of(network->flows.sources, first, work->round_size);
    Pool pool = {0};
    work->round = (Round){sources, ordered_trees_make(&pool, network->node_count, sources),
                          first + sources.count == network->flows.sources.count};
    Error *error = pool_check(&pool);
    if (!error) {
        error = parallel_for(routing_label, sources.count, work->workers, keep_routes, work);
    }
    if (!error) {
        error = parallel_for(failing_label, work->batch_count, work->workers, assess_batch, work);
    }
    pool_free(&pool);
    return error;
}

static Error *assess_one_of_many_rounds(void *context, size_t item, size_t worker) {
    (void)worker;
    Failing *work = context;
    return assess_round(work, (uint32_t)item * work->round_size, NULL, NULL);
}

/* What all outages would take if they were open at once. */
static double open_outage_bytes(const DamageList *list) {
    const Graph *graph = &list->network->graph;
    const double sites = list->control.sites.count;
    const double numbers_a_node = 4; /* its part, master, latency, and where its detours are */
    double detours = 0;              /* at most one search from each end of a link that is out */
    for (uint32_t i = 0; i < list->count; i++) {
        const Outage outage = list->outages[i].outage;
        double ends = 2.0 * outage.links.count;
        for (uint32_t j = 0; j < outage.nodes.count; j++) {
            const uint32_t node = outage.nodes.nodes[j];
            ends += graph->first_arc[node + 1] - graph->first_arc[node];
        }
        detours += fmin(ends, graph->node_count);
    }
    const double an_outage = numbers_a_node * graph->node_count + sites * sites;
    return (list->count * an_outage + detours * graph->node_count) * sizeof(double);
}

static Error *choose_sizes(Failing *work) {
    const DamageList *list = work->list;
    const uint32_t sources = list->network->flows.sources.count;
    const double open_bytes = open_outage_bytes(list);
    const double even_share = (double)list->count / (double)(work->workers * BATCHES_A_WORKER);
    const double affordable = MOST_BATCH_BYTES * list->count / open_bytes;
    work->batch_size = (size_t)fmax(1, fmin(MOST_IN_BATCH, fmin(even_share, affordable)));
    work->batch_count = (list->count + work->batch_size - 1) / work->batch_size;

    const double tree_bytes = (double)list->network->node_count * ORDERED_TREE_BYTES_A_NODE;
    const double round_size = fmax(ROUND_BYTES / tree_bytes, (double)work->workers);
    const double bytes_in_rounds = open_bytes + round_size * tree_bytes;
    const double bytes_at_once = sources * tree_bytes;
    work->round_size = bytes_in_rounds < bytes_at_once ? (uint32_t)round_size : sources;
    return memory_require(fmin(bytes_in_rounds, bytes_at_once) +
                              list->control.sites.count * tree_bytes,
                          "keeping every route", "analyse a part of the network");
}

static Error *assess_all(Pool *pool, Failing *work) {
    const DamageList *list = work->list;
    TRY(choose_sizes(work));
    work->workspaces = pool_alloc_aligned(pool, work->workers, sizeof(Workspace));
    work->batches = POOL_ARRAY(pool, Batch, work->batch_count);
    TRY(pool_check(pool));
    for (size_t i = 0; i < work->workers; i++) {
        Workspace *space = &work->workspaces[i];
        space->routes = failure_routes_make(pool, list->network, damage_most_failed(list));
        space->recovery = recovery_space_make(pool, &space->routes);
    }
    TRY(pool_check(pool));
    TRY(intact_find(pool, &work->workspaces[0].routes, &list->control, &work->intact));
    const char *label = list->lone_links == list->count ? "failing links" : "trying outages";
    const uint32_t sources = list->network->flows.sources.count;
    if (work->round_size == sources) {
        return assess_round(work, 0, "routing", label);
    }
    const size_t rounds = (sources + work->round_size - 1) / work->round_size;
    return parallel_for(label, rounds, 1, assess_one_of_many_rounds, work);
}

/* What the damages point to is left in `kept`. */
static Error *find_damage(Pool *kept, DamageList *list, double detection_ms) {
    const Network *network = list->network;
    if (list->count == 0) {
        return NULL;
    }
    Pool pool = {0};
    Failing work = {
        .list = list,
        .detection_ms = detection_ms,
        .workers = network_workers(network, (size_t)network->node_count * network->node_count)};
    Error *error = assess_all(&pool, &work);
    for (size_t i = 0; work.batches && i < work.batch_count; i++) {
        pool_free(&work.batches[i].pool); /* still open after an error */
    }
    for (size_t i = 0; work.workspaces && i < work.workers; i++) {
        pool_adopt(kept, &work.workspaces[i].kept);
    }
    pool_free(&pool);
    return error;
}

Error *failures_analyze(const Network *network, const FailureRequest *request, Results *results) {
    if (network->policy_routes) {
        return error_usage("failures takes --routing hops or length");
    }
    if (network->model.max_depth != NO_DEPTH_LIMIT) {
        return error_usage("failures times headers without a limit; leave --max-depth out");
    }
    DamageList *list = POOL_ARRAY(results->pool, DamageList, 1);
    TRY(pool_check(results->pool));
    list->network = network;
    TRY(list_outages(results->pool, request, list));
    /* Choosing a controller can take long, so what would not fit even without one is refused first.
     */
    TRY(choose_sizes(&(Failing){.list = list, .workers = 1}));
    TRY(controllers_choose(network, request->controllers, request->assigned, &(Sampling){0}, NULL,
                           results, &list->control));
    TRY(find_damage(results->pool, list, request->detection_ms));
    TRY(failure_tables_add(list, results));
    failure_lists_add(list, results);
    return results_check(results);
}
