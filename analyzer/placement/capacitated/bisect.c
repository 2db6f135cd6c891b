/* A question that stays undecided is passed over, and asked again in a round with more effort. */
#include "placement/capacitated/bisect.h"

#include "placement/capacitated/ejection.h"

static const double FIRST_EFFORT = 2e7;
static const double FIRST_EFFORT_A_PAIR = 100;
static const double EFFORT_GROWTH = 4;
/* Of a question's effort: spent on ejection search, where the tree leaves it undecided. */
static const double EJECTION_SHARE = 0.25;

typedef struct {
    Instance asked;
    uint64_t seed;
    Budget *budget;
    double effort;
    Plan *plan;
    Plan trial;
} Prober;

static Prober prober_make(Pool *pool, const Instance *instance, uint64_t seed, Budget *budget,
                          Plan *plan) {
    return (Prober){.asked = *instance,
                    .seed = seed,
                    .budget = budget,
                    .effort = FIRST_EFFORT + FIRST_EFFORT_A_PAIR * (double)instance_pairs(instance),
                    .plan = plan,
                    .trial = plan_make(pool, instance)};
}

/* What it finds replaces the plan. `start` is NULL, or a plan of the k that is asked. */
static Error *probe(Prober *prober, const Plan *start, Verdict *verdict) {
    Budget part = budget_take(prober->budget, prober->effort);
    TRY(branch_find(&prober->asked, start ? start->open : NULL, prober->seed++, &part,
                    &prober->trial, verdict));
    budget_return(prober->budget, part);
    if (*verdict == VERDICT_UNDECIDED && !budget_spent(prober->budget)) {
        part = budget_take(prober->budget, EJECTION_SHARE * prober->effort);
        TRY(ejection_search(&prober->asked, start, prober->seed, &part, &prober->trial));
        budget_return(prober->budget, part);
        *verdict = isfinite(prober->trial.total) ? VERDICT_FOUND : VERDICT_UNDECIDED;
    }
    if (*verdict == VERDICT_FOUND) {
        prober->plan->total = INFINITY;
        plan_offer(prober->plan, &prober->asked, prober->trial.open, prober->trial.master);
    }
    return NULL;
}

/* Copies the costs, with those above the limit forbidden, and returns the least of those. */
static double forbid_above(const Instance *instance, double limit, double *cost) {
    double next = INFINITY;
    for (size_t pair = 0; pair < instance_pairs(instance); pair++) {
        const double given = instance->cost[pair];
        cost[pair] = given > limit ? INFINITY : given;
        if (given > limit && given < next) {
            next = given;
        }
    }
    return next;
}

static Error *narrow_worst(Pool *pool, const Instance *instance, Prober *prober, double *bound) {
    double *cost = POOL_ARRAY(pool, double, instance_pairs(instance));
    TRY(pool_check(pool));
    prober->asked.cost = cost;
    double worst = plan_worst(instance, prober->plan->master);
    *bound = 0;
    for (uint32_t client = 0; client < instance->clients; client++) {
        *bound = fmax(*bound, instance_least_cost(instance, client));
    }
    double low = *bound;
    while (*bound < worst && !budget_spent(prober->budget)) {
        if (low >= worst) {
            low = *bound;
            prober->effort *= EFFORT_GROWTH;
        }
        const double limit = fmin((low + worst) / 2, nextafter(worst, 0));
        const double next = forbid_above(instance, limit, cost);
        Verdict verdict = VERDICT_UNDECIDED;
        TRY(probe(prober, prober->plan, &verdict));
        if (verdict == VERDICT_FOUND) {
            worst = plan_worst(instance, prober->plan->master);
        } else {
            low = next;
        }
        if (verdict == VERDICT_IMPOSSIBLE) {
            *bound = next;
        }
    }
    if (isfinite(prober->budget->deadline_s) && budget_spent(prober->budget)) {
        return NULL;
    }
    /* Many plans share a worst case, so spend a little on the other clients. */
    (void)forbid_above(instance, worst, cost);
    Budget tidying = {FIRST_EFFORT, prober->budget->deadline_s};
    double total_bound = 0;
    TRY(branch_minimise(&prober->asked, prober->seed, &tidying, prober->plan, &total_bound));
    return NULL;
}

Error *bisect_worst(const Instance *instance, uint64_t seed, Budget *budget, Plan *plan,
                    double *bound) {
    Pool pool = {0};
    Prober prober = prober_make(&pool, instance, seed, budget, plan);
    Error *error = narrow_worst(&pool, instance, &prober, bound);
    pool_free(&pool);
    return error;
}

/* The answer is mostly just above the count that room alone demands, so steps start short. */
static Error *narrow_count(Prober *prober, FewestSites *fewest) {
    uint32_t low = fewest->least_k;
    uint32_t reach = 0;
    while (low < fewest->k) {
        const uint32_t half = (fewest->k - low) / 2;
        prober->asked.k = low + (reach < half ? reach : half);
        Verdict verdict = VERDICT_UNDECIDED;
        TRY(probe(prober, NULL, &verdict));
        if (verdict == VERDICT_FOUND) {
            fewest->k = prober->asked.k;
            fewest->verdict = VERDICT_FOUND;
        } else {
            low = prober->asked.k + 1;
            reach = 2 * reach + 1;
        }
        if (verdict == VERDICT_IMPOSSIBLE) {
            fewest->least_k = low;
        }
        if (fewest->verdict == VERDICT_FOUND && budget_spent(prober->budget)) {
            break;
        }
    }
    return NULL;
}

static Error *find_fewest(Pool *pool, Prober *prober, FewestSites *fewest) {
    Instance *asked = &prober->asked;
    TRY(pool_check(pool));
    const uint32_t required = instance_count(asked, SITE_CHOSEN);
    const uint32_t allowed = required + instance_count(asked, SITE_UNDECIDED);
    const double requests = instance_requests(asked);
    asked->k = required > 0 ? required : 1;
    while (asked->k < allowed && instance_roomiest(asked, prober->trial.open) < requests) {
        asked->k++;
    }
    *fewest = (FewestSites){.verdict = VERDICT_UNDECIDED, .k = allowed + 1, .least_k = asked->k};
    do {
        TRY(narrow_count(prober, fewest));
        prober->effort *= EFFORT_GROWTH;
    } while (fewest->least_k < fewest->k && !budget_spent(prober->budget));
    if (fewest->least_k > allowed) {
        fewest->verdict = VERDICT_IMPOSSIBLE;
    }
    return NULL;
}

Error *bisect_fewest(const Instance *instance, uint64_t seed, Budget *budget, Plan *plan,
                     FewestSites *fewest) {
    Pool pool = {0};
    Prober prober = prober_make(&pool, instance, seed, budget, plan);
    Error *error = find_fewest(&pool, &prober, fewest);
    pool_free(&pool);
    return error;
}
