/* The sources. In the Poisson Pareto burst process (Soliman, section 4.5), bursts arrive
 * as a Poisson process, last for Pareto times of shape 3 - 2 H, and send at a constant rate. By
 * Little's law the mean rate is arrivals a second * mean length * burst rate. */
#include "simulation/run.h"

/* Sends to a range of flows: in turn at even gaps, or at random with exponential ones. */
typedef struct {
    uint32_t turn;
    uint32_t first_flow;
    uint32_t flow_count;
    double gap_ps;
    Time end;
} Emitter;

static double packet_gap_ps(const Run *run, double mbps) {
    return 8e6 * run->scenario->network->model.data_bytes / mbps;
}

static void count_emitter(Run *run, const Emitter *emitter, bool starts) {
    for (uint32_t i = 0; i < emitter->flow_count; i++) {
        Flow *flow = &run->flows[emitter->first_flow + i];
        flow->emitters = starts ? flow->emitters + 1 : flow->emitters - 1;
        /* A flow that falls silent would count its silence as recovery time. */
        flow->hit &= flow->emitters > 0;
    }
}

static void add_emitter(Run *run, Emitter emitter, Time first) {
    if (first < emitter.end) {
        const uint32_t id = slab_take(&run->emitters, &run->pool);
        *(Emitter *)slab_at(&run->emitters, id) = emitter;
        count_emitter(run, &emitter, true);
        schedule(run, first, EVENT_EMIT, id);
    }
}

void traffic_emit(Run *run, uint32_t id) {
    Emitter *emitter = slab_at(&run->emitters, id);
    const bool random = run->scenario->traffic == TRAFFIC_POISSON;
    if (emitter->flow_count > 1) {
        emitter->turn = random ? random_below(run->random, emitter->flow_count)
                               : (emitter->turn + 1) % emitter->flow_count;
    }
    const uint32_t flow = emitter->first_flow + emitter->turn;
    const uint32_t packet = packet_make(run, DATA, flow, run->plan->flows[flow].source);
    data_count(run, packet_at(run, packet), SENT);
    data_arrive(run, packet);
    const Time next = run->now + time_of(random ? gsl_ran_exponential(run->random, emitter->gap_ps)
                                                : emitter->gap_ps);
    if (next < emitter->end) {
        schedule(run, next, EVENT_EMIT, id);
    } else {
        count_emitter(run, emitter, false);
        slab_give(&run->emitters, id);
    }
}

/* A burst that is under way at the start has the length that remains of one met at a random time,
 * which keeps the process stationary. */
static double burst_length_s(const Run *run, bool under_way) {
    const double shape = 3 - 2 * run->scenario->hurst;
    const double least = run->scenario->burst_s * (shape - 1) / shape;
    if (under_way && gsl_rng_uniform(run->random) < (shape - 1) / shape) {
        return least * gsl_rng_uniform(run->random);
    }
    return gsl_ran_pareto(run->random, under_way ? shape - 1 : shape, least);
}

/* The first packet comes at a random phase, so that a burst's mean count is its length over the
 * gap. */
static void add_burst(Run *run, const Sender *sender, Time start, bool under_way) {
    const double gap_ps = packet_gap_ps(run, run->scenario->burst_mbps);
    const Time end = start + time_of_s(burst_length_s(run, under_way));
    const uint32_t flow = sender->first_flow + random_below(run->random, sender->flow_count);
    add_emitter(run, (Emitter){0, flow, 1, gap_ps, end < sender->end ? end : sender->end},
                start + time_of(gap_ps * gsl_rng_uniform(run->random)));
}

static void await_burst(Run *run, uint32_t index, Time from) {
    const Sender *sender = &run->plan->senders[index];
    const double mean_s = run->scenario->burst_s * run->scenario->burst_mbps / sender->rate_mbps;
    const Time next = from + time_of_s(gsl_ran_exponential(run->random, mean_s));
    if (next < sender->end) {
        schedule(run, next, EVENT_BURST, index);
    }
}

void traffic_burst(Run *run, uint32_t sender) {
    add_burst(run, &run->plan->senders[sender], run->now, false);
    await_burst(run, sender, run->now);
}

void traffic_start(Run *run) {
    const Scenario *scenario = run->scenario;
    run->emitters = slab_make(&run->pool, sizeof(Emitter));
    for (uint32_t i = 0; i < run->plan->sender_count && !run->pool.failed; i++) {
        const Sender *sender = &run->plan->senders[i];
        if (sender->rate_mbps == 0) {
            continue;
        }
        if (scenario->traffic == TRAFFIC_BURSTS) {
            for (unsigned left =
                     gsl_ran_poisson(run->random, sender->rate_mbps / scenario->burst_mbps);
                 left > 0; left--) {
                add_burst(run, sender, sender->start, true);
            }
            await_burst(run, i, sender->start);
            continue;
        }
        const double gap_ps = packet_gap_ps(run, sender->rate_mbps);
        const double phase = scenario->traffic == TRAFFIC_POISSON
                                 ? gsl_ran_exponential(run->random, 1)
                             : scenario->flows.count > 0 ? 0
                                                         : gsl_rng_uniform(run->random);
        const uint32_t turn = random_below(run->random, sender->flow_count);
        add_emitter(run,
                    (Emitter){turn, sender->first_flow, sender->flow_count, gap_ps, sender->end},
                    sender->start + time_of(phase * gap_ps));
    }
}
