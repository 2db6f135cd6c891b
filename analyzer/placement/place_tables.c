#include "placement/place_tables.h"

#include "placement/capacitated/loads.h"
#include "placement/constraints.h"
#include "placement/objectives/list.h"
#include "placement/objectives/reaction.h"

/* A column for each objective, such as " latency_mean_ms". */
static const char *score_columns(Pool *pool, const Problem *problem, const Objectives *objectives) {
    Text columns = {.pool = pool};
    for (size_t i = 0; i < objectives->count; i++) {
        text_format(&columns, " %s", objective_column(pool, objectives->items[i], problem));
    }
    return text_string(&columns);
}

PlaceTables place_tables_make(Placer *placer) {
    const Problem *problem = &placer->problem;
    const PlaceRequest *request = &placer->request;
    Results *results = placer->results;
    Pool *pool = results->pool;
    PlaceTables tables = {
        .placer = placer, .problem = problem, .request = request, .results = results};
    const Objectives limited = limited_objectives(&request->limits);
    tables.has_status = limited.count > 0 || problem->loads;
    const bool evaluates = request->terms.evaluated.count > 0;
    tables.names_leaders = objectives_use(&request->objectives, &OBJECTIVE_REACTION_MEAN) ||
                           objectives_use(&limited, &OBJECTIVE_REACTION_MEAN);
    const char *leader = tables.names_leaders ? " leader:text" : "";
    tables.best =
        results_add(results, "best",
                    pool_format(pool,
                                "k:int objective:text method:text best bound proven:int unit:text "
                                "controllers:text placements:int mean worst within_10_pct%s%s%s%s",
                                evaluates ? " evaluated gap gap_pct" : "",
                                tables.has_status ? " status:text" : "", leader,
                                evaluates && tables.names_leaders ? " evaluated_leader:text" : ""));
    if (request->pareto) {
        const char *columns =
            pool_format(pool, "k:int%s exact:int placements:int controllers:text%s",
                        score_columns(pool, problem, &request->objectives), leader);
        tables.pareto = results_add(results, "pareto", columns);
    }
    tables.assignment =
        results_add(results, "assignment",
                    pool_format(pool, "k:int objective:text switch:text controller:text latency_%s",
                                metric_unit(problem->terms.metric)));
    if (limited.count > 0) {
        tables.limits = results_add(results, "limits",
                                    "k:int objective:text limited:text at_most score unit:text");
    }
    if (problem->loads) {
        tables.controllers = results_add(
            results, "controllers",
            "k:int objective:text controller:text switches:int load capacity utilisation_pct");
    }
    return tables;
}

static const char *controllers_of(const PlaceTables *tables, const uint32_t *rows, uint32_t k) {
    Text list = {.pool = tables->results->pool};
    for (uint32_t i = 0; i < k; i++) {
        text_join_node(
            &list, network_name(tables->problem->network, tables->problem->sites.nodes[rows[i]]));
    }
    return text_string(&list);
}

static void add_assignment(const PlaceTables *tables, const char *label, const Placed *placed) {
    const Problem *problem = tables->problem;
    for (uint32_t node = 0; node < problem->node_count; node++) {
        const uint32_t master = placed->master[node];
        const double latency = problem_row(problem, placed->rows[master])[node];
        TABLE_ROW(tables->assignment, cell_int(placed->count), cell_text(label),
                  cell_text(network_name(problem->network, node)),
                  cell_text(network_name(problem->network, placed->nodes[master])),
                  problem->is_switch[node] ? cell_real(latency) : cell_empty());
    }
}

static void add_loads(const PlaceTables *tables, const char *label, const Placed *placed) {
    const Loads *loads = tables->problem->loads;
    for (uint32_t i = 0; i < placed->count; i++) {
        uint32_t switches = 0;
        double load = 0;
        for (uint32_t client = 0; client < loads->switches.count; client++) {
            if (placed->master[loads->switches.nodes[client]] == i) {
                switches++;
                load += loads->instance.requests[client];
            }
        }
        const double capacity = loads->capacity[placed->rows[i]];
        TABLE_ROW(tables->controllers, cell_int(placed->count), cell_text(label),
                  cell_text(network_name(tables->problem->network, placed->nodes[i])),
                  cell_int(switches), cell_real(load), cell_real(capacity),
                  cell_real(isinf(capacity) ? NAN : 100 * load / capacity));
    }
}

static Error *find_leader(const PlaceTables *tables, const uint32_t *rows, uint32_t k, Cell *cell) {
    Placed placed;
    TRY(placer_assign(tables->placer, (RowSet){rows, k}, NULL, &placed));
    *cell = cell_text(network_name(tables->problem->network, reaction_leader(&placed)));
    return NULL;
}

Error *place_tables_add_details(const PlaceTables *tables, const char *label,
                                const Answer *answer) {
    const Limits *limits = &tables->request->limits;
    Placed placed;
    TRY(placer_assign(tables->placer, (RowSet){answer->rows, answer->k}, answer->master, &placed));
    add_assignment(tables, label, &placed);
    if (tables->controllers) {
        add_loads(tables, label, &placed);
    }
    for (size_t i = 0; i < limits->count; i++) {
        const Limit limit = limits->items[i];
        TABLE_ROW(tables->limits, cell_int(answer->k), cell_text(label),
                  cell_text(limit.objective->name), cell_real(limit.most),
                  cell_real(objective_score(limit.objective, &placed)),
                  cell_text(objective_unit(limit.objective, tables->problem)));
    }
    return NULL;
}

static void add_distribution(PlaceTables *tables, uint32_t k, const Objective *objective,
                             const Tally *tally, size_t column) {
    const ScoreTally *score = &tally->scores[column];
    if (!tables->distribution) {
        tables->distribution =
            results_add(tables->results, "distribution",
                        "k:int objective:text from below unit:text placements:int cumulative_pct");
    }
    uint64_t seen = 0;
    for (size_t bin = 0; bin < HISTOGRAM_BINS && seen < tally->placements; bin++) {
        seen += score->histogram[bin][0];
        if (seen > 0) {
            TABLE_ROW(tables->distribution, cell_int(k), cell_text(objective->name),
                      cell_real((double)bin * score->bin_width),
                      cell_real(((double)bin + 1) * score->bin_width),
                      cell_text(objective_unit(objective, tables->problem)),
                      cell_int((int64_t)score->histogram[bin][0]),
                      cell_real(100 * (double)seen / (double)tally->placements));
        }
    }
}

/* Of all placements; each is NaN unless an enumeration found it. */
typedef struct {
    double mean;
    double worst;
    double near_best_pct;
} Spread;

static Spread spread_of(const Enumerated *enumerated, size_t column) {
    Spread spread = {NAN, NAN, NAN};
    if (!enumerated || !enumerated->complete || enumerated->tally.placements == 0) {
        return spread;
    }
    const Tally *tally = &enumerated->tally;
    spread.mean = tally_mean(tally, column);
    spread.worst = tally->scores[column].worst;
    if (enumerated->shares_known) {
        spread.near_best_pct =
            100 * (double)tally->scores[column].within / (double)tally->placements;
    }
    return spread;
}

enum { PLAIN_COLUMNS = 12, EVALUATED_COLUMNS = 3, MOST_LAST_COLUMNS = 3 };

/* The status and the leaders, as far as `best` has them. */
static Error *fill_last_cells(const PlaceTables *tables, const BestRow *row, Cell *cells) {
    const Answer *answer = &row->answer;
    if (tables->has_status) {
        *cells++ = cell_text(word_at(tables->results->pool, OUTCOME_NAMES, (int)answer->outcome));
    }
    if (!tables->names_leaders) {
        return NULL;
    }
    cells[0] = cell_empty();
    if (answer->outcome == OUTCOME_FOUND) {
        TRY(find_leader(tables, answer->rows, answer->k, &cells[0]));
    }
    return row->evaluated ? find_leader(tables, row->evaluated->rows, row->evaluated->k, &cells[1])
                          : NULL;
}

Error *place_tables_add_best(PlaceTables *tables, const BestRow *row) {
    const Objective *objective = row->objective;
    const Answer *answer = &row->answer;
    const Enumerated *enumerated = row->enumerated;
    const uint32_t k = answer->k;
    double evaluated = NAN;
    const bool is_found = answer->outcome == OUTCOME_FOUND;
    size_t filled = PLAIN_COLUMNS;
    if (row->evaluated) {
        filled += EVALUATED_COLUMNS;
        evaluated = row->evaluated->value;
    }
    double gap = 0;
    double gap_pct = 0;
    if (score_key(evaluated) != score_key(answer->value)) {
        gap = evaluated - answer->value;
        gap_pct = 100 * gap / answer->value;
    }
    const Spread spread = spread_of(enumerated, row->column);
    Cell cells[PLAIN_COLUMNS + EVALUATED_COLUMNS + MOST_LAST_COLUMNS] = {
        k > 0 ? cell_int(k) : cell_empty(),
        cell_text(objective->name),
        cell_text(word_at(tables->results->pool, METHOD_CHOICES, (int)answer->method)),
        cell_real(answer->value),
        cell_real(answer->bound),
        cell_int(answer->proven),
        cell_text(objective_unit(objective, tables->problem)),
        is_found ? cell_text(controllers_of(tables, answer->rows, k)) : cell_empty(),
        enumerated ? cell_int((int64_t)enumerated->tally.placements) : cell_empty(),
        cell_real(spread.mean),
        cell_real(spread.worst),
        cell_real(spread.near_best_pct),
        cell_real(evaluated),
        cell_real(gap),
        cell_real(gap_pct)};
    TRY(fill_last_cells(tables, row, cells + filled));
    table_add_row(tables->best, cells, tables->best->column_count);
    if (!is_found) {
        return NULL;
    }

    if (enumerated && enumerated->complete) {
        add_distribution(tables, k, objective, &enumerated->tally, row->column);
    }
    return place_tables_add_details(tables, objective->name, answer);
}

Error *place_tables_add_point(const PlaceTables *tables, const uint32_t *rows, uint32_t k,
                              const Objectives *objectives, uint64_t ties) {
    const Objectives *shown = &tables->request->objectives;
    enum { OTHER_COLUMNS = 5 };
    Cell cells[MOST_OBJECTIVES + OTHER_COLUMNS];
    size_t count = 0;
    cells[count++] = cell_int(k);
    for (size_t i = 0; i < shown->count; i++) {
        double value = NAN;
        if (objectives_include(objectives, shown->items[i])) {
            TRY(placement_value(tables->problem, rows, k, shown->items[i], &value));
        }
        cells[count++] = cell_real(value);
    }
    const bool is_exact = ties > 0;
    cells[count++] = cell_int(is_exact);
    cells[count++] = is_exact ? cell_int((int64_t)ties) : cell_empty();
    cells[count++] = cell_text(controllers_of(tables, rows, k));
    if (tables->names_leaders) {
        TRY(find_leader(tables, rows, k, &cells[count++]));
    }
    table_add_row(tables->pareto, cells, count);
    return NULL;
}

void place_tables_add_to_cloud(PlaceTables *tables, Placed *placed, const Objectives *objectives,
                               CloudOrigin origin) {
    const Objectives *shown = &tables->request->objectives;
    if (!tables->cloud) {
        Pool *pool = tables->results->pool;
        tables->cloud =
            results_add(tables->results, "cloud",
                        pool_format(pool, "k:int%s sampled:int possible controllers:text",
                                    score_columns(pool, tables->problem, shown)));
    }
    enum { OTHER_COLUMNS = 4 };
    Cell cells[MOST_OBJECTIVES + OTHER_COLUMNS];
    size_t count = 0;
    cells[count++] = cell_int(placed->count);
    for (size_t i = 0; i < shown->count; i++) {
        const bool has_score = objectives_include(objectives, shown->items[i]);
        cells[count++] =
            has_score ? cell_real(objective_score(shown->items[i], placed)) : cell_empty();
    }
    cells[count++] = cell_int(origin.sampled);
    cells[count++] = cell_real(origin.possible);
    cells[count++] = cell_text(controllers_of(tables, placed->rows, placed->count));
    table_add_row(tables->cloud, cells, count);
}
