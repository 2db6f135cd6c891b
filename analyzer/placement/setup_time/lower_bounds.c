#include "placement/setup_time/lower_bounds.h"

#include "base/simd.h"

/* Operations for one master, in a block of them. */
static const double A_RELAY = 0.15;
static const double A_STEP = 0.3;
static const double A_LOWER_BOUND = 8;
/* A fill of more operations than this shows its progress and watches the clock. */
static const double LONG_FILL = 1e7;

/* One thread's memory, laid out as in lower_bounds_kernel.h. */
typedef struct {
    double *direct_ms;
    double *wait_ms;
    double *barrier_ms;
    bool ran_out;
} BlockMemory;

struct BoundsScratch {
    double *reach_ms;         /* by node: its master is no farther than this */
    double *chosen_cost;      /* by source: its least lower bound among the chosen rows */
    PossibleMasters *masters; /* by node */
    SourceRoutes *routes;     /* by source */
    BlockMemory *memory;      /* by worker */
    size_t workers;
    double deadline_s;
};

static double fill_effort(double rows, double nodes, double possible_masters) {
    const double whole_blocks = ceil(rows / BLOCK) * BLOCK;
    return whole_blocks * (A_RELAY * possible_masters + nodes * (A_STEP * nodes + A_LOWER_BOUND));
}

double source_bounds_effort(const Problem *problem) {
    const double rows = problem->free_rows.count + problem->required_rows.count;
    return fill_effort(rows, problem->node_count, rows * problem->node_count);
}

static BoundsScratch *scratch_make(Pool *pool, const Problem *problem) {
    const size_t n = problem->node_count;
    const size_t rows = problem->sites.count;
    const size_t workers = parallel_workers(source_bounds_effort(problem));
    const BoundsScratch scratch = {.reach_ms = POOL_ARRAY(pool, double, n),
                                   .chosen_cost = POOL_ARRAY(pool, double, n),
                                   .masters = POOL_ARRAY(pool, PossibleMasters, n),
                                   .routes = POOL_ARRAY(pool, SourceRoutes, n),
                                   .memory = POOL_ARRAY(pool, BlockMemory, workers),
                                   .workers = workers};
    uint32_t *nodes = POOL_ARRAY(pool, uint32_t, (n * rows));
    double *latency_ms = POOL_ARRAY(pool, double, (n * rows));
    for (size_t node = 0; node < n && !pool->failed; node++) {
        scratch.masters[node] = (PossibleMasters){nodes + node * rows, latency_ms + node * rows, 0};
    }
    const size_t block_size = BLOCK * sizeof(double);
    for (size_t i = 0; i < workers && !pool->failed; i++) {
        scratch.memory[i] = (BlockMemory){
            .direct_ms = pool_alloc_aligned(pool, n, block_size),
            .wait_ms = pool_alloc_aligned(pool, n, block_size),
            .barrier_ms = pool_alloc_aligned(pool, problem->network->most_steps, block_size)};
    }
    return pool_copy(pool, &scratch, 1, sizeof scratch);
}

/* By step of the whole tree. */
typedef struct {
    double *rate;    /* of the flows that end at or beyond it */
    double *data_ms; /* the longest of theirs; negative where there is none */
    uint32_t *kept;  /* the step of the pruned tree that it is, or is counted at */
} Branches;

static double rate_at(SourceRoutes routes, uint32_t at) {
    if (routes.steps[at].data_ms < 0) {
        return 0;
    }
    return routes.rates ? routes.rates[at] : 1;
}

static void sum_branches(SourceRoutes routes, const Branches *branches) {
    for (uint32_t at = 0; at < routes.count; at++) {
        branches->rate[at] = rate_at(routes, at);
        branches->data_ms[at] = routes.steps[at].data_ms;
    }
    for (uint32_t at = routes.count - 1; at > 0; at--) {
        const uint32_t parent = routes.steps[at].parent;
        branches->rate[parent] += branches->rate[at];
        branches->data_ms[parent] = larger(branches->data_ms[parent], branches->data_ms[at]);
    }
}

/* If a step is kept, so is its parent. The source's own branches stay, as no flow ends at it. */
static bool is_kept(const BarrierProblem *barrier, const Branches *branches, FlowStep step,
                    uint32_t at) {
    const double *measure = barrier->is_sum ? branches->rate : branches->data_ms;
    return step.parent == 0 || measure[at] >= barrier->least_branch_share * measure[0];
}

/* `steps` and `rates` have room for the whole tree. Returns how many are used. */
static uint32_t prune_branches(const BarrierProblem *barrier, SourceRoutes whole,
                               const Branches *branches, FlowStep *steps, double *rates) {
    uint32_t count = 1;
    for (uint32_t at = 1; at < whole.count; at++) {
        FlowStep step = whole.steps[at];
        const uint32_t parent = branches->kept[step.parent];
        if (is_kept(barrier, branches, step, at)) {
            step.parent = parent;
            steps[count] = step;
            rates[count] = rate_at(whole, at);
            branches->kept[at] = count++;
            continue;
        }
        branches->kept[at] = parent;
        rates[parent] += rate_at(whole, at);
        steps[parent].data_ms = larger(steps[parent].data_ms, step.data_ms);
    }
    return count;
}

/* Smaller trees of routes, for lower bounds on a large network.
 *
 * A flow's barrier is at least that of any step on its way. So a branch that matters little can be
 * cut, with its flows counted as ending where it left the tree, and the lower bounds stay
 * valid. If flows of rates 1 and 2 end at B and C on the route A - B - C, and C is cut, B takes a
 * rate of 3 and the data delay of C.
 *
 * Writes each source's routes, pruned as the problem says. They may point into `pool`. */
static Error *prune_routes(Pool *pool, const BarrierProblem *barrier, SourceRoutes *by_source) {
    const uint32_t most_steps = barrier->problem->network->most_steps;
    const Branches branches = {.rate = POOL_ARRAY(pool, double, most_steps),
                               .data_ms = POOL_ARRAY(pool, double, most_steps),
                               .kept = POOL_ARRAY(pool, uint32_t, most_steps)};
    FlowStep *steps = POOL_ARRAY(pool, FlowStep, most_steps);
    double *rates = POOL_ARRAY(pool, double, most_steps);
    TRY(pool_check(pool));
    for (uint32_t source = 0; source < barrier->problem->node_count; source++) {
        SourceRoutes routes = barrier_routes(barrier, source);
        if (barrier->least_branch_share > 0 && routes.count > 0) {
            sum_branches(routes, &branches);
            routes.count = prune_branches(barrier, routes, &branches, steps, rates);
            routes.steps = pool_copy(pool, steps, routes.count, sizeof *steps);
            routes.rates = pool_copy(pool, rates, routes.count, sizeof *rates);
        }
        by_source[source] = routes;
    }
    return pool_check(pool);
}

Error *source_bounds_make(Pool *pool, const BarrierProblem *barrier, SourceBounds *bounds) {
    const Problem *problem = barrier->problem;
    const size_t pairs = (size_t)problem->sites.count * problem->node_count;
    double *folded = pool_alloc_aligned(pool, pairs, sizeof(double));
    *bounds = (SourceBounds){.barrier = barrier,
                             .states = POOL_ARRAY(pool, SiteState, problem->sites.count),
                             .rows = POOL_ARRAY(pool, uint32_t, problem->sites.count),
                             .lower_bound = POOL_ARRAY(pool, double, pairs),
                             .costs = {.clients = problem->node_count,
                                       .cost = folded,
                                       .is_sum = barrier->is_sum,
                                       .scale = 1},
                             .folded = folded,
                             .scratch = scratch_make(pool, problem)};
    TRY(pool_check(pool));
    for (uint32_t row = 0; row < problem->sites.count; row++) {
        bounds->states[row] = SITE_EXCLUDED;
    }
    for (uint32_t i = 0; i < problem->free_rows.count; i++) {
        bounds->states[problem->free_rows.rows[i]] = SITE_UNDECIDED;
    }
    for (uint32_t i = 0; i < problem->required_rows.count; i++) {
        bounds->states[problem->required_rows.rows[i]] = SITE_CHOSEN;
    }
    return prune_routes(pool, barrier, bounds->scratch->routes);
}

static uint32_t list_rows(const SourceBounds *bounds, SiteState state, uint32_t *rows) {
    uint32_t count = 0;
    for (uint32_t row = 0; row < bounds->barrier->problem->sites.count; row++) {
        if (bounds->states[row] == state) {
            rows[count++] = row;
        }
    }
    return count;
}

static void take_states(SourceBounds *bounds) {
    const Problem *problem = bounds->barrier->problem;
    bounds->undecided_count = list_rows(bounds, SITE_UNDECIDED, bounds->rows);
    bounds->chosen_count = list_rows(bounds, SITE_CHOSEN, bounds->rows + bounds->undecided_count);
    const RowSet chosen = {bounds->rows + bounds->undecided_count, bounds->chosen_count};
    for (uint32_t node = 0; node < problem->node_count; node++) {
        bounds->scratch->reach_ms[node] =
            tying_latency_ms(problem_nearest_ms(problem, chosen, node));
    }
}

/* Returns how many there are in all. */
static double list_possible_masters(const SourceBounds *bounds) {
    const Problem *problem = bounds->barrier->problem;
    double total = 0;
    for (uint32_t node = 0; node < problem->node_count; node++) {
        PossibleMasters *masters = &bounds->scratch->masters[node];
        const double reach_ms = bounds->scratch->reach_ms[node];
        uint32_t count = 0;
        for (uint32_t i = 0; i < bounds->undecided_count + bounds->chosen_count; i++) {
            const double latency_ms = problem_row(problem, bounds->rows[i])[node];
            masters->nodes[count] = problem->sites.nodes[bounds->rows[i]];
            masters->latency_ms[count] = latency_ms;
            count += latency_ms <= reach_ms;
        }
        masters->count = count;
        total += count;
    }
    return total;
}

static void set_lower_bound(const SourceBounds *bounds, uint32_t row, uint32_t source,
                            double flows_ms) {
    const Problem *problem = bounds->barrier->problem;
    const double latency_ms = problem_row(problem, row)[source];
    double lower_bound = INFINITY;
    if (latency_ms <= bounds->scratch->reach_ms[source]) {
        lower_bound = barrier_source_cost(bounds->barrier, source, latency_ms, flows_ms);
    }
    bounds->lower_bound[(size_t)row * problem->node_count + source] = lower_bound;
}

static Error *fill_block(void *context, size_t block, size_t worker) {
    const SourceBounds *bounds = context;
    const BarrierProblem *barrier = bounds->barrier;
    const uint32_t n = barrier->problem->node_count;
    const BoundsKernel *kernel = SIMD_PICK(source_bounds_kernel);
    BlockMemory *memory = &bounds->scratch->memory[worker];
    const uint32_t *rows = bounds->rows + block * BLOCK;
    const size_t rows_left = bounds->undecided_count + bounds->chosen_count - block * BLOCK;
    const size_t lanes = rows_left < BLOCK ? rows_left : BLOCK;
    if (budget_spent(&(Budget){INFINITY, bounds->scratch->deadline_s})) {
        memory->ran_out = true;
        return NULL;
    }
    for (size_t lane = 0; lane < lanes; lane++) {
        const double *latency_ms = problem_row(barrier->problem, rows[lane]);
        for (size_t node = 0; node < n; node++) {
            memory->direct_ms[node * BLOCK + lane] = latency_ms[node];
        }
    }
    double found_ms[BLOCK];
    for (size_t node = 0; node < n; node++) {
        kernel->relay(memory->direct_ms, bounds->scratch->masters[node], found_ms);
        for (size_t lane = 0; lane < BLOCK; lane++) {
            memory->wait_ms[node * BLOCK + lane] = barrier_wait_ms(barrier, found_ms[lane]);
        }
    }
    for (uint32_t source = 0; source < n; source++) {
        kernel->walk(bounds->scratch->routes[source], barrier->is_sum, memory->wait_ms,
                     memory->barrier_ms, found_ms);
        for (size_t lane = 0; lane < lanes; lane++) {
            set_lower_bound(bounds, rows[lane], source, found_ms[lane]);
        }
    }
    return NULL;
}

/* A row that cannot be a source's master has a chosen one nearer, so every cost comes out finite.
 */
static void fold_costs(SourceBounds *bounds) {
    const uint32_t n = bounds->barrier->problem->node_count;
    double *chosen_cost = bounds->scratch->chosen_cost;
    for (uint32_t source = 0; source < n; source++) {
        chosen_cost[source] = INFINITY;
    }
    for (uint32_t i = 0; i < bounds->chosen_count; i++) {
        const double *lower_bound =
            source_bounds_row(bounds, bounds->rows[bounds->undecided_count + i]);
        for (uint32_t source = 0; source < n; source++) {
            chosen_cost[source] = smaller(lower_bound[source], chosen_cost[source]);
        }
    }
    bounds->costs.sites = bounds->undecided_count;
    for (uint32_t site = 0; site < bounds->undecided_count; site++) {
        const double *lower_bound = source_bounds_row(bounds, bounds->rows[site]);
        double *cost = bounds->folded + (size_t)site * n;
        for (uint32_t source = 0; source < n; source++) {
            cost[source] = smaller(lower_bound[source], chosen_cost[source]);
        }
    }
}

void source_bounds_fill_roughly(SourceBounds *bounds) {
    const Problem *problem = bounds->barrier->problem;
    take_states(bounds);
    for (uint32_t i = 0; i < bounds->undecided_count + bounds->chosen_count; i++) {
        for (uint32_t source = 0; source < problem->node_count; source++) {
            const double flows_ms = bounds->barrier->is_sum ? 0 : problem->most_data_ms[source];
            set_lower_bound(bounds, bounds->rows[i], source, flows_ms);
        }
    }
    fold_costs(bounds);
}

Error *source_bounds_fill(SourceBounds *bounds, Budget *budget) {
    BoundsScratch *scratch = bounds->scratch;
    take_states(bounds);
    const uint32_t rows = bounds->undecided_count + bounds->chosen_count;
    const double effort =
        fill_effort(rows, bounds->barrier->problem->node_count, list_possible_masters(bounds));
    const bool is_long = effort > LONG_FILL;
    const size_t workers = is_long ? scratch->workers : 1;
    budget->operations -= effort;
    scratch->deadline_s = is_long ? budget->deadline_s : INFINITY;
    TRY(parallel_for(is_long ? "bounding barriers" : NULL, (rows + BLOCK - 1) / BLOCK, workers,
                     fill_block, bounds));
    bool ran_out = false;
    for (size_t i = 0; i < workers; i++) {
        ran_out |= scratch->memory[i].ran_out;
        scratch->memory[i].ran_out = false;
    }
    if (ran_out) {
        source_bounds_fill_roughly(bounds);
    } else {
        fold_costs(bounds);
    }
    return NULL;
}
