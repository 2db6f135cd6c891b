#include "sweep/site_tables.h"

#include "analysis/meaningful.h"
#include "base/number.h"
#include "base/text.h"

#include <string.h>

enum { SAMPLE_COLUMNS = 9, GAP_COLUMNS = 3, PLACEMENT_COLUMNS = 1 + SCORE_COUNT + 4 };

static void fill_gap_cells(const Sweep *sweep, size_t position, Cell *cells) {
    const Interval gap = sweep->gaps ? sweep->gaps[position] : (Interval){NAN, NAN};
    cells[0] = sweep_can_judge_ranks(sweep) ? cell_int(sweep_could_be_best(sweep, position))
                                            : cell_empty();
    cells[1] = cell_real(gap.low);
    cells[2] = cell_real(gap.high);
}

static void fill_sample_cells(const Sweep *sweep, const SiteScores *site, Cell *cells) {
    const Interval hop_by_hop = meaningful_time(
        sweep->results,
        sweep_sample_interval(sweep, site->ms[SCORE_HOP_BY_HOP_MEAN], site->sd_ms[HOP_BY_HOP]));
    const Interval source_routed = meaningful_time(
        sweep->results, sweep_sample_interval(sweep, site->ms[SCORE_SOURCE_ROUTED_MEAN],
                                              site->sd_ms[SOURCE_ROUTED]));
    const Interval reduction =
        meaningful_reduction(sweep->results, sweep_sample_reduction(sweep, site));
    const Cell filled[SAMPLE_COLUMNS] = {cell_real(hop_by_hop.low),
                                         cell_real(hop_by_hop.high),
                                         cell_real(source_routed.low),
                                         cell_real(source_routed.high),
                                         cell_real(reduction.low),
                                         cell_real(reduction.high),
                                         cell_text("sample"),
                                         cell_real(100 * sweep->request->sampling.level),
                                         cell_int(sweep->sources.count < sweep->population)};
    memcpy(cells, filled, sizeof filled);
}

static void add_placement(const Sweep *sweep, Table *table, size_t position, size_t rank) {
    const SiteScores *site = &sweep->scores[position];
    Cell cells[PLACEMENT_COLUMNS + SAMPLE_COLUMNS + GAP_COLUMNS];
    size_t count = 0;
    cells[count++] = cell_text(sweep_site_name(sweep, position));
    for (Score score = 0; score < SCORE_COUNT; score++) {
        cells[count++] = cell_real(site->ms[score]);
    }
    cells[count++] = cell_real(scores_reduction(site, SCORE_HOP_BY_HOP_MEAN));
    cells[count++] = cell_real(scores_reduction(site, SCORE_HOP_BY_HOP_WORST));
    cells[count++] = cell_count(rank);
    if (sweep->request->sampling.sample > 0) {
        fill_sample_cells(sweep, site, cells + count);
        count += SAMPLE_COLUMNS;
        fill_gap_cells(sweep, position, cells + count);
        count += GAP_COLUMNS;
    }
    cells[count++] = cell_int(position < sweep->sites.count);
    table_add_row(table, cells, count);
}

void sweep_add_placements(const Sweep *sweep) {
    const char *sample_columns = "";
    if (sweep->request->sampling.sample > 0) {
        sample_columns = " hop_by_hop_ci_low_ms hop_by_hop_ci_high_ms source_routed_ci_low_ms "
                         "source_routed_ci_high_ms reduction_ci_low_pct reduction_ci_high_pct "
                         "ci_method:text confidence_pct worst_is_lower_bound:int "
                         "could_be_best:int gap_ci_low_ms gap_ci_high_ms";
    }
    Table *table = results_add(
        sweep->results, "placements",
        pool_format(sweep->results->pool,
                    "controller:text latency_mean_ms latency_worst_ms hop_by_hop_mean_ms "
                    "hop_by_hop_worst_ms source_routed_mean_ms source_routed_worst_ms "
                    "mean_reduction_pct worst_reduction_pct rank:int%s candidate:int",
                    sample_columns));
    size_t rank = 1;
    for (size_t i = 0; i < sweep->shown; i++) {
        const bool is_behind = i > 0 && sweep->ranking[i].key > sweep->ranking[i - 1].key;
        if (is_behind || i == sweep->sites.count) {
            rank = i + 1;
        }
        add_placement(sweep, table, sweep->ranking[i].index, rank);
    }
}

static double excess_pct(double value, double best) {
    return clearly_less(best, value) ? 100 * (value / best - 1) : 0;
}

/* Of sites that tie, the first. */
static size_t worst_site(const SiteScores *scores, size_t count, Score score) {
    size_t worst = 0;
    for (size_t i = 1; i < count; i++) {
        if (clearly_less(scores[worst].ms[score], scores[i].ms[score])) {
            worst = i;
        }
    }
    return worst;
}

void sweep_add_summary(const Sweep *sweep) {
    const size_t count = sweep->sites.count;
    Table *table = results_add(sweep->results, "summary",
                               "metric:text best_controller:text best_ms worst_controller:text "
                               "worst_ms mean_ms sd_ms worst_excess_pct");
    for (Score score = 0; score < SCORE_COUNT; score++) {
        const size_t best = scores_best(sweep->scores, count, score);
        const size_t worst = worst_site(sweep->scores, count, score);
        const double *values = scores_column(sweep->scores, count, score, sweep->column);
        TABLE_ROW(table, cell_text(word_at(sweep->results->pool, SCORE_CHOICES, (int)score)),
                  cell_text(sweep_site_name(sweep, best)), cell_real(values[best]),
                  cell_text(sweep_site_name(sweep, worst)), cell_real(values[worst]),
                  cell_real(mean_of(values, count)), cell_real(sd_of(values, count)),
                  cell_real(excess_pct(values[worst], values[best])));
    }
}

void sweep_add_tradeoff(const Sweep *sweep) {
    const size_t count = sweep->sites.count;
    double least[SCORE_COUNT];
    for (Score score = 0; score < SCORE_COUNT; score++) {
        least[score] = sweep->scores[scores_best(sweep->scores, count, score)].ms[score];
    }
    Table *table = results_add(sweep->results, "tradeoff",
                               "controller:text latency_mean_excess_pct latency_worst_excess_pct "
                               "hop_by_hop_mean_excess_pct hop_by_hop_worst_excess_pct "
                               "source_routed_mean_excess_pct source_routed_worst_excess_pct");
    for (size_t i = 0; i < count; i++) {
        const size_t site = sweep->ranking[i].index;
        Cell cells[1 + SCORE_COUNT] = {cell_text(sweep_site_name(sweep, site))};
        for (Score score = 0; score < SCORE_COUNT; score++) {
            cells[1 + score] = cell_real(excess_pct(sweep->scores[site].ms[score], least[score]));
        }
        table_add_row(table, cells, COUNT_OF(cells));
    }
}
