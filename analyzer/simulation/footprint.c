/* Packets and entries are counted by Little's law: as many are present as arrive in the time that
 * each stays. A flow that sends 100 packets a second, and whose request takes 20 ms to be answered,
 * holds 2 packets. If it crosses 5 links hop by hop, it also has 5 messages under way, and then 6
 * entries until they time out.
 *
 * Packets peak either at the start, when all flows are set up at once, or at the end, when the
 * queues are longest. Whatever is hard to foresee, such as the backlog of a slow controller, is
 * left out; the run itself stops if that outgrows the memory. */
#include "simulation/footprint.h"

#include "base/parallel.h"

#include <stdio.h>

/* Set-ups that start together reach the controller at different times, so only some overlap. */
#define SHARE_OF_MESSAGES_AT_ONCE 0.5

typedef struct {
    double flows;
    double hops;
} SetUps;

typedef struct {
    const Plan *plan;
    double entry_life_s;
    double *offered_mbps; /* by port, as a mean over the run */
    double sent_mbps;
    SetUps ever;
    SetUps live;     /* within an entry's life */
    SetUps starting; /* before the first answer comes */
    double held;
    double longest_wait_s;
} Forecast;

static double packets_a_second(const Scenario *scenario, double mbps) {
    return mbps / (S_PER_BYTE_AT_1_MBPS * scenario->network->model.data_bytes);
}

/* That a flow of this rate sends a packet in so many seconds from its start. */
static double chance_of_sending(const Scenario *scenario, double mbps, double seconds) {
    const double packets = packets_a_second(scenario, mbps) * seconds;
    if (scenario->traffic == TRAFFIC_CONSTANT) {
        return scenario->flows.count > 0 ? 1 : fmin(packets, 1);
    }
    if (scenario->traffic == TRAFFIC_POISSON) {
        return -expm1(-packets);
    }
    const double bursts = mbps / scenario->burst_mbps * (1 + seconds / scenario->burst_s);
    return -expm1(-fmin(bursts, packets));
}

static void add_setups(SetUps *sum, double flows, uint32_t hops) {
    sum->flows += flows;
    sum->hops += flows * hops;
}

static void add_flow(Forecast *forecast, const Sender *sender, const Tree *tree, FlowEnds ends) {
    const Plan *plan = forecast->plan;
    const Scenario *scenario = &plan->scenario;
    const double mbps = sender->rate_mbps / sender->flow_count;
    const double span_s = ms_of(sender->end - sender->start) / 1e3;
    const double share_of_run = span_s / scenario->duration_s;
    const uint32_t hops = tree->steps[tree->step_of[ends.target]].hops;
    for (uint32_t at = tree->step_of[ends.target]; at > 0; at = tree->steps[at].parent) {
        const Step step = tree->steps[at];
        forecast->offered_mbps[port_from(plan, step.link, step.node) ^ 1] += mbps * share_of_run;
    }
    forecast->sent_mbps += mbps * share_of_run;
    const double live = chance_of_sending(scenario, mbps, fmin(span_s, forecast->entry_life_s));
    add_setups(&forecast->ever, chance_of_sending(scenario, mbps, span_s), hops);
    add_setups(&forecast->live, live * share_of_run, hops);
    if (sender->start > 0) {
        return;
    }
    const double wait_s = fmin(2 * plan->channels[0].plane.latency_ms[ends.source] / 1e3, span_s);
    const double starting = chance_of_sending(scenario, mbps, wait_s);
    add_setups(&forecast->starting, starting, hops);
    forecast->longest_wait_s = fmax(forecast->longest_wait_s, wait_s);
    /* A switch with a capacity may drop them first. */
    if (isnan(plan->switch_mbps[ends.source])) {
        forecast->held +=
            fmin(packets_a_second(scenario, mbps) * wait_s, starting * scenario->hold);
    }
}

static Error *add_flows(Pool *scratch, Forecast *forecast) {
    const Plan *plan = forecast->plan;
    const Network *network = plan->scenario.network;
    TreeSearch search = tree_search_make(scratch, &network->graph);
    forecast->offered_mbps = POOL_ARRAY(scratch, double, graph_direction_count(&network->graph));
    TRY(pool_check(scratch));
    const Tree *tree = NULL;
    Progress progress = progress_start("planning", plan->sender_count);
    for (uint32_t i = 0; i < plan->sender_count; i++) {
        const Sender *sender = &plan->senders[i];
        const FlowEnds *flows = plan->flows + sender->first_flow;
        progress_at(&progress, i + 1);
        if (sender->rate_mbps == 0 || sender->end <= sender->start) {
            continue;
        }
        if (!tree || tree->steps[0].node != flows->source) {
            TRY(interruption_check());
            tree = network_data_routes(network, &search, flows->source);
        }
        for (uint32_t j = 0; j < sender->flow_count; j++) {
            add_flow(forecast, sender, tree, flows[j]);
        }
    }
    return NULL;
}

/* Those of the hop-by-hop set-ups that the controllers can serve in that time. */
static SetUps served_within(const Scenario *scenario, SetUps asked, double seconds) {
    const double messages = 2 * (asked.flows + asked.hops);
    const double work_ms = asked.flows * scenario->network->model.controller_delay_ms +
                           messages * scenario->message_ms;
    const double work_s = work_ms / 1e3 / scenario->controllers.count;
    if (work_s <= seconds) {
        return asked;
    }
    return (SetUps){asked.flows * seconds / work_s, asked.hops * seconds / work_s};
}

static double packets_at_start(const Forecast *forecast) {
    const Scenario *scenario = &forecast->plan->scenario;
    double messages = forecast->starting.flows;
    if (scenario->schemes[HOP_BY_HOP]) {
        const SetUps served = served_within(scenario, forecast->starting, forecast->longest_wait_s);
        messages = fmax(messages, served.hops);
    }
    return forecast->held + SHARE_OF_MESSAGES_AT_ONCE * messages;
}

/* A full link shields those behind it. So all traffic is thinned until the fullest link can carry
 * it, and only the longest queue counts. */
static double packets_at_end(const Forecast *forecast) {
    const Scenario *scenario = &forecast->plan->scenario;
    const Network *network = scenario->network;
    double on_links = 0;
    double overload = 1;
    double queued = 0;
    for (size_t port = 0; port < graph_direction_count(&network->graph); port++) {
        const double mbps = forecast->offered_mbps[port];
        const double capacity_mbps =
            MS_PER_BYTE_AT_1_MBPS / network_direction_ms_per_byte(network, port);
        const double crossing_s =
            fmin(network->propagation_ms[port / 2] / 1e3, scenario->duration_s);
        on_links += packets_a_second(scenario, mbps) * crossing_s;
        overload = fmax(overload, mbps / capacity_mbps);
        queued =
            fmax(queued, packets_a_second(scenario, mbps - capacity_mbps) * scenario->duration_s);
    }
    if (routes_follow_load(scenario)) {
        queued = 0; /* they may go round the full link */
    }
    const double sent = packets_a_second(scenario, forecast->sent_mbps) * scenario->duration_s;
    return fmin(on_links / overload + fmin(queued, scenario->queue), sent);
}

static double entries_at_most(const Forecast *forecast) {
    const Plan *plan = forecast->plan;
    double entries = forecast->live.flows;
    if (plan->scenario.schemes[HOP_BY_HOP]) {
        entries += served_within(&plan->scenario, forecast->live, forecast->entry_life_s).hops;
    }
    double room = 0;
    for (uint32_t node = 0; node < plan->scenario.network->node_count; node++) {
        room += plan->table_size[node];
    }
    return fmin(entries, room);
}

Error *footprint_estimate(const Plan *plan, Footprint *footprint) {
    const Scenario *scenario = &plan->scenario;
    Forecast forecast = {.plan = plan,
                         .entry_life_s = fmin(scenario->idle_s > 0 ? scenario->idle_s : INFINITY,
                                              scenario->hard_s > 0 ? scenario->hard_s : INFINITY)};
    Pool scratch = {0};
    Error *error = add_flows(&scratch, &forecast);
    if (!error) {
        *footprint =
            (Footprint){.flows = plan->flow_count,
                        .routes = forecast.ever.flows,
                        .route_hops = forecast.ever.hops,
                        .packets = fmax(packets_at_start(&forecast), packets_at_end(&forecast)),
                        .entries = entries_at_most(&forecast)};
    }
    pool_free(&scratch);
    return error;
}

const char *footprint_fewer_flows(const Scenario *scenario) {
    if (scenario->flows.count > 0) {
        return "give --flows a file of fewer flows";
    }
    return "choose fewer flows with --sources, --from or --to";
}

typedef struct {
    char cause[80];
    char remedy[160];
} Advice;

static Advice advise(const Scenario *scenario, Footprint footprint) {
    const double of_packets = footprint_bytes((Footprint){.packets = footprint.packets});
    const double of_entries = footprint_bytes((Footprint){.entries = footprint.entries});
    const double of_flows = footprint_bytes(footprint) - of_packets - of_entries;
    double count = footprint.flows;
    const char *what = "flows";
    const char *lower = "";
    if (of_packets >= fmax(of_entries, of_flows)) {
        count = footprint.packets;
        what = "packets and control messages under way";
        lower = scenario->flows.count > 0 ? "lower the flows' rates, --queue or --hold, or "
                                          : "lower --load, --queue or --hold, or ";
    } else if (of_entries >= of_flows) {
        count = footprint.entries;
        what = "flow-table entries";
        lower = "lower --idle-timeout or --table-size, or ";
    }
    Advice advice;
    (void)snprintf(advice.cause, sizeof advice.cause, "%.0f %s", count, what);
    (void)snprintf(advice.remedy, sizeof advice.remedy, "%s%s", lower,
                   footprint_fewer_flows(scenario));
    return advice;
}

Error *footprint_require(const Scenario *scenario, Footprint footprint, double other_bytes) {
    const Advice advice = advise(scenario, footprint);
    char work[sizeof advice.cause + 32];
    (void)snprintf(work, sizeof work, "a run with some %s", advice.cause);
    return memory_require(footprint_bytes(footprint) + other_bytes, work, advice.remedy);
}

Error *footprint_outgrown(const Scenario *scenario, Footprint footprint, Time now) {
    const Advice advice = advise(scenario, footprint);
    const char *threads = parallel_threads() > 1 ? ". Before that, try --threads 1" : "";
    return error_new("out of memory after %.3g simulated seconds, with %s; %s%s", ms_of(now) / 1e3,
                     advice.cause, advice.remedy, threads);
}
