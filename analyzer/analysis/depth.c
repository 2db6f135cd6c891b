#include "analysis/depth.h"

#include "analysis/estimates.h"
#include "analysis/label_counts.h"
#include "analysis/meaningful.h"
#include "analysis/relay_waits.h"

/* Of one source: by depth up to `most_labels`, from where on it has no relay. */
typedef struct {
    const RelayWait *by_depth;
    uint32_t most_labels;
} SourceWaits;

/* One network's flows at every depth. */
typedef struct {
    SourceMoments unlimited;
    SourceWaits *sources; /* by position */
    uint32_t depths;
} Depths;

typedef struct {
    RelayWaits *waits;
    Pool *pools; /* by worker */
    SourceWaits *sources;
} Finding;

static Error *keep_waits(void *context, const SourceFlows *flows, size_t position, size_t worker) {
    const Finding *work = context;
    SourceWaits *source = &work->sources[position];
    const RelayWait *found = relay_waits_find(work->waits, worker, flows, &source->most_labels);
    source->by_depth =
        pool_copy(&work->pools[worker], found, (size_t)source->most_labels + 1, sizeof *found);
    return pool_check(&work->pools[worker]);
}

/* `network` has no depth limit. */
static Error *find_depths(Pool *pool, const Network *network, const ControlPlane *control,
                          NodeSet sources, Depths *found) {
    const size_t workers = network_workers(network, sources.count);
    Finding work = {.pools = POOL_ARRAY(pool, Pool, workers),
                    .sources = POOL_ARRAY(pool, SourceWaits, sources.count)};
    TRY(pool_check(pool));
    TRY(relay_waits_make(pool, network, control, workers, &work.waits));
    *found = (Depths){.sources = work.sources, .depths = 1};
    Error *error =
        source_moments_find(pool, network, control, sources, keep_waits, &work, &found->unlimited);
    for (size_t i = 0; i < workers; i++) {
        pool_adopt(pool, &work.pools[i]);
    }
    for (uint32_t i = 0; i < sources.count; i++) {
        if (work.sources[i].most_labels > found->depths) {
            found->depths = work.sources[i].most_labels;
        }
    }
    return error;
}

static RelayWait source_wait(const Depths *found, uint32_t position, uint32_t depth) {
    const SourceWaits *source = &found->sources[position];
    return depth < source->most_labels ? source->by_depth[depth] : (RelayWait){0};
}

static RelayWait total_wait(const Depths *found, uint32_t depth) {
    RelayWait total = {0};
    for (uint32_t i = 0; i < found->unlimited.sources.count; i++) {
        const RelayWait wait = source_wait(found, i, depth);
        total.flows_with_relay += wait.flows_with_relay;
        total.relays += wait.relays;
        total.weighted_ms += wait.weighted_ms;
    }
    return total;
}

static double source_routed_mean(const Depths *found, uint32_t depth) {
    const Moments unlimited = source_moments_total(&found->unlimited, SOURCE_ROUTED);
    return unlimited.mean + total_wait(found, depth).weighted_ms / unlimited.weight;
}

typedef struct {
    const Network *network; /* without a depth limit */
    const Sampling *sampling;
    ControlPlane control;
    NodeSet sources;
    Depths nominal;
    /* The mean times by run: hop by hop first, and then source routed at each depth. */
    double *run_means;
} Job;

static double *means_by_run(const Job *job, uint32_t depth) {
    return job->run_means + (size_t)depth * job->sampling->runs;
}

static Error *time_run(void *context, Pool *pool, const Network *network, size_t run) {
    const Job *job = context;
    ControlPlane control;
    Depths found;
    TRY(control_plane_assign(pool, network, job->control.sites, job->control.assigned, &control));
    TRY(find_depths(pool, network, &control, job->sources, &found));
    job->run_means[run] = source_moments_total(&found.unlimited, HOP_BY_HOP).mean;
    for (uint32_t depth = 1; depth <= job->nominal.depths; depth++) {
        means_by_run(job, depth)[run] = source_routed_mean(&found, depth);
    }
    return NULL;
}

static Error *time_runs(Pool *pool, Job *job) {
    const size_t count = ((size_t)job->nominal.depths + 1) * job->sampling->runs;
    TRY(memory_require((double)count * sizeof(double), "keeping every run", "lower --runs"));
    job->run_means = POOL_ARRAY(pool, double, count);
    TRY(pool_check(pool));
    return sampling_each_run(job->network, job->sampling, time_run, job);
}

/* `room` holds a value for each run, and three for each source. */
static Comparison compare_at(const Job *job, uint32_t depth, double *room) {
    if (job->sampling->runs > 0) {
        Comparison mean = compare_runs((double *[]){job->run_means, means_by_run(job, depth)},
                                       job->sampling, room);
        mean.given_ms[HOP_BY_HOP] = source_moments_total(&job->nominal.unlimited, HOP_BY_HOP).mean;
        mean.given_ms[SOURCE_ROUTED] = source_routed_mean(&job->nominal, depth);
        return mean;
    }
    const SourceMoments *timed = &job->nominal.unlimited;
    const size_t count = job->sources.count;
    double *means[SCHEME_COUNT] = {room, room + count};
    double *weights = room + SCHEME_COUNT * count;
    for (uint32_t i = 0; i < count; i++) {
        const Moments unlimited = timed->moments[SOURCE_ROUTED][i];
        weights[i] = unlimited.weight;
        means[HOP_BY_HOP][i] = timed->moments[HOP_BY_HOP][i].mean;
        means[SOURCE_ROUTED][i] =
            unlimited.mean + source_wait(&job->nominal, i, depth).weighted_ms / unlimited.weight;
    }
    return compare_units(means, weights, count,
                         sampling_confidence(job->sampling, timed->flows->sources.count));
}

static Error *add_depths(Pool *pool, const Job *job, Results *results) {
    const Network *network = job->network;
    const NodeSet sites = job->control.sites;
    const char *controllers = topology_node_list(pool, network->topology, sites.nodes, sites.count);
    double *room = POOL_ARRAY(
        pool, double, job->sampling->runs + (SCHEME_COUNT + 1) * (size_t)job->sources.count);
    TRY(pool_check(pool));
    Table *table = results_add(
        results, "depths",
        "max_depth:int flows_with_relay:int relays:int source_routed_mean_ms reduction_pct "
        "hop_by_hop_mean_ms ci_low_pct ci_high_pct ci_method:text confidence_pct flows:int "
        "header:text controllers:text " COMPARISON_RANGE_COLUMNS);
    RangeCheck check = {.results = results};
    for (uint32_t depth = 1; depth <= job->nominal.depths; depth++) {
        const RelayWait total = total_wait(&job->nominal, depth);
        const Comparison mean = compare_at(job, depth, room);
        const Interval interval = meaningful_reduction(results, mean.reduction_pct.interval);
        const Interval *range_ms = mean.range_ms;
        TABLE_ROW(table, cell_int(depth), cell_count(total.flows_with_relay),
                  cell_count(total.relays), cell_real(mean.ms[SOURCE_ROUTED].value),
                  cell_real(mean.reduction_pct.value), cell_real(mean.ms[HOP_BY_HOP].value),
                  cell_real(interval.low), cell_real(interval.high),
                  cell_text(sampling_method(job->sampling)), cell_real(100 * job->sampling->level),
                  cell_count(flows_count_from(&network->flows, job->sources)),
                  cell_text(header_name(network->model.header)), cell_text(controllers),
                  cell_real(mean.range_pct.low), cell_real(mean.range_pct.high),
                  cell_real(range_ms[HOP_BY_HOP].low), cell_real(range_ms[HOP_BY_HOP].high),
                  cell_real(range_ms[SOURCE_ROUTED].low), cell_real(range_ms[SOURCE_ROUTED].high));
        comparison_check_ranges(&mean, pool_format(pool, "at depth %u", depth), &check);
    }
    range_check_warn(&check);
    caution_uneven_sources(results, &network->flows, job->sampling, "");
    return NULL;
}

static Error *depth_with(Pool *pool, const Network *network, const DepthRequest *request,
                         Results *results) {
    Job job = {.network = network, .sampling = &request->sampling};
    TRY(flows_require_any(&network->flows, network->topology));
    TRY(sampling_flow_sources(results->pool, job.sampling, &network->flows, &job.sources));
    TRY(controllers_choose(network, request->controllers, request->assigned, job.sampling,
                           request->best_sites, results, &job.control));
    TRY(find_depths(pool, network, &job.control, job.sources, &job.nominal));
    if (job.sampling->runs > 0) {
        TRY(time_runs(pool, &job));
        RESULTS_NOTE(results, "depths-over-runs",
                     "each depth's times are means over the runs, and its labels and relays are "
                     "those of the network as given");
    }
    if (job.sources.count < network->flows.sources.count) {
        RESULTS_NOTE(results, "depths-sampled",
                     "labels and relays are counted for the flows of %u of %u sources; the others "
                     "may need deeper headers",
                     job.sources.count, network->flows.sources.count);
    }
    TRY(add_depths(pool, &job, results));
    TRY(label_counts_add(results, network, job.sources));
    return results_check(results);
}

Error *depth_analyze(const Network *network, const DepthRequest *request, Results *results) {
    Pool pool = {0};
    Network unlimited = *network;
    unlimited.model.max_depth = NO_DEPTH_LIMIT;
    Error *error = depth_with(&pool, &unlimited, request, results);
    pool_free(&pool);
    return error;
}
