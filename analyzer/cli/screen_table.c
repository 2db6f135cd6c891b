#include "cli/screen_table.h"

#include "base/text.h"
#include "cli/catalogue.h"
#include "report/render_fitted.h"
#include "report/screen.h"

/* For tables whose own order does not put the main columns first. A column that qualifies a number,
 * such as `proven`, counts as a main one. */
static const struct {
    const char *command;
    const char *table;
    const char *columns;
} MAIN_COLUMNS[] = {
    {"sweep", "placements",
     "rank|controller|could_be_best|hop_by_hop_mean_ms|source_routed_mean_ms|mean_reduction_pct|"
     "hop_by_hop_worst_ms|source_routed_worst_ms|worst_reduction_pct|candidate"},
    {"depth", "depths",
     "max_depth|hop_by_hop_mean_ms|source_routed_mean_ms|reduction_pct|flows_with_relay|relays"},
    {"place", "best",
     "k|objective|best|unit|proven|status|controllers|evaluated|gap_pct|bound|method"},
    {"failures", "links",
     "source|target|flows_hit|hop_by_hop_mean_ms|source_routed_mean_ms|local_repair_mean_ms|"
     "bridge"},
    {"compare", "networks",
     "network|nodes|links|best_mean_site|mean_reduction_pct|worst_reduction_pct|"
     "state_reduction_pct"},
    {"score", "scores", "network|label|k|objective|value|best|unit|gap_pct|proven|status"},
    {"route", "paths", "rank|cost|hops|path"},
};

static const char *main_columns(const Session *session, const Table *chosen) {
    for (size_t i = 0; i < COUNT_OF(MAIN_COLUMNS); i++) {
        if (chosen == run_results_table(&session->run_results, MAIN_COLUMNS[i].command,
                                        MAIN_COLUMNS[i].table)) {
            return MAIN_COLUMNS[i].columns;
        }
    }
    return "";
}

/* Beside `best`, these two would read as the mean and the worst case of the best placement. */
static Error *mark_columns_over_all(Pool *pool, Table *table) {
    Column *columns = POOL_ARRAY(pool, Column, table->column_count);
    TRY(pool_check(pool));
    for (size_t i = 0; i < table->column_count; i++) {
        columns[i] = table->columns[i];
        if (word_in(columns[i].name, "mean|worst")) {
            columns[i].name = pool_format(pool, "%s (of all placements)", columns[i].name);
        }
    }
    table->columns = columns;
    return pool_check(pool);
}

Error *screen_table_print(Session *session, const Table *chosen, const Table *printed) {
    Table table = *printed;
    if (chosen == run_results_table(&session->run_results, "place", "best")) {
        TRY(mark_columns_over_all(&session->pool, &table));
    }
    const bool user_chose_columns =
        printed != chosen || session->arguments.command == &QUERY_COMMAND;
    const Fit fit = {.width = screen_width(stdout),
                     .main_columns = user_chose_columns ? "" : main_columns(session, chosen),
                     .every_column = user_chose_columns};
    return render_fitted(stdout, &session->pool, &table, fit);
}
