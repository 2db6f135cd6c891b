/* Local search for an incumbent, then depth-first branch and bound for the proof.
 *
 * At each node the subgradient method raises the relaxation's bound, starting from the parent's
 * multipliers. The relaxed solution seeds the local search, and reduced costs fix what sites they
 * can. The search then branches on the site whose two branches lift the bound most.
 *
 * The tree is not a SiteTree, which chooses a set number of sites and takes each chosen one for a
 * branch. Here the number is free, variable fixing chooses sites too, and backtracking restores a
 * node's multipliers and bound. */
#include "placement/facility_location/solve.h"

#include "base/number.h"
#include "placement/branch_and_bound/granularity.h"
#include "placement/branch_and_bound/subgradient.h"
#include "placement/facility_location/local_search.h"
#include "placement/facility_location/relaxation.h"

#include <assert.h>
#include <string.h>

/* The relaxation finds good solutions too, so a proof perturbs only once the root has failed. */
enum {
    PATIENCE_ALONE = 200,
    PATIENCE_BEFORE_BRANCHING = 20,
    NODES_A_DESCENT = 8,
    PROBES_A_NODE = 8
};
/* A node's ascent is repeated while it closes this share of the gap. */
static const double LEAST_PROGRESS = 0.3;
static const double LEAST_ROOT_PROGRESS = 0.05;
/* Of the gap, so that one side with no rise does not void a score. */
static const double LEAST_RISE = 1e-3;
/* A site is probed if from 20 to 80 % of the recent relaxed solutions take it. */
static const double MOST_CERTAINTY = 0.6;

static const StepRule ROOT_RULE = {.steps = 150,
                                   .step_size = 1,
                                   .patience = 10,
                                   .shrink = 0.6,
                                   .least_step_size = 1e-4,
                                   .momentum = 0.7,
                                   .averages = true,
                                   .steps_from_best = true};
static const StepRule NODE_RULE = {.steps = 40,
                                   .step_size = 1,
                                   .patience = 6,
                                   .shrink = 0.6,
                                   .least_step_size = 1e-4,
                                   .momentum = 0.7,
                                   .averages = true,
                                   .steps_from_best = true};

typedef struct {
    Facilities *instance;
    FacilitySearch *search;
    FacilityRelaxation relaxation;
    Subgradient subgradient;
    double *scale;  /* by client, as are the next three; see `find_scales` */
    double *scaled; /* the multipliers over their scales, which is what the ascent moves */
    double *scaled_most;
    double *trial;     /* the ascent's multipliers, scaled back */
    double *probed;    /* a probe's multipliers */
    Keyed *candidates; /* for branching */
    double *score;     /* by site: the product of its two probes' rises, or 0 before them */
    gsl_rng *random;
    double granularity;
    uint64_t nodes;
} SearchTree;

typedef struct {
    SiteState *state;
    double *multipliers;
    double bound;
} TreeNode;

/* A node whose bound is above this holds nothing better than the incumbent. */
static double cutoff(const SearchTree *tree) {
    const double total = tree->instance->incumbent->total;
    return total > 0 ? objective_cutoff(total, tree->granularity) : -INFINITY;
}

/* One step for all would be too long for a light client and too short for a heavy one. With these
 * scales, a multiplier moves in proportion to the spread of its client's costs. */
static void find_scales(const Facilities *instance, double *scale) {
    const uint32_t clients = instance->costs->clients;
    double mean = 0;
    for (uint32_t client = 0; client < clients; client++) {
        scale[client] = instance->greatest_cost[client] - instance->least_cost[client];
        mean += scale[client] / clients;
    }
    for (uint32_t client = 0; client < clients; client++) {
        scale[client] = scale[client] > 0 ? sqrt(scale[client] / mean) : 1;
    }
}

static void scale_back(const SearchTree *tree, const double *scaled, double *multipliers) {
    for (uint32_t client = 0; client < tree->subgradient.count; client++) {
        multipliers[client] = scaled[client] < tree->scaled_most[client]
                                  ? scaled[client] * tree->scale[client]
                                  : tree->relaxation.most[client];
    }
}

static DualValue solve_relaxation(void *context, const double *scaled, double *subgradient) {
    SearchTree *tree = context;
    scale_back(tree, scaled, tree->trial);
    const double bound = facility_relaxation_solve(&tree->relaxation, tree->trial, subgradient);
    for (uint32_t client = 0; client < tree->subgradient.count; client++) {
        subgradient[client] *= tree->scale[client];
    }
    return (DualValue){
        .bound = bound, .target = tree->instance->incumbent->total, .cutoff = cutoff(tree)};
}

static double ascend(SearchTree *tree, StepRule rule, double *multipliers) {
    for (uint32_t client = 0; client < tree->subgradient.count; client++) {
        tree->scaled[client] = multipliers[client] / tree->scale[client];
        tree->scaled_most[client] = tree->relaxation.most[client] / tree->scale[client];
    }
    const Lagrangian lagrangian = {
        .solve = solve_relaxation, .context = tree, .least = 0, .most = tree->scaled_most};
    const double bound = subgradient_ascend(&tree->subgradient, &lagrangian, rule,
                                            &tree->instance->budget, tree->scaled);
    scale_back(tree, tree->scaled, multipliers);
    return bound;
}

/* Raises the node's bound and fixes its sites. False where that leaves nothing to search. */
static bool tighten(SearchTree *tree, TreeNode *node, bool is_root) {
    FacilityRelaxation *relaxation = &tree->relaxation;
    const Budget *budget = &tree->instance->budget;
    for (bool repeats = true;
         facility_relaxation_enter(relaxation, node->state, node->multipliers);) {
        if (relaxation->undecided_count == 0) {
            facility_search_evaluate(tree->search, relaxation->picks, relaxation->chosen_count);
            return false;
        }
        if (!repeats || budget_spent(budget)) {
            return true;
        }
        const double before = node->bound;
        node->bound =
            larger(before, ascend(tree, is_root ? ROOT_RULE : NODE_RULE, node->multipliers));
        if (node->bound > cutoff(tree)) {
            return false;
        }
        (void)facility_relaxation_solve(relaxation, node->multipliers, NULL);
        if (is_root || tree->nodes % NODES_A_DESCENT == 0) {
            facility_search_descend(tree->search, relaxation->picks, relaxation->count);
        } else {
            facility_search_evaluate(tree->search, relaxation->picks, relaxation->count);
        }
        if (node->bound > cutoff(tree)) {
            return false;
        }
        (void)facility_relaxation_fix(relaxation, cutoff(tree));
        repeats = node->bound - before >
                  (is_root ? LEAST_ROOT_PROGRESS : LEAST_PROGRESS) * (cutoff(tree) - before);
    }
    return false;
}

/* How far a short ascent lifts the node's bound with the site in this state. */
static double probe(SearchTree *tree, TreeNode *node, uint32_t site, SiteState state) {
    const double gap = cutoff(tree) - node->bound;
    memcpy(tree->probed, node->multipliers, tree->subgradient.count * sizeof(double));
    node->state[site] = state;
    const double rise = facility_relaxation_enter(&tree->relaxation, node->state, tree->probed)
                            ? ascend(tree, NODE_RULE, tree->probed) - node->bound
                            : gap;
    node->state[site] = SITE_UNDECIDED;
    return fmax(fmin(rise, gap), LEAST_RISE * gap);
}

/* Strong branching among the sites of which the relaxation is least sure. A site's score is kept,
 * as a far part of the network hardly changes it, so that a node probes only a few. */
static uint32_t branching_site(SearchTree *tree, TreeNode *node) {
    const FacilityRelaxation *relaxation = &tree->relaxation;
    Keyed *candidates = tree->candidates;
    const uint32_t count = relaxation->undecided_count;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t site = relaxation->undecided[i].index;
        candidates[i] = (Keyed){fabs(2 * relaxation->mean_selected[site] - 1), site};
    }
    sort_keyed(candidates, count);
    uint32_t best = candidates[0].index;
    uint32_t probes = 0;
    for (uint32_t i = 0; i < count && candidates[i].key < MOST_CERTAINTY; i++) {
        const uint32_t site = candidates[i].index;
        if (tree->score[site] == 0 && probes++ < PROBES_A_NODE &&
            !budget_spent(&tree->instance->budget)) {
            const double chosen = probe(tree, node, site, SITE_CHOSEN);
            tree->score[site] = chosen * probe(tree, node, site, SITE_EXCLUDED);
        }
        best = tree->score[site] > tree->score[best] ? site : best;
    }
    return best;
}

/* The child chooses the site, and the node goes on without it. */
static Error *branch(SearchTree *tree, TreeNode *node, TreeNode *child) {
    Pool *pool = tree->instance->pool;
    const Costs *costs = tree->instance->costs;
    if (!child->state) {
        child->state = POOL_ARRAY(pool, SiteState, costs->sites);
        child->multipliers = POOL_ARRAY(pool, double, costs->clients);
        TRY(pool_check(pool));
    }
    memcpy(child->state, node->state, costs->sites * sizeof(SiteState));
    memcpy(child->multipliers, node->multipliers, costs->clients * sizeof(double));
    child->bound = node->bound;
    const uint32_t site = branching_site(tree, node);
    child->state[site] = SITE_CHOSEN;
    node->state[site] = SITE_EXCLUDED;
    return NULL;
}

/* Leaves in the root's bound the least of what the budget left unsearched, or infinity. */
static Error *explore(SearchTree *tree, TreeNode *root) {
    Facilities *instance = tree->instance;
    /* Each level chooses one more site, and one too many is infeasible. */
    TreeNode *stack = POOL_ARRAY(instance->pool, TreeNode, (size_t)instance->most_k + 2);
    tree->probed = POOL_ARRAY(instance->pool, double, instance->costs->clients);
    tree->candidates = POOL_ARRAY(instance->pool, Keyed, instance->costs->sites);
    tree->score = POOL_ARRAY(instance->pool, double, instance->costs->sites);
    TRY(pool_check(instance->pool));
    stack[0] = *root;
    size_t depth = 1;
    while (depth > 0 && !budget_spent(&instance->budget)) {
        TreeNode *node = &stack[depth - 1];
        tree->nodes++;
        if (node->bound <= cutoff(tree) && tighten(tree, node, false)) {
            TRY(branch(tree, node, &stack[depth++]));
        } else {
            depth--;
        }
    }
    root->bound = depth > 0 ? stack[0].bound : INFINITY; /* no child's is lower */
    return NULL;
}

/* Every client at its nearest site, and the cheapest sites open. */
static double trivial_bound(Facilities *instance) {
    const Costs *costs = instance->costs;
    for (uint32_t site = 0; site < costs->sites; site++) {
        instance->column[site] = (Keyed){instance->opening[site], site};
    }
    select_keyed(instance->column, costs->sites, instance->least_k);
    double bound = 0;
    for (uint32_t i = 0; i < instance->least_k; i++) {
        bound += instance->column[i].key;
    }
    for (uint32_t client = 0; client < costs->clients; client++) {
        bound += instance->least_cost[client];
    }
    return bound;
}

static Error *prove(SearchTree *tree, TreeNode *root) {
    Facilities *instance = tree->instance;
    const Costs *costs = instance->costs;
    tree->relaxation = facility_relaxation_make(instance);
    tree->subgradient = subgradient_make(instance->pool, costs->clients);
    tree->scale = POOL_ARRAY(instance->pool, double, costs->clients);
    tree->scaled = POOL_ARRAY(instance->pool, double, costs->clients);
    tree->scaled_most = POOL_ARRAY(instance->pool, double, costs->clients);
    tree->trial = POOL_ARRAY(instance->pool, double, costs->clients);
    tree->granularity = objective_granularity(costs, instance->opening);
    root->state = POOL_ARRAY(instance->pool, SiteState, costs->sites);
    root->multipliers =
        pool_copy(instance->pool, instance->greatest_cost, costs->clients, sizeof(double));
    TRY(pool_check(instance->pool));
    find_scales(instance, tree->scale);
    /* Each multiplier starts at what its client pays in the incumbent. */
    for (uint32_t i = 0; i < instance->incumbent_k; i++) {
        const double *cost = costs_row(costs, instance->incumbent->picks[i]);
        for (uint32_t client = 0; client < costs->clients; client++) {
            root->multipliers[client] = smaller(cost[client], root->multipliers[client]);
        }
    }
    if (root->bound > cutoff(tree) || !tighten(tree, root, true)) {
        root->bound = INFINITY;
        return NULL;
    }
    facility_search_iterate(tree->search, tree->random, PATIENCE_BEFORE_BRANCHING);
    return explore(tree, root);
}

static Error *solve(Facilities *instance, const SolveRequest *request) {
    TRY(facilities_prepare(instance));
    SearchTree tree = {.instance = instance,
                       .search = facility_search_make(instance),
                       .random =
                           random_stream(instance->pool, request->seed, RANDOM_SEARCH, request->k)};
    TRY(pool_check(instance->pool));
    facility_search_start(tree.search);
    TreeNode root = {.bound = trivial_bound(instance)};
    if (request->prove) {
        TRY(prove(&tree, &root));
    } else if (root.bound <= cutoff(&tree)) {
        facility_search_iterate(tree.search, tree.random, PATIENCE_ALONE);
    }
    Solution *solution = instance->incumbent;
    solution->proven = root.bound > cutoff(&tree);
    solution->bound = solution->proven ? solution->total : root.bound;
    return pool_check(instance->pool);
}

/* The search takes at least one site, so choosing none is compared afterwards. */
static void consider_no_site(const Costs *costs, const double *cap, Solution *solution,
                             uint32_t *k) {
    double total = 0;
    for (uint32_t client = 0; client < costs->clients; client++) {
        total += cap[client];
    }
    if (!clearly_less(solution->total, total)) {
        solution->total = total;
        *k = 0;
    }
    solution->proven |= total <= solution->bound;
    solution->bound = solution->proven ? solution->total : solution->bound;
}

Error *facility_location_solve(const Costs *costs, const double *opening, const double *cap,
                               uint32_t least_k, SolveRequest request, Solution *solution,
                               uint32_t *k) {
    assert(costs->is_sum && least_k <= request.k && request.k <= costs->sites);
    assert(least_k > 0 || cap);
    *solution = (Solution){.picks = solution->picks, .total = INFINITY, .bound = INFINITY};
    Pool pool = {0};
    Facilities instance = {.pool = &pool,
                           .costs = costs,
                           .opening = opening,
                           .least_k = least_k > 0 ? least_k : 1,
                           .most_k = request.k,
                           .budget = request.budget,
                           .incumbent = solution};
    Error *error = request.k > 0 ? solve(&instance, &request) : NULL;
    pool_free(&pool);
    TRY(error);
    *k = instance.incumbent_k;
    if (least_k == 0) {
        consider_no_site(costs, cap, solution, k);
    }
    sort_indices(solution->picks, *k);
    return NULL;
}
