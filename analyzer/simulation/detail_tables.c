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

/* The first measure's interval is ci_low_UNIT, as elsewhere; the others' begin with their name. */
static const char *column_list(Pool *pool, Sheet sheet) {
    const SheetForm *form = &SHEET_FORMS[sheet];
    Text list = {.pool = pool};
    text_format(&list, "scheme:text routing:text %s", TABLES[sheet].keys);
    for (size_t i = 0; i < form->width; i++) {
        const char *name = form->names[i];
        const char *unit = strchr(name, '_');
        text_format(&list, " %s", name);
        for (int high = 0; i < form->with_interval && high < 2; high++) {
            text_format(&list, " %.*sci_%s%s", i > 0 ? (int)(unit + 1 - name) : 0, name,
                        high ? "high" : "low", unit);
        }
    }
    return text_string(&list);
}

/* `by_source` has each source's sum of analysed times, and then its count of flows. Returns the
 * number of cells, or 0 to leave the row out. */
static size_t write_keys(const Experiment *experiment, Sheet sheet, Scheme scheme,
                         const double *by_source, size_t row, Cell *cells) {
    const Plan *plan = &experiment->plan;
    const Network *network = plan->scenario.network;
    switch (sheet) {
    case SHEET_FLOWS:
        cells[0] = cell_text(network_name(network, plan->flows[row].source));
        cells[1] = cell_text(network_name(network, plan->flows[row].target));
        cells[2] = cell_real(experiment->analysed_ms[scheme][row]);
        return 3;
    case SHEET_SOURCES:
        cells[0] = cell_text(network_name(network, (uint32_t)row));
        cells[1] = cell_real(by_source[2 * row] / fmax(by_source[2 * row + 1], 1));
        return by_source[2 * row + 1] > 0 ? 2 : 0;
    case SHEET_LINKS:
        cells[0] = cell_text(network_name(network, plan->far_end[row ^ 1]));
        cells[1] = cell_text(network_name(network, plan->far_end[row]));
        return 2;
    default:
        cells[0] = cell_text(network_name(network, sheet == SHEET_SWITCHES
                                                       ? (uint32_t)row
                                                       : plan->scenario.controllers.nodes[row]));
        return 1;
    }
}

static void add_rows(const Experiment *experiment, Sheet sheet, size_t index,
                     const double *by_source, Confidence confidence, Table *table) {
    const SheetForm *form = &SHEET_FORMS[sheet];
    const Variant *variant = &experiment->variants[index];
    const Running *values = experiment->details[index] + sheet_start(&experiment->plan, sheet);
    for (size_t row = 0; row < sheet_rows(&experiment->plan, sheet); row++, values += form->width) {
        Cell cells[MOST_CELLS] = {cell_text(SCHEME_NAMES[variant->scheme]),
                                  cell_text(variant->routing)};
        size_t count =
            2 + write_keys(experiment, sheet, variant->scheme, by_source, row, cells + 2);
        if (count == 2) {
            continue;
        }
        for (size_t i = 0; i < form->width; i++) {
            const Running value = values[i];
            cells[count++] = cell_real(value.count > 0 ? value.mean : NAN);
            if (i < form->with_interval) {
                const Interval interval = interval_from_moments(
                    value.mean, sqrt(value.squares / fmax(value.count - 1.0, 1)), value.count,
                    confidence);
                cells[count++] = cell_real(interval.low);
                cells[count++] = cell_real(interval.high);
            }
        }
        table_add_row(table, cells, count);
    }
}

Error *detail_tables_add(const Experiment *experiment, Confidence confidence, Results *results) {
    const Plan *plan = &experiment->plan;
    double *by_source[SCHEME_COUNT];
    for (Scheme scheme = 0; scheme < SCHEME_COUNT; scheme++) {
        by_source[scheme] =
            POOL_ARRAY(results->pool, double, 2 * (size_t)plan->scenario.network->node_count);
        TRY(pool_check(results->pool));
        for (uint32_t i = 0; i < plan->flow_count; i++) {
            by_source[scheme][2 * (size_t)plan->flows[i].source] +=
                experiment->analysed_ms[scheme][i];
            by_source[scheme][2 * (size_t)plan->flows[i].source + 1]++;
        }
    }
    for (Sheet sheet = SHEET_FLOWS; sheet < SHEET_COUNT; sheet++) {
        Table *table = results_add(results, TABLES[sheet].name, column_list(results->pool, sheet));
        for (size_t i = 0; i < experiment->variant_count; i++) {
            add_rows(experiment, sheet, i, by_source[experiment->variants[i].scheme], confidence,
                     table);
        }
    }
    return results_check(results);
}
