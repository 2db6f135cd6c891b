#include "report/figure_placement.h"

#include "base/string_set.h"
#include "placement/objectives/sum.h"
#include "report/gnuplot_label.h"

/* A store can be edited, so a word from a table reaches a script only if it is harmless there. */
static const char *harmless(const char *word) {
    for (const char *at = word; *at; at++) {
        if (!is_letter(*at) && !is_digit(*at) && !strchr("+-*. ", *at)) {
            return "";
        }
    }
    return word;
}

static const char *objective_title(Pool *pool, const char *name) {
    const Objective *objective = NULL;
    Error *unknown = objective_parse(pool, name, "", &objective);
    if (unknown) {
        error_free(unknown);
        return harmless(name);
    }
    return objective->title;
}

/* A sum goes on to another line, ahead of a term, where it would be longer than an axis. */
static const char *axis_title(Pool *pool, const char *title, const char *unit) {
    enum { LONGEST_LINE = 42 };
    if (*harmless(unit) && !same_text(unit, "mixed")) {
        title = pool_format(pool, "%s (%s)", title, unit);
    }
    Text lines = {.pool = pool};
    size_t line = 0;
    while (*title) {
        const char *next = strstr(title + 1, " + ");
        const size_t length = next ? (size_t)(next - title) : strlen(title);
        if (line > 0 && line + length > LONGEST_LINE) {
            text_add(&lines, "\\n");
            line = 0;
        }
        text_append(&lines, title, length);
        line += length;
        title += length;
    }
    return text_string(&lines);
}

/* "latency_mean_ms" as "Mean latency (ms)". A column's name has lost the signs of a sum, which the
 * table `best` keeps. */
static const char *score_title(const Plot *plot, const char *column) {
    Pool *pool = plot->folder->pool;
    const Table *best = run_results_table(plot->folder->report->run_results, "place", "best");
    for (size_t row = 0; best && row < best->row_count; row++) {
        const char *name = table_text(best, row, "objective");
        const char *unit = table_text(best, row, "unit");
        if (same_text(score_column(pool, name, unit), column)) {
            return axis_title(pool, objective_title(pool, name), unit);
        }
    }
    return "";
}

/* One axis has one unit, so objectives in another are left out. */
Error *gather_gains(Plot *plot) {
    const Table *from = plot->from;
    const char *unit = table_text(from, 0, "unit");
    Pool *pool = plot->folder->pool;
    Table *data = results_add(&plot->data, "data", "k:int best series:int objective:text");
    StringSet objectives = {0};
    const char *first = table_text(from, 0, "objective");
    size_t sizes = 0;
    for (size_t row = 0; row < from->row_count; row++) {
        sizes += same_text(table_text(from, row, "objective"), first);
    }
    /* Under -k any, objectives differ in k though each has one row. */
    if (sizes < 2) {
        return NULL;
    }
    for (size_t row = 0; row < from->row_count; row++) {
        if (same_text(table_text(from, row, "unit"), unit)) {
            string_set_add(&objectives, pool, table_text(from, row, "objective"));
        }
    }
    const char *title = objectives.count == 1 ? objective_title(pool, first) : "Best value";
    text_format(&plot->settings, "y_title = \"%s\"\narray titles[%zu]\n",
                axis_title(pool, title, unit), objectives.count);
    for (size_t i = 0; i < objectives.count; i++) {
        text_format(&plot->settings, "titles[%zu] = \"%s\"\n", i + 1,
                    objective_title(pool, objectives.items[i]));
        for (size_t row = 0; row < from->row_count; row++) {
            if (same_text(table_text(from, row, "objective"), objectives.items[i])) {
                TABLE_ROW(data, table_cell(from, row, "k"), table_cell(from, row, "best"),
                          cell_count(i + 1), cell_text(objectives.items[i]));
            }
        }
    }
    return NULL;
}

/* The front's series for `k`, or 0 where it has none. */
static double series_of(const Table *front, double k) {
    for (size_t row = 0; row < front->row_count; row++) {
        if (table_number(front, row, "k") == k) {
            return table_number(front, row, "series");
        }
    }
    return 0;
}

static const char *cloud_title(const Plot *plot, const Table *points) {
    size_t sampled = 0;
    for (size_t row = 0; row < points->row_count; row++) {
        sampled += table_number(points, row, "sampled") > 0;
    }
    Pool *pool = plot->folder->pool;
    const bool has_limits = run_results_table(plot->folder->report->run_results, "place", "limits");
    const char *what = has_limits ? "placements within the limits" : "placements";
    if (sampled == 0) {
        return pool_format(pool, "All %zu %s", points->row_count, what);
    }
    if (sampled == points->row_count) {
        return pool_format(pool, "Random sample of %zu %s", sampled, what);
    }
    return pool_format(pool, "%zu %s, partly a random sample", points->row_count, what);
}

/* A run that was stored without a cloud shows its front alone. */
static Error *stage_cloud(Plot *plot, const Table *front, const char *columns) {
    Pool *pool = plot->folder->pool;
    const Table *cloud = run_results_table(plot->folder->report->run_results, "place", "cloud");
    Results staged = {.pool = pool};
    Table *points = results_add(&staged, "cloud", pool_format(pool, "%s sampled:int", columns));
    TRY(results_check(&staged));
    TRY(results_check(&plot->data));
    double k = NAN;
    double series = 0;
    for (size_t row = 0; cloud && row < cloud->row_count; row++) {
        if (table_number(cloud, row, "k") != k) {
            k = table_number(cloud, row, "k");
            series = series_of(front, k);
        }
        if (series > 0) {
            TABLE_ROW(points, table_cell(cloud, row, front->columns[0].name),
                      table_cell(cloud, row, front->columns[1].name), cell_whole(series),
                      cell_whole(k), table_cell(cloud, row, "sampled"));
        }
    }
    TRY(results_check(&staged));
    text_format(&plot->settings, "has_cloud = %d\n", points->row_count > 0);
    if (points->row_count == 0) {
        return NULL;
    }
    text_format(&plot->settings, "cloud_title = \"%s\"\n", cloud_title(plot, points));
    return folder_write_csv(plot->folder, pool_format(pool, "%s-cloud", plot->file), points);
}

Error *gather_front(Plot *plot) {
    const Table *from = plot->from;
    Pool *pool = plot->folder->pool;
    /* The objectives' columns lie between `k` and `exact`. */
    const bool has_two_objectives =
        from->column_count > 2 && !same_text(from->columns[2].name, "exact");
    if (!has_two_objectives) {
        return NULL;
    }
    const char *x = from->columns[1].name;
    const char *y = from->columns[2].name;
    const char *columns = pool_format(pool, "%s %s series:int k:int", x, y);
    Table *data = results_add(&plot->data, "data", columns);
    Text titles = {.pool = pool};
    size_t series = 0;
    for (size_t row = 0; row < from->row_count; row++) {
        const double k = table_number(from, row, "k");
        if (isnan(table_number(from, row, x) + table_number(from, row, y))) {
            continue;
        }
        if (series == 0 || k != table_number(from, row - 1, "k")) {
            const bool exact = table_number(from, row, "exact") > 0;
            series++;
            text_format(&titles, "titles[%zu] = \"Front for %.0f controller%s%s\"\n", series, k,
                        k == 1 ? "" : "s", exact ? "" : " (approximate)");
        }
        TABLE_ROW(data, table_cell(from, row, x), table_cell(from, row, y), cell_count(series),
                  table_cell(from, row, "k"));
    }
    text_format(&plot->settings, "x_title = \"%s\"\ny_title = \"%s\"\narray titles[%zu]\n%s",
                score_title(plot, x), score_title(plot, y), series, text_string(&titles));
    return stage_cloud(plot, data, columns);
}

Error *gather_gaps(Plot *plot) {
    enum { MOST_BARS = 42 };
    const Table *from = plot->from;
    Pool *pool = plot->folder->pool;
    const char *objective = table_text(from, 0, "objective");
    Table *data = results_add(&plot->data, "data",
                              "place:int mean_gap_pct low_pct high_pct label:text name:text");
    text_format(&plot->settings, "x_title = \"%s\"\n",
                axis_title(pool,
                           pool_format(pool, "%s: mean gap (%%)", objective_title(pool, objective)),
                           ""));
    for (size_t row = 0; row < from->row_count && data->row_count < MOST_BARS; row++) {
        const double mean = table_number(from, row, "mean_gap_pct");
        const char *label = table_text(from, row, "label");
        if (!isnan(mean) && same_text(table_text(from, row, "objective"), objective)) {
            /* An interval that is missing shrinks to its mean. */
            TABLE_ROW(data, cell_count(data->row_count + 1), cell_real(mean),
                      cell_real(fmin(mean, table_number(from, row, "ci_low_pct"))),
                      cell_real(fmax(mean, table_number(from, row, "ci_high_pct"))),
                      cell_text(gnuplot_label(pool, label, false)), cell_text(label));
        }
    }
    return NULL;
}
