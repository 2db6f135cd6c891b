#include "sweep/bounds.h"

#include "base/parallel.h"
#include "model/setup.h"

/* A node with more neighbours is taken to have one at the site, which keeps a dense network quick.
 */
enum { BINS = 1024, MOST_NEIGHBOURS = 16 };

/* Well over the rounding of any sum here, and the error of a score in fixed point. */
#define MARGIN_SHARE 1e-7

typedef struct {
    const Network *network;
    const SweepPlan *plan;
    NodeSet sites;
    Score score;
    Walker *walkers;
    double rate;           /* of the flows of the plan's sources */
    double *ingress_share; /* of that rate, by position in the plan's sources */
    double *egress_share;  /* by node; only for listed flows */
    double data_ms;        /* the mean */
    SiteBound *bounds;
} Bounding;

static double least_at_neighbours(const Graph *graph, uint32_t node, const double *latency) {
    const Arc *end = arcs_end(graph, node);
    if (end - arcs_begin(graph, node) > MOST_NEIGHBOURS) {
        return 0;
    }
    double least = INFINITY;
    for (const Arc *arc = arcs_begin(graph, node); arc < end; arc++) {
        least = latency[arc->node] < least ? latency[arc->node] : least;
    }
    return least;
}

/* The next two bound the mean latency to the slowest switch that a flow waits for. */
static double slowest_of_listed(const Bounding *work, const double *latency) {
    const NodeSet sources = work->plan->sources;
    double at_neighbours = 0;
    double at_egresses = 0;
    for (uint32_t i = 0; i < sources.count; i++) {
        at_neighbours += work->ingress_share[i] *
                         least_at_neighbours(&work->network->graph, sources.nodes[i], latency);
    }
    for (uint32_t node = 0; node < work->network->node_count; node++) {
        at_egresses += work->egress_share[node] * latency[node];
    }
    return larger(at_neighbours, at_egresses);
}

/* Latencies are rounded down to their bins. The histograms also pair each node with itself, which
 * is no flow, so those terms are taken off. */
static double slowest_of_products(const Bounding *work, const double *latency, double longest_ms) {
    const Flows *flows = &work->network->flows;
    const double *factors = flows_factors(flows);
    const NodeSet sources = work->plan->sources;
    const double bins_per_ms = (BINS - 1) / longest_ms;
    if (!isfinite(bins_per_ms)) {
        return 0;
    }
    double ingresses[BINS] = {0};
    double egresses[BINS] = {0};
    double with_itself = 0;
    for (uint32_t node = 0; node < work->network->node_count; node++) {
        egresses[(int)(latency[node] * bins_per_ms)] += factors[node];
    }
    for (uint32_t i = 0; i < sources.count; i++) {
        const uint32_t source = sources.nodes[i];
        const double least_ms = least_at_neighbours(&work->network->graph, source, latency);
        const int bin = (int)(least_ms * bins_per_ms);
        const int own_bin = (int)(latency[source] * bins_per_ms);
        ingresses[bin] += factors[source];
        with_itself += factors[source] * factors[source] * (bin > own_bin ? bin : own_bin);
    }
    double all_pairs = 0;
    double ingresses_below = 0;
    double egresses_so_far = 0;
    for (int bin = 0; bin < BINS; bin++) {
        egresses_so_far += egresses[bin];
        all_pairs += bin * (ingresses[bin] * egresses_so_far + egresses[bin] * ingresses_below);
        ingresses_below += ingresses[bin];
    }
    /* Where one node far outweighs the rest, the difference alone would be mostly rounding. */
    const double sum = all_pairs * (1 - MARGIN_SHARE) - with_itself;
    return isfinite(sum) && sum > 0 ? sum / work->rate * flows->multiple / bins_per_ms : 0;
}

static double unhindered_mean_ms(const Bounding *work, const double *latency) {
    const NodeSet sources = work->plan->sources;
    double ingress_ms = 0;
    for (uint32_t i = 0; i < sources.count; i++) {
        ingress_ms += work->ingress_share[i] * latency[sources.nodes[i]];
    }
    return setup_time_ms(&work->network->model, setup_request_ms(ingress_ms), work->data_ms,
                         SETUP_NO_BARRIER);
}

static double hop_by_hop_mean_ms(const Bounding *work, const double *latency, double longest_ms) {
    const double slowest_ms = work->egress_share ? slowest_of_listed(work, latency)
                                                 : slowest_of_products(work, latency, longest_ms);
    return unhindered_mean_ms(work, latency) + setup_round_trip_ms(0, slowest_ms) +
           setup_barrier_fixed_ms(&work->network->model);
}

static double worst_of_farthest_ms(const Bounding *work, const double *latency, Scheme scheme) {
    const SweepPlan *plan = work->plan;
    const Model *model = &work->network->model;
    const bool waits_for_egress = setup_waits_for_all(model, scheme);
    double worst = 0;
    for (uint32_t i = 0; i < plan->sources.count; i++) {
        const SourceReach reach = plan->reach[i];
        const double request_ms = setup_request_ms(latency[plan->sources.nodes[i]]);
        const double slowest_ms =
            waits_for_egress ? setup_round_trip_ms(0, latency[reach.farthest]) : SETUP_NO_BARRIER;
        worst = larger(worst, setup_time_ms(model, request_ms, reach.most_ms, slowest_ms));
    }
    return worst;
}

static double least_ms(const Bounding *work, const double *latency, const SiteLatency *site) {
    switch (work->score) {
    case SCORE_LATENCY_MEAN:
        return site->mean_ms;
    case SCORE_LATENCY_WORST:
        return site->worst_ms;
    case SCORE_HOP_BY_HOP_MEAN:
        return hop_by_hop_mean_ms(work, latency, site->longest_ms);
    case SCORE_HOP_BY_HOP_WORST:
        return worst_of_farthest_ms(work, latency, HOP_BY_HOP);
    case SCORE_SOURCE_ROUTED_MEAN:
        return unhindered_mean_ms(work, latency);
    case SCORE_SOURCE_ROUTED_WORST:
        return worst_of_farthest_ms(work, latency, SOURCE_ROUTED);
    case SCORE_COUNT:
        break;
    }
    return 0;
}

static Error *bound_site(void *context, size_t position, size_t worker) {
    const Bounding *work = context;
    const double *latency = kept_routes_latencies(&work->plan->routes, &work->walkers[worker],
                                                  work->sites.nodes[position]);
    SiteBound *bound = &work->bounds[position];
    bound->latency = site_latency_of(work->network, latency);
    bound->least_ms = least_ms(work, latency, &bound->latency) * (1 - MARGIN_SHARE);
    return NULL;
}

static void share_out_rate(Bounding *work) {
    const Flows *flows = &work->network->flows;
    const NodeSet sources = work->plan->sources;
    for (uint32_t i = 0; i < sources.count; i++) {
        work->rate += flows_source_weight(flows, sources.nodes[i]);
    }
    for (uint32_t i = 0; i < sources.count; i++) {
        const uint32_t source = sources.nodes[i];
        work->ingress_share[i] = flows_source_weight(flows, source) / work->rate;
        work->data_ms += work->ingress_share[i] * work->plan->reach[i].mean_ms;
        for (uint32_t flow = 0; work->egress_share && flow < flows_from(flows, source); flow++) {
            work->egress_share[flows_target(flows, source, flow)] +=
                flows_weight_at(flows, source, flow) / work->rate;
        }
    }
}

Error *bounds_find(Pool *pool, const SweepPlan *plan, NodeSet sites, Score score,
                   SiteBound *bounds) {
    const Network *network = plan->routes.network;
    const size_t workers = network_workers(network, sites.count);
    Bounding work = {.network = network,
                     .plan = plan,
                     .sites = sites,
                     .score = score,
                     .walkers = walkers_make(pool, network, workers),
                     .ingress_share = POOL_ARRAY(pool, double, plan->sources.count),
                     .bounds = bounds};
    if (network->flows.kind == FLOWS_LISTED) {
        work.egress_share = POOL_ARRAY(pool, double, network->node_count);
    }
    TRY(pool_check(pool));
    share_out_rate(&work);
    return parallel_for("bounding", sites.count, workers, bound_site, &work);
}
