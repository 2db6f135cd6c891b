#include "placement/capacitated/tables.h"

#include "placement/place_tables.h"
#include "placement/scorer.h"

CapacityTables capacity_tables_make(const Loads *loads, const PlaceRequest *request,
                                    Results *results) {
    const PlaceTables usual = place_tables_make(loads->problem, request, results);
    return (CapacityTables){.loads = loads,
                            .results = results,
                            .best = usual.best,
                            .assignment = usual.assignment,
                            .limits = usual.limits,
                            .controllers =
                                results_add(results, "controllers",
                                            "k:int objective:text controller:text "
                                            "switches:int load capacity utilisation_pct")};
}

static const char *site_name(const Loads *loads, uint32_t site) {
    return network_name(loads->problem->network, loads->problem->sites.nodes[site]);
}

typedef struct {
    const char *column;
    Cell cell;
} NamedCell;

/* The table's other columns, which only other methods fill, stay empty. */
static void add_named_cells(Table *table, const NamedCell *named, size_t count) {
    Cell *cells = POOL_ARRAY(table->pool, Cell, table->column_count);
    if (!cells) {
        return;
    }
    for (size_t column = 0; column < table->column_count; column++) {
        for (size_t i = 0; i < count; i++) {
            if (same_text(table->columns[column].name, named[i].column)) {
                cells[column] = named[i].cell;
            }
        }
    }
    table_add_row(table, cells, table->column_count);
}

void capacity_tables_add_best(const CapacityTables *tables, uint32_t k, const Objective *objective,
                              const Outcome *outcome, double evaluated) {
    Text sites = {.pool = tables->results->pool};
    for (uint32_t i = 0; i < k; i++) {
        text_join_node(&sites, site_name(tables->loads, outcome->plan.open[i]));
    }
    double gap = 0;
    double gap_pct = 0;
    if (score_key(evaluated) != score_key(outcome->value)) {
        gap = evaluated - outcome->value;
        gap_pct = 100 * gap / outcome->value;
    }
    const NamedCell cells[] = {
        {"k", cell_int(k)},
        {"objective", cell_text(objective->name)},
        {"method", cell_text("exact")},
        {"best", cell_real(outcome->value)},
        {"bound", cell_real(outcome->bound)},
        {"proven", cell_int(outcome->proven)},
        {"unit", cell_text(objective_unit(objective, tables->loads->problem))},
        {"controllers", cell_text(text_string(&sites))},
        {"evaluated", cell_real(evaluated)},
        {"gap", cell_real(gap)},
        {"gap_pct", cell_real(gap_pct)}};
    add_named_cells(tables->best, cells, COUNT_OF(cells));
    for (size_t i = 0; tables->limits && i < tables->loads->limits.count; i++) {
        const Limit limit = tables->loads->limits.items[i];
        TABLE_ROW(tables->limits, cell_int(k), cell_text(objective->name),
                  cell_text(limit.objective->name), cell_real(limit.most),
                  cell_real(loads_worst(tables->loads, limit.objective, &outcome->plan)),
                  cell_text(objective_unit(limit.objective, tables->loads->problem)));
    }
}

static uint32_t nearest_site(const Problem *problem, uint32_t k, const Plan *plan, uint32_t node) {
    uint32_t nearest = plan->open[0];
    for (uint32_t i = 1; i < k; i++) {
        if (problem_row(problem, plan->open[i])[node] < problem_row(problem, nearest)[node]) {
            nearest = plan->open[i];
        }
    }
    return nearest;
}

/* Maps need a row for every node, so one that is no switch gets its nearest site and no latency. */
static void add_assignment(const CapacityTables *tables, uint32_t k, const char *label,
                           const Plan *plan) {
    const Loads *loads = tables->loads;
    const Problem *problem = loads->problem;
    for (uint32_t node = 0, client = 0; node < problem->node_count; node++) {
        const bool is_switch = problem->is_switch[node];
        const uint32_t site =
            is_switch ? plan->master[client++] : nearest_site(problem, k, plan, node);
        TABLE_ROW(tables->assignment, cell_int(k), cell_text(label),
                  cell_text(network_name(problem->network, node)),
                  cell_text(site_name(loads, site)),
                  cell_real(is_switch ? problem_row(problem, site)[node] : NAN));
    }
}

void capacity_tables_add_plan(const CapacityTables *tables, uint32_t k, const char *label,
                              const Plan *plan) {
    const Loads *loads = tables->loads;
    add_assignment(tables, k, label, plan);
    for (uint32_t i = 0; i < k; i++) {
        const uint32_t site = plan->open[i];
        uint32_t switches = 0;
        double load = 0;
        for (uint32_t client = 0; client < loads->switches.count; client++) {
            if (plan->master[client] == site) {
                switches++;
                load += loads->instance.requests[client];
            }
        }
        const double capacity = loads->capacity[site];
        TABLE_ROW(tables->controllers, cell_int(k), cell_text(label),
                  cell_text(site_name(loads, site)), cell_int(switches), cell_real(load),
                  cell_real(capacity), cell_real(isinf(capacity) ? NAN : 100 * load / capacity));
    }
}
