/* The routes of all sources are far larger than the processor's cache, and an outage reads a little
 * of each. So the outages go in batches, and a whole batch visits a few sources before the next
 * few. Each outage still meets the sources in order, so its sums do not depend on its batch. */
#include "routing/failures.h"

#include "analysis/controllers.h"
#include "base/parallel.h"
#include "base/sort.h"
#include "routing/failure_lists.h"
#include "routing/failure_tables.h"
#include "routing/path.h"

enum { MOST_IN_BATCH = 128, BATCHES_A_WORKER = 4, SOURCES_AT_ONCE = 16 };
static const double MOST_BATCH_BYTES = 32e6;

/* One thread's memory. */
typedef struct {
    _Alignas(64) Pool kept;
    Remainder *remainders; /* one for each outage of a batch */
    RecoverySpace *recovery;
    TreeSearch search;
    uint32_t *spare; /* two for each node */
} Workspace;

typedef struct {
    DamageList *list;
    double detection_ms;
    OrderedTree *routes; /* by source, before any failure */
    Workspace *workspaces;
    size_t batch_size;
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

static Error *find_detour(Workspace *space, const Network *broken, Damage *damage) {
    const Link *ends = &broken->topology->links[damage->outage.links.links[0]];
    const Tree *tree = network_data_routes(broken, &space->search, ends->source);
    damage->detour = path_from_tree(&space->kept, tree, ends->target);
    return pool_check(&space->kept);
}

/* Finds all of an outage's damage but that to its flows, and prepares for those. */
static Error *open_outage(Pool *pool, const Failing *work, Workspace *space, size_t outage,
                          Recovery *recovery) {
    const DamageList *list = work->list;
    Damage *damage = &list->outages[outage];
    *recovery = (Recovery){.detection_ms = work->detection_ms,
                           .pool = pool,
                           .detour_ms = POOL_ARRAY(pool, double *, list->network->node_count)};
    Aftermath *after = &recovery->after;
    TRY(aftermath_find(pool, &space->remainders[outage % work->batch_size], &space->search,
                       &list->control, damage->outage, after));
    damage->parts = after->part_count;
    count_control_damage(after, &list->control, damage);
    if (outage < list->lone_links && after->part_count == 1) {
        TRY(find_detour(space, after->network, damage));
    }
    return NULL;
}

static Error *tally_batch(const Failing *work, Recovery *batch, size_t count,
                          RecoverySpace *space) {
    const NodeSet sources = work->list->network->flows.sources;
    for (uint32_t first = 0; first < sources.count; first += SOURCES_AT_ONCE) {
        TRY(interruption_check());
        progress_within((double)first / sources.count);
        for (size_t outage = 0; outage < count; outage++) {
            for (uint32_t i = first; i < first + SOURCES_AT_ONCE && i < sources.count; i++) {
                TRY(recovery_tally(&batch[outage], &work->routes[sources.nodes[i]], space));
            }
        }
    }
    return NULL;
}

static Error *assess_batch(Pool *pool, const Failing *work, Workspace *space, size_t first) {
    const size_t left = work->list->count - first;
    const size_t count = left < work->batch_size ? left : work->batch_size;
    Recovery *batch = POOL_ARRAY(pool, Recovery, count);
    TRY(pool_check(pool));
    for (size_t i = 0; i < count; i++) {
        TRY(open_outage(pool, work, space, first + i, &batch[i]));
    }
    TRY(tally_batch(work, batch, count, space->recovery));
    for (size_t i = 0; i < count; i++) {
        work->list->outages[first + i].tally = batch[i].tally;
    }
    return NULL;
}

static Error *assess_task(void *context, size_t item, size_t worker) {
    const Failing *work = context;
    Pool pool = {0};
    Error *error = assess_batch(&pool, work, &work->workspaces[worker], item * work->batch_size);
    pool_free(&pool);
    return error;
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
    const Network *network = work->list->network;
    const uint32_t source = network->flows.sources.nodes[item];
    Workspace *space = &work->workspaces[worker];
    (void)network_data_routes(network, &space->search, source);
    ordered_tree_fill(&work->routes[source], &space->search, space->spare);
    return NULL;
}

static size_t choose_batch_size(const DamageList *list, size_t workers) {
    const Graph *graph = &list->network->graph;
    const double sites = list->control.sites.count;
    const double numbers_a_node = 8; /* its part, master and latency, and a few detours */
    const double outage_bytes =
        2.0 * graph->link_count * sizeof(Arc) +
        (numbers_a_node * graph->node_count + sites * sites) * sizeof(double);
    const double even_share = (double)list->count / (double)(workers * BATCHES_A_WORKER);
    const double size = fmin(MOST_IN_BATCH, fmin(even_share, MOST_BATCH_BYTES / outage_bytes));
    return (size_t)fmax(1, size);
}

static Workspace workspace_make(Pool *pool, const Failing *work) {
    const Network *network = work->list->network;
    /* There is one outage, or else each is of one link or node. */
    const Outage first = work->list->outages[0].outage;
    const Workspace space = {
        .remainders = POOL_ARRAY(pool, Remainder, work->batch_size),
        .recovery = recovery_space_make(pool, network, first.links.count + first.nodes.count),
        .search = tree_search_make(pool, &network->graph),
        .spare = POOL_ARRAY(pool, uint32_t, 2 * (size_t)network->node_count)};
    for (size_t i = 0; space.remainders && i < work->batch_size; i++) {
        space.remainders[i] = remainder_make(pool, network);
    }
    return space;
}

static Error *assess_all(Pool *pool, Failing *work, size_t workers) {
    const Network *network = work->list->network;
    if (work->list->count == 0) {
        return NULL;
    }
    const uint32_t n = network->node_count;
    work->routes = ordered_trees_make(pool, n, network->flows.sources);
    TRY(pool_check(pool));
    for (size_t i = 0; i < workers; i++) {
        work->workspaces[i] = workspace_make(pool, work);
    }
    TRY(pool_check(pool));
    TRY(parallel_for("routing", network->flows.sources.count, workers, keep_routes, work));
    const size_t batches = (work->list->count + work->batch_size - 1) / work->batch_size;
    const bool links_alone = work->list->lone_links == work->list->count;
    return parallel_for(links_alone ? "failing links" : "trying outages", batches, workers,
                        assess_task, work);
}

/* What the damages point to is left in `kept`. */
static Error *find_damage(Pool *kept, DamageList *list, double detection_ms) {
    const Network *network = list->network;
    Pool pool = {0};
    const size_t workers =
        network_workers(network, (size_t)network->node_count * network->node_count);
    Failing work = {.list = list,
                    .detection_ms = detection_ms,
                    .batch_size = choose_batch_size(list, workers),
                    .workspaces = pool_alloc_aligned(&pool, workers, sizeof(Workspace))};
    Error *error = assess_all(&pool, &work, workers);
    for (size_t i = 0; work.workspaces && i < workers; i++) {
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
    const double pairs = (double)network->flows.sources.count * network->node_count;
    TRY(memory_require(pairs * ORDERED_TREE_BYTES_A_NODE, "keeping every route",
                       "analyse a part of the network"));
    DamageList *list = POOL_ARRAY(results->pool, DamageList, 1);
    TRY(pool_check(results->pool));
    list->network = network;
    TRY(controllers_choose(network, request->controllers, request->assigned, &(Sampling){0}, NULL,
                           results, &list->control));
    TRY(list_outages(results->pool, request, list));
    TRY(find_damage(results->pool, list, request->detection_ms));
    TRY(failure_tables_add(list, results));
    failure_lists_add(list, results);
    return results_check(results);
}
