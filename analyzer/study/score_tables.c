#include "study/score_tables.h"

#include "analysis/statistics.h"
#include "base/name_map.h"
#include "base/sort.h"

#include <stdlib.h>

#define SUMMARY_COLUMNS                                                                            \
    "placements:int mean_gap_pct worst_gap_pct optimal_pct ci_low_pct ci_high_pct networks:int "   \
    "proven_pct without_gap:int ci_method:text confidence_pct"

bool score_ties(double value, double best) {
    const double rounding = 1e-10;
    return fabs(value - best) <= rounding * fabs(best);
}

static double gap_pct(const ScoreRow *score) {
    if (!score->is_feasible) {
        return NAN;
    }
    if (score_ties(score->value, score->best)) {
        return 0;
    }
    return score->best > 0 ? 100 * (score->value / score->best - 1) : NAN;
}

/* A score, with what it is sorted by: first `group`, then `k`, then `within`. */
typedef struct {
    const ScoreRow *score;
    size_t group;
    uint32_t k;
    size_t within;
} Entry;

static int compare_entries(const void *left, const void *right) {
    const Entry *a = left;
    const Entry *b = right;
    if (a->group != b->group) {
        return COMPARE(a->group, b->group);
    }
    if (a->k != b->k) {
        return COMPARE(a->k, b->k);
    }
    return a->within != b->within ? COMPARE(a->within, b->within) : COMPARE(a->score, b->score);
}

typedef struct {
    Entry *entries;
    size_t count;
    double level;
    double *means;  /* room for each network's mean gap */
    double *counts; /* and for the number of its gaps */
} Summing;

/* One network's placements are alike, so the networks are the units of the interval. */
static Estimate mean_gap(const Summing *summing, const Entry *first, const Entry *end,
                         size_t *networks) {
    const Entry *previous = NULL;
    *networks = 0;
    for (const Entry *entry = first; entry < end; entry++) {
        const double gap = gap_pct(entry->score);
        if (isnan(gap)) {
            continue;
        }
        if (!previous || previous->within != entry->within) {
            summing->means[*networks] = 0;
            summing->counts[(*networks)++] = 0;
        }
        summing->means[*networks - 1] += gap;
        summing->counts[*networks - 1]++;
        previous = entry;
    }
    if (*networks == 0) {
        return (Estimate){NAN, {NAN, NAN}};
    }
    for (size_t i = 0; i < *networks; i++) {
        summing->means[i] /= summing->counts[i];
    }
    Estimate mean = estimate_weighted_mean(summing->means, summing->counts, *networks,
                                           (Confidence){summing->level, 0});
    if (mean.interval.low < 0) {
        mean.interval.low = 0;
    }
    return mean;
}

static void add_group(Table *table, const Summing *summing, const Entry *first, const Entry *end) {
    const double count = (double)(end - first);
    double worst = NAN;
    double optimal = 0;
    double proven = 0;
    size_t without_gap = 0;
    for (const Entry *entry = first; entry < end; entry++) {
        const double gap = gap_pct(entry->score);
        worst = fmax(worst, gap);
        optimal += gap == 0;
        proven += entry->score->proven;
        without_gap += isnan(gap) != 0;
    }
    size_t networks = 0;
    const Estimate mean = mean_gap(summing, first, end, &networks);
    const Cell cells[] = {cell_int(first->k),
                          cell_text(first->score->label),
                          cell_text(first->score->objective),
                          cell_whole(count),
                          cell_real(mean.value),
                          cell_real(worst),
                          cell_real(100 * optimal / count),
                          cell_real(mean.interval.low),
                          cell_real(mean.interval.high),
                          cell_count(networks),
                          cell_real(100 * proven / count),
                          cell_count(without_gap),
                          cell_text("networks"),
                          cell_real(100 * summing->level)};
    const size_t skipped = first->k == 0;
    table_add_row(table, cells + skipped, COUNT_OF(cells) - skipped);
}

static void add_groups(Table *table, const Summing *summing) {
    qsort(summing->entries, summing->count, sizeof(Entry), compare_entries);
    const Entry *const last = summing->entries + summing->count;
    for (const Entry *first = summing->entries, *end = first; first < last; first = end) {
        while (end < last && end->group == first->group && end->k == first->k) {
            end++;
        }
        add_group(table, summing, first, end);
    }
}

/* Keeps the entries that count, numbering each label and objective as it first appears. */
static Error *group_by_label(Pool *pool, Summing *summing) {
    NameMap groups = {.pool = pool};
    size_t kept = 0;
    for (size_t i = 0; i < summing->count; i++) {
        const ScoreRow *score = summing->entries[i].score;
        const char *key = pool_format(pool, "%s %s", score->objective, score->label);
        if (name_map_get(&groups, key) == NO_INDEX) {
            TRY(name_map_put(&groups, key, (uint32_t)groups.count));
        }
        if (!score->is_repeat) {
            summing->entries[kept++] =
                (Entry){score, name_map_get(&groups, key), .within = score->sample};
        }
    }
    summing->count = kept;
    return pool_check(pool);
}

static void note_doubts(Results *results, const ScoreRows *scores) {
    size_t unproven = 0;
    size_t infeasible = 0;
    size_t over_zero = 0;
    size_t unsettled = 0;
    for (const ScoreRow *score = scores->items; score < scores->items + scores->count; score++) {
        unproven += !score->proven && score->is_feasible;
        infeasible += !score->is_feasible;
        unsettled += score->value_bound < score->value;
        over_zero += score->is_feasible && isnan(gap_pct(score));
    }
    if (unproven > 0) {
        RESULTS_NOTE(results, "unproven-best",
                     "in %zu of %zu rows the best is not proven, so the true gap may be larger; "
                     "see bound",
                     unproven, scores->count);
    }
    if (unsettled > 0) {
        RESULTS_WARN(results, "masters-unproven",
                     "in %zu of %zu rows other masters might give the sites a lower value, and so "
                     "a smaller gap; see value_bound",
                     unsettled, scores->count);
    }
    if (infeasible > 0) {
        RESULTS_WARN(results, "infeasible-placements",
                     "%zu of %zu rows have no placement within the limits and capacities, so they "
                     "have no gap and the mean leaves them out; see status",
                     infeasible, scores->count);
    }
    if (over_zero > 0) {
        RESULTS_WARN(results, "best-is-zero",
                     "%zu of %zu rows miss a best of 0, so they have no gap and the mean leaves "
                     "them out",
                     over_zero, scores->count);
    }
}

static Error *add_tables(Pool *pool, Results *results, const ScoreRows *scores, double level) {
    Summing summing = {POOL_ARRAY(pool, Entry, scores->count), scores->count, level,
                       POOL_ARRAY(pool, double, scores->count),
                       POOL_ARRAY(pool, double, scores->count)};
    TRY(pool_check(pool));
    for (size_t i = 0; i < scores->count; i++) {
        summing.entries[i] = (Entry){&scores->items[i], .group = scores->items[i].position};
    }
    qsort(summing.entries, summing.count, sizeof(Entry), compare_entries);
    Table *table =
        results_add(results, "scores",
                    "network:text label:text k:int objective:text value best bound "
                    "proven:int gap_pct controllers:text unit:text status:text value_bound");
    for (size_t i = 0; i < summing.count; i++) {
        const ScoreRow *score = summing.entries[i].score;
        TABLE_ROW(table, cell_text(score->network), cell_text(score->label),
                  score->k > 0 ? cell_int(score->k) : cell_empty(), cell_text(score->objective),
                  cell_real(score->value), cell_real(score->best), cell_real(score->bound),
                  cell_int(score->proven), cell_real(gap_pct(score)), cell_text(score->controllers),
                  cell_text(score->unit), cell_text(score->status), cell_real(score->value_bound));
    }
    TRY(group_by_label(pool, &summing));
    add_groups(results_add(results, "summary", "label:text objective:text " SUMMARY_COLUMNS),
               &summing);
    /* A search of any size that found nothing has no size. */
    size_t sized = 0;
    for (size_t i = 0; i < summing.count; i++) {
        summing.entries[sized] = summing.entries[i];
        summing.entries[sized].k = summing.entries[i].score->k;
        sized += summing.entries[sized].k > 0;
    }
    summing.count = sized;
    add_groups(results_add(results, "sizes", "k:int label:text objective:text " SUMMARY_COLUMNS),
               &summing);
    note_doubts(results, scores);
    return results_check(results);
}

Error *score_tables_add(Results *results, const ScoreRows *scores, double level) {
    Pool pool = {0};
    Error *error = add_tables(&pool, results, scores, level);
    pool_free(&pool);
    return error;
}
