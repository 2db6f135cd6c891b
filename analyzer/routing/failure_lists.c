#include "routing/failure_lists.h"

/* One outage, while its rows are produced. */
typedef struct {
    const DamageList *list;
    Aftermath after;
    Cell name;
    FailureRoutes routes;
    Intact intact;
    bool *hit; /* by step */
    RowVisitor visit;
    void *context;
} Listing;

typedef struct {
    size_t (*count)(const Damage *damage);
    Error *(*produce)(Listing *listing);
} RowKind;

static size_t count_lost(const Damage *damage) {
    return outage_tally_lost(&damage->tally);
}

static Error *list_lost_from(Listing *listing, uint32_t source, double total_weight) {
    static const char *const reasons[FATE_COUNT] = {[FATE_NO_CONTROLLER] = "no-controller",
                                                    [FATE_NO_PATH] = "no-path",
                                                    [FATE_END_FAILED] = "end-failed"};
    const Network *network = listing->list->network;
    const Flows *flows = &network->flows;
    /* Only without a controller does a loss depend on the old route. */
    const Tree *before = NULL;
    if (aftermath_orphans(&listing->after, source)) {
        before = network_data_routes(network, &listing->routes.search, source);
        aftermath_mark_hit(&listing->after, listing->routes.usable, before, listing->hit);
    }
    const uint32_t count = flows_from(flows, source);
    for (uint32_t flow = 0; flow < count; flow++) {
        const uint32_t target = flows_target(flows, source, flow);
        const bool hit = before && listing->hit[before->step_of[target]];
        const FlowFate fate = aftermath_fate(&listing->after, source, target, hit);
        if (fate_is_loss(fate)) {
            const Cell cells[] = {
                listing->name, cell_text(network_name(network, source)),
                cell_text(network_name(network, target)), cell_text(reasons[fate]),
                cell_real(100 * flows_weight(flows, source, target) / total_weight)};
            TRY(listing->visit(listing->context, cells));
        }
    }
    return NULL;
}

static Error *list_lost(Listing *listing) {
    const Network *network = listing->list->network;
    const double total_weight = flows_total_weight(&network->flows);
    for (uint32_t source = 0; source < network->node_count; source++) {
        TRY(list_lost_from(listing, source, total_weight));
    }
    return NULL;
}

static size_t count_masters(const Damage *damage) {
    return (size_t)damage->masters_changed + damage->orphans;
}

static Cell master_cell(const Network *network, const ControlPlane *control, uint32_t node) {
    if (control->master[node] == NO_INDEX) {
        return cell_empty();
    }
    return cell_text(network_name(network, control->sites.nodes[control->master[node]]));
}

static Error *list_masters(Listing *listing) {
    const Network *network = listing->list->network;
    const ControlPlane *before = &listing->list->control;
    const ControlPlane *after = &listing->after.control;
    for (uint32_t node = 0; node < network->node_count; node++) {
        if (aftermath_changes_master(&listing->after, before, node)) {
            const Cell cells[] = {listing->name,
                                  cell_text(network_name(network, node)),
                                  master_cell(network, before, node),
                                  master_cell(network, after, node),
                                  cell_real(before->latency_ms[node]),
                                  cell_real(after->latency_ms[node])};
            TRY(listing->visit(listing->context, cells));
        }
    }
    return NULL;
}

static const RowKind LOST_ROWS = {count_lost, list_lost};
static const RowKind MASTER_ROWS = {count_masters, list_masters};

static Error *list_outage(Pool *pool, Listing *listing, RowKind kind, Outage outage) {
    listing->name = cell_text(outage_name(pool, listing->list->network->topology, outage));
    TRY(pool_check(pool));
    TRY(aftermath_find(pool, &listing->routes, &listing->intact, outage, &listing->after));
    return kind.produce(listing);
}

static Error *list_outages(Pool *pool, Listing *listing, RowKind kind) {
    const DamageList *list = listing->list;
    listing->routes = failure_routes_make(pool, list->network, damage_most_failed(list));
    listing->hit = POOL_ARRAY(pool, bool, list->network->node_count);
    TRY(pool_check(pool));
    TRY(intact_find(pool, &listing->routes, &list->control, &listing->intact));
    for (const Damage *damage = list->outages; damage < list->outages + list->count; damage++) {
        if (kind.count(damage) == 0) {
            continue;
        }
        Pool scratch = {0};
        Error *error = list_outage(&scratch, listing, kind, damage->outage);
        pool_free(&scratch);
        TRY(error);
    }
    return NULL;
}

static Error *produce(const DamageList *list, RowKind kind, RowVisitor visit, void *context) {
    Pool pool = {0};
    Listing listing = {.list = list, .visit = visit, .context = context};
    Error *error = list_outages(&pool, &listing, kind);
    pool_free(&pool);
    return error;
}

static Error *produce_lost(const void *list, RowVisitor visit, void *context) {
    return produce(list, LOST_ROWS, visit, context);
}

static Error *produce_masters(const void *list, RowVisitor visit, void *context) {
    return produce(list, MASTER_ROWS, visit, context);
}

void failure_lists_add(const DamageList *list, Results *results) {
    size_t lost = 0;
    size_t masters = 0;
    for (uint32_t i = 0; i < list->count; i++) {
        lost += count_lost(&list->outages[i]);
        masters += count_masters(&list->outages[i]);
    }
    table_stream(results_add(results, "lost",
                             "failed:text source:text destination:text reason:text share_pct"),
                 produce_lost, list, lost);
    table_stream(results_add(results, "masters",
                             "failed:text switch:text old_controller:text new_controller:text "
                             "old_latency_ms new_latency_ms"),
                 produce_masters, list, masters);
}
