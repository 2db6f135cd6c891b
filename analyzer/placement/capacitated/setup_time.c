#include "placement/capacitated/setup_time.h"

#include "base/random.h"
#include "base/sort.h"
#include "model/setup.h"

#include <string.h>

enum { PERTURBATIONS = 60, MOVES_A_PERTURBATION = 3 };
static const double MOST_ENUMERATED = 2e6;

bool setup_time_costs_are_affordable(const Loads *loads) {
    const double most_steps = 2e9;
    const double nodes = loads->problem->node_count;
    return loads->instance.sites * nodes * nodes <= most_steps;
}

static void find_least_latencies(const Problem *problem, uint32_t master, double *least_ms) {
    const double *direct_ms = problem_row(problem, master);
    memcpy(least_ms, direct_ms, problem->node_count * sizeof(double));
    for (uint32_t site = 0; site < problem->sites.count; site++) {
        const double between_ms = direct_ms[problem->sites.nodes[site]];
        const double *onward_ms = problem_row(problem, site);
        for (uint32_t node = 0; node < problem->node_count; node++) {
            least_ms[node] = smaller(between_ms + onward_ms[node], least_ms[node]);
        }
    }
}

Error *setup_time_set_costs(Pool *pool, Loads *loads, const Objective *objective,
                            SeparableForm *form) {
    const Problem *problem = loads->problem;
    const NodeSet switches = loads->switches;
    const bool is_sum = objective->barrier->is_sum;
    Scorer *scorer = scorer_make(pool, problem, 1);
    MeanAndWorst *by_source = POOL_ARRAY(pool, MeanAndWorst, problem->node_count);
    double *least_ms = POOL_ARRAY(pool, double, problem->node_count);
    TRY(pool_check(pool));
    *form = (SeparableForm){.is_sum = is_sum, .scale = is_sum ? 1.0 / problem->node_count : 1};
    for (uint32_t site = 0; site < loads->instance.sites; site++) {
        /* A lone controller that reached every switch in the least time would score these. */
        find_least_latencies(problem, site, least_ms);
        Placed placed = scorer_assign(scorer, &site, 1);
        placed.latency_ms = least_ms;
        placed.by_source = by_source;
        const double score = objective_score(objective, &placed);
        double total = 0;
        for (uint32_t client = 0; client < switches.count; client++) {
            const uint32_t node = switches.nodes[client];
            const double cost = is_sum ? by_source[node].mean : by_source[node].worst;
            total = is_sum ? total + cost : larger(total, cost);
            /* The request, though, takes the direct route. */
            const double weight =
                is_sum ? problem->source_share[node] : problem->step_counts[node] > 0;
            loads->cost[(size_t)site * switches.count + client] =
                cost + weight * setup_request_ms(problem_row(problem, site)[node] - least_ms[node]);
        }
        form->offset = score - form->scale * total;
    }
    loads_apply_limits(loads);
    return NULL;
}

/* The mean breaks ties, which leads a search across the plateaus of a worst case. */
typedef struct {
    double value;
    double mean;
} Merit;

static bool is_better(Merit a, Merit b) {
    return clearly_less(a.value, b.value) || (a.value <= b.value && clearly_less(a.mean, b.mean));
}

typedef struct {
    const SetupTimeSearch *request;
    const Instance *instance;
    Budget budget;
    Plan present;
    Plan trial;
    Merit merit; /* of the present plan */
    Scorer *scorer;
    uint32_t *master; /* by node */
    double *load;     /* by site */
    MeanAndWorst *by_source;
} Search;

static void copy_plan(const Instance *instance, const Plan *from, Plan *to) {
    memcpy(to->open, from->open, instance->k * sizeof *from->open);
    memcpy(to->master, from->master, instance->clients * sizeof *from->master);
}

/* The relaxation's score of the trial; infinite where it breaks a capacity or a limit. */
static double relaxed_score(Search *search) {
    const Instance *instance = search->instance;
    const Plan *trial = &search->trial;
    const SeparableForm form = search->request->relaxation;
    const double a_client = 4;
    search->budget.operations -= a_client * instance->clients;
    for (uint32_t i = 0; i < instance->k; i++) {
        search->load[trial->open[i]] = 0;
    }
    double total = 0;
    for (uint32_t client = 0; client < instance->clients; client++) {
        const uint32_t site = trial->master[client];
        const double cost = instance_row(instance, site)[client];
        total = form.is_sum ? total + cost : larger(total, cost);
        search->load[site] += instance->requests[client];
        if (search->load[site] > instance->room[site]) {
            return INFINITY;
        }
    }
    return form.offset + form.scale * total;
}

static Merit time_trial(Search *search) {
    const Loads *loads = search->request->loads;
    const Objective *objective = search->request->objective;
    const uint32_t k = search->instance->k;
    sort_indices(search->trial.open, k);
    loads_masters(loads, k, &search->trial, search->master);
    Placed placed = scorer_assign_to(search->scorer, search->trial.open, k, search->master);
    placed.by_source = search->by_source;
    Merit merit = {.value = objective_score(objective, &placed)};
    for (uint32_t node = 0; node < loads->problem->node_count; node++) {
        merit.mean += search->by_source[node].mean;
    }
    search->budget.operations -= objective_cost(objective, loads->problem, k);
    return merit;
}

/* A move changes the trial, and returns false where it does not apply. */
typedef bool (*Move)(Search *search, uint32_t first, uint32_t second);

static bool shift_client(Search *search, uint32_t client, uint32_t position) {
    Plan *trial = &search->trial;
    if (trial->master[client] == trial->open[position]) {
        return false;
    }
    trial->master[client] = trial->open[position];
    return true;
}

static bool swap_clients(Search *search, uint32_t one, uint32_t other) {
    uint32_t *master = search->trial.master;
    const uint32_t held = master[one];
    if (one > other || held == master[other]) {
        return false;
    }
    master[one] = master[other];
    master[other] = held;
    return true;
}

/* A controller moves, and takes its switches with it. */
static bool move_site(Search *search, uint32_t site, uint32_t position) {
    const Instance *instance = search->instance;
    Plan *trial = &search->trial;
    const uint32_t left = trial->open[position];
    bool may_move =
        instance->state[site] == SITE_UNDECIDED && instance->state[left] == SITE_UNDECIDED;
    for (uint32_t i = 0; i < instance->k; i++) {
        may_move &= trial->open[i] != site;
    }
    if (!may_move) {
        return false;
    }
    trial->open[position] = site;
    for (uint32_t client = 0; client < instance->clients; client++) {
        if (trial->master[client] == left) {
            trial->master[client] = site;
        }
    }
    return true;
}

typedef struct {
    Move move;
    uint32_t firsts;
    uint32_t seconds;
} Neighbourhood;

enum { NEIGHBOURHOODS = 3 };

static Neighbourhood neighbourhood_of(const Instance *instance, size_t which) {
    const Neighbourhood all[NEIGHBOURHOODS] = {
        {shift_client, instance->clients, instance->k},
        {move_site, instance->sites, instance->k},
        {swap_clients, instance->clients, instance->clients}};
    return all[which];
}

/* Takes every move that helps, in one pass. The trial is the present plan before and after. */
static bool improve(Search *search, Neighbourhood moves) {
    bool improved = false;
    for (uint32_t first = 0; first < moves.firsts && !budget_spent(&search->budget); first++) {
        for (uint32_t second = 0; second < moves.seconds; second++) {
            if (!moves.move(search, first, second)) {
                continue;
            }
            Merit merit = {INFINITY, INFINITY};
            if (!clearly_less(search->merit.value, relaxed_score(search))) {
                merit = time_trial(search);
            }
            if (is_better(merit, search->merit)) {
                improved = true;
                search->merit = merit;
                copy_plan(search->instance, &search->trial, &search->present);
            } else {
                copy_plan(search->instance, &search->present, &search->trial);
            }
        }
    }
    return improved;
}

/* Variable neighbourhood descent from the trial: a dearer kind of move only once the others fail.
 */
static void descend(Search *search) {
    search->merit = time_trial(search);
    copy_plan(search->instance, &search->trial, &search->present);
    for (size_t which = 0; which < NEIGHBOURHOODS;) {
        which = improve(search, neighbourhood_of(search->instance, which)) ? 0 : which + 1;
    }
}

/* Makes a few random moves that keep the trial within the capacities and the limits. */
static void perturb(Search *search, gsl_rng *random) {
    const size_t most_tries = 300;
    for (size_t tries = 0, made = 0; tries < most_tries && made < MOVES_A_PERTURBATION; tries++) {
        const Neighbourhood moves =
            neighbourhood_of(search->instance, random_below(random, NEIGHBOURHOODS));
        const uint32_t first = random_below(random, moves.firsts);
        const uint32_t second = random_below(random, moves.seconds);
        copy_plan(search->instance, &search->trial, &search->present);
        const bool moved = moves.move(search, first, second);
        if (moved && !isfinite(relaxed_score(search))) {
            /* With unequal requests, one switch may have to trade places with two. */
            (void)shift_client(search, random_below(random, search->instance->clients),
                               random_below(random, search->instance->k));
        }
        if (moved && isfinite(relaxed_score(search))) {
            made++;
        } else {
            copy_plan(search->instance, &search->present, &search->trial);
        }
    }
}

/* Steps to the next choice of masters, as a counter whose digits are positions among the sites. */
static bool next_masters(Search *search, uint32_t *position) {
    const Instance *instance = search->instance;
    for (uint32_t client = 0; client < instance->clients; client++) {
        position[client] = (position[client] + 1) % instance->k;
        search->trial.master[client] = search->trial.open[position[client]];
        if (position[client] > 0) {
            return true;
        }
    }
    return false;
}

/* Tight capacities can leave no single move that fits. So where the plan's sites allow few choices
 * of masters, all are tried. Returns whether they were. */
static bool enumerate_masters(Search *search, uint32_t *position, Merit best, Plan *plan) {
    const Instance *instance = search->instance;
    if (pow(instance->k, instance->clients) > MOST_ENUMERATED) {
        return false;
    }
    copy_plan(instance, plan, &search->trial);
    for (uint32_t client = 0; client < instance->clients; client++) {
        search->trial.master[client] = search->trial.open[0];
    }
    uint64_t step = 0;
    do {
        if (budget_spent_by_step(&search->budget, ++step)) {
            return false;
        }
        if (clearly_less(relaxed_score(search), best.value)) {
            const Merit merit = time_trial(search);
            if (is_better(merit, best)) {
                best = merit;
                copy_plan(instance, &search->trial, plan);
            }
        }
    } while (next_masters(search, position));
    return true;
}

Error *setup_time_search(Pool *pool, const SetupTimeSearch *request, Plan *plan,
                         bool *has_best_masters) {
    const Instance *instance = request->instance;
    const Problem *problem = request->loads->problem;
    Search search = {.request = request,
                     .instance = instance,
                     .budget = request->budget,
                     .present = plan_make(pool, instance),
                     .trial = plan_make(pool, instance),
                     .scorer = scorer_make(pool, problem, instance->k),
                     .master = POOL_ARRAY(pool, uint32_t, problem->node_count),
                     .load = POOL_ARRAY(pool, double, instance->sites),
                     .by_source = POOL_ARRAY(pool, MeanAndWorst, problem->node_count)};
    gsl_rng *random = random_stream(pool, request->seed, RANDOM_SEARCH, 0);
    uint32_t *position = POOL_ARRAY(pool, uint32_t, instance->clients);
    TRY(pool_check(pool));
    Merit best = {INFINITY, INFINITY};
    for (size_t round = 0; round <= PERTURBATIONS; round++) {
        copy_plan(instance, plan, &search.trial);
        if (round > 0) {
            perturb(&search, random);
        }
        descend(&search);
        if (round == 0 || is_better(search.merit, best)) {
            best = search.merit;
            copy_plan(instance, &search.present, plan);
        }
        if (budget_spent(&search.budget) || !clearly_less(request->lower_bound, best.value)) {
            break;
        }
    }
    *has_best_masters = enumerate_masters(&search, position, best, plan);
    return NULL;
}
