#include "analysis/sampling.h"

#include "base/parallel.h"
#include "base/random.h"
#include "base/sort.h"

const char *sampling_method(const Sampling *sampling) {
    if (sampling->runs > 0) {
        return "runs";
    }
    return sampling->sample > 0 ? "sample" : "sources";
}

Confidence sampling_confidence(const Sampling *sampling, uint32_t source_count) {
    return (Confidence){sampling->level, sampling->sample > 0 ? source_count : 0};
}

/* `nodes` is in order, and is cut down to the sample. */
static Error *draw_among(Pool *pool, const Sampling *sampling, uint32_t *nodes, uint32_t count,
                         NodeSet *sources) {
    gsl_rng *random = random_stream(pool, sampling->seed, RANDOM_SAMPLE, 0);
    TRY(pool_check(pool));
    *sources = (NodeSet){nodes, count};
    if (sampling->sample > 0 && sampling->sample < count) {
        sources->count = sampling->sample;
        random_choose(random, nodes, count, sources->count);
        sort_indices(nodes, sources->count);
    }
    return NULL;
}

Error *sampling_sources(Pool *pool, const Sampling *sampling, uint32_t node_count,
                        NodeSet *sources) {
    return draw_among(pool, sampling, index_range(pool, node_count), node_count, sources);
}

Error *sampling_flow_sources(Pool *pool, const Sampling *sampling, const Flows *flows,
                             NodeSet *sources) {
    const NodeSet all = flows->sources;
    return draw_among(pool, sampling, pool_copy(pool, all.nodes, all.count, sizeof(uint32_t)),
                      all.count, sources);
}

double sampling_effective_sources(const Sampling *sampling, const Flows *flows) {
    double squares = 0;
    for (uint32_t node = 0; node < flows->node_count; node++) {
        squares += pow(flows_source_weight(flows, node) / flows_total_weight(flows), 2);
    }
    return sampling->sample / (squares * flows->sources.count);
}

const uint32_t *sampling_tie_rank(Pool *pool, uint64_t seed, size_t run, uint32_t node_count) {
    gsl_rng *random = random_stream(pool, seed, RANDOM_TIES, run);
    uint32_t *rank = index_range(pool, node_count);
    if (pool->failed) {
        return NULL;
    }
    random_choose(random, rank, node_count, node_count);
    return rank;
}

typedef struct {
    const Network *nominal;
    const Sampling *sampling;
    RunTask task;
    void *context;
} Runs;

/* `fine` moved by `normal` standard deviations, each being `share` of it plus `absolute`. */
static int64_t disturbed(int64_t fine, double normal, double share, double absolute) {
    if (fine == NOT_GIVEN) {
        return NOT_GIVEN;
    }
    const double value = (double)fine + normal * ((double)fine * share + absolute * FINE_PER_UNIT);
    return llround(fmin(fmax(value, 0), MAX_FINE));
}

static void draw_lengths(Topology *topology, const Sampling *sampling, const Model *model,
                         gsl_rng *random) {
    const double error_ms = sampling->length_km / model_km_per_ms(model);
    for (uint32_t i = 0; i < topology->link_count; i++) {
        Link *link = &topology->links[i];
        const double normal = gsl_ran_ugaussian(random);
        link->length_nm =
            disturbed(link->length_nm, normal, sampling->length_share, sampling->length_km);
        link->delay_fs = disturbed(link->delay_fs, normal, sampling->length_share, error_ms);
    }
}

static Error *draw_and_run(Pool *pool, const Runs *runs, size_t run) {
    const Sampling *sampling = runs->sampling;
    Topology topology = *runs->nominal->topology;
    Model model = runs->nominal->model;
    gsl_rng *random = random_stream(pool, sampling->seed, RANDOM_RUN, run);
    /* With its own stream, the bias moves no other draw, and is the same for a network's parts. */
    gsl_rng *bias_random = random_stream(pool, sampling->seed, RANDOM_LENGTH_BIAS, run);
    topology.links = pool_copy(pool, topology.links, topology.link_count, sizeof(Link));
    if (sampling->ties == TIES_RANDOM) {
        model.tie_rank = sampling_tie_rank(pool, sampling->seed, run, topology.node_count);
    }
    TRY(pool_check(pool));
    model.data_bytes *= fmax(0, 1 + sampling->size_share * gsl_ran_ugaussian(random));
    model.control_bytes *= fmax(0, 1 + sampling->size_share * gsl_ran_ugaussian(random));
    if (sampling->length_share > 0 || sampling->length_km > 0) {
        draw_lengths(&topology, sampling, &model, random);
    }
    model.scale *= fmax(0, 1 + sampling->bias_share * gsl_ran_ugaussian(bias_random));
    Network network;
    /* Lengths are unknown here only if the nominal network was allowed that. */
    TRY(network_build_like(pool, &topology, &model, runs->nominal, &network));
    return runs->task(runs->context, pool, &network, run);
}

static Error *run_task(void *context, size_t run, size_t worker) {
    (void)worker;
    Pool pool = {0};
    Error *error = draw_and_run(&pool, context, run);
    pool_free(&pool);
    return error;
}

Error *sampling_each_run(const Network *nominal, const Sampling *sampling, RunTask task,
                         void *context) {
    /* A large network uses the threads within each run, which also keeps one run in memory. */
    const uint32_t small_network = 500;
    Runs runs = {.nominal = nominal, .sampling = sampling, .task = task, .context = context};
    size_t workers = 1;
    if (nominal->node_count <= small_network) {
        workers = network_workers(nominal, (size_t)sampling->runs * nominal->node_count);
    }
    return parallel_for("runs", sampling->runs, workers, run_task, &runs);
}
