/* Runs a sweep's plan over the sites, a block at a time. A block belongs to one thread, and its
 * sums are taken in the plan's order. */
#include "sweep/score.h"

#include "base/parallel.h"
#include "base/simd.h"
#include "model/setup.h"
#include "sweep/shortlist.h"

#include <assert.h>
#include <string.h>

typedef enum { PRECISION_BY_BLOCK, PRECISION_DOUBLE, PRECISION_FIXED } Precision;

/* Sites to be scored, in blocks of consecutive ones. */
typedef struct {
    const uint32_t *positions;
    size_t count;
    Precision precision;
} Batch;

typedef struct {
    const Network *network;
    const SweepPlan *plan;
    const SweepKernel *kernel;
    NodeSet sites;
    uint32_t *order; /* positions in `sites`, near ones together */
    Batch batch;
    size_t workers;
    Walker *walkers;
    ReachCache *reaches;  /* by worker */
    double **round_trips; /* by worker */
    uint64_t **fixed_round_trips;
    double **longest_by_node; /* of the round trips of the block's sites */
    uint32_t **rivals;
    double **factors_by_op;
    double *shares; /* by position in the plan's sources: its rate over their mean rate */
    SiteScores *scores;
    double *source_means; /* or NULL */
    Scheme kept_scheme;
} Scoring;

/* Of the sources' mean times, each weighted by the square of its share. */
typedef struct {
    double weight;
    double centre[SCHEME_COUNT][SWEEP_SITES];
    double squares[SCHEME_COUNT][SWEEP_SITES];
    double products[SWEEP_SITES];
} Spread;

typedef struct {
    const uint32_t *positions; /* in `sites`, by lane */
    size_t count;
    double ms[SCORE_COUNT][SWEEP_SITES];
    SiteLatency latency[SWEEP_SITES];
    Spread spread;
    const uint64_t *fixed;       /* NULL where the block is summed in doubles */
    double unit_ms[SWEEP_SITES]; /* of a sum */
} Block;

/* llround is a library call, and this is in a hot loop. */
static int64_t nearest(double positive) {
    return ((int64_t)(2 * positive) + 1) / 2;
}

/* With one controller, a request and a barrier's round trip to the same switch take equally long,
 * so one table serves for both. */
static double round_trip_ms(double latency_ms) {
    return setup_request_ms(latency_ms);
}

static void fill_round_trips(const Scoring *work, size_t worker, Block *block) {
    const size_t n = work->network->node_count;
    double *table = work->round_trips[worker];
    double *longest = work->longest_by_node[worker];
    memset(longest, 0, n * sizeof(double));
    if (block->count < SWEEP_SITES) {
        memset(table, 0, n * SWEEP_SITES * sizeof(double));
    }
    for (size_t lane = 0; lane < block->count; lane++) {
        const double *latency = kept_routes_latencies(&work->plan->routes, &work->walkers[worker],
                                                      work->sites.nodes[block->positions[lane]]);
        for (size_t node = 0; node < n; node++) {
            table[node * SWEEP_SITES + lane] = round_trip_ms(latency[node]);
            longest[node] = larger(longest[node], round_trip_ms(latency[node]));
        }
        block->latency[lane] = site_latency_of(work->network, latency);
        block->ms[SCORE_LATENCY_MEAN][lane] = block->latency[lane].mean_ms;
        block->ms[SCORE_LATENCY_WORST][lane] = block->latency[lane].worst_ms;
    }
}

/* On a large network, sums may use 31-bit fixed point. A round trip is then off by at most 2^-32 of
 * its site's longest, and the mean time is at least twice the mean round trip; so with the longest
 * under 8 times the mean, no result is off by 1e-9 of itself. Other blocks stay in doubles.
 * That mean is over the flows' ingresses, which in these plans weigh as their egresses do. */
static bool fixed_point_is_accurate(const Scoring *work, const SiteLatency *sites, size_t count) {
    const double most_times_the_mean = 8;
    if (work->network->node_count <= SWEEP_MOST_IN_DOUBLES || work->plan->kind == PLAN_DIRECT) {
        return false;
    }
    for (size_t lane = 0; lane < count; lane++) {
        if (sites[lane].longest_ms > most_times_the_mean * sites[lane].ingress_ms) {
            return false;
        }
    }
    return true;
}

static void choose_precision(const Scoring *work, size_t worker, Block *block) {
    const bool in_fixed_point = work->batch.precision == PRECISION_BY_BLOCK
                                    ? fixed_point_is_accurate(work, block->latency, block->count)
                                    : work->batch.precision == PRECISION_FIXED;
    double units_per_ms[SWEEP_SITES];
    for (size_t lane = 0; lane < SWEEP_SITES; lane++) {
        const double longest = round_trip_ms(block->latency[lane].longest_ms);
        block->unit_ms[lane] = in_fixed_point && longest > 0 ? longest / INT32_MAX : 1;
        units_per_ms[lane] = 1 / block->unit_ms[lane];
    }
    if (!in_fixed_point) {
        return;
    }
    uint64_t *fixed = work->fixed_round_trips[worker];
    block->fixed = fixed;
    for (size_t node = 0; node < work->network->node_count; node++) {
        const double *row = work->round_trips[worker] + node * SWEEP_SITES;
        for (size_t lane = 0; lane < SWEEP_SITES; lane += 2) {
            const uint64_t low = (uint64_t)nearest(row[lane] * units_per_ms[lane]);
            const uint64_t high = (uint64_t)nearest(row[lane + 1] * units_per_ms[lane + 1]);
            *fixed++ = low | high << 32;
        }
    }
}

static void keep_source_means(const Scoring *work, const Block *block, size_t source,
                              const double *by_lane) {
    for (size_t lane = 0; lane < block->count; lane++) {
        const size_t site = block->positions[lane];
        work->source_means[site * work->plan->sources.count + source] = by_lane[lane];
    }
}

/* Runs the program of the source at `position`. Returns what turns `sums`, in the block's units,
 * into a mean over that source's flows. */
static double sum_barriers(const Scoring *work, size_t worker, const Block *block, size_t position,
                           double *sums) {
    const SweepPlan *plan = work->plan;
    const SweepProgram *program = &plan->programs[position];
    const Flows *flows = &work->network->flows;
    const uint32_t source = plan->sources.nodes[position];
    const double *table = work->round_trips[worker];
    if (plan->factors) {
        double *factors = work->factors_by_op[worker];
        for (size_t at = 0; at < program->count; at++) {
            const SweepOp op = program->ops[at];
            /* A product, as a branch here could not be predicted. */
            factors[at] = plan->factors[op.node] * (op.weight != SWEEP_NO_FLOW);
        }
        if (block->fixed) {
            work->kernel->sum_rated_fixed_maxima(program->ops, program->count, factors,
                                                 block->fixed, sums);
        } else {
            work->kernel->sum_rated_maxima(program->ops, program->count, factors, table, sums);
        }
        return flows->multiple * plan->factors[source] / flows_source_weight(flows, source);
    }
    if (plan->rated) {
        work->kernel->sum_rated_maxima(program->ops, program->count, program->rates, table, sums);
        return 1 / flows_source_weight(flows, source);
    }
    if (block->fixed) {
        work->kernel->sum_fixed_maxima(program->ops, program->count, block->fixed, sums);
    } else {
        work->kernel->sum_maxima(program->ops, program->count, table, sums);
    }
    return 1.0 / flows_from(flows, source);
}

/* Welford's updates, on a source's mean time hop by hop (x) and source routed (y). */
static void spread_add(Spread *spread, double weight, const double *x, const double *y) {
    if (weight == 0) {
        return; /* a share too small to square */
    }
    spread->weight += weight;
    const double step = weight / spread->weight;
    double *const x_centre = spread->centre[HOP_BY_HOP];
    double *const y_centre = spread->centre[SOURCE_ROUTED];
    for (size_t lane = 0; lane < SWEEP_SITES; lane++) {
        const double dx = x[lane] - x_centre[lane];
        const double dy = y[lane] - y_centre[lane];
        x_centre[lane] += dx * step;
        y_centre[lane] += dy * step;
        spread->squares[HOP_BY_HOP][lane] += weight * dx * (x[lane] - x_centre[lane]);
        spread->squares[SOURCE_ROUTED][lane] += weight * dy * (y[lane] - y_centre[lane]);
        spread->products[lane] += weight * dx * (y[lane] - y_centre[lane]);
    }
}

/* What its relays add to the mean source-routed time of the source at `position`. */
static void find_relay_waits(const Scoring *work, size_t worker, size_t position, double *waits) {
    const RelayProgram *relays = &work->plan->relays[position];
    const SweepProgram *program = &relays->program;
    const double install_ms = relays->relayed_share * setup_barrier_fixed_ms(&work->network->model);
    work->kernel->sum_rated_maxima(program->ops, program->count, program->rates,
                                   work->round_trips[worker], waits);
    for (size_t lane = 0; lane < SWEEP_SITES; lane++) {
        waits[lane] += install_ms;
    }
}

/* Unless the plan is direct, only the means over all sources have a meaning. */
static void find_means(const Scoring *work, size_t worker, Block *block) {
    const SweepPlan *plan = work->plan;
    double *const hop_by_hop = block->ms[SCORE_HOP_BY_HOP_MEAN];
    double *const source_routed = block->ms[SCORE_SOURCE_ROUTED_MEAN];
    double relay_waits[SWEEP_SITES] = {0};
    double shares_so_far = 0;
    for (size_t i = 0; i < plan->sources.count; i++) {
        const double *request =
            work->round_trips[worker] + (size_t)plan->sources.nodes[i] * SWEEP_SITES;
        const double share = work->shares[i];
        shares_so_far += share;
        const double step = share / shares_so_far;
        double barriers[SWEEP_SITES];
        const double per_flow = sum_barriers(work, worker, block, i, barriers);
        if (plan->relays) {
            find_relay_waits(work, worker, i, relay_waits);
        }
        double means[SCHEME_COUNT][SWEEP_SITES];
        for (size_t lane = 0; lane < SWEEP_SITES; lane++) {
            const double unhindered = request[lane] + plan->reach[i].mean_ms;
            const double y = unhindered + relay_waits[lane];
            const double x = unhindered + barriers[lane] * block->unit_ms[lane] * per_flow;
            hop_by_hop[lane] += (x - hop_by_hop[lane]) * step;
            source_routed[lane] += (y - source_routed[lane]) * step;
            means[HOP_BY_HOP][lane] = x;
            means[SOURCE_ROUTED][lane] = y;
        }
        if (plan->kind == PLAN_DIRECT) {
            spread_add(&block->spread, share * share, means[HOP_BY_HOP], means[SOURCE_ROUTED]);
        }
        if (work->source_means) {
            keep_source_means(work, block, i, means[work->kept_scheme]);
        }
    }
}

/* Raises the block's worst times to those of one source's flows. Only a node whose reach and
 * longest round trip could together raise one of them is looked at site by site. */
static void raise_worst(const Scoring *work, size_t worker, uint32_t source, Block *block) {
    const double rounding_share = 1e-12;
    const double *table = work->round_trips[worker];
    const double *request = table + (size_t)source * SWEEP_SITES;
    double *const worst = block->ms[SCORE_HOP_BY_HOP_WORST];
    double to_beat = INFINITY;
    for (size_t lane = 0; lane < block->count; lane++) {
        to_beat = fmin(to_beat, worst[lane] * (1 - rounding_share) - request[lane]);
    }
    const double *reach = reach_by_node(&work->reaches[worker], &work->walkers[worker], source);
    const double *longest = work->longest_by_node[worker];
    uint32_t *rivals = work->rivals[worker];
    size_t count = 0;
    for (uint32_t node = 0; node < work->network->node_count; node++) {
        rivals[count] = node; /* written whether or not it is kept, to spare a branch */
        count += reach[node] + longest[node] >= to_beat;
    }
    double largest[SWEEP_SITES];
    work->kernel->largest_sum(reach, rivals, count, table, largest);
    for (size_t lane = 0; lane < SWEEP_SITES; lane++) {
        worst[lane] = larger(worst[lane], request[lane] + largest[lane]);
    }
}

/* A source's worst flow takes its own round trip plus the largest of (round trip to x + reach of
 * x). Its farthest target gives a floor, and the site's longest round trip a ceiling; only sources
 * whose ceiling beats the best floor so far are looked at in full. */
static void find_worst(const Scoring *work, size_t worker, Block *block) {
    const double *table = work->round_trips[worker];
    const SweepPlan *plan = work->plan;
    double *const hop_by_hop = block->ms[SCORE_HOP_BY_HOP_WORST];
    double *const source_routed = block->ms[SCORE_SOURCE_ROUTED_WORST];
    for (size_t i = 0; i < plan->sources.count; i++) {
        const double *request = table + (size_t)plan->sources.nodes[i] * SWEEP_SITES;
        const double *egress = table + (size_t)plan->reach[i].farthest * SWEEP_SITES;
        for (size_t lane = 0; lane < SWEEP_SITES; lane++) {
            source_routed[lane] =
                larger(source_routed[lane], request[lane] + plan->reach[i].most_ms);
            hop_by_hop[lane] =
                larger(hop_by_hop[lane], request[lane] + (egress[lane] + plan->reach[i].most_ms));
        }
    }
    for (size_t i = 0; i < plan->sources.count; i++) {
        const double *request = table + (size_t)plan->sources.nodes[i] * SWEEP_SITES;
        bool could_win = false;
        for (size_t lane = 0; lane < block->count; lane++) {
            const double longest = round_trip_ms(block->latency[lane].longest_ms);
            const double ceiling = request[lane] + (longest + plan->reach[i].most_ms);
            could_win |= ceiling > hop_by_hop[lane];
        }
        if (could_win) {
            raise_worst(work, worker, plan->sources.nodes[i], block);
        }
    }
}

/* Raises the worst source-routed times to those of the flows that have a relay. A source is passed
 * over if even the longest round trip would not make its slowest flow the worst. */
static void raise_worst_by_relays(const Scoring *work, size_t worker, Block *block) {
    const double *table = work->round_trips[worker];
    const SweepPlan *plan = work->plan;
    const double install_ms = setup_barrier_fixed_ms(&work->network->model);
    double *const worst = block->ms[SCORE_SOURCE_ROUTED_WORST];
    for (size_t i = 0; i < plan->sources.count; i++) {
        const double *request = table + (size_t)plan->sources.nodes[i] * SWEEP_SITES;
        bool could_win = false;
        for (size_t lane = 0; lane < block->count; lane++) {
            const double most =
                round_trip_ms(block->latency[lane].longest_ms) + plan->reach[i].most_ms;
            could_win |= request[lane] + most + install_ms > worst[lane];
        }
        if (!could_win) {
            continue;
        }
        const RelayProgram *relays = &plan->relays[i];
        double largest[SWEEP_SITES];
        work->kernel->largest_op_sum(relays->program.ops, relays->program.count, relays->reach_ms,
                                     table, largest);
        for (size_t lane = 0; lane < SWEEP_SITES; lane++) {
            worst[lane] = larger(worst[lane], request[lane] + largest[lane] + install_ms);
        }
    }
}

/* The block's sums leave out those fixed delays that are the same for every flow and site. */
static SiteScores scores_of(const Scoring *work, const Block *block, size_t lane) {
    const Model *model = &work->network->model;
    const double freedom = work->plan->kind == PLAN_DIRECT ? work->plan->sources.count - 1.0 : NAN;
    /* The spread's sums are about its own centre, which uneven shares move off the mean. */
    const Spread *spread = &block->spread;
    const double dx = spread->centre[HOP_BY_HOP][lane] - block->ms[SCORE_HOP_BY_HOP_MEAN][lane];
    const double dy =
        spread->centre[SOURCE_ROUTED][lane] - block->ms[SCORE_SOURCE_ROUTED_MEAN][lane];
    const double xx = spread->squares[HOP_BY_HOP][lane] + spread->weight * dx * dx;
    const double yy = spread->squares[SOURCE_ROUTED][lane] + spread->weight * dy * dy;
    const double xy = spread->products[lane] + spread->weight * dx * dy;
    SiteScores site = {.sd_ms = {sqrt(xx / freedom), sqrt(yy / freedom)},
                       .covariance = xy / freedom};
    for (Score score = 0; score < SCORE_COUNT; score++) {
        site.ms[score] = block->ms[score][lane];
        if (score != SCORE_LATENCY_MEAN && score != SCORE_LATENCY_WORST) {
            site.ms[score] += setup_fixed_ms(model);
        }
        if (score == SCORE_HOP_BY_HOP_MEAN || score == SCORE_HOP_BY_HOP_WORST) {
            site.ms[score] += setup_barrier_fixed_ms(model);
        }
    }
    return site;
}

static size_t block_size(size_t sites, size_t first) {
    return sites - first < SWEEP_SITES ? sites - first : SWEEP_SITES;
}

static Error *score_block(void *context, size_t item, size_t worker) {
    const Scoring *work = context;
    const uint32_t *positions = work->batch.positions + item * SWEEP_SITES;
    const size_t count = block_size(work->batch.count, item * SWEEP_SITES);
    Block block = {.positions = positions, .count = count};
    fill_round_trips(work, worker, &block);
    choose_precision(work, worker, &block);
    find_means(work, worker, &block);
    find_worst(work, worker, &block);
    if (work->plan->relays) {
        raise_worst_by_relays(work, worker, &block);
    }
    for (size_t lane = 0; lane < count; lane++) {
        work->scores[positions[lane]] = scores_of(work, &block, lane);
    }
    return NULL;
}

static Error *score_batch(Scoring *work, Batch batch) {
    work->batch = batch;
    return parallel_for("sweeping", (batch.count + SWEEP_SITES - 1) / SWEEP_SITES, work->workers,
                        score_block, work);
}

/* A site's last digits depend on its block's precision, so each keeps the one that it has among all
 * the sites. `precisions` is by position. */
static void find_precisions(const Scoring *work, const SiteBound *bounds, Precision *precisions) {
    for (size_t first = 0; first < work->sites.count; first += SWEEP_SITES) {
        const uint32_t *positions = work->order + first;
        const size_t count = block_size(work->sites.count, first);
        SiteLatency sites[SWEEP_SITES];
        for (size_t lane = 0; lane < count; lane++) {
            sites[lane] = bounds[positions[lane]].latency;
        }
        const bool in_fixed_point = fixed_point_is_accurate(work, sites, count);
        for (size_t lane = 0; lane < count; lane++) {
            precisions[positions[lane]] = in_fixed_point ? PRECISION_FIXED : PRECISION_DOUBLE;
        }
    }
}

/* Those wanted that have this precision. `positions` is room for them. */
static Batch batch_of(const Scoring *work, const bool *wanted, const Precision *precisions,
                      Precision precision, uint32_t *positions) {
    size_t count = 0;
    for (uint32_t i = 0; i < work->sites.count; i++) {
        const uint32_t position = work->order[i];
        if (wanted[position] && precisions[position] == precision) {
            positions[count++] = position;
        }
    }
    return (Batch){positions, count, precision};
}

static Error *score_top(Pool *pool, Scoring *work, SweepTop top) {
    const uint32_t count = work->sites.count;
    SiteBound *bounds = POOL_ARRAY(pool, SiteBound, count);
    Precision *precisions = POOL_ARRAY(pool, Precision, count);
    bool *wanted = POOL_ARRAY(pool, bool, count);
    uint32_t *positions = POOL_ARRAY(pool, uint32_t, count);
    TRY(pool_check(pool));
    TRY(bounds_find(pool, work->plan, work->sites, top.rank_by, bounds));
    find_precisions(work, bounds, precisions);
    for (uint32_t position = 0; position < count; position++) {
        for (Score score = 0; score < SCORE_COUNT; score++) {
            work->scores[position].ms[score] = INFINITY;
        }
    }
    Shortlist list;
    TRY(shortlist_make(pool, top, bounds, work->workers * SWEEP_SITES, &list));
    while (shortlist_next(&list, work->scores, wanted)) {
        TRY(score_batch(work, batch_of(work, wanted, precisions, PRECISION_DOUBLE, positions)));
        TRY(score_batch(work, batch_of(work, wanted, precisions, PRECISION_FIXED, positions)));
    }
    return NULL;
}

/* Near sites have the same worst flows, so a block of them looks at few sources in full. */
static Error *order_sites(Pool *pool, Scoring *work) {
    const uint32_t n = work->network->node_count;
    uint32_t *position_after = POOL_ARRAY(pool, uint32_t, n); /* 0 for a node that is no site */
    work->order = POOL_ARRAY(pool, uint32_t, work->sites.count);
    TRY(pool_check(pool));
    for (uint32_t i = 0; i < work->sites.count; i++) {
        position_after[work->sites.nodes[i]] = i + 1;
    }
    uint32_t placed = 0;
    for (uint32_t i = 0; i < n; i++) {
        const uint32_t after = position_after[work->plan->nearby_order[i]];
        if (after > 0) {
            work->order[placed++] = after - 1;
        }
    }
    assert(placed == work->sites.count);
    return NULL;
}

static Error *find_shares(Pool *pool, Scoring *work) {
    const NodeSet sources = work->plan->sources;
    work->shares = POOL_ARRAY(pool, double, sources.count);
    TRY(pool_check(pool));
    double total = 0;
    for (uint32_t i = 0; i < sources.count; i++) {
        work->shares[i] = flows_source_weight(&work->network->flows, sources.nodes[i]);
        total += work->shares[i];
    }
    for (uint32_t i = 0; i < sources.count; i++) {
        work->shares[i] /= total / sources.count;
    }
    return NULL;
}

static Error *score_with(Pool *pool, Scoring *work, SweepTop top) {
    const uint32_t n = work->network->node_count;
    const double terms_an_operation = 8;
    const double search_operations = 20;
    const double operations_a_node =
        work->plan->sources.count / terms_an_operation + search_operations;
    const size_t workers = parallel_workers((double)work->sites.count * n * operations_a_node);
    work->workers = workers;
    work->walkers = walkers_make(pool, work->network, workers);
    work->reaches = POOL_ARRAY(pool, ReachCache, workers);
    work->round_trips = POOL_ARRAY(pool, double *, workers);
    work->fixed_round_trips = POOL_ARRAY(pool, uint64_t *, workers);
    work->longest_by_node = POOL_ARRAY(pool, double *, workers);
    work->rivals = POOL_ARRAY(pool, uint32_t *, workers);
    work->factors_by_op = POOL_ARRAY(pool, double *, workers);
    TRY(pool_check(pool));
    for (size_t i = 0; i < workers; i++) {
        work->reaches[i] =
            reach_cache_make(pool, &work->plan->routes, 1 + work->plan->sources.count / workers);
        work->round_trips[i] = pool_alloc_aligned(pool, (size_t)n * SWEEP_SITES, sizeof(double));
        work->fixed_round_trips[i] =
            pool_alloc_aligned(pool, (size_t)n * SWEEP_SITES / 2, sizeof(uint64_t));
        work->longest_by_node[i] = POOL_ARRAY(pool, double, n);
        work->rivals[i] = POOL_ARRAY(pool, uint32_t, n);
        work->factors_by_op[i] =
            pool_alloc_aligned(pool, work->network->most_steps, sizeof(double));
    }
    TRY(pool_check(pool));
    TRY(order_sites(pool, work));
    TRY(find_shares(pool, work));
    if (top.count > 0 && top.count <= top.among) {
        return score_top(pool, work, top);
    }
    return score_batch(work, (Batch){work->order, work->sites.count, PRECISION_BY_BLOCK});
}

Error *sweep_score_job(const Network *network, const SweepJob *job, SiteScores *scores) {
    Pool pool = {0};
    SweepPlan plan;
    Error *error = sweep_plan_make(&pool, network, job->sources, job->sampled, &plan);
    if (!error) {
        Scoring work = {.network = network,
                        .plan = &plan,
                        .kernel = SIMD_PICK(sweep_kernel),
                        .sites = job->sites,
                        .scores = scores,
                        .source_means = job->source_means,
                        .kept_scheme = job->kept_scheme};
        error = score_with(&pool, &work, job->top);
    }
    sweep_plan_free(&plan);
    pool_free(&pool);
    return error;
}

Error *sweep_score(const Network *network, NodeSet sites, NodeSet sources, bool sampled,
                   SiteScores *scores) {
    const SweepJob job = {.sites = sites, .sources = sources, .sampled = sampled};
    return sweep_score_job(network, &job, scores);
}
