/* The capacitated solvers against a list of every choice of masters. */
#include "base/random.h"
#include "placement/capacitated/bisect.h"
#include "placement/capacitated/ejection.h"
#include "placement/capacitated/knapsack.h"
#include "support/check.h"

enum { MOST_SITES = 5, MOST_CLIENTS = 8, TRIALS = 1500 };
static const double CLOSE = 1e-9;

typedef struct {
    double cost[MOST_SITES * MOST_CLIENTS];
    double requests[MOST_CLIENTS];
    double capacity[MOST_SITES];
    double room[MOST_SITES];
    SiteState state[MOST_SITES];
    Instance instance;
} Trial;

/* Whole numbers, tenths or any reals. */
static double draw(gsl_rng *random, uint32_t kind, uint32_t below) {
    if (kind == 2) {
        return gsl_rng_uniform(random) * below;
    }
    return kind == 0 ? random_below(random, below) : random_below(random, 10 * below) / 10.0;
}

static void draw_trial(gsl_rng *random, Trial *trial) {
    Instance *instance = &trial->instance;
    *instance = (Instance){.sites = 1 + random_below(random, MOST_SITES),
                           .clients = 1 + random_below(random, MOST_CLIENTS),
                           .cost = trial->cost,
                           .requests = trial->requests,
                           .room = trial->room,
                           .state = trial->state};
    const uint32_t cost_kind = random_below(random, 3);
    const uint32_t request_kind = random_below(random, 3);
    const bool forbids = random_below(random, 3) == 0;
    for (size_t pair = 0; pair < instance_pairs(instance); pair++) {
        const bool is_forbidden = forbids && random_below(random, 4) == 0;
        trial->cost[pair] = is_forbidden ? INFINITY : draw(random, cost_kind, 20);
    }
    for (uint32_t client = 0; client < instance->clients; client++) {
        trial->requests[client] = draw(random, request_kind, 9);
    }
    for (uint32_t site = 0; site < instance->sites; site++) {
        const uint32_t state = site == 0 ? 0 : random_below(random, 10);
        trial->state[site] = state <= SITE_EXCLUDED ? (SiteState)state : SITE_UNDECIDED;
    }
    const uint32_t open = instance_count(instance, SITE_CHOSEN);
    instance->k = open + random_below(random, instance_count(instance, SITE_UNDECIDED) + 1);
    instance->k += instance->k == 0;
    for (uint32_t site = 0; site < instance->sites; site++) {
        trial->capacity[site] =
            floor(instance_requests(instance) / instance->k) + draw(random, request_kind, 4);
        trial->room[site] = trial->capacity[site];
    }
    instance_rooms(instance, trial->room);
}

/* How many sites these masters need, or NO_SITE if they break a rule. */
static uint32_t sites_needed(const Trial *trial, const uint32_t *master) {
    double load[MOST_SITES] = {0};
    bool used[MOST_SITES] = {false};
    for (uint32_t client = 0; client < trial->instance.clients; client++) {
        if (isinf(instance_row(&trial->instance, master[client])[client])) {
            return NO_SITE;
        }
        load[master[client]] += trial->requests[client];
        used[master[client]] = true;
    }
    uint32_t needed = 0;
    for (uint32_t site = 0; site < trial->instance.sites; site++) {
        if (load[site] > trial->capacity[site] + CLOSE ||
            (used[site] && trial->state[site] == SITE_EXCLUDED)) {
            return NO_SITE;
        }
        needed += used[site] || trial->state[site] == SITE_CHOSEN;
    }
    return needed;
}

typedef struct {
    double total;
    double worst;
    uint32_t fewest;
} Optima;

static Optima brute_force(const Trial *trial) {
    const Instance *instance = &trial->instance;
    Optima optima = {INFINITY, INFINITY, NO_SITE};
    uint32_t master[MOST_CLIENTS + 1] = {0};
    while (master[instance->clients] == 0) {
        const uint32_t needed = sites_needed(trial, master);
        optima.fewest = needed < optima.fewest ? needed : optima.fewest;
        if (needed <= instance->k) {
            optima.total = fmin(optima.total, plan_total(instance, master));
            optima.worst = fmin(optima.worst, plan_worst(instance, master));
        }
        for (uint32_t at = 0; ++master[at] == instance->sites && at < instance->clients; at++) {
            master[at] = 0;
        }
    }
    return optima;
}

static void assert_valid(const Trial *trial, const Plan *plan, uint32_t k) {
    bool is_open[MOST_SITES] = {false};
    for (uint32_t i = 0; i < k; i++) {
        assert_false(is_open[plan->open[i]] || trial->state[plan->open[i]] == SITE_EXCLUDED);
        is_open[plan->open[i]] = true;
    }
    for (uint32_t site = 0; site < trial->instance.sites; site++) {
        assert_true(is_open[site] || trial->state[site] != SITE_CHOSEN);
    }
    for (uint32_t client = 0; client < trial->instance.clients; client++) {
        assert_true(is_open[plan->master[client]]);
    }
    assert_true(sites_needed(trial, plan->master) <= k);
}

/* With any effort, plans are valid and bounds true; with no limit, they meet. */
static void check_at_k(const Trial *trial, Optima optima, double effort, Plan *plan) {
    const Instance *instance = &trial->instance;
    Budget budget = {effort, INFINITY};
    Verdict verdict = VERDICT_UNDECIDED;
    assert_null(branch_find(instance, NULL, 1, &budget, plan, &verdict));
    if (verdict != VERDICT_FOUND) {
        assert_true(verdict == VERDICT_IMPOSSIBLE ? isinf(optima.total) : isfinite(effort));
        return;
    }
    double bound = NAN;
    assert_null(branch_minimise(instance, 1, &budget, plan, &bound));
    assert_valid(trial, plan, instance->k);
    assert_true(bound <= optima.total + CLOSE);
    assert_true(isfinite(effort) || bound == plan_total(instance, plan->master));
    assert_null(bisect_worst(instance, 1, &budget, plan, &bound));
    assert_valid(trial, plan, instance->k);
    assert_true(bound <= optima.worst);
    assert_true(isfinite(effort) || bound == plan_worst(instance, plan->master));
}

/* Returns whether it found a plan. */
static bool check_ejection(const Trial *trial, uint64_t seed, Plan *plan) {
    plan->total = INFINITY;
    assert_null(ejection_search(&trial->instance, NULL, seed, &(Budget){1e6, INFINITY}, plan));
    if (isfinite(plan->total)) {
        assert_valid(trial, plan, trial->instance.k);
    }
    return isfinite(plan->total);
}

static void check_fewest(const Trial *trial, Optima optima, Plan *plan) {
    Budget budget = {INFINITY, INFINITY};
    FewestSites fewest;
    assert_null(bisect_fewest(&trial->instance, 1, &budget, plan, &fewest));
    if (optima.fewest == NO_SITE) {
        assert_int_equal(fewest.verdict, VERDICT_IMPOSSIBLE);
        return;
    }
    assert_int_equal(fewest.verdict, VERDICT_FOUND);
    assert_int_equal(fewest.k, optima.fewest);
    assert_int_equal(fewest.least_k, optima.fewest);
    assert_valid(trial, plan, fewest.k);
}

static void solvers_match_brute_force(void **state) {
    (void)state;
    uint32_t impossible = 0;
    uint32_t missed = 0;
    for (uint64_t seed = 0; seed < TRIALS; seed++) {
        Pool pool = {0};
        Trial trial;
        draw_trial(random_stream(&pool, seed, RANDOM_GENERATE, 0), &trial);
        const Optima optima = brute_force(&trial);
        Plan plan = plan_make(&pool, &trial.instance);
        check_at_k(&trial, optima, INFINITY, &plan);
        /* So little effort leaves a poor plan, which a false bound could not hide behind. */
        check_at_k(&trial, optima, (double)(seed % 10) * 500, &plan);
        check_fewest(&trial, optima, &plan);
        missed += !check_ejection(&trial, seed, &plan) && isfinite(optima.total);
        impossible += isinf(optima.total) != 0;
        pool_free(&pool);
    }
    assert_in_range(impossible, TRIALS / 20, TRIALS / 2);
    assert_in_range(missed, 0, TRIALS / 100);
}

enum { NODES = 50, CONTROLLERS = 12, FULL_LOAD = 54, CAPACITY = 55 };

typedef struct {
    double cost[NODES * NODES];
    double requests[NODES];
    double room[NODES];
    SiteState state[NODES];
    double radius; /* of the planted plan */
} Planted;

/* Points round the first CONTROLLERS, whose groups each leave room for one request. */
static void plant(gsl_rng *random, Planted *planted) {
    const double side = 100;
    const double radius = 20;
    double x[NODES];
    double y[NODES];
    *planted = (Planted){0};
    for (uint32_t node = 0; node < NODES; node++) {
        const uint32_t master = node % CONTROLLERS;
        const bool is_master = node == master;
        const double angle = 2 * M_PI * gsl_rng_uniform(random);
        x[node] = is_master ? side * gsl_rng_uniform(random) : x[master] + radius * cos(angle);
        y[node] = is_master ? side * gsl_rng_uniform(random) : y[master] + radius * sin(angle);
        planted->requests[node] =
            is_master ? FULL_LOAD : 9 + random_below(random, master < NODES % CONTROLLERS ? 5 : 9);
        planted->requests[master] -= is_master ? 0 : planted->requests[node];
        planted->room[node] = CAPACITY;
        planted->radius = fmax(planted->radius, hypot(x[node] - x[master], y[node] - y[master]));
    }
    for (uint32_t pair = 0; pair < NODES * NODES; pair++) {
        planted->cost[pair] =
            hypot(x[pair / NODES] - x[pair % NODES], y[pair / NODES] - y[pair % NODES]);
    }
}

static void tight_capacity_reaches_a_planted_worst_case(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 10; seed++) {
        Pool pool = {0};
        Planted planted;
        plant(random_stream(&pool, seed, RANDOM_GENERATE, 0), &planted);
        const Instance instance = {
            NODES, NODES, CONTROLLERS, planted.cost, planted.requests, planted.room, planted.state};
        Plan plan = plan_make(&pool, &instance);
        Budget budget = {2e8, INFINITY};
        Verdict verdict = VERDICT_UNDECIDED;
        double bound = NAN;
        assert_null(branch_find(&instance, NULL, 1, &budget, &plan, &verdict));
        assert_int_equal(verdict, VERDICT_FOUND);
        assert_null(bisect_worst(&instance, 1, &budget, &plan, &bound));
        double load[NODES] = {0};
        for (uint32_t node = 0; node < NODES; node++) {
            load[plan.master[node]] += planted.requests[node];
            assert_true(load[plan.master[node]] <= CAPACITY);
            assert_true(instance_row(&instance, plan.master[node])[node] <= planted.radius);
        }
        pool_free(&pool);
    }
}

static void knapsack_matches_every_subset(void **state) {
    (void)state;
    enum { COUNT = 9 };
    Pool pool = {0};
    gsl_rng *random = random_stream(&pool, 1, RANDOM_GENERATE, 0);
    for (uint32_t trial = 0; trial < TRIALS; trial++) {
        Item items[COUNT];
        for (uint32_t i = 0; i < COUNT; i++) {
            items[i] = (Item){.profit = 1 + draw(random, trial % 3, 9)};
            items[i].weight = draw(random, 2 * (trial % 2), 9);
        }
        const double room = draw(random, 0, 40);
        const Packing packing = knapsack_solve(items, COUNT, room);
        double best = 0;
        for (uint32_t subset = 0; subset < 1U << COUNT; subset++) {
            double weight = 0;
            double profit = 0;
            for (uint32_t i = 0; i < COUNT; i++) {
                weight += (subset >> i & 1) * items[i].weight;
                profit += (subset >> i & 1) * items[i].profit;
            }
            best = weight <= room ? fmax(best, profit) : best;
        }
        assert_true(fabs(packing.profit - best) < CLOSE);
        assert_true(packing.fractional > best - CLOSE);
    }
    pool_free(&pool);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(solvers_match_brute_force),
        cmocka_unit_test(tight_capacity_reaches_a_planted_worst_case),
        cmocka_unit_test(knapsack_matches_every_subset)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
