/* A placement's regret in a run is its score there less that of the run's own best placement. */
#include "placement/runs.h"

#include "analysis/cautions.h"
#include "base/text.h"
#include "placement/objectives/list.h"
#include "placement/placer.h"

/* The placements that stay fixed over the runs. */
typedef enum { FIXED_BEST, FIXED_EVALUATED, FIXED_COUNT } Fixed;
static const char *const FIXED_NAMES[FIXED_COUNT] = {"best", "evaluated"};

/* Of one question in one run. A score is NaN where the limits or capacities are not met. */
typedef struct {
    double best;
    double fixed[FIXED_COUNT];
    uint32_t k; /* of the best; 0 where there is none */
    bool proven;
} RunScores;

/* A row of `best` that has a placement. */
typedef struct {
    uint32_t k;       /* or K_ANY */
    size_t objective; /* a position in the request */
    const char *unit;
    double given;               /* the best score of the network as given */
    NodeSet fixed[FIXED_COUNT]; /* the evaluated one may be empty */
    RunScores *scores;          /* by run */
    uint32_t *best_nodes;       /* run * most_sites + i */
    uint32_t most_sites;
} Question;

typedef struct {
    const Topology *topology;
    PlaceRequest request; /* of each run */
    Question *questions;
    size_t count;
    uint32_t runs;
} Stability;

/* Regret needs the optimum, which a constructive heuristic or a baseline does not seek. */
static Method method_of_runs(Method asked) {
    const bool seeks_optimum =
        asked == METHOD_EXHAUSTIVE || asked == METHOD_EXACT || asked == METHOD_LOCAL_SEARCH;
    return seeks_optimum ? asked : METHOD_AUTO;
}

static PlaceRequest request_of_runs(PlaceRequest request, const Table *best) {
    request.method = method_of_runs(request.method);
    request.pareto = false;
    request.host = (Host){0};
    if (!isnan(request.max_latency_ms)) {
        request.limits = (Limits){{{&OBJECTIVE_LATENCY_WORST, request.max_latency_ms}}, 1};
        request.max_latency_ms = NAN;
    }
    if (request.first_k == 0) {
        request.first_k = (uint32_t)table_number(best, 0, "k");
        request.last_k = request.first_k;
    }
    return request;
}

static Error *read_sites(Pool *pool, const Topology *topology, const Table *best, size_t row,
                         NodeSet *sites) {
    const uint32_t k = (uint32_t)table_number(best, row, "k");
    uint32_t *nodes = POOL_ARRAY(pool, uint32_t, k);
    TRY(pool_check(pool));
    const char *list = table_text(best, row, "controllers");
    for (uint32_t i = 0; i < k; i++) {
        const size_t length = text_node_length(list);
        TRY(topology_find_node(topology, text_node_name(pool, list, length), &nodes[i]));
        list += length + 1;
    }
    *sites = (NodeSet){nodes, k};
    return NULL;
}

static Error *add_question(Pool *pool, Stability *work, const Table *best, size_t row) {
    const PlaceRequest *request = &work->request;
    Question *question = &work->questions[work->count++];
    TRY(read_sites(pool, work->topology, best, row, &question->fixed[FIXED_BEST]));
    question->fixed[FIXED_EVALUATED] = request->terms.evaluated;
    question->k = request->first_k == K_ANY ? K_ANY : question->fixed[FIXED_BEST].count;
    question->most_sites = question->k == K_ANY ? work->topology->node_count : question->k;
    question->unit = table_text(best, row, "unit");
    question->given = table_number(best, row, "best");
    while (!same_text(request->objectives.items[question->objective]->name,
                      table_text(best, row, "objective"))) {
        question->objective++;
    }
    const double bytes_a_run =
        (double)(sizeof(RunScores) + question->most_sites * sizeof(uint32_t));
    TRY(memory_require(bytes_a_run * work->runs * (double)best->row_count,
                       "keeping each run's best placement", "lower --runs"));
    question->scores = POOL_ARRAY(pool, RunScores, work->runs);
    question->best_nodes = POOL_ARRAY(pool, uint32_t, (size_t)work->runs * question->most_sites);
    return pool_check(pool);
}

static double feasible_score(const Answer *answer) {
    return answer->outcome == OUTCOME_FOUND ? answer->value : NAN;
}

static bool is_settled(const Answer *answer) {
    return answer->proven || answer->outcome == OUTCOME_IMPOSSIBLE;
}

static Error *answer_question(Placer *placer, Pool *pool, const Question *question, size_t run) {
    const Objective *objective = placer_request(placer)->objectives.items[question->objective];
    RunScores *scores = &question->scores[run];
    Answer best;
    TRY(placer_solve(placer, pool, question->k, objective, placer_request(placer)->method, &best));
    scores->proven = is_settled(&best);
    for (Fixed fixed = 0; fixed < FIXED_COUNT && question->fixed[fixed].count > 0; fixed++) {
        Answer held;
        TRY(placer_evaluate_nodes(placer, pool, question->fixed[fixed], objective, &held));
        scores->fixed[fixed] = feasible_score(&held);
        scores->proven &= is_settled(&held);
        /* The first answer wins a tie, and may beat a search that proved nothing. Evaluated sites
         * cannot stand in so, as they need not be allowed. */
        if (fixed == FIXED_BEST && held.outcome == OUTCOME_FOUND &&
            !clearly_less(feasible_score(&best), held.value)) {
            best = held;
        }
    }
    scores->best = feasible_score(&best);
    scores->k = best.outcome == OUTCOME_FOUND ? best.k : 0;
    for (uint32_t i = 0; i < scores->k; i++) {
        question->best_nodes[run * question->most_sites + i] =
            placer_problem(placer)->sites.nodes[best.rows[i]];
    }
    return NULL;
}

static Error *answer_run(void *context, Pool *pool, const Network *network, size_t run) {
    const Stability *work = context;
    Results unused_notes = {.pool = pool};
    Placer *placer = NULL;
    TRY(placer_open(pool, network, &work->request, &unused_notes, &placer));
    for (size_t i = 0; i < work->count; i++) {
        Pool scratch = {0};
        Error *error = answer_question(placer, &scratch, &work->questions[i], run);
        pool_free(&scratch);
        TRY(error);
    }
    return NULL;
}

/* NaN where either score is. */
static double regret_of(const RunScores *scores, Fixed fixed) {
    const double score = scores->fixed[fixed];
    if (isnan(score - scores->best) || clearly_less(scores->best, score) ||
        clearly_less(score, scores->best)) {
        return score - scores->best;
    }
    return 0;
}

typedef struct {
    uint32_t count;
    double sum;
    double worst; /* NaN at first */
} Regrets;

static void regrets_add(Regrets *regrets, double regret) {
    *regrets = (Regrets){regrets->count + 1, regrets->sum + regret, fmax(regrets->worst, regret)};
}

static Cell mean_cell(Regrets regrets) {
    return regrets.count > 0 ? cell_real(regrets.sum / regrets.count) : cell_empty();
}

static Cell sites_cell(Pool *pool, const Stability *work, NodeSet sites) {
    return sites.count > 0
               ? cell_text(topology_node_list(pool, work->topology, sites.nodes, sites.count))
               : cell_empty();
}

static Cell objective_cell(const Stability *work, const Question *question) {
    return cell_text(work->request.objectives.items[question->objective]->name);
}

static void add_stability_row(Pool *pool, const Stability *work, const Question *question,
                              Fixed fixed, Table *table) {
    Regrets in_unit = {.worst = NAN};
    Regrets in_pct = {.worst = NAN};
    uint32_t feasible = 0;
    uint32_t wins = 0;
    bool proven = true;
    for (uint32_t run = 0; run < work->runs; run++) {
        const RunScores *scores = &question->scores[run];
        const double regret = regret_of(scores, fixed);
        const bool is_feasible = !isnan(scores->fixed[fixed]);
        proven &= scores->proven;
        feasible += is_feasible;
        wins += is_feasible && !(regret > 0);
        if (!isnan(regret)) {
            regrets_add(&in_unit, regret);
            /* Over a best of 0 it is infinite, which leaves the cells empty. */
            regrets_add(&in_pct, regret == 0 ? 0 : 100 * regret / scores->best);
        }
    }
    TABLE_ROW(table, cell_int(question->fixed[fixed].count), objective_cell(work, question),
              cell_text(FIXED_NAMES[fixed]), cell_int(work->runs),
              cell_real(100.0 * wins / work->runs), mean_cell(in_unit), cell_real(in_unit.worst),
              cell_text(question->unit), mean_cell(in_pct), cell_real(in_pct.worst),
              cell_real(100.0 * feasible / work->runs), cell_int(proven),
              sites_cell(pool, work, question->fixed[fixed]));
}

static void add_run_rows(Pool *pool, const Stability *work, const Question *question,
                         Table *table) {
    for (size_t run = 0; run < work->runs; run++) {
        const RunScores *scores = &question->scores[run];
        const NodeSet sites = {question->best_nodes + run * question->most_sites, scores->k};
        const uint32_t k = question->k == K_ANY ? scores->k : question->k;
        TABLE_ROW(table, cell_count(run + 1), k > 0 ? cell_int(k) : cell_empty(),
                  objective_cell(work, question), cell_real(scores->best),
                  cell_real(regret_of(scores, FIXED_BEST)), cell_text(question->unit),
                  cell_int(scores->proven), sites_cell(pool, work, sites));
    }
}

static void add_tables(Pool *pool, const Stability *work, Results *results) {
    Table *stability =
        results_add(results, "stability",
                    "k:int objective:text placement:text runs:int stays_best_pct mean_regret "
                    "worst_regret unit:text "
                    "mean_regret_pct worst_regret_pct feasible_pct proven:int controllers:text");
    Table *runs = results_add(
        results, "runs",
        "run:int k:int objective:text best regret unit:text proven:int controllers:text");
    for (const Question *question = work->questions; question < work->questions + work->count;
         question++) {
        for (Fixed fixed = 0; fixed < FIXED_COUNT && question->fixed[fixed].count > 0; fixed++) {
            add_stability_row(pool, work, question, fixed, stability);
        }
        add_run_rows(pool, work, question, runs);
    }
    RESULTS_NOTE(results, "over-runs",
                 "the tables 'stability' (how often a placement stays best, and its regret) and "
                 "'runs' are over "
                 "the runs; the others are of the network as given");
    for (size_t row = 0; row < stability->row_count; row++) {
        if (table_number(stability, row, "proven") == 0) {
            RESULTS_WARN(results, "runs-unproven",
                         "the best placement of some runs is not proven, so a regret may be larger "
                         "than 'stability' says");
        }
    }
}

static Error *check_ranges(Pool *pool, const Stability *work, double level, Results *results) {
    double *best = POOL_ARRAY(pool, double, work->runs);
    TRY(pool_check(pool));
    RangeCheck check = {.results = results};
    for (size_t i = 0; i < work->count; i++) {
        const Question *question = &work->questions[i];
        for (uint32_t run = 0; run < work->runs; run++) {
            best[run] = question->scores[run].best;
        }
        const char *name = pool_format(pool, "the best %s", objective_cell(work, question).text);
        const char *place =
            question->k == K_ANY ? "at any k" : pool_format(pool, "at k = %u", question->k);
        range_check_add(&check, (RangedFigure){name, place, question->unit, question->given,
                                               range_of(best, work->runs, level, best)});
    }
    range_check_warn(&check);
    return pool_check(pool);
}

static Error *add_runs(Pool *pool, const Network *network, const PlaceRequest *request,
                       const Sampling *sampling, Results *results) {
    const Table *best = results_find(results, "best");
    Stability work = {.topology = network->topology,
                      .request = request_of_runs(*request, best),
                      .questions = POOL_ARRAY(pool, Question, best->row_count),
                      .runs = sampling->runs};
    TRY(pool_check(pool));
    for (size_t row = 0; row < best->row_count; row++) {
        if (table_cell(best, row, "controllers").type != CELL_EMPTY) {
            TRY(add_question(pool, &work, best, row));
        }
    }
    TRY(sampling_each_run(network, sampling, answer_run, &work));
    add_tables(pool, &work, results);
    return check_ranges(pool, &work, sampling->level, results);
}

Error *place_add_runs(const Network *network, const PlaceRequest *request, const Sampling *sampling,
                      Results *results) {
    Pool pool = {0};
    Error *error = add_runs(&pool, network, request, sampling, results);
    pool_free(&pool);
    TRY(error);
    return results_check(results);
}
