#include "placement/pareto.h"

#include "placement/heuristics/front_search.h"

static Error *add_enumerated_front(Round *round, const PlaceTables *tables) {
    Enumerated *enumerated = &round->enumeration;
    Front *front = &enumerated->tally.front;
    uint32_t *rows = POOL_ARRAY(round->pool, uint32_t, round->k);
    TRY(pool_check(round->pool));
    front_sort(front);
    for (size_t i = 0; i < front->count; i++) {
        const uint64_t ties = enumerated->complete ? front->points[i].ties : 0;
        enumeration_placement(enumerated->enumeration, front->points[i].tag, rows);
        TRY(place_tables_add_point(tables, rows, round->k, &round->objectives, ties));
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
            answer_raise_bound(answer, answer->bound);
        }
    }
    return NULL;
}

static Error *add_searched_front(Placer *placer, Round *round, const PlaceTables *tables) {
    const Problem *problem = &placer->problem;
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
                                      .seed = placer->request.seed,
                                      .restarts = random_starts,
                                      .budget = schedule_front_search(&placer->schedule)};
    TRY(search_front(&request, &round->objectives, &archive, &front));
    front_sort(&front);
    for (size_t i = 0; i < front.count; i++) {
        (void)problem_placement(problem, archive.picks + front.points[i].tag * picked, picked,
                                rows);
        TRY(place_tables_add_point(tables, rows, k, &round->objectives, 0));
        TRY(improve_answers(problem, round, &front.points[i], rows));
    }
    RESULTS_NOTE(placer->results, "approximate-front",
                 "the front for k = %u is approximate: it comes from a search, not from listing "
                 "every placement",
                 k);
    return NULL;
}

Error *pareto_add(Placer *placer, Round *round, const PlaceTables *tables) {
    if (round->enumerated.count == round->objectives.count) {
        return add_enumerated_front(round, tables);
    }
    return add_searched_front(placer, round, tables);
}
