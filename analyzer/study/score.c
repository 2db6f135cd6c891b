#include "study/score.h"

#include "base/progress.h"
#include "base/text.h"
#include "placement/assumptions.h"
#include "placement/solvers.h"

typedef struct {
    Answer solved; /* by the method auto */
    Answer least;  /* the same, with the best value and bound of all that have been scored */
} Optimum;

typedef struct {
    Pool *pool;
    Pool scratch;
    Placer *placer;
    const Problem *problem;
    const PlaceRequest *place;
    const ScoreRequest *request;
    ScoreRows *scores;
    Notes *skipped;
    RowSet *given_rows;
    /* Of the objective in hand. */
    const Objective *objective;
    const char *name;
    const char *unit;
    Optimum **optima; /* by k; NULL until it is solved */
} Scoring;

#define SKIP(scoring, ...)                                                                         \
    notes_add((scoring)->skipped, (scoring)->pool, SEVERITY_WARNING, "not-scored", __VA_ARGS__)

static bool holds(const uint32_t *items, uint32_t count, uint32_t item) {
    for (uint32_t i = 0; i < count; i++) {
        if (items[i] == item) {
            return true;
        }
    }
    return false;
}

static Error *find_rows(Scoring *scoring, const uint32_t *row_of_node, NodeSet sites,
                        RowSet *found) {
    const Topology *topology = scoring->problem->network->topology;
    const ProblemTerms *terms = &scoring->problem->terms;
    uint32_t *rows = POOL_ARRAY(&scoring->scratch, uint32_t, sites.count);
    TRY(pool_check(&scoring->scratch));
    for (uint32_t i = 0; i < sites.count; i++) {
        const char *name = topology->nodes[sites.nodes[i]].name;
        rows[i] = row_of_node[sites.nodes[i]];
        if (holds(terms->excluded.nodes, terms->excluded.count, sites.nodes[i])) {
            return error_new("--exclude forbids the site '%s'; drop it from one of the two", name);
        }
        if (rows[i] == NO_INDEX) {
            return error_new("'%s' is no candidate site of %s; choose another, or give "
                             "--candidates a list that has it",
                             name, topology->name);
        }
    }
    for (uint32_t i = 0; i < terms->required.count; i++) {
        if (!holds(sites.nodes, sites.count, terms->required.nodes[i])) {
            return error_new("the placement lacks '%s', which --require names; add it",
                             topology->nodes[terms->required.nodes[i]].name);
        }
    }
    *found = (RowSet){rows, sites.count};
    return NULL;
}

static Error *find_given_rows(Scoring *scoring) {
    const Problem *problem = scoring->problem;
    const GivenPlacements *given = &scoring->request->given;
    uint32_t *row_of_node = POOL_ARRAY(&scoring->scratch, uint32_t, problem->node_count);
    scoring->given_rows = POOL_ARRAY(&scoring->scratch, RowSet, given->count);
    TRY(pool_check(&scoring->scratch));
    for (uint32_t node = 0; node < problem->node_count; node++) {
        row_of_node[node] = NO_INDEX;
    }
    const RowSet usable[] = {problem->required_rows, problem->free_rows};
    for (const RowSet *set = usable; set < usable + COUNT_OF(usable); set++) {
        for (uint32_t i = 0; i < set->count; i++) {
            row_of_node[problem->sites.nodes[set->rows[i]]] = set->rows[i];
        }
    }
    for (size_t i = 0; i < given->count; i++) {
        TRY(error_wrap(
            find_rows(scoring, row_of_node, given->items[i].sites, &scoring->given_rows[i]), "%s",
            given->items[i].place));
    }
    return NULL;
}

static bool any_size(const Scoring *scoring) {
    return scoring->place->first_k == K_ANY;
}

static Optimum **optimum_slot(const Scoring *scoring, uint32_t k) {
    return &scoring->optima[any_size(scoring) ? 0 : k];
}

static Error *solve(Scoring *scoring, uint32_t k, Method method, Answer *answer) {
    TRY(placer_solve(scoring->placer, &scoring->scratch, k, scoring->objective, method, answer));
    scoring->scores->used_restarts |=
        solver_used_restarts(scoring->problem, scoring->objective, answer);
    return NULL;
}

static Error *optimum_of(Scoring *scoring, uint32_t k, Optimum **optimum) {
    Optimum **known = optimum_slot(scoring, k);
    if (!*known) {
        *known = POOL_ARRAY(&scoring->scratch, Optimum, 1);
        TRY(pool_check(&scoring->scratch));
        TRY(solve(scoring, any_size(scoring) ? K_ANY : k, METHOD_AUTO, &(*known)->solved));
        (*known)->least = (*known)->solved;
    }
    *optimum = *known;
    return NULL;
}

static const char *site_names(const Scoring *scoring, RowSet sites) {
    const Problem *problem = scoring->problem;
    Pool scratch = {0};
    Text list = {.pool = &scratch};
    for (uint32_t i = 0; i < sites.count; i++) {
        const uint32_t node = problem->sites.nodes[sites.rows[i]];
        text_join_node(&list, problem->network->topology->nodes[node].name);
    }
    const char *names = pool_string(scoring->pool, text_string(&list));
    scoring->pool->failed |= scratch.failed;
    pool_free(&scratch);
    return names;
}

/* `score` comes with what says whose it is. Its best is filled in once all have been seen. */
static Error *add_score(Scoring *scoring, ScoreRow score, RowSet sites, const Answer *answer) {
    assumptions_note_size(scoring->placer, score.k);
    Optimum *optimum = NULL;
    TRY(optimum_of(scoring, score.k, &optimum));
    score.network = scoring->request->network;
    score.sample = scoring->request->sample;
    score.objective = scoring->name;
    score.unit = scoring->unit;
    score.is_feasible = answer->outcome == OUTCOME_FOUND;
    score.value = sites.count > 0 ? answer->value : NAN;
    score.value_bound = fmin(score.value_bound, score.value);
    score.controllers = sites.count > 0 ? site_names(scoring, sites) : NULL;
    if (score.is_feasible &&
        (optimum->least.outcome != OUTCOME_FOUND || score.value < optimum->least.value)) {
        optimum->least.value = score.value;
        optimum->least.outcome = OUTCOME_FOUND;
    }
    ScoreRows *scores = scoring->scores;
    TRY(POOL_RESERVE(scoring->pool, scores->items, scores->capacity, scores->count + 1));
    scores->items[scores->count++] = score;
    return NULL;
}

static bool is_defined(const Scoring *scoring, uint32_t k) {
    const Limits *limits = &scoring->problem->limits;
    for (size_t i = 0; i <= limits->count; i++) {
        const Objective *needed =
            i < limits->count ? limits->items[i].objective : scoring->objective;
        if (!objective_is_defined(needed, &scoring->problem->terms, k)) {
            SKIP(scoring, "%s has no value for k = %u, so that is not scored", needed->name, k);
            return false;
        }
    }
    return true;
}

static Error *score_given(Scoring *scoring, size_t index) {
    const GivenPlacement *given = &scoring->request->given.items[index];
    const RowSet sites = scoring->given_rows[index];
    if ((*given->objective && !same_text(given->objective, scoring->name)) ||
        !is_defined(scoring, sites.count)) {
        return NULL;
    }
    Pool pool = {0};
    Answer answer = {0};
    Error *error = placer_evaluate(scoring->placer, &pool, sites, scoring->objective, &answer);
    if (!error) {
        const ScoreRow score = {.position = given->position,
                                .is_repeat = given->is_repeat,
                                .label = given->label,
                                .k = sites.count,
                                .value_bound = answer.bound,
                                .status = word_at(scoring->pool, "feasible|infeasible|none found",
                                                  (int)answer.outcome)};
        error = add_score(scoring, score, sites, &answer);
    }
    pool_free(&pool);
    return error;
}

static const char *status_without_sites(const Answer *optimum) {
    return optimum->outcome == OUTCOME_IMPOSSIBLE ? "impossible" : "none found";
}

static Error *score_method(Scoring *scoring, uint32_t k, size_t index) {
    const ScoredMethods *methods = scoring->request->methods;
    Optimum *optimum = NULL;
    TRY(optimum_of(scoring, k, &optimum));
    Answer answer = optimum->solved;
    if (methods->items[index] != METHOD_AUTO) {
        TRY(solve(scoring, k, methods->items[index], &answer));
    }
    const bool found = answer.outcome == OUTCOME_FOUND;
    /* An enumeration, say, may prove what the automatic choice could not. */
    optimum->least.bound =
        fmax(optimum->least.bound, found && answer.proven ? answer.value : answer.bound);
    const RowSet sites = {answer.rows, found ? answer.k : 0};
    const ScoreRow score = {.position = SIZE_MAX,
                            .is_repeat = scoring->request->is_twin,
                            .label = methods->labels[index],
                            .k = found || k == K_ANY ? sites.count : k,
                            .value_bound = NAN,
                            .status = found ? "feasible" : status_without_sites(&optimum->solved)};
    return add_score(scoring, score, sites, &answer);
}

static Error *score_size(Scoring *scoring, uint32_t k) {
    for (size_t i = 0; i < scoring->request->methods->count; i++) {
        TRY(score_method(scoring, k, i));
    }
    return NULL;
}

static Error *score_methods(Scoring *scoring) {
    const PlaceRequest *place = scoring->place;
    const uint32_t least = scoring->problem->required_rows.count;
    const uint32_t most = problem_allowed_sites(scoring->problem);
    if (scoring->request->methods->count == 0) {
        return NULL;
    }
    if (any_size(scoring)) {
        return score_size(scoring, K_ANY);
    }
    if (place->first_k < least) {
        SKIP(scoring, "--require names %u sites, so no k below that is scored", least);
    }
    if (place->last_k > most) {
        SKIP(scoring, "it has %u candidate site%s, so no k above that is scored", most,
             plural(most));
    }
    for (uint32_t k = place->first_k; k <= place->last_k && k <= most; k++) {
        if (k >= least && is_defined(scoring, k)) {
            TRY(score_size(scoring, k));
        }
    }
    return NULL;
}

static void set_best(ScoreRow *score, const Answer *optimum) {
    const bool found = optimum->outcome == OUTCOME_FOUND;
    score->best = found ? optimum->value : NAN;
    score->proven = found && (optimum->proven || score_ties(optimum->bound, optimum->value));
    score->bound = score->proven ? score->best : optimum->bound;
}

static Error *score_objective(Scoring *scoring, const Objective *objective) {
    const size_t first = scoring->scores->count;
    scoring->objective = objective;
    scoring->name = pool_string(scoring->pool, objective->name);
    scoring->unit = pool_string(scoring->pool, objective_unit(objective, scoring->problem));
    scoring->optima = POOL_ARRAY(&scoring->scratch, Optimum *, scoring->problem->sites.count + 1);
    TRY(pool_check(&scoring->scratch));
    TRY(score_methods(scoring));
    Progress progress = progress_start("scoring placements", scoring->request->given.count);
    for (size_t i = 0; i < scoring->request->given.count; i++) {
        TRY(score_given(scoring, i));
        progress_at(&progress, i + 1);
    }
    for (size_t i = first; i < scoring->scores->count; i++) {
        ScoreRow *score = &scoring->scores->items[i];
        set_best(score, &(*optimum_slot(scoring, score->k))->least);
    }
    return pool_check(scoring->pool);
}

/* --time-limit is shared among the searches: for optima, by methods, and for given sites' masters.
 */
static Error *share_time(Scoring *scoring) {
    const PlaceRequest *place = scoring->place;
    const ScoreRequest *request = scoring->request;
    const uint32_t most = problem_allowed_sites(scoring->problem);
    bool *is_given = POOL_ARRAY(&scoring->scratch, bool, most + 1);
    TRY(pool_check(&scoring->scratch));
    for (size_t i = 0; i < request->given.count; i++) {
        is_given[request->given.items[i].sites.count] = true;
    }
    size_t searches = scoring->problem->loads ? request->given.count : 0;
    for (uint32_t k = 1; k <= most; k++) {
        const bool is_asked =
            request->methods->count > 0 && k >= place->first_k && k <= place->last_k;
        searches += is_asked ? 1 + request->methods->count : is_given[k];
    }
    if (any_size(scoring)) {
        searches = 1 + request->methods->count;
    }
    scoring->placer->schedule.shares_left = searches > 0 ? searches * place->objectives.count : 1;
    return NULL;
}

Error *score_network(Pool *pool, Placer *placer, const ScoreRequest *request, ScoreRows *scores,
                     Notes *skipped) {
    Scoring scoring = {.pool = pool,
                       .placer = placer,
                       .problem = placer_problem(placer),
                       .place = placer_request(placer),
                       .request = request,
                       .scores = scores,
                       .skipped = skipped};
    Error *error = find_given_rows(&scoring);
    if (!error) {
        error = share_time(&scoring);
    }
    for (size_t i = 0; !error && i < scoring.place->objectives.count; i++) {
        error = score_objective(&scoring, scoring.place->objectives.items[i]);
    }
    pool_free(&scoring.scratch);
    return error;
}
