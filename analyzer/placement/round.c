#include "placement/round.h"

#include "placement/solvers.h"

/* A placement that is known to meet the constraints, or else a quick one. Under capacities, none is
 * quick. */
static Error *answer_without_search(Placer *placer, Pool *pool, Attempt attempt, Answer *answer) {
    RESULTS_WARN(placer->results, "search-left-out",
                 "the time ran out before some searches began, so their rows may be far from the "
                 "best; raise --time-limit, or ask for fewer k or objectives");
    const Answer *known = attempt.known;
    *answer = (Answer){
        .method = attempt.method, .k = attempt.k, .value = NAN, .outcome = OUTCOME_NONE_FOUND};
    if (known) {
        Placed placed;
        TRY(placer_assign(placer, (RowSet){known->rows, known->k}, known->master, &placed));
        answer->rows = pool_copy(pool, known->rows, known->k, sizeof *known->rows);
        answer->master = known->master;
        answer->value = objective_score(attempt.objective, &placed);
        answer->outcome = OUTCOME_FOUND;
    } else if (!placer->problem.loads) {
        attempt.method = METHOD_FARTHEST_FIRST;
        TRY(solver_run(pool, &placer->problem, &attempt, answer));
    }
    answer_raise_bound(answer, 0);
    return pool_check(pool);
}

static Error *solve(Placer *placer, const Round *round, const Objective *objective, Method method,
                    Answer *answer) {
    const Problem *problem = &placer->problem;
    const bool is_auto = round->asked == METHOD_AUTO;
    const Budget budget = schedule_solving(&placer->schedule, objective, method, round->asked);
    const bool is_overdue = schedule_is_overdue(&placer->schedule);
    if (is_overdue && !method_is_constructive(method)) {
        return answer_without_search(placer, round->pool,
                                     placer_attempt(placer, round->k, objective, method, budget),
                                     answer);
    }
    double bound = is_overdue ? 0 : NAN;
    const bool has_own_bound =
        method == METHOD_EXACT || (problem->loads && !method_is_constructive(method));
    if (!has_own_bound && !is_overdue && (is_auto || round->bounds_heuristics)) {
        /* Free masters can beat the nearest ones where there is a barrier, but not beneath it. */
        const Objective *relaxed =
            problem->loads && objective->barrier ? objective->beneath : objective;
        const Attempt bounding =
            placer_attempt(placer, round->k, relaxed, method, budget_for_bound(budget));
        TRY(method_lower_bound(problem, &bounding, &bound));
    }
    const Attempt attempt = placer_attempt(placer, round->k, objective, method, budget);
    TRY(solver_run(round->pool, problem, &attempt, answer));
    answer_raise_bound(answer, bound);
    if (is_auto && isinf(placer->request.deadline_s) && !answer->proven) {
        const char *advice = pool_format(round->pool, "; %s--time-limit SECONDS searches longer",
                                         placer->request.brief ? "place " : "");
        RESULTS_NOTE(placer->results, "fixed-effort",
                     "where proven is 0, the search stopped at a fixed effort%s",
                     placer->request.refuses_time_limit ? "" : advice);
    }
    return NULL;
}

/* A quick answer ahead of the enumeration, which needs a guess at the best. It stands, with its
 * bound, if the time runs out. */
static Error *guess_best(Placer *placer, Round *round, size_t column, Budget budget) {
    const Problem *problem = &placer->problem;
    const Objective *objective = round->enumerated.items[column];
    const Solver *solver = solver_for(problem, objective);
    const bool has_exact = solver && (solver->outruns_enumeration || problem->limits.count > 0);
    const Method method = has_exact ? METHOD_EXACT : METHOD_LOCAL_SEARCH;
    const Attempt attempt =
        placer_attempt(placer, round->k, objective, method,
                       budget_for_guess(problem, &round->enumerated, round->k, budget));
    Answer *answer = round->enumerated_answers[column];
    if (schedule_is_overdue(&placer->schedule)) {
        return answer_without_search(placer, round->pool, attempt, answer);
    }
    TRY(solver_run(round->pool, problem, &attempt, answer));
    if (!isnan(answer->bound) || answer->proven || !isfinite(budget.deadline_s)) {
        return NULL;
    }
    const Attempt bounding = {
        .k = round->k,
        .objective = objective,
        .budget = budget_for_enumeration_bound(problem, &round->enumerated, round->k, budget)};
    return method_lower_bound(problem, &bounding, &answer->bound);
}

static Error *take_enumerated_best(const Problem *problem, Round *round, size_t column) {
    const Enumerated *enumerated = &round->enumeration;
    const ScoreTally *score = &enumerated->tally.scores[column];
    Answer *answer = round->enumerated_answers[column];
    const bool is_better =
        answer->outcome != OUTCOME_FOUND || clearly_less(score->best, answer->value);
    if (enumerated->tally.placements == 0) {
        if (enumerated->complete) {
            answer->outcome = OUTCOME_IMPOSSIBLE;
        }
    } else if (enumerated->complete || is_better) {
        answer->outcome = OUTCOME_FOUND;
        enumeration_placement(enumerated->enumeration, score->best_rank, answer->rows);
        TRY(placement_value(problem, answer->rows, round->k, round->enumerated.items[column],
                            &answer->value));
    }
    answer->method = METHOD_EXHAUSTIVE;
    answer->proven = enumerated->complete || answer->outcome == OUTCOME_IMPOSSIBLE;
    answer->bound = answer->proven ? answer->value : fmin(answer->bound, answer->value);
    return NULL;
}

static Error *enumerate(Placer *placer, Round *round, bool keeps_front) {
    const Budget budget = schedule_enumeration(&placer->schedule, &round->enumerated);
    double guesses[MOST_OBJECTIVES];
    for (size_t i = 0; i < round->enumerated.count; i++) {
        TRY(guess_best(placer, round, i, budget));
        const Answer *guess = round->enumerated_answers[i];
        guesses[i] = guess->outcome == OUTCOME_FOUND ? guess->value : 0;
    }
    const ExhaustiveRequest request = {.objectives = round->enumerated,
                                       .k = round->k,
                                       .guesses = guesses,
                                       .keeps_front = keeps_front,
                                       .deadline_s = budget.deadline_s};
    Enumerated *enumerated = &round->enumeration;
    TRY(exhaustive_run(round->pool, &placer->problem, &request, &placer->request.host, enumerated));
    for (size_t i = 0; i < round->enumerated.count; i++) {
        TRY(take_enumerated_best(&placer->problem, round, i));
    }
    if (!enumerated->complete) {
        RESULTS_WARN(placer->results, "listing-cut-short",
                     "the time ran out with %.3g %% of the placements of %u listed",
                     100 * (double)enumerated->tally.chunks_done /
                         (double)enumeration_chunks(enumerated->enumeration),
                     round->k);
    }
    return NULL;
}

/* Under capacities, whether any placement exists does not depend on the objective. So each starts
 * from the one before, or shares its failure. */
static Error *solve_after(Placer *placer, const Round *round, size_t i, Method method,
                          Answer *answer) {
    const Answer *known = placer->known;
    if (placer->problem.loads && i > 0 && !method_is_constructive(method)) {
        if (round->answers[i - 1].outcome != OUTCOME_FOUND) {
            *answer = round->answers[i - 1];
            answer->method = method;
            return NULL;
        }
        placer->known = &round->answers[i - 1];
    }
    Error *error = solve(placer, round, round->objectives.items[i], method, answer);
    placer->known = known;
    return error;
}

Error *round_solve(Placer *placer, Round *round) {
    Method methods[MOST_OBJECTIVES] = {METHOD_AUTO};
    /* Ranks of a cluster enumerate together, so none may stay out by its own clock. */
    const bool skips_enumeration =
        placer->request.host.ranks <= 1 && schedule_is_overdue(&placer->schedule);
    for (size_t i = 0; i < round->objectives.count; i++) {
        const Objective *objective = round->objectives.items[i];
        methods[i] = schedule_method(&placer->schedule, &round->objectives, objective, round->k,
                                     round->insists_on_solver ? METHOD_EXACT : round->asked);
        if (methods[i] == METHOD_EXHAUSTIVE && skips_enumeration) {
            methods[i] = METHOD_EXACT; /* which `solve` leaves out in its turn */
        }
        if (methods[i] == METHOD_EXHAUSTIVE) {
            round->enumerated_answers[round->enumerated.count] = &round->answers[i];
            round->enumerated.items[round->enumerated.count++] = objective;
        }
    }
    const bool enumerates_all = round->enumerated.count == round->objectives.count;
    if (round->wants_front && !enumerates_all) {
        placer->schedule.shares_left++;
    }
    if (round->enumerated.count > 0) {
        TRY(enumerate(placer, round, round->wants_front && enumerates_all));
    }
    for (size_t i = 0; i < round->objectives.count; i++) {
        if (methods[i] != METHOD_EXHAUSTIVE) {
            TRY(solve_after(placer, round, i, methods[i], &round->answers[i]));
        }
    }
    return NULL;
}
