#include "analysis/controllers.h"

#include "base/parallel.h"
#include "base/random.h"
#include "model/sites.h"

enum { FEWEST_NODES_DRAWN = 100 };

typedef struct {
    const Network *network;
    const double *weights; /* by node */
    Walker *walkers;
    double *scores[CRITERION_COUNT]; /* by site */
} SiteSearch;

/* A site's score, with its latency to one more node taken in. */
static double score_with(const SiteSearch *search, Criterion criterion, double score, uint32_t node,
                         double latency_ms) {
    if (criterion == BY_WORST) {
        return flows_is_switch(&search->network->flows, node) ? larger(score, latency_ms) : score;
    }
    return score + search->weights[node] * latency_ms;
}

static Error *score_site(void *context, size_t site, size_t worker) {
    const SiteSearch *search = context;
    const double *latency =
        network_latencies(search->network, &search->walkers[worker], (uint32_t)site);
    double sum = 0;
    double worst = 0;
    for (uint32_t node = 0; node < search->network->node_count; node++) {
        sum = score_with(search, BY_MEAN, sum, node, latency[node]);
        worst = score_with(search, BY_WORST, worst, node, latency[node]);
    }
    search->scores[BY_MEAN][site] = sum;
    search->scores[BY_WORST][site] = worst;
    return NULL;
}

typedef struct {
    SiteSearch *search;
    const uint32_t *nodes;
} SampleBatch;

static Error *walk_from_sample(void *context, size_t item, size_t worker) {
    (void)worker;
    const SampleBatch *batch = context;
    (void)network_latencies(batch->search->network, &batch->search->walkers[item],
                            batch->nodes[item]);
    return NULL;
}

/* A batch's trees are found at once and added in order, so the sums do not depend on threads. */
static Error *score_from_sample(SiteSearch *search, Criterion criterion, NodeSet drawn,
                                size_t workers) {
    double *scores = search->scores[criterion];
    const double started = clock_seconds();
    for (size_t done = 0; done < drawn.count; done += workers) {
        const size_t left = drawn.count - done;
        const size_t count = left < workers ? left : workers;
        SampleBatch batch = {search, drawn.nodes + done};
        TRY(parallel_for(NULL, count, workers, walk_from_sample, &batch));
        for (size_t i = 0; i < count; i++) {
            const double *latency = search->walkers[i].by_node;
            for (uint32_t site = 0; site < search->network->node_count; site++) {
                scores[site] =
                    score_with(search, criterion, scores[site], batch.nodes[i], latency[site]);
            }
        }
        progress_report("choosing a site", (double)(done + count) / drawn.count, started);
    }
    return NULL;
}

static bool searches_a_sample(const Network *network, const Sampling *sampling) {
    return sampling->sample > 0 && network->node_count > MOST_NODES_SEARCHED_IN_FULL;
}

/* An even draw would mostly miss a few heavy nodes. So the weights are laid end to end, and
 * `drawn->count` evenly spaced points fall on them; a node then weighs as many as it caught. */
static Error *draw_by_weight(Pool *pool, uint64_t seed, SiteSearch *search, NodeSet *drawn) {
    const NodeWeights *weights = &search->network->flows.latency;
    const uint32_t n = search->network->node_count;
    uint32_t *nodes = POOL_ARRAY(pool, uint32_t, n);
    double *caught = POOL_ARRAY(pool, double, n);
    gsl_rng *random = random_stream(pool, seed, RANDOM_SAMPLE, 0);
    TRY(pool_check(pool));
    const double points = drawn->count;
    double reached = gsl_rng_uniform(random);
    *drawn = (NodeSet){nodes, 0};
    for (uint32_t node = 0; node < n; node++) {
        const double end = reached + points * (weights->of_node[node] / weights->total);
        caught[node] = floor(end) - floor(reached);
        reached = end;
        if (caught[node] > 0) {
            nodes[drawn->count++] = node;
        }
    }
    search->weights = caught;
    return NULL;
}

/* The least of all nodes where none is a candidate. */
static uint32_t least_candidate(const Topology *topology, const double *scores) {
    const bool has_candidate = topology_candidate_count(topology) > 0;
    uint32_t best = NO_INDEX;
    for (uint32_t node = 0; node < topology->node_count; node++) {
        const bool is_allowed = !has_candidate || node_is_candidate(&topology->nodes[node]);
        if (is_allowed && (best == NO_INDEX || clearly_less(scores[node], scores[best]))) {
            best = node;
        }
    }
    return best;
}

static Error *best_site(Pool *pool, const Network *network, const Sampling *sampling,
                        Criterion criterion, BestSites *found) {
    const uint32_t n = network->node_count;
    Sampling own_draw = {.seed = ~sampling->seed};
    if (searches_a_sample(network, sampling)) {
        own_draw.sample = (uint32_t)larger(sampling->sample, FEWEST_NODES_DRAWN);
    }
    NodeSet drawn;
    TRY(sampling_sources(pool, &own_draw, n, &drawn));
    const size_t workers = network_workers(network, drawn.count);
    SiteSearch search = {.network = network,
                         .weights = network->flows.latency.of_node,
                         .walkers = walkers_make(pool, network, workers),
                         .scores = {POOL_ARRAY(pool, double, n), POOL_ARRAY(pool, double, n)}};
    TRY(pool_check(pool));
    const bool in_full = drawn.count == n;
    if (!in_full) {
        if (criterion == BY_MEAN && !network->flows.latency.all_one) {
            TRY(draw_by_weight(pool, own_draw.seed, &search, &drawn));
        }
        TRY(score_from_sample(&search, criterion, drawn, workers));
    } else {
        TRY(parallel_for("choosing a site", n, workers, score_site, &search));
    }
    /* A full search serves both criteria. A sample is drawn for one. */
    for (Criterion each = 0; each < CRITERION_COUNT; each++) {
        if (each == criterion || in_full) {
            found->known[each] = true;
            found->site[each] = least_candidate(network->topology, search.scores[each]);
        }
    }
    return NULL;
}

Error *controllers_best_site(const Network *network, const Sampling *sampling, Criterion criterion,
                             BestSites *found, uint32_t *site) {
    BestSites unshared = {0};
    if (!found) {
        found = &unshared;
    }
    if (!found->known[criterion]) {
        Pool pool = {0};
        Error *error = best_site(&pool, network, sampling, criterion, found);
        pool_free(&pool);
        TRY(error);
    }
    *site = found->site[criterion];
    return NULL;
}

static bool switches_weigh_one(const Flows *flows) {
    for (uint32_t i = 0; i < flows->switches.count; i++) {
        if (flows->latency.of_node[flows->switches.nodes[i]] != 1) {
            return false;
        }
    }
    return true;
}

void controllers_note_several(uint32_t count, Results *results) {
    if (count > 1) {
        RESULTS_NOTE(results, NOTE_SEVERAL_CONTROLLERS, NOTE_SEVERAL_CONTROLLERS_TEXT);
    }
}

Error *controllers_choose(const Network *network, NodeSet given, const uint32_t *assigned,
                          const Sampling *sampling, BestSites *found, Results *results,
                          ControlPlane *control) {
    if (given.count > 0) {
        controllers_note_several(given.count, results);
        return control_plane_assign(results->pool, network, given, assigned, control);
    }
    TRY(sites_require_candidate(network->topology, "--controller"));
    uint32_t *site = POOL_ARRAY(results->pool, uint32_t, 1);
    TRY(pool_check(results->pool));
    TRY(controllers_best_site(network, sampling, BY_MEAN, found, site));
    RESULTS_NOTE(results, "default-controller",
                 "the controller is at %s, the site with the least %smean latency%s; "
                 "--controller picks another",
                 network_name(network, *site),
                 switches_weigh_one(&network->flows) ? "" : "weighted ",
                 searches_a_sample(network, sampling) ? " to a sample of nodes" : "");
    sites_note_passed_over(network->topology, "--controller", results);
    return control_plane_build(results->pool, network, (NodeSet){site, 1}, control);
}

Error *analyze_control_plane(const Network *network, NodeSet given, const Sampling *sampling,
                             Results *results, ControlPlane *control) {
    return controllers_choose(network, given, NULL, sampling, NULL, results, control);
}
