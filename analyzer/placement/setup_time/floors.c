#include "placement/setup_time/floors.h"

#include "base/simd.h"
#include "placement/setup_time/thinning.h"

/* Operations for one master, in a block of them. */
static const double A_RELAY = 0.15;
static const double A_STEP = 0.3;
static const double A_FLOOR = 8;
/* A fill of more operations than this shows its progress and watches the clock. */
static const double LONG_FILL = 1e7;

/* One thread's memory, laid out as in floors_kernel.h. */
typedef struct {
    double *direct_ms;
    double *wait_ms;
    double *barrier_ms;
    bool ran_out;
} BlockMemory;

struct FloorsScratch {
    double *reach_ms;         /* by node: its master is no farther than this */
    double *open_cost;        /* by source: its least floor among the open rows */
    PossibleMasters *masters; /* by node */
    SourceRoutes *routes;     /* by source */
    BlockMemory *memory;      /* by worker */
    size_t workers;
    double deadline_s;
};

static double fill_effort(double rows, double nodes, double possible_masters) {
    const double whole_blocks = ceil(rows / BLOCK) * BLOCK;
    return whole_blocks * (A_RELAY * possible_masters + nodes * (A_STEP * nodes + A_FLOOR));
}

double floors_effort(const Problem *problem) {
    const double rows = problem->free_rows.count + problem->required_rows.count;
    return fill_effort(rows, problem->node_count, rows * problem->node_count);
}

static FloorsScratch *scratch_make(Pool *pool, const Problem *problem) {
    const size_t n = problem->node_count;
    const size_t rows = problem->sites.count;
    const size_t workers = parallel_workers(floors_effort(problem));
    const FloorsScratch scratch = {.reach_ms = POOL_ARRAY(pool, double, n),
                                   .open_cost = POOL_ARRAY(pool, double, n),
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

Error *floors_make(Pool *pool, const BarrierGoal *goal, Floors *floors) {
    const Problem *problem = goal->problem;
    const size_t pairs = (size_t)problem->sites.count * problem->node_count;
    double *folded = pool_alloc_aligned(pool, pairs, sizeof(double));
    *floors = (Floors){.goal = goal,
                       .states = POOL_ARRAY(pool, SiteState, problem->sites.count),
                       .rows = POOL_ARRAY(pool, uint32_t, problem->sites.count),
                       .floor = POOL_ARRAY(pool, double, pairs),
                       .costs = {.clients = problem->node_count,
                                 .cost = folded,
                                 .is_sum = goal->is_sum,
                                 .scale = 1},
                       .folded = folded,
                       .scratch = scratch_make(pool, problem)};
    TRY(pool_check(pool));
    for (uint32_t row = 0; row < problem->sites.count; row++) {
        floors->states[row] = SITE_EXCLUDED;
    }
    for (uint32_t i = 0; i < problem->free_rows.count; i++) {
        floors->states[problem->free_rows.rows[i]] = SITE_UNDECIDED;
    }
    for (uint32_t i = 0; i < problem->required_rows.count; i++) {
        floors->states[problem->required_rows.rows[i]] = SITE_CHOSEN;
    }
    return thin_routes(pool, goal, floors->scratch->routes);
}

static uint32_t list_rows(const Floors *floors, SiteState state, uint32_t *rows) {
    uint32_t count = 0;
    for (uint32_t row = 0; row < floors->goal->problem->sites.count; row++) {
        if (floors->states[row] == state) {
            rows[count++] = row;
        }
    }
    return count;
}

static void take_states(Floors *floors) {
    const Problem *problem = floors->goal->problem;
    floors->free_count = list_rows(floors, SITE_UNDECIDED, floors->rows);
    floors->open_count = list_rows(floors, SITE_CHOSEN, floors->rows + floors->free_count);
    const RowSet open = {floors->rows + floors->free_count, floors->open_count};
    for (uint32_t node = 0; node < problem->node_count; node++) {
        floors->scratch->reach_ms[node] = tying_latency_ms(problem_nearest_ms(problem, open, node));
    }
}

/* Returns how many there are in all. */
static double list_possible_masters(const Floors *floors) {
    const Problem *problem = floors->goal->problem;
    double total = 0;
    for (uint32_t node = 0; node < problem->node_count; node++) {
        PossibleMasters *masters = &floors->scratch->masters[node];
        const double reach_ms = floors->scratch->reach_ms[node];
        uint32_t count = 0;
        for (uint32_t i = 0; i < floors->free_count + floors->open_count; i++) {
            const double latency_ms = problem_row(problem, floors->rows[i])[node];
            masters->nodes[count] = problem->sites.nodes[floors->rows[i]];
            masters->latency_ms[count] = latency_ms;
            count += latency_ms <= reach_ms;
        }
        masters->count = count;
        total += count;
    }
    return total;
}

static void set_floor(const Floors *floors, uint32_t row, uint32_t source, double flows_ms) {
    const Problem *problem = floors->goal->problem;
    const double latency_ms = problem_row(problem, row)[source];
    double floor = INFINITY;
    if (latency_ms <= floors->scratch->reach_ms[source]) {
        floor = goal_source_cost(floors->goal, source, latency_ms, flows_ms);
    }
    floors->floor[(size_t)row * problem->node_count + source] = floor;
}

static Error *fill_block(void *context, size_t block, size_t worker) {
    const Floors *floors = context;
    const BarrierGoal *goal = floors->goal;
    const uint32_t n = goal->problem->node_count;
    const FloorsKernel *kernel = SIMD_PICK(floors_kernel);
    BlockMemory *memory = &floors->scratch->memory[worker];
    const uint32_t *rows = floors->rows + block * BLOCK;
    const size_t rows_left = floors->free_count + floors->open_count - block * BLOCK;
    const size_t lanes = rows_left < BLOCK ? rows_left : BLOCK;
    if (budget_spent(&(Budget){INFINITY, floors->scratch->deadline_s})) {
        memory->ran_out = true;
        return NULL;
    }
    for (size_t lane = 0; lane < lanes; lane++) {
        const double *latency_ms = problem_row(goal->problem, rows[lane]);
        for (size_t node = 0; node < n; node++) {
            memory->direct_ms[node * BLOCK + lane] = latency_ms[node];
        }
    }
    double found_ms[BLOCK];
    for (size_t node = 0; node < n; node++) {
        kernel->relay(memory->direct_ms, floors->scratch->masters[node], found_ms);
        for (size_t lane = 0; lane < BLOCK; lane++) {
            memory->wait_ms[node * BLOCK + lane] = goal_wait_ms(goal, found_ms[lane]);
        }
    }
    for (uint32_t source = 0; source < n; source++) {
        kernel->walk(floors->scratch->routes[source], goal->is_sum, memory->wait_ms,
                     memory->barrier_ms, found_ms);
        for (size_t lane = 0; lane < lanes; lane++) {
            set_floor(floors, rows[lane], source, found_ms[lane]);
        }
    }
    return NULL;
}

/* A row that cannot be a source's master has an open one nearer, so every cost comes out finite. */
static void fold_costs(Floors *floors) {
    const uint32_t n = floors->goal->problem->node_count;
    double *open_cost = floors->scratch->open_cost;
    for (uint32_t source = 0; source < n; source++) {
        open_cost[source] = INFINITY;
    }
    for (uint32_t i = 0; i < floors->open_count; i++) {
        const double *floor = floors_row(floors, floors->rows[floors->free_count + i]);
        for (uint32_t source = 0; source < n; source++) {
            open_cost[source] = smaller(floor[source], open_cost[source]);
        }
    }
    floors->costs.sites = floors->free_count;
    for (uint32_t site = 0; site < floors->free_count; site++) {
        const double *floor = floors_row(floors, floors->rows[site]);
        double *cost = floors->folded + (size_t)site * n;
        for (uint32_t source = 0; source < n; source++) {
            cost[source] = smaller(floor[source], open_cost[source]);
        }
    }
}

void floors_fill_roughly(Floors *floors) {
    const Problem *problem = floors->goal->problem;
    take_states(floors);
    for (uint32_t i = 0; i < floors->free_count + floors->open_count; i++) {
        for (uint32_t source = 0; source < problem->node_count; source++) {
            const double flows_ms = floors->goal->is_sum ? 0 : problem->most_data_ms[source];
            set_floor(floors, floors->rows[i], source, flows_ms);
        }
    }
    fold_costs(floors);
}

Error *floors_fill(Floors *floors, Budget *budget) {
    FloorsScratch *scratch = floors->scratch;
    take_states(floors);
    const uint32_t rows = floors->free_count + floors->open_count;
    const double effort =
        fill_effort(rows, floors->goal->problem->node_count, list_possible_masters(floors));
    const bool is_long = effort > LONG_FILL;
    const size_t workers = is_long ? scratch->workers : 1;
    budget->operations -= effort;
    scratch->deadline_s = is_long ? budget->deadline_s : INFINITY;
    TRY(parallel_for(is_long ? "bounding barriers" : NULL, (rows + BLOCK - 1) / BLOCK, workers,
                     fill_block, floors));
    bool ran_out = false;
    for (size_t i = 0; i < workers; i++) {
        ran_out |= scratch->memory[i].ran_out;
        scratch->memory[i].ran_out = false;
    }
    if (ran_out) {
        floors_fill_roughly(floors);
    } else {
        fold_costs(floors);
    }
    return NULL;
}
