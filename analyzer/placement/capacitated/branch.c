/* Depth first. At each node, subgradient steps raise the bound of relaxation.h, the relaxed answers
 * seed the search of improve.h, and choices that cannot beat the incumbent are ruled out. The node
 * then splits on a site that the relaxed answers disagree about, or, once all k are known, on a
 * client's master.
 *
 * To find any plan at all, the same search runs with every allowed pair at no cost: a bound above 0
 * then shows that there is none. */
#include "placement/capacitated/branch.h"

#include "base/number.h"
#include "placement/branch_and_bound/subgradient.h"
#include "placement/capacitated/improve.h"
#include "placement/capacitated/relaxation.h"

#include <string.h>

enum { MOST_DEPTH = 2000, FIRST_SHAKES = 10 };

typedef struct {
    uint32_t steps;
    uint32_t patience;
    double step_size;
    uint32_t steps_a_search;
} Ascent;

static const Ascent ROOT_ASCENT = {
    .steps = 600, .patience = 20, .step_size = 0.25, .steps_a_search = 10};
static const Ascent NODE_ASCENT = {
    .steps = 40, .patience = 6, .step_size = 1, .steps_a_search = 40};
static const StepRule STEP_RULE = {.shrink = 0.5,
                                   .least_step_size = 1e-3,
                                   .momentum = 0.7,
                                   .averages = true,
                                   .steps_from_best = true};
static const double OVERSHOOT = 1e-3;
/* Without costs the multipliers are near 1, so this is far above their rounding. */
static const double COSTLESS_CUTOFF = 1e-4;

typedef struct {
    Pool *pool;
    const Instance *instance;
    bool costless;
    double granularity; /* two totals differ by a multiple of this */
    Budget *budget;
    Plan *plan;
    Improver *improver;
    Subproblem sub;
    Relaxation relaxation;
    double *multipliers[MOST_DEPTH]; /* the best at each depth */
    Subgradient work;
    uint32_t step; /* of the present ascent */
    uint32_t steps_a_search;
    /* How much the relaxed answers used each site and pair; later ones count for more. */
    double *site_use;
    float *pair_use;
    double all_use;
    double unexplored; /* the least bound of the nodes that were given up */
} Search;

/* A node with a bound above this holds no better plan. */
static double cutoff(const Search *search) {
    const double total = search->plan->total;
    if (search->costless) {
        return isfinite(total) ? -INFINITY : COSTLESS_CUTOFF;
    }
    const double rounding = total * ROUNDING_SHARE;
    const double margin = 100 * rounding;
    return total - fmax(search->granularity - margin, rounding);
}

static bool is_beaten(const Search *search, double bound) {
    return bound > cutoff(search) || search->plan->total == 0;
}

static bool must_stop(const Search *search) {
    return budget_spent(search->budget) || search->pool->failed;
}

static void count_use(Search *search, double weight) {
    const Relaxation *relaxation = &search->relaxation;
    search->all_use += weight;
    for (uint32_t i = 0; i < search->instance->k; i++) {
        const uint32_t site = relaxation->open[i];
        const size_t row = (size_t)site * search->instance->clients;
        search->site_use[site] += weight;
        for (uint32_t at = 0; at < relaxation->taken_count[site]; at++) {
            search->pair_use[row + relaxation->taken[row + at]] += (float)weight;
        }
    }
}

static DualValue solve_relaxation(void *context, const double *multipliers, double *subgradient) {
    Search *search = context;
    Relaxation *relaxation = &search->relaxation;
    relaxation_solve(relaxation, multipliers);
    search->budget->operations -= relaxation->operations;
    count_use(search, ++search->step);
    if (search->step % search->steps_a_search == 0) {
        improve_from(search->improver, relaxation->open, relaxation->master);
    }
    bool is_feasible = true;
    for (uint32_t client = 0; client < search->instance->clients; client++) {
        subgradient[client] = relaxation->shortfall[client];
        is_feasible = is_feasible && subgradient[client] == 0;
    }
    if (is_feasible) {
        plan_offer(search->plan, search->instance, relaxation->open, relaxation->master);
    }
    const bool is_over = is_feasible || search->plan->total == 0 || search->pool->failed;
    /* Aim a little past the incumbent, or the steps would die out just short of proving it. */
    return (DualValue){.bound = relaxation->bound,
                       .target = search->costless ? 1 : search->plan->total * (1 + OVERSHOOT),
                       .cutoff = is_over ? -INFINITY : cutoff(search)};
}

/* Returns the best bound met, and leaves `multipliers` where it was met. */
static double ascend(Search *search, Ascent ascent, double *multipliers) {
    const Instance *instance = search->instance;
    memset(search->site_use, 0, instance->sites * sizeof *search->site_use);
    memset(search->pair_use, 0, instance_pairs(instance) * sizeof *search->pair_use);
    search->all_use = 0;
    search->step = 0;
    search->steps_a_search = ascent.steps_a_search;
    StepRule rule = STEP_RULE;
    rule.steps = ascent.steps;
    rule.patience = ascent.patience;
    rule.step_size = ascent.step_size;
    const Lagrangian lagrangian = {
        .solve = solve_relaxation, .context = search, .least = -INFINITY};
    return subgradient_ascend(&search->work, &lagrangian, rule, search->budget, multipliers);
}

typedef struct {
    uint32_t site;   /* NO_SITE where nothing is left to choose */
    uint32_t client; /* NO_SITE to split on the site itself */
} Split;

static double doubt(const Search *search, double use) {
    const double share = use / search->all_use;
    const double lean_to_used = 1e-3;
    return share * (1 - share + lean_to_used);
}

static Split choose_split(const Search *search) {
    const Instance *instance = search->instance;
    const Subproblem *sub = &search->sub;
    Split split = {NO_SITE, NO_SITE};
    double most = -INFINITY;
    for (uint32_t site = 0; site < instance->sites; site++) {
        if (sub->state[site] == SITE_UNDECIDED && doubt(search, search->site_use[site]) > most) {
            most = doubt(search, search->site_use[site]);
            split.site = site;
        }
    }
    if (split.site != NO_SITE) {
        return split;
    }
    for (uint32_t site = 0; site < instance->sites; site++) {
        const float *use = search->pair_use + (size_t)site * instance->clients;
        for (uint32_t client = 0; sub->state[site] == SITE_CHOSEN && client < instance->clients;
             client++) {
            const double requests = instance->requests[client];
            const bool is_possible = sub->master[client] == NO_SITE &&
                                     isfinite(subproblem_row(sub, site)[client]) &&
                                     requests <= sub->room[site];
            if (is_possible && doubt(search, use[client]) * requests > most) {
                most = doubt(search, use[client]) * requests;
                split = (Split){site, client};
            }
        }
    }
    return split;
}

/* Raises the node's bound and narrows it. False if it needs no more search. */
static bool tighten(Search *search, Ascent ascent, double *multipliers, double *bound) {
    if (is_beaten(search, *bound) || !subproblem_propagate(&search->sub)) {
        return false;
    }
    *bound = fmax(*bound, ascend(search, ascent, multipliers));
    if (is_beaten(search, *bound)) {
        return false;
    }
    relaxation_solve(&search->relaxation, multipliers);
    relaxation_fix(&search->relaxation, cutoff(search));
    search->budget->operations -=
        search->relaxation.operations + (double)instance_pairs(search->instance);
    return subproblem_propagate(&search->sub);
}

/* Gives the next depth a copy of this one's multipliers. */
static bool can_descend(Search *search, uint32_t depth) {
    const uint32_t n = search->instance->clients;
    if (depth + 1 == MOST_DEPTH) {
        return false;
    }
    if (!search->multipliers[depth + 1]) {
        search->multipliers[depth + 1] = POOL_ARRAY(search->pool, double, n);
    }
    if (must_stop(search)) {
        return false;
    }
    memcpy(search->multipliers[depth + 1], search->multipliers[depth], n * sizeof(double));
    return true;
}

/* The branch that says yes goes deeper, and the one that says no goes round the loop. */
// NOLINTNEXTLINE(misc-no-recursion): MOST_DEPTH limits it.
static void explore(Search *search, uint32_t depth, Ascent ascent, double bound) {
    Subproblem *sub = &search->sub;
    while (tighten(search, ascent, search->multipliers[depth], &bound)) {
        const Split split = choose_split(search);
        if (split.site == NO_SITE) {
            relaxation_solve(&search->relaxation, search->multipliers[depth]);
            plan_offer(search->plan, search->instance, search->relaxation.open, sub->master);
            return;
        }
        if (!can_descend(search, depth)) {
            search->unexplored = fmin(search->unexplored, bound);
            return;
        }
        const size_t before = sub->change_count;
        ascent = NODE_ASCENT;
        if (split.client == NO_SITE) {
            subproblem_set_site(sub, split.site, SITE_CHOSEN);
        } else {
            subproblem_assign(sub, split.site, split.client);
        }
        explore(search, depth + 1, ascent, bound);
        subproblem_undo(sub, before);
        if (must_stop(search)) {
            search->unexplored = fmin(search->unexplored, bound);
            return;
        }
        if (split.client == NO_SITE) {
            subproblem_set_site(sub, split.site, SITE_EXCLUDED);
        } else {
            subproblem_forbid(sub, split.site, split.client);
        }
    }
}

static Error *prepare_tree(Search *search) {
    Pool *pool = search->pool;
    const Instance *instance = search->instance;
    search->sub = subproblem_make(pool, instance, search->costless);
    search->relaxation = relaxation_make(pool, &search->sub);
    search->multipliers[0] = POOL_ARRAY(pool, double, instance->clients);
    search->work = subgradient_make(pool, instance->clients);
    search->site_use = POOL_ARRAY(pool, double, instance->sites);
    search->pair_use = POOL_ARRAY(pool, float, instance_pairs(instance));
    search->unexplored = INFINITY;
    return pool_check(pool);
}

static bool forbids_a_pair(const Instance *instance) {
    for (size_t pair = 0; pair < instance_pairs(instance); pair++) {
        if (isinf(instance->cost[pair])) {
            return true;
        }
    }
    return false;
}

static Error *find(Search *search, const uint32_t *hint, uint64_t seed) {
    const Instance *instance = search->instance;
    uint32_t *roomiest = POOL_ARRAY(search->pool, uint32_t, instance->k);
    search->improver = improver_make(search->pool, instance, seed, search->plan, search->budget);
    TRY(pool_check(search->pool));
    search->unexplored = INFINITY;
    if (instance_roomiest(instance, roomiest) < instance_requests(instance)) {
        return NULL;
    }
    improve_from(search->improver, hint ? hint : roomiest, NULL);
    for (uint32_t i = 0; i < FIRST_SHAKES && isinf(search->plan->total) && !must_stop(search);
         i++) {
        improve_shaken(search->improver);
    }
    if (isfinite(search->plan->total)) {
        return NULL;
    }
    TRY(prepare_tree(search));
    if (!forbids_a_pair(instance)) {
        /* Only room matters then, so no other sites could do better. */
        for (uint32_t i = instance_count(instance, SITE_CHOSEN); i < instance->k; i++) {
            subproblem_set_site(&search->sub, roomiest[i], SITE_CHOSEN);
        }
    }
    for (uint32_t client = 0; client < instance->clients; client++) {
        search->multipliers[0][client] = 1;
    }
    explore(search, 0, ROOT_ASCENT, 0);
    return pool_check(search->pool);
}

Error *branch_find(const Instance *instance, const uint32_t *hint, uint64_t seed, Budget *budget,
                   Plan *plan, Verdict *verdict) {
    Pool pool = {0};
    Search search = {
        .pool = &pool, .instance = instance, .costless = true, .budget = budget, .plan = plan};
    plan->total = INFINITY;
    Error *error = find(&search, hint, seed);
    pool_free(&pool);
    if (isfinite(plan->total)) {
        *verdict = VERDICT_FOUND;
    } else {
        *verdict = isinf(search.unexplored) ? VERDICT_IMPOSSIBLE : VERDICT_UNDECIDED;
    }
    return error;
}

static Error *minimise(Search *search, uint64_t seed) {
    const Instance *instance = search->instance;
    const Plan *plan = search->plan;
    search->improver = improver_make(search->pool, instance, seed, search->plan, search->budget);
    TRY(prepare_tree(search));
    improve_from(search->improver, plan->open, plan->master);
    for (uint32_t i = 0; i < FIRST_SHAKES && !must_stop(search); i++) {
        improve_shaken(search->improver);
    }
    double lower_bound = 0;
    for (uint32_t client = 0; client < instance->clients; client++) {
        const double least = instance_least_cost(instance, client);
        search->multipliers[0][client] =
            (least + instance_row(instance, plan->master[client])[client]) / 2;
        lower_bound += least;
    }
    explore(search, 0, ROOT_ASCENT, lower_bound);
    return pool_check(search->pool);
}

Error *branch_minimise(const Instance *instance, uint64_t seed, Budget *budget, Plan *plan,
                       double *bound) {
    Pool pool = {0};
    Search search = {.pool = &pool,
                     .instance = instance,
                     .granularity = common_granularity(instance->cost, instance_pairs(instance)),
                     .budget = budget,
                     .plan = plan};
    Error *error = minimise(&search, seed);
    pool_free(&pool);
    *bound = is_beaten(&search, search.unexplored) ? plan->total : search.unexplored;
    return error;
}
