/* Scores and ranks the sites, and says what the reader must know of the result. */
#include "sweep/sweep.h"

#include "base/text.h"
#include "model/sites.h"
#include "sweep/gaps.h"
#include "sweep/reduction_tables.h"
#include "sweep/site_tables.h"

#include <assert.h>

static Error *sweep_run(void *context, Pool *pool, const Network *network, size_t run) {
    (void)pool;
    const Sweep *sweep = context;
    return sweep_score(network, sweep->sites, sweep->sources, false,
                       sweep->run_scores + run * sweep->sites.count);
}

static Error *list_sites(Pool *pool, Sweep *sweep) {
    const Topology *topology = sweep->network->topology;
    if (sweep->request->candidates.count > 0) {
        sweep->sites = sweep->request->candidates;
        sweep->listed = sweep->sites;
        return NULL;
    }
    TRY(sites_require_candidate(topology, "--candidates"));
    uint32_t *nodes = POOL_ARRAY(pool, uint32_t, topology->node_count);
    TRY(pool_check(pool));
    sweep->sites = (NodeSet){nodes, topology_candidate_count(topology)};
    sweep->listed = (NodeSet){nodes, topology->node_count};
    uint32_t next_candidate = 0;
    uint32_t next_other = sweep->sites.count;
    for (uint32_t node = 0; node < topology->node_count; node++) {
        if (node_is_candidate(&topology->nodes[node])) {
            nodes[next_candidate++] = node;
        } else {
            nodes[next_other++] = node;
        }
    }
    return NULL;
}

static void rank_sites(const Sweep *sweep) {
    const size_t candidates = sweep->sites.count;
    for (uint32_t i = 0; i < sweep->listed.count; i++) {
        sweep->ranking[i] = (Keyed){sweep->scores[i].ms[sweep->request->rank_by], i};
    }
    sort_ranking(sweep->ranking, candidates);
    sort_ranking(sweep->ranking + candidates, sweep->listed.count - candidates);
}

static SweepJob job_of(const Sweep *sweep) {
    const SweepRequest *request = sweep->request;
    return (SweepJob){
        .sites = sweep->listed,
        .sources = sweep->sources,
        .sampled = request->sampling.sample > 0,
        .top = {.count = request->top, .among = sweep->sites.count, .rank_by = request->rank_by}};
}

static Error *score_with_gaps(Pool *pool, Sweep *sweep, Scheme scheme) {
    const size_t pairs = (size_t)sweep->listed.count * sweep->sources.count;
    TRY(memory_require((double)pairs * sizeof(double), "comparing the sites", "lower --sample"));
    double *source_means = POOL_ARRAY(pool, double, pairs);
    double *rates = POOL_ARRAY(pool, double, sweep->sources.count);
    sweep->gaps = POOL_ARRAY(pool, Interval, sweep->listed.count);
    TRY(pool_check(pool));
    SweepJob job = job_of(sweep);
    job.source_means = source_means;
    job.kept_scheme = scheme;
    TRY(sweep_score_job(sweep->network, &job, sweep->scores));
    rank_sites(sweep);
    for (uint32_t i = 0; i < sweep->sources.count; i++) {
        rates[i] = flows_source_weight(&sweep->network->flows, sweep->sources.nodes[i]);
    }
    return gaps_find(
        pool, (SourceMeans){source_means, rates, sweep->listed.count, sweep->sources.count},
        sweep->ranking[0].index, sampling_confidence(&sweep->request->sampling, sweep->population),
        sweep->gaps);
}

static Error *score_and_rank(Pool *pool, Sweep *sweep) {
    const SweepJob job = job_of(sweep);
    if (job.sampled && sweep->request->rank_by == SCORE_HOP_BY_HOP_MEAN) {
        return score_with_gaps(pool, sweep, HOP_BY_HOP);
    }
    if (job.sampled && sweep->request->rank_by == SCORE_SOURCE_ROUTED_MEAN) {
        return score_with_gaps(pool, sweep, SOURCE_ROUTED);
    }
    TRY(sweep_score_job(sweep->network, &job, sweep->scores));
    rank_sites(sweep);
    return NULL;
}

static void note_sample(const Sweep *sweep) {
    RESULTS_NOTE(sweep->results, "sampled-sources",
                 "convergence is estimated from %u of %u sources; its worst cases are lower bounds",
                 sweep->sources.count, sweep->population);
    if (!sweep_can_judge_ranks(sweep)) {
        RESULTS_NOTE(sweep->results, "ranked-by-bounds",
                     "the sites are ranked by lower bounds, so any could be best and could_be_best "
                     "is empty; drop --sample, or rank by a mean");
        return;
    }
    if (sweep->gaps && sweep->shown < sweep->sites.count) {
        RESULTS_NOTE(sweep->results, "could-be-best",
                     "could_be_best marks the sites that this sample cannot tell from %s, which "
                     "ranks first; there may be more of them past --top",
                     sweep_site_name(sweep, sweep->ranking[0].index));
        return;
    }
    uint32_t rivals = 0;
    for (size_t i = 1; i < sweep->sites.count; i++) {
        if (sweep_could_be_best(sweep, sweep->ranking[i].index)) {
            rivals++;
        }
    }
    if (sweep->gaps && rivals > 0) {
        RESULTS_NOTE(sweep->results, "could-be-best",
                     "this sample cannot tell %u other site%s from %s, which ranks first; "
                     "could_be_best marks them, and a larger --sample tells more apart",
                     rivals, plural(rivals), sweep_site_name(sweep, sweep->ranking[0].index));
    }
}

static bool switches_have_weights(const Flows *flows) {
    for (uint32_t i = 0; i < flows->switches.count; i++) {
        if (flows->latency.of_node[flows->switches.nodes[i]] != 1) {
            return true;
        }
    }
    return false;
}

static void note_top(const Sweep *sweep) {
    RESULTS_NOTE(sweep->results, NOTE_TOP_SITES,
                 "--top lists the first %u of %u site%s by %s; the tables 'summary', 'tradeoff' "
                 "and 'reduction' need every site, and are left out",
                 sweep->shown, sweep->listed.count, plural(sweep->listed.count),
                 word_at(sweep->results->pool, SCORE_CHOICES, (int)sweep->request->rank_by));
}

static void add_notes(const Sweep *sweep) {
    const Network *network = sweep->network;
    if (sweep->request->candidates.count == 0) {
        sites_note_passed_over(network->topology, "--candidates", sweep->results);
    }
    if (switches_have_weights(&network->flows)) {
        RESULTS_NOTE(sweep->results, "node-weights",
                     "node weights count in latency-mean; a node without one weighs 1");
    }
    if (network->flows.given.total == 0) {
        RESULTS_WARN(sweep->results, "zero-weights",
                     "every node's weight is 0, so latency-mean counts all nodes alike");
    }
    if (sweep->sources.count < sweep->population) {
        note_sample(sweep);
    }
}

static Error *add_tables_of_all_sites(Pool *pool, const Sweep *sweep) {
    sweep_add_summary(sweep);
    sweep_add_tradeoff(sweep);
    sweep_add_reduction(sweep);
    if (sweep->request->sampling.runs > 0) {
        TRY(sweep_add_robustness(pool, sweep));
    }
    range_check_warn(sweep->check);
    return NULL;
}

static Error *sweep_with(Pool *pool, Sweep *sweep) {
    const Sampling *sampling = &sweep->request->sampling;
    TRY(list_sites(pool, sweep));
    const uint32_t top = sweep->request->top;
    assert(top == 0 || sampling->runs == 0);
    sweep->shown = top > 0 && top < sweep->listed.count ? top : sweep->listed.count;
    const size_t count = sweep->sites.count;
    TRY(memory_require((double)count * sampling->runs * sizeof(SiteScores), "keeping every run",
                       "lower --runs"));
    sweep->scores = POOL_ARRAY(pool, SiteScores, sweep->listed.count);
    sweep->run_scores = POOL_ARRAY(pool, SiteScores, count * sampling->runs);
    sweep->ranking = POOL_ARRAY(pool, Keyed, sweep->listed.count);
    sweep->column = POOL_ARRAY(pool, double, count);
    sweep->before = POOL_ARRAY(pool, double, (size_t)sampling->runs + 1);
    sweep->after = POOL_ARRAY(pool, double, (size_t)sampling->runs + 1);
    sweep->spare = POOL_ARRAY(pool, double, (size_t)sampling->runs + 1);
    TRY(pool_check(pool));
    sweep->population = sweep->network->flows.sources.count;
    TRY(sampling_flow_sources(pool, sampling, &sweep->network->flows, &sweep->sources));
    TRY(score_and_rank(pool, sweep));
    TRY(sampling_each_run(sweep->network, sampling, sweep_run, sweep));
    sweep_add_placements(sweep);
    if (top > 0) {
        note_top(sweep);
    } else {
        TRY(add_tables_of_all_sites(pool, sweep));
    }
    caution_uneven_sources(sweep->results, &sweep->network->flows, &sweep->request->sampling, "");
    add_notes(sweep);
    return results_check(sweep->results);
}

Error *sweep_analyze(const Network *network, const SweepRequest *request, Results *results) {
    Pool pool = {0};
    RangeCheck check = {.results = results};
    Error *error = sweep_with(
        &pool,
        &(Sweep){.network = network, .request = request, .results = results, .check = &check});
    pool_free(&pool);
    return error;
}
