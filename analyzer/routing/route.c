#include "routing/route.h"

#include "base/text.h"
#include "routing/header_tables.h"
#include "routing/label_table.h"
#include "routing/route_search.h"

static double extended_weight(const Metrics *metrics, const Path *path) {
    double sum = 0;
    for (uint32_t i = 0; i < path->hops; i++) {
        sum += metrics_node_load(metrics, path->nodes[i]) +
               metrics_link_load(metrics, path_direction(path, i));
    }
    return sum;
}

static double shown_cost(const Metrics *metrics, Algorithm algorithm, const Path *path) {
    if (algorithm == ALGORITHM_EXTENDED) {
        return extended_weight(metrics, path);
    }
    return path_cost(path, metrics);
}

static const char *cost_meaning(const Metrics *metrics, Algorithm algorithm) {
    if (algorithm == ALGORITHM_EXTENDED) {
        return "the sum of load over capacity, of the links and of each node that is left";
    }
    return metrics->has_cost_column ? "the cost column" : "the length in km";
}

static void add_paths(Pool *pool, const Metrics *metrics, Algorithm algorithm, const PathList *list,
                      Results *results) {
    const Network *network = metrics->network;
    Table *table = results_add(
        results, "paths",
        "rank:int cost hops:int bottleneck_mbps path:text length_km delay_ms free_entries:int");
    for (size_t i = 0; i < list->count; i++) {
        const Path *path = &list->paths[i];
        const int64_t entries = path_free_entries(path, metrics);
        TABLE_ROW(table, cell_count(i + 1), cell_real(shown_cost(metrics, algorithm, path)),
                  cell_int(path->hops), cell_real(mbps_of(path_free_bps(path, metrics))),
                  cell_text(path_names(pool, network->topology, path)),
                  cell_real(path_sum(path, network->length_km)),
                  cell_real(path_sum(path, network->data_ms)),
                  entries == UNLIMITED ? cell_empty() : cell_int(entries));
    }
    RESULTS_NOTE(results, "cost-meaning", "cost is %s", cost_meaning(metrics, algorithm));
}

static const char *search_status(const RouteRequest *request, const PathList *list) {
    if (list->end == SEARCH_BUDGET_SPENT) {
        return "budget-spent";
    }
    if (list->end == SEARCH_COMPLETE) {
        return request->filter_first_k ? "filtered" : "complete";
    }
    return list->count == 0 ? "none-exists" : "no-more-exist";
}

static void add_search(const RouteRequest *request, const PathList *list, Results *results) {
    Table *table =
        results_add(results, "search", "status:text paths:int steps:int budget_steps:int");
    const bool budgeted = request->budget < INT64_MAX;
    TABLE_ROW(table, cell_text(search_status(request, list)), cell_count(list->count),
              cell_int((int64_t)list->steps),
              budgeted ? cell_int((int64_t)request->budget) : cell_empty());
}

static void note_early_end(const RouteRequest *request, const PathList *list, Results *results) {
    const char *sought = request->disjoint != DISJOINT_NO ? "disjoint pair" : "path";
    if (list->end == SEARCH_BUDGET_SPENT) {
        RESULTS_WARN(results, "budget-spent",
                     "budget spent after %llu steps, with %zu path%s found; more may "
                     "exist, so raise --budget",
                     (unsigned long long)list->steps, list->count, plural(list->count));
    } else if (list->end == SEARCH_NO_MORE && list->count == 0) {
        RESULTS_WARN(results, "no-path", "none exists: no %s meets the terms", sought);
    } else if (list->end == SEARCH_NO_MORE) {
        RESULTS_NOTE(results, "no-further-path", "no further %s exists", sought);
    }
}

/* Unless the labels are `required`, ports that cannot be numbered leave the table empty;
 * header_tables_add warns of them. */
static Error *add_labels(Pool *pool, const Network *network, const PathList *list, bool required,
                         Results *results) {
    Ports ports;
    Error *error = ports_build(pool, network, &ports);
    if (!error) {
        return label_table_add(pool, network, &ports, list, results);
    }
    if (required) {
        return error;
    }
    error_free(error);
    return label_table_add(pool, network, &ports, &(PathList){0}, results);
}

static Error *route_with(Pool *pool, const Network *network, const RouteRequest *request,
                         Results *results) {
    Metrics metrics;
    FoundRoutes found;
    const bool whole_header = header_is_whole_route(&network->model);
    if (request->needs_headers && !whole_header) {
        return error_usage("that table shows a header with every port of the route; leave out "
                           "--max-depth and --header, or ask for --table labels");
    }
    TRY(route_request_check(pool, network, request));
    TRY(metrics_build(pool, network, &metrics));
    TRY(route_search(pool, &metrics, request, &found));
    if (request->filter_first_k) {
        RESULTS_NOTE(
            results, "paths-filtered",
            "%zu of the %zu shortest paths meet the constraints; longer ones were not tried",
            found.kept, found.tried);
    }
    /* The first table is the one shown, and only this one follows the depth and the header. */
    if (!whole_header) {
        TRY(add_labels(pool, network, &found.list, true, results));
    }
    add_paths(pool, &metrics, request->algorithm, &found.list, results);
    add_search(request, &found.list, results);
    note_early_end(request, &found.list, results);
    if (whole_header) {
        TRY(header_tables_add(pool, network, &found.list, request->needs_headers, results));
        TRY(add_labels(pool, network, &found.list, false, results));
    }
    TRY(pool_check(pool));
    return results_check(results);
}

Error *route_analyze(const Network *network, const RouteRequest *request, Results *results) {
    Pool pool = {0};
    Error *error = route_with(&pool, network, request, results);
    pool_free(&pool);
    return error;
}
