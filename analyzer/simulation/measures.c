#include "simulation/measures.h"

static const char *const NAMES[MEASURE_COUNT] = {
    [MEASURE_MEAN] = "mean_ms",
    [MEASURE_DELAY] = "delay_ms",
    [MEASURE_JITTER] = "jitter_ms",
    [MEASURE_LOSS] = "loss_pct",
    [MEASURE_THROUGHPUT] = "throughput_mbps",
    [MEASURE_SD] = "sd_ms",
    [MEASURE_MAX] = "max_ms",
    [MEASURE_RECOVERY] = "recovery_ms",
    [MEASURE_SETUPS] = "setups",
    [MEASURE_SENT] = "sent",
    [MEASURE_DELIVERED] = "delivered",
    [MEASURE_DROPPED] = "dropped",
    [MEASURE_IN_FLIGHT] = "in_flight",
    [MEASURE_UPDATES] = "updates_per_request",
    [MEASURE_MESSAGES] = "messages_per_request",
    [MEASURE_CONTROL_SHARE] = "control_per_data_pct",
    [MEASURE_MEAN_ENTRIES] = "mean_entries",
    [MEASURE_MAX_ENTRIES] = "max_entries",
    [MEASURE_PEAK_UTILISATION] = "peak_utilisation_pct",
    [MEASURE_LOST_FIRST] = "lost_first_packets",
    [MEASURE_UNFINISHED] = "setups_past_end",
    [MEASURE_LOST_TO_FAILURE] = "lost_to_failure",
    [MEASURE_FLOWS_HIT] = "flows_hit",
    [MEASURE_FLOWS_RECOVERED] = "flows_recovered",
    [MEASURE_ROUTE_HOPS] = "route_hops",
    [MEASURE_ROUTE_COST] = "route_cost",
};
static const char *const SWITCH_NAMES[] = {"mean_entries", "max_entries", "evictions", "dropped",
                                           "busy_pct"};
static const char *const LINK_NAMES[] = {"utilisation_pct", "wait_ms", "packets", "dropped",
                                         "longest_queue"};
static const char *const CONTROLLER_NAMES[] = {
    "updates_per_request", "busy_pct", "requests", "updates", "replies", "refused",
    "longest_queue"};

enum { FLOW_MEASURES = MEASURE_UPDATES, FLOW_MEASURES_WITH_INTERVAL = MEASURE_SD };

const SheetForm SHEET_FORMS[SHEET_COUNT] = {
    [SHEET_TOTAL] = {NAMES, MEASURE_COUNT, 0},
    [SHEET_FLOWS] = {NAMES, FLOW_MEASURES, FLOW_MEASURES_WITH_INTERVAL},
    [SHEET_SOURCES] = {NAMES, FLOW_MEASURES, FLOW_MEASURES_WITH_INTERVAL},
    [SHEET_SWITCHES] = {SWITCH_NAMES, COUNT_OF(SWITCH_NAMES), 1},
    [SHEET_LINKS] = {LINK_NAMES, COUNT_OF(LINK_NAMES), 1},
    [SHEET_CONTROLLERS] = {CONTROLLER_NAMES, COUNT_OF(CONTROLLER_NAMES), 1}};

size_t sheet_rows(const Plan *plan, Sheet sheet) {
    const Network *network = plan->scenario.network;
    const size_t rows[SHEET_COUNT] = {
        [SHEET_TOTAL] = 1,
        [SHEET_FLOWS] = plan->scenario.measures_each_flow ? plan->flow_count : 0,
        [SHEET_SOURCES] = network->node_count,
        [SHEET_SWITCHES] = network->node_count,
        [SHEET_LINKS] = 2 * (size_t)network->graph.link_count,
        [SHEET_CONTROLLERS] = plan->scenario.controllers.count,
    };
    return rows[sheet];
}

size_t sheet_start(const Plan *plan, Sheet sheet) {
    size_t start = 0;
    for (Sheet before = 0; before < sheet; before++) {
        start += sheet_rows(plan, before) * SHEET_FORMS[before].width;
    }
    return start;
}

static double per(double sum, uint64_t count) {
    return count > 0 ? sum / (double)count : NAN;
}

static double counted_ms(const Run *run) {
    return ms_of(run->now - run->counted_from);
}

static void add_tally(FlowTally *sum, const FlowTally *part) {
    for (Fate fate = 0; fate < FATES; fate++) {
        sum->packets[fate] += part->packets[fate];
    }
    sum->arrivals += part->arrivals;
    sum->setups += part->setups;
    sum->gaps += part->gaps;
    sum->recoveries += part->recoveries;
    sum->setup_ms += part->setup_ms;
    sum->setup_squares += part->setup_squares;
    sum->longest_setup_ms = fmax(sum->longest_setup_ms, part->longest_setup_ms);
    sum->delay_ms += part->delay_ms;
    sum->jitter_ms += part->jitter_ms;
    sum->recovery_ms += part->recovery_ms;
}

static double setup_sd_ms(const FlowTally *tally) {
    if (tally->setups < 2) {
        return NAN;
    }
    const double mean_ms = per(tally->setup_ms, tally->setups);
    const double squares = fmax(tally->setup_squares - tally->setup_ms * mean_ms, 0);
    return sqrt(per(squares, tally->setups - 1));
}

static void measure_setups(const Run *run, const FlowTally *tally, double *row) {
    (void)run;
    row[MEASURE_MEAN] = per(tally->setup_ms, tally->setups);
    row[MEASURE_SD] = setup_sd_ms(tally);
    row[MEASURE_MAX] = tally->setups > 0 ? tally->longest_setup_ms : NAN;
    row[MEASURE_SETUPS] = (double)tally->setups;
}

static void measure_packets(const Run *run, const FlowTally *tally, double *row) {
    const uint64_t *packets = tally->packets;
    row[MEASURE_DELAY] = per(tally->delay_ms, packets[DELIVERED]);
    row[MEASURE_JITTER] = per(tally->jitter_ms, tally->gaps);
    row[MEASURE_LOSS] = per(100 * (double)packets[DROPPED], packets[SENT]);
    row[MEASURE_THROUGHPUT] = MS_PER_BYTE_AT_1_MBPS * run->scenario->network->model.data_bytes *
                              (double)tally->arrivals / counted_ms(run);
    row[MEASURE_RECOVERY] = per(tally->recovery_ms, tally->recoveries);
    for (Fate fate = 0; fate < FATES; fate++) {
        row[MEASURE_SENT + fate] = (double)packets[fate];
    }
}

/* Applies `measure` to each flow, to each source and to `all`. */
static Error *measure_flows(Run *run, void (*measure)(const Run *, const FlowTally *, double *),
                            double *values, FlowTally *all) {
    const Plan *plan = run->plan;
    const uint32_t n = run->scenario->network->node_count;
    FlowTally *sources = POOL_ARRAY(&run->pool, FlowTally, n);
    TRY(pool_check(&run->pool));
    double *row = values + sheet_start(plan, SHEET_FLOWS);
    for (uint32_t i = 0; i < plan->flow_count; i++) {
        add_tally(&sources[plan->flows[i].source], &run->flows[i].tally);
        if (plan->scenario.measures_each_flow) {
            measure(run, &run->flows[i].tally, row);
            row += FLOW_MEASURES;
        }
    }
    for (uint32_t node = 0; node < n; node++) {
        measure(run, &sources[node], row);
        add_tally(all, &sources[node]);
        row += FLOW_MEASURES;
    }
    measure(run, all, values);
    return NULL;
}

static double busy_pct(const Run *run, const Server *server) {
    return fmin(100 * server->tally.busy_ms / counted_ms(run), 100);
}

static void measure_switches(const Run *run, double *total, double *row) {
    const uint32_t n = run->scenario->network->node_count;
    total[MEASURE_MEAN_ENTRIES] = 0;
    total[MEASURE_MAX_ENTRIES] = 0;
    for (uint32_t node = 0; node < n; node++) {
        const FlowTable *table = &run->tables[node];
        const Server *server = &run->switches[node];
        const double mean_entries = table->entry_ms / counted_ms(run);
        const double busy = server->ps_per_byte > 0 ? busy_pct(run, server) : NAN;
        const double values[] = {mean_entries, table->peak, (double)table->evictions,
                                 (double)server->tally.dropped, busy};
        static_assert(COUNT_OF(values) == COUNT_OF(SWITCH_NAMES), "one value for each name");
        memcpy(row, values, sizeof values);
        total[MEASURE_MEAN_ENTRIES] += mean_entries / n;
        total[MEASURE_MAX_ENTRIES] = fmax(total[MEASURE_MAX_ENTRIES], table->peak);
        row += COUNT_OF(SWITCH_NAMES);
    }
}

/* The file's load has its share of a link, and the simulated packets keep the rest busy. */
static double utilisation_pct(const Run *run, size_t port) {
    const double ps_per_ms = 1e9;
    const double rounding = 1e-9;
    const Server *server = &run->servers[port];
    const double share_left = ps_per_ms *
                              network_direction_ms_per_byte(run->scenario->network, port) /
                              server->ps_per_byte;
    const double busy = fmin(server->tally.busy_ms / counted_ms(run), 1);
    if (share_left < 1 - rounding) {
        return 100 * (1 - share_left + share_left * busy);
    }
    return 100 * busy;
}

static void measure_links(const Run *run, double *total, double *row) {
    const size_t ports = sheet_rows(run->plan, SHEET_LINKS);
    total[MEASURE_PEAK_UTILISATION] = 0;
    for (size_t port = 0; port < ports; port++) {
        const ServerTally *tally = &run->servers[port].tally;
        const double utilisation = utilisation_pct(run, port);
        const double values[] = {utilisation, per(tally->waited_ms, tally->served),
                                 (double)tally->served, (double)tally->dropped,
                                 tally->longest_queue};
        static_assert(COUNT_OF(values) == COUNT_OF(LINK_NAMES), "one value for each name");
        memcpy(row, values, sizeof values);
        total[MEASURE_PEAK_UTILISATION] = fmax(total[MEASURE_PEAK_UTILISATION], utilisation);
        row += COUNT_OF(LINK_NAMES);
    }
}

static void measure_controllers(const Run *run, double *total, double *row) {
    uint64_t requests = 0;
    double updates = 0;
    double messages = 0;
    for (uint32_t i = 0; i < run->scenario->controllers.count; i++) {
        const uint64_t *sent = run->controller_tallies[i].messages;
        const ServerTally *tally = &run->controllers[i].tally;
        const double values[] = {per((double)sent[INSTALL], sent[REQUEST]),
                                 busy_pct(run, &run->controllers[i]),
                                 (double)sent[REQUEST],
                                 (double)sent[INSTALL],
                                 (double)sent[REPLY],
                                 (double)tally->dropped,
                                 tally->longest_queue};
        static_assert(COUNT_OF(values) == COUNT_OF(CONTROLLER_NAMES), "one value for each name");
        memcpy(row, values, sizeof values);
        requests += sent[REQUEST];
        updates += (double)sent[INSTALL];
        messages += (double)(sent[REQUEST] + sent[INSTALL] + sent[REPLY] + sent[REPORT]);
        row += COUNT_OF(CONTROLLER_NAMES);
    }
    total[MEASURE_UPDATES] = per(updates, requests);
    total[MEASURE_MESSAGES] = per(messages, requests);
    total[MEASURE_CONTROL_SHARE] = per(100 * messages, run->tally.handled);
}

Error *measures_take_setups(Run *run, double *values) {
    values[MEASURE_LOST_FIRST] = (double)run->tally.lost_first;
    return measure_flows(run, measure_setups, values, &(FlowTally){0});
}

Error *measures_take(Run *run, double *values) {
    const Plan *plan = run->plan;
    FlowTally all = {0};
    TRY(measure_flows(run, measure_packets, values, &all));
    measure_switches(run, values, values + sheet_start(plan, SHEET_SWITCHES));
    measure_links(run, values, values + sheet_start(plan, SHEET_LINKS));
    measure_controllers(run, values, values + sheet_start(plan, SHEET_CONTROLLERS));
    values[MEASURE_UNFINISHED] = (double)run->tally.unfinished;
    values[MEASURE_FLOWS_HIT] = (double)run->tally.flows_hit;
    values[MEASURE_FLOWS_RECOVERED] = (double)all.recoveries;
    values[MEASURE_LOST_TO_FAILURE] = (double)run->tally.lost_to_failure;
    values[MEASURE_ROUTE_HOPS] = per(run->tally.route_hops, run->tally.routes);
    values[MEASURE_ROUTE_COST] = per(run->tally.route_cost, run->tally.routes);
    return NULL;
}
