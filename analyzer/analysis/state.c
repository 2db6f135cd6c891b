#include "analysis/state.h"

#include "analysis/statistics.h"
#include "base/parallel.h"
#include "base/sort.h"

#include <string.h>

typedef struct {
    TreeSearch search;
    uint32_t *through;
    uint64_t *entries; /* by node */
} Counter;

typedef struct {
    const Network *network;
    const uint32_t *all_nodes;
    Counter *counters;
    uint64_t *hops;
    uint32_t *most_hops;
} Counting;

static Error *count_source(void *context, size_t source, size_t worker) {
    const Counting *work = context;
    Counter *counter = &work->counters[worker];
    const Tree *tree = network_data_routes(work->network, &counter->search, (uint32_t)source);
    tree_count_routes(tree, work->all_nodes, work->network->node_count, counter->through);
    uint64_t hops = 0;
    uint32_t most = 0;
    for (uint32_t at = 0; at < tree->step_count; at++) {
        counter->entries[tree->steps[at].node] += counter->through[at];
        hops += at > 0 ? counter->through[at] : 0;
        most = tree->steps[at].hops > most ? tree->steps[at].hops : most;
    }
    work->hops[source] = hops;
    work->most_hops[source] = most;
    return NULL;
}

static double state_reduction_pct(double mean_hops) {
    return 100 - 100 / mean_hops;
}

static double header_bits(double hops) {
    return HEADER_FIXED_BITS + HEADER_BITS_PER_HOP * hops;
}

static void add_tables(const Counting *work, const uint64_t *entries, Results *results) {
    const uint32_t n = work->network->node_count;
    Table *sources =
        results_add(results, "sources",
                    "source:text mean_hops state_reduction_pct max_hops:int mean_header_bits");
    Table *switches =
        results_add(results, "switches",
                    "switch:text hop_by_hop_entries:int source_routed_entries:int reduction_pct");
    double all_hops = 0;
    uint32_t most_hops = 0;
    double reductions = 0;
    double least = 100;
    double most = 0;
    for (uint32_t node = 0; node < n; node++) {
        const char *name = network_name(work->network, node);
        const double hops = (double)work->hops[node] / (n - 1);
        const double reduction = reduction_pct((double)entries[node], n - 1);
        TABLE_ROW(sources, cell_text(name), cell_real(hops), cell_real(state_reduction_pct(hops)),
                  cell_int(work->most_hops[node]), cell_real(header_bits(hops)));
        TABLE_ROW(switches, cell_text(name), cell_int((int64_t)entries[node]), cell_int(n - 1),
                  cell_real(reduction));
        all_hops += (double)work->hops[node];
        most_hops = work->most_hops[node] > most_hops ? work->most_hops[node] : most_hops;
        reductions += reduction;
        least = fmin(least, reduction);
        most = fmax(most, reduction);
    }
    const size_t flows = (size_t)n * (n - 1);
    const double hops = all_hops / (double)flows;
    /* A request and the ingress's install; hop by hop adds an install and a reply for each hop. */
    const double source_routed_messages = 2;
    const double hop_by_hop_messages = source_routed_messages + 2 * hops;
    TABLE_ROW(
        results_add(
            results, "summary",
            "flows:int mean_hops max_hops:int state_reduction_pct table_reduction_mean_pct "
            "table_reduction_min_pct table_reduction_max_pct hop_by_hop_messages "
            "source_routed_messages message_reduction_pct mean_header_bits max_header_bits:int"),
        cell_count(flows), cell_real(hops), cell_int(most_hops),
        cell_real(state_reduction_pct(hops)), cell_real(reductions / n), cell_real(least),
        cell_real(most), cell_real(hop_by_hop_messages), cell_real(source_routed_messages),
        cell_real(reduction_pct(hop_by_hop_messages, source_routed_messages)),
        cell_real(header_bits(hops)), cell_whole(header_bits(most_hops)));
}

static Error *count_state(Pool *pool, const Network *network, Results *results) {
    const uint32_t n = network->node_count;
    const size_t workers = network_workers(network, n);
    Counting work = {network, index_range(pool, n), POOL_ARRAY(pool, Counter, workers),
                     POOL_ARRAY(pool, uint64_t, n), POOL_ARRAY(pool, uint32_t, n)};
    TRY(pool_check(pool));
    for (size_t i = 0; i < workers; i++) {
        work.counters[i] = (Counter){tree_search_make(pool, &network->graph),
                                     POOL_ARRAY(pool, uint32_t, network->most_steps),
                                     POOL_ARRAY(pool, uint64_t, n)};
    }
    TRY(pool_check(pool));
    TRY(parallel_for("counting state", n, workers, count_source, &work));
    for (size_t i = 1; i < workers; i++) {
        for (uint32_t node = 0; node < n; node++) {
            work.counters[0].entries[node] += work.counters[i].entries[node];
        }
    }
    add_tables(&work, work.counters[0].entries, results);
    return results_check(results);
}

Error *state_analyze(const Network *network, Results *results) {
    Pool pool = {0};
    Error *error = count_state(&pool, network, results);
    pool_free(&pool);
    return error;
}
