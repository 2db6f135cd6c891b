#include "routing/traffic_tables.h"

#include "analysis/statistics.h"
#include "base/sort.h"
#include "routing/metrics.h"

static double direction_pct(const Network *network, const LinkLoads *loads, size_t direction) {
    return 100 *
           (loads->direction_mbps[direction] + direction_background_mbps(network, direction)) /
           direction_bandwidth_mbps(network, direction);
}

/* That of its fuller direction. */
static double link_pct(const Network *network, const LinkLoads *loads, size_t link) {
    return fmax(direction_pct(network, loads, 2 * link),
                direction_pct(network, loads, 2 * link + 1));
}

typedef struct {
    double directions_mbps; /* summed over the directions, as is the next */
    double directions_pct;
    double most_mbps;
    double most_pct;
    uint32_t overloaded;
    uint32_t with_background;
    uint32_t assumed;
} Totals;

static Totals total_up(const Network *network, const LinkLoads *loads) {
    Totals totals = {0};
    for (size_t link = 0; link < network->graph.link_count; link++) {
        const size_t forward = 2 * link;
        const size_t backward = forward + 1;
        const double *mbps = loads->direction_mbps;
        totals.directions_mbps += mbps[forward] + mbps[backward];
        totals.directions_pct +=
            direction_pct(network, loads, forward) + direction_pct(network, loads, backward);
        totals.most_mbps = fmax(totals.most_mbps, fmax(mbps[forward], mbps[backward]));
        totals.most_pct = fmax(totals.most_pct, link_pct(network, loads, link));
        totals.overloaded += clearly_less(100, link_pct(network, loads, link));
        totals.with_background += direction_background_mbps(network, forward) > 0 ||
                                  direction_background_mbps(network, backward) > 0;
        totals.assumed += !network->model.rate_for_all &&
                          isnan(network->topology->links[link].field[LINK_BANDWIDTH]);
    }
    return totals;
}

/* The figures of a link, and then of the summary, that have a range over runs. */
enum { FORWARD_MBPS, BACKWARD_MBPS, UTILISATION_PCT, LINK_FIGURES };
#define LINK_RANGE_COLUMNS                                                                         \
    "forward_range_low_mbps forward_range_high_mbps backward_range_low_mbps "                      \
    "backward_range_high_mbps utilisation_range_low_pct utilisation_range_high_pct"

enum { MOST_MBPS, MOST_PCT, MEAN_PCT, MEAN_HOPS, OVERLOADED, REFUSED_MBPS, SUMMARY_FIGURES };
#define SUMMARY_RANGE_COLUMNS                                                                      \
    "max_load_range_low_mbps max_load_range_high_mbps max_utilisation_range_low_pct "              \
    "max_utilisation_range_high_pct mean_utilisation_range_low_pct "                               \
    "mean_utilisation_range_high_pct mean_hops_range_low mean_hops_range_high "                    \
    "overloaded_links_range_low overloaded_links_range_high refused_range_low_mbps "               \
    "refused_range_high_mbps runs:int confidence_pct"

static double link_figure(const Network *network, const LinkLoads *loads, size_t link,
                          size_t figure) {
    if (figure == UTILISATION_PCT) {
        return link_pct(network, loads, link);
    }
    return loads->direction_mbps[figure == FORWARD_MBPS ? 2 * link : 2 * link + 1];
}

static double summary_figure(const Network *network, const LinkLoads *loads, const Totals *totals,
                             size_t figure) {
    const double figures[SUMMARY_FIGURES] = {
        [MOST_MBPS] = totals->most_mbps,
        [MOST_PCT] = totals->most_pct,
        [MEAN_PCT] = totals->directions_pct / (2.0 * network->graph.link_count),
        [MEAN_HOPS] = totals->directions_mbps / loads->placed_mbps,
        [OVERLOADED] = totals->overloaded,
        [REFUSED_MBPS] = loads->refused_mbps};
    return figures[figure];
}

/* Writes the range of the values in `runs->spare` as two cells, and returns the next. */
static Cell *write_range(const LoadRuns *runs, Cell *cells) {
    const Interval range = range_of(runs->spare, runs->count, runs->level, runs->spare);
    cells[0] = cell_real(range.low);
    cells[1] = cell_real(range.high);
    return cells + 2;
}

static void add_link(Table *table, const Network *network, const LinkLoads *loads,
                     const LinkLoads *direct, const LoadRuns *runs, size_t index) {
    enum { USUAL_CELLS = 9 };
    const Link *link = &network->topology->links[index];
    const size_t forward = 2 * index;
    const size_t backward = forward + 1;
    Cell cells[USUAL_CELLS + 2 * LINK_FIGURES] = {
        cell_text(network_name(network, link->source)),
        cell_text(network_name(network, link->target)),
        cell_real(loads->direction_mbps[forward]),
        cell_real(loads->direction_mbps[backward]),
        cell_real(link_pct(network, loads, index)),
        cell_real(direction_bandwidth_mbps(network, forward)),
        cell_real(link->field[LINK_LOAD]),
        cell_real(direction_bandwidth_mbps(network, backward)),
        cell_real(link_value(link, LINK_LOAD, true))};
    Cell *next = cells + USUAL_CELLS;
    for (size_t figure = 0; figure < LINK_FIGURES; figure++) {
        if (direct) {
            *next++ = cell_real(link_figure(network, direct, index, figure));
        } else if (runs) {
            for (uint32_t run = 0; run < runs->count; run++) {
                runs->spare[run] = link_figure(network, &runs->loads[run], index, figure);
            }
            next = write_range(runs, next);
        }
    }
    table_add_row(table, cells, (size_t)(next - cells));
}

/* The busiest link comes first. NULL where the pool failed. */
static const Table *add_links(const Network *network, const LinkLoads *loads,
                              const LinkLoads *direct, const LoadRuns *runs, Results *results) {
    const uint32_t count = network->graph.link_count;
    Keyed *order = POOL_ARRAY(results->pool, Keyed, count);
    if (!order) {
        return NULL;
    }
    for (uint32_t link = 0; link < count; link++) {
        order[link] = (Keyed){-link_pct(network, loads, link), link};
    }
    sort_ranking(order, count);
    const char *columns = "source:text target:text forward_mbps backward_mbps utilisation_pct "
                          "bandwidth_mbps background_mbps reverse_bandwidth_mbps "
                          "reverse_background_mbps";
    if (direct) {
        columns = pool_format(results->pool, "%s %s", columns,
                              "direct_forward_mbps direct_backward_mbps direct_utilisation_pct");
    } else if (runs) {
        columns = pool_format(results->pool, "%s %s", columns, LINK_RANGE_COLUMNS);
    }
    Table *table = results_add(results, "links", columns);
    for (uint32_t i = 0; i < count; i++) {
        add_link(table, network, loads, direct, runs, order[i].index);
    }
    return table;
}

static void add_notes(const Network *network, const Totals *totals, Results *results) {
    const uint32_t links = network->graph.link_count;
    if (totals->assumed > 0) {
        /* Among known bandwidths, an assumed one may put the wrong link first. */
        const Severity severity = totals->assumed < links ? SEVERITY_WARNING : SEVERITY_NOTE;
        notes_add(&results->notes, results->pool, severity, "assumed-bandwidth",
                  "%u of the %u links have no bandwidth_mbps, so their utilisation is of %g "
                  "Mbit/s; add the column, or give every link one --rate",
                  totals->assumed, links, network->model.rate_bps / BPS_PER_MBPS);
    }
    if (totals->with_background > 0) {
        RESULTS_NOTE(results, "background-load",
                     "the load_mbps of %u of the %u links is other traffic: it "
                     "takes room and counts in utilisation, but not in forward_mbps or "
                     "backward_mbps",
                     totals->with_background, links);
    }
    if (totals->overloaded > 0) {
        RESULTS_WARN(results, "overloaded-links",
                     "the load exceeds the bandwidth on %u of the %u links; it is shown in full, "
                     "as if nothing were lost",
                     totals->overloaded, links);
    }
}

/* Writes the cells of SUMMARY_RANGE_COLUMNS, and returns the next. */
static Cell *write_summary_ranges(Pool *pool, const Network *network, const LoadRuns *runs,
                                  Cell *cells) {
    Totals *totals = POOL_ARRAY(pool, Totals, runs->count);
    if (!totals) {
        return cells;
    }
    for (uint32_t run = 0; run < runs->count; run++) {
        totals[run] = total_up(network, &runs->loads[run]);
    }
    for (size_t figure = 0; figure < SUMMARY_FIGURES; figure++) {
        for (uint32_t run = 0; run < runs->count; run++) {
            runs->spare[run] = summary_figure(network, &runs->loads[run], &totals[run], figure);
        }
        cells = write_range(runs, cells);
    }
    *cells++ = cell_int(runs->count);
    *cells++ = cell_real(100 * runs->level);
    return cells;
}

static void warn_of_unusual_peak(const Table *summary, Results *results) {
    const double peak = table_number(summary, 0, "max_utilisation_pct");
    const double low = table_number(summary, 0, "max_utilisation_range_low_pct");
    const double high = table_number(summary, 0, "max_utilisation_range_high_pct");
    if (clearly_less(peak, low) || clearly_less(high, peak)) {
        RESULTS_WARN(results, "peak-outside-range",
                     "with ties settled by name the peak utilisation is %.4g %%, outside its range "
                     "of %.4g to %.4g %% over the runs; report both",
                     peak, low, high);
    }
}

Error *traffic_tables_add(const Network *network, const LinkLoads *loads, const LinkLoads *direct,
                          const LoadRuns *runs, Results *results) {
    enum { USUAL_CELLS = 13, RUN_CELLS = 2 * SUMMARY_FIGURES + 2 };
    const Table *links = add_links(network, loads, direct, runs, results);
    TRY(results_check(results));
    const Totals totals = total_up(network, loads);
    const char *columns =
        "flows:int placed:int refused:int offered_mbps placed_mbps refused_mbps mean_hops "
        "max_load_mbps max_utilisation_pct mean_utilisation_pct overloaded_links:int "
        "busiest_source:text busiest_target:text";
    Cell cells[USUAL_CELLS + RUN_CELLS] = {
        cell_count(loads->placed + loads->refused),
        cell_count(loads->placed),
        cell_count(loads->refused),
        cell_real(loads->placed_mbps + loads->refused_mbps),
        cell_real(loads->placed_mbps),
        cell_real(loads->refused_mbps),
        cell_real(summary_figure(network, loads, &totals, MEAN_HOPS)),
        cell_real(totals.most_mbps),
        table_cell(links, 0, "utilisation_pct"),
        cell_real(summary_figure(network, loads, &totals, MEAN_PCT)),
        cell_count(totals.overloaded),
        table_cell(links, 0, "source"),
        table_cell(links, 0, "target")};
    Cell *next = cells + USUAL_CELLS;
    if (runs) {
        columns = pool_format(results->pool, "%s %s", columns, SUMMARY_RANGE_COLUMNS);
        next = write_summary_ranges(results->pool, network, runs, next);
        TRY(pool_check(results->pool));
    }
    Table *summary = results_add(results, "summary", columns);
    table_add_row(summary, cells, (size_t)(next - cells));
    add_notes(network, &totals, results);
    if (runs) {
        warn_of_unusual_peak(summary, results);
    }
    return NULL;
}

static void note_free_links(const Graph *graph, Results *results) {
    uint32_t links = 0;
    for (uint32_t node = 0; node < graph->node_count; node++) {
        for (const Arc *arc = arcs_begin(graph, node); arc < arcs_end(graph, node); arc++) {
            if (node < arc->node &&
                (arc->cost == 0 || graph_arc(graph, arc->node, node)->cost == 0)) {
                links++;
            }
        }
    }
    if (links > 0) {
        RESULTS_NOTE(results, "ecmp-free-links",
                     "%u of the %u links have a length or cost of 0; so that no flow loops, such a "
                     "link is a next hop only toward the end that is fewer links from the "
                     "destination",
                     links, graph->link_count);
    }
}

void traffic_note_routing(const FixedRouting *fixed, Results *results) {
    if (fixed->network->model.routing == ROUTING_SPF && !fixed->ecmp) {
        RESULTS_NOTE(results, "spf-without-limits",
                     "no link has a bandwidth, so earlier flows do not affect later ones; "
                     "--rate gives every link one");
    }
    if (fixed->ecmp && fixed->order == ROUTE_BY_LENGTH) {
        note_free_links(&fixed->graph, results);
    }
}
