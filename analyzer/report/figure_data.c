/* The tables that figures are drawn from. A name goes last, as itself, for people; gnuplot reads
 * the `label` before it. */
#include "report/figure_data.h"

#include "base/sort.h"
#include "model/header.h"
#include "report/gnuplot_label.h"

#include <assert.h>

bool figure_row_is_candidate(const Table *table, size_t row) {
    const Cell candidate = table_cell(table, row, "candidate");
    return candidate.type != CELL_INT || candidate.integer != 0;
}

/* The rows that have a number in `column`, by it. */
static Keyed *rows_by(Plot *plot, const char *column, size_t stride, size_t *count) {
    Keyed *order = POOL_ARRAY(plot->folder->pool, Keyed, plot->from->row_count);
    *count = 0;
    for (size_t row = 0; order && row < plot->from->row_count; row += stride) {
        const double value = table_number(plot->from, row, column);
        if (!isnan(value) && figure_row_is_candidate(plot->from, row)) {
            order[(*count)++] = (Keyed){value, (uint32_t)row};
        }
    }
    sort_keyed(order, *count);
    return order;
}

Error *gather_pairs(Plot *plot) {
    const Figure *figure = plot->figure;
    assert(figure->x && figure->first);
    Table *data = results_add(&plot->data, "data",
                              pool_format(plot->folder->pool, "%s %s %s", figure->x, figure->first,
                                          figure->second ? figure->second : ""));
    size_t count = 0;
    const Keyed *order = rows_by(plot, figure->x, 1, &count);
    for (size_t i = 0; i < count; i++) {
        const size_t row = order[i].index;
        Cell cells[] = {cell_real(order[i].key),
                        cell_real(table_number(plot->from, row, figure->first)), cell_empty()};
        if (figure->second) {
            cells[2] = cell_real(table_number(plot->from, row, figure->second));
        }
        if (cells[1].type != CELL_EMPTY) {
            table_add_row(data, cells, data->column_count);
        }
    }
    return NULL;
}

Error *gather_depths(Plot *plot) {
    const Header header = header_named(table_text(plot->from, 0, "header"));
    text_format(&plot->settings, "x_title = \"Header depth (%ss)\"\n", header_label_noun(header));
    return gather_pairs(plot);
}

static void set_ranked(Plot *plot, bool has_intervals, bool has_source) {
    size_t longest = 0;
    for (size_t row = 0; row < plot->from->row_count; row++) {
        const size_t width = text_show(NULL, table_text(plot->from, row, plot->figure->x));
        if (width > longest) {
            longest = width;
        }
    }
    if (longest > MOST_LABEL_LETTERS) {
        longest = MOST_LABEL_LETTERS + 1; /* with the ellipsis */
    }
    text_format(&plot->settings, "has_intervals = %d\nhas_source = %d\nlongest_name = %zu\n",
                has_intervals, has_source, longest);
}

Error *gather_ranked(Plot *plot) {
    const Figure *figure = plot->figure;
    assert(figure->x && figure->first && figure->second);
    const bool has_source = same_text(figure->x, "destination");
    Pool *pool = plot->folder->pool;
    Table *data =
        results_add(&plot->data, "data",
                    pool_format(pool, "rank:int %s %s label:text %s%s:text", figure->first,
                                figure->second, has_source ? "source_label:text " : "", figure->x));
    size_t count = 0;
    const Keyed *order = rows_by(plot, figure->first, 1, &count);
    for (size_t i = 0; i < count; i++) {
        const size_t row = order[i].index;
        const char *name = table_text(plot->from, row, figure->x);
        Cell cells[] = {cell_count(i + 1),
                        cell_real(order[i].key),
                        cell_real(table_number(plot->from, row, figure->second)),
                        cell_text(gnuplot_label(pool, name, false)),
                        cell_text(name),
                        cell_text(name)};
        if (has_source) {
            /* The source's label takes the column before the name. */
            cells[4] = cell_text(gnuplot_label(pool, table_text(plot->from, row, "source"), false));
        }
        table_add_row(data, cells, data->column_count);
    }
    set_ranked(plot, false, has_source);
    return NULL;
}

Error *gather_agreement(Plot *plot) {
    Table *data = results_add(&plot->data, "data", "analysis_ms mean_ms scheme:text source:text");
    for (size_t row = 0; row < plot->from->row_count; row++) {
        if (!isnan(table_number(plot->from, row, "analysis_ms") +
                   table_number(plot->from, row, "mean_ms"))) {
            TABLE_ROW(data, table_cell(plot->from, row, "analysis_ms"),
                      table_cell(plot->from, row, "mean_ms"), table_cell(plot->from, row, "scheme"),
                      table_cell(plot->from, row, "source"));
        }
    }
    return NULL;
}

/* A sweep's first column is what it varied; its rows must also share a routing to make a line. */
static bool is_sweep_of(const Table *table, const char *column) {
    return table->row_count >= 2 && same_text(table->columns[0].name, column) &&
           same_text(table_text(table, 0, "routing"), table_text(table, 1, "routing"));
}

Error *gather_swept(Plot *plot) {
    const Figure *figure = plot->figure;
    if (!is_sweep_of(plot->from, figure->swept ? figure->swept : figure->x)) {
        return NULL;
    }
    if (plot->from->columns[0].type == CELL_TEXT) {
        return gather_ranked(plot);
    }
    return gather_pairs(plot);
}

/* The table has a hop-by-hop row, then a source-routed one, for each source. */
Error *gather_sources(Plot *plot) {
    const Table *from = plot->from;
    Table *data =
        results_add(&plot->data, "data",
                    "rank:int hop_by_hop_ms source_routed_ms hop_by_hop_low_ms hop_by_hop_high_ms "
                    "source_routed_low_ms source_routed_high_ms label:text source:text");
    size_t count = 0;
    const Keyed *order = rows_by(plot, "mean_ms", 2, &count);
    bool has_intervals = false;
    for (size_t row = 0; row < from->row_count; row++) {
        has_intervals |= !isnan(table_number(from, row, "ci_low_ms"));
    }
    for (size_t i = 0; i < count; i++) {
        const size_t row = order[i].index;
        const char *name = table_text(from, row, "source");
        TABLE_ROW(data, cell_count(i + 1), table_cell(from, row, "mean_ms"),
                  table_cell(from, row + 1, "mean_ms"), table_cell(from, row, "ci_low_ms"),
                  table_cell(from, row, "ci_high_ms"), table_cell(from, row + 1, "ci_low_ms"),
                  table_cell(from, row + 1, "ci_high_ms"),
                  cell_text(gnuplot_label(plot->folder->pool, name, false)), cell_text(name));
    }
    set_ranked(plot, has_intervals, false);
    return NULL;
}

Error *gather_tradeoff(Plot *plot) {
    Table view;
    TRY(table_select(plot->folder->pool, plot->from,
                     "hop_by_hop_mean_excess_pct,hop_by_hop_worst_excess_pct,source_routed_mean_"
                     "excess_pct,source_routed_worst_excess_pct,controller",
                     &view));
    plot->data.tables[plot->data.table_count++] = view;
    return NULL;
}

Error *gather_shares(Plot *plot) {
    Table *data = results_add(&plot->data, "data",
                              pool_format(plot->folder->pool, "sites_pct %s %s",
                                          plot->figure->first, plot->figure->second));
    size_t counts[2] = {0, 0};
    const Keyed *first = rows_by(plot, plot->figure->first, 1, &counts[0]);
    const Keyed *second = rows_by(plot, plot->figure->second, 1, &counts[1]);
    for (size_t i = 0; i < counts[0] && i < counts[1]; i++) {
        TABLE_ROW(data, cell_real(100 * ((double)i + 1) / (double)plot->from->row_count),
                  cell_real(first[i].key), cell_real(second[i].key));
    }
    return NULL;
}

Error *gather_utilisations(Plot *plot) {
    const Figure *figure = plot->figure;
    Table *data = results_add(&plot->data, "data", "rank:int direct_pct steered_pct");
    size_t counts[2] = {0, 0};
    const Keyed *direct = rows_by(plot, figure->first, 1, &counts[0]);
    const Keyed *steered = rows_by(plot, figure->second, 1, &counts[1]);
    for (size_t rank = 1; rank <= counts[0] && rank <= counts[1]; rank++) {
        TABLE_ROW(data, cell_count(rank), cell_real(direct[counts[0] - rank].key),
                  cell_real(steered[counts[1] - rank].key));
    }
    const Table *steering =
        run_results_table(plot->folder->report->run_results, figure->command, figure->needs);
    text_format(&plot->settings, "bound_pct = %.11e\n", table_number(steering, 0, "bound_pct"));
    return NULL;
}

/* The rows are equal steps from 0, and the last is at 100 %, so a bin may reach beyond it. */
Error *gather_density(Plot *plot) {
    enum { MOST_BINS = 30 };
    const Figure *figure = plot->figure;
    const Table *from = plot->from;
    Table *data = results_add(&plot->data, "data",
                              "from_ms to_ms hop_by_hop_pct_per_ms source_routed_pct_per_ms");
    const size_t steps = from->row_count - 1;
    const size_t stride = (steps + MOST_BINS - 1) / MOST_BINS;
    const double step_ms = table_number(from, 1, figure->x);
    const double width_ms = (double)stride * step_ms;
    double first_before = 0;
    double second_before = 0;
    for (size_t start = 0; start < steps; start += stride) {
        const size_t end = start + stride < steps ? start + stride : steps;
        const double first = table_number(from, end, figure->first);
        const double second = table_number(from, end, figure->second);
        TABLE_ROW(data, cell_real((double)start * step_ms),
                  cell_real((double)(start + stride) * step_ms),
                  cell_real((first - first_before) / width_ms),
                  cell_real((second - second_before) / width_ms));
        first_before = first;
        second_before = second;
    }
    return NULL;
}

Error *gather_bars(Plot *plot) {
    const Figure *figure = plot->figure;
    Pool *pool = plot->folder->pool;
    Table *data =
        results_add(&plot->data, "data",
                    pool_format(pool, "place:int %s label:text %s:text", figure->first, figure->x));
    for (size_t row = 0; row < plot->from->row_count; row++) {
        const double value = table_number(plot->from, row, figure->first);
        const char *name = table_text(plot->from, row, figure->x);
        if (!isnan(value)) {
            TABLE_ROW(data, cell_count(data->row_count + 1), cell_real(value),
                      cell_text(gnuplot_label(pool, name, false)), cell_text(name));
        }
    }
    return NULL;
}

/* Each end of a link is cut on its own, so that both can be told. */
static const char *outage_label(Pool *pool, const char *name) {
    const char *joint = strstr(name, " to ");
    if (!joint) {
        return gnuplot_label(pool, name, false);
    }
    const char *source = pool_substring(pool, name, (size_t)(joint - name));
    return pool_format(pool, "%s to %s", gnuplot_label(pool, source, false),
                       gnuplot_label(pool, joint + strlen(" to "), false));
}

Error *gather_worst_outages(Plot *plot) {
    enum { MOST_OUTAGES = 12 };
    const Figure *figure = plot->figure;
    Pool *pool = plot->folder->pool;
    Table *data = results_add(&plot->data, "data",
                              pool_format(pool, "rank:int %s label:text %s:text %s", figure->first,
                                          figure->x, figure->second ? figure->second : ""));
    size_t count = 0;
    Keyed *order = rows_by(plot, figure->first, 1, &count);
    for (size_t i = 0; i < count; i++) {
        order[i].key = -order[i].key;
    }
    sort_keyed(order, count);
    for (size_t i = 0; i < count && i < MOST_OUTAGES && order[i].key < 0; i++) {
        const size_t row = order[i].index;
        const char *name = table_text(plot->from, row, figure->x);
        const Cell cells[] = {cell_count(i + 1), cell_real(-order[i].key),
                              cell_text(outage_label(pool, name)), cell_text(name),
                              figure->second ? table_cell(plot->from, row, figure->second)
                                             : cell_empty()};
        table_add_row(data, cells, data->column_count);
    }
    return NULL;
}
