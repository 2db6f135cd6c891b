#include "placement/side_constraints/least_k.h"

#include "base/progress.h"
#include "base/sort.h"
#include "placement/constraints.h"
#include "placement/side_constraints/solve.h"

/* Of the time left, and of the whole effort. */
static const double PROBE_SHARE = 0.25;
/* For each count, once the effort is used up. */
static const double LEAST_PROBE_EFFORT = 2e7;

typedef struct {
    Pool *pool;
    const Problem *problem;
    Attempt attempt;
    uint32_t allowed; /* sites */
    CoverCuts *cuts;
    LeastK *least;
} Counting;

static Error *probe(Counting *counting, uint32_t k, AnswerOutcome *outcome) {
    Budget *whole = &counting->attempt.budget;
    Attempt attempt = counting->attempt;
    attempt.k = k;
    attempt.budget = budget_share(*whole, PROBE_SHARE);
    attempt.budget.operations = fmax(attempt.budget.operations, LEAST_PROBE_EFFORT);
    Answer answer;
    TRY(limited_find_any(counting->pool, counting->problem, &attempt, counting->cuts, &answer));
    *outcome = answer.outcome;
    if (answer.outcome == OUTCOME_FOUND) {
        counting->least->k = k;
        counting->least->rows = answer.rows;
    }
    if (answer.outcome == OUTCOME_NONE_FOUND) {
        whole->operations *= 1 - PROBE_SHARE;
    }
    return NULL;
}

/* A limit on a score that never rises is out of reach if every site together misses it. */
static Error *require_reachable(const Counting *counting, const uint32_t *every_row) {
    const Problem *problem = counting->problem;
    for (size_t i = 0; i < problem->limits.count; i++) {
        const Limit limit = problem->limits.items[i];
        if (!objective_never_rises(limit.objective)) {
            continue;
        }
        double score = NAN;
        TRY(placement_value(problem, every_row, counting->allowed, limit.objective, &score));
        if (!limit_allows(limit, score)) {
            return error_new("impossible: even with a controller at every allowed site, %s is "
                             "%.9g %s; raise --at-most or allow more sites",
                             limit.objective->name, score,
                             objective_unit(limit.objective, problem));
        }
    }
    return NULL;
}

static bool more_never_hurt(const Limits *limits) {
    for (size_t i = 0; i < limits->count; i++) {
        if (!objective_never_rises(limits->items[i].objective)) {
            return false;
        }
    }
    return true;
}

/* Doubles the count until it is enough, and then halves the range. */
static Error *bisect(Counting *counting) {
    LeastK *least = counting->least;
    for (uint32_t low = least->least_k; low < least->k;) {
        if (least->k < counting->allowed && budget_time_is_up(&counting->attempt.budget)) {
            break;
        }
        const uint32_t middle = low + (least->k - low) / 2;
        const uint32_t k = middle < 2 * low ? middle : 2 * low;
        AnswerOutcome outcome = OUTCOME_NONE_FOUND;
        TRY(probe(counting, k, &outcome));
        if (outcome != OUTCOME_FOUND) {
            low = k + 1;
        }
        if (outcome == OUTCOME_IMPOSSIBLE) {
            least->least_k = low;
        }
    }
    return NULL;
}

/* Where a further controller may break a limit, one count says nothing of another. */
static Error *try_each(Counting *counting) {
    LeastK *least = counting->least;
    const double started_s = clock_seconds();
    for (uint32_t k = least->least_k; k <= counting->allowed && !least->rows; k++) {
        AnswerOutcome outcome = OUTCOME_NONE_FOUND;
        TRY(probe(counting, k, &outcome));
        if (outcome == OUTCOME_IMPOSSIBLE && least->least_k == k) {
            least->least_k++;
        }
        if (budget_time_is_up(&counting->attempt.budget)) {
            break;
        }
        progress_report("adding controllers", least->rows ? 1 : (double)k / counting->allowed,
                        started_s);
    }
    return NULL;
}

Error *least_k_find(Pool *pool, const Problem *problem, const Attempt *attempt, LeastK *least) {
    const uint32_t free_sites = problem->free_rows.count;
    Counting counting = {.pool = pool,
                         .problem = problem,
                         .attempt = *attempt,
                         .allowed = free_sites + problem->required_rows.count,
                         .cuts = cover_cuts_make(pool, free_sites),
                         .least = least};
    const uint32_t *every_pick = index_range(pool, counting.allowed);
    uint32_t *every_row = POOL_ARRAY(pool, uint32_t, counting.allowed);
    TRY(pool_check(pool));
    (void)problem_placement(problem, every_pick, free_sites, every_row);
    TRY(require_reachable(&counting, every_row));
    *least = (LeastK){.least_k = attempt->k};
    if (more_never_hurt(&problem->limits)) {
        least->k = counting.allowed;
        least->rows = every_row;
        return bisect(&counting);
    }
    TRY(try_each(&counting));
    if (!least->rows && least->least_k > counting.allowed) {
        return error_new("impossible: no number of controllers has %s; raise --at-most or allow "
                         "more sites",
                         limits_text(pool, problem));
    }
    return NULL;
}
