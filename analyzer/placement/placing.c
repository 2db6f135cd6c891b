/* For each k: one enumeration for all the objectives that are listed, a solver for each of the
 * others, and then the front. */
#include "placement/placing.h"

#include "placement/cloud.h"
#include "placement/constraints.h"
#include "placement/heuristics/front_search.h"
#include "placement/objectives/list.h"
#include "placement/scorer.h"
#include "placement/side_constraints/solve.h"

/* The work on one k. */
typedef struct {
    Pool *pool;
    uint32_t k;
    Objectives objectives; /* those that have a score at this k */
    Method methods[MOST_OBJECTIVES];
    Answer answers[MOST_OBJECTIVES];
    Objectives listed; /* those of them that are enumerated */
    Answer *listed_answers[MOST_OBJECTIVES];
    Enumerated enumerated;
} Round;

Attempt placing_attempt(const Placing *placing, uint32_t k, const Objective *objective,
                        Method method, Budget budget) {
    return (Attempt){.k = k,
                     .objective = objective,
                     .method = method,
                     .seed = placing->request->seed,
                     .restarts = placing->request->restarts,
                     .budget = budget};
}

Error *placing_solve(Pool *pool, Placing *placing, uint32_t k, const Objective *objective,
                     Method method, Answer *answer) {
    const bool is_auto = placing->request->method == METHOD_AUTO;
    const bool is_timed = isfinite(placing->request->deadline_s);
    const Budget budget = schedule_solving(&placing->schedule, objective, method);
    double floor = NAN;
    if (method != METHOD_EXACT && (is_auto || is_timed)) {
        const Attempt bounding =
            placing_attempt(placing, k, objective, method, budget_for_floor(budget));
        TRY(method_floor(placing->problem, &bounding, &floor));
    }
    const Attempt attempt = placing_attempt(placing, k, objective, method, budget);
    TRY(limited_run(pool, placing->problem, &attempt, placing->least.rows, answer));
    if (!isnan(floor) && answer->outcome != OUTCOME_IMPOSSIBLE) {
        answer->bound = fmin(floor, answer->value);
    }
    if (is_auto && !is_timed && !answer->proven) {
        RESULTS_NOTE(placing->results, "fixed-effort",
                     "where proven is 0, the search stopped at a fixed "
                     "effort; place --time-limit SECONDS searches longer");
    }
    return NULL;
}

/* A quick answer ahead of the enumeration, which needs a guess at the best. It stands, with its
 * bound, if the time runs out. */
static Error *guess_best(const Placing *placing, Round *round, size_t column, Budget budget) {
    const Problem *problem = placing->problem;
    const Objective *objective = round->listed.items[column];
    const bool has_exact = objective->separable || problem->limits.count > 0;
    const Method method = has_exact ? METHOD_EXACT : METHOD_LOCAL_SEARCH;
    const Attempt attempt =
        placing_attempt(placing, round->k, objective, method,
                        budget_for_guess(problem, &round->listed, round->k, budget));
    Answer *answer = round->listed_answers[column];
    TRY(limited_run(round->pool, problem, &attempt, placing->least.rows, answer));
    if (!isnan(answer->bound) || answer->proven || !isfinite(budget.deadline_s)) {
        return NULL;
    }
    const Attempt bounding = {
        .k = round->k,
        .objective = objective,
        .budget = budget_for_listing_floor(problem, &round->listed, round->k, budget)};
    return method_floor(problem, &bounding, &answer->bound);
}

static Error *take_listed_best(const Problem *problem, Round *round, size_t column) {
    const Enumerated *enumerated = &round->enumerated;
    const ScoreTally *score = &enumerated->tally.scores[column];
    Answer *answer = round->listed_answers[column];
    const bool is_better =
        answer->outcome != OUTCOME_FOUND || clearly_less(score->best, answer->value);
    if (enumerated->tally.placements == 0) {
        if (enumerated->complete) {
            answer->outcome = OUTCOME_IMPOSSIBLE;
        }
    } else if (enumerated->complete || is_better) {
        answer->outcome = OUTCOME_FOUND;
        enumeration_placement(enumerated->enumeration, score->best_rank, answer->rows);
        TRY(placement_value(problem, answer->rows, round->k, round->listed.items[column],
                            &answer->value));
    }
    answer->method = METHOD_EXHAUSTIVE;
    answer->proven = enumerated->complete || answer->outcome == OUTCOME_IMPOSSIBLE;
    answer->bound = answer->proven ? answer->value : fmin(answer->bound, answer->value);
    return NULL;
}

static Error *enumerate(Placing *placing, Round *round, bool keeps_front) {
    const Budget budget = schedule_listing(&placing->schedule, &round->listed);
    double guesses[MOST_OBJECTIVES];
    for (size_t i = 0; i < round->listed.count; i++) {
        TRY(guess_best(placing, round, i, budget));
        const Answer *guess = round->listed_answers[i];
        guesses[i] = guess->outcome == OUTCOME_FOUND ? guess->value : 0;
    }
    const ExhaustiveRequest request = {.objectives = round->listed,
                                       .k = round->k,
                                       .guesses = guesses,
                                       .keeps_front = keeps_front,
                                       .deadline_s = budget.deadline_s};
    Enumerated *enumerated = &round->enumerated;
    TRY(exhaustive_run(round->pool, placing->problem, &request, &placing->request->host,
                       enumerated));
    for (size_t i = 0; i < round->listed.count; i++) {
        TRY(take_listed_best(placing->problem, round, i));
    }
    if (!enumerated->complete) {
        RESULTS_WARN(placing->results, "listing-cut-short",
                     "the time ran out with %.3g %% of the placements of %u listed",
                     100 * (double)enumerated->tally.chunks_done /
                         (double)enumeration_chunks(enumerated->enumeration),
                     round->k);
    }
    return NULL;
}

static Error *add_listed_front(const Placing *placing, Round *round) {
    Enumerated *enumerated = &round->enumerated;
    Front *front = &enumerated->tally.front;
    uint32_t *rows = POOL_ARRAY(round->pool, uint32_t, round->k);
    TRY(pool_check(round->pool));
    front_sort(front);
    for (size_t i = 0; i < front->count; i++) {
        const uint64_t ties = enumerated->complete ? front->points[i].ties : 0;
        enumeration_placement(enumerated->enumeration, front->points[i].tag, rows);
        TRY(place_tables_add_point(&placing->tables, rows, round->k, &round->objectives, ties));
    }
    return NULL;
}

/* A point of a searched front may beat an objective's own answer, which then gives way. */
static Error *improve_answers(const Problem *problem, Round *round, const FrontPoint *point,
                              const uint32_t *rows) {
    for (size_t i = 0; i < round->objectives.count; i++) {
        Answer *answer = &round->answers[i];
        const bool is_beaten =
            answer->method == METHOD_LOCAL_SEARCH && point->key[i] < score_key(answer->value);
        if (is_beaten || answer->outcome == OUTCOME_NONE_FOUND) {
            answer->outcome = OUTCOME_FOUND;
            memcpy(answer->rows, rows, round->k * sizeof *rows);
            TRY(placement_value(problem, rows, round->k, round->objectives.items[i],
                                &answer->value));
        }
    }
    return NULL;
}

static Error *add_searched_front(Placing *placing, Round *round) {
    const Problem *problem = placing->problem;
    const uint32_t k = round->k;
    const size_t width = round->objectives.count;
    const uint32_t picked = k - problem->required_rows.count;
    const uint32_t random_starts = 20;
    Archive archive = {.picks = POOL_ARRAY(round->pool, uint32_t, (width * k)), .count = width};
    Front front = {.pool = round->pool, .width = width};
    uint32_t *rows = POOL_ARRAY(round->pool, uint32_t, k);
    TRY(pool_check(round->pool));
    for (size_t i = 0; i < width; i++) {
        problem_picks(problem, round->answers[i].rows, k, archive.picks + i * picked);
    }
    const HeuristicRequest request = {.problem = problem,
                                      .picked = picked,
                                      .seed = placing->request->seed,
                                      .restarts = random_starts,
                                      .budget = schedule_front_search(&placing->schedule)};
    TRY(search_front(&request, &round->objectives, &archive, &front));
    front_sort(&front);
    for (size_t i = 0; i < front.count; i++) {
        (void)problem_placement(problem, archive.picks + front.points[i].tag * picked, picked,
                                rows);
        TRY(place_tables_add_point(&placing->tables, rows, k, &round->objectives, 0));
        TRY(improve_answers(problem, round, &front.points[i], rows));
    }
    RESULTS_NOTE(placing->results, "approximate-front",
                 "the front for k = %u is approximate: it comes from a search, not from listing "
                 "every placement",
                 k);
    return NULL;
}

static void choose_objectives(const Placing *placing, Round *round) {
    const ProblemTerms *terms = &placing->problem->terms;
    for (size_t i = 0; i < placing->request->objectives.count; i++) {
        const Objective *objective = placing->request->objectives.items[i];
        /* A controller that fails at a mere site takes no switch with it, so placements differ. */
        const bool ties_break = objective == &OBJECTIVE_CUT_OFF &&
                                placing->problem->switch_count < placing->problem->node_count;
        if (objective_has_caveat(objective, terms, round->k) && !ties_break) {
            RESULTS_NOTE(placing->results, objective->caveat->note_id, "%s",
                         objective->caveat->note);
        }
        if (objective_is_defined(objective, terms, round->k)) {
            round->objectives.items[round->objectives.count++] = objective;
        }
    }
}

static void choose_methods(const Placing *placing, Round *round) {
    for (size_t i = 0; i < round->objectives.count; i++) {
        const Objective *objective = round->objectives.items[i];
        const Method method =
            schedule_method(&placing->schedule, &round->objectives, objective, round->k);
        round->methods[i] = method;
        if (method == METHOD_EXHAUSTIVE) {
            round->listed_answers[round->listed.count] = &round->answers[i];
            round->listed.items[round->listed.count++] = objective;
        }
        if (placing->request->method == METHOD_AUTO && !placing->request->brief) {
            RESULTS_NOTE(placing->results, "method-chosen", "auto chose %s for %s",
                         word_at(round->pool, METHOD_CHOICES, (int)method), objective->name);
        }
    }
}

static Error *add_answers(Placing *placing, const Round *round) {
    size_t column = 0;
    for (size_t i = 0; i < round->objectives.count; i++) {
        const bool was_listed = round->methods[i] == METHOD_EXHAUSTIVE;
        Answer answer = round->answers[i];
        /* A smaller k may do, unless that was ruled out. */
        answer.proven &= placing->least.k == placing->least.least_k;
        placing->outcomes[answer.outcome]++;
        TRY(place_tables_add_answer(&placing->tables, round->k, round->objectives.items[i], &answer,
                                    was_listed ? &round->enumerated : NULL, column));
        if (was_listed) {
            column++;
        }
    }
    return NULL;
}

Error *placing_round(Pool *pool, Placing *placing, uint32_t k) {
    Round round = {.pool = pool, .k = k};
    choose_objectives(placing, &round);
    choose_methods(placing, &round);
    const bool has_front =
        schedule_wants_front(&placing->schedule, k) && round.objectives.count > 0;
    const bool lists_front = has_front && round.listed.count == round.objectives.count;
    const bool searches_front = has_front && !lists_front;
    if (searches_front) {
        placing->schedule.shares_left++;
    }
    if (round.listed.count > 0) {
        TRY(enumerate(placing, &round, lists_front));
    }
    for (size_t i = 0; i < round.objectives.count; i++) {
        if (round.methods[i] != METHOD_EXHAUSTIVE) {
            TRY(placing_solve(pool, placing, k, round.objectives.items[i], round.methods[i],
                              &round.answers[i]));
        }
    }
    if (lists_front) {
        TRY(add_listed_front(placing, &round));
    }
    if (searches_front) {
        TRY(add_searched_front(placing, &round));
    }
    TRY(add_answers(placing, &round));
    if (has_front && round.objectives.count > 1) {
        return cloud_add(pool, &placing->tables, k, &round.objectives);
    }
    return NULL;
}
