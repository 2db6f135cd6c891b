#include "placement/capacitated/solve.h"

#include "base/sort.h"
#include "placement/capacitated/bisect.h"
#include "placement/capacitated/setup_time.h"
#include "placement/schedule.h"

/* From here on, the same problem without capacities is worth solving first. */
static const size_t MANY_PAIRS = 40000;

typedef struct {
    Pool *pool;
    Loads *loads;
    const Attempt *attempt;
    Instance instance;
    Budget budget;
    Plan plan;
    Verdict verdict;
    bool is_proven; /* other than by a bound */
} Solving;

static Error *fix_sites(Solving *solving, const uint32_t *rows) {
    Instance *instance = &solving->instance;
    SiteState *state = POOL_ARRAY(solving->pool, SiteState, instance->sites);
    TRY(pool_check(solving->pool));
    for (uint32_t site = 0; site < instance->sites; site++) {
        state[site] = SITE_EXCLUDED;
    }
    for (uint32_t i = 0; i < instance->k; i++) {
        state[rows[i]] = SITE_CHOSEN;
    }
    instance->state = state;
    return NULL;
}

static Error *start(Pool *pool, const Problem *problem, const Attempt *attempt, Solving *solving) {
    Loads *loads = problem->loads;
    *solving = (Solving){.pool = pool,
                         .loads = loads,
                         .attempt = attempt,
                         .instance = loads->instance,
                         .budget = attempt->budget,
                         .plan = plan_make(pool, &loads->instance),
                         .verdict = VERDICT_UNDECIDED};
    TRY(pool_check(pool));
    solving->instance.k = attempt->k;
    const Answer *known = attempt->known;
    if (known) {
        memcpy(solving->plan.open, known->rows, known->k * sizeof *known->rows);
        for (uint32_t client = 0; client < loads->switches.count; client++) {
            solving->plan.master[client] =
                known->rows[known->master[loads->switches.nodes[client]]];
        }
        solving->verdict = VERDICT_FOUND;
    }
    return attempt->fixed_rows ? fix_sites(solving, attempt->fixed_rows) : NULL;
}

/* The nearest master is the cheapest for a separable objective, so the answer without capacities
 * gives a bound, and sites to start from. A small instance needs neither. */
static Error *solve_without_capacities(const Solving *solving, const Objective *separable,
                                       Answer *answer) {
    *answer = (Answer){.bound = NAN};
    if (instance_pairs(&solving->instance) < MANY_PAIRS || solving->attempt->fixed_rows) {
        return NULL;
    }
    const Attempt attempt = {.k = solving->instance.k,
                             .objective = separable,
                             .method = METHOD_EXACT,
                             .seed = solving->attempt->seed,
                             .budget = budget_for_bound(solving->budget)};
    return method_run(solving->pool, solving->loads->problem, &attempt, answer);
}

/* On the instance's costs, from the sites of `hint` unless that is NULL. */
static Error *minimise(Solving *solving, const uint32_t *hint, bool is_sum, Budget *budget,
                       double *bound) {
    const Instance *instance = &solving->instance;
    const uint64_t seed = solving->attempt->seed;
    Plan *plan = &solving->plan;
    if (solving->verdict != VERDICT_FOUND) {
        TRY(branch_find(instance, hint, seed, budget, plan, &solving->verdict));
    }
    if (solving->verdict != VERDICT_FOUND) {
        return NULL;
    }
    plan->total = plan_total(instance, plan->master);
    if (is_sum) {
        TRY(branch_minimise(instance, seed, budget, plan, bound));
    } else {
        TRY(bisect_worst(instance, seed, budget, plan, bound));
    }
    return loads_tidy(solving->loads, instance->k, plan);
}

static Error *solve_separable(Solving *solving, const Objective *objective, Budget budget,
                              double *bound) {
    const SeparableForm form = objective->separable(solving->loads->problem);
    loads_set_costs(solving->loads, objective);
    Answer relaxed;
    TRY(solve_without_capacities(solving, objective, &relaxed));
    double total = 0;
    TRY(minimise(solving, relaxed.rows, form.is_sum, &budget, &total));
    *bound = fmax(form.offset + form.scale * total, relaxed.bound);
    return NULL;
}

/* A master other than the nearest can shorten a barrier, so the optimum without capacities is no
 * bound here. Each source's least cost under each master is one, whatever the other masters are. */
static Error *solve_setup_time(Solving *solving, double *bound) {
    const double relaxation_share = 0.5;
    const Objective *objective = solving->attempt->objective;
    Budget budget = budget_share(solving->budget, relaxation_share);
    SeparableForm form = {0};
    if (setup_time_costs_are_affordable(solving->loads)) {
        TRY(setup_time_set_costs(solving->pool, solving->loads, objective, &form));
        double total = 0;
        TRY(minimise(solving, NULL, form.is_sum, &budget, &total));
        *bound = form.offset + form.scale * total;
    } else {
        form = objective->beneath->separable(solving->loads->problem);
        TRY(solve_separable(solving, objective->beneath, budget, bound));
    }
    if (solving->verdict != VERDICT_FOUND) {
        return NULL;
    }
    const SetupTimeSearch search = {.loads = solving->loads,
                                    .instance = &solving->instance,
                                    .objective = objective,
                                    .relaxation = form,
                                    .lower_bound = *bound,
                                    .seed = solving->attempt->seed,
                                    .budget = solving->budget};
    bool has_best_masters = false;
    TRY(setup_time_search(solving->pool, &search, &solving->plan, &has_best_masters));
    solving->is_proven = has_best_masters && solving->attempt->fixed_rows;
    return NULL;
}

static Error *to_answer(Solving *solving, Answer *answer) {
    const uint32_t k = solving->instance.k;
    *answer = (Answer){.method = solving->attempt->method,
                       .k = k,
                       .value = NAN,
                       .bound = NAN,
                       .outcome = OUTCOME_NONE_FOUND};
    if (solving->verdict == VERDICT_IMPOSSIBLE) {
        answer->outcome = OUTCOME_IMPOSSIBLE;
        answer->proven = true;
        answer->obstacle = loads_obstacle(solving->pool, solving->loads, &solving->instance);
    }
    if (solving->verdict != VERDICT_FOUND) {
        return pool_check(solving->pool);
    }
    const Problem *problem = solving->loads->problem;
    uint32_t *master = POOL_ARRAY(solving->pool, uint32_t, problem->node_count);
    Scorer *scorer = scorer_make(solving->pool, problem, k);
    TRY(pool_check(solving->pool));
    sort_indices(solving->plan.open, k);
    loads_masters(solving->loads, k, &solving->plan, master);
    Placed placed = scorer_assign_to(scorer, solving->plan.open, k, master);
    answer->rows = solving->plan.open;
    answer->master = master;
    answer->value = objective_score(solving->attempt->objective, &placed);
    answer->outcome = OUTCOME_FOUND;
    return NULL;
}

static Error *solve(Pool *pool, const Problem *problem, const Attempt *attempt, Answer *answer) {
    Solving solving;
    double bound = NAN;
    TRY(start(pool, problem, attempt, &solving));
    if (attempt->objective->separable) {
        TRY(solve_separable(&solving, attempt->objective, attempt->budget, &bound));
    } else {
        TRY(solve_setup_time(&solving, &bound));
    }
    TRY(to_answer(&solving, answer));
    if (answer->outcome == OUTCOME_FOUND) {
        answer_raise_bound(answer, solving.is_proven ? answer->value : bound);
    }
    return NULL;
}

/* It chooses sites as if there were no capacities, and those then get their best masters. */
static Error *solve_by_heuristic(Pool *pool, const Problem *problem, const Attempt *attempt,
                                 Answer *answer) {
    const double most_operations = 8e9;
    Answer chosen;
    TRY(method_run(pool, problem, attempt, &chosen));
    Attempt fixed = *attempt;
    fixed.known = NULL;
    fixed.fixed_rows = chosen.rows;
    fixed.budget.operations = fmin(attempt->budget.operations, most_operations);
    TRY(solve(pool, problem, &fixed, answer));
    /* What that proved holds for those sites alone. */
    answer->proven = false;
    answer->bound = NAN;
    if (answer->outcome == OUTCOME_IMPOSSIBLE) {
        answer->outcome = OUTCOME_NONE_FOUND;
    }
    return NULL;
}

Error *capacitated_solve(Pool *pool, const Problem *problem, const Attempt *attempt,
                         Answer *answer) {
    if (method_is_constructive(attempt->method)) {
        return solve_by_heuristic(pool, problem, attempt, answer);
    }
    return solve(pool, problem, attempt, answer);
}

Error *capacitated_least_k(Pool *pool, const Problem *problem, const Attempt *attempt,
                           Answer *answer, uint32_t *least_k) {
    Solving solving;
    TRY(start(pool, problem, attempt, &solving));
    const Objective *objective = attempt->objective;
    loads_set_costs(solving.loads, objective->separable ? objective : objective->beneath);
    FewestSites fewest;
    TRY(bisect_fewest(&solving.instance, attempt->seed, &solving.budget, &solving.plan, &fewest));
    solving.verdict = fewest.verdict;
    solving.instance.k =
        fewest.verdict == VERDICT_FOUND ? fewest.k : problem_allowed_sites(problem);
    *least_k = fewest.least_k;
    return to_answer(&solving, answer);
}
