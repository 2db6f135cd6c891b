#include "analysis/state.h"

#include "analysis/statistics.h"
#include "base/parallel.h"
#include "model/header.h"

/* A request and the ingress's install; hop by hop adds an install and a reply for each hop, and
 * source routing for each relay. */
enum { INGRESS_MESSAGES = 2, MESSAGES_PER_HOP = 2 };

/* One thread's memory. */
typedef struct {
    TreeSearch search;
    uint32_t *targets;
    uint32_t *through;       /* by step: the flows that pass or end there */
    uint64_t *entries;       /* by node, hop by hop */
    uint64_t *relay_entries; /* by node */
    HeaderStep *header;      /* by step */
} Counter;

/* Of some flows. The sums are weighted. */
typedef struct {
    double hops;
    double relays;
    double header_bits;
    uint32_t most_hops;
    uint32_t most_header_bits;
} Sums;

typedef struct {
    const Network *network;
    Counter *counters;
    Sums *sums; /* by source */
    /* Of all counters together. */
    const uint64_t *entries;
    const uint64_t *relay_entries;
} Counting;

static void sums_add(Sums *sums, Sums more) {
    sums->hops += more.hops;
    sums->relays += more.relays;
    sums->header_bits += more.header_bits;
    if (more.most_hops > sums->most_hops) {
        sums->most_hops = more.most_hops;
    }
    if (more.most_header_bits > sums->most_header_bits) {
        sums->most_header_bits = more.most_header_bits;
    }
}

/* Of the ingress's header, which is a flow's largest. One of ports has the ingress's hop too. */
static uint32_t header_bits(const Model *model, uint32_t labels) {
    if (model->max_depth != NO_DEPTH_LIMIT && labels > model->max_depth) {
        labels = model->max_depth;
    }
    if (model->header != HEADER_PORTS) {
        return HEADER_BITS_PER_SEGMENT * labels;
    }
    return HEADER_FIXED_BITS + HEADER_BITS_PER_HOP * (labels + 1);
}

static void count_relays(const Model *model, const Tree *tree, Counter *counter) {
    for (uint32_t at = 1; at < tree->step_count; at++) {
        if (header_leaves_relay(model->header, model->max_depth, counter->header[at])) {
            counter->relay_entries[counter->header[at].start] += counter->through[at];
        }
    }
}

static Error *count_source(void *context, size_t item, size_t worker) {
    const Counting *work = context;
    const Flows *flows = &work->network->flows;
    const uint32_t source = (uint32_t)item;
    const uint32_t count = flows_from(flows, source);
    Counter *counter = &work->counters[worker];
    if (count == 0) {
        return NULL;
    }
    const Tree *tree = network_data_routes(work->network, &counter->search, source);
    const Model model = work->network->model;
    const bool needs_steps = model.max_depth != NO_DEPTH_LIMIT || model.header != HEADER_PORTS;
    if (needs_steps) {
        header_steps(work->network, tree, counter->header);
    }
    Sums sums = {0};
    for (uint32_t flow = 0; flow < count; flow++) {
        const uint32_t target = flows_target(flows, source, flow);
        const uint32_t at = tree->step_of[target];
        const uint32_t hops = tree->steps[at].hops;
        const uint32_t labels = needs_steps ? counter->header[at].labels : hops - 1;
        const uint32_t relays = header_relay_count(model.header, model.max_depth, labels);
        const uint32_t bits = header_bits(&model, labels);
        const double weight = flows_weight_at(flows, source, flow);
        counter->targets[flow] = target;
        sums_add(&sums, (Sums){weight * hops, weight * relays, weight * bits, hops, bits});
    }
    work->sums[source] = sums;
    tree_count_routes(tree, counter->targets, count, counter->through);
    for (uint32_t at = 0; at < tree->step_count; at++) {
        counter->entries[tree->steps[at].node] += counter->through[at];
    }
    if (needs_steps) {
        count_relays(&model, tree, counter);
    }
    return NULL;
}

static double state_reduction_pct(double mean_hops, double mean_relays) {
    return 100 - 100 * (1 + mean_relays) / mean_hops;
}

/* Adds a table whose columns of relays are there only under a depth limit. */
static Table *add_table(const Counting *work, Results *results, const char *name,
                        const char *columns, const char *relay_columns) {
    if (work->network->model.max_depth != NO_DEPTH_LIMIT) {
        columns = pool_format(results->pool, "%s %s", columns, relay_columns);
    }
    return results_add(results, name, columns);
}

/* A source-routed flow has an entry at its ingress and at each relay. */
static uint64_t source_routed_entries(const Counting *work, uint32_t node) {
    return flows_from(&work->network->flows, node) + work->relay_entries[node];
}

static double table_reduction_pct(const Counting *work, uint32_t node) {
    return reduction_pct((double)work->entries[node], (double)source_routed_entries(work, node));
}

static void add_sources(const Counting *work, Results *results) {
    const Network *network = work->network;
    Table *table = add_table(
        work, results, "sources",
        "source:text mean_hops state_reduction_pct max_hops:int mean_header_bits", "mean_relays");
    for (uint32_t i = 0; i < network->flows.sources.count; i++) {
        const uint32_t node = network->flows.sources.nodes[i];
        const Sums sums = work->sums[node];
        const double weight = flows_source_weight(&network->flows, node);
        const double hops = sums.hops / weight;
        const double relays = sums.relays / weight;
        const Cell cells[] = {
            cell_text(network_name(network, node)),       cell_real(hops),
            cell_real(state_reduction_pct(hops, relays)), cell_int(sums.most_hops),
            cell_real(sums.header_bits / weight),         cell_real(relays)};
        table_add_row(table, cells, table->column_count);
    }
}

static void add_switches(const Counting *work, Results *results) {
    Table *table =
        add_table(work, results, "switches",
                  "switch:text hop_by_hop_entries:int source_routed_entries:int reduction_pct",
                  "relay_entries:int");
    for (uint32_t node = 0; node < work->network->node_count; node++) {
        const Cell cells[] = {
            cell_text(network_name(work->network, node)), cell_int((int64_t)work->entries[node]),
            cell_count(source_routed_entries(work, node)),
            cell_real(table_reduction_pct(work, node)), cell_count(work->relay_entries[node])};
        table_add_row(table, cells, table->column_count);
    }
}

static void add_summary(const Counting *work, Results *results) {
    const Network *network = work->network;
    Sums sums = {0};
    uint64_t relay_entries = 0;
    double reductions = 0;
    uint32_t crossed = 0;
    double least = 100;
    double most = 0;
    for (uint32_t node = 0; node < network->node_count; node++) {
        if (work->entries[node] == 0) {
            continue; /* no route touches it, so it has no table to reduce */
        }
        const double reduction = table_reduction_pct(work, node);
        crossed++;
        sums_add(&sums, work->sums[node]);
        relay_entries += work->relay_entries[node];
        reductions += reduction;
        least = fmin(least, reduction);
        most = fmax(most, reduction);
    }
    const double weight = flows_total_weight(&network->flows);
    const double hops = sums.hops / weight;
    const double relays = sums.relays / weight;
    const double source_routed_messages = INGRESS_MESSAGES + MESSAGES_PER_HOP * relays;
    const double hop_by_hop_messages = INGRESS_MESSAGES + MESSAGES_PER_HOP * hops;
    Table *table = add_table(
        work, results, "summary",
        "flows:int mean_hops max_hops:int state_reduction_pct table_reduction_mean_pct "
        "table_reduction_min_pct table_reduction_max_pct hop_by_hop_messages "
        "source_routed_messages message_reduction_pct mean_header_bits max_header_bits:int",
        "relays:int mean_relays");
    const Cell cells[] = {cell_count(flows_count(&network->flows)),
                          cell_real(hops),
                          cell_int(sums.most_hops),
                          cell_real(state_reduction_pct(hops, relays)),
                          cell_real(reductions / crossed),
                          cell_real(least),
                          cell_real(most),
                          cell_real(hop_by_hop_messages),
                          cell_real(source_routed_messages),
                          cell_real(reduction_pct(hop_by_hop_messages, source_routed_messages)),
                          cell_real(sums.header_bits / weight),
                          cell_int(sums.most_header_bits),
                          cell_count(relay_entries),
                          cell_real(relays)};
    table_add_row(table, cells, table->column_count);
}

static Error *count_state(Pool *pool, const Network *network, Results *results) {
    TRY(flows_require_any(&network->flows, network->topology));
    const uint32_t n = network->node_count;
    const size_t workers = network_workers(network, n);
    Counting work = {.network = network,
                     .counters = POOL_ARRAY(pool, Counter, workers),
                     .sums = POOL_ARRAY(pool, Sums, n)};
    TRY(pool_check(pool));
    for (size_t i = 0; i < workers; i++) {
        work.counters[i] = (Counter){.search = tree_search_make(pool, &network->graph),
                                     .targets = POOL_ARRAY(pool, uint32_t, n),
                                     .through = POOL_ARRAY(pool, uint32_t, network->most_steps),
                                     .entries = POOL_ARRAY(pool, uint64_t, n),
                                     .relay_entries = POOL_ARRAY(pool, uint64_t, n),
                                     .header = POOL_ARRAY(pool, HeaderStep, network->most_steps)};
    }
    TRY(pool_check(pool));
    TRY(parallel_for("counting state", n, workers, count_source, &work));
    for (size_t i = 1; i < workers; i++) {
        for (uint32_t node = 0; node < n; node++) {
            work.counters[0].entries[node] += work.counters[i].entries[node];
            work.counters[0].relay_entries[node] += work.counters[i].relay_entries[node];
        }
    }
    work.entries = work.counters[0].entries;
    work.relay_entries = work.counters[0].relay_entries;
    add_sources(&work, results);
    add_switches(&work, results);
    add_summary(&work, results);
    return results_check(results);
}

Error *state_analyze(const Network *network, Results *results) {
    Pool pool = {0};
    Error *error = count_state(&pool, network, results);
    pool_free(&pool);
    return error;
}
