#include "study/compare.h"

#include "analysis/describe.h"
#include "analysis/meaningful.h"
#include "analysis/state.h"
#include "base/parallel.h"
#include "base/text.h"
#include "graph/geography.h"
#include "sweep/sweep.h"

/* A network is well measured if at most this share of its lengths is inferred. */
static const double MOST_INFERRED_PCT = 10;

static bool length_is_inferred(const Topology *topology, const Link *link) {
    if (!link_measured(link)) {
        return true;
    }
    const Node *source = &topology->nodes[link->source];
    const Node *target = &topology->nodes[link->target];
    const bool end_inferred = source->field[NODE_INFERRED] > 0 || target->field[NODE_INFERRED] > 0;
    return end_inferred && link->delay_fs == NOT_GIVEN && node_located(source) &&
           node_located(target) && link->length_nm == great_circle_nm(source, target);
}

double compare_inferred_lengths_pct(const Topology *topology) {
    if (topology->link_count == 0 || notes_find(&topology->notes, NOTE_DEFAULT_LENGTH)) {
        return NAN;
    }
    uint32_t inferred = 0;
    for (uint32_t i = 0; i < topology->link_count; i++) {
        inferred += length_is_inferred(topology, &topology->links[i]);
    }
    return 100.0 * inferred / topology->link_count;
}

Comparing compare_begin(Results *results) {
    Comparing comparing = {.results = results, .seen = {.pool = results->pool}};
    comparing.networks = results_add(
        results, "networks",
        "network:text nodes:int links:int diameter_km best_mean_site:text best_worst_site:text "
        "mean_reduction_pct worst_reduction_pct state_reduction_pct hop_by_hop_mean_ms "
        "source_routed_mean_ms diameter_hops:int inferred_nodes:int same_as:text file:text "
        "inferred_lengths_pct");
    comparing.summary = results_add(results, "summary",
                                    "metric:text networks:int mean_pct ci_low_pct ci_high_pct "
                                    "min_pct max_pct sd_pct ci_method:text confidence_pct "
                                    "well_measured_networks:int well_measured_mean_pct "
                                    "well_measured_ci_low_pct well_measured_ci_high_pct");
    comparing.failed = results_add(results, "failed", "file:text error:text");
    comparing.repairs = results_add(results, "repairs", "file:text note:text");
    return comparing;
}

typedef struct {
    const Network *network;
    Walker *walkers;
    double *km;
    uint32_t *hops;
} Spans;

static Error *span_from(void *context, size_t source, size_t worker) {
    const Spans *work = context;
    Walker *walker = &work->walkers[worker];
    const Tree *tree =
        tree_search(&walker->search, &work->network->graph, ROUTE_BY_HOPS, (uint32_t)source);
    work->hops[source] = tree->steps[tree->step_count - 1].hops;
    tree = tree_search(&walker->search, &work->network->graph, ROUTE_BY_LENGTH, (uint32_t)source);
    tree_sum(tree, work->network->length_km, walker->by_step);
    for (uint32_t at = 0; at < tree->step_count; at++) {
        work->km[source] = fmax(work->km[source], walker->by_step[at]);
    }
    return NULL;
}

/* The longest of the shortest paths, by length and by hops, whatever the routing. */
static Error *find_diameter(Pool *pool, const Network *network, double *km, uint32_t *hops) {
    const uint32_t n = network->node_count;
    const size_t workers = network_workers(network, n);
    Spans work = {.network = network,
                  .walkers = walkers_make(pool, network, workers),
                  .km = POOL_ARRAY(pool, double, n),
                  .hops = POOL_ARRAY(pool, uint32_t, n)};
    TRY(pool_check(pool));
    TRY(parallel_for(NULL, n, workers, span_from, &work));
    for (uint32_t node = 0; node < n; node++) {
        *km = fmax(*km, work.km[node]);
        if (work.hops[node] > *hops) {
            *hops = work.hops[node];
        }
    }
    return NULL;
}

/* What one network's row is taken from. */
typedef struct {
    Results swept;
    Results state;
    double diameter_km;
    uint32_t diameter_hops;
    double inferred_pct;
} Measured;

static Error *measure(Pool *pool, const Network *network, Measured *measured) {
    const SweepRequest request = {.rank_by = SCORE_HOP_BY_HOP_MEAN, .sampling = {.level = 0.95}};
    *measured = (Measured){.swept = {.pool = pool}, .state = {.pool = pool}};
    TRY(sweep_analyze(network, &request, &measured->swept));
    TRY(state_analyze(network, &measured->state));
    TRY(find_diameter(pool, network, &measured->diameter_km, &measured->diameter_hops));
    if (measured->diameter_km == 0) {
        return error_new("every link of %s has length 0, so its times say nothing; supply "
                         "coordinates or lengths",
                         network->topology->name);
    }
    return NULL;
}

/* `twin` is the row of the same network, or NO_INDEX. */
static void add_row(Table *networks, const Topology *topology, const Measured *measured,
                    uint32_t twin, const char *operand) {
    const Table *placements = results_find(&measured->swept, "placements");
    const Table *summary = results_find(&measured->swept, "summary");
    const char *best_for_worst = table_text(summary, SCORE_HOP_BY_HOP_WORST, "best_controller");
    const size_t mean_row = 0; /* the placements are ranked by the mean */
    const size_t worst_row = table_find_row(placements, "controller", best_for_worst);
    TABLE_ROW(networks, cell_text(topology->name), cell_int(topology->node_count),
              cell_int(topology->link_count), cell_real(measured->diameter_km),
              table_cell(placements, mean_row, "controller"), cell_text(best_for_worst),
              table_cell(placements, mean_row, "mean_reduction_pct"),
              table_cell(placements, worst_row, "worst_reduction_pct"),
              table_cell(results_find(&measured->state, "summary"), 0, "state_reduction_pct"),
              table_cell(placements, mean_row, "hop_by_hop_mean_ms"),
              table_cell(placements, mean_row, "source_routed_mean_ms"),
              cell_int(measured->diameter_hops), cell_int(describe_inferred_nodes(topology)),
              table_cell(networks, twin, "file"), cell_text(operand),
              cell_real(measured->inferred_pct));
}

static void add_repairs(Comparing *comparing, const Notes *notes, const char *operand) {
    for (size_t i = 0; i < notes->count; i++) {
        const Note *note = &notes->items[i];
        TABLE_ROW(comparing->repairs, cell_text(operand),
                  cell_text(note_line(comparing->results->pool, note)));
        if (note->severity == SEVERITY_WARNING) {
            RESULTS_WARN(comparing->results, "network-warning", "%s: %s", operand, note->text);
        }
    }
}

/* An analysis's plain notes speak of options and tables that a comparison lacks. */
static void add_warnings(Comparing *comparing, const Results *analysis, const char *operand) {
    for (size_t i = 0; i < analysis->notes.count; i++) {
        Note *note = &analysis->notes.items[i];
        if (note->severity == SEVERITY_WARNING) {
            add_repairs(comparing, &(Notes){.items = note, .count = 1}, operand);
        }
    }
}

/* One network under two sets of demands is two cases. */
static Checksum network_content(const Network *network) {
    const Checksum parts[] = {topology_checksum(network->topology),
                              flows_checksum(&network->flows)};
    return checksum_of(parts, sizeof parts);
}

static Error *add_with(Pool *pool, Comparing *comparing, const Network *network,
                       double inferred_pct, const char *operand) {
    const Topology *topology = network->topology;
    Measured measured;
    TRY(measure(pool, network, &measured));
    measured.inferred_pct = inferred_pct;
    const Checksum content = network_content(network);
    const uint32_t twin = name_map_get(&comparing->seen, content.hex);
    if (twin == NO_INDEX) {
        TRY(name_map_put(&comparing->seen, pool_string(comparing->results->pool, content.hex),
                         (uint32_t)comparing->networks->row_count));
    }
    add_row(comparing->networks, topology, &measured, twin, operand);
    add_repairs(comparing, &topology->notes, operand);
    add_warnings(comparing, &measured.swept, operand);
    add_warnings(comparing, &measured.state, operand);
    if (twin != NO_INDEX) {
        RESULTS_NOTE(comparing->results, "same-network",
                     "a network that is the same as an earlier one (see "
                     "same_as) counts once in the summary");
    }
    return NULL;
}

Error *compare_add(Comparing *comparing, const Network *network, double inferred_pct,
                   const char *operand) {
    Pool pool = {0};
    Error *error = add_with(&pool, comparing, network, inferred_pct, operand);
    pool_free(&pool);
    return error;
}

void compare_add_failure(Comparing *comparing, const char *operand, const Error *error) {
    TABLE_ROW(comparing->failed, cell_text(operand), cell_text(error_message(error)));
    RESULTS_WARN(comparing->results, "network-left-out", "left out %s: %s", operand,
                 error_message(error));
}

typedef enum { ALL_NETWORKS, WELL_MEASURED } Selection;

/* Fills `values` from the column, once for each distinct network, and gives their count. */
static size_t gather(const Table *networks, const char *column, Selection selection,
                     double *values) {
    size_t count = 0;
    for (size_t row = 0; row < networks->row_count; row++) {
        const double value = table_number(networks, row, column);
        const bool repeated = *table_text(networks, row, "same_as") != '\0';
        const bool selected =
            selection == ALL_NETWORKS ||
            table_number(networks, row, "inferred_lengths_pct") <= MOST_INFERRED_PCT;
        if (selected && !repeated && !isnan(value)) {
            values[count++] = value;
        }
    }
    return count;
}

/* `values` has room for every network. */
static void add_metric(const Comparing *comparing, const char *metric, const char *column,
                       double level, double *values) {
    const size_t well_count = gather(comparing->networks, column, WELL_MEASURED, values);
    const Estimate well = estimate_mean(values, well_count, (Confidence){level, 0});
    const size_t count = gather(comparing->networks, column, ALL_NETWORKS, values);
    const Estimate mean = estimate_mean(values, count, (Confidence){level, 0});
    const Interval interval = meaningful_reduction(comparing->results, mean.interval);
    const Interval well_interval = meaningful_reduction(comparing->results, well.interval);
    double least = NAN;
    double most = NAN;
    for (size_t i = 0; i < count; i++) {
        least = fmin(least, values[i]);
        most = fmax(most, values[i]);
    }
    TABLE_ROW(comparing->summary, cell_text(metric), cell_count(count), cell_real(mean.value),
              cell_real(interval.low), cell_real(interval.high), cell_real(least), cell_real(most),
              cell_real(sd_of(values, count)), cell_text("networks"), cell_real(100 * level),
              cell_count(well_count), cell_real(well.value), cell_real(well_interval.low),
              cell_real(well_interval.high));
}

Error *compare_finish(Comparing *comparing, double level) {
    double *values = POOL_ARRAY(comparing->results->pool, double, comparing->networks->row_count);
    TRY(results_check(comparing->results));
    add_metric(comparing, "mean", "mean_reduction_pct", level, values);
    add_metric(comparing, "worst", "worst_reduction_pct", level, values);
    add_metric(comparing, "state", "state_reduction_pct", level, values);
    const size_t all = gather(comparing->networks, "nodes", ALL_NETWORKS, values);
    const size_t well = gather(comparing->networks, "nodes", WELL_MEASURED, values);
    if (well < all) {
        RESULTS_NOTE(comparing->results, "inferred-lengths",
                     "in %zu of %zu networks over %g %% of the lengths are inferred; the summary's "
                     "well_measured columns leave those out",
                     all - well, all, MOST_INFERRED_PCT);
    }
    return NULL;
}
