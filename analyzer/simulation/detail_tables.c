#include "simulation/detail_tables.h"

#include "base/text.h"

enum { MOST_CELLS = 40 };

typedef struct {
    const char *name;
    const char *keys;
} TableForm;

static const TableForm TABLES[SHEET_COUNT] = {
    [SHEET_FLOWS] = {"flows", "source:text destination:text analysis_ms"},
    [SHEET_SOURCES] = {"sources", "source:text analysis_ms"},
    [SHEET_SWITCHES] = {"switches", "switch:text"},
    [SHEET_LINKS] = {"links", "source:text target:text"},
    [SHEET_CONTROLLERS] = {"controller", "controller:text"}};

/* The first measure's interval is ci_low_UNIT, as elsewhere; the others' begin with their name, as
 * in delay_ci_low_ms. */
static void add_interval_columns(Text *list, const char *name, bool is_first) {
    const char *unit = strchr(name, '_');
    const int prefix = is_first ? 0 : (int)(unit + 1 - name);
    text_format(list, " %.*sci_low%s", prefix, name, unit);
    text_format(list, " %.*sci_high%s", prefix, name, unit);
}

static const char *column_list(Pool *pool, Sheet sheet) {
    const SheetForm *form = &SHEET_FORMS[sheet];
    Text list = {.pool = pool};
    text_format(&list, "scheme:text routing:text %s", TABLES[sheet].keys);
    for (size_t i = 0; i < form->width; i++) {
        text_format(&list, " %s", form->names[i]);
        if (i < form->with_interval) {
            add_interval_columns(&list, form->names[i], i == 0);
        }
    }
    return text_string(&list);
}

/* The analysis of one source's flows. */
typedef struct {
    double sum_ms[SCHEME_COUNT];
    uint32_t flows;
    uint32_t sending; /* the flows in the sums */
} SourceSums;

typedef struct {
    const Experiment *experiment;
    const SourceSums *sources; /* by node */
    Confidence confidence;
} Details;

typedef struct {
    Cell cells[MOST_CELLS];
    size_t count;
} DetailRow;

static void add_cell(DetailRow *row, Cell cell) {
    assert(row->count < MOST_CELLS);
    row->cells[row->count++] = cell;
}

static void add_name(DetailRow *row, const Plan *plan, uint32_t node) {
    add_cell(row, cell_text(network_name(plan->scenario.network, node)));
}

static void add_keys(const Details *details, Sheet sheet, Scheme scheme, uint32_t index,
                     DetailRow *row) {
    const Plan *plan = &details->experiment->plan;
    switch (sheet) {
    case SHEET_FLOWS:
        add_name(row, plan, plan->flows[index].source);
        add_name(row, plan, plan->flows[index].target);
        add_cell(row, cell_real(details->experiment->analysed_ms[scheme][index]));
        break;
    case SHEET_SOURCES:
        add_name(row, plan, index);
        add_cell(row, cell_real(details->sources[index].sum_ms[scheme] /
                                details->sources[index].sending));
        break;
    case SHEET_SWITCHES:
        add_name(row, plan, index);
        break;
    case SHEET_LINKS:
        add_name(row, plan, near_end(plan, index));
        add_name(row, plan, plan->far_end[index]);
        break;
    case SHEET_CONTROLLERS:
        add_name(row, plan, plan->scenario.controllers.nodes[index]);
        break;
    case SHEET_TOTAL:
    case SHEET_COUNT:
        break;
    }
}

static void add_values(const SheetForm *form, const Running *values, Confidence confidence,
                       DetailRow *row) {
    for (size_t i = 0; i < form->width; i++) {
        const Running value = values[i];
        add_cell(row, cell_real(value.count > 0 ? value.mean : NAN));
        if (i < form->with_interval) {
            const double sd = sqrt(value.squares / fmax(value.count - 1.0, 1));
            const Interval interval =
                interval_from_moments(value.mean, sd, value.count, confidence);
            add_cell(row, cell_real(interval.low));
            add_cell(row, cell_real(interval.high));
        }
    }
}

static void add_rows(const Details *details, Sheet sheet, size_t variant_index, Table *table) {
    const Experiment *experiment = details->experiment;
    const SheetForm *form = &SHEET_FORMS[sheet];
    const Variant *variant = &experiment->variants[variant_index];
    const Running *values =
        experiment->details[variant_index] + sheet_start(&experiment->plan, sheet);
    for (uint32_t i = 0; i < sheet_rows(&experiment->plan, sheet); i++) {
        if (sheet == SHEET_SOURCES && details->sources[i].flows == 0) {
            continue;
        }
        DetailRow row = {.count = 0};
        add_cell(&row, cell_text(SCHEME_NAMES[variant->scheme]));
        add_cell(&row, cell_text(variant->routing));
        add_keys(details, sheet, variant->scheme, i, &row);
        add_values(form, values + i * form->width, details->confidence, &row);
        table_add_row(table, row.cells, row.count);
    }
}

Error *detail_tables_add(const Experiment *experiment, Confidence confidence, Results *results) {
    const Plan *plan = &experiment->plan;
    SourceSums *sources = POOL_ARRAY(results->pool, SourceSums, plan->scenario.network->node_count);
    TRY(pool_check(results->pool));
    for (uint32_t i = 0; i < plan->flow_count; i++) {
        SourceSums *source = &sources[plan->flows[i].source];
        source->flows++;
        if (!plan_flow_sends(plan, i)) {
            continue;
        }
        source->sending++;
        for (Scheme scheme = 0; scheme < SCHEME_COUNT; scheme++) {
            source->sum_ms[scheme] += experiment->analysed_ms[scheme][i];
        }
    }
    const Details details = {experiment, sources, confidence};
    for (Sheet sheet = SHEET_FLOWS; sheet < SHEET_COUNT; sheet++) {
        if (sheet == SHEET_FLOWS && !plan->scenario.measures_each_flow) {
            continue;
        }
        Table *table = results_add(results, TABLES[sheet].name, column_list(results->pool, sheet));
        /* Room for all rows at once, as doubling could ask for twice as much. */
        const size_t rows = experiment->variant_count * sheet_rows(plan, sheet);
        TRY(POOL_RESERVE(results->pool, table->cells, table->cell_capacity,
                         rows * table->column_count));
        for (size_t i = 0; i < experiment->variant_count; i++) {
            add_rows(&details, sheet, i, table);
        }
    }
    return results_check(results);
}
