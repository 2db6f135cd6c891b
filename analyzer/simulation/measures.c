#include "simulation/measures.h"

static const char *const NAMES[MEASURE_COUNT] = {"mean_ms",
                                                 "delay_ms",
                                                 "jitter_ms",
                                                 "loss_pct",
                                                 "throughput_mbps",
                                                 "sd_ms",
                                                 "max_ms",
                                                 "recovery_ms",
                                                 "setups",
                                                 "sent",
                                                 "delivered",
                                                 "dropped",
                                                 "in_flight",
                                                 "updates_per_request",
                                                 "messages_per_request",
                                                 "control_per_data_pct",
                                                 "mean_entries",
                                                 "max_entries",
                                                 "peak_utilisation_pct",
                                                 "lost_first_packets",
                                                 "setups_past_end",
                                                 "lost_to_failure",
                                                 "flows_hit",
                                                 "flows_recovered",
                                                 "route_hops",
                                                 "route_cost"};
static const char *const SWITCH_NAMES[] = {"mean_entries", "max_entries", "evictions", "dropped",
                                           "busy_pct"};
static const char *const LINK_NAMES[] = {"utilisation_pct", "wait_ms", "packets", "dropped",
                                         "longest_queue"};
static const char *const CONTROLLER_NAMES[] = {
    "updates_per_request", "busy_pct", "requests", "updates", "replies", "refused",
    "longest_queue"};

const SheetForm SHEET_FORMS[SHEET_COUNT] = {
    [SHEET_TOTAL] = {NAMES, MEASURE_COUNT, 0},
    [SHEET_FLOWS] = {NAMES, MEASURE_UPDATES, MEASURE_SD},
    [SHEET_SOURCES] = {NAMES, MEASURE_UPDATES, MEASURE_SD},
    [SHEET_SWITCHES] = {SWITCH_NAMES, COUNT_OF(SWITCH_NAMES), 1},
    [SHEET_LINKS] = {LINK_NAMES, COUNT_OF(LINK_NAMES), 1},
    [SHEET_CONTROLLERS] = {CONTROLLER_NAMES, COUNT_OF(CONTROLLER_NAMES), 1}};

size_t sheet_rows(const Plan *plan, Sheet sheet) {
    const Network *network = plan->scenario.network;
    const size_t rows[SHEET_COUNT] = {1,
                                      plan->flow_count,
                                      network->node_count,
                                      network->node_count,
                                      2 * (size_t)network->graph.link_count,
                                      plan->scenario.controllers.count};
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

static void measure_setups(const Run *run, const FlowTally *tally, double *row) {
    (void)run;
    row[MEASURE_MEAN] = per(tally->setup_ms, tally->setups);
    row[MEASURE_SD] =
        tally->setups > 1
            ? sqrt(per(fmax(tally->setup_squares - tally->setup_ms * row[MEASURE_MEAN], 0),
                       tally->setups - 1))
            : NAN;
    row[MEASURE_MAX] = tally->setups > 0 ? tally->longest_setup_ms : NAN;
    row[MEASURE_SETUPS] = (double)tally->setups;
}

static void measure_packets(const Run *run, const FlowTally *tally, double *row) {
    const uint64_t *packets = tally->packets;
    row[MEASURE_DELAY] = per(tally->delay_ms, packets[DELIVERED]);
    row[MEASURE_JITTER] = per(tally->jitter_ms, tally->gaps);
    row[MEASURE_LOSS] = per(100 * (double)packets[DROPPED], packets[SENT]);
    row[MEASURE_THROUGHPUT] =
        8e-3 * run->scenario->network->model.data_bytes * (double)tally->arrivals / counted_ms(run);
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
    for (uint32_t i = 0; i < plan->flow_count; i++, row += MEASURE_UPDATES) {
        measure(run, &run->flows[i].tally, row);
        add_tally(&sources[plan->flows[i].source], &run->flows[i].tally);
    }
    for (uint32_t node = 0; node < n; node++, row += MEASURE_UPDATES) {
        measure(run, &sources[node], row);
        add_tally(all, &sources[node]);
    }
    measure(run, all, values);
    return NULL;
}

static void measure_switches(const Run *run, double *total, double *row) {
    const uint32_t n = run->scenario->network->node_count;
    total[MEASURE_MEAN_ENTRIES] = total[MEASURE_MAX_ENTRIES] = 0;
    for (uint32_t node = 0; node < n; node++, row += COUNT_OF(SWITCH_NAMES)) {
        const FlowTable *table = &run->tables[node];
        const Server *server = &run->switches[node];
        const double values[] = {table->entry_ms / counted_ms(run), table->peak,
                                 (double)table->evictions, (double)server->tally.dropped,
                                 server->ps_per_byte > 0
                                     ? fmin(100 * server->tally.busy_ms / counted_ms(run), 100)
                                     : NAN};
        memcpy(row, values, sizeof values);
        total[MEASURE_MEAN_ENTRIES] += values[0] / n;
        total[MEASURE_MAX_ENTRIES] = fmax(total[MEASURE_MAX_ENTRIES], table->peak);
    }
}

/* The file's load has its share of a link, and the simulated packets keep the rest busy. */
static void measure_links(const Run *run, double *total, double *row) {
    const Network *network = run->scenario->network;
    total[MEASURE_PEAK_UTILISATION] = 0;
    for (const Server *port = run->servers; port < run->switches;
         port++, row += COUNT_OF(LINK_NAMES)) {
        const double left =
            1e9 * network->ms_per_byte[(port - run->servers) / 2] / port->ps_per_byte;
        const double busy = fmin(port->tally.busy_ms / counted_ms(run), 1);
        const double values[] = {100 * (left < 1 - 1e-9 ? 1 - left + left * busy : busy),
                                 per(port->tally.waited_ms, port->tally.served),
                                 (double)port->tally.served, (double)port->tally.dropped,
                                 port->tally.longest_queue};
        memcpy(row, values, sizeof values);
        total[MEASURE_PEAK_UTILISATION] = fmax(total[MEASURE_PEAK_UTILISATION], values[0]);
    }
}

static void measure_controllers(const Run *run, double *total, double *row) {
    uint64_t requests = 0;
    double updates = 0;
    double messages = 0;
    for (uint32_t i = 0; i < run->scenario->controllers.count;
         i++, row += COUNT_OF(CONTROLLER_NAMES)) {
        const uint64_t *sent = run->controller_tallies[i].messages;
        const ServerTally *tally = &run->controllers[i].tally;
        const double values[] = {per((double)sent[INSTALL], sent[REQUEST]),
                                 fmin(100 * tally->busy_ms / counted_ms(run), 100),
                                 (double)sent[REQUEST],
                                 (double)sent[INSTALL],
                                 (double)sent[REPLY],
                                 (double)tally->dropped,
                                 tally->longest_queue};
        memcpy(row, values, sizeof values);
        requests += sent[REQUEST];
        updates += (double)sent[INSTALL];
        messages += (double)(sent[REQUEST] + sent[INSTALL] + sent[REPLY] + sent[REPORT]);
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
