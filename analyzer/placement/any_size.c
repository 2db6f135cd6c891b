/* Facility location chooses its own size. Any other objective is solved for each size in turn,
 * until no larger one can be better: with sites that cost 20, a score of 90 rules out five and
 * more. */
#include "placement/any_size.h"

#include "base/progress.h"
#include "base/sort.h"
#include "placement/round.h"
#include "placement/solvers.h"

/* Under --time-limit, each size gets one of this many parts of the time that is left. */
enum { PARTS_OF_TIME = 3 };

typedef struct {
    Placer *placer;
    Pool *pool;
    Round asked; /* but for its k */
    const Objective *objective;
    double least_with_all_sites; /* the part of the score that further sites never raise */
    Answer best;
    double bound;   /* over the sizes tried */
    bool is_unsure; /* some size may have a placement, though none was found */
} Sizing;

static Term term_of(const Objective *objective, size_t i) {
    return objective->term_count > 0 ? objective->terms[i] : (Term){objective, 1};
}

static size_t terms_in(const Objective *objective) {
    return objective->term_count > 0 ? objective->term_count : 1;
}

static Error *score_all_sites(Sizing *sizing) {
    const Problem *problem = &sizing->placer->problem;
    const uint32_t allowed = problem_allowed_sites(problem);
    const uint32_t *picks = index_range(sizing->pool, allowed);
    uint32_t *rows = POOL_ARRAY(sizing->pool, uint32_t, allowed);
    TRY(pool_check(sizing->pool));
    (void)problem_placement(problem, picks, problem->free_rows.count, rows);
    for (size_t i = 0; i < terms_in(sizing->objective); i++) {
        const Term term = term_of(sizing->objective, i);
        const Objective *falling =
            objective_never_rises(term.objective) ? term.objective : term.objective->beneath;
        double score = 0;
        if (falling && term.factor > 0) {
            TRY(placement_value(problem, rows, allowed, falling, &score));
        }
        sizing->least_with_all_sites += term.factor * score;
    }
    return NULL;
}

/* The part of a score that is sure to grow with the size, at k. */
static double rising_part(const Problem *problem, const Objective *objective, uint32_t k) {
    double least = 0;
    for (size_t i = 0; i < terms_in(objective); i++) {
        const Term term = term_of(objective, i);
        if (term.objective->least) {
            least += term.factor * term.objective->least(problem, k);
        }
    }
    return least;
}

/* For all placements of k sites or more; infinite where none keeps to a budget. */
static double bound_from(const Sizing *sizing, uint32_t k) {
    const Problem *problem = &sizing->placer->problem;
    for (size_t i = 0; i < problem->limits.count; i++) {
        const Limit limit = problem->limits.items[i];
        if (!limit_allows(limit, rising_part(problem, limit.objective, k))) {
            return INFINITY;
        }
    }
    return sizing->least_with_all_sites + rising_part(problem, sizing->objective, k);
}

static Error *try_size(Sizing *sizing, Pool *scratch, uint32_t k) {
    Round round = sizing->asked;
    round.pool = scratch;
    round.k = k;
    TRY(round_solve(sizing->placer, &round));
    const Answer *answer = &round.answers[0];
    if (answer->outcome != OUTCOME_IMPOSSIBLE) {
        sizing->bound = fmin(sizing->bound, fmax(answer->bound, bound_from(sizing, k)));
    }
    sizing->is_unsure |= answer->outcome == OUTCOME_NONE_FOUND;
    Answer *best = &sizing->best;
    if (answer->outcome == OUTCOME_FOUND &&
        (best->k == 0 || clearly_less(answer->value, best->value))) {
        *best = (Answer){.method = answer->method,
                         .k = k,
                         .rows = pool_copy(sizing->pool, answer->rows, k, sizeof *answer->rows),
                         .value = answer->value,
                         .bound = NAN};
    }
    return pool_check(sizing->pool);
}

static Error *try_sizes(Sizing *sizing) {
    Placer *placer = sizing->placer;
    const Problem *problem = &placer->problem;
    const uint32_t allowed = problem_allowed_sites(problem);
    const size_t later_shares = placer->schedule.shares_left - 1;
    const double started_s = clock_seconds();
    const double deadline_s =
        started_s + (placer->request.deadline_s - started_s) / (double)(later_shares + 1);
    TRY(score_all_sites(sizing));
    for (uint32_t k = problem_fewest_sites(problem); k <= allowed; k++) {
        const double bound = bound_from(sizing, k);
        const bool has_answer = sizing->best.k > 0;
        if (isinf(bound) || (has_answer && !clearly_less(bound, sizing->best.value))) {
            break;
        }
        if (clock_seconds() >= deadline_s && (has_answer || sizing->is_unsure)) {
            sizing->bound = fmin(sizing->bound, bound);
            break;
        }
        if (objective_is_defined(sizing->objective, &problem->terms, k)) {
            Pool scratch = {0};
            placer->schedule.shares_left = PARTS_OF_TIME * (later_shares + 1);
            Error *error = try_size(sizing, &scratch, k);
            pool_free(&scratch);
            TRY(error);
        }
        progress_report("trying each size", (double)k / allowed, started_s);
    }
    progress_report("trying each size", 1, started_s);
    placer->schedule.shares_left = later_shares > 0 ? later_shares : 1;
    return NULL;
}

/* A local search has no bound of its own. */
static Error *solve_at_once(Placer *placer, Pool *pool, const Round *asked, Answer *answer) {
    const Objective *objective = asked->objectives.items[0];
    const Method method = asked->asked == METHOD_AUTO ? METHOD_EXACT : asked->asked;
    const Budget budget = schedule_solving(&placer->schedule, objective, method, asked->asked);
    Answer bounded = {.bound = NAN};
    if (method != METHOD_EXACT && asked->bounds_heuristics) {
        const Attempt bounding =
            placer_attempt(placer, K_ANY, objective, METHOD_EXACT, budget_for_bound(budget));
        TRY(solver_run(pool, &placer->problem, &bounding, &bounded));
    }
    const Attempt attempt = placer_attempt(placer, K_ANY, objective, method, budget);
    TRY(solver_run(pool, &placer->problem, &attempt, answer));
    answer_raise_bound(answer, bounded.bound);
    return NULL;
}

Error *any_size_solve(Placer *placer, Pool *pool, const Objective *objective, Method method,
                      bool bounds_heuristics, Answer *answer) {
    Sizing sizing = {.placer = placer,
                     .pool = pool,
                     .asked = {.asked = method,
                               .objectives = objective_alone(objective),
                               .bounds_heuristics = bounds_heuristics},
                     .objective = objective,
                     .best = {.method = method == METHOD_AUTO ? METHOD_EXACT : method,
                              .value = NAN,
                              .bound = NAN,
                              .outcome = OUTCOME_NONE_FOUND},
                     .bound = INFINITY};
    const Solver *solver = solver_for(&placer->problem, objective);
    const bool suits_solver =
        method == METHOD_AUTO || method == METHOD_EXACT || method == METHOD_LOCAL_SEARCH;
    if (solver && solver->chooses_size && suits_solver) {
        return solve_at_once(placer, pool, &sizing.asked, answer);
    }
    TRY(try_sizes(&sizing));
    *answer = sizing.best;
    if (answer->k == 0 && !sizing.is_unsure) {
        answer->outcome = OUTCOME_IMPOSSIBLE;
        answer->proven = true;
    }
    answer_raise_bound(answer, sizing.bound);
    return NULL;
}
